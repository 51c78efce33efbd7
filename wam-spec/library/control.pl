% Control: calling terms as goals, exceptions and clean-up.
%
% The compiler handles the control constructs that it can see. The procedures here serve goals that
% are put together while the program runs, and the bodies of clauses in the database.

:- iso([(',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1, !/0, true/0, fail/0, false/0,
        call/1, call/2, call/3, call/4, call/5, call/6, call/7, call/8,
        once/1, repeat/0, catch/3, throw/1]).
:- public([call/9, call/10, call/11, not/1, ignore/1, forall/2, otherwise/0,
           (:)/2, (:)/3, (:)/4, (:)/5, (:)/6, (:)/7, (:)/8, (:)/9,
           setup_call_cleanup/3, call_cleanup/2]).

% The compiler turns each of these bodies into instructions.
true.
otherwise.
!.
fail :- fail.
false :- fail.
call(G) :- call(G).
call(G, A) :- call(G, A).
call(G, A, B) :- call(G, A, B).
call(G, A, B, C) :- call(G, A, B, C).
call(G, A, B, C, D) :- call(G, A, B, C, D).
call(G, A, B, C, D, E) :- call(G, A, B, C, D, E).
call(G, A, B, C, D, E, F) :- call(G, A, B, C, D, E, F).
call(G, A, B, C, D, E, F, H) :- call(G, A, B, C, D, E, F, H).
call(G, A, B, C, D, E, F, H, I) :- call(G, A, B, C, D, E, F, H, I).
call(G, A, B, C, D, E, F, H, I, J) :- call(G, A, B, C, D, E, F, H, I, J).
call(G, A, B, C, D, E, F, H, I, J, K) :- call(G, A, B, C, D, E, F, H, I, J, K).
\+ Goal :- \+ call(Goal).
not(Goal) :- \+ call(Goal).
once(Goal) :- call(Goal), !.
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

% call/N adds its arguments to a qualified closure as to any other.
Module:Goal :- '$closure_in'(Module, Goal, Own), call(Own).
:(M, Goal, A) :- '$closure_in'(M, Goal, Own), call(Own, A).
:(M, Goal, A, B) :- '$closure_in'(M, Goal, Own), call(Own, A, B).
:(M, Goal, A, B, C) :- '$closure_in'(M, Goal, Own), call(Own, A, B, C).
:(M, Goal, A, B, C, D) :- '$closure_in'(M, Goal, Own), call(Own, A, B, C, D).
:(M, Goal, A, B, C, D, E) :- '$closure_in'(M, Goal, Own), call(Own, A, B, C, D, E).
:(M, Goal, A, B, C, D, E, F) :- '$closure_in'(M, Goal, Own), call(Own, A, B, C, D, E, F).
:(M, Goal, A, B, C, D, E, F, G) :- '$closure_in'(M, Goal, Own), call(Own, A, B, C, D, E, F, G).

% For a goal that was typed, or that a host gave. With modules, it is resolved as a body would be.
call_in_user(Goal) :-
    (   '$body_solver'(Solver), nonvar(Goal)
    ->  checked_body(Goal, Body), '$choice'(Level), call(Solver, Body, Level, user)
    ;   call(Goal)
    ).

repeat.
repeat :- repeat.

% --- Control constructs as goals --------------------------------------------------------------

(A, B) :- call_body((A, B)).
(A ; B) :- call_body((A ; B)).
(A -> B) :- call_body((A -> B)).
(A *-> B) :- call_body((A *-> B)).

control_parts((A, B), A, B).
control_parts((A ; B), A, B).
control_parts((A -> B), A, B).
control_parts((A *-> B), A, B).

same_control((_, _), A, B, (A, B)).
same_control((_ ; _), A, B, (A ; B)).
same_control((_ -> _), A, B, (A -> B)).
same_control((_ *-> _), A, B, (A *-> B)).

call_body(Term) :-
    checked_body(Term, Body),
    '$choice'(Level),
    '$solve'(Body, Level).

% checked_body(+Term, -Body): checks the whole term first, and wraps its variables in call/1, so
% that a cut bound to one later stays local.
checked_body(Term, Body) :-
    (   to_body(Term, 1000, Converted)
    ->  Body = Converted
    ;   throw(error(type_error(callable, Term), _))
    ).

% A body may be a cycle, so one that goes deeper than Depth is checked.
to_body(Goal, _, Body) :- var(Goal), !, Body = call(Goal).
to_body((A0, B0), Depth, Body) :- !, Body = (A, B), to_bodies(A0, B0, Depth, A, B).
to_body((A0 ; B0), Depth, Body) :- !, Body = (A ; B), to_bodies(A0, B0, Depth, A, B).
to_body((A0 -> B0), Depth, Body) :- !, Body = (A -> B), to_bodies(A0, B0, Depth, A, B).
to_body((A0 *-> B0), Depth, Body) :- !, Body = (A *-> B), to_bodies(A0, B0, Depth, A, B).
to_body(Goal, _, Goal) :- callable(Goal).

to_bodies(A0, B0, Depth, A, B) :-
    ( Depth =:= 0 -> check_acyclic(A0-B0) ; true ),
    Less is Depth - 1,
    to_body(A0, Less, A),
    to_body(B0, Less, B).

% '$solve'(+Body, +Level): a cut in the converted Body goes back to Level. The clauses for a
% variable keep the others from building their terms, so firmware has only the constructs that it uses.
'$solve'(Goal, _) :- var(Goal), !, call(Goal).
'$solve'((A, B), Level) :- !, '$solve_then'(A, B, Level).
'$solve'(!, Level) :- !, '$cut'(Level).
'$solve'((A ; B), Level) :- !, solve_either(A, B, Level).
'$solve'((If -> Then), Level) :- !, ( solve_opaque(If) -> '$solve'(Then, Level) ).
'$solve'((If *-> Then), Level) :- !, solve_opaque(If), '$solve'(Then, Level).
'$solve'(true, _) :- !.
'$solve'(A = B, _) :- !, A = B.
'$solve'(Value is Expression, _) :- !, Value is Expression.
'$solve'(Goal, _) :- call(Goal).

% A conjunction. Its commonest first goals need no frame.
'$solve_then'(Goal, _, _) :- var(Goal), !, call(Goal).
'$solve_then'(A = B, Rest, Level) :- !, A = B, '$solve'(Rest, Level).
'$solve_then'(A is B, Rest, Level) :- !, A is B, '$solve'(Rest, Level).
'$solve_then'(Goal, Rest, Level) :- '$solve'(Goal, Level), '$solve'(Rest, Level).

solve_either(Goal, _, _) :- var(Goal), !, call(Goal).
solve_either((If -> Then), Else, Level) :- !,
    ( solve_opaque(If) -> '$solve'(Then, Level) ; '$solve'(Else, Level) ).
solve_either((If *-> Then), Else, Level) :- !,
    ( solve_opaque(If) *-> '$solve'(Then, Level) ; '$solve'(Else, Level) ).
solve_either(A, B, Level) :-
    ( '$solve'(A, Level) ; '$solve'(B, Level) ).

solve_opaque(Body) :- '$choice'(Level), '$solve'(Body, Level).

% --- Exceptions -------------------------------------------------------------------------------

catch(Goal, Catcher, Recovery) :- catching([], Goal, Catcher, Recovery).

% The machine puts its mark in the first argument of the choice point.
catching(_, Goal, _, _) :-
    '$mark_catch',
    '$choice'(Level),
    call(Goal),
    '$exit_catch'(Level).
catching(_, _, Catcher, Recovery) :-
    '$caught'(Ball),
    ( catches(Catcher, Ball) -> call(Recovery) ; '$pass_on'(Ball) ).

% An interrupt passes a catcher that would take anything.
catches(Catcher, Ball) :- ( Ball == '$aborted' -> Catcher == Ball ; Catcher = Ball ).

% --- Clean-up ---------------------------------------------------------------------------------

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    (   var(Cleanup) -> throw(error(instantiation_error, _))
    ;   callable(Cleanup) -> true
    ;   throw(error(type_error(callable, Cleanup), _))
    ),
    '$cleanup_level'(Outer),
    guarded([], Outer, Cleanup, Goal).

% Cutting this choice point runs the clean-up goal, whoever cuts it.
guarded(_, _, _, Goal) :-
    '$mark_cleanup',
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    ( Before == After -> ! ; true ).
guarded(_, Outer, Cleanup, _) :-
    '$leave_cleanup'(Outer),
    '$catcher'(Catcher),
    (   '$caught'(Ball)
    ->  catch(ignore(Cleanup), _, true),
        '$rethrow'(Ball, Catcher)
    ;   ignore(Cleanup),
        fail
    ).

% All of them run, and the first exception is the one that counts.
'$run_cleanups'([]).
'$run_cleanups'([Goal|Goals]) :-
    (   Goals == []
    ->  ignore(Goal)
    ;   call_cleanup(ignore(Goal), '$run_cleanups'(Goals))
    ).

% Promises that a goal has exactly one solution: `$ Goal`, `$` for the rest of a clause, and det/1.
%
% The clauses of a procedure that det/1 names go to a second procedure, 'Name det'. The first has one
% clause, which calls that and checks.

:- public([($)/0, ($)/1, ($)/3, det/1]).

% '$promised'(Module, Name, Arity, Holder).
:- private_dynamic('$promised'/4).

% The loader takes it out of a clause. In a goal that is built at run time it promises nothing.
($).

$(Goal) :- $(Goal, Goal, goal).

$(Goal, Culprit, Source) :-
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    ( Before == After -> ! ; broken_promise(Culprit, nondet, Source) ).
$(_, Culprit, Source) :- broken_promise(Culprit, fail, Source).

broken_promise(Culprit, Outcome, Source) :-
    throw(error(determinism_error(Culprit, det, Outcome, Source), _)).

% --- In a clause ------------------------------------------------------------------------------

% `$` cuts, and the goals after it are promised.
promised_body(Body, Head, Promised) :-
    (   \+ '$has_modules' -> Promised = Body
    ;   nonvar(Body), Body = (First, Rest)
    ->  promised_body(Rest, Head, Later),
        (   First == ($)
        ->  functor(Head, Name, Arity), Promised = (!, $(Later, Name/Arity, guard))
        ;   Promised = (First, Later)
        )
    ;   Body == ($) -> Promised = !
    ;   Promised = Body
    ).

% --- For a procedure --------------------------------------------------------------------------

% Only clauses that are loaded afterwards are checked.
det(Qualified) :- module_and_term(Qualified, user, Module, Names), each_indicator(Names, Module, _).

promise_procedures([], _).
promise_procedures([item(Module, Name, Arity, _)|Items], Context) :-
    head_in(Module, Name, Arity, Own),
    (   '$plain_kind'(Own, Kind), is_program_kind(Kind)
    ->  true
    ;   atom_concat(Name, ' det', Holder),
        functor(Head, Name, Arity), renamed(Head, Holder, Inner),
        retractall('$promised'(Module, Name, Arity, _)),
        in_module(Module, Name/Arity, Indicator),
        load_clause(Head, $(Inner, Indicator, property), Module, Context),
        assertz('$promised'(Module, Name, Arity, Holder))
    ),
    promise_procedures(Items, Context).

% The head under which such clauses are kept.
clause_holder(Module, Plain, Own) :-
    functor(Plain, Name, Arity),
    ( '$promised'(Module, Name, Arity, Holder) -> renamed(Plain, Holder, Head) ; Head = Plain ),
    own_head(Module, Head, Own).

% A last call to itself needs no check of its own, so a loop stays one.
promised_clause(Module, Plain, Given, Head, Body) :-
    (   '$has_modules', functor(Plain, Name, Arity), '$promised'(Module, Name, Arity, Holder)
    ->  renamed(Plain, Holder, Head), with_last_calls(Given, Name/Arity, Holder, Body)
    ;   Head = Plain, Body = Given
    ).

with_last_calls(Goal, Name/Arity, Holder, Body) :-
    (   var(Goal) -> Body = Goal
    ;   control_parts(Goal, A0, B0)
    ->  same_control(Goal, A, B, Body),
        ( Goal = (_ ; _) -> with_last_calls(A0, Name/Arity, Holder, A) ; A = A0 ),
        with_last_calls(B0, Name/Arity, Holder, B)
    ;   functor(Goal, Name, Arity) -> renamed(Goal, Holder, Body)
    ;   Body = Goal
    ).

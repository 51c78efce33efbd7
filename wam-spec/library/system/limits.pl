% Limits on the depth and on the number of calls. Compiled code counts neither, so the goal is interpreted
% from the clauses in the store. Any other procedure counts as one call, however much it does.
%
% A meter is depth(Limit, Deepest, WasPassed) or calls(Left).

:- public([call_with_depth_limit/3, call_with_inference_limit/3]).

call_with_depth_limit(Goal, Limit, Result) :-
    check_count(Limit),
    Meter = depth(Limit, 0, false),
    (   '$metered'(Goal, 1, Meter),
        arg(2, Meter, Deepest), nb_setarg(2, Meter, 0), nb_setarg(3, Meter, false),
        Result is max(1, Deepest)
    ;   arg(3, Meter, true), Result = depth_limit_exceeded
    ).

% The limit holds for each solution.
call_with_inference_limit(Goal, Limit, Result) :-
    check_count(Limit),
    Meter = calls(Limit),
    catch('$count_calls'(Goal, Meter, Found), inference_limit_exceeded,
          Found = inference_limit_exceeded),
    nb_setarg(1, Meter, Limit),
    Result = Found.

'$count_calls'(Goal, Meter, Result) :-
    '$choice'(Before),
    '$metered'(Goal, 1, Meter),
    '$choice'(After),
    ( Before == After -> Result = ! ; Result = true ).

% Fails or throws at the limit.
count_call(Meter, Depth) :-
    (   Meter = depth(Limit, Deepest, _)
    ->  (   Depth > Limit -> nb_setarg(3, Meter, true), fail
        ;   Depth > Deepest -> nb_setarg(2, Meter, Depth)
        ;   true
        )
    ;   Meter = calls(Left),
        ( Left > 0 -> Fewer is Left - 1, nb_setarg(1, Meter, Fewer) ; throw(inference_limit_exceeded) )
    ).

% --- The interpreter --------------------------------------------------------------------------

'$metered'(Goal, Depth, Meter) :- metered_call(Goal, user, Depth, Meter).

metered_call(Qualified, Default, Depth, Meter) :-
    module_and_term(Qualified, Default, Module, Goal),
    ( callable(Goal) -> true ; must_be(callable, Goal) ),
    checked_body(Goal, Body),
    metered_alone(Body, Module, Depth, Meter).

metered_alone(Body, Module, Depth, Meter) :-
    '$choice'(Level), metered_body(Body, Module, Level, Depth, Meter).

metered_body(true, _, _, _, _) :- !.
metered_body(fail, _, _, _, _) :- !, fail.
metered_body(!, _, Level, _, _) :- !, '$cut'(Level).
metered_body((A, B), Module, Level, Depth, Meter) :- !,
    metered_body(A, Module, Level, Depth, Meter), metered_body(B, Module, Level, Depth, Meter).
metered_body((A ; B), Module, Level, Depth, Meter) :- !,
    (   A = (If -> Then) -> ( metered_alone(If, Module, Depth, Meter) -> Branch = Then ; Branch = B )
    ;   A = (If *-> Then) -> ( metered_alone(If, Module, Depth, Meter) *-> Branch = Then ; Branch = B )
    ;   ( Branch = A ; Branch = B )
    ),
    metered_body(Branch, Module, Level, Depth, Meter).
metered_body((If -> Then), Module, Level, Depth, Meter) :- !,
    metered_body((If -> Then ; fail), Module, Level, Depth, Meter).
metered_body((If *-> Then), Module, Level, Depth, Meter) :- !,
    metered_body((If *-> Then ; fail), Module, Level, Depth, Meter).
metered_body(\+ Goal, Module, _, Depth, Meter) :- !, \+ metered_call(Goal, Module, Depth, Meter).
metered_body(Inner:Goal, Module, Level, Depth, Meter) :- atom(Inner), !,
    ( '$has_modules' -> Meant = Inner ; Meant = Module ),
    checked_body(Goal, Body), metered_body(Body, Meant, Level, Depth, Meter).
metered_body(Goal, Module, _, Depth, Meter) :-
    count_call(Meter, Depth),
    Deeper is Depth + 1,
    ( Module == user -> Own = Goal ; '$closure_in'(Module, Goal, Own) ),
    '$plain_kind'(Own, Kind),
    (   ( Kind == consulted ; Kind == (dynamic) ), \+ '$tabled'(Own, _, _)
    ->  metered_clauses(Own, Module, Deeper, Meter)
    ;   '$has_modules'
    ->  reached_goal(Module, Goal, Reached), metered_goal(Reached, Goal, Module, Depth, Meter)
    ;   metered_goal(Goal, Goal, user, Depth, Meter)
    ).

% The goal reaches a procedure of another module, or of the library.
metered_goal(Reached, Goal, Module, Depth, Meter) :-
    '$plain_kind'(Reached, Kind),
    Deeper is Depth + 1,
    (   ( Kind == consulted ; Kind == (dynamic) ), \+ '$tabled'(Reached, _, _)
    ->  module_of_head(Reached, Owner),
        (   kinds_of(Reached, program, _)
        ->  resolved_body(Goal, Module, Resolved), last_goal_of(Resolved, Call)
        ;   Call = Reached
        ),
        metered_clauses(Call, Owner, Deeper, Meter)
    ;   \+ kinds_of(Reached, library, _)
    ->  call(Reached)
    ;   Goal =.. [call, Closure|Extra]
    ->  module_and_term(Closure, Module, Inner, Plain), must_be(callable, Plain),
        Plain =.. Parts, append(Parts, Extra, All), Whole =.. All,
        metered_call(Whole, Inner, Depth, Meter)
    ;   kinds_of(Reached, library, Kinds), Goal =.. [Name|Arguments],
        metered_arguments(Kinds, Arguments, Module, Deeper, Meter, Metered),
        Call =.. [Name|Metered], call(Module:Call)
    ).

% The goals before it give its arguments their modules.
last_goal_of(Body, Goal) :-
    ( Body = (First, Rest) -> call(First), last_goal_of(Rest, Goal) ; Goal = Body ).

metered_clauses(Goal, Module, Depth, Meter) :-
    '$choice'(Level),
    '$search_clauses'(Goal, Body, plain),
    ( Body == true -> true ; metered_body(Body, Module, Level, Depth, Meter) ).

metered_arguments([], [], _, _, _, []).
metered_arguments([Kind|Kinds], [Argument|Arguments], Module, Depth, Meter, [Metered|Others]) :-
    ( Kind == 0 -> Metered = '$metered'(Module:Argument, Depth, Meter) ; Metered = Argument ),
    metered_arguments(Kinds, Arguments, Module, Depth, Meter, Others).

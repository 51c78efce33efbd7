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

'$metered'(Qualified, Depth, Meter) :-
    module_and_term(Qualified, user, Module, Goal),
    must_be(callable, Goal),
    checked_body(Goal, Checked),
    ( '$has_modules' -> resolved_body(Checked, Module, Body) ; Body = Checked ),
    metered_alone(Body, Depth, Meter).

metered_alone(Body, Depth, Meter) :- '$choice'(Level), metered_body(Body, Level, Depth, Meter).

metered_body(true, _, _, _) :- !.
metered_body(!, Level, _, _) :- !, '$cut'(Level).
metered_body((A, B), Level, Depth, Meter) :- !,
    metered_body(A, Level, Depth, Meter), metered_body(B, Level, Depth, Meter).
metered_body((If -> Then ; Else), Level, Depth, Meter) :- !,
    ( metered_alone(If, Depth, Meter) -> Branch = Then ; Branch = Else ),
    metered_body(Branch, Level, Depth, Meter).
metered_body((If *-> Then ; Else), Level, Depth, Meter) :- !,
    ( metered_alone(If, Depth, Meter) *-> Branch = Then ; Branch = Else ),
    metered_body(Branch, Level, Depth, Meter).
metered_body((A ; B), Level, Depth, Meter) :- !,
    ( Branch = A ; Branch = B ), metered_body(Branch, Level, Depth, Meter).
metered_body(Goal, Level, Depth, Meter) :- control_parts(Goal, _, _), !,
    metered_body((Goal ; fail), Level, Depth, Meter).
metered_body(fail, _, _, _) :- !, fail.
metered_body(Goal, _, Depth, Meter) :-
    count_call(Meter, Depth),
    Deeper is Depth + 1,
    '$plain_kind'(Goal, Kind),
    (   ( Kind == consulted ; Kind == (dynamic) )
    ->  metered_clauses(Goal, Deeper, Meter)
    ;   Goal =.. [call, Closure|Extra]
    ->  strip_module(Closure, Module, Plain), must_be(callable, Plain),
        Plain =.. Parts, append(Parts, Extra, All), Whole =.. All,
        '$metered'(Module:Whole, Depth, Meter)
    ;   kinds_of(Goal, library, Kinds)
    ->  Goal =.. [Name|Arguments], metered_arguments(Kinds, Arguments, Deeper, Meter, Metered),
        Call =.. [Name|Metered], call(Call)
    ;   call(Goal)
    ).

metered_clauses(Goal, Depth, Meter) :-
    '$choice'(Level),
    '$search_clauses'(Goal, Stored, plain),
    functor(Goal, Name, _), body_to_run(Name, Stored, Body),
    metered_body(Body, Level, Depth, Meter).

metered_arguments([], [], _, _, []).
metered_arguments([Kind|Kinds], [Argument|Arguments], Depth, Meter, [Metered|Others]) :-
    ( Kind == 0 -> Metered = '$metered'(Argument, Depth, Meter) ; Metered = Argument ),
    metered_arguments(Kinds, Arguments, Depth, Meter, Others).

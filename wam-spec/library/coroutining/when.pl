% when/2. The attribute is a list of waiting(Condition, Next), newest first. Next says what to do once
% that simple condition holds:
%
%   run(Done, Whole, Goal)      call the goal
%   also(Condition, Next)       wait for the rest of a conjunction
%   first(Done, Next)           go on, unless another branch of a disjunction has

:- public(when/2).

when(Condition, Goal) :-
    check_acyclic_condition(Condition, 0), await(Condition, run(_, Condition, Goal)).

% A condition this deep may be a cycle.
check_acyclic_condition(Condition, Depth) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   ( Condition = (A, B) ; Condition = (A ; B) )
    ->  ( Depth =:= 1000 -> check_acyclic(Condition) ; true ),
        Deeper is Depth + 1,
        check_acyclic_condition(A, Deeper), check_acyclic_condition(B, Deeper)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   domain_error(when_condition, Condition)
    ).

await(nonvar(Term), Next) :- ( var(Term) -> wait_on(Term, nonvar(Term), Next) ; go_on(Next) ).
await(ground(Term), Next) :- await_ground([Term], Next).
await(all_ground(Terms), Next) :- await_ground(Terms, Next).
await(?=(A, B), Next) :-
    (   '$unifier'(A, B, Variables = Values), Variables \== []
    ->  wait_on_pairs(Variables, Values, first(_, also(?=(A, B), Next)))
    ;   go_on(Next)
    ).
await(true, Next) :- go_on(Next).
await((A, B), Next) :- await(A, also(B, Next)).
await((A ; B), Next) :-
    await(A, first(Done, Next)), ( var(Done) -> await(B, first(Done, Next)) ; true ).

% One variable is watched at a time, so each part of the term is searched once.
await_ground([], Next) :- go_on(Next).
await_ground([Term|Terms], Next) :-
    (   var(Term)
    ->  wait_on(Term, all_ground([Term|Terms]), Next)
    ;   term_variables(Term, Variables, Terms), await_ground(Variables, Next)
    ).

wait_on_pairs([], [], _).
wait_on_pairs([Variable|Variables], [Value|Values], Next) :-
    wait_on(Variable, true, Next),
    ( var(Value) -> wait_on(Value, true, Next) ; true ),
    wait_on_pairs(Variables, Values, Next).

wait_on(Variable, Condition, Next) :-
    ( get_attr(Variable, when, Older) -> true ; Older = [] ),
    put_attr(Variable, when, [waiting(Condition, Next)|Older]).

go_on(run(done, _, Goal)) :- call(Goal).
go_on(also(Condition, Next)) :- await(Condition, Next).
go_on(first(Done, Next)) :- ( var(Done) -> Done = done, go_on(Next) ; true ).

% A condition that still does not hold moves to the variable that is left.
review_conditions([waiting(Condition, Next)|Older], Other) :-
    ( Older == [] -> true ; review_conditions(Older, Other) ),
    await(Condition, Next).

condition_residue(Variable, Goals, Rest) :-
    get_attr(Variable, when, Waiting), waiting_goals(Waiting, Goals, Rest).

waiting_goals([], Goals, Goals).
waiting_goals([waiting(_, Next)|Older], Goals, Rest) :-
    (   last_step(Next, run(Done, Whole, Goal)), var(Done)
    ->  Done = listed, open_condition(Whole, Condition), suspended_goal(Goal, Shown),
        waiting_goals(Older, Goals, [when(Condition, Shown)|Rest])
    ;   waiting_goals(Older, Goals, Rest)
    ).

last_step(Next, Last) :-
    ( Next = run(_, _, _) -> Last = Next ; arg(2, Next, Later), last_step(Later, Last) ).

% What is left of a condition, which is true if it holds.
open_condition((A, B), Open) :- !,
    open_condition(A, OpenA), open_condition(B, OpenB),
    ( OpenA == true -> Open = OpenB ; OpenB == true -> Open = OpenA ; Open = (OpenA, OpenB) ).
open_condition((A ; B), Open) :- !,
    open_condition(A, OpenA), open_condition(B, OpenB),
    ( ( OpenA == true ; OpenB == true ) -> Open = true ; Open = (OpenA ; OpenB) ).
open_condition(Simple, Open) :- ( call(Simple) -> Open = true ; Open = Simple ).

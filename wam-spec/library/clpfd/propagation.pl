% Running a queue of propagators, and what happens when a constrained variable is unified.
%
% A queue is changed without the trail. So no code may narrow a domain and then backtrack, unless it
% leaves the queue behind. Nor may it unify a constrained variable: that waits until afterwards.

fd_settle(Queue) :-
    '$fd_propagate'(Queue, Next),
    (   Next == [] -> true
    ;   Next = propagator(_, Constraint) -> fd_run(Constraint, Next, Queue), fd_settle(Queue)
    ;   Next == pause -> fd_settle(Queue)
    ;   reverse(Next, Tasks), fd_finish(Tasks)
    ).

fd_finish([]).
fd_finish([Task|Tasks]) :-
    ( Task = bound(Attributes, Value) -> fd_other_hooks(Attributes, Value) ; Task = (X = Y), X = Y ),
    fd_finish(Tasks).

fd_other_hooks([], _).
fd_other_hooks(att(Module, Attribute, Rest), Value) :-
    ( Module == clpfd -> true ; run_attribute_hook(Module, Attribute, Value) ),
    fd_other_hooks(Rest, Value).

% The propagators that the machine does not have, or has only for small integers.
fd_run(linear(Relation, Sum, Constant), Propagator, Queue) :-
    fd_run_linear(Relation, Sum, Constant, 1, Propagator, Queue).
fd_run(reified(Relation, Sum, Constant, Truth), Propagator, Queue) :-
    fd_run_linear(Relation, Sum, Constant, Truth, Propagator, Queue).
fd_run(joined(X, Y, IfEqual, Truth), _, Queue) :- fd_run_joined(X, Y, IfEqual, Truth, Queue).
fd_run(function(Name, X, Y, Z), Propagator, Queue) :- fd_run_function(Name, X, Y, Z, Propagator, Queue).
fd_run(within(X, Ranges, Truth), Propagator, Queue) :-
    fd_run_within(X, Ranges, Truth, Propagator, Queue).
fd_run(matched(List), Propagator, Queue) :- fd_run_distinct(List, Queue), '$fd_rest'(Propagator).
fd_run(cardinality(List, Pairs), _, Queue) :- fd_run_cardinality(List, Pairs, Queue).
fd_run(tour(List), _, Queue) :- fd_run_tour(List, Queue).
fd_run(rows(Tuple, Table), _, Queue) :- fd_run_rows(Tuple, Table, Queue).
fd_run(lexical(Xs, Ys), Propagator, Queue) :- fd_run_lexical(Xs, Ys, Propagator, Queue).
fd_run(ordered(Order, X, Y), Propagator, Queue) :- fd_run_ordered(Order, X, Y, Propagator, Queue).
fd_run(timetable(Tasks, Limit), _, Queue) :- fd_run_timetable(Tasks, Limit, Queue).

% --- Propagators ------------------------------------------------------------------------------

% It runs once now, and again at each such event of these variables.
fd_attach(Constraint, Event, Variables, Queue) :-
    fd_start(Constraint, Propagator, Queue), fd_watch_each(Variables, Event, Propagator).

fd_start(Constraint, Propagator, Queue) :-
    Propagator = propagator(idle, Constraint), '$fd_schedule'(Queue, [Propagator]).

fd_watch_each([], _, _).
fd_watch_each([X|Xs], Event, Propagator) :-
    '$fd_watch'(Event, X, Propagator), fd_watch_each(Xs, Event, Propagator).

fd_retire(Propagator) :- setarg(1, Propagator, dead).

fd_fix(X, Value, Queue) :- '$fd_confine'(Queue, X, Value, Value).

fd_declare(X) :- ( integer(X) -> true ; '$fd_attribute'(X, _) ).

% --- Unification ------------------------------------------------------------------------------

fd_unified(Attribute, Other) :-
    '$fd_queue'(Queue),
    ( var(Other) -> fd_merge(Attribute, Other, Queue) ; '$fd_accept'(Queue, Attribute, Other) ),
    fd_settle(Queue).

% The arguments of an attribute: see machine/fd/domains.ipl.
fd_degree_argument(4).
fd_watcher_arguments([5, 6, 7, 8]).

fd_merge(Former, X, Queue) :-
    '$fd_former_ranges'(Former, Ranges),
    '$fd_attribute'(X, Attribute),
    fd_degree_argument(Place),
    arg(Place, Former, FormerDegree), arg(Place, Attribute, Degree),
    Total is FormerDegree + Degree, setarg(Place, Attribute, Total),
    % A constraint that had both variables is among the watchers of either, so the fewer will do.
    ( FormerDegree =< Degree -> Fewer = Former, More = Attribute ; Fewer = Attribute, More = Former ),
    fd_watchers(Fewer, Shared),
    '$fd_ranges'(X, Own),
    fd_schedule_if_narrowed(Former, Ranges, Own, Queue),
    fd_schedule_if_narrowed(Attribute, Own, Ranges, Queue),
    fd_watcher_arguments(Places),
    fd_join_watchers(Places, Fewer, More, Attribute),
    '$fd_restrict'(Queue, X, Ranges),
    fd_renew_each(Shared, Queue).

fd_schedule_if_narrowed(Attribute, Ranges, Others, Queue) :-
    (   '$fd_intersection'(Ranges, Others, Ranges)
    ->  true
    ;   fd_watchers(Attribute, Watchers), '$fd_schedule'(Queue, Watchers)
    ).

fd_watchers(Attribute, Watchers) :-
    fd_watcher_arguments(Places), fd_watchers(Places, Attribute, Watchers).

fd_watchers([], _, []).
fd_watchers([Place|Places], Attribute, Watchers) :-
    arg(Place, Attribute, Some), append(Some, Rest, Watchers), fd_watchers(Places, Attribute, Rest).

fd_join_watchers([], _, _, _).
fd_join_watchers([Place|Places], Fewer, More, Attribute) :-
    arg(Place, Fewer, Some), arg(Place, More, Others), append(Some, Others, All),
    setarg(Place, Attribute, All),
    fd_join_watchers(Places, Fewer, More, Attribute).

% A sum that now has a variable twice is stated afresh, and other constraints have another look.
fd_renew_each([], _).
fd_renew_each([Propagator|Propagators], Queue) :-
    Propagator = propagator(State, Constraint),
    (   State == dead
    ->  true
    ;   fd_as_linear(Constraint, Relation, Sum, Constant, Truth)
    ->  (   fd_repeats_variable(Sum)
        ->  fd_retire(Propagator), fd_post_linear(Relation, Sum, Constant, Truth, Queue)
        ;   true
        )
    ;   '$fd_schedule'(Queue, [Propagator])
    ),
    fd_renew_each(Propagators, Queue).

fd_as_linear(linear(Relation, Sum, Constant), Relation, Sum, Constant, 1).
fd_as_linear(reified(Relation, Sum, Constant, Truth), Relation, Sum, Constant, Truth).
fd_as_linear(apart(X, Y, Offset), unequal, term(1, X, term(-1, Y, [])), Offset, 1).

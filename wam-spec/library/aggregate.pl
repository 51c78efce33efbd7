% library(aggregate): counts, sums and extremes of the solutions of a goal.

:- public([aggregate_all/3, aggregate_all/4, aggregate/3, aggregate/4, foreach/2, free_variables/4]).

% One result for each binding of the free variables, as with bagof/3.
aggregate(Operation, Goal, Result) :-
    check_aggregate(Operation),
    bagof(Operation, Goal, Instances),
    aggregate_instances(Operation, Instances, Result).

% Solutions that agree in the discriminator and in what is measured count once.
aggregate(Operation, Discriminator, Goal, Result) :-
    check_aggregate(Operation),
    setof(Discriminator-Operation, Goal, Pairs),
    pairs_values(Pairs, Instances),
    aggregate_instances(Operation, Instances, Result).

aggregate_all(Operation, Discriminator, Goal, Result) :-
    check_aggregate(Operation),
    findall(Discriminator-Operation, Goal, Found),
    sort(Found, Pairs),
    pairs_values(Pairs, Instances),
    aggregate_instances(Operation, Instances, Result).

aggregate_all(Operation, _, _) :- var(Operation), !, instantiation_error(Operation).
aggregate_all(count, Goal, Count) :- !,
    State = count(0),
    (   call(Goal),
        State = count(Before), After is Before + 1, nb_setarg(1, State, After),
        fail
    ;   State = count(Count)
    ).
aggregate_all(sum(Expression), Goal, Sum) :- !,
    State = sum(0),
    (   call(Goal),
        State = sum(Before), After is Before + Expression, nb_setarg(1, State, After),
        fail
    ;   State = sum(Sum)
    ).
aggregate_all(bag(Template), Goal, Bag) :- !, findall(Template, Goal, Bag).
aggregate_all(set(Template), Goal, Set) :- !, findall(Template, Goal, Bag), sort(Bag, Set).
aggregate_all(max(Measure), Goal, Max) :- !, best_solution(>, Measure, [], Goal, Max, _).
aggregate_all(min(Measure), Goal, Min) :- !, best_solution(<, Measure, [], Goal, Min, _).
aggregate_all(max(Measure, Witness), Goal, Result) :- !,
    best_solution(>, Measure, Witness, Goal, Max, Best),
    Result = max(Max, Best).
aggregate_all(min(Measure, Witness), Goal, Result) :- !,
    best_solution(<, Measure, Witness, Goal, Min, Best),
    Result = min(Min, Best).
aggregate_all(Operation, Goal, Result) :- '$has_measures', !,
    check_aggregate(Operation),
    findall(Operation, Goal, Instances),
    aggregate_instances(Operation, Instances, Result).
aggregate_all(Operation, _, _) :- no_aggregate(Operation).

% --- Templates --------------------------------------------------------------------------------

is_aggregate(Operation) :- var(Operation), !, instantiation_error(Operation).
is_aggregate(count).
is_aggregate(sum(_)).
is_aggregate(bag(_)).
is_aggregate(set(_)).
is_aggregate(max(_)).
is_aggregate(min(_)).
is_aggregate(max(_, _)).
is_aggregate(min(_, _)).

% A template is an operation, or any term whose arguments are operations.
check_aggregate(Template) :-
    (   is_aggregate(Template) -> true
    ;   compound(Template)
    ->  functor(Template, _, Arity), check_aggregates(Arity, Template)
    ;   no_aggregate(Template)
    ).

check_aggregates(0, _) :- !.
check_aggregates(Number, Template) :-
    arg(Number, Template, Part),
    ( is_aggregate(Part) -> true ; no_aggregate(Part) ),
    Less is Number - 1,
    check_aggregates(Less, Template).

no_aggregate(Term) :-
    ( '$has_modules' -> Domain = aggregate_template ; Domain = aggregate_operation ),
    domain_error(Domain, Term).

% Each instance is a copy of the template, as one solution left it.
aggregate_instances(Template, Instances, Result) :-
    (   is_aggregate(Template)
    ->  aggregate_column(Template, Instances, Result)
    ;   % Building a term by its name would keep every functor in firmware.
        copy_term_nat(Template, Results), functor(Template, _, Arity),
        aggregate_columns(Arity, Results, Instances),
        Result = Results
    ).

% Each argument is replaced by its result.
aggregate_columns(0, _, _) :- !.
aggregate_columns(Number, Results, Instances) :-
    arg(Number, Results, Operation), arguments_at(Instances, Number, Column),
    aggregate_column(Operation, Column, Result), setarg(Number, Results, Result),
    Less is Number - 1,
    aggregate_columns(Less, Results, Instances).

arguments_at([], _, []).
arguments_at([Term|Terms], Number, [Argument|Arguments]) :-
    arg(Number, Term, Argument), arguments_at(Terms, Number, Arguments).

% The first clause keeps the others from building their terms, so firmware can leave them out.
aggregate_column(Operation, _, _) :- var(Operation), !, fail.
aggregate_column(count, Instances, Count) :- '$proper_length'(Instances, Count).
aggregate_column(sum(_), Instances, Sum) :- arguments_at(Instances, 1, Terms), sum_list(Terms, Sum).
aggregate_column(bag(_), Instances, Bag) :- arguments_at(Instances, 1, Bag).
aggregate_column(set(_), Instances, Set) :- arguments_at(Instances, 1, Bag), sort(Bag, Set).
aggregate_column(max(_), Instances, Max) :- best_instance(Instances, >, Max, _).
aggregate_column(min(_), Instances, Min) :- best_instance(Instances, <, Min, _).
aggregate_column(max(_, _), Instances, max(Max, Best)) :-
    best_instance(Instances, >, Max, max(_, Best)).
aggregate_column(min(_, _), Instances, min(Min, Best)) :-
    best_instance(Instances, <, Min, min(_, Best)).

% --- Extremes ---------------------------------------------------------------------------------

best_instance([First|Others], Order, Value, Best) :-
    arg(1, First, Measure), measured_value(Measure, Record),
    best_instance(Others, Order, Record, First, Value, Best).

best_instance([], _, Value, Best, Value, Best).
best_instance([Instance|Instances], Order, Record, Holder, Value, Best) :-
    arg(1, Instance, Measure), measured_value(Measure, Challenge),
    (   beats(Order, Challenge, Record)
    ->  best_instance(Instances, Order, Challenge, Instance, Value, Best)
    ;   best_instance(Instances, Order, Record, Holder, Value, Best)
    ).

% The first solution that no other beats. Fails if there is none.
best_solution(Order, Measure, Witness, Goal, BestValue, BestWitness) :-
    State = best(none, [], []),
    (   call(Goal),
        measured_value(Measure, Value),
        (   State = best(some, Record, _)
        ->  beats(Order, Value, Record)
        ;   nb_setarg(1, State, some)
        ),
        nb_setarg(2, State, Value),
        nb_setarg(3, State, Witness),
        fail
    ;   State = best(some, BestValue, BestWitness)
    ).

% A term that is no expression stands for itself.
measured_value(Measure, Value) :-
    (   number(Measure)
    ->  Value = Measure
    ;   catch(Value is Measure, error(type_error(evaluable, _), _), Value = Measure)
    ).

beats(Order, A, B) :-
    (   number(A), number(B)
    ->  ( Order == (<) -> A < B ; A > B )
    ;   compare(Order, A, B)
    ).

% --- A conjunction of instances ---------------------------------------------------------------

foreach(Generator, Goal) :- instances_for_each(Generator, Goal, Goals), call_instances(Goals).

call_instances([]).
call_instances([Goal|Goals]) :- call(Goal), call_instances(Goals).

% An instance of the term for each solution of the generator. They share the variables that it lacks.
instances_for_each(Generator, Term, Instances) :-
    free_variables_of(Term, Generator, Shared),
    free_variables_of(Term, Shared, Varying),
    findall(Varying, Generator, Rows),
    goal_skeleton(Term, Shared, Skeleton),
    instances_of_rows(Rows, Varying-Skeleton, Instances).

instances_of_rows([], _, []).
instances_of_rows([Row|Rows], Varying-Skeleton, [Instance|Instances]) :-
    Skeleton = skeleton(Term, Holes, Parts),
    copy_term_nat(copy(Varying, Holes, Term), copy(Row, Parts, Instance)),
    instances_of_rows(Rows, Varying-Skeleton, Instances).

% --- Free variables ---------------------------------------------------------------------------

% Adds those that bagof/3 would bind. A negation binds none.
free_variables(Goal, Template, Before, Free) :-
    check_acyclic(Goal),
    open_variables(Goal, Template, Found, []),
    free_variables_of(Found, Before, New),
    append(New, Before, Free).

open_variables(Goal, Bound, Found, Rest) :-
    (   var(Goal) -> free_variables_of(Goal, Bound, Free), append(Free, Rest, Found)
    ;   ( Goal = (\+ _) ; Goal = not(_) ) -> Found = Rest
    ;   Goal = Variables^Inner -> open_variables(Inner, Bound-Variables, Found, Rest)
    ;   ( Goal = setof(Template, Inner, Set) ; Goal = bagof(Template, Inner, Set) )
    ->  open_variables(Inner-Set, Bound-Template, Found, Rest)
    ;   compound(Goal) -> Goal =.. [_|Parts], open_variables_of_each(Parts, Bound, Found, Rest)
    ;   Found = Rest
    ).

open_variables_of_each([], _, Rest, Rest).
open_variables_of_each([Goal|Goals], Bound, Found, Rest) :-
    open_variables(Goal, Bound, Found, Middle), open_variables_of_each(Goals, Bound, Middle, Rest).

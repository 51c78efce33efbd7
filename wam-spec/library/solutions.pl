% Collecting, counting and limiting the solutions of a goal.

:- iso([findall/3, bagof/3, setof/3]).
:- public([findall/4, (^)/2, aggregate_all/3, aggregate/3, limit/2, call_nth/2]).

findall(Template, Goal, List) :-
    '$bag_open'(List),
    ( call(Goal), '$bag_add'(Template), fail ; '$bag_close'(List) ).

findall(Template, Goal, List, Tail) :-
    '$bag_open'(_),
    ( call(Goal), '$bag_add'(Template), fail ; '$bag_close'(Tail, List) ).

_ ^ Goal :- check_prefixes(Goal), call(Goal).

% --- bagof/3 and setof/3 ----------------------------------------------------------------------

setof(Template, Goal, Set) :-
    '$check_partial_list'(Set),
    bagof(Template, Goal, Bag),
    sort(Bag, Sorted),
    Set = Sorted.

bagof(Template, Quantified, Bag) :-
    '$check_partial_list'(Bag),
    check_prefixes(Quantified),
    strip_quantifiers(Quantified, Goal, Template, Bound),
    free_variables_of(Goal, Bound, Free),
    (   Free == []
    ->  findall(Template, Goal, [First|Rest]), Bag = [First|Rest]
    ;   Witness =.. [witness|Free],
        findall(Witness-Template, Goal, Pairs),
        align_witnesses(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Witness-Bag, Groups)
    ).

strip_quantifiers(Goal, Goal, Bound, Bound) :- var(Goal), !.
strip_quantifiers(Variables ^ Inner, Goal, Bound0, Bound) :- !,
    strip_quantifiers(Inner, Goal, Bound0-Variables, Bound).
% X^m:Goal reads as (X^m):Goal.
strip_quantifiers(Prefix:Inner, Module:Goal, Bound0, Bound) :- !,
    last_quantified(Prefix, Module),
    strip_quantifiers(Inner, Goal, Bound0-Prefix, Bound).
strip_quantifiers(Goal, Goal, Bound, Bound).

last_quantified(Term, Last) :-
    check_prefixes(Term),
    ( nonvar(Term), Term = _^Inner -> last_quantified(Inner, Last) ; Last = Term ).

% Variables are listed in order of appearance, so the free ones come after the bound ones.
free_variables_of(Goal, Bound, Free) :-
    '$term_variables'(Bound, Free, All),
    '$term_variables'(Bound-Goal, [], All).

% Gives all witnesses the same variables, which makes those that are variants identical.
align_witnesses([], _).
align_witnesses([Witness-_|Pairs], Variables) :-
    '$term_variables'(Witness, _, Variables),
    align_witnesses(Pairs, Variables).

% --- Aggregates -------------------------------------------------------------------------------

% One result for each binding of the free variables, as with bagof/3.
aggregate(Operation, Goal, Result) :-
    must_be(callable, Operation),
    bagof(Operation, Goal, Instances),
    aggregate_all(Operation, member(Operation, Instances), Result).

aggregate_all(Operation, _, _) :- var(Operation), !, instantiation_error(Operation).
aggregate_all(count, Goal, Count) :- !, aggregate_all(sum(1), Goal, Count).
aggregate_all(sum(Expression), Goal, Sum) :- !,
    State = sum(0),
    (   call(Goal),
        arg(1, State, Before), After is Before + Expression, nb_setarg(1, State, After),
        fail
    ;   arg(1, State, Sum)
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
aggregate_all(Operation, _, _) :- domain_error(aggregate_operation, Operation).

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

% --- Some of the solutions --------------------------------------------------------------------

limit(Count, Goal) :- Count == infinite, !, call(Goal).
limit(Count, Goal) :-
    must_be(integer, Count),
    Count > 0,
    numbered_solution(Goal, Number),
    ( Number =:= Count -> ! ; true ).

call_nth(Goal, Nth) :- var(Nth), !, numbered_solution(Goal, Nth).
call_nth(Goal, Nth) :- check_count(Nth), Nth > 0, numbered_solution(Goal, Nth), !.

numbered_solution(Goal, Number) :-
    State = count(0),
    call(Goal),
    arg(1, State, Before), Next is Before + 1, nb_setarg(1, State, Next),
    Number = Next.

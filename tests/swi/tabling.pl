% Tabling and delimited control. The order of a table's answers is not compared.

:- include(support/driver).

sorted(Goal, Sorted) :- findall(Goal, Goal, All), msort(All, Sorted).

:- table path/2, graph:path/2, graph:best(_, lattice(longer/3)), as(shared_one/1, shared).
:- table low(_, min), high(_, max), ordered(_, po('<'/2)), both(_, min, max), total(_, sum), text/2.
:- table way(_, lattice(latest_shortest/3)).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(1, 2).
edge(2, 1).

graph:(path(X, Y) :- edge(X, Z), path(Z, Y)).
graph:(path(X, Y) :- edge(X, Y)).
graph:edge(a, b).
graph:edge(b, a).
graph:best(k, [1]).
graph:best(k, [1, 2]).
graph:best(k, []).
graph:(longer(A, B, C) :- length(A, M), length(B, N), ( M >= N -> C = A ; C = B )).

shared_one(1).
shared_one(1).

value(a, 3).    value(a, 1).    value(a, 2.0).    value(b, 4).
low(K, V) :- value(K, V) ; K = b, V = word.
high(K, V) :- value(K, V) ; K = b, V = word.
ordered(K, V) :- value(K, V).
both(K, V, V) :- value(K, V).
total(K, V) :- value(K, V).
text(X, Y) :- member(Y, [X, "two", "two"]).

% Several ways are as short, and the one that is found last stays.
way(9, []).
way(From, [To|Rest]) :-
    member(From-To, [0-1, 0-2, 0-3, 1-0, 2-0, 3-0, 1-4, 2-4, 3-5, 4-1, 5-3, 4-9, 5-9, 9-5, 9-4]),
    way(To, Rest).

latest_shortest(A, B, C) :- length(A, M), length(B, N), ( M < N -> C = A ; C = B ).

case(way(0, _)).
case(sorted(path(_, _), _)).
case(sorted(graph:path(a, _), _)).
case(graph:best(_, _)).
case(shared_one(_)).
case(sorted(low(_, _), _)).
case(sorted(high(_, _), _)).
case(sorted(ordered(_, _), _)).
case(sorted(both(_, _, _), _)).
case(sorted(total(_, _), _)).
case(sorted(text("one", _), _)).
case(tnot(path(1, 3))).
case(tnot(path(1, 1))).
case(clause(path(_, _), _)).
case(predicate_property(graph:path(_, _), tabled)).
case(\+ \+ current_table(graph:path(a, _), _)).
case(( abolish_module_tables(graph), \+ current_table(graph:path(a, _), _) )).
case(( \+ \+ current_table(path(_, _), _), abolish_all_tables, \+ current_table(path(_, _), _) )).
case(table(edge(least, _))).
case(table(as(edge/2, fast))).
case(reset(true, _, _)).
case(\+ \+ ( reset(( shift(1), write(after) ), Ball, Rest), write(Ball), call(Rest) )).
case(shift(1)).

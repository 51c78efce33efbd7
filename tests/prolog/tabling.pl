% Tabling. tests/random/tabling.pl has random programs, and tests/swi/tabling.pl has modules.

count(Name) :- flag(Name, Before, Before + 1).
counted(Name, Goal, Count) :- flag(Name, _, 0), forall(Goal, true), flag(Name, Count, Count).
sorted(Template, Goal, Sorted) :- findall(Template, Goal, All), msort(All, Sorted).

edge(a, b).     edge(b, c).     edge(c, a).     edge(c, d).

% --- Recursion --------------------------------------------------------------------------------

:- table left/2, right/2, double/2.
:- table [even/1, odd/1] as (variant, private).
:- table fib/2, sum//1, nothing/1.

left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).

even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.

fib(N, F) :- N < 2, !, F = N.
fib(N, F) :- count(fib), A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is (FA + FB) mod 1000.

sum(A + B) --> sum(A), [+], [B].
sum(A) --> [A].

late(1).
late(X) :- late(X).
:- table late/1.

% --- Terms ------------------------------------------------------------------------------------

:- table same/2, term/1, open_ended/2, ground_goal/0, cut_after/1, stored/1 as dynamic.

same(X, X) :- count(same).
term(X) :- member(Y, [1, 1.0, 1 << 80, 1 << 80, -0.0, 0.0, 1.0]), X is Y.
open_ended(X, Y) :- member(X-Y, [A-A, _-_, f(B, B)-B, f(_, C)-C, D-D]).
ground_goal :- count(ground_goal).
ground_goal :- count(ground_goal).
cut_after(X) :- cut_after(Y), Y < 3, member(Step, [1, 10]), !, X is Y + Step.
cut_after(0).

stored(X) :- stored(X).
stored(1) :- !.
stored(2).

:- table made_dynamic(_, min).
made_dynamic(a, 2).
:- dynamic(made_dynamic/2).
:- dynamic(later/1).

% --- Modes ------------------------------------------------------------------------------------

:- table hops(_, _, min), most(index, max), earliest(+, first), latest(_, last), total(_, sum).
:- table route(_, _, lattice(shorter/3)), least(po(below/2)), range(_, min, max).
:- table long_last(last).

hops(X, Y, 1) :- edge(X, Y).
hops(X, Y, N) :- hops(X, Z, M), edge(Z, Y), N is M + 1.

score(a, 2).    score(a, 7).    score(b, 5).    score(a, 2).    score(a, 1).

most(K, V) :- score(K, V).
earliest(K, V) :- score(K, V).
latest(K, V) :- score(K, V).
total(K, V) :- score(K, V).
least(V) :- score(_, V).
range(K, V, V) :- score(K, V).
long_last(L) :- long_last(_), fail ; member(Low, [1, 2]), High is Low + 20, numlist(Low, High, L).

route(X, Y, [X, Y]) :- edge(X, Y).
route(X, Y, [X|Rest]) :- edge(X, Z), route(Z, Y, Rest).

shorter(A, B, Best) :- length(A, M), length(B, N), ( N < M -> Best = B ; Best = A ).
below(A, B) :- A < B.

% --- Negation and errors ----------------------------------------------------------------------

:- table wins/1, paradox/0, all_of_itself/1, fragile/1, guarded/1, endless/1, purging/1, shifting/1.
:- table waking/1.

wins(N) :- member(Step, [1, 2]), M is N - Step, M >= 0, tnot(wins(M)).
paradox :- tnot(paradox).
all_of_itself(L) :- findall(X, all_of_itself(X), L).
fragile(X) :- fragile(Y), X is Y + 1, X < 4, ( X =:= 3, flag(fragile, 1, 0) -> throw(broken) ; true ).
fragile(0).
guarded(X) :- catch(( guarded(Y), Y == 0, throw(found) ), found, X = caught).
guarded(0).
endless(N) :- endless(M), N is M + 1.
endless(0).
purging(X) :- count(purging), member(X, [1, 2]), abolish_all_tables.
shifting(X) :- shift(X).
waking(X) :- freeze(Y, waking(X)), Y = 1.

test(left, sorted(Y, left(a, Y), L), all(L, [[a, b, c, d]])).
test(right, sorted(Y, right(b, Y), L), all(L, [[a, b, c, d]])).
test(double, sorted(X, double(X, X), L), all(L, [[a, b, c]])).
test(mutual, sorted(N, odd(N), L), all(L, [[1, 3, 5, 7]])).
test(deep, counted(fib, fib(3000, 0), N), all(N, [2999])).
test(nonterminal, phrase(sum(T), [1, +, 2, +, 3]), all(T, [1 + 2 + 3])).
test(no_clauses, nothing(_), false).
test(declared_late, late(X), all(X, [1])).
test(last_answer_leaves_no_choice, ( call_cleanup(fib(5, _), Done = yes), Done == yes ), true).
test(once_completes, ( once(left(b, _)), sorted(Y, left(b, Y), L) ), all(L, [[a, b, c, d]])).
test(cut_in_a_waiting_clause, sorted(X, cut_after(X), L), all(L, [[0, 1, 2, 3]])).
test(ground_goal_stops, counted(ground_goal, ( ground_goal ; ground_goal ), N), all(N, [1])).

test(variants, counted(same, ( member(A-B, [_-_, X-X, _-_, f(X)-_, f(_)-_]), same(A, B) ), N),
     all(N, [3])).
test(numbers, term(X), all(X, [1, 1.0, 1208925819614629174706176, -0.0, 0.0])).
test(variables, open_ended(X, Y), all(X-Y, [A-A, _-_, f(B, B)-B, f(_, C)-C])).
test(long_terms, ( length(L, 50), append(L, L, LL), same(LL, Copy), Copy == LL ), true).
test(new_atoms, ( \+ \+ ( atom_concat(only_in, '_a_table', A), same(f(A), _) ), garbage_collect_atoms,
                  atom_concat(some, '_other', _), atom_concat(only_in, '_a_table', B),
                  counted(same, same(f(B), f(_)), _), counted(same, same(f(B), _), N) ), all(N, [0])).
test(cyclic_call, ( X = f(X), catch(same(X, _), error(type_error(Type, _), _), true) ),
     all(Type, [acyclic_term])).
test(attributed_call, ( freeze(X, true), same(f(X), _) ), error(type_error(free_of_attvar, _))).
test(attributed_answer, tabled_call(dif(_, a)), error(type_error(free_of_attvar, _))).

test(dynamic, stored(X), all(X, [1])).
test(dynamic_under_a_limit, call_with_depth_limit(stored(X), 50, _), all(X, [1])).
test(dynamic_changes, ( asserta(stored(0)), abolish_table_subgoals(stored(_)), stored(X) ),
     all(X, [0, 1])).
test(dynamic_afterwards, ( assertz(made_dynamic(a, 1)), made_dynamic(K, V) ), all(K-V, [a-1])).
test(tabled_while_running, ( assertz(later(1)), assertz(later(1)), table(later/1), later(X) ),
     all(X, [1])).
test(untable, ( untable(later/1), later(X) ), all(X, [1, 1])).
test(untable_static, ( untable(total/2), total(b, X) ; untable(total/2), total(a, X) ),
     all(X, [5, 2, 7, 2, 1])).
test(table_again, ( table(total(_, sum)), total(K, V) ), all(K-V, [a-12, b-5])).
test(bad_option, table(as(later/1, incremental)), error(domain_error(table_option, incremental))).
test(bad_mode, table(later(least)), error(domain_error(tabled_mode, least))).
test(bad_indicator, table(3), error(type_error(predicate_indicator, 3))).
test(property, ( predicate_property(left(_, _), tabled),
                 \+ predicate_property(edge(_, _), tabled) ), true).

test(min, sorted(Y-N, hops(a, Y, N), L), all(L, [[a-3, b-1, c-2, d-3]])).
test(min_given, ( hops(a, c, 2), \+ hops(a, c, 5) ), true).
test(max, most(K, V), all(K-V, [a-7, b-5])).
test(first, earliest(K, V), all(K-V, [a-2, b-5])).
test(last, latest(K, V), all(K-V, [a-1, b-5])).
test(lattice, route(a, d, Route), all(Route, [[a, b, c, d]])).
test(po, least(V), all(V, [1])).
test(long_value_replaced, ( long_last(L), L = [First|_] ), all(First, [2])).
test(two_modes, range(a, Low, High), all(Low-High, [1-7])).

test(tnot, sorted(N, ( between(0, 6, N), \+ wins(N) ), L), all(L, [[0, 3, 6]])).
test(unstratified, paradox, error(permission_error(wait_for, incomplete_table, paradox/0))).
test(unstratified, all_of_itself(_),
     error(permission_error(wait_for, incomplete_table, all_of_itself/1))).
test(waiting_in_a_hook, waking(_), error(permission_error(wait_for, incomplete_table, waking/1))).
test(exception, ( flag(fragile, _, 1), fragile(_) ), throws(broken)).
test(exception_leaves_no_table, ( \+ current_table(fragile(_), _), fragile(X) ), all(X, [0, 1, 2, 3])).
test(catch_around_a_waiting_call, guarded(X), all(X, [0, caught])).
test(shift_out_of_a_table, reset(shifting(a), _, _), error(existence_error(reset, a))).

test(current_table, ( abolish_all_tables, left(a, b), current_table(Goal, _) ),
     all(Goal, [left(a, b), left(a, _)])).
test(abolish_some, ( forall(member(X, [b, c, d]), \+ \+ same(X, _)), abolish_table_subgoals(same(b, _)),
                     abolish_table_subgoals(same(c, _)),
                     counted(same, ( member(X, [b, c, d]), same(X, _) ), N) ), all(N, [2])).
test(abolish_while_reading, ( left(a, Y), abolish_all_tables, once(right(a, _)) ),
     all(Y, [b, c, a, d])).
test(abolish_while_filling, counted(purging, ( purging(_), purging(_) ), N), all(N, [3])).

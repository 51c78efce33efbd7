% All-solutions predicates.

age(ann, 11).
age(bob, 7).
age(cat, 11).

same(1, f(_)).
same(2, f(_)).
same(3, g).

test(findall, findall(X-Y, member(X, [1, 2.5, f(Y)]), L), all(L, [[1-_, 2.5-_, f(A)-A]])).
test(findall_nothing, findall(_, fail, L), all(L, [[]])).
test(findall_nested, findall(X-L, ( member(X, [1, 2]), findall(Y, between(1, X, Y), L) ), Ls),
     all(Ls, [[1-[1], 2-[1, 2]]])).
test(findall_tail, ( findall(X, member(X, [a]), L, T), findall(_, fail, M, T) ),
     all(L-M, [[a|E]-E])).
test(findall_after_error, findall(X, ( member(X, [1, 2]),
     catch(findall(Y, ( Y = a ; throw(up) ), _), up, true) ), L), all(L, [[1, 2]])).
test(findall_in_cleanup, findall(X, ( member(X, [1, 2]),
     catch(call_cleanup(findall(a, throw(up), _), findall(b, true, _)), up, true) ), L),
     all(L, [[1, 2]])).
test(findall_unbound, findall(_, _, _), error(instantiation_error)).
test(findall_not_callable, ( G = 4, findall(_, G, _) ), error(type_error(callable, 4))).
test(findall_no_list, findall(X, X = 1, [_|a]), error(type_error(list, [_|a]))).

test(bagof_groups, bagof(N, age(N, A), L), all(A-L, [7-[bob], 11-[ann, cat]])).
test(bagof_quantified, bagof(N, A^age(N, A), L), all(L, [[ann, bob, cat]])).
test(bagof_quantified, bagof(N, A^user:age(N, A), L), all(L, [[ann, bob, cat]])).
test(bagof_nothing, bagof(_, fail, _), false).
test(bagof_variants, bagof(N, same(N, W), L), all(W-L, [g-[3], f(_)-[1, 2]])).
test(bagof_keeps_variables, bagof(X, ( X = Y ; X = Z ), L), all(Y-Z-L, [A-B-[A, B]])).
test(bagof_unbound, bagof(_, _^_, _), error(instantiation_error)).
test(bagof_no_list, bagof(X, X = 1, a), error(type_error(list, a))).
test(setof, setof(A, N^age(N, A), L), all(L, [[7, 11]])).
test(setof_nested, setof(A-Ns, setof(N, age(N, A), Ns), L), all(L, [[7-[bob], 11-[ann, cat]]])).
test(setof_given_result, setof(X, member(X, [2, 1]), [1, 2]), true).

test(count, ( aggregate_all(count, age(_, _), A), aggregate_all(count, fail, B) ), all(A-B, [3-0])).
test(sum, aggregate_all(sum(A * 0.5), age(_, A), S), all(S, [14.5])).
test(max_and_min, ( aggregate_all(max(A + 1), age(_, A), H), aggregate_all(min(A), age(_, A), L) ),
     all(H-L, [12-7])).
test(max_of_terms, aggregate_all(max(A-N), age(N, A), M), all(M, [11-cat])).
test(max_of_nothing, aggregate_all(max(_), fail, _), false).
test(witnesses, ( aggregate_all(max(A, N), age(N, A), H), aggregate_all(min(A, N), age(N, A), L) ),
     all(H-L, [max(11, ann)-min(7, bob)])).
test(bag_and_set, ( aggregate_all(bag(A), age(_, A), B), aggregate_all(set(A), age(_, A), S) ),
     all(B-S, [[11, 7, 11]-[7, 11]])).
test(aggregate, aggregate(count, N^age(N, A), C), all(A-C, [7-1, 11-2])).
test(aggregate, aggregate(max(A, N), age(N, A), M), all(M, [max(11, ann)])).
test(aggregate, aggregate(count, fail, _), false).

test(limit, limit(2, between(1, inf, X)), all(X, [1, 2])).
test(call_nth, call_nth(age(N, _), 2), all(N, [bob])).
test(call_nth_counts, call_nth(age(_, 11), I), all(I, [1, 2])).

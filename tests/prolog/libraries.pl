% The libraries of lists, higher-order calls, maps, sets, random numbers and types.

add(A, B, Sum) :- Sum is A + B.
half(N, Half) :- N mod 2 =:= 0, Half is N // 2.

is_det(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

% Inserts or deletes each key, checking the tree against an ordered set.
toggle_keys([], _, _).
toggle_keys([Key|Keys], Tree0, Set0) :-
    (   del_assoc(Key, Tree0, Value, Tree)
    ->  Value == v(Key), ord_selectchk(Key, Set0, Set)
    ;   put_assoc(Key, Tree0, v(Key), Tree), ord_add_element(Set0, Key, Set)
    ),
    is_assoc(Tree),
    assoc_to_keys(Tree, Set),
    toggle_keys(Keys, Tree, Set).

draws(Seed, Numbers) :-
    set_random(seed(Seed)), findall(N, ( between(1, 3, _), random_between(1, 1000, N) ), Numbers).

test(append, append(A, B, [1, 2]), all(A-B, [[]-[1, 2], [1]-[2], [1, 2]-[]])).
test(append_lists, append([[1], [], [2, 3]], L), all(L, [[1, 2, 3]])).
test(member, ( is_det(member(b, [a, b])), memberchk(f(X), [g, f(1), f(2)]) ), all(X, [1])).
test(reverse, ( reverse([1, 2], A), reverse(B, [1, 2]), last([1, 2], C) ),
     all(A-B-C, [[2, 1]-[2, 1]-2])).
test(nth, ( nth0(1, [a, b], A), nth1(1, [a, b], B), \+ nth1(0, [a], _), \+ nth0(2, [a], _) ),
     all(A-B, [b-a])).
test(nth_enumerates, nth1(I, [a, b], E), all(I-E, [1-a, 2-b])).
test(nth_rest, ( nth0(1, [a, b, c], E, R), nth1(2, L, x, [a, b]) ),
     all(E-R-L, [b-[a, c]-[a, x, b]])).
test(nth_rest_enumerates, nth1(I, L, x, [a]), all(I-L, [1-[x, a], 2-[a, x]])).
test(nth_no_integer, nth0(a, [a], _), error(type_error(integer, a))).
test(select, select(X, [a, b], R), all(X-R, [a-[b], b-[a]])).
test(select_inserts, select(x, L, [a]), all(L, [[x, a], [a, x]])).
test(selectchk, ( selectchk(a, [b, a, a], A), selectchk(a, [a, a], z, B) ),
     all(A-B, [[b, a]-[z, a]])).
test(delete, delete([a, f(1), b, f(2)], f(_), L), all(L, [[a, b]])).
test(permutation, permutation([1, 2, 3], P), all(P,
     [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]])).
test(permutation_backward, permutation(P, [1, 2]), all(P, [[1, 2], [2, 1]])).
test(flatten, flatten([a, [[], [X]], b], L), all(X-L, [Y-[a, Y, b]])).
test(nextto, nextto(A, B, [1, 2, 3]), all(A-B, [1-2, 2-3])).
test(clumped, clumped([a, a, b, a], L), all(L, [[a-2, b-1, a-1]])).
test(subseq, aggregate_all(count, subseq([a, b, c], _, _), 8), true).
test(numbers, ( numlist(1, 4, L), sum_list(L, 10), sumlist([], 0), max_list(L, 4), min_list(L, 1) ),
     true).
test(extreme_members, ( max_member(A, [a, f(x), 3]), min_member(B, [a, f(x), 3]) ),
     all(A-B, [f(x)-3])).
test(list_to_set, list_to_set([b, X, a, b, X, 1, 1.0], L), all(X-L, [Y-[b, Y, a, 1, 1.0]])).
test(sets, ( is_set([a, b]), \+ is_set([a, a]), subset([b], [a, b]), subtract([a, b], [a], [b]),
     intersection([a, b], [b, c], [b]), union([a, b], [b, c], [a, b, c]) ), true).

test(maplist, ( maplist(add, [1, 2], [3, 4], L), is_det(maplist(integer, L)) ), all(L, [[4, 6]])).
test(foldl, ( foldl(add, [1, 2, 3], 0, S), scanl(add, [1, 2], 0, L) ), all(S-L, [6-[0, 1, 3]])).
test(filters, ( include(atom, [a, 1], [a]), exclude(atom, [a, 1], [1]),
     partition(atom, [a, 1], [a], [1]) ), true).
test(partition_three_ways, partition([X, O]>>compare(O, X, 2), [3, 2, 1], L, E, G),
     all(L-E-G, [[1]-[2]-[3]])).
test(convlist, convlist(half, [1, 2, 4], L), all(L, [[1, 2]])).
test(apply, apply(add(1), [2, S]), all(S, [3])).
test(lambda_is_copied, maplist([X, Y]>>( Z is X * 2, Y = Z ), [1, 2], L), all(Z-L, [_-[2, 4]])).
test(lambda_shares, maplist(Z/[X]>>( X = Z ), [A, 1]), all(A-Z, [1-1])).
test(lambda_passes_the_rest, call([X]>>add(X), 1, 2, S), all(S, [3])).
test(lambda_lacks_arguments, call([_, _]>>true, 1), error(domain_error(lambda_parameters, _))).

test(pairs, ( pairs_keys_values(P, [b, a], [1, 2]), pairs_keys(P, [b, a]),
     pairs_values(P, [1, 2]) ), all(P, [[b-1, a-2]])).
test(transpose_pairs, transpose_pairs([a-2, b-1], L), all(L, [[1-b, 2-a]])).
test(group_pairs, group_pairs_by_key([a-1, a-2, b-3], L), all(L, [[a-[1, 2], b-[3]]])).
test(map_list_to_pairs, map_list_to_pairs(atom_length, [ab], L), all(L, [[2-ab]])).

test(assoc, ( list_to_assoc([b-2, a-1, c-3], T), is_assoc(T), get_assoc(c, T, 3),
     \+ get_assoc(d, T, _), min_assoc(T, a, 1), max_assoc(T, c, 3), gen_assoc(K, T, _) ),
     all(K, [a, b, c])).
test(assoc_replaces, ( list_to_assoc([a-1], T0), put_assoc(a, T0, 2, T), assoc_to_list(T, L) ),
     all(L, [[a-2]])).
test(assoc_maps, ( list_to_assoc([a-1, b-2], T0), map_assoc(succ, T0, T1),
     del_min_assoc(T1, a, 2, T), assoc_to_values(T, [3]) ), true).
test(assoc_stays_balanced, ( set_random(seed(3)),
     findall(K, ( between(1, 250, _), random(0, 50, K) ), Ks), toggle_keys(Ks, t, []) ), true).
test(assoc_duplicates, list_to_assoc([a-1, a-2], _), error(domain_error(unique_key_pairs, _))).
test(assoc_no_tree, get_assoc(a, [], _), error(type_error(assoc, []))).

test(ordsets, ( ord_union([a, c], [b, c], [a, b, c]), ord_intersection([a, c], [b, c], [c]),
     ord_subtract([a, c], [b, c], [a]), ord_symdiff([a, c], [b, c], [a, b]),
     ord_union([[b], [a, b]], [a, b]), ord_intersection([[a, b], [b]], [b]) ), true).
test(ordset_tests, ( ord_subset([b], [a, b]), \+ ord_subset([c], [a, b]), ord_disjoint([a], [b]),
     ord_intersect([a], [a]), ord_memberchk(b, [a, b]), \+ ord_memberchk(_, [a]),
     \+ is_ordset([b, a]) ), true).

test(seed_repeats, ( draws(7, A), draws(7, A), draws(8, B), A \== B ), true).
test(random_lists, ( numlist(1, 9, L), random_permutation(L, P), msort(P, L), random_member(M, L),
     memberchk(M, L), randset(9, 9, L), randseq(3, 9, [_, _, _]), random_select(_, L, R),
     length(R, 8) ), true).
test(random_float, ( random(X), X > 0.0, X < 1.0 ), true).

test(must_be, ( must_be(positive_integer, 1), must_be(list(atom), [a]),
     must_be(between(0.0, 1.0), 1) ), true).
test(must_be_bound, must_be(integer, _), error(instantiation_error)).
test(must_be_positive, must_be(positive_integer, 0), error(type_error(positive_integer, 0))).
test(must_be_complete, must_be(list, [a|_]), error(instantiation_error)).
test(must_be_atoms, must_be(list(atom), [a, 1]), error(type_error(atom, 1))).
test(must_be_one_of, must_be(oneof([a]), b), error(domain_error(oneof([a]), b))).
test(must_be_known, must_be(colour, red), error(existence_error(type, colour))).

test(flag, ( flag(f, A, A + 2), flag(f, B, B) ), all(A-B, [0-2])).
test(gensym, ( reset_gensym, gensym(n, A), gensym(n, B) ), all(A-B, [n1-n2])).
test(statistics, ( statistics(runtime, [T, D]), T >= D, statistics(cputime, C), float(C) ), true).
test(statistics_key, statistics(colour, _), error(domain_error(statistics_key, colour))).

test(qualified_closure, ( maplist(lists:succ, [1, 2], L), call(a:b:plus(1), 2, X) ), all(L-X, [[2, 3]-3])).

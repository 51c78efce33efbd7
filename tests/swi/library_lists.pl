% lists, apply, pairs, assoc, ordsets, random, sort and error.

:- include(support/driver).
:- include(support/libraries).

cases([
    append(_, _, [a]), append([a], _, _), append([[a], _], [a, b]), append(_, [a]), append(a, _),
    prefix(_, [a]), member(_, [a|b]), memberchk(a, [b|_]), select(a, _, [b]),
    select(_, [a, b], _), select(a, [a, b, a], x, _), selectchk(a, [b, a, a], _),
    selectchk(a, [a], x, _), nextto(_, _, [a, b, c]), delete([a, f(_), f(b)], f(a), _),
    delete([a, _], a, _), nth0(_, [a, b], _), nth0(-1, [a], _), nth1(0, [a], _), nth1(-1, [a], _),
    nth0(a, [a], _), nth1(2, _, x), nth0(1.0, [a], _), nth0(_, [a, b], _, _), nth1(2, _, x, [a, b]),
    nth0(-1, [a], _, _), nth1(0, [a], _, _), nth1(a, [a], _, _), last([], _), last([a, b], _),
    same_length(_, [a]), proper_length([a|_], _), proper_length([a], _), reverse([a, b], _),
    permutation([a, b, c], _), permutation(_, [a, b, c]), permutation([a|_], [b, a]),
    flatten([a, [_, [b]], []], _), flatten(a, _), clumped([a, a, b, a], _), sum_list([1, 2.5], _),
    sum_list([a], _), sumlist([], _), max_list([1, 3.0, 2], _), max_list([], _),
    min_list([2, 1 + 0], _), max_list([1 + 1], _), max_member(_, [a, f(x), 1]), max_member(_, []),
    min_member(_, [a, 1.0, 1]), max_member(@=<, _, [1, 3, 2]), min_member(@>=, _, [1, 3, 2]),
    max_member([_-A, _-B]>>(A =< B), _, [a-1, b-1]), min_member([_-A, _-B]>>(A =< B), _, [a-1, b-1]),
    numlist(1, 3, _), numlist(1, 0, _), numlist(a, 1, _), numlist(1, _, _), is_set([a, _, _]),
    is_set([a, a]), is_set(a), list_to_set([b, a, b, 1, 1.0, X, _, X], _), list_to_set(a, _),
    subset([a], [b, a]),
     subtract([a, b, a], [a], _), intersection([a, b, a], [a], _),
    union([a, b], [b, c], _), length(_, -1), length(a, _), length([a|_], 2), length(_, a)
]).

add(A, B, C, Sum) :- Sum is A + B + C.
add(A, B, C, D, Sum) :- Sum is A + B + C + D.
add(A, B, C, D, E, Sum) :- Sum is A + B + C + D + E.

last_cases([
    maplist(double, [1, 2], _), maplist(add, [1], [2], _), maplist(add, [1], [2], [3], _),
    foldl(add, [1, 2], 0, _), foldl(add, [1], [2], 0, _), foldl(add, [1], [2], [3], 0, _),
    foldl(add, [1], [2], [3], [4], 0, _), scanl(add, [1, 2], 0, _), scanl(add, [1], [2], 0, _),
    scanl(add, [1], [2], [3], 0, _), scanl(add, [1], [2], [3], [4], 0, _), include(integer, [1, a], _),
    exclude(integer, [1, a], _), partition(integer, [1, a], _, _),
    partition([X, O]>>compare(O, X, 2), [3, 2, 1], _, _, _), convlist(double, [1, a], _),
    pairs_keys_values([a-1], _, _), pairs_keys_values(_, [a], _), pairs_keys([a-1], _),
    pairs_values([a-1], _), transpose_pairs([a-2, b-1], _), group_pairs_by_key([a-1, a-2, b-3, a-4], _),
    map_list_to_pairs(double, [1], _), predsort(compare, [b, a, b], _),
    predsort([O, A-_, B-_]>>compare(O, A, B), [2-a, 1-b, 2-c, 1-d, 2-e], _), locale_sort([b, a], _)
]).
cases([ maplist(succ, _, [1, 2]), maplist(_, [a]), maplist(1, [a]),
    partition([_, x]>>true, [1], _, _, _) ]).

assoc(Assoc) :- list_to_assoc([b-2, a-1, c-3], Assoc).
put_key(Key, Old, New) :- put_assoc(Key, Old, Key, New).

cases([
    empty_assoc(_), assoc(_), list_to_assoc([a-1, b-2], _), list_to_assoc([a-1, b-2, c-3, d-4], _),
    foldl(put_key, [1, 2, 3, 4, 0, -1, 7, 6], t, _), list_to_assoc([a-1, a-2], _), list_to_assoc(a, _),
    list_to_assoc([a], _), ord_list_to_assoc([b-1, a-2], _), get_assoc(a, foo, _), get_assoc(a, _, _),
    is_assoc(t), is_assoc(a), max_assoc(t, _, _), del_min_assoc(t, _, _, _),
    result(( assoc(T), gen_assoc(K, T, V) ), K-V), result(( assoc(T), gen_assoc(b, T, V) ), V),
    result(( assoc(T), get_assoc(b, T, V, U, 9), assoc_to_list(U, L) ), V-L),
    result(( assoc(T), del_assoc(b, T, V, U), assoc_to_keys(U, L) ), V-L),
    result(( assoc(T), del_max_assoc(T, K, V, U), assoc_to_values(U, L), min_assoc(U, A, B) ),
        [K, V, L, A, B]),
    result(( assoc(T), map_assoc(integer, T), map_assoc(double, T, U), assoc_to_list(U, L) ), L)
]).

case(last(Goal)) :-
    member(A-B, [[a, c, d]-[b, c], []-[a], [a]-[a]]),
    member(Goal,
        [ord_union(A, B, _), ord_union(A, B, _, _), ord_intersection(A, B, _), ord_subtract(A, B, _),
                  ord_intersection(A, B, _, _), ord_symdiff(A, B, _), ord_subset(A, B),
                  ord_disjoint(A, B), ord_intersect(A, B), ord_seteq(A, B), ord_union([A, B, [z]], _),
                  ord_intersection([A, B], _), ord_add_element(A, c, _), ord_del_element(A, c, _),
                  ord_selectchk(a, A, _), ord_memberchk(c, A), ord_empty(A), is_ordset(A)]).
cases([ list_to_ord_set([b, a, b], _), is_ordset([b, a]), ord_union([], _) ]).

cases([
    random_between(1, 1, _), random_between(2, 1, _), random_between(a, 1, _), random_member(_, [a]),
    random_member(_, []), random_select(_, [a], _), random_select(a, _, []), random_permutation([a], _),
    randset(2, 2, _), randseq(1, 1, _), randset(3, 2, _), random(1, 2, _), maybe(1.0), maybe(0.0),
    maybe(1, 1), maybe(0, 1), maybe(2), random_perm2(a, a, _, _), random_numlist(1.0, 1, 3, _),
    random_numlist(0.0, 1, 3, _),
    \+ \+ ( random_subseq([a, b, c], X, Y), append(X, Y, Z), msort(Z, [a, b, c]) ),
    \+ \+ ( getrand(S), random(X), setrand(S), random(Y), X == Y )
]).

:- multifile error:has_type/2.
error:has_type(even, Term) :- integer(Term), Term mod 2 =:= 0.

case(must_be(Type, Term)) :-
    member(Type-Terms,
           [integer-[_, a, 1.0], atom-[1, "s"], atomic-[f(x), "s"], callable-[1, a], var-[a],
               nonvar-[_],
            positive_integer-[0, a, 1.5], nonneg-[-1, a], negative_integer-[0], boolean-[true, a],
            list-[[a|_], a, [a|b]], list(integer)-[[a], [_], a], list_or_partial_list-[[a|_], a],
            oneof([a])-[b, _], between(1, 3)-[4, a, 2.0], between(1.0, 2)-[1, 3], between(1, inf)-[5],
            ground-[f(_)], pair-[a, a-b], char-[ab, a], code-[-1, a], chars-[[1], a], codes-[[a], "s"],
            text-[a, "s", `c`, 1, f(x)], string-["s", a], number-[a], float-[1], compound-[a],
            constant-[f(x)], symbol-[1], rational-[1, 1.5], cyclic-[a], acyclic-[a],
            stream-[user_output, a], encoding-[utf8, a], type-[integer, none], any-[_], even-[2, 3, _],
            list(even)-[[3]], none-[a]]),
    member(Term, Terms).
cases([
    is_of_type(even, 2), is_of_type(list(atom), [a|_]), type_error(a, b), domain_error(a, b),
    existence_error(a, b), existence_error(a, b, c), permission_error(a, b, c), instantiation_error(a),
    uninstantiation_error(a), resource_error(a), representation_error(a), syntax_error(a)
]).

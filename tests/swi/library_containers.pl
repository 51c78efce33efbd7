% Red-black trees, heaps, sets, hash tables and graphs.

:- include(support/driver).
:- include(support/libraries).

% --- Red-black trees --------------------------------------------------------------------------

tree(Tree) :- list_to_rbtree([c-3, a-1, b-2, e-5], Tree).

% The goal lacks its tree, or its old and new trees, and the new one is shown as a list.
asks(Goal) :- tree(Tree), ( call(Goal, Tree) ).
with(Name, Arguments) :- tree(Tree), Goal =.. [Name, Tree|Arguments], call(Goal).
gives(Name, Arguments, Pairs) :- append(Arguments, [New], All), with(Name, All), rb_visit(New, Pairs).

toggle(Key, Old, New) :-
    ( rb_delete(Old, Key, New) -> true ; rb_insert_new(Old, Key, Key, New) ), is_rbtree(New).
toggled(Keys) :-
    scrambled(600, 90, All), rb_new(Empty), foldl(toggle, All, Empty, Tree), rb_keys(Tree, Keys).

built(Count) :-
    findall(N-N, between(1, Count, N), Pairs), ord_list_to_rbtree(Pairs, Tree), is_rbtree(Tree).

counted(Pairs) :-
    scrambled(300, 70, Keys), rb_new(Tree),
    forall(member(Key, Keys),
           (   nb_rb_get_node(Tree, Key, Node)
           ->  nb_rb_node_value(Node, n(Old)), New is Old + 1, nb_rb_set_node_value(Node, n(New))
           ;   nb_rb_insert(Tree, Key, n(1))
           )),
    is_rbtree(Tree), rb_visit(Tree, Pairs).

sum_value(_-Value, Before, After) :- After is Before + Value.

last_cases([
    asks(rb_lookup(b, _)), asks(rb_lookup(d, _)), asks(rb_lookup(_, _)), asks(is_rbtree),
    asks(rb_empty), with(rb_size, [_]), with(rb_keys, [_]), with(rb_visit, [_]), with(rb_min, [_, _]),
    with(rb_max, [_, _]), with(rb_next, [b, _, _]), with(rb_next, [d, _, _]), with(rb_next, [e, _, _]),
    with(rb_previous, [c, _, _]), with(rb_previous, [a, _, _]), with(rb_previous, [d, _, _]),
    gives(rb_insert, [d, 4], _), gives(rb_insert, [a, 0], _), gives(rb_insert_new, [a, 0], _),
    gives(rb_update, [a, 0], _), gives(rb_update, [d, 0], _), gives(rb_update, [b, _, 0], _),
    gives(rb_apply, [b, double], _), gives(rb_apply, [d, double], _), gives(rb_delete, [b], _),
    gives(rb_delete, [d], _), gives(rb_delete, [c, _], _), gives(rb_del_min, [_, _], _),
    gives(rb_del_max, [_, _], _), gives(rb_map, [double], _), with(rb_map, [integer]),
    with(rb_map, [atom]), gives(rb_partial_map, [[a, c], double], _), toggled(_), counted(_),
    forall(between(0, 40, N), built(N)), is_rbtree(_), is_rbtree(a)
]).
cases([
    asks(rb_in(_, _)), asks(rb_in(b, _)), asks(rb_in(_, 5)),
    result(( tree(T), rb_fold(sum_value, T, 0, S) ), S),
    result(( tree(T), rb_clone(T, U, P), rb_visit(U, Q) ), P-Q),
    result(( rb_new(T), rb_min(T, _, _) ), some), result(( rb_empty(T), rb_del_min(T, _, _, _) ), some),
    result(( rb_new(T), rb_size(T, S) ), S)
]).

% --- Heaps ------------------------------------------------------------------------------------

heap(Heap) :- list_to_heap([2-b, 1-a, 3-c, 1-z, 2-y], Heap).

% Equal priorities must come out in the same order too.
churn(Priority, Heap0-Count-Out0, Heap-Next-Out) :-
    Next is Count + 1,
    (   Priority < 3, get_from_heap(Heap0, _, Key, Heap)
    ->  Out0 = [Key|Out]
    ;   add_to_heap(Heap0, Priority, Count, Heap), Out0 = Out
    ).
churned(Out) :-
    scrambled(300, 8, Priorities), empty_heap(Empty),
    foldl(churn, Priorities, Empty-0-Out, Heap-_-Rest), heap_to_list(Heap, Rest).

last_cases([ churned(_), empty_heap(_), singleton_heap(_, 1, a), heap(_), is_heap(_), is_heap(a) ]).
cases([
    result(( heap(H), heap_to_list(H, L), heap_size(H, N), is_heap(H) ), L-N),
    result(( heap(H), min_of_heap(H, P, K) ), P-K),
    result(( heap(H), min_of_heap(H, P, K, Q, L) ), [P, K, Q, L]),
    result(( heap(H), merge_heaps(H, H, I), heap_to_list(I, L) ), L),
    result(( heap(H), delete_from_heap(H, P, y, I), heap_to_list(I, L) ), P-L),
    result(( heap(H), delete_from_heap(H, _, none, _) ), some),
    result(( heap(H), get_from_heap(H, 2, _, _) ), some),
    ( empty_heap(H), get_from_heap(H, _, _, _) ),
    ( empty_heap(H), merge_heaps(H, H, _), heap_to_list(H, _) )
]).

% --- Sets and tables --------------------------------------------------------------------------

set_of(Keys, Set) :- empty_nb_set(Set), forall(member(Key, Keys), add_nb_set(Key, Set)).

cases([
    result(( set_of([b, a, f(1), b, 1], S), nb_set_to_list(S, L), size_nb_set(S, N) ), L-N),
    result(( set_of([b, a], S), gen_nb_set(S, K) ), K),
    result(( set_of([f(_), f(_)], S), size_nb_set(S, N) ), N),
    result(( set_of([a], S), member(K, [a, b, b]), add_nb_set(K, S, N) ), K-N),
    result(( set_of([a], S), \+ add_nb_set(b, S, false), \+ add_nb_set(a, S, true),
        nb_set_to_list(S, L) ), L),
        result(( scrambled(900, 400, K), set_of(K, S), garbage_collect, nb_set_to_list(S, L),
            sort(K, L) ), same),
    result(( ht_new(T), ht_put(T, k, 1), ht_put(T, f(x), 2), ht_put(T, k, 3), ht_pairs(T, L),
        ht_size(T, N) ), L-N),
    result(( ht_pairs(T, [a-1]), ( ht_put(T, b, 2), fail ; ht_keys(T, L) ) ), L),
    result(( ht_pairs(T, [a-1, b-2]), ht_del(T, a, K), ht_update(T, b, N, 5), ht_gen(T, S, L) ),
        [K, N, S, L]),
    result(( ht_new(T), ht_put(T, a, 1, none, K), ht_put(T, a, 2, none, L), \+ ht_put_new(T, a, 3) ),
        K-L),
    result(( ht_new(T), numlist(1, 99, L), maplist(ht_put_new(T), L, L), ht_get(T, 77, K),
        ht_keys(T, L) ), K),
    result(( ht_new(T), ht_is_hashtable(T), \+ ht_get(T, a, _), ht_put(T, _, 1) ), none),
    ht_is_hashtable(a)
]).

% --- Graphs -----------------------------------------------------------------------------------

graph([1-[3, 5], 2-[4], 3-[], 4-[5], 5-[], 6-[]]).
graph([a-[b], b-[a, c], c-[c]]).
graph([]).
graph(Graph) :-
    scrambled(30, 14, Numbers), findall(B-A, ( nextto(A, B, Numbers), A mod 5 < B mod 5 ), Edges),
    vertices_edges_to_ugraph([], Edges, Graph).

case(Goal) :-
    graph(G),
    member(Goal,
        [vertices(G, _), edges(G, _), neighbours(1, G, _), neighbors(b, G, _), transpose_ugraph(G, _),
                  add_vertices(G, [9, 1, 0], _), del_vertices(G, [5, 2], _),
                  add_edges(G, [1-2, 7-a, 1-3], _), del_edges(G, [1-3, b-a, 9-9], _), complement(G, _),
                  compose(G, G, _), reachable(1, G, _), compose(G, [5-[7], 7-[]], _),
                  ugraph_union(G, [1-[2], 2-[]], _), reachable(a, G, _), transitive_closure(G, _),
                  top_sort(G, _), top_sort(G, _, _), connect_ugraph(G, _, _)]).
last_cases([ vertices_edges_to_ugraph([z, 1], [2-1, 1-3, 2-1], _),
    vertices_edges_to_ugraph([], [], _) ]).

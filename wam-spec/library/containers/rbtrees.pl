% library(rbtrees): finite maps as red-black trees.
%
% A map is t(Tree). A tree is nil, or node(Colour, Left, Key, Value, Right). No red node has a red
% child, and every path from the root to a leaf passes as many black nodes.

:- public([rb_new/1, rb_empty/1, is_rbtree/1, rb_size/2, rb_lookup/3, rb_in/3, rb_min/3, rb_max/3,
           rb_next/4, rb_previous/4, rb_insert/4, rb_insert_new/4, rb_update/4, rb_update/5,
           rb_apply/4, rb_delete/3, rb_delete/4, rb_del_min/4, rb_del_max/4, rb_visit/2, rb_keys/2,
           rb_map/2, rb_map/3, rb_partial_map/4, rb_fold/4, rb_clone/3, list_to_rbtree/2,
           ord_list_to_rbtree/2]).

rb_new(t(nil)).
rb_empty(t(nil)).

rb_root(Map, Tree) :- ( nonvar(Map), Map = t(Root) -> Tree = Root ; refuse_as(rbtree, Map) ).

is_rbtree(Map) :-
    nonvar(Map), Map = t(Tree), acyclic_term(Tree), rb_black_height(Tree, red, _),
    rb_keys(Map, Keys), is_ordset(Keys).

rb_black_height(Tree, Above, Height) :-
    nonvar(Tree),
    (   Tree = node(Colour, Left, _, _, Right)
    ->  ( Colour == black -> Own = 1 ; Colour == red, Above == black, Own = 0 ),
        rb_black_height(Left, Colour, Below), rb_black_height(Right, Colour, Below),
        Height is Below + Own
    ;   Tree == nil, Height = 0
    ).

rb_size(Map, Size) :- rb_root(Map, Tree), rb_count(Tree, 0, Size).

rb_count(nil, Count, Count).
rb_count(node(_, Left, _, _, Right), Before, Count) :-
    More is Before + 1, rb_count(Left, More, Middle), rb_count(Right, Middle, Count).

% --- Looking up -------------------------------------------------------------------------------

rb_lookup(Key, Value, Map) :- rb_root(Map, Tree), rb_find(Tree, Key, node(_, _, _, Value, _)).

rb_find(Tree, Key, Node) :-
    Tree = node(_, Left, K, _, Right),
    compare(Order, Key, K),
    (   Order == (<) -> rb_find(Left, Key, Node)
    ;   Order == (>) -> rb_find(Right, Key, Node)
    ;   Node = Tree
    ).

rb_in(Key, Value, Map) :- rb_root(Map, Tree), rb_entry(Tree, Key, Value).

rb_entry(node(_, Left, K, V, Right), Key, Value) :-
    ( rb_entry(Left, Key, Value) ; Key = K, Value = V ; rb_entry(Right, Key, Value) ).

rb_min(Map, Key, Value) :- rb_root(Map, Tree), rb_first(Tree, Key, Value).
rb_max(Map, Key, Value) :- rb_root(Map, Tree), rb_last(Tree, Key, Value).

rb_first(node(_, Left, K, V, _), Key, Value) :-
    ( Left == nil -> Key = K, Value = V ; rb_first(Left, Key, Value) ).

rb_last(node(_, _, K, V, Right), Key, Value) :-
    ( Right == nil -> Key = K, Value = V ; rb_last(Right, Key, Value) ).

% These fail unless the key itself is in the map.
rb_next(Map, Key, Next, Value) :- rb_root(Map, Tree), rb_after(Tree, Key, none, Next-Value).
rb_previous(Map, Key, Previous, Value) :-
    rb_root(Map, Tree), rb_before(Tree, Key, none, Previous-Value).

rb_after(node(_, Left, K, V, Right), Key, Nearest, Pair) :-
    compare(Order, Key, K),
    (   Order == (<) -> rb_after(Left, Key, K-V, Pair)
    ;   Order == (>) -> rb_after(Right, Key, Nearest, Pair)
    ;   Right == nil -> Pair = Nearest
    ;   Pair = Next-Value, rb_first(Right, Next, Value)
    ).

rb_before(node(_, Left, K, V, Right), Key, Nearest, Pair) :-
    compare(Order, Key, K),
    (   Order == (<) -> rb_before(Left, Key, Nearest, Pair)
    ;   Order == (>) -> rb_before(Right, Key, K-V, Pair)
    ;   Left == nil -> Pair = Nearest
    ;   Pair = Previous-Value, rb_last(Left, Previous, Value)
    ).

% --- Changing a value -------------------------------------------------------------------------

rb_update(Map, Key, Value, New) :- rb_update(Map, Key, _, Value, New).

rb_update(Map, Key, Old, Value, t(New)) :- rb_root(Map, Tree), rb_replace(Tree, Key, Old, Value, New).

rb_replace(node(Colour, Left, K, V, Right), Key, Old, Value, Tree) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  Tree = node(Colour, New, K, V, Right), rb_replace(Left, Key, Old, Value, New)
    ;   Order == (>)
    ->  Tree = node(Colour, Left, K, V, New), rb_replace(Right, Key, Old, Value, New)
    ;   Old = V, Tree = node(Colour, Left, K, Value, Right)
    ).

rb_apply(Map, Key, Goal, New) :- rb_update(Map, Key, Old, Value, New), call(Goal, Old, Value).

% --- Inserting --------------------------------------------------------------------------------

rb_insert(Map, Key, Value, New) :- rb_with(Map, Key, Value, replace, New).
rb_insert_new(Map, Key, Value, New) :- rb_with(Map, Key, Value, refuse, New).

rb_with(Map, Key, Value, IfThere, New) :-
    rb_root(Map, Tree), rb_add(Tree, Key, Value, IfThere, Added), rb_blackened(Added, Root),
    New = t(Root).

rb_blackened(Tree, Black) :-
    ( Tree = node(red, Left, K, V, Right) -> Black = node(black, Left, K, V, Right) ; Black = Tree ).

rb_add(nil, Key, Value, _, node(red, nil, Key, Value, nil)).
rb_add(node(Colour, Left, K, V, Right), Key, Value, IfThere, Tree) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  rb_add(Left, Key, Value, IfThere, New), rb_mend_left(Colour, New, K, V, Right, Tree)
    ;   Order == (>)
    ->  rb_add(Right, Key, Value, IfThere, New), rb_mend_right(Colour, New, K, V, Left, Tree)
    ;   IfThere == replace, Tree = node(Colour, Left, K, Value, Right)
    ).

% A black node mends two reds in a row below it, and becomes red.
rb_mend_left(black, node(red, node(red, A, K1, V1, B), K2, V2, C), K3, V3, D, Tree) :- !,
    Tree = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D)).
rb_mend_left(black, node(red, A, K1, V1, node(red, B, K2, V2, C)), K3, V3, D, Tree) :- !,
    Tree = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D)).
rb_mend_left(Colour, Left, K, V, Right, node(Colour, Left, K, V, Right)).

rb_mend_right(black, node(red, node(red, B, K2, V2, C), K3, V3, D), K1, V1, A, Tree) :- !,
    Tree = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D)).
rb_mend_right(black, node(red, B, K2, V2, node(red, C, K3, V3, D)), K1, V1, A, Tree) :- !,
    Tree = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D)).
rb_mend_right(Colour, Right, K, V, Left, node(Colour, Left, K, V, Right)).

% --- Deleting ---------------------------------------------------------------------------------
%
% The last argument of each step tells whether the tree has lost a black node from every path.

rb_delete(Map, Key, New) :- rb_delete(Map, Key, _, New).

rb_delete(Map, Key, Value, New) :-
    rb_root(Map, Tree), rb_remove(Tree, Key, Value, Removed, _), rb_blackened(Removed, Root),
    New = t(Root).

rb_del_min(Map, Key, Value, New) :-
    rb_root(Map, Tree), rb_remove_first(Tree, Key, Value, Removed, _), rb_blackened(Removed, Root),
    New = t(Root).

rb_del_max(Map, Key, Value, New) :- rb_max(Map, Key, Value), rb_delete(Map, Key, New).

rb_remove(node(Colour, Left, K, V, Right), Key, Value, Tree, Short) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  rb_remove(Left, Key, Value, New, Lost),
        rb_refill_left(Lost, Colour, New, K, V, Right, Tree, Short)
    ;   Order == (>)
    ->  rb_remove(Right, Key, Value, New, Lost),
        rb_refill_right(Lost, Colour, Left, K, V, New, Tree, Short)
    ;   Value = V,
        (   Right == nil
        ->  rb_only_child(Colour, Left, Tree, Short)
        ;   rb_remove_first(Right, NextKey, NextValue, New, Lost),
            rb_refill_right(Lost, Colour, Left, NextKey, NextValue, New, Tree, Short)
        )
    ).

rb_remove_first(node(Colour, Left, K, V, Right), Key, Value, Tree, Short) :-
    (   Left == nil
    ->  Key = K, Value = V, rb_only_child(Colour, Right, Tree, Short)
    ;   rb_remove_first(Left, Key, Value, New, Lost),
        rb_refill_left(Lost, Colour, New, K, V, Right, Tree, Short)
    ).

rb_only_child(red, Child, Child, no).
rb_only_child(black, Child, Tree, Short) :-
    rb_blackened(Child, Tree), ( Child == nil -> Short = yes ; Short = no ).

% Making the sibling red evens the two sides, and may leave two reds to mend.
rb_refill_left(no, Colour, Left, K, V, Right, node(Colour, Left, K, V, Right), no).
rb_refill_left(yes, Colour, Left, K, V, node(Sibling, A, SK, SV, B), Tree, Short) :-
    (   Sibling == red
    ->  rb_refill_left(yes, red, Left, K, V, A, Inner, _),
        Tree = node(black, Inner, SK, SV, B), Short = no
    ;   rb_mend_right(black, node(red, A, SK, SV, B), K, V, Left, Mended),
        rb_settled(Colour, Mended, Tree, Short)
    ).

rb_refill_right(no, Colour, Left, K, V, Right, node(Colour, Left, K, V, Right), no).
rb_refill_right(yes, Colour, node(Sibling, A, SK, SV, B), K, V, Right, Tree, Short) :-
    (   Sibling == red
    ->  rb_refill_right(yes, red, B, K, V, Right, Inner, _),
        Tree = node(black, A, SK, SV, Inner), Short = no
    ;   rb_mend_left(black, node(red, A, SK, SV, B), K, V, Right, Mended),
        rb_settled(Colour, Mended, Tree, Short)
    ).

rb_settled(red, Tree, Tree, no).
rb_settled(black, Mended, Tree, Short) :-
    rb_blackened(Mended, Tree), ( Mended = node(red, _, _, _, _) -> Short = no ; Short = yes ).

% --- The whole map ----------------------------------------------------------------------------

rb_visit(Map, Pairs) :- rb_root(Map, Tree), rb_pairs(Tree, Pairs, []).

rb_pairs(nil, Rest, Rest).
rb_pairs(node(_, Left, Key, Value, Right), Pairs, Rest) :-
    rb_pairs(Left, Pairs, [Key-Value|Later]), rb_pairs(Right, Later, Rest).

rb_keys(Map, Keys) :- rb_visit(Map, Pairs), pairs_keys(Pairs, Keys).

rb_map(Map, Goal) :- rb_visit(Map, Pairs), pairs_values(Pairs, Values), maplist(Goal, Values), !.

rb_map(Map, Goal, New) :-
    rb_visit(Map, Pairs), rb_clone(Map, Clone, Fresh),
    pairs_values(Pairs, Values), pairs_values(Fresh, Results),
    maplist(Goal, Values, Results), !,
    New = Clone.

rb_partial_map(Map, Keys, Goal, New) :- must_be(list, Keys), rb_apply_each(Keys, Goal, Map, New).

rb_apply_each([], _, Map, Map).
rb_apply_each([Key|Keys], Goal, Map, New) :-
    ( rb_lookup(Key, _, Map) -> once(rb_apply(Map, Key, Goal, Next)) ; Next = Map ),
    rb_apply_each(Keys, Goal, Next, New).

rb_fold(Goal, Map, State0, State) :- rb_visit(Map, Pairs), foldl(Goal, Pairs, State0, State).

rb_clone(Map, t(Clone), Pairs) :- rb_root(Map, Tree), rb_same_keys(Tree, Clone, Pairs, []).

rb_same_keys(nil, nil, Rest, Rest).
rb_same_keys(node(Colour, A, Key, _, B), node(Colour, Left, Key, Value, Right), Pairs, Rest) :-
    rb_same_keys(A, Left, Pairs, [Key-Value|Later]), rb_same_keys(B, Right, Later, Rest).

list_to_rbtree(Pairs, Map) :- sort(1, @<, Pairs, Sorted), ord_list_to_rbtree(Sorted, Map).

% All is black but the last level, if that is not full.
ord_list_to_rbtree(Pairs, Map) :-
    must_be(list, Pairs), length(Pairs, Count), Levels is msb(Count + 1),
    rb_of_prefix(Count, Levels, Pairs, [], Tree),
    Map = t(Tree).

rb_of_prefix(0, _, Rest, Rest, nil) :- !.
rb_of_prefix(Count, Levels, Pairs, Rest, node(Colour, Left, Key, Value, Right)) :-
    ( Levels > 0 -> Colour = black ; Colour = red ),
    LeftCount is Count // 2, RightCount is Count - 1 - LeftCount, Fewer is Levels - 1,
    rb_of_prefix(LeftCount, Fewer, Pairs, [Key-Value|Later], Left),
    rb_of_prefix(RightCount, Fewer, Later, Rest, Right).

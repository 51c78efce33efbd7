% library(assoc): finite maps as AVL trees.
%
% A tree is t, or t(Key, Value, Balance, Left, Right). The balance is one of three marks, which say
% that the left subtree is the higher, that neither is, or that the right one is.

:- public([empty_assoc/1, is_assoc/1, get_assoc/3, get_assoc/5, gen_assoc/3, put_assoc/4,
           del_assoc/4, del_min_assoc/4, del_max_assoc/4, min_assoc/3, max_assoc/3,
           list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2, assoc_to_keys/2,
           assoc_to_values/2, map_assoc/2, map_assoc/3]).

empty_assoc(t).

% A program that prints a tree should see what SWI-Prolog's would.
balance_marks(Left, Level, Right) :-
    ( '$has_modules' -> Left = (<), Level = (-), Right = (>) ; Left = (>), Level = (=), Right = (<) ).

balance_of(LeftHeight, RightHeight, Balance) :-
    balance_marks(Left, Level, Right),
    (   LeftHeight > RightHeight -> Balance = Left
    ;   LeftHeight < RightHeight -> Balance = Right
    ;   Balance = Level
    ).

is_assoc(Tree) :- assoc_height(Tree, _), assoc_to_keys(Tree, Keys), is_ordset(Keys).

assoc_height(Tree, Height) :-
    nonvar(Tree),
    (   Tree = t(_, _, Balance, Left, Right)
    ->  assoc_height(Left, LeftHeight),
        assoc_height(Right, RightHeight),
        abs(LeftHeight - RightHeight) =< 1,
        balance_of(LeftHeight, RightHeight, Mark),
        Mark == Balance,
        Height is max(LeftHeight, RightHeight) + 1
    ;   Tree == t, Height = 0
    ).

check_assoc(Tree) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree = t(_, _, _, _, _) -> true
    ;   Tree == t -> true
    ;   '$has_modules' -> type_error(btree, Tree)
    ;   type_error(assoc, Tree)
    ).

% --- Looking up -------------------------------------------------------------------------------

get_assoc(Key, Tree, Value) :- check_assoc(Tree), assoc_lookup(Tree, Key, Value).

assoc_lookup(t(K, V, _, Left, Right), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> assoc_lookup(Left, Key, Value)
    ;   Order == (>) -> assoc_lookup(Right, Key, Value)
    ;   Value = V
    ).

get_assoc(Key, Old, OldValue, New, NewValue) :-
    get_assoc(Key, Old, OldValue),
    put_assoc(Key, Old, NewValue, New).

gen_assoc(Key, Tree, Value) :- check_assoc(Tree), assoc_entry(Tree, Key, Value).

assoc_entry(t(K, V, _, Left, Right), Key, Value) :-
    ( assoc_entry(Left, Key, Value) ; Key = K, Value = V ; assoc_entry(Right, Key, Value) ).

min_assoc(t(K, V, _, Left, _), Key, Value) :-
    ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

max_assoc(t(K, V, _, _, Right), Key, Value) :-
    ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

% --- Inserting --------------------------------------------------------------------------------
%
% The last argument of each step tells whether the height of the tree has changed.

put_assoc(Key, Old, Value, New) :-
    check_assoc(Old),
    assoc_insert(Old, Key, Value, Tree, _),
    New = Tree.

assoc_insert(t, Key, Value, t(Key, Value, Level, t, t), yes) :- balance_marks(_, Level, _).
assoc_insert(t(K, V, Balance, Left, Right), Key, Value, Tree, Grew) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  assoc_insert(Left, Key, Value, Lower, Taller),
        (   Taller == no
        ->  Tree = t(K, V, Balance, Lower, Right), Grew = no
        ;   lean_left(Balance, K, V, Lower, Right, Tree), is_leaning(Tree, Grew)
        )
    ;   Order == (>)
    ->  assoc_insert(Right, Key, Value, Lower, Taller),
        (   Taller == no
        ->  Tree = t(K, V, Balance, Left, Lower), Grew = no
        ;   lean_right(Balance, K, V, Left, Lower, Tree), is_leaning(Tree, Grew)
        )
    ;   Tree = t(K, Value, Balance, Left, Right), Grew = no
    ).

is_leaning(t(_, _, Balance, _, _), Answer) :-
    ( Balance == (<) -> Answer = yes ; Balance == (>) -> Answer = yes ; Answer = no ).

is_level(Tree, Answer) :- ( is_leaning(Tree, no) -> Answer = yes ; Answer = no ).

% --- Rebalancing ------------------------------------------------------------------------------

% The left subtree has gained a level on the right one.
lean_left(Balance, K, V, Left, Right, Tree) :-
    balance_marks(L, Level, R),
    (   Balance == R -> Tree = t(K, V, Level, Left, Right)
    ;   Balance == Level -> Tree = t(K, V, L, Left, Right)
    ;   Left = t(LK, LV, Below, A, B),
        (   Below == L -> Tree = t(LK, LV, Level, A, t(K, V, Level, B, Right))
        ;   Below == Level -> Tree = t(LK, LV, R, A, t(K, V, L, B, Right))
        ;   lift_middle(B, LK, LV, A, K, V, Right, Tree)
        )
    ).

lean_right(Balance, K, V, Left, Right, Tree) :-
    balance_marks(L, Level, R),
    (   Balance == L -> Tree = t(K, V, Level, Left, Right)
    ;   Balance == Level -> Tree = t(K, V, R, Left, Right)
    ;   Right = t(RK, RV, Below, A, B),
        (   Below == R -> Tree = t(RK, RV, Level, t(K, V, Level, Left, A), B)
        ;   Below == Level -> Tree = t(RK, RV, L, t(K, V, R, Left, A), B)
        ;   lift_middle(A, K, V, Left, RK, RV, B, Tree)
        )
    ).

% A double rotation.
lift_middle(t(K, V, Balance, A, B), LK, LV, Left, RK, RV, Right, Tree) :-
    balance_marks(L, Level, R),
    ( Balance == R -> LeftBalance = L ; LeftBalance = Level ),
    ( Balance == L -> RightBalance = R ; RightBalance = Level ),
    Tree = t(K, V, Level, t(LK, LV, LeftBalance, Left, A), t(RK, RV, RightBalance, B, Right)).

% --- Deleting ---------------------------------------------------------------------------------

del_assoc(Key, Old, Value, New) :- check_assoc(Old), assoc_delete(Old, Key, Value, New, _).

del_min_assoc(Old, Key, Value, New) :-
    min_assoc(Old, Key, Value), assoc_delete(Old, Key, _, New, _).
del_max_assoc(Old, Key, Value, New) :-
    max_assoc(Old, Key, Value), assoc_delete(Old, Key, _, New, _).

assoc_delete(t(K, V, Balance, Left, Right), Key, Value, Tree, Shrank) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  assoc_delete(Left, Key, Value, Lower, Shorter),
        (   Shorter == no
        ->  Tree = t(K, V, Balance, Lower, Right), Shrank = no
        ;   lean_right(Balance, K, V, Lower, Right, Tree), is_level(Tree, Shrank)
        )
    ;   Order == (>)
    ->  delete_on_right(K, V, Balance, Left, Right, Key, Value, Tree, Shrank)
    ;   Value = V,
        (   min_assoc(Right, NextKey, NextValue)
        ->  delete_on_right(NextKey, NextValue, Balance, Left, Right, NextKey, _, Tree, Shrank)
        ;   Tree = Left, Shrank = yes
        )
    ).

delete_on_right(K, V, Balance, Left, Right, Key, Value, Tree, Shrank) :-
    assoc_delete(Right, Key, Value, Lower, Shorter),
    (   Shorter == no
    ->  Tree = t(K, V, Balance, Left, Lower), Shrank = no
    ;   lean_left(Balance, K, V, Left, Lower, Tree), is_level(Tree, Shrank)
    ).

% --- Lists ------------------------------------------------------------------------------------

list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    ( assoc_of_sorted(Sorted, Built) -> Tree = Built ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    ( assoc_of_sorted(Pairs, Built) -> Tree = Built ; domain_error(key_ordered_pairs, Pairs) ).

assoc_of_sorted(Pairs, Tree) :-
    pairs_keys(Pairs, Keys),
    is_ordset(Keys),
    length(Pairs, Count),
    assoc_of_prefix(Count, Pairs, [], Tree, _).

assoc_of_prefix(0, Rest, Rest, t, 0) :- !.
assoc_of_prefix(Count, Pairs, Rest, t(Key, Value, Balance, Left, Right), Height) :-
    LeftCount is Count // 2,
    RightCount is Count - 1 - LeftCount,
    assoc_of_prefix(LeftCount, Pairs, [Key-Value|Later], Left, LeftHeight),
    assoc_of_prefix(RightCount, Later, Rest, Right, RightHeight),
    balance_of(LeftHeight, RightHeight, Balance),
    Height is LeftHeight + 1.

assoc_to_list(Tree, Pairs) :- check_assoc(Tree), assoc_pairs(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

assoc_pairs(t, Rest, Rest).
assoc_pairs(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    assoc_pairs(Left, Pairs, [Key-Value|Later]),
    assoc_pairs(Right, Later, Rest).

map_assoc(Goal, Tree) :- assoc_to_values(Tree, Values), maplist(Goal, Values).

map_assoc(Goal, Old, New) :- check_assoc(Old), map_tree(Old, Goal, New).

map_tree(t, _, t).
map_tree(t(Key, V0, Balance, Left0, Right0), Goal, t(Key, V, Balance, Left, Right)) :-
    map_tree(Left0, Goal, Left),
    call(Goal, V0, V),
    map_tree(Right0, Goal, Right).

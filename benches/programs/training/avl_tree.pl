% Counts how often each of 3000 pseudo-random keys occurs, in an AVL tree.

iterations(67).

benchmark :-
    count_keys(3000, 1, nil, Tree),
    entries(Tree, Entries, []),
    summarise(Entries, -1, 0, Total),
    Total == 3000,
    length(Entries, Distinct),
    height(Tree, Height),
    Distinct-Height == 1296-12.

count_keys(0, _, Tree, Tree) :- !.
count_keys(N, Seed, Tree0, Tree) :-
    NextSeed is (Seed * 75 + 74) mod 65537,
    Key is NextSeed mod 1500,
    (   find(Tree0, Key, Old)
    ->  Count is Old + 1
    ;   Count = 1
    ),
    insert(Tree0, Key, Count, Tree1, _),
    M is N - 1,
    count_keys(M, NextSeed, Tree1, Tree).

% A tree is nil or t(Key, Value, Lean, Left, Right), with Lean one of left, level and right.
find(t(Key0, Value0, _, Left, Right), Key, Value) :-
    compare(Order, Key, Key0),
    find(Order, Key, Value0, Left, Right, Value).

find(=, _, Value, _, _, Value).
find(<, Key, _, Left, _, Value) :- find(Left, Key, Value).
find(>, Key, _, _, Right, Value) :- find(Right, Key, Value).

% insert(+Tree, +Key, +Value, -NewTree, -Grew)
insert(nil, Key, Value, t(Key, Value, level, nil, nil), yes).
insert(t(K, V, Lean, Left, Right), Key, Value, Tree, Grew) :-
    compare(Order, Key, K),
    insert(Order, t(K, V, Lean, Left, Right), Key, Value, Tree, Grew).

insert(=, t(K, _, Lean, Left, Right), _, Value, t(K, Value, Lean, Left, Right), no).
insert(<, t(K, V, Lean, Left, Right), Key, Value, Tree, Grew) :-
    insert(Left, Key, Value, NewLeft, LeftGrew),
    rebalance(LeftGrew, left, t(K, V, Lean, NewLeft, Right), Tree, Grew).
insert(>, t(K, V, Lean, Left, Right), Key, Value, Tree, Grew) :-
    insert(Right, Key, Value, NewRight, RightGrew),
    rebalance(RightGrew, right, t(K, V, Lean, Left, NewRight), Tree, Grew).

rebalance(no, _, Tree, Tree, no).
rebalance(yes, Side, t(K, V, Lean, Left, Right), Tree, Grew) :-
    (   Lean == level
    ->  Tree = t(K, V, Side, Left, Right), Grew = yes
    ;   Lean == Side
    ->  rotate(Side, K, V, Left, Right, Tree), Grew = no
    ;   Tree = t(K, V, level, Left, Right), Grew = no
    ).

rotate(left, K, V, t(K1, V1, left, A, B), C, t(K1, V1, level, A, t(K, V, level, B, C))) :- !.
rotate(left, K, V, t(K1, V1, right, A, t(K2, V2, Lean, B, C)), D,
       t(K2, V2, level, t(K1, V1, LeftLean, A, B), t(K, V, RightLean, C, D))) :-
    leans(Lean, LeftLean, RightLean).
rotate(right, K, V, A, t(K1, V1, right, B, C), t(K1, V1, level, t(K, V, level, A, B), C)) :- !.
rotate(right, K, V, A, t(K1, V1, left, t(K2, V2, Lean, B, C), D),
       t(K2, V2, level, t(K, V, LeftLean, A, B), t(K1, V1, RightLean, C, D))) :-
    leans(Lean, LeftLean, RightLean).

leans(left, level, right).
leans(level, level, level).
leans(right, left, level).

entries(nil, Entries, Entries).
entries(t(Key, Value, _, Left, Right), Entries, Tail) :-
    entries(Left, Entries, [Key-Value|Middle]),
    entries(Right, Middle, Tail).

% Adds up the counts, and fails unless the keys rise.
summarise([], _, Total, Total).
summarise([Key-Count|Entries], Previous, SoFar, Total) :-
    Key > Previous,
    Next is SoFar + Count,
    summarise(Entries, Key, Next, Total).

height(nil, 0).
height(t(_, _, _, Left, Right), Height) :-
    height(Left, LeftHeight),
    height(Right, RightHeight),
    abs(LeftHeight - RightHeight) =< 1,
    (   LeftHeight > RightHeight
    ->  Height is LeftHeight + 1
    ;   Height is RightHeight + 1
    ).

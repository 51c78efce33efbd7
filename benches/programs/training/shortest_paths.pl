% Dijkstra's algorithm over a weighted 24 by 24 grid, with a leftist heap and a search tree.

iterations(42).

benchmark :-
    distances(at(1, 1), Settled),
    lookup(Settled, at(24, 24), Corner),
    total(Settled, Sum),
    Corner-Sum == 140-44058.

edge(at(X, Y), at(X1, Y1), Weight) :-
    direction(DX, DY),
    X1 is X + DX,
    Y1 is Y + DY,
    inside(X1),
    inside(Y1),
    Weight is (X1 * X1 * 7 + Y1 * 13 + X * Y) mod 9 + 1.

direction(1, 0).
direction(0, 1).
direction(-1, 0).
direction(0, -1).

inside(Coordinate) :- Coordinate >= 1, Coordinate =< 24.

distances(Source, Settled) :-
    push(0, Source, empty, Heap),
    settle(Heap, nil, Settled).

settle(empty, Settled, Settled).
settle(heap(_, Distance, Node, Left, Right), Settled0, Settled) :-
    meld(Left, Right, Heap0),
    (   lookup(Settled0, Node, _)
    ->  settle(Heap0, Settled0, Settled)
    ;   store(Settled0, Node, Distance, Settled1),
        findall(Next-Weight, edge(Node, Next, Weight), Edges),
        relax(Edges, Distance, Heap0, Heap),
        settle(Heap, Settled1, Settled)
    ).

relax([], _, Heap, Heap).
relax([Node-Weight|Edges], Distance, Heap0, Heap) :-
    Further is Distance + Weight,
    push(Further, Node, Heap0, Heap1),
    relax(Edges, Distance, Heap1, Heap).

push(Key, Value, Heap0, Heap) :-
    meld(heap(1, Key, Value, empty, empty), Heap0, Heap).

meld(empty, Heap, Heap) :- !.
meld(Heap, empty, Heap) :- !.
meld(A, B, Heap) :-
    A = heap(_, KeyA, ValueA, LeftA, RightA),
    B = heap(_, KeyB, ValueB, LeftB, RightB),
    (   KeyA =< KeyB
    ->  meld(RightA, B, Melded),
        lean_left(KeyA, ValueA, LeftA, Melded, Heap)
    ;   meld(A, RightB, Melded),
        lean_left(KeyB, ValueB, LeftB, Melded, Heap)
    ).

lean_left(Key, Value, A, B, heap(Rank, Key, Value, Left, Right)) :-
    rank(A, RankA),
    rank(B, RankB),
    (   RankA >= RankB
    ->  Left = A, Right = B, Rank is RankB + 1
    ;   Left = B, Right = A, Rank is RankA + 1
    ).

rank(empty, 0).
rank(heap(Rank, _, _, _, _), Rank).

lookup(tree(Key0, Value0, Left, Right), Key, Value) :-
    (   Key == Key0
    ->  Value = Value0
    ;   Key @< Key0
    ->  lookup(Left, Key, Value)
    ;   lookup(Right, Key, Value)
    ).

store(nil, Key, Value, tree(Key, Value, nil, nil)).
store(tree(Key0, Value0, Left, Right), Key, Value, tree(Key0, Value0, Left1, Right1)) :-
    (   Key @< Key0
    ->  store(Left, Key, Value, Left1), Right1 = Right
    ;   store(Right, Key, Value, Right1), Left1 = Left
    ).

total(nil, 0).
total(tree(_, Distance, Left, Right), Sum) :-
    total(Left, LeftSum),
    total(Right, RightSum),
    Sum is LeftSum + Distance + RightSum.

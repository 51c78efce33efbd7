% Keeps a set of compound keys in a red-black tree, queries it and checks its invariants.

iterations(110).

benchmark :-
    findall(Date, appointment(1500, Date), Dates),
    add_all(Dates, leaf, Tree),
    black_height(Tree, Height),
    size(Tree, Size),
    findall(Date, ( appointment(500, Date), Date = date(Y, M, D), holds(Tree, date(Y, D, M)) ),
            Mirrored),
    length(Mirrored, MirroredCount),
    findall(Date, within(Tree, date(2003, 1, 1), date(2004, 6, 30), Date), Range),
    length(Range, RangeCount),
    [Height, Size, MirroredCount, RangeCount] == [7, 1321, 82, 191].

appointment(Count, date(Year, Month, Day)) :-
    between(1, Count, I),
    Hash is (I * I + 31 * I) mod 10007,
    Year is 2000 + Hash mod 11,
    Month is Hash mod 12 + 1,
    Day is Hash mod 29 + 1.

add_all([], Tree, Tree).
add_all([Key|Keys], Tree0, Tree) :-
    add(Tree0, Key, node(_, Left, Root, Right)),
    add_all(Keys, node(black, Left, Root, Right), Tree).

add(leaf, Key, node(red, leaf, Key, leaf)).
add(node(Colour, Left, Here, Right), Key, Tree) :-
    (   Key @< Here
    ->  add(Left, Key, NewLeft),
        balance(Colour, NewLeft, Here, Right, Tree)
    ;   Key @> Here
    ->  add(Right, Key, NewRight),
        balance(Colour, Left, Here, NewRight, Tree)
    ;   Tree = node(Colour, Left, Here, Right)
    ).

balance(black, Left, Key, Right, node(red, node(black, A, X, B), Y, node(black, C, Z, D))) :-
    two_reds(Left, Key, Right, A, X, B, Y, C, Z, D),
    !.
balance(Colour, Left, Key, Right, node(Colour, Left, Key, Right)).

two_reds(node(red, node(red, A, X, B), Y, C), Z, D, A, X, B, Y, C, Z, D).
two_reds(node(red, A, X, node(red, B, Y, C)), Z, D, A, X, B, Y, C, Z, D).
two_reds(A, X, node(red, node(red, B, Y, C), Z, D), A, X, B, Y, C, Z, D).
two_reds(A, X, node(red, B, Y, node(red, C, Z, D)), A, X, B, Y, C, Z, D).

holds(node(_, _, Key, _), Key) :- !.
holds(node(_, Left, Here, _), Key) :- Key @< Here, !, holds(Left, Key).
holds(node(_, _, _, Right), Key) :- holds(Right, Key).

within(node(_, Left, Here, _), Low, High, Key) :- Low @< Here, within(Left, Low, High, Key).
within(node(_, _, Key, _), Low, High, Key) :- Low @=< Key, Key @=< High.
within(node(_, _, Here, Right), Low, High, Key) :- Here @< High, within(Right, Low, High, Key).

% Fails if two paths differ in their black nodes, or if a red node has a red child.
black_height(leaf, 0).
black_height(node(Colour, Left, _, Right), Height) :-
    black_height(Left, Below),
    black_height(Right, Below),
    (   Colour == black
    ->  Height is Below + 1
    ;   Left \= node(red, _, _, _),
        Right \= node(red, _, _, _),
        Height = Below
    ).

size(leaf, 0).
size(node(_, Left, _, Right), Size) :-
    size(Left, LeftSize),
    size(Right, RightSize),
    Size is LeftSize + RightSize + 1.

% Solves the sliding eight-puzzle in the fewest moves, by iterative-deepening A*.

iterations(170).

benchmark :-
    Start = [7, 2, 4, 5, 0, 6, 8, 3, 1],
    solve(Start, Moves),
    play(Moves, Start, End),
    solved(End),
    length(Moves, Length),
    Length == 20.

solved([1, 2, 3, 4, 5, 6, 7, 8, 0]).

solve(Board, Moves) :-
    estimate(Board, Least),
    between(Least, 40, Budget),
    search(Board, none, Budget, Moves),
    !.

search(Board, _, _, []) :-
    solved(Board).
search(Board, Previous, Budget, [Move|Moves]) :-
    Left is Budget - 1,
    slide(Move, Board, Next),
    \+ undoes(Move, Previous),
    estimate(Next, Least),
    Least =< Left,
    search(Next, Move, Left, Moves).

undoes(left, right).
undoes(right, left).
undoes(up, down).
undoes(down, up).

% A move names the way that the gap goes.
slide(right, Board, Next) :- across(Board, Next).
slide(left, Board, Next) :- across(Next, Board).
slide(down, Board, Next) :- downward(Board, Next).
slide(up, Board, Next) :- downward(Next, Board).

across([0, B, C|Rows], [B, 0, C|Rows]).
across([A, 0, C|Rows], [A, C, 0|Rows]).
across([A, B, C|Rows], [A, B, C|Changed]) :- across(Rows, Changed).

downward([0, B, C, D|Tiles], [D, B, C, 0|Tiles]).
downward([A|Tiles], [A|Changed]) :- downward(Tiles, Changed).

% The sum of the tiles' distances from home.
estimate(Board, Distance) :- estimate(Board, 0, 0, Distance).

estimate([], _, Distance, Distance).
estimate([Tile|Tiles], Square, SoFar, Distance) :-
    tile_distance(Tile, Square, Steps),
    Sum is SoFar + Steps,
    Next is Square + 1,
    estimate(Tiles, Next, Sum, Distance).

tile_distance(0, _, 0) :- !.
tile_distance(Tile, Square, Steps) :-
    Home is Tile - 1,
    Steps is abs(Home // 3 - Square // 3) + abs(Home mod 3 - Square mod 3).

play([], Board, Board).
play([Move|Moves], Board, End) :-
    slide(Move, Board, Next),
    !,
    play(Moves, Next, End).

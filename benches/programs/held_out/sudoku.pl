% Solves a sudoku by always filling the open cell that has the fewest candidates.

iterations(140).

benchmark :-
    grid(Rows),
    cells(Rows, 0, Cells),
    open_cells(Cells, Cells, Open),
    fill(Open),
    !,
    \+ ( member(Row, Rows), \+ sort(Row, [1, 2, 3, 4, 5, 6, 7, 8, 9]) ),
    Rows = [Top|_],
    Top == [5, 3, 4, 6, 7, 8, 9, 1, 2].

grid([[5, 3, _, _, 7, _, _, _, _],
      [6, _, _, 1, 9, 5, _, _, _],
      [_, 9, 8, _, _, _, _, 6, _],
      [8, _, _, _, 6, _, _, _, 3],
      [4, _, _, 8, _, 3, _, _, 1],
      [7, _, _, _, 2, _, _, _, 6],
      [_, 6, _, _, _, _, 2, 8, _],
      [_, _, _, 4, 1, 9, _, _, 5],
      [_, _, _, _, 8, _, _, 7, 9]]).

cells([], _, []).
cells([Row|Rows], R, Cells) :-
    row_cells(Row, R, 0, Cells, Rest),
    Next is R + 1,
    cells(Rows, Next, Rest).

row_cells([], _, _, Cells, Cells).
row_cells([Value|Values], R, C, [cell(R, C, Box, Value)|Cells], Rest) :-
    Box is R // 3 * 3 + C // 3,
    Next is C + 1,
    row_cells(Values, R, Next, Cells, Rest).

% Pairs each unknown value with the values of the cells that share its row, column or box.
open_cells([], _, []).
open_cells([Cell|Cells], All, Open) :-
    Cell = cell(_, _, _, Value),
    (   var(Value)
    ->  neighbours(All, Cell, Neighbours),
        Open = [Value-Neighbours|Rest]
    ;   Open = Rest
    ),
    open_cells(Cells, All, Rest).

neighbours([], _, []).
neighbours([Other|Cells], Cell, [Value|Values]) :-
    related(Cell, Other),
    Other \== Cell,
    !,
    arg(4, Other, Value),
    neighbours(Cells, Cell, Values).
neighbours([_|Cells], Cell, Values) :-
    neighbours(Cells, Cell, Values).

related(cell(R, _, _, _), cell(R, _, _, _)).
related(cell(_, C, _, _), cell(_, C, _, _)).
related(cell(_, _, B, _), cell(_, _, B, _)).

fill([]).
fill([First|Open]) :-
    rank_cells([First|Open], Ranked),
    keysort(Ranked, [_-choice(Candidates, Value-_)|Others]),
    member(Value, Candidates),
    unranked(Others, Rest),
    fill(Rest).

rank_cells([], []).
rank_cells([Value-Neighbours|Open], [Count-choice(Candidates, Value-Neighbours)|Ranked]) :-
    eliminate(Neighbours, [1, 2, 3, 4, 5, 6, 7, 8, 9], Candidates),
    length(Candidates, Count),
    rank_cells(Open, Ranked).

eliminate([], Candidates, Candidates).
eliminate([Value|Values], Candidates0, Candidates) :-
    (   nonvar(Value),
        select(Value, Candidates0, Fewer)
    ->  eliminate(Values, Fewer, Candidates)
    ;   eliminate(Values, Candidates0, Candidates)
    ).

unranked([], []).
unranked([_-choice(_, Cell)|Ranked], [Cell|Cells]) :- unranked(Ranked, Cells).

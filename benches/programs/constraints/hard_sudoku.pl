% Solves a hard sudoku with all_different/1, and shows that it has no other solution.

:- use_module(library(clpfd)).

iterations(4).
held_out.

benchmark :-
    grid(Rows),
    cells(Rows, Cells),
    Cells ins 1..9,
    each_different(Rows),
    columns(Rows),
    boxes(Rows),
    Rows = [Top|_],
    findall(Top, labeling([ff], Cells), [[8, 1, 2, 7, 5, 3, 6, 4, 9]]).

grid([[8, _, _, _, _, _, _, _, _],
      [_, _, 3, 6, _, _, _, _, _],
      [_, 7, _, _, 9, _, 2, _, _],
      [_, 5, _, _, _, 7, _, _, _],
      [_, _, _, _, 4, 5, 7, _, _],
      [_, _, _, 1, _, _, _, 3, _],
      [_, _, 1, _, _, _, _, 6, 8],
      [_, _, 8, 5, _, _, _, 1, _],
      [_, 9, _, _, _, _, 4, _, _]]).

cells([], []).
cells([Row|Rows], Cells) :- append(Row, Rest, Cells), cells(Rows, Rest).

each_different([]).
each_different([Row|Rows]) :- all_different(Row), each_different(Rows).

columns([[]|_]) :- !.
columns(Rows) :- first_column(Rows, Column, Rest), all_different(Column), columns(Rest).

first_column([], [], []).
first_column([[Cell|Row]|Rows], [Cell|Column], [Row|Rest]) :- first_column(Rows, Column, Rest).

boxes([]).
boxes([A, B, C|Rows]) :- band(A, B, C), boxes(Rows).

band([], [], []).
band([A, B, C|As], [D, E, F|Bs], [G, H, I|Cs]) :-
    all_different([A, B, C, D, E, F, G, H, I]),
    band(As, Bs, Cs).

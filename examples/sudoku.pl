% Solves a sudoku with library(clpfd), on this computer or on a board:
%
%     wamgen run examples/sudoku.pl -g main
%     wamgen run examples/sudoku.pl -g main --board stm32f405

:- use_module(library(clpfd)).

main :-
    puzzle(Rows),
    sudoku(Rows),
    maplist(write_row, Rows).

puzzle([[8, _, _, _, _, _, _, _, _],
        [_, _, 3, 6, _, _, _, _, _],
        [_, 7, _, _, 9, _, 2, _, _],
        [_, 5, _, _, _, 7, _, _, _],
        [_, _, _, _, 4, 5, 7, _, _],
        [_, _, _, 1, _, _, _, 3, _],
        [_, _, 1, _, _, _, _, 6, 8],
        [_, _, 8, 5, _, _, _, 1, _],
        [_, 9, _, _, _, _, 4, _, _]]).

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    maplist(all_different, Rows),
    transpose(Rows, Columns),
    maplist(all_different, Columns),
    bands(Rows),
    labeling([ff], Cells).

bands([]).
bands([Top, Middle, Bottom|Rows]) :- boxes(Top, Middle, Bottom), bands(Rows).

boxes([], [], []).
boxes([A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]) :-
    all_different([A, B, C, D, E, F, G, H, I]),
    boxes(Top, Middle, Bottom).

write_row([Digit|Digits]) :-
    write(Digit),
    ( Digits == [] -> nl ; write(' '), write_row(Digits) ).

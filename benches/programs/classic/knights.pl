% A knight's tour of a 5 by 5 board, found by backtracking.

iterations(41).

benchmark :-
    tour(5, Board),
    !,
    Board == board( 1,  6, 15, 10, 21,
                   14,  9, 20,  5, 16,
                   19,  2,  7, 22, 11,
                    8, 13, 24, 17,  4,
                   25, 18,  3, 12, 23).

% The board has an argument for each square, which is bound to the step that visits it.
tour(Size, Board) :-
    Squares is Size * Size,
    functor(Board, board, Squares),
    visit(1, 1, Size, Board, 1),
    extend(1, Squares, 1, 1, Size, Board).

extend(Last, Last, _, _, _, _) :- !.
extend(Step, Last, Row, Column, Size, Board) :-
    jump(Down, Across),
    NextRow is Row + Down,
    NextRow >= 1,
    NextRow =< Size,
    NextColumn is Column + Across,
    NextColumn >= 1,
    NextColumn =< Size,
    Next is Step + 1,
    visit(NextRow, NextColumn, Size, Board, Next),
    extend(Next, Last, NextRow, NextColumn, Size, Board).

visit(Row, Column, Size, Board, Step) :-
    Index is (Row - 1) * Size + Column,
    arg(Index, Board, Square),
    var(Square),
    Square = Step.

jump(2, 1).
jump(1, 2).
jump(-1, 2).
jump(-2, 1).
jump(-2, -1).
jump(-1, -2).
jump(1, -2).
jump(2, -1).

% Finds every way to place 11 queens on an 11 by 11 board so that none attacks another.

iterations(2).

benchmark :-
    findall(Queens, queens(11, Queens), Solutions),
    length(Solutions, Count),
    Count == 2680.

queens(N, Queens) :-
    rows(1, N, Rows),
    place(Rows, [], Queens).

rows(N, N, [N]) :- !.
rows(I, N, [I|Rows]) :-
    J is I + 1,
    rows(J, N, Rows).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    pick(Free, Row, StillFree),
    safe(Placed, Row, 1),
    place(StillFree, [Row|Placed], Queens).

pick([X|Xs], X, Xs).
pick([Y|Ys], X, [Y|Rest]) :-
    pick(Ys, X, Rest).

safe([], _, _).
safe([Other|Placed], Row, Distance) :-
    Row =\= Other + Distance,
    Row =\= Other - Distance,
    Next is Distance + 1,
    safe(Placed, Row, Next).

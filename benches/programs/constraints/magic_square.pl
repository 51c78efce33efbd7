% Counts the magic squares of order four that have 1 in the first corner.

:- use_module(library(clpfd)).

iterations(2).
held_out.

benchmark :-
    Cells = [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P],
    Cells ins 1..16,
    all_different(Cells),
    lines([[A, B, C, D], [E, F, G, H], [I, J, K, L], [M, N, O, P],
           [A, E, I, M], [B, F, J, N], [C, G, K, O], [D, H, L, P], [A, F, K, P], [D, G, J, M]]),
    A #= 1,
    D #< M,
    findall(x, labeling([ff], Cells), Squares),
    length(Squares, 208).

lines([]).
lines([[A, B, C, D]|Lines]) :- A + B + C + D #= 34, lines(Lines).

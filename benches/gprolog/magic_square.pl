% magic_square.pl, for GNU Prolog's solver.

benchmark :-
    Cells = [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P],
    fd_domain(Cells, 1, 16),
    fd_all_different(Cells),
    lines([[A, B, C, D], [E, F, G, H], [I, J, K, L], [M, N, O, P],
           [A, E, I, M], [B, F, J, N], [C, G, K, O], [D, H, L, P], [A, F, K, P], [D, G, J, M]]),
    A #= 1,
    D #< M,
    findall(x, fd_labelingff(Cells), Squares),
    length(Squares, 208).

lines([]).
lines([[A, B, C, D]|Lines]) :- A + B + C + D #= 34, lines(Lines).

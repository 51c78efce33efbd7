% schur.pl, for GNU Prolog's solver.

benchmark :-
    length(Rows, 10),
    one_box_each(Rows, Flags),
    findall(X-Y, ( between(1, 10, X), between(X, 10, Y), X + Y =< 10 ), Pairs),
    sum_free(Pairs, Rows),
    findall(x, fd_labeling(Flags), Ways),
    length(Ways, 71136).

one_box_each([], []).
one_box_each([[A, B, C, D]|Rows], [A, B, C, D|Flags]) :-
    fd_domain([A, B, C, D], 0, 1),
    A + B + C + D #= 1,
    one_box_each(Rows, Flags).

sum_free([], _).
sum_free([X-Y|Pairs], Rows) :-
    Z is X + Y,
    nth1(X, Rows, Xs), nth1(Y, Rows, Ys), nth1(Z, Rows, Zs),
    not_together(Xs, Ys, Zs),
    sum_free(Pairs, Rows).

not_together([], [], []).
not_together([X|Xs], [Y|Ys], [Z|Zs]) :- X #/\ Y #==> #\ Z, not_together(Xs, Ys, Zs).

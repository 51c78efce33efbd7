% cryptarithm.pl, for GNU Prolog's solver.

benchmark :-
    Letters = [B, G, N, O, E, A, L, R, T, D],
    fd_domain(Letters, 0, 9),
    fd_all_different(Letters),
    D #> 0,
    G #> 0,
    100000*D + 10000*O + 1000*N + 100*A + 10*L + D + 100000*G + 10000*E + 1000*R + 100*A + 10*L + D
        #= 100000*R + 10000*O + 1000*B + 100*E + 10*R + T,
    findall([D, O, N, A, L, D], fd_labeling(Letters), [[5, 2, 6, 4, 8, 5]]).

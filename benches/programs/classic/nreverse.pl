% Naive reversal of a list of 400 integers, by appending.

iterations(460).

benchmark :-
    ascending(1, 400, List),
    nreverse(List, Reversed),
    descending(400, Reversed).

nreverse([], []).
nreverse([X|Xs], Reversed) :-
    nreverse(Xs, Front),
    concatenate(Front, [X], Reversed).

concatenate([], Ys, Ys).
concatenate([X|Xs], Ys, [X|Zs]) :-
    concatenate(Xs, Ys, Zs).

ascending(High, High, [High]) :- !.
ascending(Low, High, [Low|Rest]) :-
    Next is Low + 1,
    ascending(Next, High, Rest).

descending(0, []) :- !.
descending(N, [N|Rest]) :-
    M is N - 1,
    descending(M, Rest).

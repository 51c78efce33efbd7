% Quicksort, with a difference list, of a shuffle of the integers 1 to 2002.

iterations(260).

benchmark :-
    shuffle(2002, 1, List),
    qsort(List, Sorted, []),
    counts_up(Sorted, 1, 2003).

% 5 is a primitive root of the prime 2003, so its powers visit every residue once.
shuffle(0, _, []) :- !.
shuffle(N, Power, [Next|Rest]) :-
    Next is Power * 5 mod 2003,
    M is N - 1,
    shuffle(M, Next, Rest).

qsort([], Sorted, Sorted).
qsort([Pivot|Rest], Sorted, Tail) :-
    split(Rest, Pivot, Small, Large),
    qsort(Small, Sorted, [Pivot|Middle]),
    qsort(Large, Middle, Tail).

split([], _, [], []).
split([X|Xs], Pivot, [X|Small], Large) :-
    X =< Pivot,
    !,
    split(Xs, Pivot, Small, Large).
split([X|Xs], Pivot, Small, [X|Large]) :-
    split(Xs, Pivot, Small, Large).

counts_up([], End, End).
counts_up([N|Rest], N, End) :-
    Next is N + 1,
    counts_up(Rest, Next, End).

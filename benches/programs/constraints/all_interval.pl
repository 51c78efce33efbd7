% Counts the orders of nine notes in which each interval between neighbours occurs once.

:- use_module(library(clpfd)).

iterations(1).

benchmark :-
    length(Notes, 9),
    Notes ins 0..8,
    all_different(Notes),
    intervals(Notes, Intervals),
    Intervals ins 1..8,
    all_different(Intervals),
    findall(x, label(Notes), Series),
    length(Series, 120).

intervals([_], []).
intervals([A, B|Notes], [Interval|Intervals]) :-
    Interval #= abs(A - B),
    intervals([B|Notes], Intervals).

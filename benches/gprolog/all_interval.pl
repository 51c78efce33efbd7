% all_interval.pl, for GNU Prolog's solver.

benchmark :-
    length(Notes, 9),
    fd_domain(Notes, 0, 8),
    fd_all_different(Notes),
    intervals(Notes, Intervals),
    fd_domain(Intervals, 1, 8),
    fd_all_different(Intervals),
    findall(x, fd_labeling(Notes), Series),
    length(Series, 120).

intervals([_], []).
intervals([A, B|Notes], [Interval|Intervals]) :-
    Interval #= dist(A, B),
    intervals([B|Notes], Intervals).

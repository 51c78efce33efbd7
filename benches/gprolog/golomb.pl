% golomb.pl, for GNU Prolog's solver.

benchmark :-
    length(Marks, 8),
    Marks = [0|_],
    fd_domain(Marks, 0, 50),
    distances(Marks, Distances),
    fd_domain(Distances, 1, 50),
    fd_all_different(Distances),
    last(Marks, Length),
    fd_minimize(fd_labeling(Marks), Length),
    !,
    Length =:= 34.

distances([], []).
distances([Mark|Marks], Distances) :- from(Marks, Mark, Distances, Rest), distances(Marks, Rest).

from([], _, Rest, Rest).
from([Later|Marks], Mark, [Distance|Distances], Rest) :-
    Mark + Distance #= Later,
    from(Marks, Mark, Distances, Rest).

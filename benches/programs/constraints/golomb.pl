% Finds the shortest ruler of eight marks on which no distance occurs twice.

:- use_module(library(clpfd)).

iterations(1).

benchmark :-
    length(Marks, 8),
    Marks = [0|_],
    Marks ins 0..50,
    distances(Marks, Distances),
    Distances ins 1..50,
    all_different(Distances),
    last(Marks, Length),
    labeling([min(Length)], Marks),
    !,
    Length =:= 34.

distances([], []).
distances([Mark|Marks], Distances) :- from(Marks, Mark, Distances, Rest), distances(Marks, Rest).

from([], _, Rest, Rest).
from([Later|Marks], Mark, [Distance|Distances], Rest) :-
    Mark + Distance #= Later,
    from(Marks, Mark, Distances, Rest).

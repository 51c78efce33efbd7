% magic_series.pl, for GNU Prolog's solver.

benchmark :-
    length(Counts, 30),
    fd_domain(Counts, 0, 29),
    describe(Counts, 0, Counts),
    findall(Counts, fd_labeling(Counts), [[26, 2, 1, 0|_]]).

describe([], _, _).
describe([Count|Counts], Value, All) :-
    occurrences(All, Value, 0, Sum),
    Sum #= Count,
    Next is Value + 1,
    describe(Counts, Next, All).

occurrences([], _, Sum, Sum).
occurrences([X|Xs], Value, Before, Sum) :-
    X #= Value #<=> Same,
    occurrences(Xs, Value, Before + Same, Sum).

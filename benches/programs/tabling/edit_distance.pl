% The edit distance between two sequences, as a memoised recurrence with one answer for each call.

:- table distance/3.

iterations(1).

benchmark :-
    abolish_all_tables,
    distance(520, 500, Distance),
    Distance == 381.

distance(0, J, J) :- !.
distance(I, 0, I) :- !.
distance(I, J, Distance) :-
    Above is I - 1,
    Left is J - 1,
    distance(Above, J, Deleting),
    distance(I, Left, Inserting),
    distance(Above, Left, Keeping),
    ( I * I mod 7 =:= (J * J + J // 9) mod 7 -> Change = 0 ; Change = 1 ),
    Distance is min(min(Deleting, Inserting) + 1, Keeping + Change).

% Counts the ways to place ten queens, with three disequalities for each pair.

:- use_module(library(clpfd)).

iterations(3).

benchmark :-
    length(Queens, 10),
    Queens ins 1..10,
    safe(Queens),
    findall(x, labeling([ff], Queens), Solutions),
    length(Solutions, 724).

safe([]).
safe([Queen|Queens]) :- no_attack(Queens, Queen, 1), safe(Queens).

no_attack([], _, _).
no_attack([Other|Others], Queen, Distance) :-
    Queen #\= Other,
    Queen #\= Other + Distance,
    Queen + Distance #\= Other,
    Next is Distance + 1,
    no_attack(Others, Queen, Next).

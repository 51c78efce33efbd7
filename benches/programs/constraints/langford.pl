% Counts the rows of two each of 1 to 8 in which the two Ks have K others between them.

:- use_module(library(clpfd)).

iterations(6).
held_out.

benchmark :-
    pairs(8, Firsts, Places),
    Places ins 1..16,
    all_different(Places),
    findall(x, labeling([ff], Firsts), Rows),
    length(Rows, 300).

pairs(0, [], []) :- !.
pairs(K, [First|Firsts], [First, Second|Places]) :-
    Gap is K + 1,
    Second #= First + Gap,
    Less is K - 1,
    pairs(Less, Firsts, Places).

% The states that pouring between four jugs can reach, and those among them that are dead ends for a
% player who may never empty a jug: a search over terms, and negation of a complete table.

:- table reachable/1, can_pour/1.

held_out.
iterations(1).

benchmark :-
    abolish_all_tables,
    findall(Jugs, reachable(Jugs), States),
    findall(x, ( member(Jugs, States), \+ can_pour(Jugs) ), Stuck),
    length(States, Count),
    length(Stuck, Ends),
    Count-Ends == 72480-21979.

sizes([13, 19, 23, 31]).

reachable([0, 0, 0, 0]).
reachable(After) :- reachable(Before), sizes(Sizes), move(Sizes, Before, After).

can_pour(Jugs) :- sizes(Sizes), pour(Sizes, Jugs, After), After \== Jugs, \+ memberchk(0, After).

move(Sizes, Before, After) :- refill(Sizes, Before, After).
move(Sizes, Before, After) :- pour(Sizes, Before, After).

refill([Size|_], [_|Jugs], [Level|Jugs]) :- ( Level = 0 ; Level = Size ).
refill([_|Sizes], [Jug|Before], [Jug|After]) :- refill(Sizes, Before, After).

pour([Size|Sizes], [A|Before], [B|After]) :- exchange(Size, A, B, Sizes, Before, After).
pour([_|Sizes], [Jug|Before], [Jug|After]) :- pour(Sizes, Before, After).

exchange(Size, A0, A, [Other|_], [B0|Jugs], [B|Jugs]) :-
    ( Amount is min(A0, Other - B0) ; Amount is -min(B0, Size - A0) ),
    A is A0 - Amount, B is B0 + Amount.
exchange(Size, A0, A, [_|Sizes], [Jug|Before], [Jug|After]) :-
    exchange(Size, A0, A, Sizes, Before, After).

% The longest Collatz chain below a limit, with the length of each tail remembered.

:- table chain/2.

iterations(1).

benchmark :-
    abolish_all_tables,
    longest(150000, 0, Length),
    Length == 375.

longest(0, Best, Best) :- !.
longest(Start, Before, Best) :-
    chain(Start, Length), After is max(Before, Length), Next is Start - 1, longest(Next, After, Best).

chain(1, 1) :- !.
chain(N, Length) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    chain(Next, Shorter),
    Length is Shorter + 1.

% Big integers: raises 13 to the power 7111, by repeated multiplication and by repeated squaring.

iterations(68).
needs(big_integers).

benchmark :-
    naive_power(13, 7111, Slow),
    binary_power(13, 7111, Fast),
    Slow =:= Fast,
    Residue is Fast mod 1000003,
    Residue == 866470.

naive_power(Base, Exponent, Power) :-
    naive_power(Exponent, Base, 1, Power).

naive_power(0, _, Power, Power) :- !.
naive_power(N, Base, SoFar, Power) :-
    Next is SoFar * Base,
    M is N - 1,
    naive_power(M, Base, Next, Power).

binary_power(_, 0, 1) :- !.
binary_power(Base, Exponent, Power) :-
    Half is Exponent // 2,
    binary_power(Base, Half, Root),
    (   Exponent mod 2 =:= 0
    ->  Power is Root * Root
    ;   Power is Root * Root * Base
    ).

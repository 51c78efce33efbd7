% Big integers: computes 2000!, by plain recursion and with an accumulator.

iterations(200).
needs(big_integers).

benchmark :-
    factorial(2000, Recursive),
    factorial(2000, 1, Iterative),
    Recursive =:= Iterative,
    Residue is Recursive mod 1000003,
    Residue == 28665.

factorial(0, 1).
factorial(N, Factorial) :-
    N > 0,
    M is N - 1,
    factorial(M, Smaller),
    Factorial is N * Smaller.

factorial(0, Factorial, Factorial).
factorial(N, SoFar, Factorial) :-
    N > 0,
    Next is SoFar * N,
    M is N - 1,
    factorial(M, Next, Factorial).

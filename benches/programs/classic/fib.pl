% The 23rd Fibonacci number, by the doubly recursive definition.

iterations(41).

benchmark :-
    fib(23, Fibonacci),
    Fibonacci == 28657.

fib(0, 0).
fib(1, 1).
fib(N, Fibonacci) :-
    N > 1,
    N1 is N - 1,
    N2 is N - 2,
    fib(N1, F1),
    fib(N2, F2),
    Fibonacci is F1 + F2.

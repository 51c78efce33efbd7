% Infinite streams whose tails are closures, run with call/N: primes, Fibonacci residues and merges.

iterations(180).

benchmark :-
    from(2, Naturals),
    sift(Naturals, Primes),
    take(100, Primes, FirstPrimes),
    reverse(FirstPrimes, [Hundredth|_]),
    Hundredth == 541,
    unfold(fibonacci_step(1000), 0-1, Residues),
    zip_with(weighted(3), Residues, Naturals, Mixed),
    transform(scaled(5), Naturals, Fives),
    transform(scaled(7), Naturals, Sevens),
    union(Fives, Sevens, Multiples),
    zip_with(weighted(1), Mixed, Multiples, Combined),
    take(1000, Combined, Values),
    reduce(Values, mix, 0, Digest),
    Digest == 34362.

% A stream is more(Head, Closure), and calling the closure gives the rest of the stream.
from(N, more(N, from(Next))) :- Next is N + 1.

unfold(Step, State, more(Value, unfold(Step, Next))) :- call(Step, State, Value, Next).

take(N, more(Value, Tail), [Value|Values]) :-
    (   N =:= 1
    ->  Values = []
    ;   call(Tail, Stream),
        M is N - 1,
        take(M, Stream, Values)
    ).

% Forces Tail, then hands the stream to a function of streams.
then(Tail, Function, Result) :-
    call(Tail, Stream),
    call(Function, Stream, Result).

then(LeftTail, RightTail, Function, Result) :-
    call(LeftTail, Left),
    call(RightTail, Right),
    call(Function, Left, Right, Result).

transform(Function, more(X, Tail), more(Y, then(Tail, transform(Function)))) :-
    call(Function, X, Y).

reject(Test, more(X, Tail), Stream) :-
    call(Test, X),
    !,
    then(Tail, reject(Test), Stream).
reject(Test, more(X, Tail), more(X, then(Tail, reject(Test)))).

zip_with(Function, more(X, Xs), more(Y, Ys), more(Z, then(Xs, Ys, zip_with(Function)))) :-
    call(Function, X, Y, Z).

union(more(X, Xs), more(Y, Ys), Stream) :-
    (   X < Y
    ->  Stream = more(X, then(Xs, union(more(Y, Ys))))
    ;   X > Y
    ->  Stream = more(Y, then(Ys, union(more(X, Xs))))
    ;   Stream = more(X, then(Xs, Ys, union))
    ).

sift(more(Prime, Tail), more(Prime, then(then(Tail, reject(multiple_of(Prime))), sift))).

reduce([], _, Result, Result).
reduce([X|Xs], Function, SoFar, Result) :-
    call(Function, SoFar, X, Next),
    reduce(Xs, Function, Next, Result).

multiple_of(Divisor, N) :- 0 is N mod Divisor.
scaled(Factor, X, Y) :- Y is Factor * X.
weighted(Weight, X, Y, Z) :- Z is Weight * X + Y.
mix(Digest, X, Next) :- Next is (Digest * 31 + X) mod 100003.
fibonacci_step(Modulus, A-B, A, B-C) :- C is (A + B) mod Modulus.

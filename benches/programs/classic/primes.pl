% The sieve of Eratosthenes, over a list of the integers up to 2000.

iterations(140).

benchmark :-
    primes(2000, Primes),
    length(Primes, Count),
    Count == 303.

primes(Limit, Primes) :-
    integers(2, Limit, Candidates),
    sieve(Candidates, Primes).

integers(Low, High, [Low|Rest]) :-
    Low =< High,
    !,
    Next is Low + 1,
    integers(Next, High, Rest).
integers(_, _, []).

sieve([], []).
sieve([Prime|Candidates], [Prime|Primes]) :-
    strike_multiples(Candidates, Prime, Survivors),
    sieve(Survivors, Primes).

strike_multiples([], _, []).
strike_multiples([N|Ns], Prime, Survivors) :-
    N mod Prime =:= 0,
    !,
    strike_multiples(Ns, Prime, Survivors).
strike_multiples([N|Ns], Prime, [N|Survivors]) :-
    strike_multiples(Ns, Prime, Survivors).

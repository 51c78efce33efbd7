% Procedures for the built-ins that the compiler turns into instructions, so that call/N finds them.

:- iso([(=)/2, (\=)/2, (==)/2, (\==)/2, (@<)/2, (@=<)/2, (@>)/2, (@>=)/2,
        (is)/2, (=:=)/2, (=\=)/2, (<)/2, (=<)/2, (>)/2, (>=)/2,
        var/1, nonvar/1, atom/1, integer/1, float/1, number/1, atomic/1, compound/1, callable/1]).

A = A.
A \= B :- \+ A = B.

A == B :- A == B.
A \== B :- A \== B.
A @< B :- A @< B.
A @=< B :- A @=< B.
A @> B :- A @> B.
A @>= B :- A @>= B.

Value is Expression :- Value is Expression.
A =:= B :- A =:= B.
A =\= B :- A =\= B.
A < B :- A < B.
A =< B :- A =< B.
A > B :- A > B.
A >= B :- A >= B.

var(Term) :- var(Term).
nonvar(Term) :- nonvar(Term).
atom(Term) :- atom(Term).
integer(Term) :- integer(Term).
float(Term) :- float(Term).
number(Term) :- number(Term).
atomic(Term) :- atomic(Term).
compound(Term) :- compound(Term).
callable(Term) :- callable(Term).

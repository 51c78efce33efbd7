% Symbolic differentiation: takes the third derivative of polynomials, products and quotients.

iterations(2000).

benchmark :-
    expressions(Expressions),
    third_derivatives(Expressions, Derivatives),
    Derivatives = [Cubic, _, _, _, _],
    value(Cubic, 2, Slope),
    Slope =:= 24.

expressions([ 4 * x ^ 3 + 2 * x ^ 2 - 7 * x + 1,
              (x + 1) * (x ^ 2 + 2) * (x ^ 3 + 3),
              x * x * x * x * x * x * x * x,
              x / x / x / x / x / x,
              log(log(log(log(exp(- x)))))
            ]).

third_derivatives([], []).
third_derivatives([Expression|Expressions], [Third|Thirds]) :-
    d(Expression, x, First),
    d(First, x, Second),
    d(Second, x, Third),
    third_derivatives(Expressions, Thirds).

d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / V ^ 2) :- !, d(U, X, DU), d(V, X, DV).
d(_ ^ 0, _, 0) :- !.
d(U ^ N, X, N * U ^ M * DU) :- !, integer(N), M is N - 1, d(U, X, DU).
d(- U, X, - DU) :- !, d(U, X, DU).
d(exp(U), X, exp(U) * DU) :- !, d(U, X, DU).
d(log(U), X, DU / U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

% value(+Polynomial, +X, -Value)
value(x, X, X) :- !.
value(U + V, X, Value) :- !, value(U, X, A), value(V, X, B), Value is A + B.
value(U - V, X, Value) :- !, value(U, X, A), value(V, X, B), Value is A - B.
value(U * V, X, Value) :- !, value(U, X, A), value(V, X, B), Value is A * B.
value(U ^ N, X, Value) :- !, value(U, X, Base), power(Base, N, Value).
value(N, _, N).

power(_, 0, 1) :- !.
power(Base, N, Value) :- M is N - 1, power(Base, M, Less), Value is Base * Less.

% Raises the polynomial 1 + x + y + z to the 10th power, symbolically.

iterations(310).

benchmark :-
    base(Polynomial),
    raise(10, Polynomial, Power),
    coefficient_sum(Power, Sum),
    Sum == 1048576.

% A polynomial is an integer or poly(Variable, Terms). Terms holds term(Exponent, Coefficient) by
% rising exponent, and each coefficient is a polynomial in later variables.
base(Polynomial) :-
    add(poly(x, [term(0, 1), term(1, 1)]), poly(y, [term(1, 1)]), Partial),
    add(Partial, poly(z, [term(1, 1)]), Polynomial).

precedes(x, y).
precedes(x, z).
precedes(y, z).

raise(0, _, 1) :- !.
raise(N, P, Power) :-
    N mod 2 =:= 0,
    !,
    Half is N // 2,
    raise(Half, P, Root),
    multiply(Root, Root, Power).
raise(N, P, Power) :-
    M is N - 1,
    raise(M, P, Less),
    multiply(P, Less, Power).

add(poly(V, As), poly(V, Bs), poly(V, Cs)) :- !, add_terms(As, Bs, Cs).
add(poly(V, As), poly(W, Bs), poly(V, Cs)) :- precedes(V, W), !, add_constant(As, poly(W, Bs), Cs).
add(P, poly(V, Bs), poly(V, Cs)) :- !, add_constant(Bs, P, Cs).
add(poly(V, As), N, poly(V, Cs)) :- !, add_constant(As, N, Cs).
add(M, N, Sum) :- Sum is M + N.

add_terms([], Bs, Bs) :- !.
add_terms(As, [], As) :- !.
add_terms([term(E, A)|As], [term(E, B)|Bs], [term(E, C)|Cs]) :-
    !,
    add(A, B, C),
    add_terms(As, Bs, Cs).
add_terms([term(E, A)|As], [term(F, B)|Bs], [term(E, A)|Cs]) :-
    E < F,
    !,
    add_terms(As, [term(F, B)|Bs], Cs).
add_terms(As, [B|Bs], [B|Cs]) :-
    add_terms(As, Bs, Cs).

add_constant([term(0, A)|Terms], P, [term(0, C)|Terms]) :- !, add(A, P, C).
add_constant(Terms, P, [term(0, P)|Terms]).

multiply(poly(V, As), poly(V, Bs), poly(V, Cs)) :- !, multiply_terms(As, Bs, Cs).
multiply(poly(V, As), poly(W, Bs), poly(V, Cs)) :-
    precedes(V, W),
    !,
    scale(As, term(0, poly(W, Bs)), Cs).
multiply(P, poly(V, Bs), poly(V, Cs)) :- !, scale(Bs, term(0, P), Cs).
multiply(poly(V, As), N, poly(V, Cs)) :- !, scale(As, term(0, N), Cs).
multiply(M, N, Product) :- Product is M * N.

multiply_terms([], _, []).
multiply_terms([A|As], Bs, Cs) :-
    scale(Bs, A, First),
    multiply_terms(As, Bs, Rest),
    add_terms(First, Rest, Cs).

scale([], _, []).
scale([term(E, A)|As], term(F, B), [term(G, C)|Cs]) :-
    G is E + F,
    multiply(A, B, C),
    scale(As, term(F, B), Cs).

coefficient_sum(poly(_, Terms), Sum) :- !, coefficient_sum(Terms, 0, Sum).
coefficient_sum(N, N).

coefficient_sum([], Sum, Sum).
coefficient_sum([term(_, P)|Terms], SoFar, Sum) :-
    coefficient_sum(P, Part),
    Next is SoFar + Part,
    coefficient_sum(Terms, Next, Sum).

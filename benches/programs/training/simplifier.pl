% Term rewriting: multiplies out an algebraic expression and simplifies it until no rule applies.

iterations(160).

benchmark :-
    Expression = power(a + b * 1, 3) * (c + 0 - a) * (2 * 3 + b) * (d + 0 * a + 1),
    normalise(Expression, Normal),
    Bindings = [a = 2, b = 3, c = 7, d = 4],
    substitute(Normal, Bindings, Ground),
    Value is Ground,
    Value == 28125,
    summands(Normal, Count),
    Count == 64.

normalise(Term, Normal) :-
    pass(Term, Next),
    (   Next == Term
    ->  Normal = Term
    ;   normalise(Next, Normal)
    ).

% One bottom-up pass, which applies at most one rule at each node.
pass(Term, Result) :-
    compound(Term),
    !,
    Term =.. [Name|Arguments],
    pass_each(Arguments, Rewritten),
    Middle =.. [Name|Rewritten],
    (   rewrites(Middle, Result)
    ->  true
    ;   Result = Middle
    ).
pass(Term, Term).

pass_each([], []).
pass_each([Term|Terms], [Result|Results]) :-
    pass(Term, Result),
    pass_each(Terms, Results).

rewrites(X + 0, X).
rewrites(0 + X, X).
rewrites(X + Y, Sum) :- number(X), number(Y), Sum is X + Y.
rewrites(X + (Y + Z), X + Y + Z).
rewrites(X - Y, X + (-1) * Y).
rewrites(_ * 0, 0).
rewrites(0 * _, 0).
rewrites(X * 1, X).
rewrites(1 * X, X).
rewrites(X * Y, Product) :- number(X), number(Y), Product is X * Y.
rewrites(X * (Y + Z), X * Y + X * Z).
rewrites((X + Y) * Z, X * Z + Y * Z).
rewrites(X * (Y * Z), X * Y * Z).
rewrites(X * Y * Z, X * Z * Y) :- atomic(Y), atomic(Z), Z @< Y.
rewrites(X * Y, Y * X) :- atomic(X), atomic(Y), Y @< X.
rewrites(power(_, 0), 1).
rewrites(power(X, N), X * power(X, M)) :- N > 0, M is N - 1.

substitute(Name, Bindings, Value) :-
    atom(Name),
    !,
    member(Name = Value, Bindings),
    !.
substitute(Term, Bindings, Result) :-
    Term =.. [Name|Arguments],
    substitute_each(Arguments, Bindings, Values),
    Result =.. [Name|Values].

substitute_each([], _, []).
substitute_each([Term|Terms], Bindings, [Value|Values]) :-
    substitute(Term, Bindings, Value),
    substitute_each(Terms, Bindings, Values).

summands(X + _, Count) :- !, summands(X, Before), Count is Before + 1.
summands(_, 1).

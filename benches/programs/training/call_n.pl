% Higher-order programming with call/N: maps, filters, folds and closures over lists and matrices.

iterations(180).

benchmark :-
    tabulate(1, 2000, affine(3, 1), Numbers),
    map(compose(square, modulo(1009)), Numbers, Residues),
    keep(negation(divisible(3)), Residues, Kept),
    fold(add, Kept, 0, Sum),
    every(below(1009), Kept),
    tabulate(1, 16, matrix_row(16), Matrix),
    map(row_times(Matrix), Matrix, Product),
    fold(fold(add), Product, 0, Total),
    Sum-Total == 681705-35289.

tabulate(Low, High, _, []) :- Low > High, !.
tabulate(Low, High, Function, [Y|Ys]) :-
    call(Function, Low, Y),
    Next is Low + 1,
    tabulate(Next, High, Function, Ys).

map(_, [], []).
map(Function, [X|Xs], [Y|Ys]) :-
    call(Function, X, Y),
    map(Function, Xs, Ys).

map(_, [], [], []).
map(Function, [X|Xs], [Y|Ys], [Z|Zs]) :-
    call(Function, X, Y, Z),
    map(Function, Xs, Ys, Zs).

keep(_, [], []).
keep(Test, [X|Xs], Kept) :-
    (   call(Test, X)
    ->  Kept = [X|Rest]
    ;   Kept = Rest
    ),
    keep(Test, Xs, Rest).

fold(_, [], Result, Result).
fold(Step, [X|Xs], SoFar, Result) :-
    call(Step, X, SoFar, Next),
    fold(Step, Xs, Next, Result).

every(_, []).
every(Test, [X|Xs]) :-
    call(Test, X),
    every(Test, Xs).

compose(First, Second, X, Z) :- call(First, X, Y), call(Second, Y, Z).

negation(Test, X) :- \+ call(Test, X).

affine(Slope, Offset, X, Y) :- Y is Slope * X + Offset.
square(X, Y) :- Y is X * X.
modulo(Modulus, X, Y) :- Y is X mod Modulus.
add(X, Y, Sum) :- Sum is X + Y.
multiply(X, Y, Product) :- Product is X * Y.
divisible(Divisor, X) :- X mod Divisor =:= 0.
below(Limit, X) :- X < Limit.

matrix_row(Size, I, Row) :- tabulate(1, Size, compose(affine(I, 2), modulo(7)), Row).

row_times(Columns, Row, Products) :- map(dot(Row), Columns, Products).

dot(Xs, Ys, Dot) :-
    map(multiply, Xs, Ys, Products),
    fold(add, Products, 0, Dot).

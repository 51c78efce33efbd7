% ISO 13211-1, sections 8.6, 8.7 and 9: evaluation, comparison and every evaluable functor.

is_near(Expression, Value) :- X is Expression, float(X), abs(X - Value) < 1.0e-9.

test(is, X is 3 + 11.0, all(X, [14.0])).
test(is, ( X = 1 + 2, Y is X * 3 ), all(Y, [9])).
test(is, 3 is 3.0, false).
test(is, foo is 77, false).
test(is, _ is _, error(instantiation_error)).
test(is, _ is 1 + _, error(instantiation_error)).
test(is, _ is foo, error(type_error(evaluable, foo/0))).
test(is, _ is 1 + foo(2), error(type_error(evaluable, foo/1))).

test(comparison, ( 0 =\= 1, 0 < 1, 0 =< 1, 1 > 0, 1 >= 0 ), true).
test(comparison, ( 0 =:= 1 ; 0 > 1 ; 0 >= 1 ; 1 < 0 ; 1 =< 0 ), false).
test(comparison, ( 1.0 =:= 1, 1.0 >= 1, 1.0 =< 1, 3 * 2 =:= 7 - 1, 1 < 1.5 ), true).
test(comparison, ( 1.0 =\= 1 ; 1.0 < 1 ; 1.0 > 1 ), false).
test(comparison, _ =:= 5, error(instantiation_error)).
test(comparison, _ =\= 5, error(instantiation_error)).
test(comparison, 5 < _, error(instantiation_error)).
test(comparison, 5 > a, error(type_error(evaluable, a/0))).
test(comparison, a =< 5, error(type_error(evaluable, a/0))).
test(comparison, _ >= 5, error(instantiation_error)).

test(add, ( X is 7 + 35, Y is 0 + 3.5, Z is +(2) ), all([X, Y, Z], [[42, 3.5, 2]])).
test(subtract, ( X is 7 - 35, Y is 20 - 3.5, Z is -(7), W is -(1.5) ), all([X, Y, Z, W], [[-28, 16.5, -7, -1.5]])).
test(multiply, ( X is 7 * -35, Y is 1.5 * 4 ), all([X, Y], [[-245, 6.0]])).
test(multiply - gnu('it gives infinity'), _ is 1.0e308 * 10, error(evaluation_error(float_overflow))).
test(divide, ( X is 7 / 2, Y is 7.0 / 2, Z is -1 / 4 ), all([X, Y, Z], [[3.5, 3.5, -0.25]])).
test(divide, X is 4 / 2, all(X, [2.0])).
test(divide, _ is 1 / 0, error(evaluation_error(zero_divisor))).
test(divide, _ is 1.0 / 0.0, error(evaluation_error(zero_divisor))).

test(quotient, ( A is 7 // 2, B is -7 // 2, C is 7 // -2, D is -7 // -2 ), all([A, B, C, D], [[3, -3, -3, 3]])).
test(quotient, _ is 1 // 0, error(evaluation_error(zero_divisor))).
test(quotient, _ is 1.0 // 2, error(type_error(integer, 1.0))).
test(div, ( A is 7 div 2, B is -7 div 2, C is 7 div -2, D is -7 div -2 ), all([A, B, C, D], [[3, -4, -4, 3]])).
test(div, _ is 1 div 0, error(evaluation_error(zero_divisor))).
test(div, _ is 1 div 2.0, error(type_error(integer, 2.0))).
test(rem, ( A is 7 rem 2, B is -7 rem 2, C is 7 rem -2, D is -7 rem -2 ), all([A, B, C, D], [[1, -1, 1, -1]])).
test(rem, _ is 1 rem 0, error(evaluation_error(zero_divisor))).
test(rem, _ is 7.5 rem 2, error(type_error(integer, 7.5))).
test(mod, ( A is 7 mod 2, B is -7 mod 2, C is 7 mod -2, D is -7 mod -2 ), all([A, B, C, D], [[1, 1, -1, -1]])).
test(mod, _ is 1 mod 0, error(evaluation_error(zero_divisor))).
test(mod, _ is 7.5 mod 2, error(type_error(integer, 7.5))).

test(abs, ( X is abs(-7), Y is abs(3.5 - 11) ), all([X, Y], [[7, 7.5]])).
test(sign, ( A is sign(-7), B is sign(0), C is sign(2.5), D is sign(0.0) ), all([A, B, C, D], [[-1, 0, 1.0, 0.0]])).
test(min, ( X is min(2, 3), Y is min(2.0, 3), Z is min(2, 3.0) ), all([X, Y, Z], [[2, 2.0, 2]])).
test(max, ( X is max(2, 3), Y is max(2.0, 3), Z is max(2, 3.0) ), all([X, Y, Z], [[3, 3, 3.0]])).

test(float, ( X is float(7), Y is float(7.5) ), all([X, Y], [[7.0, 7.5]])).
test(float_parts, ( X is float_integer_part(-2.5), Y is float_fractional_part(-2.5) ), all([X, Y], [[-2.0, -0.5]])).
test(floor, ( X is floor(7.4), Y is floor(-0.4) ), all([X, Y], [[7, -1]])).
test(ceiling, ( X is ceiling(7.4), Y is ceiling(-0.5) ), all([X, Y], [[8, 0]])).
test(truncate, ( X is truncate(7.9), Y is truncate(-7.9) ), all([X, Y], [[7, -7]])).
test(round, ( X is round(7.5), Y is round(7.4), Z is round(-0.6) ), all([X, Y, Z], [[8, 7, -1]])).
test(round, _ is round(_), error(instantiation_error)).
test(truncate, _ is truncate(foo), error(type_error(evaluable, foo/0))).

test(float_power, ( A is 5.0 ** 3, B is -5.0 ** 3, C is 4 ** 0.5, D is 0.0 ** 0 ), all([A, B, C, D], [[125.0, -125.0, 2.0, 1.0]])).
test(float_power, X is 5 ** 3, all(X, [125.0])).
test(float_power, X is 2 ** -1, all(X, [0.5])).
test(float_power - gnu('it gives a NaN'), _ is -8.0 ** 0.5, error(evaluation_error(undefined))).
test(power, ( A is 3 ^ 3, B is 0 ^ 0, C is 2.0 ^ 3, D is 4 ^ 0.5, E is -2 ^ 3 ), all([A, B, C, D, E], [[27, 1, 8.0, 2.0, -8]])).
test(power, ( X is 1 ^ -1, Y is -1 ^ -1 ), all([X, Y], [[1, -1]])).
test(power - gnu('it gives 0'), _ is 2 ^ -1, error(type_error(float, 2))).
test(power - gnu('it gives an integer'), _ is 0 ^ -1, error(evaluation_error(_))).

test(pi, is_near(pi, 3.141592653589793), true).
test(sin, ( is_near(sin(0), 0.0), is_near(sin(pi / 2), 1.0) ), true).
test(cos, ( is_near(cos(0), 1.0), is_near(cos(pi), -1.0) ), true).
test(tan, is_near(tan(pi / 4), 1.0), true).
test(asin, is_near(asin(1), pi / 2), true).
test(asin - gnu('it gives a NaN'), _ is asin(2), error(evaluation_error(undefined))).
test(acos, is_near(acos(-1), pi), true).
test(acos - gnu('it gives a NaN'), _ is acos(1.5), error(evaluation_error(undefined))).
test(atan, is_near(atan(1), pi / 4), true).
test(atan2, ( is_near(atan2(1, 0), pi / 2), is_near(atan2(0, -1), pi) ), true).
test(atan2 - gnu('it gives 0.0'), _ is atan2(0, 0), error(evaluation_error(undefined))).
test(exp, ( is_near(exp(0), 1.0), is_near(exp(1.0), 2.718281828459045) ), true).
test(exp - gnu('it gives infinity'), _ is exp(1000), error(evaluation_error(float_overflow))).
test(log, is_near(log(exp(2)), 2.0), true).
test(log - gnu('it gives minus infinity'), _ is log(0), error(evaluation_error(undefined))).
test(log - gnu('it gives a NaN'), _ is log(-1.0), error(evaluation_error(undefined))).
test(sqrt, ( X is sqrt(0), Y is sqrt(6.25) ), all([X, Y], [[0.0, 2.5]])).
test(sqrt - gnu('it gives a NaN'), _ is sqrt(-1.0), error(evaluation_error(undefined))).
test(sqrt, _ is sqrt(foo), error(type_error(evaluable, foo/0))).

test(shift, ( A is 16 >> 2, B is 19 >> 2, C is -16 >> 2, D is 19 << 2, E is -16 << 2 ), all([A, B, C, D, E], [[4, 4, -4, 76, -64]])).
test(shift, _ is 1.0 >> 2, error(type_error(integer, 1.0))).
test(shift, _ is 1 << 2.0, error(type_error(integer, 2.0))).
test(bits, ( A is 10 /\ 12, B is -10 /\ 12, C is 10 \/ 12, D is xor(10, 12), E is \ 10 ), all([A, B, C, D, E], [[8, 4, 14, 6, -11]])).
test(bits, _ is 1.0 /\ 2, error(type_error(integer, 1.0))).
test(bits, _ is 1 \/ 2.0, error(type_error(integer, 2.0))).
test(bits, _ is xor(1, 2.0), error(type_error(integer, 2.0))).
test(bits, _ is \ 2.5, error(type_error(integer, 2.5))).

% Arithmetic, and the standard order of terms.

:- include(support/driver).

operand(X) :- member(X, [0, 1, -1, 2, -7, 0.0, 2.5, -2.5, 100000000000000000000]).

case(_ is Expression) :-
    member(Name, [-, +, \, abs, sign, ceil, ceiling, floor, round, truncate, integer, float,
            float_integer_part,
                  float_fractional_part, sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan, sinh,
                  cosh, tanh, asinh,
                  acosh, atanh, erf, msb, lsb, popcount, eval, numerator, denominator]),
    operand(X), Expression =.. [Name, X].
case(_ is Expression) :-
    member(Name, [/, **, ^, //, mod, rem, div, min, max, gcd, lcm, atan2, atan, copysign, nexttoward]),
    operand(X), operand(Y), \+ ( memberchk(Name, [**, ^]), Y == 100000000000000000000 ),
    Expression =.. [Name, X, Y].
case(_ is Expression) :-
    member(Expression, [
        pi, e, inf, -inf, epsilon, inf - inf, inf * 0, max(1, inf), min(inf, 3),
        max(1, 1.0), max(1.0, 1), min(1, 1.0), min(1.0, 1), max(0, -0.0), min(0.0, -0.0),
        max(-0.0, 0.0), 1.0e308 * 10, 2 ** 100, 2.0 ** 10000, 1 ** 100000000000000000000,
        round(0.49999999999999994),
        getbit(5, 0), getbit(5, 1), getbit(1 << 100, 100), getbit(5, 200), getbit(-1, 0), getbit(1, -1),
        round(1000 * erfc(1)), round(1000 * lgamma(10)), powm(1 + 2, 2 ** 70 + 1, 10 ** 30 + 57),
        1 << 70, 1 << -1, -5 >> 1, 1.0 << 1, 5 xor 3, powm(2, 100, 7), powm(-2, 3, 5), powm(2, -1, 5),
        powm(2, 3, 0), powm(3, 0, 1), 10 ** 30 / 10 ** 28, 10 ** 30 / 7,
        "a", "a" + 1, [a], [0'a], `a`, [1.5], [1 + 2], ["a"], a, f(1), foo(1, 2, 3), _, _ + 1,
        random(1), random(0), pi()
    ]).

compiled_case(_ is 4 / 2).
compiled_case(_ is 7 / 2).
compiled_case(( X = 6, _ is X / 3 + 2 ** X )).
compiled_case(_ is 2 ** -1).
compiled_case(_ is 2 ^ -1).
compiled_case(_ is "a" + 0).
compiled_case(_ is "a").
compiled_case("a" < "b").
compiled_case(_ is round(-2.5)).
compiled_case(_ is powm(2, 10, 1000)).
compiled_case(1 =:= 1.0).
compiled_case(1.0 @< 1).
compiled_case(1 @< 1.5).
compiled_case(2 @< 1.5).
compiled_case("b" @< a).

case(msort([b, "b", "a", a, 1, 1.0, 0.5, 2, [], '[]', f(x), [a], 'A', "A", '', {}, _, f(), a(1, 2),
    z(1), 'Z'(1, 2), g(), 1.0e30, 100000000000000000000, -0.0, 0, 0.0], _)).
case(sort([1, 1.0, 2, 1, 0.5, "a", "a"], _)).
case(sort(0, @>=, [1, 2.5, 2, 3.0], _)).
case(keysort([2-a, 1.5-b, 1-c], _)).
case(max_member(_, [1, 2.5, 3, 0.5])).

case(succ(X, Y)) :- member(X-Y, [_-0, _-1, a-_, (-1)-_, _-_, _-(-1), 1.0-_]).
case(plus(1, _, 3)).
case(between(1, inf, 3)).
case(between(1, a, _)).
case(divmod(-7, 2, _, _)).
case(nth_integer_root_and_remainder(N, X, _, _)) :- member(N-X,
    [2-17, 3-27, 3-(-28), 2-(-1), 0-1, 2-0, 1-5, 5-100000000000000000000000000000001]).
case(rational(X, _, _)) :- member(X, [3, 1.5]).
case(rational(X)) :- member(X, [1, 1.0, a]).
case(float_class(X, _)) :- member(X, [0.0, 1.0, 1.0e-320, 1.0Inf, 1]).
case(current_arithmetic_function(X)) :- member(X, [sin(_), foo(_), pi, _ + _]).

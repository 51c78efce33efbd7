% Evaluation: every evaluable functor, compiled in line and as a term, with its errors.

% Evaluates a term that the compiler cannot see.
value(Expression, Value) :- Result is Expression, Result == Value.

near(Expression, Value) :- abs(Expression - Value) < 1.0e-9.

sum_of_ones(0, 0) :- !.
sum_of_ones(N, Sum + 1) :- M is N - 1, sum_of_ones(M, Sum).

test(sums, ( value(7 + 35, 42), value(0 + (3 + 11), 14), value(7 - 35, -28), value(+ 3, 3) ), true).
test(mixed_sums, ( value(1 + 0.5, 1.5), value(0.5 - 1, -0.5), value(3 * 0.5, 1.5) ), true).
test(division_gives_a_float, ( value(7 / 2, 3.5), value(4 / 2, 2.0), value(-5 / 2.0, -2.5) ), true).
test(division_of_huge_integers, ( value(10^400 / 10^399, 10.0), value(1 / 10^400, 0.0) ), true).
test(division_rounds_once, value((2^53 + 1) / 3, 3002399751580331.0), true).
test(quotients, ( value(7 // 2, 3), value(-7 // 2, -3), value(7 // -2, -3) ), true).
test(floored_quotients, ( value(7 div 2, 3), value(-7 div 2, -4), value(7 div -2, -4) ), true).
test(remainders, ( value(-7 rem 2, -1), value(7 rem -2, 1) ), true).
test(moduli, ( value(-7 mod 2, 1), value(7 mod -2, -1), value(6 mod -2, 0) ), true).
test(signs, ( value(sign(-3), -1), value(sign(0), 0), value(sign(2.5), 1.0),
     value(sign(-(2^80)), -1) ), true).
test(magnitudes, ( value(abs(-3), 3), value(abs(-3.5), 3.5), value(-(2.0), -2.0) ), true).
test(extremes, ( value(max(2, 3.0), 3.0), value(min(2, 3.0), 2),
     value(max(2^70, 1), 1180591620717411303424) ), true).
test(floor, ( value(floor(7.4), 7), value(floor(-0.4), -1), value(floor(3), 3) ), true).
test(ceiling, ( value(ceiling(-0.5), 0), value(ceiling(7.1), 8) ), true).
test(round, ( value(round(7.5), 8), value(round(-0.6), -1), value(round(0.49999999999999994), 0) ),
     true).
test(integer, ( value(integer(2.5), 3), value(integer(-2.5), -3) ), true).
test(truncate, ( value(truncate(-0.5), 0), value(trunc(1.0e20), 100000000000000000000) ), true).
test(float_parts, ( value(float_integer_part(-2.5), -2.0),
     value(float_fractional_part(-2.5), -0.5) ), true).
test(float_ties_go_to_even, ( value(float(2^64 + 2^11), 18446744073709551616.0),
     value(float(2^64 + 2^11 + 1), 18446744073709555712.0) ), true).
test(float_of_a_far_bit, value(truncate(float(2^200 + 2^147 + 1)) - 2^200 - 2^148, 0), true).
test(float_power, ( value(5 ** 3, 125.0), value(5 ** -1, 0.2), value(0.0 ** 0, 1.0) ), true).
test(integer_power, ( value(3 ^ 3, 27), value(0 ^ 0, 1), value(-2 ^ 3, -8), value(2.0 ^ 2, 4.0) ),
     true).
test(powers_of_units, ( value(1 ^ -5, 1), value(-1 ^ -5, -1), value(-1 ^ (2^80), 1),
     value(0 ^ (2^80), 0) ), true).
test(shifts, ( value(16 >> 2, 4), value(-17 >> 2, -5), value(1 << -1, 0), value(4 >> -1, 8) ),
     true).
test(endless_shifts, ( value(-5 >> (2^80), -1), value(5 >> 1000, 0), value(0 << (2^80), 0) ), true).
test(bits, ( value(10 /\ 12, 8), value(10 \/ 12, 14), value(xor(10, 12), 6), value(\ 10, -11) ),
     true).
test(negative_big_bits, value(-(2^70) /\ -(2^69 + 2^70), -2361183241434822606848), true).
test(counting_bits, ( value(msb(1000), 9), value(lsb(2^70), 70), value(popcount(2^70 - 1), 70) ),
     true).
test(gcd, ( value(gcd(12, -18), 6), value(gcd(0, 0), 0), value(gcd(6^50, 10^40), 1099511627776) ),
     true).
test(succ_and_plus, ( value(succ(1), 2), value(plus(1, 2), 3) ), true).
test(trigonometry, ( near(sin(pi / 2), 1), near(cos(0), 1), near(tan(pi / 4), 1),
     near(cot(pi / 4), 1) ), true).
test(angles, ( near(asin(1), pi / 2), near(acos(1), 0), near(atan(1), pi / 4),
     near(acot(1), pi / 4), near(atan2(1, -1), 3 * pi / 4), near(atan(1, 0), pi / 2) ), true).
test(hyperbolics, ( near(asinh(sinh(1)), 1), near(acosh(cosh(1)), 1), near(atanh(tanh(1)), 1) ),
     true).
test(logarithms, ( near(log(e), 1), near(exp(1), e), near(log(2, 8), 3), near(log2(8), 3),
     near(log10(100), 2) ), true).
test(square_root, value(sqrt(4), 2.0), true).
test(copysign, value(copysign(2, -0.0), -2.0), true).
test(epsilon, ( 1 + epsilon > 1, 1 + epsilon / 2 =:= 1 ), true).
test(infinity, ( inf > 10^400, -inf < -1.0e308, inf + 1 =:= inf ), true).
test(list_of_one, ( value([3] + 1, 4), value("a", 97), value([e], 101) ), true).
test(list_of_a_negative_number, value([-1], _), error(type_error(character, -1))).
test(list_of_an_expression, value([1 + 2], _), error(type_error(character, 1 + 2))).
test(list_of_a_variable, value([_], _), error(instantiation_error)).
test(random_stays_in_range, forall(between(1, 200, _), ( X is random(3), X >= 0, X < 3 )), true).
test(clocks, ( X is cputime, float(X), Y is realtime, Y > 1000000000 ), true).
test(deep_expression, ( sum_of_ones(20000, Sum), value(Sum, 20000) ), true).
test(exact_comparison, ( 2^53 + 1 > 2.0^53, 2^53 =:= 2.0^53, 1.0e100 =\= 10^100, 1 =:= 1.0 ), true).
test(huge_against_float, ( 10^400 > 1.0e308, -(10^400) < 0.5 ), true).
test(small_again, ( X is 2^100 - (2^100 - 5), X == 5 ), true).

test(unbound, _ is _ + 1, error(instantiation_error)).
test(unbound_in_comparison, _ < 1, error(instantiation_error)).
test(unknown_constant, _ is foo + 1, error(type_error(evaluable, foo/0))).
test(unknown_function, _ is foo(1), error(type_error(evaluable, foo/1))).
test(unknown_operation, value(foo(1, 2), _), error(type_error(evaluable, foo/2))).
test(unknown_arity, value(+(1, 2, 3), _), error(type_error(evaluable, (+)/3))).
test(long_list, value([1, 2], _), error(type_error(evaluable, '.'/2))).
test(divide_by_zero, _ is 1 / 0, error(evaluation_error(zero_divisor))).
test(divide_by_float_zero, _ is 1 / 0.0, error(evaluation_error(zero_divisor))).
test(quotient_by_zero, _ is 2^80 // 0, error(evaluation_error(zero_divisor))).
test(modulo_zero, _ is 7 mod 0, error(evaluation_error(zero_divisor))).
test(float_modulus, _ is 7.5 mod 2, error(type_error(integer, 7.5))).
test(float_shift, _ is 1 >> 2.0, error(type_error(integer, 2.0))).
test(float_complement, _ is \ 2.5, error(type_error(integer, 2.5))).
test(overflowing_product, _ is 1.0e308 * 10, error(evaluation_error(float_overflow))).
test(overflowing_exp, _ is exp(1000), error(evaluation_error(float_overflow))).
test(overflowing_float, _ is float(10^400), error(evaluation_error(float_overflow))).
test(overflowing_power, _ is 2 ** (2 ** 40), error(evaluation_error(float_overflow))).
test(negative_root, _ is sqrt(-1.0), error(evaluation_error(undefined))).
test(log_of_zero, _ is log(0), error(evaluation_error(undefined))).
test(wide_angle, _ is asin(2), error(evaluation_error(undefined))).
test(angle_of_nothing, _ is atan2(0, 0), error(evaluation_error(undefined))).
test(infinite_difference, _ is inf - inf, error(evaluation_error(undefined))).
test(infinite_integer, _ is truncate(inf), error(evaluation_error(undefined))).
test(fractional_power, _ is -8 ** 0.5, error(evaluation_error(undefined))).
test(inverse_of_zero, _ is 0 ^ -1, error(evaluation_error(undefined))).
test(inverse_of_integer, _ is 2 ^ -1, error(type_error(float, 2))).
test(huge_shift, _ is 1 << (1 << 40), error(resource_error(_))).
test(huge_power, _ is 2 ^ (2 ^ 40), error(resource_error(_))).
test(huge_odd_power, _ is 3 ^ 200000000, error(resource_error(_))).
test(msb_of_zero, _ is msb(0), error(domain_error(not_less_than_one, 0))).

test(between, between(1, 3, X), all(X, [1, 2, 3])).
test(between_one, between(3, 3, X), all(X, [3])).
test(between_none, between(3, 2, _), false).
test(between_checks, ( between(1, 3, 3), \+ between(1, 3, 4), between(1, inf, 7) ), true).
test(between_endless, ( between(1, inf, X), X > 4, ! ), all(X, [5])).
test(between_large, ( H is 2^60, L is H - 2, between(L, H, X), D is H - X ), all(D, [2, 1, 0])).
test(between_unbound, between(_, 3, _), error(instantiation_error)).
test(between_atom, between(1, a, _), error(type_error(integer, a))).
test(between_float, between(1, 3, 2.0), error(type_error(integer, 2.0))).
test(succ, ( succ(3, A), succ(B, 3), succ(2, 3) ), all(A-B, [4-2])).
test(succ_of_nothing, succ(_, 0), false).
test(succ_unbound, succ(_, _), error(instantiation_error)).
test(succ_atom, succ(a, _), error(type_error(integer, a))).
test(plus, ( plus(1, 2, A), plus(1, B, 3), plus(C, 2, 3) ), all([A, B, C], [[3, 2, 1]])).
test(plus_unbound, plus(_, _, 1), error(instantiation_error)).
test(divmod, divmod(-7, 2, Q, M), all(Q-M, [-4-1])).
test(cyclic_expression, ( X = X + 1, _ is X ), error(representation_error(acyclic_term))).

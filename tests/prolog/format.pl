% format/1,2,3.

test(terms, format("~w ~q ~p ~a ~k", ['A', 'A', 'A', 'A', 1+2]), output('A \'A\' \'A\' A +(1,2)')).
test(terms, format("~W~i~@~~", ['A', [quoted(true)], skipped, write(x)]), output('\'A\'x~')).
test(text, format("~s ~s ~c~3c~*c", ["ab", [c, d], 0'e, 0'f, 2, 0'é]), output('ab cd efffé\xe9\')).
test(text, ( format(hello), format([a, b]), format("~w", one), format("~w", [[1]]), format([]) ), output('helloabone[1]')).
test(lines, format("a~2nb~N~Nc"), output('a\n\nb\nc')).

test(integers, format("~d ~2d ~2d ~0d ~d", [7, 314, -5, 12, 1+2]), output('7 3.14 -0.05 12 3')).
test(integers, format("~D ~D ~2D ~I", [123, -1234567, 123456789, 1000000]), output('123 -1,234,567 1,234,567.89 1_000_000')).
test(integers, format("~2r ~16r ~16R", [5, -255, 18446744073709551615]), output('101 -ff FFFFFFFFFFFFFFFF')).
test(floats, format("~f ~2f ~0f ~1f", [0.5, 3.14159, 2.7, -0.25]), output('0.500000 3.14 3 -0.2')).
test(floats, format("~2f ~0f ~1f", [3, -3, 100000000000000000000001]), output('3.00 -3 100000000000000000000001.0')).
test(floats, format("~e ~3e ~g", [1.5, 100, 0.1]), output('1.500000e+00 1.000e+02 0.1')).

test(columns, format("~w~6|~w", [ab, c]), output('ab    c')).
test(columns, format("~t~w~6|~t~w~t~5+~w", [ab, é, c]), output('    ab  é  c')).
test(columns, format("~`*t~w~`-t~8|", [abc]), output('**abc---')).
test(columns, format("~w~t~4|~w~t~4+|", [abcdefg, x]), output('abcdefgx   |')).
test(columns, format("ab~|~t~w~3+~w~+|", [c, d]), output('ab  cd       |')).
test(columns, format("a~4+b~nc~4+d"), output('a   b\nc   d')).
test(columns, ( write(abc), format("~t~w~6|", [x]) ), output('abc  x')).
test(columns, format("a~tb"), output(ab)).

test(sinks, ( format(atom(A), "~w", [1]), format(codes(B, T), "a", []), format(chars(C), "a~t~3|", []) ),
     all([A, B, T, C], [['1', [0'a|X], X, [a, ' ', ' ']]])).
test(sinks, format(foo(_), "a", []), error(domain_error(output_sink, foo(_)))).
test(sinks, format(user_input, "a", []), error(permission_error(output, stream, user_input))).

test(errors, format("~w ~w", [a]), error(format('not enough arguments'))).
test(errors, format("~w", [a, b]), error(format('too many arguments'))).
test(errors, format("~z", [a]), error(format('there is no directive ~z'))).
test(errors, format("a~", []), error(format(_))).
test(errors, format("~d", [1.5]), error(type_error(integer, 1.5))).
test(errors, format("~d", [_]), error(instantiation_error)).
test(errors, format("~r", [1]), error(format(_))).
test(errors, format(_, []), error(instantiation_error)).
test(errors, catch(format("a~d", [b]), _, true), output('')).

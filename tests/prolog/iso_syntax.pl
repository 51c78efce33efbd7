% ISO 13211-1, sections 6 (syntax), 7.10.5 (writing a term) and 8.14.

% What writeq/1 makes of a text.
rewrite(Text) :- reads(Text, Term), writeq(Term).

% Runs a goal with one more operator.
with_op(Priority, Specifier, Name, Goal) :-
    op(Priority, Specifier, Name),
    ( catch(Goal, Ball, true) -> Succeeded = true ; Succeeded = false ),
    op(0, Specifier, Name),
    ( var(Ball) -> Succeeded == true ; throw(Ball) ).

test(tokens, reads('f(X, _, Y, _, X)', T), all(T, [f(A, _, _, _, A)])).
test(tokens, reads('a /* . */ + % .\n b', T), all(T, [a+b])).
test(tokens, reads('[0\'a, 0\'\'\', 0\'\\n, 0\'\\\\, 0\' ]', T), all(T, [[97, 39, 10, 92, 32]])).
test(tokens, reads('[0xfF, 0o17, 0b101, 007]', T), all(T, [[255, 15, 5, 7]])).
test(tokens, reads('[1.5, 1.0e2, 1.0E+2, 25.0e-2]', T), all(T, [[1.5, 100.0, 100.0, 0.25]])).
test(tokens, ( reads('\'\\a\\b\\t\\n\\v\\f\\r\'', A), atom_codes(A, L) ), all(L, [[7, 8, 9, 10, 11, 12, 13]])).
test(tokens, ( reads('\'\'\'\\\'\\"\\`\\\\\'', A), atom_codes(A, L) ), all(L, [[39, 39, 34, 96, 92]])).
test(tokens, reads('\'\\x41\\\\101\\\'', T), all(T, ['AA'])).
test(tokens, reads('\'a\\\nb\'', T), all(T, [ab])).
test(tokens, reads('"a""b"', T), all(T, [[97, 34, 98]])).
test(tokens, reads('f([ ], { }, !, ;, \'[]\')', T), all(T, [f([], {}, !, ;, [])])).
test(tokens, reads('+.+', T), all(T, ['+.+'])).
test(tokens, reads('\'a\nb\'', _), error(syntax_error(_))).
test(tokens, reads('\'\\q\'', _), error(syntax_error(_))).
test(tokens, reads('1.e5', _), error(syntax_error(_))).
test(tokens, reads('0xg', _), error(syntax_error(_))).
test(tokens, reads('/* a', _), error(syntax_error(_))).

test(terms, reads('[a, b|c]', T), all(T, ['.'(a, '.'(b, c))])).
test(terms, reads('\'.\'(a, [])', T), all(T, [[a]])).
test(terms, reads('{a, b}', T), all(T, ['{}'(','(a, b))])).
test(terms, reads('{}(a)', T), all(T, [{a}])).
test(terms, reads('a :- b, c ; d -> e', T), all(T, [:-(a, ;(','(b, c), ->(d, e)))])).
test(terms, reads('1 - 2 - 3 ^ 4 ^ 5', T), all(T, [-(-(1, 2), ^(3, ^(4, 5)))])).
test(terms, ( reads('-1', T), integer(T) ), true).
test(terms, ( reads('-(1)', T), compound(T) ), true).
test(terms, reads('a-1', T), all(T, [-(a, 1)])).
test(terms, reads('- - a', T), all(T, [-(-(a))])).
test(terms, reads('-(a, b)', T), all(T, [a-b])).
test(terms, reads('- (a, b)', T), all(T, [-(','(a, b))])).
test(terms, reads('f(-, [+|*], (:-))', T), all(T, [f(-, '.'(+, *), :-)])).
test(terms, reads('a = b = c', _), error(syntax_error(_))).
test(terms, reads('f (a)', _), error(syntax_error(_))).
test(terms, reads('f()', _), error(syntax_error(_))).
test(terms, reads('f(a,)', _), error(syntax_error(_))).
test(terms, reads('X(a)', _), error(syntax_error(_))).
test(terms, reads('[a|b, c]', _), error(syntax_error(_))).
test(terms, reads('(a]', _), error(syntax_error(_))).
test(terms, reads('a b', _), error(syntax_error(_))).
test(terms, reads('', _), error(syntax_error(_))).

test(read, ( given('term1. term2.'), read(T), get_char(C) ), all(T-C, [term1-' '])).
test(read, ( given('a. b. '), \+ read(b), read(T) ), all(T, [b])).
test(read, ( given('foo 123. next. '), catch(read(_), error(syntax_error(_), _), true), read(T) ), all(T, [next])).
test(read, ( given(' % nothing\n'), read(T) ), all(T, [end_of_file])).
test(read, ( given('3.1'), read(_) ), error(syntax_error(_))).
test(read, ( given('', [eof_action(error)], S), read(S, _), read(S, _) ), error(permission_error(input, past_end_of_stream, _))).
test(read, read(_, _), error(instantiation_error)).
test(read, read(1, _), error(domain_error(stream_or_alias, 1))).
test(read, read(user_output, _), error(permission_error(input, stream, user_output))).
test(read, ( given_bytes([], [type(binary)], S), read(S, _) ), error(permission_error(input, binary_stream, _))).

test(read_term, ( given('f(A, _, _B, A). '), read_term(T, [variables(V)]) ), all(T-V, [f(A, B, C, A)-[A, B, C]])).
test(read_term, ( given('f(A, _, _B, A). '), read_term(T, [variable_names(V)]) ), all(T-V, [f(A, _, C, A)-['A' = A, '_B' = C]])).
test(read_term, ( given('f(A, _, _B, A, C). '), read_term(T, [singletons(V)]) ), all(T-V, [f(A, _, B, A, C)-['_B' = B, 'C' = C]])).
test(read_term, read_term(user_input, _, _), error(instantiation_error)).
test(read_term, read_term(user_input, _, [variables(_), _]), error(instantiation_error)).
test(read_term, read_term(user_input, _, bar), error(type_error(list, bar))).
test(read_term, read_term(user_input, _, [bar]), error(domain_error(read_option, bar))).

test(double_quotes, ( set_prolog_flag(double_quotes, chars), reads('"ab"', T) ), all(T, [[a, b]])).
test(double_quotes, ( set_prolog_flag(double_quotes, atom), reads('"ab"', T) ), all(T, [ab])).
test(double_quotes, ( set_prolog_flag(double_quotes, codes), reads('"ab"', T) ), all(T, [[97, 98]])).

test(write, write([1, 'a b', 'C'|d]), output('[1,a b,C|d]')).
test(write, write(f('$VAR'(0), '$VAR'(27), '$VAR'(x), '$VAR'(-1))), output('f(A,B1,$VAR(x),$VAR(-1))')).
test(write, ( written_by(write(f(X, _, X)), Text), reads(Text, T) ), all(T, [f(A, _, A)])).
test(write, write(_, a), error(instantiation_error)).
test(write, write(user_input, a), error(permission_error(output, stream, user_input))).

test(writeq, writeq(['a b', 'A', '', a_1, [], {}, ;, ',', '|', '.', +, '/*']), output('[\'a b\',\'A\',\'\',a_1,[],{},;,\',\',\'|\',\'.\',+,\'/*\']')).
test(writeq, writeq('\a\n\t\\'), output('\'\\a\\n\\t\\\\\'')).
test(writeq, writeq('$VAR'(1)), output('B')).
test(writeq, rewrite('1 - (2 - 3) * 4'), output('1-(2-3)*4')).
test(writeq, rewrite('1 - -1'), output('1- -1')).
test(writeq, rewrite('-(1)'), output('- (1)')).
test(writeq, rewrite('-(-(1))'), output('- - (1)')).
test(writeq, rewrite('-(1^2)'), output('- (1^2)')).
test(writeq, rewrite('-(a)'), output('-a')).
test(writeq, rewrite('-(-)'), output('- (-)')).
test(writeq, rewrite('\\+ (a, b)'), output('\\+ (a,b)')).
test(writeq, rewrite('(*) = (*)'), output('(*)=(*)')).
test(writeq, rewrite('[(a :- b), (c, d)|(e ; f)]'), output('[(a:-b),(c,d)|(e;f)]')).
test(writeq, rewrite('f(x) is [1] mod (2 + 3)'), output('f(x) is [1] mod (2+3)')).
test(writeq, rewrite('{a :- b}'), output('{a:-b}')).
test(writeq, rewrite('[1.0, -0.5, 1.0e100]'), output('[1.0,-0.5,1.0e+100]')).
test(writeq - gnu('it leaves out the space'), with_op(9, fy, fy, with_op(9, yf, yf, writeq(yf(fy(1))))), output('(fy 1) yf')).
test(writeq, with_op(9, xfy, r, with_op(9, yfx, l, writeq(l(r(1, 2), 3)))), output('(1 r 2) l 3')).

test(write_canonical, write_canonical([1, 'A'+b]), output('\'.\'(1,\'.\'(+(\'A\',b),[]))')).
test(write_canonical, write_canonical({a, b}), output('{}(\',\'(a,b))')).
test(write_canonical, write_canonical('$VAR'(1)), output('\'$VAR\'(1)')).

test(write_term, write_term('a b'+'$VAR'(1), []), output('a b+ $VAR(1)')).
test(write_term, write_term('a b', [quoted(true)]), output('\'a b\'')).
test(write_term, write_term('a b', [quoted(true), quoted(false)]), output('a b')).
test(write_term, write_term(1+2, [ignore_ops(true)]), output('+(1,2)')).
test(write_term, write_term('$VAR'(51), [numbervars(true)]), output('Z1')).
test(write_term, write_term(f(X, Y), [quoted(true), variable_names(['A' = X, 'B' = Y, 'C' = X])]), output('f(A,B)')).
test(write_term, write_term(a, _), error(instantiation_error)).
test(write_term, write_term(a, [quoted(true)|_]), error(instantiation_error)).
test(write_term, write_term(a, [quoted(_)]), error(instantiation_error)).
test(write_term, write_term(a, [variable_names([_ = _])]), error(instantiation_error)).
test(write_term, write_term(a, foo), error(type_error(list, foo))).
test(write_term, write_term(a, [foo]), error(domain_error(write_option, foo))).
test(write_term, write_term(a, [quoted(maybe)]), error(domain_error(write_option, quoted(maybe)))).
test(write_term, write_term(a, [variable_names([1 = _])]), error(domain_error(write_option, variable_names(_)))).
test(write_term, write_term(1, a, []), error(domain_error(stream_or_alias, 1))).

test(op, with_op(30, xfy, ++, reads('a ++ b ++ c', T)), all(T, [++(a, ++(b, c))])).
test(op, with_op(30, yfx, [++, --], reads('a ++ b -- c', T)), all(T, [--(++(a, b), c)])).
test(op, with_op(30, xf, done, reads('- a done', T)), all(T, [-(done(a))])).
test(op, with_op(30, xf, done, reads('a done done', _)), error(syntax_error(_))).
test(op, with_op(30, xfx, ++, ( op(40, xfy, ++), findall(P-S, current_op(P, S, ++), L) )), all(L, [[40-xfy]])).
test(op, reads('a ++ b', _), error(syntax_error(_))).
test(op, with_op(1105, xfy, '|', reads('(a | b)', T)), all(T, ['|'(a, b)])).
test(op, op(_, xfx, ++), error(instantiation_error)).
test(op, op(30, _, ++), error(instantiation_error)).
test(op, op(30, xfx, [a|_]), error(instantiation_error)).
test(op, op(30, xfx, [_]), error(instantiation_error)).
test(op, op(max, xfy, ++), error(type_error(integer, max))).
test(op, op(30, 1, ++), error(type_error(atom, 1))).
test(op, op(30, xfy, 0), error(type_error(list, 0))).
test(op, op(30, xfy, [f(a)]), error(type_error(atom, f(a)))).
test(op, op(1201, xfy, ++), error(domain_error(operator_priority, 1201))).
test(op, op(-30, xfy, ++), error(domain_error(operator_priority, -30))).
test(op, op(30, yfy, ++), error(domain_error(operator_specifier, yfy))).
test(op, op(1000, xfy, ','), error(permission_error(modify, operator, ','))).
test(op, op(30, xf, +), error(permission_error(create, operator, +))).
test(op, op(30, xfy, '|'), error(permission_error(create, operator, '|'))).
test(op, op(30, xfy, {}), error(permission_error(create, operator, {}))).
test(op, op(30, xfy, [[]]), error(permission_error(create, operator, []))).

test(current_op, setof(P-T, current_op(P, T, -), L), all(L, [[200-fy, 500-yfx]])).
test(current_op, setof(N, T^current_op(1200, T, N), L), all(L, [[-->, :-, ?-]])).
test(current_op, setof(N, current_op(400, yfx, N), L), all(L, [[*, /, //, <<, >>, div, mod, rem]])).
test(current_op, current_op(P, xfy, ','), all(P, [1000])).
test(current_op, current_op(_, _, plain), false).
test(current_op, current_op(1201, _, _), error(domain_error(operator_priority, 1201))).
test(current_op, current_op(_, yfy, _), error(domain_error(operator_specifier, yfy))).
test(current_op, current_op(_, _, 5), error(type_error(atom, 5))).

test(char_conversion, ( set_prolog_flag(char_conversion, on), char_conversion(&, ','), reads('f(a&\'&\')', T) ), all(T, [f(a, &)])).
test(char_conversion, current_char_conversion(&, C), all(C, [','])).
test(char_conversion, ( set_prolog_flag(char_conversion, off), reads('f(&)', T) ), all(T, [f(&)])).
test(char_conversion - gnu('it lists only what is changed'), ( char_conversion(&, &), current_char_conversion(C, &) ), all(C, [&])).
test(char_conversion - gnu('it lists only what is changed'), current_char_conversion(a, C), all(C, [a])).
test(char_conversion, char_conversion(_, a), error(instantiation_error)).
test(char_conversion - gnu('it raises a type error'), char_conversion(ab, a), error(representation_error(character))).
test(char_conversion, current_char_conversion(1, _), error(type_error(character, 1))).

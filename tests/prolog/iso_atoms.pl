% ISO 13211-1, section 8.16: atoms and numbers as text.

test(atom_length, atom_length('enchanted evening', N), all(N, [17])).
test(atom_length, atom_length('', N), all(N, [0])).
test(atom_length, atom_length([], N), all(N, [2])).
test(atom_length, atom_length(scarlet, 5), false).
test(atom_length, atom_length(_, 4), error(instantiation_error)).
test(atom_length, atom_length(1.23, _), error(type_error(atom, 1.23))).
test(atom_length, atom_length(f(a), _), error(type_error(atom, f(a)))).
test(atom_length, atom_length(atom, '4'), error(type_error(integer, '4'))).
test(atom_length, atom_length(atom, -4), error(domain_error(not_less_than_zero, -4))).

test(atom_concat, atom_concat(hello, ' world', X), all(X, ['hello world'])).
test(atom_concat, atom_concat(X, ' world', 'small world'), all(X, [small])).
test(atom_concat, atom_concat(small, X, 'small world'), all(X, [' world'])).
test(atom_concat, atom_concat(hello, ' world', 'small world'), false).
test(atom_concat, atom_concat(longer, _, long), false).
test(atom_concat, atom_concat(X, Y, abc), all(X+Y, [''+abc, a+bc, ab+c, abc+''])).
test(atom_concat, atom_concat(X, X, abab), all(X, [ab])).
test(atom_concat, atom_concat(small, _, _), error(instantiation_error)).
test(atom_concat, atom_concat(_, iso, _), error(instantiation_error)).
test(atom_concat, atom_concat(f(a), iso, _), error(type_error(atom, f(a)))).
test(atom_concat, atom_concat(iso, 1, _), error(type_error(atom, 1))).
test(atom_concat, atom_concat(_, _, f(a)), error(type_error(atom, f(a)))).

test(sub_atom, sub_atom(abracadabra, 0, 5, _, S), all(S, [abrac])).
test(sub_atom, sub_atom(abracadabra, _, 5, 0, S), all(S, [dabra])).
test(sub_atom, sub_atom(abracadabra, 3, L, 3, S), all(L-S, [5-acada])).
test(sub_atom, sub_atom(abracadabra, B, 2, A, ab), all(B-A, [0-9, 7-2])).
test(sub_atom, sub_atom(aaa, B, _, _, aa), all(B, [0, 1])).
test(sub_atom, sub_atom(ab, B, _, _, ''), all(B, [0, 1, 2])).
test(sub_atom, sub_atom(charity, _, 3, _, S), all(S, [cha, har, ari, rit, ity])).
test(sub_atom, sub_atom(abc, 1, _, _, S), all(S, ['', b, bc])).
test(sub_atom, sub_atom(abc, _, _, 1, S), all(S, [ab, b, ''])).
test(sub_atom, sub_atom(ab, B, L, A, S), all([B, L, A, S], [[0, 0, 2, ''], [0, 1, 1, a], [0, 2, 0, ab], [1, 0, 1, ''], [1, 1, 0, b], [2, 0, 0, '']])).
test(sub_atom, sub_atom(abcba, N, _, N, S), all(S, [abcba, bcb, c])).
test(sub_atom, sub_atom(banana, B, _, 0, na), all(B, [4])).
test(sub_atom, sub_atom(banana, 2, 3, 2, _), false).
test(sub_atom, sub_atom(banana, 7, _, _, _), false).
test(sub_atom, sub_atom(banana, _, 7, _, _), false).
test(sub_atom, sub_atom(banana, _, 3, _, an), false).
test(sub_atom, sub_atom(_, 3, 2, _, _), error(instantiation_error)).
test(sub_atom, sub_atom(f(a), 2, 2, _, _), error(type_error(atom, f(a)))).
test(sub_atom, sub_atom(banana, _, _, _, 2), error(type_error(atom, 2))).
test(sub_atom, sub_atom(banana, a, 2, _, _), error(type_error(integer, a))).
test(sub_atom, sub_atom(banana, 2, n, _, _), error(type_error(integer, n))).
test(sub_atom, sub_atom(banana, 2, _, m, _), error(type_error(integer, m))).
test(sub_atom, sub_atom(banana, -2, 3, 4, _), error(domain_error(not_less_than_zero, -2))).

test(atom_chars, atom_chars('', L), all(L, [[]])).
test(atom_chars, atom_chars([], L), all(L, [['[', ']']])).
test(atom_chars, atom_chars('''', L), all(L, [['''']])).
test(atom_chars, atom_chars(A, [s, o, p]), all(A, [sop])).
test(atom_chars, atom_chars(A, ['1']), all(A, ['1'])).
test(atom_chars, atom_chars('North', ['N'|T]), all(T, [[o, r, t, h]])).
test(atom_chars, atom_chars(soap, [s, o, p]), false).
test(atom_chars, atom_chars(_, _), error(instantiation_error)).
test(atom_chars, atom_chars(_, [a|_]), error(instantiation_error)).
test(atom_chars, atom_chars(_, [a, _]), error(instantiation_error)).
test(atom_chars, atom_chars(f(a), _), error(type_error(atom, f(a)))).
test(atom_chars, atom_chars(_, iso), error(type_error(list, iso))).
test(atom_chars, atom_chars(a, [a|b]), error(type_error(list, [a|b]))).
test(atom_chars, atom_chars(_, [a, f(b)]), error(type_error(character, f(b)))).
test(atom_chars, atom_chars(_, [ab]), error(type_error(character, ab))).

test(atom_codes, atom_codes(ant, L), all(L, [[0'a, 0'n, 0't]])).
test(atom_codes, atom_codes(A, [0's, 0'o]), all(A, [so])).
test(atom_codes, atom_codes(A, []), all(A, [''])).
test(atom_codes, atom_codes(_, _), error(instantiation_error)).
test(atom_codes, atom_codes(1, _), error(type_error(atom, 1))).
test(atom_codes, atom_codes(_, 0'x), error(type_error(list, 0'x))).
test(atom_codes, atom_codes(_, [a]), error(type_error(integer, a))).
test(atom_codes, atom_codes(_, [0'i, -1]), error(representation_error(character_code))).

test(char_code, char_code(a, X), all(X, [97])).
test(char_code, char_code(C, 99), all(C, [c])).
test(char_code, char_code(b, 99), false).
test(char_code, char_code(_, _), error(instantiation_error)).
test(char_code, char_code(ab, _), error(type_error(character, ab))).
test(char_code, char_code(a, x), error(type_error(integer, x))).
test(char_code, char_code(_, -2), error(representation_error(character_code))).

test(number_chars, number_chars(33, L), all(L, [['3', '3']])).
test(number_chars, number_chars(-3.5, L), all(L, [[-, '3', '.', '5']])).
test(number_chars, number_chars(33, ['3', X]), all(X, ['3'])).
test(number_chars, number_chars(3.5, ['3', '.', '5', 'E', +, '0']), true).
test(number_chars, number_chars(1, ['0', '1']), true).
test(number_chars, number_chars(N, [-, '2', '5']), all(N, [-25])).
test(number_chars, number_chars(N, ['\n', ' ', '3']), all(N, [3])).
test(number_chars - gnu('it skips no comment'), number_chars(N, [/, *, *, /, '3']), all(N, [3])).
test(number_chars, number_chars(N, ['0', x, f]), all(N, [15])).
test(number_chars, number_chars(N, ['0', '''', a]), all(N, [97])).
test(number_chars, number_chars(N, ['4', '2', '.', '0', e, -, '1']), all(N, [4.2])).
test(number_chars, number_chars(_, ['3', ' ']), error(syntax_error(_))).
test(number_chars, number_chars(_, ['3', '.']), error(syntax_error(_))).
test(number_chars, number_chars(_, [a]), error(syntax_error(_))).
test(number_chars, number_chars(_, []), error(syntax_error(_))).
test(number_chars, number_chars(_, ['0', '''']), error(syntax_error(_))).
test(number_chars, number_chars(_, _), error(instantiation_error)).
test(number_chars, number_chars(_, ['1', _]), error(instantiation_error)).
test(number_chars, number_chars(a, _), error(type_error(number, a))).
test(number_chars, number_chars(_, 4), error(type_error(list, 4))).
test(number_chars, number_chars(_, ['4', 2]), error(type_error(character, 2))).

test(number_codes, number_codes(33.0, L), all(L, [[0'3, 0'3, 0'., 0'0]])).
test(number_codes, number_codes(N, " 0b101"), all(N, [5])).
test(number_codes, number_codes(N, "-0o17"), all(N, [-15])).
test(number_codes, number_codes(_, "1a"), error(syntax_error(_))).
test(number_codes, number_codes(_, [0'1|_]), error(instantiation_error)).
test(number_codes, number_codes(a, _), error(type_error(number, a))).
test(number_codes, number_codes(_, [0'1, -1]), error(representation_error(character_code))).

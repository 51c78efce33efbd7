% Atoms, characters, reading and writing, beyond what ISO asks.

repeated(Text, Times, Atom) :- findall(Text, between(1, Times, _), Parts), atomic_list_concat(Parts, Atom).

nested(0, Term, Term) :- !.
nested(N, Inner, Term) :- M is N - 1, nested(M, f(-Inner + 1, [x]), Term).

reads_back(Term) :- term_to_atom(Term, Atom), term_to_atom(Copy, Atom), Copy =@= Term.

problem_in(Text, Problem:Line:Column) :-
    catch(term_to_atom(_, Text), error(syntax_error(Problem), position(_, Line, Column)), true).

portray(secret(_)) :- write('<hidden>').

list_hook :- listing(portray).

test(join, atomic_list_concat([a, 1, 2.5, 'B'], X), all(X, ['a12.5B'])).
test(join, atomic_list_concat([a, b], ', ', X), all(X, ['a, b'])).
test(join, atomic_list_concat([], X), all(X, [''])).
test(join, atomic_list_concat([a, _], _), error(instantiation_error)).
test(join, atomic_list_concat([f(x)], _), error(type_error(atomic, f(x)))).
test(join, ( L = [a|L], atomic_list_concat(L, _) ), error(_)).
test(split, atomic_list_concat(L, ',', 'a,,1,'), all(L, [[a, '', '1', '']])).
test(split, atomic_list_concat(L, '→→', 'α→→β→'), all(L, [[α, 'β→']])).
test(split, atomic_list_concat([1, X], -, '1-b'), all(X, [b])).
test(split, atomic_list_concat(_, '', abc), error(domain_error(non_empty_atom, ''))).

test(atom_number, ( member(A, ['12', '-1.5', '+3', '0x1A', '1e2', '0''a']), atom_number(A, N) ), all(N, [12, -1.5, 3, 26, 100.0, 97])).
test(atom_number, ( member(A, ['', a, ' 1', '1 ', '1.', '- 1', '--1', '1e999']), atom_number(A, _) ), false).
test(atom_number, atom_number('-123456789012345678901234567890', N), all(N, [-123456789012345678901234567890])).
test(atom_number, atom_number(A, 1.5), all(A, ['1.5'])).
test(name, ( name(A, "12"), name(B, "a1"), name(C, ""), name(1.5, D) ), all([A, B, C, D], [[12, a1, '', "1.5"]])).

test(case, ( upcase_atom('straße é ǆ ÿ 1', U), downcase_atom('ÀΣДĀ İ', L) ), all(U-L, ['STRAßE É Ǆ Ÿ 1'-'àσдā İ'])).
test(char_type, ( member(C, [a, 'Z', é, 日, '7', '_', ' ', +]), char_type(C, alpha) ), all(C, [a, 'Z', é, 日])).
test(char_type, ( member(C, [a, '7', '_', +, '€', ' ']), char_type(C, punct) ), all(C, ['_', +, '€'])).
test(char_type, ( char_type(X, digit(5)), code_type(0'7, digit(W)), char_type(f, xdigit(H)) ), all([X, W, H], [['5', 7, 15]])).
test(char_type, ( char_type('Ж', upper(L)), char_type(U, upper(a)), code_type(C, to_lower(0'A)) ), all([L, U, C], [[ж, 'A', 0'a]])).
test(char_type, findall(C, char_type(C, paren), L), all(L, [['(', ')', '[', ']', '{', '}']])).
test(char_type, char_type(a, colour), error(domain_error(char_type, colour))).

test(long_atoms, ( repeated('αβ𝄞', 2000, A), aggregate_all(count, sub_atom(A, _, 1, _, β), N) ), all(N, [2000])).
test(long_atoms, ( repeated('αβ𝄞', 50, A), member(B, [149, 0, 76, 73, 148]), sub_atom(A, B, 1, _, C) ), all(C, ['𝄞', α, β, β, β])).
test(long_atoms, ( repeated(αβ, 1000, A), repeated(A, 1000, B), atom_length(B, N), sub_atom(B, _, 1, 1, C) ),
     all(N-C, [2000000-α])).
test(zero, ( atom_codes(A, [0'a, 0, 0'b]), atom_length(A, 3), reads_back(A) ), true).
test(surrogate, atom_codes(_, [0xd800]), error(representation_error(character_code))).

test(floats, write([1.0e22, 1.0e15, 1.0e14, 0.0001, 1.0e-5, -0.0]), output('[1.0e+22,1.0e+15,100000000000000.0,0.0001,1.0e-5,-0.0]')).
test(floats, ( X is 2.0 ** -44, write([X, 5.0e-324, 1.7976931348623157e308]) ),
     output('[5.684341886080802e-14,5.0e-324,1.7976931348623157e+308]')).
test(floats, forall(between(-1074, 1023, E), ( X is 2.0 ** E, reads_back(X) )), true).

test(writeq, writeq([é, 'É', 日本, 'a’b', →, 'it''s', '\e']), output('[é,\'É\',日本,\'a’b\',→,\'it\\\'s\',\'\\x1b\\\']')).
test(writeq, writeq(dynamic(-a)), output('dynamic (-a)')).
test(max_depth, write_term(f([1, 2, 3, 4], g(h(i(j(k))))), [max_depth(4)]), output('f([1,2|...],g(h(i(...))))')).
test(options, write_term((a, f(b, c)), [spacing(next_argument), priority(999), fullstop(true), nl(true)]), output('(a, f(b, c)).\n')).
test(options, write_term([a+b], [ignore_ops(true), dotlists(false)]), output('[+(a,b)]')).
test(print, print(['A', secret(1)]), output('[\'A\',<hidden>]')).
test(cycles, ( X = f(X), write(X) ), error(representation_error(acyclic_term))).
test(cycles, ( X = [a|X], write_term(X, [max_depth(4)]) ), output('[a,a,a|...]')).
test(cycles, ( X = -(X + X), with_output_to(atom(_), write_term(X, [max_depth(1000000)])) ), true).
test(depth, ( nested(50000, _, T), reads_back(T) ), true).
test(width, ( length(L, 20000), T =.. [f|L], reads_back(T-L) ), true).

test(read, term_to_atom(T, 'p(X, Y, X)'), all(T, [p(A, _, A)])).
test(read, atom_to_term('X + Y. ignored', T, B), all(T-B, [(X+Y)-['X' = X, 'Y' = Y]])).
test(read, read_term_from_atom('"a"', T, [double_quotes(chars)]), all(T, [[a]])).
test(read, ( term_to_atom(T, 'm:f/1+2'), T = :(_, _), a:b-c = :(_, _) ), true).
test(read, read_term_from_atom('a b', _, [syntax_errors(quiet)]), false).
test(read, term_to_atom(T, '[1_000, 16\'ff, `a`, \'\\u00e9\\s\', - 1, f(a :- b), X = \\+ X]'),
     all(T, [[1000, 255, [97], 'é ', -(1), f((a :- b)), A = (\+ A)]])).
test(problems,
     ( member(Text, ['a(‘b’)', 'a :-\xa0\b', 'a(\'b)', 'a(\'\\q\')', 'a(1)\nb(2)', 'a :- b\r  c', 'a([b)', 'a)', 'a = b = c', 'a /* b']),
       problem_in(Text, Problem) ),
     all(Problem, [typographic_quote:1:3, no_break_space:1:5, unclosed_quote:1:3, undefined_char_escape:1:4,
                   end_of_clause_expected:1:4, operator_expected:2:3, unclosed_bracket:1:3, unopened_bracket:1:2,
                   operator_clash:1:7, end_of_file_in_block_comment:1:3])).

test(portray_clause, portray_clause(f(X, _, 'A', "b", X)), output('f(A, _, \'A\', [98], A).\n')).
test(portray_clause, portray_clause((a(X) :- ( b(X) -> c ; d, e ), \+ ( f, g ), X = (-))),
     output('a(A) :-\n    (   b(A)\n    ->  c\n    ;   d,\n        e\n    ),\n    \\+ ( f,\n         g\n       ),\n    A=(-) .\n')).
test(listing, ( assertz(seen(1)), assertz((seen(X) :- X)), listing(seen/1) ),
     output(':- dynamic seen/1.\n\nseen(1).\nseen(A) :-\n    call(A).\n\n')).
test(listing, list_hook, output('portray(secret(_)) :-\n    write(\'<hidden>\').\n\n')).

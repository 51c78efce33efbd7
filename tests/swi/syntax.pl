% Reading and writing terms.

:- encoding(utf8).
:- include(support/driver).

% --- Reading ----------------------------------------------------------------------------------

reads(Text) :- term_string(Term, Text), numbervars(Term, 0, _), show_structure(Term), nl.

show_structure(Term) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments), format("~q(", [Name]),
        forall(member(Argument, Arguments), ( show_structure(Argument), write(' ') )), write(')')
    ;   writeq(Term)
    ).

case(reads(Text)) :-
    member(Text, [
        "foo()", "foo( )", "f(g(), h())", "'a b'()", "foo(,)", "X()", "[]()", "{}(a)", "[](a)",
        "'a\nb'", "\"a\nb\"", "`a\nb`", "\"a\\\nb\"", "\"a\\\n   b\"", "\"a\\c\n   b\"", "'a\\zb'",
        "'\\e\\s\\0\\'",
        "'\\x41\\'", "'\\x41z'", "'\\101\\'", "'\\u00e9\\U0001F600'", "'\\d'", "'\\ '", "\"a\"\"b\"",
        "`a``b`",
        "1_000_000", "1 000 000", "1_\n  000", "1 0", "1  0", "f(1 000)", "0x1_F", "0xf f", "1.0_1",
        "1_a",
        "1.0Inf", "-1.0Inf", "inf", "1e3", "1E3", "1.0e+3", "1e", "0'a", "0' ", "0''", "0'''", "0'\\n",
        "0'\n",
        "36'z", "0b101", "0o17", "1e400", "+1", "+ 1", "-1", "- 1", "-(1)", "-(-(1))", "- a", "1 - 1",
        "1 -1", "+1.5",
        "a- - 1", "1+ +1", "-  -1", "2 ** -1", "2- (-1)", "- (1) ^ 2", "-1 ^ 2", "- 1 ^ 2",
        "/* a /* b */ c", "/* a /* b */ */ c", "a /**/ + b",
        "[]", "'[]'", "[ ]", "{}", "'{}'", "'[|]'(a, b)", "[a|b]", "[a|[]]", "[a|'[]']", "\"[]\"",
        "(a | b)", "(a :- b | c ; d)", "f(a | b)", "[(a | b)]", "{a | b}", "(a , b | c)", "'|'(a, b)",
        "f(|)", "(|)", "a||b",
        "f(a :- b)", "[a :- b]", "f(:- a)", "f(a, b :- c, d)", "f(;)", "f(:-)", "[-]", "[- | -]",
        "- - a", "\\+ a = b",
        "a = b = c", "2 ** 3 ** 4", "a:b:c", "1 xor 2 + 3", "1 + 2 xor 3", "a => b", "a := b", "a :< b",
        "a >:< b", "1 rdiv 2",
        "$a", "$", "$(a)", "a, $, b", "$ a + b", "a as b", "table a/1", "dynamic a/1, b/2",
        "volatile a",
        "f(dynamic)", "[table, a]", "table - 1", "dynamic - a", "X = table", "initialization(a, b)",
        "- (a, b)", "-(a, b)", "\\+ (a, b)",
        "* = *", "[* , *]", "- = a", "a = -", "mod mod mod", "is is is", "a- -", "f(+ , a)", "@(a)",
        "a@b",
        "a. b", "f(.)", "- {a}",
        "f(A, _B, _, A)", "Éa", "éa", "日本", "a→b", "f(a;b)", "f(a->b)", "{a, b}", "'\\''", "''''",
        "a- (b)", "a-(b)", "a =(b)", "a= \\b", "a=\\+b"
    ]).

% --- Writing ----------------------------------------------------------------------------------

:- op(200, xf, ?).
:- op(700, fx, pre).
:- op(200, yf, post).
:- op(650, xfy, 'a b').

sample(Term) :-
    member(Term, [
        \+ {}, dynamic({}), a:'.',
        1-2, 1-(-2), 1-(2-3), (1-2)-3, -(1), -(-(1)), -(-1), -(a), -(-(a)), -(1.5), +(1), +a, 1+(+(1)),
        -(1)^2, -(1^2), (-1)^2, -(a)^2, -(a^2),
        2**(-1), 2^(-1), 1*(-1), (-1)*2, -(1)*2, -(1*2), 1 - (-(1)), a= \b, a-(-b), \+a, \+ (a, b),
        \+ (\+a), \+ [a], -[1], -({a}), -(f(a)), -(-), \ (-), -((a, b)), -"s", -'A',
        (a:-b, c;d->e), (:-a), (a-->b), (a=>b), (a*->b;c), (a, b), f((a, b)), f((a:-b)), [(a:-b)],
        f((:-a)), f(:-), f(-), [-], [-|-], - - -, (-)-(-), a=(:-), (a=b)=c, f(;), f(',', '|'), (',')=a,
        [','], f(a;b), '|'(a, b), (dynamic)=a, f(dynamic), [dynamic], dynamic(a), dynamic((a, b)),
        dynamic([a]), dynamic(-1), dynamic(-a), dynamic(dynamic),
        a:b:c, a=b, a<b, a is b, 1 is 2, f(a) is [b], (a, b) is (c, d), a mod b, (a+b) mod (c+d),
        a mod -1, 'A' mod 'B', "a" mod "b", a rem -b, [a] mod {b}, a as b, 1 rdiv 2, $(a), $(1), $($),
        a:=b,
        {a, b}, {}(a, b), {-}, {}, '{}'(x), [], '[]', [a|b], [a, b|c], '[]'(a), "a\"b'c\n", 'a"b\'c\n',
        '', "", 'a b', 'A', aB, é, 'É', '\t', '\e', '\0\', '\x7f\', '\xa0\', '\x200b\', \, '.', '..',
        '/*', ;, !, '|', ',', f(), 'A'(), -(f()),
        ?(a), ?(?(a)), post(post(a)), post(1), post(-1), post(a+b), pre(a), pre(pre(a)), pre(1),
        pre((a, b)), pre(-1), pre([a]), pre({a}), pre('A'), pre(- a), 'a b'(x, y), 'a b'(1, 2),
        1=pre(a), -(pre(a)),
        '$VAR'(1), '$VAR'(27), '$VAR'(-1), '$VAR'('Foo'), '$VAR'("Foo"), '$VAR'(a), '$VAR'(1, 2),
        1.0, -0.0, 0.1, 1.0e10, 1.0e14, 1.0e15, 1.0e16, 1.5e22, 1.0e100, 1.0e-4, 1.0e-5, 1.234e-7,
        1.0e-10, 123456789012345.6, 1.0Inf, -1.0Inf, 100000000000000000000
    ]).

shows(Term) :-
    write(Term), write('   '), print(Term), write('   '), write_canonical(Term), write('   '),
    write_term(Term, [spacing(next_argument), quoted(true)]), write('   '),
    write_term(Term, [ignore_ops(true)]), nl.

case(shows(Term)) :- sample(Term).
case(write_canonical(f(X, _Y, X, _, [Z, Z]))).
case(write_term(Term, Options)) :-
    member(Term-Options, [
        [1, 2, 3, 4, 5, 6]-[max_depth(3)], f(g(h(i(j))))-[max_depth(3)],
        f(a, b, c, d, e)-[max_depth(2)], [[1, 2], [3, 4]]-[max_depth(3)], (1+2+3+4+5)-[max_depth(3)],
        [a, b]-[dotlists(true)], {a}-[brace_terms(true), ignore_ops(true)], (a:-b)-[priority(999)],
        a-[fullstop(true)], (+)-[fullstop(true), nl(true)],
        f(X, Y)-[variable_names(['X'=X, 'Y'=Y])], a-[unknown(1)],
        a-[cycles(true), portray(true), attributes(ignore), blobs(portray), module(user),
        partial(true)],
        a-[quoted], a-foo, '$VAR'('Foo')-[numbervars(true), quoted(true)],
        f(a, b)-[portray_clause(true)]
    ]).

case(portray_clause(Clause)) :-
    member(Clause, [
        a, 'A b', "s", [1, 2], f(X, Y, X, _), (a:-b), (a:-true), (a:-b, c), (p(X):-q(X, Y), \+r(Y)),
        (a:-(b;c)), (a:-(b->c;d)), (a:-(b->c)), (a:-(b*->c;d), e),
        (a:-(b, c;d, e;f)), (a:- \+ (b, c)), (a:- \+ (b;c)), (:-a), (:-a, b), (a-->b, c), (a=>b),
        (a, b=>c), f(a+b, a:b, a=b, -a, 1-2, (a, b), [a|X], {a, b}, (a:-b), (a->b), 'A'),
        (a:-X is Y+1, X>2, X=Y, X\==Y, X=..Y), (a:-forall(b, c)), (a:-findall(X, (b, c), Y)), (a:-m:b),
        (m:a:-b), (a:-X), (a:-!), f('$VAR'(1)), a+b, -, (a:-catch(b, _, c)), (a:-catch((b;c), _, true)),
        (a:-once((b, c))), (a:-forall(b, (c->d))), (a:-(b->(c->d;e);f->g;h))
    ]).

:- dynamic counter/1, empty/2.
counter(0).
counter(A) :- succ(B, A), write("at"), counter(B).
fixed(a, "b", [1]).
case(listing(counter/1)).
case(listing(empty)).
case(listing(fixed/3)).

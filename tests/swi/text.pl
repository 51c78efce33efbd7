% The built-ins on atoms, characters and terms, which take more kinds of text than ISO allows.

:- encoding(utf8).
:- include(support/driver).

text(abc). text("abc"). text(`abc`). text([a, b,
    c]). text(12). text("12"). text('12'). text(`12`). text(-1.5). 
text('[]'). text(''). text(f(x)). text([a|_]). text(_).

case(Goal) :-
    member(Name, [atom_length, atom_codes, atom_chars, atom_number, number_codes, number_chars, name,
            char_code]),
    text(Text), ( Goal =.. [Name, Text, _] ; nonvar(Text), Goal =.. [Name, _, Text] ).
case(Goal) :-
    member(Name, [upcase_atom, downcase_atom]), member(Text, ['aÉ', "aÉ", 1.0e10, f(x), _]),
            Goal =.. [Name, Text, _].
case(atom_length([], _)).
case(atom_codes(_, [])).
compiled_case(atom_length("abc", _)).
compiled_case(atom_codes(12, _)).
case(atom_length(abc, -1)).
case(atom_length(abc, a)).
case(atom_codes(abc, "abc")).
case(atom_chars(abc, `abc`)).
case(atom_codes(abc, [a, b, c])).
case(atom_chars(12, ['1', _])).
case(atom_chars(_, [a, bc])).
case(atom_codes(_, "[]")).
case(number_codes(_, " 12")).
case(number_codes(_, "12 ")).
case(number_codes(12, "012")).
case(atom_number(Atom, _)) :- member(Atom, ['0x1A', '+1', '-1', '- 1', ' 1', '1 ', '1e2', '0\'a', -,
    '1_000', inf]).
case(atom_to_term("f(X, Y)", _, _)).
case(read_term_from_atom("f(X)", _, [])).
case(term_to_atom(_, 12)).
case(term_to_atom(1+2, '1 + 2')).

case(atom_concat(Text, x, _)) :- text(Text).
case(atom_concat(_, _, Text)) :- member(Text, [ab, "ab", 12, f(x), _]).
case(atom_concat("a", _, abc)).
case(atom_concat(_, 3, 123)).
case(atom_concat(a, b, "ab")).
case(atom_concat('[', ']', _)).
case(sub_atom(Text, 0, 1, _, _)) :- text(Text).
case(sub_atom(a12, _, _, _, Part)) :- member(Part, [12, "12", '12', f(x)]).
case(sub_atom_icasechk('Hello World', _, Part)) :- member(Part, [world, 'WORLD', x, '']).
case(atomic_list_concat([a, Text], _)) :- text(Text).
case(atomic_list_concat([a, b], Text, _)) :- text(Text).
case(atomic_list_concat(_, b, Text)) :- text(Text).
case(atomic_list_concat(_, ", ", "a, b, c")).
case(atomic_list_concat([_, "b"], ',', 'a,b')).
case(atomic_list_concat([_, 1], ',', 'a,1')).
case(atomic_list_concat([a|_], ',', 'a,b,c')).
case(atomic_list_concat([a, b], "ab")).
case(atomic_list_concat([1, 2], 12)).
case(atomic_list_concat(_, '', abc)).
case(atomic_list_concat(_, "", abc)).
case(atomic_list_concat([a, _], ab)).
case(atomic_list_concat(a, _)).
case(atomic_concat("a", 1, _)).
case(normalize_space(Sink, Text)) :- member(Sink, [atom(_), string(_), codes(_), chars(_)]),
    member(Text, ["  a \t b\n", '', `a  b`, 12]).
case(normalize_space(user_output, " a  b ")).
case(normalize_space(atom(_), f(x))).

% --- Characters -------------------------------------------------------------------------------

ascii_of_type(Type, Codes) :- findall(Code, ( between(0, 127, Code), code_type(Code, Type) ), All),
    string_codes(Codes, All).
types_of(Char, Types) :- findall(Type, ( plain_type(Type), char_type(Char, Type) ), Types).

plain_type(Type) :-
    member(Type, [alnum, alpha, csym, csymf, prolog_var_start, prolog_atom_start,
            prolog_identifier_continue, prolog_symbol, ascii, white, cntrl, digit,
                  space, print, graph, lower, upper, punct, end_of_file, end_of_line, newline, period,
                  quote, decimal]).

case(ascii_of_type(Type, _)) :- plain_type(Type).
case(types_of(Char, _)) :- member(Char, [é, 'É', 日, →, '«', '\xa0\', '\x2003\']).
case(Goal) :-
    member(Name, [char_type, code_type]), member(Char, [a, 'A', '7', 0'f, "a", +]),
    member(Type, [digit(_), xdigit(_), upper(_), lower(_), to_lower(_), to_upper(_)]),
            Goal =.. [Name, Char, Type].
case(Goal) :-
    member(Name, [char_type, code_type]), member(Other, [a, 'A', 0'a, +]),
    member(Case, [upper, lower, to_lower, to_upper]), Type =.. [Case, Other],
            ( Goal =.. [Name, _, Type] ; Goal =.. [Name, a, Type] ; Goal =.. [Name, 'A', Type] ).
case(char_type(_, digit(5))).
case(code_type(-1, Type)) :- member(Type, [end_of_file, alpha, space, digit(_)]).
case(char_type(end_of_file, alpha)).
case(char_type(ab, alpha)).
case(char_type(a, unknown)).

% --- Terms ------------------------------------------------------------------------------------

compiled_case(atom([])).
compiled_case(atom('[]')).
compiled_case(callable([])).
compiled_case(( X = [], ( atom(X) -> _ = atom ; atomic(X) ) )).
compiled_case([] == '[]').
case(is_list('[]')).
case(include(atom, [a, [], "s"], _)).
compiled_case(functor([a], _, _)).
compiled_case(functor(_, '[|]', 2)).
compiled_case([a] =.. _).
compiled_case(_ =.. ['[|]', a, []]).
case(compound_name_arguments([a], _, _)).
compiled_case(arg(_, f(a, b), _)).
compiled_case(arg(_, f(a, b, a), a)).
compiled_case(( N = 2, arg(N, f(a, b), _) )).
compiled_case(( N is 1 + 1, arg(N, f(a, b), _) )).
compiled_case(( ( fail, N > 0 ; true ), arg(N, f(a, b), _) )).
compiled_case(( \+ \+ N is 1, arg(N, f(a, b), _) )).
compiled_case(( ( integer(N) -> true ; arg(N, f(a, b), _) ) )).
compiled_case(( N is 1, fail ; arg(N, f(a, b), _) )).
compiled_case(forall(between(1, 2, N), arg(N, f(a, a), a))).
case(arg(N, Term, _)) :- member(N, [_, 0, 1, -1, a]), member(Term, [f(a), [a], a, _]).
case(arg(_, f(), _)).
case(compound(f())).
case(functor(Term, _, _, Type)) :-
    member(Term, [f(), f(a), f, 1]), member(Type, [_, atom, atomic, compound, callable, other]).
case(functor(_, f, Arity, Type)) :- member(Arity-Type, [0-compound, 0-atom, 0-_, 1-_, 1-compound]).
case(f() == f).
case(compound_name_arity(Term, _, _)) :- member(Term, [f(), f(a), f, _]).
case(compound_name_arity(_, f, Arity)) :- member(Arity, [0, 1, -1, _]).
case(compound_name_arguments(Term, _, _)) :- member(Term, [f(), f(a), f, "s"]).
case(compound_name_arguments(_, f, Arguments)) :- member(Arguments, [[], [a], _]).

greet() :- write(hello).
greet(Name) :- write(Name).
nothing() --> [].
compiled_case(greet()).
compiled_case(greet).
compiled_case(call(greet(), you)).
compiled_case(forall(true, greet())).
case(phrase(nothing(), _)).
case(( assertz(made()), made )).
case(( assertz((also_made() :- greet())), also_made() )).

% --- format/2 ---------------------------------------------------------------------------------

formats(Format, Arguments, Text) :- format(string(Text), Format, Arguments).

case(formats(Format, [Argument], _)) :-
    member(Format, ["~a", "~s", "~c", "~q", "~p", "~k"]),
    member(Argument, [abc, "abc", `abc`, [a], [], 65, -1234567, 2.5, 1+2, f('A')]).
case(formats(Format, [Argument], _)) :-
    member(Format, ["~d", "~2d", "~D", "~2f", "~0f", "~e", "~g", "~8r", "~16R", "~I", "~:d", "~2:f"]),
    member(Argument, [abc, "a", 65, -1234567, 2.5, 1+2]).
case(formats(Format, Arguments, _)) :-
    member(Format-Arguments, [
        "~w"-hello, "~q~n~s~a~d~w"-['A', "s", 'B', -1, - 1], "~w~w"-[a, b], "é~w"-[é], "~w"-[a|b],
         "~w"-"hello", "~w ~w"-[a], "~w"-[a, b], "~z"-[a], "a~nb~2n"-[], "a~Nb~N~N"-[],
        "~~"-[], "~i~w"-[a, b], "~*c"-[3, 0'x], "~3c"-[0'x], "~r"-[1], `~w`-[a], [~, w]-[a], 12-[],
        f(x)-[],
        "~w~10|~w"-[a, b], "~t~w~10|~w"-[a, b], "~t~w~t~11|~w"-[ab, c], "~`-t~20|"-[],
        "~w~t~5+~w~t~5+|"-[a, b], "~w~3|~w~3+|"-[abcdef, g], "~w~|~t~w~4+"-[abc, d], "~w~+~w"-[a, b],
        "~t~2f~10|"-[3.14159],
        "~`0t~d~*|"-[7, 3], "~t~s~6+~n~t~a~6+"-["ab", c], "~t~s~6+\n~t~a~6+"-["ab", c], "ab~t~a~6+"-[c],
        "~w~20|~w~n~w~20|~w"-[a, b, c, d], "~w~t~8|~w~t~8+~w"-[a, b, c], "~W"-['A'+1, [quoted(true)]],
        "~@"-[write(a)], "~20f"-[0.1], "~0f"-[0.5], "~0f"-[1.5], "~2f"-[100000000000000000000],
        "~2f"-[inf], "~3e"-[100], "~a~a"-[1, 2.0], "~c~c"-[104, 233], "~2D"-[1234567], "~h"-[1.5]
    ]).

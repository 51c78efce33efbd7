% Strings as terms, and the built-ins that make them and take them apart.

:- encoding(utf8).
:- include(support/driver).

% --- The type ---------------------------------------------------------------------------------

compiled_case(string("a")).
case(( member(T, [a, 1, 1.0, [], `a`, f(x), _, 100000000000000000000]), string(T) )).
case(( member(Test, [atom, atomic, number, integer, float, compound, callable, is_list, ground, var]),
       call(Test, "12") )).
compiled_case("abc" = "abc").
compiled_case("abc" = "abd").
compiled_case("abc" = abc).
compiled_case("" == "").
compiled_case("a\0\b" == "a\0\c").
compiled_case(( X = "1",
    ( integer(X) -> R = integer ; number(X) -> R = number ; atomic(X) -> R = atomic ) )).
case(functor("abc", _, _)).
case(functor(_, "abc", 0)).
case("abc" =.. _).
case(copy_term(f("a", _, "é"), _)).
case(f("a", _) =@= f("a", _)).
case(f("a", _) =@= f("b", _)).
case(findall(S, member(S, ["", "seven b", "eight by", "nine byte"]), _)).
case(catch(throw("ball"), _, true)).
case(call("abc")).
case(\+ \+ ( term_hash("abc", Hash), string_concat(a, bc, String), term_hash(String, Hash) )).

colour("red", 1).      colour("green", 2).    colour("blue", 3).     colour(red, 4).
colour("", 5).         colour("grün", 6).     colour(7, 7).          colour(1.5, 8).
colour(f("red"), 9).   colour(f("blue"), 10). colour(100000000000000000000, 11).

case(colour(_, _)).
case(( member(Key, ["red", "blue", "", "grün", "pink", red, 7, 1.5, f("blue")]), colour(Key, _) )).

:- dynamic stored/2.
case(( forall(between(1, 40, N), ( number_string(N, S), assertz(stored(S, f(S))) )), stored("17", _) )).
case(stored(_, f("33"))).
case(( retract(stored("5", _)), \+ stored("5", _) )).

% --- Conversions ------------------------------------------------------------------------------

text(abc). text("abc"). text(`abc`). text([a, b, c]). text(12). text(-1.5). text('').
text("é日"). text(f(x)). text([a|_]). text(_).

case(Goal) :-
    member(Name, [string_codes, string_chars, string_length, atom_string, text_to_string, string_lower,
                  string_upper, string_to_atom, term_string]),
    text(Text), ( Name == term_string -> ground(Text) ; true ), Goal =.. [Name, Text, _].
case(Goal) :-
    member(Name, [string_codes, string_chars, atom_string, number_string, string_to_atom]),
    text(Text), Goal =.. [Name, _, Text].
case(Goal) :-
    member(Name, [string_codes, string_length, atom_string, text_to_string]), Goal =.. [Name, [], _].
case(string_codes(_, [])).
case(split_string([], b, '', _)).
case(string_codes("abc", [_, _|_])).
case(string_codes(12, `12`)).
case(string_codes("abc", "abc")).
case(string_chars("abc", [a, b])).
case(string_length("abc", 3)).
case(string_length("abc", a)).
case(string_length("abc", -1)).
case(atom_string(abc, "abc")).
case(atom_string(abc, abc)).
case(atom_string(12, "12")).
case(text_to_string(abc, abc)).
case(string_upper("é ß", _)).
case(string_lower("ABC", abc)).
case(number_string(_, Text)) :-
    member(Text, ["  42  ", "42 ", "-", "-0", "007", "999999999999999999", "-9999999999999999999",
        "4 2", "\n42", "+42", "- 42", "-42", "0x1A", "0'a", "1e3", "1.5e3",
            "1.",
                  "1_000", "abc", "", " ", "12abc", "123456789012345678901234567890", "1.0Inf", "--1",
                  "/**/1"]).
case(number_string(12, _)).
case(number_string(12, " 12")).
case(number_string(a, _)).
case(term_string(_, "foo(X, Y, X)")).
case(term_string(_, "foo(")).
case(term_string(_, "")).
case(term_string(f('$VAR'(1), {a}, - 1), _)).
case(term_string(_, "a. b.")).
case(term_string(f(_), "f(1)")).
case(term_string(_, "f(X, Y)", [variable_names(_)])).
case(term_string('a b'+"c", _, [quoted(false)])).
case(term_string('a b'+'$VAR'(1), _, [])).
case(term_to_atom(_, "f(X)")).
case(term_to_atom(f("s", 'A b'), _)).
case(sformat(_, "a~wb", [1])).
case(format(string(_), "a~wb", [1])).
case(with_output_to(string(_), write(f("a")))).

encodes(Text, Encoding, Bytes, Copy) :-
    string_bytes(Text, Bytes, Encoding), string_bytes(Copy, Bytes, Encoding).
case(encodes("\U0001F600", utf8, _, _)).
case(encodes("aé\u07ff\u0800日", Encoding, _, _)) :-
    member(Encoding, [utf8, utf16le, utf16be]).
case(encodes(é, Encoding, _, _)) :- member(Encoding, [iso_latin_1, octet, unknown, _]).
case(string_bytes("日", _, iso_latin_1)).
case(string_bytes(_, _, utf8)).

% --- Parts ------------------------------------------------------------------------------------

case(string_concat(Text, "x", _)) :- text(Text).
case(string_concat(_, _, Text)) :- text(Text).
case(string_concat("a", _, "abc")).
case(string_concat(_, bc, abc)).
case(string_concat(a, bc, abc)).
case(string_concat(1, _, 123)).
case(string_concat("b", _, "abc")).
case(string_concat("abcd", _, "abc")).
case(string_concat(X, X, "abab")).

case(sub_string("abc", _, _, _, _)).
case(sub_string(Text, 0, 1, _, _)) :- text(Text).
case(sub_string("abcab", _, _, _, Part)) :- member(Part, [ab, "ab", `ab`, "", x, f(x)]).
case(sub_string("a12", _, _, _, 12)).
case(sub_string("héllo wörld", 6, 5, _, _)).
case(sub_string("hello", _, 2, 0, _)).
case(sub_string("hello", 1, _, 1, _)).
case(sub_string("hello", _, 2, _, _)).
case(sub_string("hello", 4, 2, _, _)).
case(sub_string("hello", -1, 2, _, _)).
case(sub_string("hello", _, -1, _, _)).
case(sub_string("hello", a, _, _, _)).
case(string_code(Index, "aéc", _)) :- member(Index, [-1, 0, 1, 2, 3, 4, a, _]).
case(string_code(1, Text, _)) :- text(Text).
case(get_string_code(Index, "aéc", _)) :- member(Index, [0, 2, 4]).

long_text(Text) :- findall(C, ( between(1, 300, N), C is 0x3b0 + N mod 20 ), Codes),
    string_codes(Text, Codes).
far_parts(Length, Code, Part, Before) :-
    long_text(Text), string_length(Text, Length), string_code(257, Text, Code),
    sub_string(Text, 190, 5, _, Part), sub_string(Text, Before, _, _, Part).
case(far_parts(_, _, _, _)).

case(split_string(Text, Separators, Pad, _)) :-
    member(Text, ["a,b,,c", "", " a , b ", ",a,", "  a  b  ", "/home//jan///nice/path", "é,日 本",
            "   "]),
    member(Separators-Pad, [","-"", ","-" ", ""-" ", " "-" ", " "-"", "/"-"/", ", "-", ", ""-"",
            "日"-"é"]).
case(split_string(Text, b, '', _)) :- text(Text).
case(split_string("a1b", `1`, [a], _)).
case(split_string("a b", _, "", _)).
case(split_string("a b", " ", "", ["a", _])).
case(split_string("a b", " ", "", [a, b])).

greeting --> "hello", " ", who.
who --> "world".
who --> "", `you`.
pushed, "b" --> "a".
case(phrase(greeting, _)).
case(phrase(pushed, `ac`, _)).
case(phrase("ab", _)).
case(phrase(( "a" ; "b" ), _)).
case(phrase(greeting, "hello world")).

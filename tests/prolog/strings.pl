% Strings in the default dialect, on every target. tests/swi compares the rest with SWI-Prolog.

:- set_prolog_flag(double_quotes, string).

word("one", 1).  word("two", 2).  word("", 0).  word("d\xe9\j\xe0\", 3).  word(two, atom).  word(2, integer).

% These six have the same key in a hashed switch as the integer.
namesake("jivkjaam", 1).
namesake("gyamvcau", 2).
namesake("jhalpdax", 3).
namesake("cwwxlfax", 4).
namesake("lldcjhae", 5).
namesake("wttwkiak", 6).
namesake(7, 7).

kind(Term, number) :- number(Term), !.
kind(Term, atom) :- atom(Term), !.
kind(Term, compound) :- compound(Term), !.
kind(Term, atomic) :- atomic(Term).

doubled(0, String, String) :- !.
doubled(Times, Half, String) :- string_concat(Half, Half, Whole), Less is Times - 1, doubled(Less, Whole, String).

greeting --> "hi", " ", [_].

test(type, kind("1", Kind), all(Kind, [atomic])).
test(index, ( member(Text, [two, '', 'd\xe9\j\xe0\', six]), atom_string(Text, Key), word(Key, N) ), all(N, [2, 0, 3])).
test(index, ( namesake(Key, N), namesake(Key, M), N \== M ), all(N, [])).
test(index, ( namesake(Key, _), namesake(Key, N) ), all(N, [1, 2, 3, 4, 5, 6, 7])).
test(order, msort([a, "b", 1, f(x), "a", 2.0], L), all(L, [[2.0, 1, "a", "b", a, f(x)]])).
test(lists_are_text, string_concat([0'a], [b], S), all(S, ["ab"])).
test(long, ( doubled(12, "\xe9\a", S), string_length(S, N), string_code(8191, S, C), sub_string(S, 4097, 3, _, Part) ),
     all([N, C, Part], [[8192, 0xe9, "a\xe9\a"]])).
test(equal_however_made, ( doubled(6, "\xe9\a", A), string_codes(A, Codes), string_codes(B, Codes), A == B ), true).
test(stored, ( doubled(6, "\xe9\a", A), assertz(kept_string(f(A, 1))), retract(kept_string(f(B, _))), A == B ), true).
test(grammar, phrase(greeting, [0'h, 0'i, 0'\s, x]), true).
test(written, with_output_to(string(S), writeq(f("a\"b"))), all(S, ["f(\"a\\\"b\")"])).
test(text_concat, text_concat(a, "b", X), all(X, ["ab"])).
test(text_concat, text_concat([0'a], b, X), all(X, [[0'a, 0'b]])).
test(text_concat, text_concat(X, Y, a), all(X-Y, [''-a, a-''])).
test(iso_errors, atom_length("a", _), error(type_error(atom, "a"))).

:- set_prolog_flag(double_quotes, codes).

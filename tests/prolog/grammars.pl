% Grammar rules, phrase/2,3 and term expansion.

term_expansion(twice(Fact), [Fact, Fact]).
term_expansion(word(Name), (Name --> Codes)) :- atom_codes(Name, Codes).

twice(doubled).
word(yes).

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].

digit(D) --> [D], { D >= 0'0, D =< 0'9 }.

greeting --> "hi", ( " there" -> [] ; "!" | "?" ).

peek(X), [X] --> [X].

not_a --> \+ "a", [_].

both(G) --> G, call(G).

committed --> [a], !.
committed --> [].

test(rules, phrase(digits(Ds), "12a", Rest), all(Ds-Rest, ["12"-"a"])).
test(rules, ( member(T, ["hi there", "hi?", "hi"]), phrase(greeting, T) ), all(T, ["hi there", "hi?"])).
test(push_back, phrase(peek(X), [a, b], Rest), all(X-Rest, [a-[a, b]])).
test(negation, ( phrase(not_a, "b"), \+ phrase(not_a, "a") ), true).
test(variables, phrase(both(digit(_)), "11"), true).
test(call, phrase(call(digit, D), "5"), all(D, [0'5])).
test(steadfast, phrase(committed, [a], [a]), false).
test(phrase, phrase(( [X], { X = a ; X = b }, ! ; [c] ), L), all(L, [[a]])).
test(phrase, phrase(_, []), error(instantiation_error)).
test(phrase, phrase(1, []), error(type_error(callable, 1))).
test(phrase, phrase(([], 1), []), error(type_error(callable, 1))).
test(phrase, phrase([a|b], _), error(type_error(list, [a|b]))).
test(phrase, phrase([], a), error(type_error(list, a))).

test(expansion, doubled, all(x, [x, x])).
test(expansion, phrase(yes, "yes"), true).
test(expansion, expand_term((a --> [x], b), C), all(C, [(a([x|S0], S) :- b(S0, S))])).
test(expansion, expand_term((a --> { b }, c), C), all(C, [(a(S0, S) :- b, c(S0, S))])).
test(expansion, expand_term(plain, C), all(C, [plain])).
test(expansion, expand_term((_ --> a), _), error(instantiation_error)).
test(expansion, expand_term((1 --> a), _), error(type_error(callable, 1))).

% Recognises long sentences of an ambiguous, left-recursive grammar. Its calls have lists in them.

:- table sentence/2, noun_phrase/2, verb_phrase/2, adjunct/2.

iterations(3).

benchmark :-
    abolish_all_tables,
    places(130, Places),
    findall(Rest, sentence([the, owl, saw, a, mouse|Places], Rest), Rests),
    length(Rests, Count),
    Count == 131.

places(0, []) :- !.
places(N, [Preposition, the, Noun|Words]) :-
    P is N mod 3, nth0(P, [in, near, with], Preposition),
    Q is N * N mod 5, nth0(Q, [barn, field, owl, mouse, hat], Noun),
    M is N - 1, places(M, Words).

sentence --> noun_phrase, verb_phrase.
sentence --> sentence, adjunct.

noun_phrase --> determiner, noun.
noun_phrase --> noun_phrase, adjunct.

verb_phrase --> [saw], noun_phrase.
verb_phrase --> verb_phrase, adjunct.

adjunct --> preposition, noun_phrase.

determiner --> [the] ; [a].
preposition --> [in] ; [near] ; [with].
noun --> [barn] ; [field] ; [owl] ; [mouse] ; [hat].

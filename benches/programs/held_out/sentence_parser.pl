% Finds every parse of ambiguous English sentences, with a DCG that enforces number agreement.

iterations(1700).

benchmark :-
    findall(Count, ( example(Words), parse_count(Words, Count) ), Counts),
    Counts == [2, 0, 5, 132, 0].

example([the, pilot, sees, a, bird, with, a, telescope]).
example([the, pilots, sees, a, bird]).
example([children, that, like, old, maps, follow, the, quiet, pilot, to, the, hill, near, rivers]).
example([a, child, and, the, pilot, see, birds, on, the, hill, with, a, map, near, the, river,
         with, old, telescopes, on, quiet, hills]).
example([every, bird, that, follows, a, child, that, sleeps, near, the, river, likes, the, old,
         old, map, on, the, hill, to, sleeps]).

parse_count(Words, Count) :-
    findall(Tree, sentence(Tree, Words, []), Trees),
    length(Trees, Count).

sentence(s(Subject, Predicate)) --> subject(Number, Subject), verb_phrase(Number, Predicate).

subject(Number, Phrase) --> noun_phrase(Number, Phrase).
subject(plural, and(First, Second)) --> noun_phrase(_, First), [and], subject(_, Second).

noun_phrase(Number, np(Determiner, Adjectives, Noun, Modifiers)) -->
    determiner(Number, Determiner),
    adjectives(Adjectives),
    noun(Number, Noun),
    modifiers(Number, Modifiers).

modifiers(_, []) --> [].
modifiers(Number, [Phrase|Modifiers]) --> prepositional(Phrase), modifiers(Number, Modifiers).
modifiers(Number, [that(Phrase)]) --> [that], verb_phrase(Number, Phrase).

verb_phrase(Number, vp(Verb, Adverbials)) -->
    verb(Number, intransitive, Verb),
    adverbials(Adverbials).
verb_phrase(Number, vp(Verb, Object, Adverbials)) -->
    verb(Number, transitive, Verb),
    noun_phrase(_, Object),
    adverbials(Adverbials).

adverbials([]) --> [].
adverbials([Phrase|Phrases]) --> prepositional(Phrase), adverbials(Phrases).

prepositional(pp(Word, Object)) --> [Word], { preposition(Word) }, noun_phrase(_, Object).

determiner(_, the) --> [the].
determiner(singular, a) --> [a].
determiner(singular, every) --> [every].
determiner(plural, none) --> [].

adjectives([]) --> [].
adjectives([Word|Words]) --> [Word], { adjective(Word) }, adjectives(Words).

noun(singular, Word) --> [Word], { noun_forms(Word, _) }.
noun(plural, Stem) --> [Word], { noun_forms(Stem, Word) }.

verb(singular, Kind, Stem) --> [Word], { verb_forms(Stem, Word, Kind) }.
verb(plural, Kind, Word) --> [Word], { verb_forms(Word, _, Kind) }.

noun_forms(pilot, pilots).
noun_forms(bird, birds).
noun_forms(child, children).
noun_forms(telescope, telescopes).
noun_forms(map, maps).
noun_forms(hill, hills).
noun_forms(river, rivers).

verb_forms(see, sees, transitive).
verb_forms(like, likes, transitive).
verb_forms(follow, follows, transitive).
verb_forms(follow, follows, intransitive).
verb_forms(sleep, sleeps, intransitive).

adjective(old).
adjective(quiet).

preposition(with).
preposition(on).
preposition(near).
preposition(to).

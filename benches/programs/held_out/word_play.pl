% Word games on atoms: anagrams, rotations, palindromic parts and a chain of one-letter changes.

iterations(180).

benchmark :-
    words(Words),
    signatures(Words, Signed),
    keysort(Signed, Sorted),
    classes(Sorted, Classes),
    length(Classes, ClassCount),
    findall(Word-Other, rotation_pair(Words, Word, Other), Rotations),
    findall(Part, ( member(Word, Words), palindrome_in(Word, Part) ), Parts),
    sort(Parts, Palindromes),
    ladder([[cold]], [cold], Words, warm, Ladder),
    Answer = [ClassCount, Rotations, Palindromes, Ladder],
    Answer == [26,
               [enlist-listen, stone-tones, stale-tales, evil-vile, earth-heart,
                pots-spot, stop-tops],
               [anana, evive, level, otato, reviver, rotator],
               [cold, cord, card, ward, warm]].

words([listen, silent, enlist, stone, notes, tones, onset, least, steal, stale, slate, tales,
       level, banana, rotator, reviver, cold, cord, card, ward, warm, word, worm, bold, bolt,
       colt, corm, wore, core, care, race, acre, evil, live, veil, vile, table, bleat, ample,
       maple, heart, earth, hater, spot, pots, tops, stop, post]).

signatures([], []).
signatures([Word|Words], [Signature-Word|Signed]) :-
    atom_chars(Word, Chars),
    insertion_sort(Chars, Ordered),
    atom_chars(Signature, Ordered),
    signatures(Words, Signed).

insertion_sort([], []).
insertion_sort([X|Xs], Sorted) :- insertion_sort(Xs, Rest), insert(Rest, X, Sorted).

insert([Y|Ys], X, [Y|Zs]) :- Y @< X, !, insert(Ys, X, Zs).
insert(Ys, X, [X|Ys]).

classes([], []).
classes([Signature-_|Signed], Classes) :-
    (   Signed = [Signature-_|_]
    ->  Classes = Rest
    ;   Classes = [Signature|Rest]
    ),
    classes(Signed, Rest).

rotation_pair(Words, Word, Other) :-
    member(Word, Words),
    atom_concat(Front, Back, Word),
    atom_concat(Back, Front, Other),
    Word @< Other,
    member(Other, Words).

palindrome_in(Word, Part) :-
    sub_atom(Word, _, Length, _, Part),
    Length >= 5,
    atom_codes(Part, Codes),
    reverse(Codes, Codes).

% Breadth-first search over a queue of paths, each with its newest word first.
ladder([[Goal|Path]|_], _, _, Goal, Ladder) :-
    !,
    reverse([Goal|Path], Ladder).
ladder([[Word|Path]|Queue], Seen, Words, Goal, Ladder) :-
    findall(Next, ( member(Next, Words), one_apart(Word, Next), \+ member(Next, Seen) ), Fresh),
    findall([Next, Word|Path], member(Next, Fresh), Longer),
    append(Queue, Longer, NewQueue),
    append(Fresh, Seen, NowSeen),
    ladder(NewQueue, NowSeen, Words, Goal, Ladder).

one_apart(Word, Other) :-
    atom_length(Word, Length),
    atom_length(Other, Length),
    sub_atom(Word, Before, 1, After, _),
    sub_atom(Word, 0, Before, _, Start),
    sub_atom(Other, 0, Before, _, Start),
    sub_atom(Word, _, After, 0, End),
    sub_atom(Other, _, After, 0, End),
    !.

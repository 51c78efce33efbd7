% Atom handling: builds identifiers, converts them between naming styles and takes them apart.

iterations(170).

benchmark :-
    findall(Name, identifier(Name), Names),
    convert_all(Names, 0, Characters),
    findall(Name, ( member(Name, Names), mentions(Name, 'er_') ), Matches),
    length(Matches, MatchCount),
    Characters-MatchCount == 2992-144.

verb(get). verb(set). verb(render). verb(parse). verb(filter). verb(close).

noun(buffer). noun(window). noun(token). noun(socket). noun(header).

identifier(Name) :-
    verb(Verb),
    noun(Noun),
    between(1, 8, Version),
    number_codes(Version, Digits),
    atom_codes(Suffix, [0'v|Digits]),
    join([Verb, Noun, Suffix], '_', Name).

join([Word], _, Word) :- !.
join([Word|Words], Separator, Joined) :-
    join(Words, Separator, Rest),
    atom_concat(Word, Separator, Front),
    atom_concat(Front, Rest, Joined).

split(Atom, Separator, [Word|Words]) :-
    sub_atom(Atom, Before, _, After, Separator),
    !,
    sub_atom(Atom, 0, Before, _, Word),
    sub_atom(Atom, _, After, 0, Rest),
    split(Rest, Separator, Words).
split(Atom, _, [Atom]).

mentions(Atom, Part) :- sub_atom(Atom, _, _, _, Part), !.

% Each name must survive the trip to camel case and back.
convert_all([], Characters, Characters).
convert_all([Name|Names], SoFar, Characters) :-
    camel_case(Name, Camel),
    snake_case(Camel, Snake),
    Snake == Name,
    atom_length(Camel, Length),
    Next is SoFar + Length,
    convert_all(Names, Next, Characters).

camel_case(Snake, Camel) :-
    split(Snake, '_', [First|Words]),
    capitalise_all(Words, Capitalised),
    join([First|Capitalised], '', Camel).

capitalise_all([], []).
capitalise_all([Word|Words], [Capitalised|Rest]) :-
    atom_codes(Word, [Lower|Codes]),
    Upper is Lower - 32,
    atom_codes(Capitalised, [Upper|Codes]),
    capitalise_all(Words, Rest).

snake_case(Camel, Snake) :-
    atom_chars(Camel, Chars),
    lower_humps(Chars, Lowered),
    atom_chars(Snake, Lowered).

lower_humps([], []).
lower_humps([Char|Chars], Lowered) :-
    (   Char @>= 'A', Char @=< 'Z'
    ->  char_code(Char, Upper),
        Code is Upper + 32,
        char_code(Lower, Code),
        Lowered = ['_', Lower|Rest]
    ;   Lowered = [Char|Rest]
    ),
    lower_humps(Chars, Rest).

% Reads comma-separated records from character codes, and rejects bad rows with catch and throw.

iterations(360).

benchmark :-
    document(60, Codes),
    rows(Codes, Rows),
    import(Rows, 0, Value, Problems),
    length(Problems, Rejected),
    Problems = [First, Second, Third|_],
    Answer = imported(Value, Rejected, [First, Second, Third]),
    Answer == imported(554400, 180, [not_a_number(twelve), width(3), no_name]).

sample('bolt,"hex, zinc plated",250,4').
sample('washer,"the ""wide"" kind",1200,1').
sample('bracket,steel,twelve,35').
sample('hinge,brass,48,120').
sample('spring,,300').
sample(',unlabelled,5,5').
sample('dowel,"beech, 8 mm",640,2').

document(Copies, Codes) :-
    findall(Line, ( between(1, Copies, _), sample(Line) ), Lines),
    lines_codes(Lines, Codes).

lines_codes([], []).
lines_codes([Line|Lines], Codes) :-
    lines_codes(Lines, Rest),
    atom_codes(Line, Front),
    append(Front, [10|Rest], Codes).

rows([], []) :- !.
rows(Codes, [Row|Rows]) :-
    fields(Codes, Row, Rest),
    rows(Rest, Rows).

fields(Codes, [Field|Fields], Rest) :-
    field(Codes, Field, [Delimiter|After]),
    (   Delimiter == 10
    ->  Fields = [], Rest = After
    ;   fields(After, Fields, Rest)
    ).

% 34 is the double quote, 44 the comma and 10 the end of a line.
field([34|Codes], Field, Rest) :- !, quoted(Codes, Field, Rest).
field(Codes, Field, Rest) :- bare(Codes, Field, Rest).

quoted([34, 34|Codes], [34|Field], Rest) :- !, quoted(Codes, Field, Rest).
quoted([34|Rest], [], Rest) :- !.
quoted([Code|Codes], [Code|Field], Rest) :- quoted(Codes, Field, Rest).

bare([Code|Codes], [Code|Field], Rest) :- \+ delimiter(Code), !, bare(Codes, Field, Rest).
bare(Rest, [], Rest).

delimiter(44).
delimiter(10).

import([], Value, Value, []).
import([Row|Rows], SoFar, Value, Problems) :-
    catch(part(Row, Part), bad_row(Why), Part = rejected(Why)),
    (   Part = part(_, _, Quantity, Price)
    ->  Next is SoFar + Quantity * Price, Problems = More
    ;   Part = rejected(Problem), Next = SoFar, Problems = [Problem|More]
    ),
    import(Rows, Next, Value, More).

part([NameField, NoteField, QuantityField, PriceField], part(Name, Note, Quantity, Price)) :-
    !,
    (   NameField == []
    ->  throw(bad_row(no_name))
    ;   atom_codes(Name, NameField)
    ),
    atom_codes(Note, NoteField),
    natural(QuantityField, Quantity),
    natural(PriceField, Price).
part(Row, _) :-
    length(Row, Width),
    throw(bad_row(width(Width))).

natural(Codes, N) :-
    Codes \== [],
    \+ ( member(Code, Codes), ( Code < 0'0 ; Code > 0'9 ) ),
    !,
    number_codes(N, Codes).
natural(Codes, _) :-
    atom_codes(Text, Codes),
    throw(bad_row(not_a_number(Text))).

% library(ansi_term): text in colour, if the output is a terminal.

:- public([ansi_format/3]).

ansi_format(Attributes, Format, Arguments) :-
    current_output(Stream),
    (   stream_property(Stream, tty(true)), check_acyclic(Attributes), flatten([Attributes], Each),
        findall(Code, ( member(Attribute, Each), nonvar(Attribute), ansi_code(Attribute, Code) ),
            Codes),
        Codes \== []
    ->  atomic_list_concat(Codes, ;, Sequence), format(atom(Text), Format, Arguments),
        format('\e[~am~a\e[0m', [Sequence, Text]), flush_output
    ;   format(Format, Arguments)
    ).

ansi_code(Style, Code) :-
    nth0(Code, [reset, bold, faint, italic, underline, blink(slow), blink(rapid), negative, conceal,
                crossed_out], Style).
ansi_code(fg(Colour), Code) :- ansi_colour(Colour, 30, Code).
ansi_code(bg(Colour), Code) :- ansi_colour(Colour, 40, Code).
ansi_code(hfg(Colour), Code) :- ansi_colour(Colour, 90, Code).
ansi_code(hbg(Colour), Code) :- ansi_colour(Colour, 100, Code).
ansi_code(fg8(Number), Code) :- ansi_colour(Number, 30, Code).
ansi_code(bg8(Number), Code) :- ansi_colour(Number, 40, Code).
ansi_code(fg(Red, Green, Blue), Code) :- format(atom(Code), '38;2;~d;~d;~d', [Red, Green, Blue]).
ansi_code(bg(Red, Green, Blue), Code) :- format(atom(Code), '48;2;~d;~d;~d', [Red, Green, Blue]).

ansi_colour(Colour, Base, Code) :-
    (   integer(Colour) -> Extended is Base + 8, format(atom(Code), '~d;5;~d', [Extended, Colour])
    ;   Colour == default -> Code is Base + 9
    ;   nth0(Offset, [black, red, green, yellow, blue, magenta, cyan, white], Colour)
    ->  Code is Base + Offset
    ).

% library(portray_text): print/1 shows a list of printable codes as text in back quotes.

:- public([portray_text/1, set_portray_text/2, set_portray_text/3]).

% '$text_portrayal'(Key, Value), for each setting that has been changed.
:- private_dynamic('$text_portrayal'/2).

usual_text_portrayal(enabled, boolean, false).
usual_text_portrayal(min_length, nonneg, 3).
usual_text_portrayal(ellipsis, nonneg, 30).

text_portrayal(Key, Value) :-
    ( '$text_portrayal'(Key, Set) -> Value = Set ; usual_text_portrayal(Key, _, Value) ).

portray_text(IsEnabled) :- set_portray_text(enabled, IsEnabled).

set_portray_text(Key, Value) :- set_portray_text(Key, _, Value).

set_portray_text(Key, Old, New) :-
    must_be(atom, Key),
    ( usual_text_portrayal(Key, Type, _) -> true ; domain_error(portray_text_setting, Key) ),
    text_portrayal(Key, Old),
    must_be(Type, New),
    retractall('$text_portrayal'(Key, _)), assertz('$text_portrayal'(Key, New)).

portrays_text :- '$text_portrayal'(enabled, true).

% A long text keeps its start and its last five characters.
portrayed_text(List, Text) :-
    portrays_text,
    '$skip_list'(List, Tail, Length), ( var(Tail) -> true ; Tail == [] ),
    text_portrayal(min_length, Least), Length >= max(Least, 1),
    printable_codes(Length, List, Codes),
    text_portrayal(ellipsis, Most),
    (   Length > Most, Most > 5
    ->  Kept is Most - 5, length(Start, Kept), append(Start, _, Codes),
        End = [_, _, _, _, _], once(append(_, End, Codes)), append([Start, "...", End], Shown)
    ;   Shown = Codes
    ),
    findall(Code, ( member(Each, Shown), escaped_text_code(Each, Code) ), Escaped),
    (   var(Tail)
    ->  format(atom(Text), '`~s|~w`', [Escaped, Tail])
    ;   format(atom(Text), '`~s`', [Escaped])
    ).

printable_codes(0, _, []) :- !.
printable_codes(Count, [Code|List], [Code|Codes]) :-
    integer(Code), ( Code >= 0'\s, Code < 127 -> true ; memberchk(Code, "\t\n\r") ),
    Fewer is Count - 1, printable_codes(Fewer, List, Codes).

escaped_text_code(Code, Shown) :-
    (   memberchk(Code-Letter, [0'\t-0't, 0'\n-0'n, 0'\r-0'r, 0'\\-0'\\, 0'`-0'`])
    ->  member(Shown, [0'\\, Letter])
    ;   Shown = Code
    ).

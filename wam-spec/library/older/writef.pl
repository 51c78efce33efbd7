% library(writef): formatted output in the Edinburgh style.

:- public([writef/1, writef/2, swritef/2, swritef/3]).

writef(Format) :- writef(Format, []).

writef(Format, Arguments) :-
    must_be(list, Arguments), format(codes(Codes), '~w', [Format]),
    ( is_list(Format) -> writef_codes(Format, Arguments) ; writef_codes(Codes, Arguments) ).

swritef(String, Format) :- swritef(String, Format, []).
swritef(String, Format, Arguments) :- with_output_to(string(String), '$writef'(Format, Arguments)).

'$writef'(Format, Arguments) :- writef(Format, Arguments).

% What is no directive, or lacks its argument, is written as it stands.
writef_codes([], _).
writef_codes([Code|Codes], Arguments) :-
    (   Code == 0'%, writef_directive(Codes, Later, Arguments, Others)
    ->  writef_codes(Later, Others)
    ;   Code == 0'\\, writef_escape(Codes, Later, Meant)
    ->  put_code(Meant), writef_codes(Later, Arguments)
    ;   put(Code), writef_codes(Codes, Arguments)
    ).

writef_directive([0'w|Later], Later, [Term|Others], Others) :- write(Term).
writef_directive([0'q|Later], Later, [Term|Others], Others) :- writeq(Term).
writef_directive([0'd|Later], Later, [Term|Others], Others) :- display(Term).
writef_directive([0'p|Later], Later, [Term|Others], Others) :- print(Term).
writef_directive([0't|Later], Later, [Term|Others], Others) :- print(Term).
writef_directive([0's|Later], Later, [Text|Others], Others) :- format('~s', [Text]).
writef_directive([0'n|Later], Later, [Code|Others], Others) :- put(Code).
writef_directive([0'f|Later], Later, Others, Others) :- flush_output.
writef_directive([0'r|Later], Later, [Term, Count|Others], Others) :-
    forall(between(1, Count, _), write(Term)).
writef_directive(Codes, Later, [Term|Others], Others) :-
    dcg_short_integer(Codes, Width, [Letter|Later]),
    format(atom(Text), '~w', [Term]), atom_length(Text, Length), Room is max(1, Width - Length),
    (   memberchk(Letter, "lL") -> Before = 0
    ;   memberchk(Letter, "rR") -> Before = Room
    ;   memberchk(Letter, "cC"), Before is (Room + 1) // 2
    ),
    tab(Before), write(Text), tab(Room - Before).

writef_escape([Letter|Later], Later, Code) :-
    memberchk(Letter-Code, [0'n-0'\n, 0'l-0'\n, 0'r-0'\n, 0't-0'\t, 0'%-0'%, 0'\\-0'\\]).
writef_escape(Codes, Later, Code) :-
    member(Digits, [[_, _, _], [_, _], [_]]), append(Digits, Later, Codes), digits(_, Digits, []),
    number_codes(Code, Digits).

% library(utf8) and library(base64).

:- public([utf8_codes/3, base64/2, base64url/2]).

% --- UTF-8 ------------------------------------------------------------------------------------

utf8_codes(Codes, S0, S) :-
    (   Codes = [Code|Later], ( var(Code) -> utf8_decoded(Code, S0, S1) ; utf8_encoded(Code, S0, S1) )
    ->  utf8_codes(Later, S1, S)
    ;   Codes = [], S = S0
    ).

utf8_encoded(Code, [First|S0], S) :-
    (   Code < 0x80 -> Count = 0, Mark = 0
    ;   Code < 0x800 -> Count = 1, Mark = 0xC0
    ;   Code < 0x10000 -> Count = 2, Mark = 0xE0
    ;   Count = 3, Mark = 0xF0
    ),
    First is Mark \/ Code >> (6 * Count),
    utf8_tail(Count, Code, S0, S).

utf8_tail(0, _, S, S) :- !.
utf8_tail(Count, Code, [Byte|S0], S) :-
    Fewer is Count - 1, Byte is 0x80 \/ (Code >> (6 * Fewer) /\ 0x3F), utf8_tail(Fewer, Code, S0, S).

utf8_decoded(Code, [First|S0], S) :-
    integer(First),
    (   First < 0x80
    ->  Code = First, S = S0
    ;   First >= 0xC0, First < 0xF8,
        Count is 6 - msb(0xFF - First), Bits is First /\ (0x3F >> Count),
        utf8_gathered(Count, Bits, Code, S0, S)
    ).

utf8_gathered(0, Code, Code, S, S) :- !.
utf8_gathered(Count, Bits, Code, [Byte|S0], S) :-
    integer(Byte), Byte >> 6 =:= 2, More is Bits << 6 \/ (Byte /\ 0x3F), Fewer is Count - 1,
    utf8_gathered(Fewer, More, Code, S0, S).

% --- Base 64 ----------------------------------------------------------------------------------

% The characters of the plain text are its bytes.
base64(Plain, Encoded) :-
    (   nonvar(Plain)
    ->  base64_text(Plain, Bytes), must_be(list(between(0, 255)), Bytes),
        base64_encoded(Bytes, '+/', Codes), base64_result(Encoded, Codes)
    ;   base64_decoded(Encoded, '+/', Bytes), atom_codes(Plain, Bytes)
    ).

% The plain text is UTF-8.
base64url(Plain, Encoded) :-
    (   nonvar(Plain)
    ->  base64_text(Plain, Text), utf8_codes(Text, Bytes, []),
        base64_encoded(Bytes, '-_', Codes), base64_result(Encoded, Codes)
    ;   base64_decoded(Encoded, '-_', Bytes), utf8_codes(Text, Bytes, []), atom_codes(Plain, Text)
    ).

base64_text(Text, Codes) :- must_be(nonvar, Text), string_codes(Text, Codes).

base64_result(Text, Codes) :- ( var(Text) -> atom_codes(Text, Codes) ; base64_text(Text, Codes) ).

base64_alphabet(Last, Alphabet) :-
    atom_concat('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789', Last, Atom),
    atom_codes(Atom, Alphabet).

base64_encoded(Bytes, Last, Codes) :-
    regrouped(Bytes, 8, 6, 0, 0, Digits), base64_alphabet(Last, Alphabet), Table =.. [codes|Alphabet],
    length(Digits, Length), Missing is -Length mod 4,
    findall(Code, ( member(Digit, Digits), Number is Digit + 1, arg(Number, Table, Code)
                  ; between(1, Missing, _), Code = 0'= ),
            Codes).

base64_decoded(Text, Last, Bytes) :-
    base64_text(Text, Codes), base64_alphabet(Last, Alphabet),
    findall(Digit, ( member(Code, Codes), Code =\= 0'=, base64_digit(Code, Alphabet, Text, Digit) ),
            Digits),
    regrouped(Digits, 6, 8, 0, 0, All), length(Digits, Length), Whole is Length * 6 // 8,
    length(Bytes, Whole), append(Bytes, _, All), !.

base64_digit(Code, Alphabet, Text, Digit) :-
    ( nth0(Found, Alphabet, Code) -> Digit = Found ; syntax_error(base64_char(Code, Text)) ).

% From digits of In bits to those of Out bits. Held has Count bits, and the last digit is padded.
regrouped(Digits, In, Out, Held, Count, Result) :-
    (   Count >= Out
    ->  Left is Count - Out, Digit is Held >> Left, Kept is Held /\ (1 << Left - 1),
        Result = [Digit|Rest], regrouped(Digits, In, Out, Kept, Left, Rest)
    ;   Digits = [Next|Later]
    ->  More is Held << In \/ Next, Bits is Count + In, regrouped(Later, In, Out, More, Bits, Result)
    ;   Count > 0 -> Digit is Held << (Out - Count), Result = [Digit]
    ;   Result = []
    ).

% Strings as bytes, in an encoding.

:- public([string_bytes/3]).

string_bytes(String, Bytes, Name) :-
    must_be(atom, Name),
    (   ( Name == utf16le ; Name == utf16be ) -> Encoding = Name
    ;   encoding_named(Name, Encoding) -> true
    ;   domain_error(encoding, Name)
    ),
    (   var(String)
    ->  must_be(list(between(0, 255)), Bytes),
        decoded_bytes(Bytes, Encoding, Codes), string_codes(String, Codes)
    ;   string_codes(String, Codes), encoded_codes(Codes, Encoding, Found), Bytes = Found
    ).

encoded_codes([], _, []).
encoded_codes([Code|Codes], Encoding, Bytes) :-
    ( encoded_code(Encoding, Code, Bytes, Rest) -> true ; representation_error(encoding) ),
    encoded_codes(Codes, Encoding, Rest).

encoded_code(utf8, Code, [Lead|Bytes], Rest) :- !,
    (   Code < 0x80
    ->  Lead = Code, Bytes = Rest
    ;   More is (msb(Code) - 1) // 5, Lead is (0x7f80 >> More) /\ 0xff \/ (Code >> (6 * More)),
        continuation_bytes(More, Code, Bytes, Rest)
    ).
encoded_code(Encoding, Code, Bytes, Rest) :-
    (   \+ utf16_unit(Encoding, _, _, _, _) -> Code < 256, Bytes = [Code|Rest]
    ;   Code < 0x10000
    ->  High is Code >> 8, Low is Code /\ 0xff, utf16_unit(Encoding, High, Low, Bytes, Rest)
    ;   First is 0xd7c0 + (Code >> 10), Second is 0xdc00 + (Code /\ 0x3ff),
        encoded_code(Encoding, First, Bytes, Middle), encoded_code(Encoding, Second, Middle, Rest)
    ).

continuation_bytes(0, _, Rest, Rest) :- !.
continuation_bytes(Count, Code, [Byte|Bytes], Rest) :-
    Fewer is Count - 1, Byte is 0x80 \/ ((Code >> (6 * Fewer)) /\ 0x3f),
    continuation_bytes(Fewer, Code, Bytes, Rest).

utf16_unit(utf16le, High, Low, [Low, High|Rest], Rest).
utf16_unit(utf16be, High, Low, [High, Low|Rest], Rest).

% A byte that is no part of a character stands for itself.
decoded_bytes([], _, []).
decoded_bytes([Byte|Bytes], Encoding, [Code|Codes]) :-
    ( decoded_code(Encoding, [Byte|Bytes], Found, Rest) -> Code = Found ; Code = Byte, Rest = Bytes ),
    decoded_bytes(Rest, Encoding, Codes).

decoded_code(utf8, [Lead|Bytes], Code, Rest) :- !,
    Lead >= 0xc2, Lead < 0xf8,
    More is 6 - msb(0xff - Lead), Bits is Lead /\ (0x3f >> More),
    continued_code(More, Bits, Bytes, Code, Rest).
decoded_code(Encoding, Bytes, Code, Rest) :-
    utf16_unit(Encoding, High, Low, Bytes, Later),
    (   High >> 2 =:= 0x36, utf16_unit(Encoding, NextHigh, NextLow, Later, Rest)
    ->  Code is ((High << 8 + Low - 0xd7c0) << 10) + (NextHigh /\ 3) << 8 + NextLow
    ;   Code is High << 8 + Low, Rest = Later
    ).

continued_code(0, Code, Rest, Code, Rest) :- !.
continued_code(Count, Bits, [Byte|Bytes], Code, Rest) :-
    Byte >> 6 =:= 2, More is Bits << 6 \/ (Byte /\ 0x3f), Fewer is Count - 1,
    continued_code(Fewer, More, Bytes, Code, Rest).

% variant_sha1/2: SHA-1, as FIPS 180-4 describes it, of a term's text.

:- public([variant_sha1/2]).

variant_sha1(Term, Digest) :-
    check_acyclic(Term),
    copy_term_nat(Term, Copy), numbervars(Copy, 0, _, [functor_name('$variable')]),
    format(codes(Codes), '~W', [Copy, [quoted(true), ignore_ops(true)]]),
    utf8_codes(Codes, Bytes, []),
    sha1_of_bytes(Bytes, Found),
    Digest = Found.

sha1_of_bytes(Bytes, Digest) :-
    length(Bytes, Length), Zeros is (55 - Length) mod 64, length(Padding, Zeros), bind_each(Padding, 0),
    findall(Byte, ( between(1, 8, Place), Byte is (8 * Length) >> (64 - 8 * Place) /\ 0xFF ), Size),
    append([Bytes, [0x80|Padding], Size], Message),
    regrouped(Message, 8, 32, 0, 0, Words),
    sha1_blocks(Words, [0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0], State),
    regrouped(State, 32, 4, 0, 0, Digits), dcg_hexadecimal(Digits, Codes),
    atom_codes(Digest, Codes).

sha1_blocks([], State, State).
sha1_blocks([Word|Words], [A, B, C, D, E], State) :-
    length(Block, 16), append(Block, Later, [Word|Words]), append(Block, End, Schedule),
    sha1_rounds(0, Schedule, End, A, B, C, D, E, Mixed),
    sha1_sums([A, B, C, D, E], Mixed, Next),
    sha1_blocks(Later, Next, State).

sha1_sums([], [], []).
sha1_sums([A|As], [B|Bs], [Sum|Sums]) :- Sum is (A + B) /\ 0xFFFFFFFF, sha1_sums(As, Bs, Sums).

% The schedule has the next 16 words, and each round adds one at its open end.
sha1_rounds(80, _, _, A, B, C, D, E, Mixed) :- !, Mixed = [A, B, C, D, E].
sha1_rounds(Round, [Word|Schedule], [New|End], A, B, C, D, E, Mixed) :-
    Schedule = [_, W2, _, _, _, _, _, W8, _, _, _, _, W13|_],
    Fresh is Word xor W2 xor W8 xor W13, rotated_word(Fresh, 1, New),
    (   Round < 20 -> Part is (D xor (B /\ (C xor D))) + 0x5A827999
    ;   Round < 40 -> Part is (B xor C xor D) + 0x6ED9EBA1
    ;   Round < 60 -> Part is ((B /\ C) \/ (D /\ (B \/ C))) + 0x8F1BBCDC
    ;   Part is (B xor C xor D) + 0xCA62C1D6
    ),
    rotated_word(A, 5, Turned), First is (Turned + Part + E + Word) /\ 0xFFFFFFFF,
    rotated_word(B, 30, Third),
    Next is Round + 1,
    sha1_rounds(Next, Schedule, End, First, A, Third, C, D, Mixed).

rotated_word(Word, Bits, Rotated) :-
    Rotated is (Word /\ (0xFFFFFFFF >> Bits)) << Bits \/ Word >> (32 - Bits).

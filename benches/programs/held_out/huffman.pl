% Huffman coding: builds a code for a text, packs the text into bytes and unpacks it again.

iterations(140).

benchmark :-
    message(Text),
    frequencies(Text, [], Frequencies),
    keysort(Frequencies, Forest),
    grow(Forest, Tree),
    findall(Symbol-Path, path(Tree, Symbol, Path), Book),
    encode(Text, Book, Bits),
    pack(Bits, Bytes),
    unpack(Bytes, Padded),
    length(Text, Length),
    decode(Length, Tree, Padded, Decoded),
    Decoded == Text,
    length(Bytes, Size),
    Size == 703.

message(Text) :-
    findall(Code, ( between(1, 10, _), phrase_used(Phrase), atom_codes(Phrase, Codes),
                    member(Code, Codes) ),
            Text).

phrase_used('A short code for the common letter, and a long one for the rare: ').
phrase_used('that is all there is to it, give or take a few quirky bytes of padding. ').

frequencies([], Frequencies, Frequencies).
frequencies([Symbol|Text], SoFar, Frequencies) :-
    bump(SoFar, Symbol, Next),
    frequencies(Text, Next, Frequencies).

bump([], Symbol, [1-leaf(Symbol)]).
bump([N-leaf(Symbol)|Rest], Symbol, [M-leaf(Symbol)|Rest]) :- !, M is N + 1.
bump([Entry|Rest], Symbol, [Entry|Bumped]) :- bump(Rest, Symbol, Bumped).

grow([_-Tree], Tree) :- !.
grow([M-Left, N-Right|Forest], Tree) :-
    Weight is M + N,
    plant(Forest, Weight-fork(Left, Right), Planted),
    grow(Planted, Tree).

plant([M-Light|Forest], N-Tree, [M-Light|Planted]) :- M =< N, !, plant(Forest, N-Tree, Planted).
plant(Forest, Entry, [Entry|Forest]).

path(leaf(Symbol), Symbol, []).
path(fork(Left, _), Symbol, [0|Path]) :- path(Left, Symbol, Path).
path(fork(_, Right), Symbol, [1|Path]) :- path(Right, Symbol, Path).

encode([], _, []).
encode([Symbol|Text], Book, Bits) :-
    member(Symbol-Path, Book),
    !,
    append(Path, Rest, Bits),
    encode(Text, Book, Rest).

pack([], []).
pack([Bit|Bits], [Byte|Bytes]) :-
    gather(8, [Bit|Bits], 0, Byte, Rest),
    pack(Rest, Bytes).

gather(0, Bits, Byte, Byte, Bits) :- !.
gather(N, [], SoFar, Byte, []) :- Byte is SoFar << N.
gather(N, [Bit|Bits], SoFar, Byte, Rest) :-
    Next is (SoFar << 1) \/ Bit,
    M is N - 1,
    gather(M, Bits, Next, Byte, Rest).

unpack([], []).
unpack([Byte|Bytes], Bits) :-
    spread(7, Byte, Bits, Rest),
    unpack(Bytes, Rest).

spread(Place, _, Bits, Bits) :- Place < 0, !.
spread(Place, Byte, [Bit|Bits], Rest) :-
    Bit is (Byte >> Place) /\ 1,
    Lower is Place - 1,
    spread(Lower, Byte, Bits, Rest).

decode(0, _, _, []) :- !.
decode(N, Tree, Bits, [Symbol|Text]) :-
    descend(Tree, Bits, Symbol, Rest),
    M is N - 1,
    decode(M, Tree, Rest, Text).

descend(leaf(Symbol), Bits, Symbol, Bits).
descend(fork(Left, _), [0|Bits], Symbol, Rest) :- descend(Left, Bits, Symbol, Rest).
descend(fork(_, Right), [1|Bits], Symbol, Rest) :- descend(Right, Bits, Symbol, Rest).

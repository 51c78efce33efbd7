% library(dcg/basics): the pieces of most grammars over codes.
%
% The input may be a lazy list, so it is only ever unified, and never tested.

:- public([string_without/4, string/3, blank/2, blanks/2, nonblank/3, nonblanks/3, blanks_to_nl/2,
           white/2, whites/2, alpha_to_lower/3, digit/3, digits/3, integer/3, float/3, number/3,
           xdigit/3, xdigits/3, xinteger/3, eos/2, eol/2, remainder/3, prolog_var_name/3, atom/3]).

% --- Any text ---------------------------------------------------------------------------------

string_without(Ends, Codes, S0, S) :-
    ( atomic(Ends), \+ atom(Ends), Ends \== [] -> string_codes(Ends, Stops) ; Stops = Ends ),
    must_be(list, Stops),
    dcg_up_to(Stops, Codes, S0, S).

dcg_up_to(Stops, Codes, S0, S) :-
    (   S0 = [Code|S1], Codes = [Code|Rest], \+ memberchk(Code, Stops)
    ->  dcg_up_to(Stops, Rest, S1, S)
    ;   Codes = [], S = S0
    ).

string([], S, S).
string([Code|Codes], [Code|S0], S) :- string(Codes, S0, S).

eos([], []).

eol(S0, S) :-
    (   S0 = [0'\n|S1] -> S = S1
    ;   S0 = [0'\r, 0'\n|S1] -> S = S1
    ;   eos(S0, S)
    ).

remainder(Rest, Rest, []).

atom(Atomic, S0, S) :- '$need_grammars', must_be(nonvar, Atomic), format(codes(S0, S), '~w', [Atomic]).

% --- Layout -----------------------------------------------------------------------------------

blank([Code|S], S) :- dcg_is_blank(Code).

blanks(S0, S) :- ( S0 = [Code|S1], dcg_is_blank(Code) -> blanks(S1, S) ; S = S0 ).

blanks_to_nl(S0, S) :-
    (   S0 = [0'\n|S1] -> S = S1
    ;   S0 = [Code|S1], dcg_is_blank(Code) -> blanks_to_nl(S1, S)
    ;   eos(S0, S)
    ).

white([Code|S], S) :- dcg_is_white(Code).

whites(S0, S) :- ( S0 = [Code|S1], dcg_is_white(Code) -> whites(S1, S) ; S = S0 ).

nonblank(Code, [Code|S], S) :- dcg_is_visible(Code).

nonblanks(Codes, S0, S) :-
    (   S0 = [Code|S1], Codes = [Code|Rest], dcg_is_visible(Code)
    ->  nonblanks(Rest, S1, S)
    ;   Codes = [], S = S0
    ).

dcg_is_blank(Code) :-
    (   integer(Code), Code < 128
    ->  ( Code =:= 0'\s -> true ; Code >= 0'\t, Code =< 0'\r )
    ;   nonvar(Code), '$need_grammars', code_type(Code, space)
    ).

dcg_is_white(Code) :-
    (   integer(Code)
    ->  ( Code =:= 0'\s -> true ; Code =:= 0'\t )
    ;   nonvar(Code), '$need_grammars', code_type(Code, white)
    ).

dcg_is_visible(Code) :-
    ( integer(Code), Code < 127 -> Code > 0'\s ; nonvar(Code), code_type(Code, graph) ).

% --- Letters ----------------------------------------------------------------------------------

alpha_to_lower(Lower, [Code|S], S) :-
    (   var(Code)
    ->  Code = Lower
    ;   code_type(Code, alpha), code_of(Code, Given), '$in_case'(lower, Given, Lower)
    ).

prolog_var_name(Name, [First|S0], S) :-
    code_of(First, Code), '$class'(Code, upper),
    dcg_word(Codes, S0, S),
    atom_codes(Name, [Code|Codes]).

dcg_word(Codes, S0, S) :-
    (   S0 = [Code|S1], nonvar(Code), code_type(Code, csym)
    ->  Codes = [Code|Rest], dcg_word(Rest, S1, S)
    ;   Codes = [], S = S0
    ).

% --- Numbers ----------------------------------------------------------------------------------

digit(Code, [Code|S], S) :- dcg_is_digit(Code).

digits(Codes, S0, S) :-
    (   S0 = [Code|S1], Codes = [Code|Rest], dcg_is_digit(Code)
    ->  digits(Rest, S1, S)
    ;   Codes = [], S = S0
    ).

dcg_is_digit(Code) :-
    (   integer(Code) -> Code >= 0'0, Code =< 0'9
    ;   var(Code) -> between(0'0, 0'9, Code)
    ;   '$need_grammars', code_type(Code, digit)
    ).

integer(Integer, S0, S) :-
    '$need_grammars',
    (   nonvar(Integer) -> Value is Integer, must_be(integer, Value), dcg_spelled(Value, S0, S)
    ;   dcg_short_integer(S0, Value, S1) -> Integer = Value, S = S1
    ;   dcg_signed_digits(Codes, [], S0, S), dcg_number(Codes, Integer)
    ).

% The common case needs no list of digits. It fails for any other, such as a long or a negative number.
dcg_short_integer([Code|S0], Value, S) :-
    integer(Code), Code >= 0'0, Code =< 0'9, First is Code - 0'0,
    dcg_more_digits(S0, First, Value, S).

dcg_more_digits([Code|S0], Before, Value, S) :- integer(Code), Code >= 0'0, Code =< 0'9, !,
    Before < 100000000000000000,
    Next is Before * 10 + Code - 0'0,
    dcg_more_digits(S0, Next, Value, S).
dcg_more_digits(S, Value, Value, S).

float(Float, S0, S) :- number(Float, S0, S), float(Float).

number(Number, S0, S) :- nonvar(Number), !,
    '$need_grammars', must_be(number, Number), dcg_spelled(Number, S0, S).
number(Number, S0, S) :-
    '$need_grammars',
    dcg_signed_digits(Codes, Fraction, S0, S1),
    (   S1 = [0'.|S2], dcg_some_digits(Decimals, Exponent, S2, S3)
    ->  Fraction = [0'.|Decimals]
    ;   Fraction = Exponent, S3 = S1
    ),
    (   S3 = [Mark|S4], ( Mark == 0'e ; Mark == 0'E )
    ->  Exponent = [0'e|Power], dcg_signed_digits(Power, [], S4, S)
    ;   Exponent = [], S = S3
    ),
    dcg_number(Codes, Number).

dcg_signed_digits(Codes, Tail, S0, S) :-
    dcg_sign(Codes, Digits, S0, S1), dcg_some_digits(Digits, Tail, S1, S).

dcg_sign(Codes, Tail, S0, S) :-
    (   S0 = [Sign|S1], Sign == 0'- -> Codes = [0'-|Tail], S = S1
    ;   S0 = [Sign|S1], Sign == 0'+ -> Codes = Tail, S = S1
    ;   Codes = Tail, S = S0
    ).

dcg_some_digits(Codes, Tail, S0, S) :-
    digits([First|Others], S0, S1), !, S = S1, append([First|Others], Tail, Codes).

dcg_number(Text, Number) :-
    ( Text = [First|_], atom(First) -> number_chars(Number, Text) ; number_codes(Number, Text) ).

dcg_spelled(Number, S0, S) :- format(codes(Codes, Tail), '~w', [Number]), Tail = S, S0 = Codes.

xdigit(Weight, [Code|S], S) :-
    (   integer(Code), Code >= 0'0, Code =< 0'9
    ->  Weight is Code - 0'0
    ;   ( nonvar(Code) ; nonvar(Weight) ) -> code_type(Code, xdigit(Weight))
    ).

xdigits(Weights, S0, S) :-
    (   Weights = [Weight|Rest], xdigit(Weight, S0, S1)
    ->  xdigits(Rest, S1, S)
    ;   Weights = [], S = S0
    ).

xinteger(Integer, S0, S) :- nonvar(Integer), !,
    must_be(integer, Integer), format(codes(S0, S), '~16r', [Integer]).
xinteger(Integer, S0, S) :-
    dcg_sign(Text, [0'0, 0'x|Codes], S0, S1), xdigits([First|Others], S1, S2), !, S = S2,
    dcg_hexadecimal([First|Others], Codes), number_codes(Value, Text), Integer = Value.

dcg_hexadecimal([], []).
dcg_hexadecimal([Weight|Weights], [Code|Codes]) :-
    ( Weight < 10 -> Code is 0'0 + Weight ; Code is 0'a + Weight - 10 ),
    dcg_hexadecimal(Weights, Codes).

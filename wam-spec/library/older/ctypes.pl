% library(ctypes): the classes of characters, each as a predicate on codes.

:- public([is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1,
           is_digit/3, is_endfile/1, is_endline/1, is_graph/1, is_lower/1, is_newline/1, is_newpage/1,
           is_paren/2, is_period/1, is_print/1, is_punct/1, is_quote/1, is_space/1, is_upper/1,
           is_white/1, to_lower/2, to_upper/2, upper_lower/2]).

is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_endline(Code) :- between(0'\n, 0'\r, Code).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_newline(Code) :- code_type(Code, newline).
is_period(Code) :- code_type(Code, period).
is_print(Code) :- code_type(Code, graph).
is_punct(Code) :- code_type(Code, punct).
is_quote(Code) :- code_type(Code, quote).
is_space(Code) :- code_type(Code, space).
is_upper(Code) :- code_type(Code, upper).
is_white(Code) :- code_type(Code, white).

is_endfile(-1).
is_newpage(0'\f).

is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

is_digit(Code, Base, Weight) :-
    between(2, 36, Base),
    between(0'0, 0'z, Code),
    (   Code =< 0'9 -> Value is Code - 0'0
    ;   Code >= 0'a -> Value is Code - 0'a + 10
    ;   Code >= 0'A, Code =< 0'Z, Value is Code - 0'A + 10
    ),
    Value < Base, Weight = Value.

to_lower(Code, Lower) :- ctypes_in_case(lower, Code, Lower).
to_upper(Code, Upper) :- ctypes_in_case(upper, Code, Upper).

ctypes_in_case(Case, Character, Changed) :-
    ( var(Character) -> between(0, 255, Character) ; true ),
    code_of(Character, Code), '$in_case'(Case, Code, Changed).

upper_lower(Upper, Lower) :-
    (   nonvar(Lower)
    ->  code_type(Lower, lower), to_upper(Lower, Upper)
    ;   code_type(Upper, upper), to_lower(Upper, Lower)
    ).

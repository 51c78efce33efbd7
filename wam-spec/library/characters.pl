% The types of characters. Both predicates take characters or codes, but each gives its own kind.

:- public([char_type/2, code_type/2]).

char_type(Character, Type) :- has_character_type(Character, Type, chars, char_type/2).

code_type(Character, Type) :- has_character_type(Character, Type, codes, code_type/2).

% Grammars ask about every character, so a type is checked only if the answer is no.
has_character_type(Character, Type, Form, Indicator) :-
    nonvar(Type), nonvar(Character), Character \== -1, Character \== end_of_file, !,
    code_of(Character, Code),
    ( is_of_type(Type, Code, Form) -> true ; check_character_type(Type, Indicator), fail ).
has_character_type(Character, Type, Form, Indicator) :-
    check_character_type(Type, Indicator),
    (   ( Character == -1 ; Character == end_of_file ), '$has_modules'
    ->  Type = end_of_file
    ;   (   nonvar(Character)
        ->  code_of(Character, Code)
        ;   candidate_code(Type, Code), character_in(Form, Code, Character)
        ),
        ( var(Type) -> character_type_form(Type) ; true ),
        once(is_of_type(Type, Code, Form))
    ).

check_character_type(Type, Indicator) :-
    (   \+ \+ character_type_form(Type) -> true
    ;   '$has_modules' -> error_in(Indicator, type_error(char_type, Type))
    ;   error_in(Indicator, domain_error(char_type, Type))
    ).

code_of(Character, Code) :-
    ( integer(Character) -> '$class'(Character, _), Code = Character ; char_code(Character, Code) ).

character_in(codes, Code, Code).
character_in(chars, Code, Character) :- char_code(Character, Code).

is_character(Term, Code, Form) :-
    ( var(Term) -> character_in(Form, Code, Term) ; code_of(Term, Code) ).

% The codes that are worth trying, when the character is open.
candidate_code(Type, Code) :-
    (   var(Type) -> any_code(Code)
    ;   case_change(Type, Case, Other), nonvar(Other)
    ->  code_of(Other, Given), '$in_case'(Case, Given, Code)
    ;   Type = digit(Weight), integer(Weight) -> Weight >= 0, Weight =< 9, Code is 0'0 + Weight
    ;   functor(Type, Name, _),
        memberchk(Name, [digit, xdigit, ascii, white, end_of_line, newline, period, quote, paren])
    ->  between(0, 127, Code)
    ;   any_code(Code)
    ).

any_code(Code) :- ( between(0, 0xd7ff, Code) ; between(0xe000, 0x10ffff, Code) ).

case_change(upper(Lower), upper, Lower).
case_change(lower(Upper), lower, Upper).
case_change(to_upper(Other), upper, Other).
case_change(to_lower(Other), lower, Other).

character_type_form(alnum).
character_type_form(alpha).
character_type_form(csym).
character_type_form(csymf).
character_type_form(ascii).
character_type_form(white).
character_type_form(cntrl).
character_type_form(digit).
character_type_form(space).
character_type_form(print).
character_type_form(graph).
character_type_form(lower).
character_type_form(upper).
character_type_form(punct).
character_type_form(end_of_line).
character_type_form(newline).
character_type_form(period).
character_type_form(quote).
character_type_form(paren).
character_type_form(digit(_)).
character_type_form(xdigit(_)).
character_type_form(lower(_)).
character_type_form(upper(_)).
character_type_form(to_lower(_)).
character_type_form(to_upper(_)).
character_type_form(end_of_file).
character_type_form(decimal).
character_type_form(prolog_var_start).
character_type_form(prolog_atom_start).
character_type_form(prolog_identifier_continue).
character_type_form(prolog_symbol).

is_of_type(alnum, Code, Form) :- Code =\= 0'_, is_of_type(csym, Code, Form).
is_of_type(alpha, Code, _) :- Code =\= 0'_, '$class'(Code, Class), is_letter_class(Class).
is_of_type(csym, Code, _) :-
    '$class'(Code, Class), ( Class == numeral -> true ; is_letter_class(Class) ).
is_of_type(csymf, Code, _) :- '$class'(Code, Class), is_letter_class(Class).
is_of_type(ascii, Code, _) :- Code < 128.
is_of_type(white, Code, _) :- ( Code =:= 0'\s -> true ; Code =:= 0'\t ).
is_of_type(cntrl, Code, _) :- ( Code < 32 -> true ; Code >= 127, Code < 160 ).
is_of_type(digit, Code, _) :- Code >= 0'0, Code =< 0'9.
is_of_type(space, Code, _) :- '$class'(Code, layout).
is_of_type(print, Code, Form) :- \+ is_of_type(cntrl, Code, Form).
is_of_type(graph, Code, Form) :- \+ is_of_type(cntrl, Code, Form), \+ '$class'(Code, layout).
is_of_type(lower, Code, _) :- '$class'(Code, lower).
is_of_type(upper, Code, _) :- Code =\= 0'_, '$class'(Code, upper).
is_of_type(punct, Code, _) :-
    Code < 128, !, Code > 0'\s, Code < 127,
    '$class'(Code, Class), ( ( Class == symbol ; Class == solo ) -> true ; Code =:= 0'_ ).
is_of_type(punct, Code, Form) :- is_of_type(graph, Code, Form), \+ is_of_type(alnum, Code, Form).
is_of_type(end_of_line, Code, _) :-
    ( '$has_modules' -> Code >= 0'\n, Code =< 0'\r ; memberchk(Code, "\n\r") ).
is_of_type(newline, 0'\n, _).
is_of_type(period, Code, _) :- memberchk(Code, ".?!").
is_of_type(quote, Code, _) :- memberchk(Code, "'\"`").
is_of_type(paren, Code, _) :- memberchk(Code, "()[]{}").
is_of_type(decimal, Code, Form) :- is_of_type(digit, Code, Form).
is_of_type(prolog_var_start, Code, _) :- '$class'(Code, upper).
is_of_type(prolog_atom_start, Code, _) :- '$class'(Code, Class), Class \== upper, is_letter_class(Class).
is_of_type(prolog_identifier_continue, Code, Form) :- is_of_type(csym, Code, Form).
is_of_type(prolog_symbol, Code, _) :- '$class'(Code, symbol).
is_of_type(digit(Weight), Code, _) :- Code >= 0'0, Code =< 0'9, Weight is Code - 0'0.
is_of_type(xdigit(Weight), Code, Form) :-
    (   is_of_type(digit(Weight), Code, Form)
    ;   Small is Code \/ 0x20, Small >= 0'a, Small =< 0'f, Weight is Small - 0'a + 10
    ).
is_of_type(lower(Upper), Code, Form) :- '$class'(Code, lower), is_in_case(upper, Code, Upper, Form).
is_of_type(upper(Lower), Code, Form) :-
    is_of_type(upper, Code, Form), is_in_case(lower, Code, Lower, Form).
is_of_type(to_lower(Other), Code, Form) :- is_converted(lower, upper, Code, Other, Form).
is_of_type(to_upper(Other), Code, Form) :- is_converted(upper, lower, Code, Other, Form).

is_letter_class(Class) :- ( ( Class == lower ; Class == upper ) -> true ; Class == caseless ).

is_in_case(Case, Code, Other, Form) :-
    '$in_case'(Case, Code, Changed), is_character(Other, Changed, Form).

% The character is what Other becomes in this case. An open Other gets the opposite one.
is_converted(Case, Opposite, Code, Other, Form) :-
    (   var(Other) -> is_in_case(Opposite, Code, Other, Form)
    ;   code_of(Other, Given), ( '$in_case'(Case, Given, Code) ; '$has_modules', Given =:= Code )
    ).

% The flags.

:- iso([set_prolog_flag/2, current_prolog_flag/2]).

% flag_values(Name, Values): the values that it could have, or a test for them.
flag_values(bounded, [true, false]).
flag_values(max_integer, integer).
flag_values(min_integer, integer).
flag_values(integer_rounding_function, [down, toward_zero]).
flag_values(max_arity, integer).
flag_values(max_procedure_arity, integer).
flag_values(address_bits, integer).
flag_values(char_conversion, [on, off]).
flag_values(debug, [on, off]).
flag_values(unknown, [error, fail, warning]).
flag_values(double_quotes, form_of_text).
flag_values(back_quotes, [codes, chars, string]) :- '$has_modules'.
flag_values(gc_stress, [true, false]).
flag_values(dialect, any).
flag_values(argv, any).

flag_value(bounded, false) :- !.
flag_value(max_integer, 9223372036854775807) :- !.
flag_value(min_integer, -9223372036854775808) :- !.
flag_value(integer_rounding_function, toward_zero) :- !.
flag_value(dialect, Dialect) :- !, ( '$has_modules' -> Dialect = swi ; Dialect = wamgen ).
flag_value(argv, Arguments) :- !, program_arguments(Arguments).
flag_value(Name, Value) :- '$machine_flag'(Name, Value).

current_prolog_flag(Name, Value) :-
    (   var(Name)
    ->  (   flag_values(Name, _), flag_value(Name, Found)
        ;   ( '$has_system' -> true ; '$has_modules' ), further_flag(Name, _, Found)
        )
    ;   ( '$has_system' ; '$has_modules' ), is_further_flag(Name) -> once(further_flag(Name, _, Found))
    ;   check_flag_name(Name, current_prolog_flag/2), flag_value(Name, Found)
    ),
    Value = Found.

% system/flags.pl has these. In SWI-Prolog's dialect any name may be one. Firmware in the default
% dialect has none, and each caller tests for that itself so that the rest is left out.
is_further_flag(Name) :-
    atom(Name), \+ flag_values(Name, _),
    ( '$has_modules' -> true ; '$created_flag'(Name, _, _) ).

check_flag_name(Name, Indicator) :-
    (   \+ atom(Name) -> error_in(Indicator, type_error(atom, Name))
    ;   flag_values(Name, _) -> true
    ;   error_in(Indicator, domain_error(prolog_flag, Name))
    ).

set_prolog_flag(Name, Value) :-
    ( ( var(Name) ; var(Value) ) -> error_in(set_prolog_flag/2, instantiation_error) ; true ),
    (   ( '$has_system' ; '$has_modules' ), is_further_flag(Name) -> set_further_flag(Name, Value)
    ;   '$has_modules', Name == argv -> set_arguments(Value)
    ;   '$has_modules', flag_truth(Value, Truth), flag_values(Name, [on, off])
    ->  ( Truth == true -> set_standard_flag(Name, on) ; set_standard_flag(Name, off) )
    ;   set_standard_flag(Name, Value)
    ).

set_arguments(Arguments) :-
    must_be(list(atomic), Arguments),
    retractall('$script_arguments'(_)), assertz('$script_arguments'(Arguments)).

set_standard_flag(Name, Value) :-
    check_flag_name(Name, set_prolog_flag/2),
    flag_values(Name, Values),
    (   \+ is_among_values(Values, Value)
    ->  error_in(set_prolog_flag/2, domain_error(flag_value, Name + Value))
    ;   Name == gc_stress -> '$gc_stress'(Value)
    ;   atom(Value), '$set_machine_flag'(Name, Value) -> true
    ;   error_in(set_prolog_flag/2, permission_error(modify, flag, Name))
    ).

is_among_values(any, _).
is_among_values(integer, Value) :- integer(Value).
is_among_values(form_of_text, Value) :- is_form_of_text(Value).
is_among_values([First|Others], Value) :- memberchk(Value, [First|Others]).

is_form_of_text(Form) :-
    ( is_string_form(Form) -> true ; atom(Form), memberchk(Form, [codes, chars, atom]) ).

% It only compares, for firmware has strings as soon as something builds their name.
is_string_form(Form) :- var(Form), !, fail.
is_string_form(string).

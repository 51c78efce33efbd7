% Flags that a program creates, and those that tune SWI-Prolog. These keep their values and do nothing.

:- public([create_prolog_flag/3]).

% '$created_flag'(Name, Type, Value). The type of one that cannot be set is read_only.
:- private_dynamic('$created_flag'/3).

create_prolog_flag(Name, Value, Options) :-
    must_be(atom, Name), must_be(list, Options), must_be(ground, Value),
    (   memberchk(keep(true), Options), ( flag_values(Name, _) ; further_flag(Name, _, _) )
    ->  true
    ;   flag_values(Name, _)
    ->  set_prolog_flag(Name, Value)
    ;   ( memberchk(type(Type), Options) -> true ; type_of_flag(Value, Type) ),
        typed_flag_value(Type, Value, Kept),
        ( memberchk(access(read_only), Options) -> Kind = read_only ; Kind = Type ),
        keep_flag(Name, Kind, Kept)
    ).

keep_flag(Name, Type, Value) :-
    check_acyclic(Value),
    retractall('$created_flag'(Name, _, _)), assertz('$created_flag'(Name, Type, Value)).

type_of_flag(Value, Type) :-
    (   flag_truth(Value, _) -> Type = boolean
    ;   atom(Value) -> Type = atom
    ;   integer(Value) -> Type = integer
    ;   float(Value) -> Type = float
    ;   Type = term
    ).

flag_truth(Value, Truth) :-
    atom(Value), memberchk(Value-Truth, [true-true, on-true, false-false, off-false]).

typed_flag_value(Type, Value, Kept) :-
    (   Type == boolean -> ( flag_truth(Value, Kept) -> true ; type_error(bool, Value) )
    ;   Type == term -> Kept = Value
    ;   Type == float, integer(Value) -> Kept is float(Value)
    ;   must_be(Type, Value), Kept = Value
    ).

further_flag(Name, Type, Value) :-
    (   atom(Name), '$created_flag'(Name, Found, Kept)
    ->  Type = Found, Value = Kept
    ;   '$created_flag'(Name, Type, Value)
    ;   '$has_modules', swi_flag(Name, Type, Value), \+ '$created_flag'(Name, _, _)
    ).

% In SWI-Prolog's dialect, to set a flag creates it.
set_further_flag(Name, Value) :-
    (   further_flag(Name, Type, Old)
    ->  (   Type == read_only -> error_in(set_prolog_flag/2, permission_error(modify, flag, Name))
        ;   Type \== fixed -> typed_flag_value(Type, Value, Kept), keep_flag(Name, Type, Kept)
        ;   Value == Old -> true
        ;   throw(error(domain_error(flag_value, Name + Value),
                        context(set_prolog_flag/2, 'wamgen does not have this')))
        )
    ;   create_prolog_flag(Name, Value, [])
    ).

% Those that are fixed would change what a program means.
swi_flag(Name, Type, Value) :-
    swi_flags(Type, Flags),
    ( atom(Name) -> memberchk(Name = Value, Flags) ; member(Name = Value, Flags) ).
swi_flag(pid, read_only, Number) :- '$ask_system'([process_number], Number-_).
swi_flag(os_argv, term, Arguments) :- process_arguments(0, Arguments).
swi_flag(executable, read_only, Name) :- '$argument'(0, Name).
swi_flag(tmp_dir, atom, Folder) :- temporary_folder(Folder).
swi_flag(max_tagged_integer, read_only, Number) :- Number is max_tagged_integer.
swi_flag(min_tagged_integer, read_only, Number) :- Number is min_tagged_integer.

swi_flags(read_only,
          [ version = 90004, version_data = swi(9, 0, 4, []), unix = true, threads = false,
            max_char_code = 0x10ffff, float_max = 1.7976931348623157e308,
            float_min = 2.2250738585072014e-308 ]).
swi_flags(fixed,
          [ occurs_check = false, prefer_rationals = false, allow_variable_name_as_functor = false,
            var_prefix = false, float_overflow = error, float_zero_div = error, float_undefined = error,
            float_rounding = to_nearest, character_escapes = true ]).
swi_flags(boolean,
          [ autoload = true, color_term = false, debug_on_error = true,
            gc = true, generate_debug_info = true, iso = false, last_call_optimisation = true,
            optimise = false, optimise_unify = true, report_error = true, tty_control = false,
            verbose_autoload = false ]).
swi_flags(atom,
          [ encoding = utf8, on_error = print, on_warning = print, verbose = silent,
            verbose_load = silent ]).
swi_flags(integer,
          [ agc_margin = 10000, cpu_count = 1, stack_limit = 1073741824, table_space = 1073741824 ]).
swi_flags(term,
          [ answer_write_options = [quoted(true), portray(true), max_depth(10)] ]).

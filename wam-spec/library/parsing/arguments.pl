% library(main): the arguments of a script.
%
% If the caller's module defines opt_type(Flag, Name, Type), flags are checked against that, and
% opt_help/2 and opt_meta/2 describe them. Otherwise any --name=value is an option.

:- public([argv_options/3, argv_options/4, argv_usage/1]).

argv_options(Qualified, Positional, Options) :-
    argv_options(Qualified, Positional, Options, [on_error(halt(1))]).

argv_options(Qualified, Positional, Options, Settings) :-
    module_and_term(Qualified, user, Module, Arguments),
    must_be(list(atomic), Arguments),
    option(options_after_arguments(Mixed), Settings, true),
    (   \+ is_program_goal(Module, opt_type(_, _, _))
    ->  argv_parse(Arguments, untyped, Mixed, Words, Found)
    ;   catch(argv_parse(Arguments, typed(Module), Mixed, Words, Found), error(opt_error(Problem), _),
              argv_refuse(Problem, Settings)),
        (   memberchk(help(true), Found), \+ call(Module:opt_type, _, help, _)
        ->  argv_usage(Module:debug), halt(0)
        ;   true
        )
    ),
    Positional = Words, Options = Found.

argv_refuse(Problem, Settings) :-
    (   option(on_error(halt(Status)), Settings)
    ->  argv_problem(Problem, Parts), complain(['Error: '|Parts]), halt(Status)
    ;   throw(error(opt_error(Problem), _))
    ).

argv_problem(unknown_option(_:Flag), ['unknown option ', Shown, ' (-h for help)']) :-
    argv_flag_text(Flag, Shown).
argv_problem(missing_value(Flag, Type), [Shown, ' needs a value of the type ', quoted(Type)]) :-
    argv_flag_text(Flag, Shown).
argv_problem(value_type(Flag, Type, Text), [Shown, ' needs ', quoted(Type), ', not ', quoted(Text)]) :-
    argv_flag_text(Flag, Shown).

argv_flag_text(Flag, Text) :-
    ( atom_length(Flag, 1) -> atom_concat(-, Flag, Text) ; atom_concat(--, Flag, Text) ).

argv_error(Problem) :- throw(error(opt_error(Problem), _)).

% --- Parsing ----------------------------------------------------------------------------------

argv_parse([], _, _, [], []).
argv_parse([Argument|Arguments], Style, Mixed, Words, Options) :-
    format(atom(Text), '~w', [Argument]),
    (   Text == (--)
    ->  Words = Arguments, Options = []
    ;   atom_concat(--, Long, Text)
    ->  argv_long(Style, Long, Arguments, Later, Option),
        Options = [Option|Rest], argv_parse(Later, Style, Mixed, Words, Rest)
    ;   Style = typed(Module), atom_chars(Text, [-, Letter|Letters])
    ->  argv_short([Letter|Letters], Module, Arguments, Later, Options, Rest),
        argv_parse(Later, Style, Mixed, Words, Rest)
    ;   Mixed == true
    ->  Words = [Argument|Others], argv_parse(Arguments, Style, Mixed, Others, Options)
    ;   Words = [Argument|Arguments], Options = []
    ).

argv_long(Style, Long, Arguments, Later, Option) :-
    (   sub_atom(Long, Before, _, After, =)
    ->  sub_atom(Long, 0, Before, _, Written), sub_atom(Long, _, After, 0, Text), Given = text(Text)
    ;   Written = Long, Given = none
    ),
    atomic_list_concat(Parts, -, Written), atomic_list_concat(Parts, '_', Flag),
    (   Style = typed(Module)
    ->  argv_typed(Given, Flag, Long, Module, Arguments, Later, Option)
    ;   Later = Arguments, argv_untyped(Given, Flag, Option)
    ).

argv_untyped(text(Text), Flag, Option) :-
    ( atom_number(Text, Value) -> true ; Value = Text ), Option =.. [Flag, Value].
argv_untyped(none, Flag, Option) :-
    ( atom_concat(no_, Name, Flag) -> Option =.. [Name, false] ; Option =.. [Flag, true] ).

argv_typed(Given, Flag, Written, Module, Arguments, Later, Option) :-
    (   argv_type(Module, Flag, Name, Type)
    ->  (   Given = text(Text) -> argv_value(Type, Text, Written, Value), Later = Arguments
        ;   argv_switch(Type, Value) -> Later = Arguments
        ;   Arguments = [Text|Later] -> argv_value(Type, Text, Written, Value)
        ;   argv_error(missing_value(Flag, Type))
        )
    ;   Given == none, ( atom_concat(no_, Plain, Flag) ; atom_concat(no, Plain, Flag) ),
        argv_type(Module, Plain, Name, Type), argv_switch(Type, On)
    ->  ( On == true -> Value = false ; Value = true ), Later = Arguments
    ;   argv_error(unknown_option(Module:Flag))
    ),
    Option =.. [Name, Value].

% Switches may share one dash, and the value of the last letter may follow it at once.
argv_short([], _, Arguments, Arguments, Rest, Rest).
argv_short([Letter|Letters], Module, Arguments, Later, [Option|Options], Rest) :-
    (   Letters \== [], argv_type(Module, Letter, _, Type), \+ argv_switch(Type, _)
    ->  atom_chars(Text, Letters), Given = text(Text), Left = []
    ;   Given = none, Left = Letters
    ),
    argv_typed(Given, Letter, Letter, Module, Arguments, Next, Option),
    argv_short(Left, Module, Next, Later, Options, Rest).

argv_type(Module, Flag, Name, Type) :- argv_declared(Module, Flag, Name, Type), !.

argv_declared(Module, Flag, help, boolean) :-
    member(Flag, [h, ?, help]), \+ call(Module:opt_type, Flag, _, _).
argv_declared(Module, Flag, Name, Type) :- call(Module:opt_type, Flag, Name, Type).

argv_switch(boolean, true).
argv_switch(boolean(Value), Value).

argv_value(Type, Text, Flag, Value) :-
    ( argv_converted(Type, Text, Found) -> Value = Found ; argv_error(value_type(Flag, Type, Text)) ).

argv_converted('|'(Either, Or), Text, Value) :- !, argv_converted((Either ; Or), Text, Value).
argv_converted((Either ; Or), Text, Value) :- !,
    ( argv_converted(Either, Text, Value) ; argv_converted(Or, Text, Value) ).
argv_converted(Type, Text, Value) :- argv_switch(Type, _), !,
    downcase_atom(Text, Word),
    (   memberchk(Word, [true, yes, on, '1']) -> Value = true
    ;   memberchk(Word, [false, no, off, '0']), Value = false
    ).
argv_converted(atom, Text, Text) :- !.
argv_converted(oneof(Choices), Text, Text) :- !, memberchk(Text, Choices).
argv_converted(string, Text, String) :- !, atom_string(Text, String).
argv_converted(file, Text, Text) :- !.
argv_converted(file(Access), Text, Text) :-
    !, ( Access == read, Text \== (-) -> exists_file(Text) ; true ).
argv_converted(directory, Text, Text) :- !.
argv_converted(directory(_), Text, Text) :- !.
argv_converted(term, Text, Term) :- !, term_to_atom(Term, Text).
argv_converted(term(Options), Text, Value) :- !,
    read_term_from_atom(Text, Term, Options),
    ( memberchk(variable_names(Names), Options) -> Value = Term-Names ; Value = Term ).
argv_converted(float, Text, Float) :- !, atom_number(Text, Number), Float is float(Number).
argv_converted(natural, Text, Integer) :- !, argv_converted(positive_integer, Text, Integer).
argv_converted(Type, Text, Number) :- atom_number(Text, Number), is_of_type(Type, Number).

% --- Help -------------------------------------------------------------------------------------

argv_usage(Qualified) :-
    module_and_term(Qualified, user, Module, Level),
    must_be(oneof([debug, informational, help, warning, error]), Level),
    ( argv_help(Module, help(header), Header) -> format(user_error, '~w~n', [Header]) ; true ),
    ( argv_help(Module, help(usage), Usage) -> true ; Usage = ' [options]' ),
    ( '$loaded'(_, 1, Program, _) -> true ; '$argument'(0, Program) ),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Usage]),
    (   is_program_goal(Module, opt_type(_, _, _))
    ->  findall(Name, argv_declared(Module, _, Name, _), All), list_to_set(All, Names)
    ;   Names = []
    ),
    findall(Flags-Help, ( member(Name, Names), argv_help_line(Module, Name, Flags, Help) ), Lines),
    findall(Width, ( member(Flags-_, Lines), atom_length(Flags, Width) ), Widths),
    max_list([0|Widths], Column),
    forall(member(Flags-Help, Lines), format(user_error, '~a~t~*| ~w~n', [Flags, Column, Help])),
    ( argv_help(Module, help(footer), Footer) -> format(user_error, '~w~n', [Footer]) ; true ).

% The text may be a list of pieces.
argv_help(Module, Topic, Text) :-
    is_program_goal(Module, opt_help(_, _)), call(Module:opt_help, Topic, Given), !,
    (   is_of_type(codes, Given) -> atom_codes(Text, Given)
    ;   is_of_type(list(atomic), Given) -> atomic_list_concat(Given, Text)
    ;   Text = Given
    ).

argv_help_line(Module, Name, Flags, Help) :-
    findall(Shown,
        ( argv_declared(Module, Flag, Name, Type), argv_form(Module, Flag, Name, Type, Shown) ),
            Forms),
    atomic_list_concat(Forms, ', ', Flags),
    (   argv_help(Module, Name, Help) -> true
    ;   Name == help -> Help = 'Show this help and exit'
    ;   Help = ''
    ).

argv_form(Module, Flag, Name, Type, Shown) :-
    argv_flag_text(Flag, Text),
    (   argv_switch(Type, _)
    ->  Shown = Text
    ;   (   is_program_goal(Module, opt_meta(_, _)), call(Module:opt_meta, Name, Meta)
        ->  true
        ;   functor(Type, Word, _), upcase_atom(Word, Meta)
        ),
        ( atom_length(Flag, 1) -> Joint = ' ' ; Joint = (=) ),
        atomic_list_concat([Text, Joint, Meta], Shown)
    ).

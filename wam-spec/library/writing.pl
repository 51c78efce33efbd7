% Writing terms with options.

:- iso([write/1, write/2, writeq/1, writeq/2, write_canonical/1, write_canonical/2,
        write_term/2, write_term/3]).
:- public([writeln/1, writeln/2, print/1, print/2]).

print(Term) :- current_output(Stream), print(Stream, Term).

print(Stream, Term) :-
    portrayed(Term, Shown),
    dialect_styles(Styles),
    '$write'(Stream, Shown, [quoted, operators, lists, numbered, named|Styles], 1200, 0).

dialect_styles(Styles) :- ( '$has_modules' -> Styles = [braces, unicode] ; Styles = [] ).

write_term(Term, Options) :- current_output(Stream), write_term(Stream, Term, Options).

write_term(Alias, Term, Given) :-
    ( var(Alias) -> error_in(write_term/3, instantiation_error) ; true ),
    check_option_list(Given, write_term/3),
    ( '$has_modules' -> swi_options(Given, write, Options) ; Options = Given ),
    Choices = choices(Quoted, NoOps, Numbered, Dots, Spacing, Portray, Names,
                      Priority, Depth, Stop, Nl),
    choose_write_options(Options, Choices),
    '$text_output'(Alias, Stream),
    or_default(1200, Priority),
    or_default(0, Depth),
    ( Quoted == true -> Styles = [quoted|Styles1] ; Styles = Styles1 ),
    ( NoOps == true -> Styles1 = Styles2 ; Styles1 = [operators|Styles2] ),
    ( Numbered == true -> Styles2 = [numbered|Styles3] ; Styles2 = Styles3 ),
    (   ( Dots == true ; var(Dots), NoOps == true, \+ '$has_modules' )
    ->  Styles3 = Styles4
    ;   Styles3 = [lists|Styles4]
    ),
    ( Spacing == next_argument -> Styles4 = [spaced|Styles5] ; Styles4 = Styles5 ),
    dialect_styles(Styles5),
    (   var(Names), Portray \== true
    ->  '$write'(Stream, Term, Styles, Priority, Depth)
    ;   \+ \+ ( name_variables(Names),
                ( Portray == true -> portrayed(Term, Shown) ; Shown = Term ),
                '$write'(Stream, Shown, [named|Styles], Priority, Depth) )
    ),
    ( Stop == true -> put_full_stop(Stream, Term) ; true ),
    ( Nl == true -> nl(Stream) ; Stop == true -> put_char(Stream, ' ') ; true ).

% Where options contradict each other, the last counts.
choose_write_options([], _).
choose_write_options([Option|Options], Choices) :-
    ( write_option(Option, Number) -> true ; refuse_option(Option, write_option, write_term/3) ),
    choose_write_options(Options, Choices),
    arg(Number, Choices, Choice),
    ( var(Choice) -> arg(1, Option, Choice) ; true ).

or_default(Default, Value) :- ( var(Value) -> Value = Default ; true ).

% A valid option, and its place among the choices.
write_option(quoted(Value), 1) :- is_truth_value(Value).
write_option(ignore_ops(Value), 2) :- is_truth_value(Value).
write_option(numbervars(Value), 3) :- is_truth_value(Value).
write_option(dotlists(Value), 4) :- is_truth_value(Value).
write_option(spacing(Value), 5) :- ( Value == standard ; Value == next_argument ).
write_option(portray(Value), 6) :- is_truth_value(Value).
write_option(variable_names(Names), 7) :- check_variable_names(Names, variable_names(Names)).
write_option(priority(Priority), 8) :- integer(Priority), Priority >= 0, Priority =< 1200.
write_option(max_depth(Depth), 9) :- integer(Depth), Depth >= 0.
write_option(fullstop(Value), 10) :- is_truth_value(Value).
write_option(nl(Value), 11) :- is_truth_value(Value).

check_variable_names(Names, Option) :-
    '$skip_list'(Names, End, _),
    (   nonvar(End), End \== [] -> error_in(write_term/3, domain_error(write_option, Option))
    ;   var(End) -> error_in(write_term/3, instantiation_error)
    ;   member(Pair, Names), \+ ( nonvar(Pair), Pair = (Name = _), atom(Name) )
    ->  (   Pair = (Open = _), var(Open) -> error_in(write_term/3, instantiation_error)
        ;   error_in(write_term/3, domain_error(write_option, Option))
        )
    ;   true
    ).

% The first name of a variable counts.
name_variables([]) :- !.
name_variables([Name = Term|Names]) :-
    ( var(Term) -> del_attrs(Term), Term = '$text'(Name) ; true ), name_variables(Names).

% A space keeps the stop apart from a name of symbols.
put_full_stop(Stream, Term) :-
    ( may_end_in_symbol(Term, 16) -> write(Stream, ' .') ; put_char(Stream, '.') ).

% Only a long chain of operators costs a search for a cycle.
may_end_in_symbol(Term, _) :-
    atom(Term), !, sub_atom(Term, _, 1, 0, Last), char_code(Last, Code), '$class'(Code, symbol).
may_end_in_symbol(Term, Patience) :-
    compound(Term), functor(Term, Name, Arity),
    ( Patience =:= 0 -> acyclic_term(Term) ; true ),
    Less is Patience - 1,
    (   Arity =:= 1, has_operator(Name, [xf, yf], _) -> may_end_in_symbol(Name, Less)
    ;   ( Arity =:= 1 -> Specifiers = [fy, fx] ; Arity =:= 2, Specifiers = [xfx, xfy, yfx] ),
        has_operator(Name, Specifiers, _), arg(Arity, Term, Last), may_end_in_symbol(Last, Less)
    ).

has_operator(Name, Specifiers, Priority) :-
    member(Specifier, Specifiers), '$operator'(Name, Specifier, Priority), !.

% --- The hook portray/1 -----------------------------------------------------------------------

% Replaces each subterm that the program's portray/1 accepts by the text that it writes.
portrayed(Term, Shown) :-
    (   ( has_portray_hook ; '$has_system', portrays_text ), acyclic_term(Term)
    ->  portray_subterms(Term, Shown)
    ;   Shown = Term
    ).

has_portray_hook :- \+ '$procedure_kind'(portray(_), none).

portray_subterms(Term, Shown) :-
    (   ( var(Term) ; Term = '$text'(_) ) -> Shown = Term
    ;   has_portray_hook, Hook = portray(Term), with_output_to(atom(Text), \+ \+ Hook)
    ->  Shown = '$text'(Text)
    ;   '$has_system', portrayed_text(Term, Text) -> Shown = '$text'(Text)
    ;   Term = [Item|Items]
    ->  Shown = [First|Rest], portray_subterms(Item, First), portray_items(Items, Rest)
    ;   compound(Term)
    ->  Term =.. [Name|Arguments], portray_items(Arguments, Parts), Shown =.. [Name|Parts]
    ;   Shown = Term
    ).

portray_items(Items, Shown) :-
    (   nonvar(Items), Items = [Item|Later]
    ->  Shown = [First|Rest], portray_subterms(Item, First), portray_items(Later, Rest)
    ;   Items == [] -> Shown = []
    ;   portray_subterms(Items, Shown)
    ).

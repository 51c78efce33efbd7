% Writing terms with options.

:- iso([write/1, write/2, writeq/1, writeq/2, write_canonical/1, write_canonical/2,
        write_term/2, write_term/3]).
:- public([writeln/1, writeln/2, print/1, print/2]).

print(Term) :- current_output(Stream), print(Stream, Term).

print(Stream, Term) :-
    portrayed(Term, Shown),
    '$write'(Stream, Shown, [quoted, operators, lists, numbered, named], 1200, 0).

write_term(Term, Options) :- current_output(Stream), write_term(Stream, Term, Options).

% Where options contradict each other, the last counts.
write_term(Alias, Term, Options) :-
    ( var(Alias) -> error_in(write_term/3, instantiation_error) ; true ),
    check_option_list(Options, write_term/3),
    forall(member(Option, Options), check_write_option(Option)),
    '$text_output'(Alias, Stream),
    reverse(Options, Chosen),
    chosen(variable_names(Names), [], Chosen),
    chosen(priority(Priority), 1200, Chosen),
    chosen(max_depth(Depth), 0, Chosen),
    findall(Style, has_style(Style, Chosen), Styles),
    \+ \+ ( name_variables(Names),
            ( is_chosen(portray, Chosen) -> portrayed(Term, Shown) ; Shown = Term ),
            '$write'(Stream, Shown, Styles, Priority, Depth) ),
    finish_term(Stream, Term, Chosen).

check_write_option(Option) :-
    (   Option = variable_names(Names) -> check_variable_names(Names, Option)
    ;   ground(Option), is_write_option(Option) -> true
    ;   refuse_option(Option, write_option, write_term/3)
    ).

is_write_option(max_depth(Depth)) :- !, integer(Depth), Depth >= 0.
is_write_option(priority(Priority)) :- !, integer(Priority), Priority >= 0, Priority =< 1200.
is_write_option(spacing(Spacing)) :- !, memberchk(Spacing, [standard, next_argument]).
is_write_option(Option) :-
    Option =.. [Name, Value],
    memberchk(Name, [quoted, ignore_ops, numbervars, portray, dotlists, fullstop, nl, cycles]),
    is_truth_value(Value).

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

chosen(Option, Default, Options) :- ( memberchk(Option, Options) -> true ; arg(1, Option, Default) ).

is_chosen(Name, Options) :- functor(Option, Name, 1), memberchk(Option, Options), arg(1, Option, true).

has_style(quoted, Options) :- is_chosen(quoted, Options).
has_style(numbered, Options) :- is_chosen(numbervars, Options).
has_style(operators, Options) :- \+ is_chosen(ignore_ops, Options).
has_style(lists, Options) :-
    ( memberchk(dotlists(Dots), Options) -> Dots == false ; \+ is_chosen(ignore_ops, Options) ).
has_style(spaced, Options) :- chosen(spacing(Spacing), standard, Options), Spacing == next_argument.
has_style(named, Options) :- ( memberchk(variable_names(_), Options) -> true ; is_chosen(portray, Options) ).

% The first name of a variable counts.
name_variables([]).
name_variables([Name = Term|Names]) :- ( var(Term) -> Term = '$text'(Name) ; true ), name_variables(Names).

finish_term(Stream, Term, Options) :-
    (   is_chosen(fullstop, Options)
    ->  put_full_stop(Stream, Term),
        ( is_chosen(nl, Options) -> nl(Stream) ; put_char(Stream, ' ') )
    ;   is_chosen(nl, Options) -> nl(Stream)
    ;   true
    ).

% A space keeps the stop apart from a name of symbols.
put_full_stop(Stream, Term) :-
    ( acyclic_term(Term), may_end_in_symbol(Term) -> write(Stream, ' .') ; put_char(Stream, '.') ).

may_end_in_symbol(Term) :- atom(Term), !, sub_atom(Term, _, 1, 0, Last), char_code(Last, Code), '$class'(Code, symbol).
may_end_in_symbol(Term) :-
    compound(Term), functor(Term, Name, Arity),
    (   Arity =:= 1, has_operator(Name, [xf, yf], _) -> may_end_in_symbol(Name)
    ;   ( Arity =:= 1 -> has_operator(Name, [fy, fx], _) ; Arity =:= 2, has_operator(Name, [xfx, xfy, yfx], _) )
    ->  arg(Arity, Term, Last), may_end_in_symbol(Last)
    ).

has_operator(Name, Specifiers, Priority) :- member(Specifier, Specifiers), '$operator'(Name, Specifier, Priority), !.

% --- The hook portray/1 -----------------------------------------------------------------------

% Replaces each subterm that the program's portray/1 accepts by the text that it writes.
portrayed(Term, Shown) :-
    (   \+ '$procedure_kind'(portray(_), none), acyclic_term(Term)
    ->  portray_subterms(Term, Shown)
    ;   Shown = Term
    ).

portray_subterms(Term, Shown) :-
    (   ( var(Term) ; Term = '$text'(_) ) -> Shown = Term
    ;   Hook = portray(Term), with_output_to(atom(Text), \+ \+ Hook) -> Shown = '$text'(Text)
    ;   Term = [Item|Items] -> Shown = [First|Rest], portray_subterms(Item, First), portray_items(Items, Rest)
    ;   compound(Term) -> Term =.. [Name|Arguments], portray_items(Arguments, Parts), Shown =.. [Name|Parts]
    ;   Shown = Term
    ).

portray_items(Items, Shown) :-
    (   nonvar(Items), Items = [Item|Later]
    ->  Shown = [First|Rest], portray_subterms(Item, First), portray_items(Later, Rest)
    ;   Items == [] -> Shown = []
    ;   portray_subterms(Items, Shown)
    ).

% Reading terms with options, and the tables of operators and conversions.

:- iso([read/1, read/2, read_term/2, read_term/3, op/3, current_op/3,
        char_conversion/2, current_char_conversion/2]).
:- public([term_to_atom/2, atom_to_term/3, read_term_from_atom/3]).

read(Term) :- current_input(Stream), '$read'(Stream, Term, _).

read(Stream, Term) :- '$read'(Stream, Term, _).

read_term(Term, Options) :- current_input(Stream), read_term(Stream, Term, Options).

read_term(Stream, Term, Options) :-
    ( var(Stream) -> error_in(read_term/3, instantiation_error) ; true ),
    read_with_options(stream(Stream), Term, Options, read_term/3).

read_term_from_atom(Text, Term, Options) :-
    read_with_options(text(Text), Term, Options, read_term_from_atom/3).

atom_to_term(Text, Term, Names) :-
    read_with_options(text(Text), Term, [variable_names(Names)], atom_to_term/3).

term_to_atom(Term, Atom) :-
    (   var(Atom)
    ->  '$term_as_text'(Term, [quoted, operators, lists, numbered], atom, Atom)
    ;   '$read_text'(Atom, Term, _)
    ).

read_with_options(Source, Term, Given, Indicator) :-
    check_option_list(Given, Indicator),
    ( '$has_modules' -> swi_options(Given, read, Options) ; Options = Given ),
    forall(( member(Option, Options), \+ is_read_option(Option) ),
           error_in(Indicator, domain_error(read_option, Option))),
    (   memberchk(double_quotes(Wanted), Options)
    ->  '$machine_flag'(double_quotes, Usual),
        setup_call_cleanup('$set_machine_flag'(double_quotes, Wanted),
                           read_leniently(Source, Options, Read, Variables),
                           '$set_machine_flag'(double_quotes, Usual))
    ;   read_leniently(Source, Options, Read, Variables)
    ),
    Term = Read,
    answer_read_options(Options, Variables).

is_read_option(variables(_)).
is_read_option(variable_names(_)).
is_read_option(singletons(_)).
is_read_option(double_quotes(Form)) :- is_form_of_text(Form).
is_read_option(syntax_errors(Action)) :-
    atom(Action), memberchk(Action, [error, fail, quiet, dec10]).

read_leniently(Source, Options, Term, Variables) :-
    (   memberchk(syntax_errors(Action), Options), Action \== error
    ->  Error = error(syntax_error(Problem), _),
        catch(read_from(Source, Term, Variables), Error, true),
        (   var(Problem) -> true
        ;   Action \== quiet, print_message(error, Error),
            Action == dec10, Source = stream(_), read_leniently(Source, Options, Term, Variables)
        )
    ;   read_from(Source, Term, Variables)
    ).

read_from(stream(Stream), Term, Variables) :- '$read'(Stream, Term, Variables).
read_from(text(Text), Term, Variables) :- '$read_text'(Text, Term, Variables).

answer_read_options([], _).
answer_read_options([Option|Options], Variables) :-
    (   Option = variables(List) -> all_read_variables(Variables, List)
    ;   Option = variable_names(List) -> named_variables(Variables, _, List)
    ;   Option = singletons(List) -> named_variables(Variables, 1, List)
    ;   true
    ),
    answer_read_options(Options, Variables).

all_read_variables([], []).
all_read_variables([variable(_, Variable, _)|Items], [Variable|Variables]) :-
    all_read_variables(Items, Variables).

% Name = Variable for those that occur so many times, which may be left open.
named_variables([], _, []).
named_variables([variable(Name, Variable, Count)|Items], Occurrences, Pairs) :-
    ( ( Name == '_' ; Count \= Occurrences ) -> Pairs = Rest ; Pairs = [Name = Variable|Rest] ),
    named_variables(Items, Occurrences, Rest).

% --- Operators --------------------------------------------------------------------------------

op(Priority, Specifier, Given) :-
    ( nonvar(Given), Given = Module:Operators, atom(Module) -> true ; Operators = Given ),
    ( atom(Operators), Operators \== [] -> Names = [Operators] ; Names = Operators ),
    ( ( var(Priority) ; var(Specifier) ) -> error_in(op/3, instantiation_error) ; true ),
    ( integer(Priority) -> true ; error_in(op/3, type_error(integer, Priority)) ),
    ( atom(Specifier) -> true ; error_in(op/3, type_error(atom, Specifier)) ),
    check_option_list(Names, op/3),
    check_operator_shape(Priority, Specifier, op/3),
    specifier_fixity(Specifier, Fixity),
    forall(member(Name, Names), check_operator_name(Name, Priority, Fixity)),
    forall(member(Name, Names), '$set_operator'(Priority, Specifier, Name)).

check_operator_shape(Priority, Specifier, Indicator) :-
    (   nonvar(Priority), \+ ( integer(Priority), Priority >= 0, Priority =< 1200 )
    ->  error_in(Indicator, domain_error(operator_priority, Priority))
    ;   \+ specifier_fixity(Specifier, _)
    ->  error_in(Indicator, domain_error(operator_specifier, Specifier))
    ;   true
    ).

specifier_fixity(fy, prefix).
specifier_fixity(fx, prefix).
specifier_fixity(xfx, infix).
specifier_fixity(xfy, infix).
specifier_fixity(yfx, infix).
specifier_fixity(xf, postfix).
specifier_fixity(yf, postfix).

check_operator_name(Name, Priority, Fixity) :-
    (   \+ atom(Name) -> error_in(op/3, type_error(atom, Name))
    ;   Name == ',' -> error_in(op/3, permission_error(modify, operator, Name))
    ;   cannot_be_operator(Name, Priority, Fixity)
    ->  error_in(op/3, permission_error(create, operator, Name))
    ;   true
    ).

cannot_be_operator([], _, _).
cannot_be_operator({}, _, _).
cannot_be_operator('|', Priority, Fixity) :- ( Fixity \== infix ; Priority > 0, Priority =< 1000 ).
cannot_be_operator(Name, Priority, infix) :- Priority > 0, has_operator(Name, [xf, yf], _).
cannot_be_operator(Name, Priority, postfix) :- Priority > 0, has_operator(Name, [xfx, xfy, yfx], _).

current_op(Priority, Specifier, Name) :-
    check_operator_shape(Priority, Specifier, current_op/3),
    (   var(Name) -> '$operator_names'(Names)
    ;   atom(Name) -> Names = [Name]
    ;   error_in(current_op/3, type_error(atom, Name))
    ),
    findall(op(Priority, Specifier, Name),
            ( member(Name, Names), specifier_fixity(Specifier, _),
              '$operator'(Name, Specifier, Priority) ),
            Operators),
    member(op(Priority, Specifier, Name), Operators).

% --- Converting characters --------------------------------------------------------------------

char_conversion(From, To) :-
    (   ( var(From) ; var(To) ) -> error_in(char_conversion/2, instantiation_error)
    ;   is_one_character(From), is_one_character(To) -> '$set_conversion'(From, To)
    ;   error_in(char_conversion/2, representation_error(character))
    ).

% Of the characters that stand for themselves, it enumerates those of ASCII.
current_char_conversion(From, To) :-
    forall(( member(Term, [From, To]), nonvar(Term), \+ is_one_character(Term) ),
           error_in(current_char_conversion/2, type_error(character, Term))),
    '$conversions'(Pairs),
    (   nonvar(From)
    ->  ( memberchk(From-Found, Pairs) -> To = Found ; To = From )
    ;   member(From-To, Pairs)
    ;   ( var(To) -> between(1, 127, Code), char_code(To, Code) ; true ),
        \+ memberchk(To-_, Pairs),
        From = To
    ).

is_one_character(Term) :- atom(Term), atom_length(Term, 1).

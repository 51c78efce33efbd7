% The language of SWI-Prolog's dialect: its operators, and the goals that mean something else in it. The
% machine's reader, writer and arithmetic know the rest.

enter_swi_language :-
    '$set_machine_flag'(double_quotes, string),
    forall(swi_operator(op(Priority, Specifier, Names)), op(Priority, Specifier, Names)),
    forall(called_in_swi(Version, Goal), '$alias_library'(Version, Goal)).

swi_operator(op(1200, xfx, =>)).
swi_operator(op(1150, fx, [meta_predicate, module_transparent, public, table, thread_initialization,
                           thread_local, volatile])).
swi_operator(op(1105, xfy, '|')).
swi_operator(op(800, xfx, :=)).
swi_operator(op(700, xfx, [as, :<, >:<])).
swi_operator(op(400, yfx, [rdiv, xor])).
swi_operator(op(1, fx, $)).

% --- Goals ------------------------------------------------------------------------------------

% A goal that is another way to write one. The machine keeps name() as '()'(name).
respelled_goal('()'(Name), Name) :- atom(Name), '$has_modules'.
respelled_goal('|'(Either, Or), (Either ; Or)) :- '$has_modules'.

% The compilers turn these built-ins into instructions, so they are given the goals that do the rest.
compiled_in_swi(atom(Term), ( atom(Term), Term \== [] )).
compiled_in_swi(callable(Term), ( callable(Term), Term \== [] )).
compiled_in_swi(arg(Number, Term, Argument), Goal) :-
    var(Number),
    Goal = ( nonvar(Number) -> arg(Number, Term, Argument) ; '$arg_in'(Number, Term, Argument) ).
compiled_in_swi(write_canonical(Term), '$write_canonical_in'(Term)).
compiled_in_swi(write_canonical(Stream, Term), '$write_canonical_in'(Stream, Term)).

% And these take their place when they are called as terms.
called_in_swi('$atom_in'(_), atom(_)).
called_in_swi('$callable_in'(_), callable(_)).
called_in_swi('$arg_in'(_, _, _), arg(_, _, _)).
called_in_swi('$write_canonical_in'(_), write_canonical(_)).
called_in_swi('$write_canonical_in'(_, _), write_canonical(_, _)).

'$atom_in'(Term) :- atom(Term), Term \== [].

'$callable_in'(Term) :- callable(Term), Term \== [].

'$arg_in'(Number, Term, Argument) :-
    (   \+ compound(Term) -> must_be(compound, Term)
    ;   nonvar(Number) -> arg(Number, Term, Argument)
    ;   compound_name_arity(Term, _, Arity), between(1, Arity, Index), arg(Index, Term, Argument),
        Number = Index
    ).

% --- Writing ----------------------------------------------------------------------------------

'$write_canonical_in'(Term) :- current_output(Stream), '$write_canonical_in'(Stream, Term).

'$write_canonical_in'(Stream, Term) :-
    check_acyclic(Term),
    \+ \+ ( copy_term_nat(Term, Copy), name_as_written(Copy),
            '$write'(Stream, Copy, [quoted, lists, named], 1200, 0) ).

% SWI-Prolog passes over the options that it does not know, and takes a name alone for name(true).
swi_options([], _, []).
swi_options([Given|Others], Kind, Options) :-
    (   atom(Given) -> Option =.. [Given, true]
    ;   Given = (Name = Value), atom(Name) -> Option =.. [Name, Value]
    ;   Option = Given
    ),
    (   functor(Option, Known, 1), swi_option_names(Kind, Names), memberchk(Known, Names)
    ->  Options = [Option|Rest]
    ;   Options = Rest
    ),
    swi_options(Others, Kind, Rest).

swi_option_names(write, [quoted, ignore_ops, numbervars, dotlists, spacing, portray, variable_names,
                         priority, max_depth, fullstop, nl]).
swi_option_names(read, [variables, variable_names, singletons, double_quotes, syntax_errors]).

% --- Advice for the default dialect -----------------------------------------------------------

% An error that a program written for SWI-Prolog would not meet there.
is_mended_by_swi(type_error(Type, Culprit), Context) :-
    (   Type == atom
    ->  ( number(Culprit) ; is_list(Culprit) ),
        is_raised_by(Context, [atom_length/2, atom_concat/3, sub_atom/5, atom_codes/2, atom_chars/2])
    ;   Type == atomic -> is_list(Culprit), catch(atom_codes(_, Culprit), error(_, _), fail)
    ;   Type == integer -> float(Culprit), abs(Culprit) < inf, Culprit =:= floor(Culprit)
    ), !.
is_mended_by_swi(instantiation_error, Context) :- is_raised_by(Context, [arg/3]).
is_mended_by_swi(permission_error(Action, Kind, _), _) :- Action == access, Kind == private_procedure.

is_raised_by(Context, Indicators) :-
    nonvar(Context), Context = context(Culprit, _), ground(Culprit), memberchk(Culprit, Indicators).

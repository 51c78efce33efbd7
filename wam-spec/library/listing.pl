% Clauses, laid out as people write them.

:- public([portray_clause/1, portray_clause/2, listing/0, listing/1]).

listing :- forall(current_predicate(Name/Arity), list_procedure(Name, Arity)).

listing(Which) :- var(Which), !, error_in(listing/1, instantiation_error).
listing(List) :- is_list(List), acyclic_term(List), !, forall(member(Which, List), listing(Which)).
listing(_:Which) :- !, check_prefixes(Which), listing(Which).
listing(Name//Count) :- integer(Count), !, Arity is Count + 2, listing(Name/Arity).
listing(Which) :-
    (   atom(Which) -> Name = Which
    ;   Which = Name/Arity -> true
    ;   error_in(listing/1, type_error(predicate_indicator, Which))
    ),
    findall(Name/Arity, current_predicate(Name/Arity), Found),
    sort(Found, Indicators),
    forall(member(Name/Arity, Indicators), list_procedure(Name, Arity)).

list_procedure(Name, Arity) :- functor(Head, Name, Arity), list_procedure_as(Head, Head).

% The two heads have the same arguments.
list_procedure_as(Called, Shown) :-
    functor(Shown, Name, Arity),
    ( \+ '$tabled'(Called, _, _) -> true ; format(":- table ~q.~n~n", [Name/Arity]) ),
    clause_holder(Called, Head),
    '$procedure_kind'(Head, Kind),
    ( Kind == (dynamic) -> format(":- dynamic ~q.~n~n", [Name/Arity]) ; true ),
    (   Kind \== compiled -> forall(any_clause(Head, Body), portray_clause((Shown :- Body)))
    ;   \+ '$source'(Head, _)
    ->  format("% ~q is compiled, and its text was not kept.~n", [Name/Arity])
    ;   forall('$source'(Head, Body), portray_clause((Shown :- Body)))
    ),
    nl.

portray_clause(Clause) :- current_output(Stream), portray_clause(Stream, Clause).

portray_clause(Alias, Clause) :-
    '$text_output'(Alias, Stream),
    (   acyclic_term(Clause)
    ->  true
    ;   error_in(portray_clause/2, representation_error(acyclic_term))
    ),
    \+ \+ ( copy_term_nat(Clause, Plain), name_as_written(Plain), lay_out_clause(Plain, Stream) ),
    put_full_stop(Stream, Clause),
    nl(Stream).

% --- Naming variables -------------------------------------------------------------------------

name_as_written(Term) :-
    name_singletons(Term), term_variables(Term, Variables), letter_variables(Variables, '', 0).

name_singletons(Term) :-
    variable_occurrences(Term, Occurrences, []), msort(Occurrences, Sorted), name_loners(Sorted).

variable_occurrences(Term, List, Rest) :-
    (   var(Term) -> List = [Term|Rest]
    ;   compound(Term) -> Term =.. [_|Arguments], argument_occurrences(Arguments, List, Rest)
    ;   List = Rest
    ).

argument_occurrences([Term], List, Rest) :- !, variable_occurrences(Term, List, Rest).
argument_occurrences([Term|Terms], List, Rest) :-
    variable_occurrences(Term, List, Middle), argument_occurrences(Terms, Middle, Rest).

name_loners([]).
name_loners([Variable|Variables]) :-
    (   Variables = [Next|_], Next == Variable
    ->  drop_repeats(Variables, Variable, Rest), name_loners(Rest)
    ;   Variable = '$text'('_'), name_loners(Variables)
    ).

drop_repeats(List, Variable, Rest) :-
    ( List = [Next|Later], Next == Variable -> drop_repeats(Later, Variable, Rest) ; Rest = List ).

letter_variables([], _, _).
letter_variables(['$text'(Name)|Variables], Prefix, Number) :-
    format(atom(Name), "~a~w", [Prefix, '$VAR'(Number)]),
    Next is Number + 1,
    letter_variables(Variables, Prefix, Next).

% --- Layout -----------------------------------------------------------------------------------

lay_out_clause((Head :- true), Stream) :-
    Head \= (_ :- _), Head \= (:- _), !, lay_out_term(Head, 1199, Stream).
lay_out_clause((Head :- Body), Stream) :- !, lay_out_rule(Head, ' :-', Body, Stream).
lay_out_clause((Head --> Body), Stream) :- !, lay_out_rule(Head, ' -->', Body, Stream).
lay_out_clause(=>(Head, Body), Stream) :- '$has_modules', !, lay_out_rule(Head, ' =>', Body, Stream).
lay_out_clause((:- Body), Stream) :- !, write(Stream, ':- '), lay_out_body(Body, 3, 1199, Stream).
lay_out_clause(Fact, Stream) :- lay_out_term(Fact, 1200, Stream).

lay_out_rule(Head, Neck, Body, Stream) :-
    lay_out_term(Head, 1199, Stream),
    write(Stream, Neck),
    next_line(4, Stream),
    lay_out_body(Body, 4, 1000, Stream).

lay_out_term(Term, Priority, Stream) :-
    (   Priority < 1200, atom(Term), current_op(_, _, Term)
    ->  format(Stream, "(~q)", [Term])
    ;   lay_out_argument(Term, Priority, Stream)
    ).

lay_out_argument(Term, Priority, Stream) :-
    '$write'(Stream, Term, [quoted, operators, lists, numbered, named, spaced], Priority, 0).

next_line(Indent, Stream) :- nl(Stream), tab(Stream, Indent).

lay_out_body((First, Rest), Indent, Priority, Stream) :- Priority >= 1000, !,
    lay_out_body(First, Indent, 999, Stream), write(Stream, ','), next_line(Indent, Stream),
    lay_out_body(Rest, Indent, 1000, Stream).
lay_out_body(Goal, Indent, _, Stream) :- is_bracketed_goal(Goal), !,
    write(Stream, '(   '),
    lay_out_branches(Goal, Indent, Stream),
    next_line(Indent, Stream),
    write(Stream, ')').
lay_out_body(\+ Goal, Indent, _, Stream) :- !,
    write(Stream, '\\+ '),
    Inner is Indent + 3,
    (   Goal = (_, _)
    ->  lay_out_conjunction(Goal, Inner, Stream)
    ;   lay_out_body(Goal, Inner, 900, Stream)
    ).
lay_out_body(Goal, Indent, _, Stream) :-
    '$has_modules', argument_kinds(user, Goal, Kinds),
    Goal =.. [Name|Arguments], \+ current_op(_, _, Name),
    pairs_keys_values(Pairs, Kinds, Arguments),
    member(Kind-Argument, Pairs), is_laid_out_goal(Kind, Argument), !,
    format(atom(Opening), "~q(", [Name]), write(Stream, Opening),
    atom_length(Opening, Width), Inner is Indent + Width,
    lay_out_arguments(Pairs, Inner, Stream).
lay_out_body(Goal, _, Priority, Stream) :- lay_out_term(Goal, Priority, Stream).

% SWI-Prolog gives each argument a line if one of them is a control construct.
is_laid_out_goal(Kind, Argument) :- ( Kind == 0 -> true ; Kind == (^) ), is_bracketed_goal(Argument).

lay_out_arguments([Kind-Argument|Pairs], Indent, Stream) :-
    (   \+ is_laid_out_goal(Kind, Argument) -> lay_out_argument(Argument, 999, Stream)
    ;   Argument = (_, _) -> lay_out_conjunction(Argument, Indent, Stream)
    ;   lay_out_body(Argument, Indent, 999, Stream)
    ),
    (   Pairs == []
    ->  write(Stream, ')')
    ;   write(Stream, ','), next_line(Indent, Stream), lay_out_arguments(Pairs, Indent, Stream)
    ).

lay_out_conjunction(Goal, Indent, Stream) :-
    write(Stream, '( '), Inner is Indent + 2, lay_out_body(Goal, Inner, 1000, Stream),
    next_line(Indent, Stream), write(Stream, ')').

is_bracketed_goal((_, _)).
is_bracketed_goal((_ ; _)).
is_bracketed_goal((_ -> _)).
is_bracketed_goal((_ *-> _)).

lay_out_branches((Either ; Or), Indent, Stream) :- !,
    lay_out_branch(Either, Indent, Stream), next_line(Indent, Stream),
    write(Stream, ';   '), lay_out_branches(Or, Indent, Stream).
lay_out_branches(Goal, Indent, Stream) :- lay_out_branch(Goal, Indent, Stream).

lay_out_branch(Goal, Indent, Stream) :-
    Inner is Indent + 4,
    (   ( Goal = (If -> Then), Arrow = '->  ' ; Goal = (If *-> Then), Arrow = '*-> ' )
    ->  lay_out_body(If, Inner, 1000, Stream), next_line(Indent, Stream),
        write(Stream, Arrow), lay_out_body(Then, Inner, 1000, Stream)
    ;   lay_out_body(Goal, Inner, 1000, Stream)
    ).

% library(error): throwing the standard errors, and checking the types of arguments.

:- public([instantiation_error/1, uninstantiation_error/1, type_error/2, domain_error/2,
           existence_error/2, existence_error/3, permission_error/3, representation_error/1,
           resource_error/1, syntax_error/1, must_be/2, is_of_type/2]).

instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
existence_error(Kind, Culprit, Place) :- throw(error(existence_error(Kind, Culprit, Place), _)).
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
syntax_error(What) :- throw(error(syntax_error(What), _)).

% --- Types ------------------------------------------------------------------------------------

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; refuse_as(Type, Term) ).

is_of_type(Type, _) :- var(Type), !, instantiation_error(Type).
is_of_type(any, _) :- !.
is_of_type(var, Term) :- !, var(Term).
is_of_type(nonvar, Term) :- !, nonvar(Term).
is_of_type(atom, Term) :- !, atom(Term).
is_of_type(atomic, Term) :- !, atomic(Term).
is_of_type(callable, Term) :- !, callable(Term).
is_of_type(compound, Term) :- !, compound(Term).
is_of_type(number, Term) :- !, number(Term).
is_of_type(float, Term) :- !, float(Term).
is_of_type(integer, Term) :- !, integer(Term).
is_of_type(nonneg, Term) :- !, integer(Term), Term >= 0.
is_of_type(positive_integer, Term) :- !, integer(Term), Term > 0.
is_of_type(negative_integer, Term) :- !, integer(Term), Term < 0.
is_of_type(boolean, Term) :- !, ( Term == true -> true ; Term == false ).
is_of_type(bool, Term) :- !, is_of_type(boolean, Term).
is_of_type(ground, Term) :- !, ground(Term).
is_of_type(acyclic, Term) :- !, acyclic_term(Term).
is_of_type(pair, Term) :- !, nonvar(Term), Term = _-_.
is_of_type(char, Term) :- !, atom(Term), atom_length(Term, 1).
is_of_type(code, Term) :- !, is_of_type(between(0, 0x10FFFF), Term).
is_of_type(chars, Term) :- !, is_of_type(list(char), Term).
is_of_type(codes, Term) :- !, is_of_type(list(code), Term).
is_of_type(list, Term) :- !, is_list(Term).
is_of_type(proper_list, Term) :- !, is_list(Term).
is_of_type(list(Type), Term) :- !, is_list(Term), \+ misfit(Term, Type, _).
is_of_type(list_or_partial_list, Term) :- !,
    '$skip_list'(Term, End, _),
    ( var(End) -> true ; End == [] ).
is_of_type(oneof(Choices), Term) :- !, nonvar(Term), \+ \+ memberchk(Term, Choices).
is_of_type(between(Low, High), Term) :- !,
    ( ( float(Low) ; float(High) ) -> number(Term) ; integer(Term) ),
    Term >= Low,
    ( High == infinite -> true ; Term =< High ).
is_of_type(Type, Term) :-
    (   '$can_read_terms', is_rare_type(Type)
    ->  is_of_rare_type(Type, Term)
    ;   '$has_modules', \+ \+ is_program_type(Type)
    ->  once(call_hook(error, has_type(Type, Term)))
    ;   existence_error(type, Type)
    ).

% Firmware has these only if it can read terms.
is_rare_type(Type) :-
    (   is_string_form(Type) -> true
    ;   memberchk(Type, [constant, symbol, rational, cyclic, text, stream, encoding, type])
    ).

is_of_rare_type(Type, Term) :- is_string_form(Type), !, '$is_string'(Term).
is_of_rare_type(constant, Term) :- atomic(Term).
is_of_rare_type(symbol, Term) :- atom(Term).
is_of_rare_type(rational, Term) :- integer(Term).
is_of_rare_type(cyclic, Term) :- cyclic_term(Term).
is_of_rare_type(text, Term) :-
    once(( atom(Term) ; '$is_string'(Term) ; is_of_type(chars, Term) ; is_of_type(codes, Term) )).
is_of_rare_type(stream, Term) :- is_stream(Term).
is_of_rare_type(encoding, Term) :- atom(Term), encoding_named(Term, _), !.
is_of_rare_type(type, Term) :-
    nonvar(Term), catch(ignore(is_of_type(Term, _)), error(existence_error(type, _), _), fail).

% A program adds a type with a clause for error:has_type(Type, Term).
is_program_type(Type) :-
    '$closure_in'(error, has_type(Type, _), Head), '$plain_kind'(Head, Kind),
    ( Kind == compiled -> true ; Kind \== none, '$search_clauses'(Head, _, plain) ).

misfit(List, Type, Element) :- member(Element, List), \+ is_of_type(Type, Element), !.

% The first clause keeps the others from building their types, so firmware can leave them out.
refuse_as(Type, _) :- var(Type), !, instantiation_error(Type).
refuse_as(var, Term) :- !, uninstantiation_error(Term).
refuse_as(Type, Term) :- ( var(Term) ; Type == ground ), !, instantiation_error(Term).
refuse_as(chars, Term) :- !, refuse_as(list(char), Term).
refuse_as(codes, Term) :- !, refuse_as(list(code), Term).
refuse_as(proper_list, Term) :- !, refuse_as(list, Term).
refuse_as(list(Type), Term) :- '$has_modules', \+ is_of_type(list_or_partial_list, Term), !,
    type_error(list(Type), Term).
refuse_as(list(Type), Term) :- !,
    must_be(list, Term),
    misfit(Term, Type, Element),
    refuse_as(Type, Element).
refuse_as(list, Term) :- '$skip_list'(Term, End, _), var(End), !, instantiation_error(Term).
refuse_as(Type, Term) :- '$has_modules', !,
    (   Type == cyclic -> domain_error(cyclic_term, Term)
    ;   Type == acyclic -> domain_error(acyclic_term, Term)
    ;   Type == list_or_partial_list -> type_error(list, Term)
    ;   type_error(Type, Term)
    ).
refuse_as(oneof(Choices), Term) :- !, domain_error(oneof(Choices), Term).
refuse_as(between(Low, High), Term) :- !,
    ( ( float(Low) ; float(High) ) -> must_be(number, Term) ; must_be(integer, Term) ),
    domain_error(between(Low, High), Term).
refuse_as(Type, Term) :-
    memberchk(Type, [nonneg, positive_integer, negative_integer]), \+ integer(Term), !,
    type_error(integer, Term).
refuse_as(Type, Term) :- type_error(Type, Term).

% --- For the rest of the library --------------------------------------------------------------

error_in(Indicator, Formal) :- throw(error(Formal, context(Indicator, _))).

% The errors that ISO gives for a count.
check_count(Term) :-
    (   integer(Term)
    ->  ( Term >= 0 -> true ; domain_error(not_less_than_zero, Term) )
    ;   must_be(integer, Term)
    ).

% It may be partial, but not a cycle.
check_finite_list(List) :-
    '$skip_list'(List, End, _), ( nonvar(End), End = [_|_] -> type_error(list, List) ; true ).

check_acyclic(Term) :- ( acyclic_term(Term) -> true ; representation_error(acyclic_term) ).

% Refuses an endless chain of Module: or Variable^. Only a long chain costs a walk of the term.
check_prefixes(Term) :- check_prefixes(Term, 16).

check_prefixes(Term, Patience) :-
    (   nonvar(Term), ( Term = _:Inner ; Term = _^Inner )
    ->  ( Patience > 0 -> Less is Patience - 1, check_prefixes(Inner, Less) ; check_acyclic(Inner) )
    ;   true
    ).

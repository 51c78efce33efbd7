% References to clauses, which are terms '$clause'(Number). records.pl has erase/1 and instance/2.

:- public([assert/2, asserta/2, assertz/2, clause/3, nth_clause/3, clause_property/2]).

assert(Clause, Reference) :- store_with_reference(Clause, last, Reference).
asserta(Clause, Reference) :- store_with_reference(Clause, first, Reference).
assertz(Clause, Reference) :- store_with_reference(Clause, last, Reference).

store_with_reference(Clause, Place, Reference) :-
    ( var(Reference) -> true ; throw(error(uninstantiation_error(Reference), _)) ),
    ( '$has_modules' -> store_in(Clause, user, Place) ; store_clause(Clause, Place) ),
    '$latest_reference'(Number),
    Reference = '$clause'(Number).

clause(Head, Body, Reference) :-
    (   var(Reference)
    ->  ( '$has_modules' -> '$clause_in'(Head, Body) ; clause(Head, Body) ),
        '$latest_reference'(Number),
        Reference = '$clause'(Number)
    ;   referenced_clause(Reference, Module, Plain, Body), is_head_in(Head, Module, Plain)
    ).

% Fails if it has been retracted.
referenced_clause(Reference, Module, Head, Body) :-
    must_be(nonvar, Reference),
    ( Reference = '$clause'(Number) -> true ; type_error(db_reference, Reference) ),
    '$referenced_clause'(Number, (Own :- Stored)),
    functor(Own, Qualified, _), plain_name(Qualified, Module, Name), renamed(Own, Name, Head),
    Body = Stored.

% A head that is asked for gets its module if that is not the asker's.
is_head_in(Given, Module, Head) :-
    check_prefixes(Given),
    qualified_pattern(Given, user, Asker, Plain),
    (   var(Asker) -> Asker = Module, Plain = Head
    ;   var(Plain), Asker \== Module, '$has_modules' -> Plain = Module:Head
    ;   Plain = Head
    ).

nth_clause(Head, Number, Reference) :-
    ( var(Number) -> true ; must_be(integer, Number) ),
    (   nonvar(Reference)
    ->  referenced_clause(Reference, Module, Plain, _), general_key(Plain, General),
        once(( call_nth(clause(Module:General, _, Found), Place), Found == Reference )),
        Number = Place, general_key(Plain, Shown), is_head_in(Head, Module, Shown)
    ;   strip_module(Head, Module, Plain), must_be(callable, Plain), general_key(Plain, General),
        ( var(Number) -> true ; Number > 0 ),
        call_nth(clause(Module:General, _, Reference), Number)
    ).

clause_property(Reference, Property) :-
    (   referenced_clause(Reference, Module, Head, Body)
    ->  functor(Head, Name, Arity),
        ( Body == true -> Kind = [fact] ; Kind = [] ),
        append(Kind, [predicate(Module:Name/Arity), module(Module)], Properties)
    ;   Properties = [erased]
    ),
    ( var(Property) -> member(Property, Properties) ; memberchk(Property, Properties) ).

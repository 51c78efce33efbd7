% The database with modules. In SWI-Prolog's dialect these take the place of the library's predicates.

swi_version('$asserta_in'(_), asserta(_)).
swi_version('$assertz_in'(_), assertz(_)).
swi_version('$assertz_in'(_), assert(_)).
swi_version('$retract_in'(_), retract(_)).
swi_version('$clause_in'(_, _), clause(_, _)).
swi_version('$current_predicate_in'(_), current_predicate(_)).
swi_version('$current_predicate_in'(_, _), current_predicate(_, _)).
swi_version('$predicate_property_in'(_, _), predicate_property(_, _)).
swi_version('$listing_in', listing).
swi_version('$listing_in'(_), listing(_)).
swi_version('$open_leniently'(_, _, _), open(_, _, _)).
swi_version('$open_leniently'(_, _, _, _), open(_, _, _, _)).
swi_version('$set_stream_leniently'(_, _), set_stream(_, _)).
swi_version('$print_message_by_hooks'(_, _), print_message(_, _)).

% --- Clauses ----------------------------------------------------------------------------------

'$asserta_in'(Clause) :- store_in(Clause, user, first).
'$assertz_in'(Clause) :- store_in(Clause, user, last).

store_in(Clause, _, _) :- var(Clause), !, instantiation_error(Clause).
store_in(Module:Clause, _, Place) :- !,
    must_be(atom, Module), check_prefixes(Clause), store_in(Clause, Module, Place).
store_in((Head :- Term), Module, Place) :- !,
    must_be(callable, Head),
    checked_body(Term, Checked),
    (   ( Checked == true ; owning_module(Module:Head, Module) )
    ->  Body = Checked
    ;   Body = Module:Checked
    ),
    '$add_clause'(Module:Head, Body, Place).
store_in(Fact, user, Place) :- !, '$add_clause'(Fact, true, Place).
store_in(Fact, Module, Place) :- '$add_clause'(Module:Fact, true, Place).

% A stored body runs in the module of its procedure.
owning_module(Head, Module) :-
    '$closure_in'(user, Head, Own), imported_head(Own, Target), module_of_head(Target, Module).

module_of_head(Head, Module) :- functor(Head, Name, _), plain_name(Name, Found, _), Module = Found.

'$retract_in'(Clause) :- retract_in(Clause, user).

retract_in(Clause, _) :- var(Clause), !, instantiation_error(Clause).
retract_in(Module:Clause, _) :- !,
    must_be(atom, Module), check_prefixes(Clause), retract_in(Clause, Module).
retract_in((Head :- Body), Module) :- !, '$search_clauses'(Module:Head, Body, retract).
retract_in(Fact, user) :- !, '$search_clauses'(Fact, true, retract).
retract_in(Fact, Module) :- '$search_clauses'(Module:Fact, true, retract).

% The clauses of a static procedure can be seen too.
'$clause_in'(Qualified, Body) :-
    strip_module(Qualified, Module, Plain),
    must_be(callable, Plain),
    visible_head(Module, Plain, Visible),
    clause_holder(Visible, Head),
    ( '$plain_kind'(Head, consulted) -> '$search_clauses'(Head, Body, plain) ; clause(Head, Body) ).

% The head that a call would reach. It makes no link.
visible_head(Module, Plain, Head) :-
    own_head(Module, Plain, Own),
    linked_head(Own, Linked),
    ( '$plain_kind'(Linked, none) -> linked_head(Plain, Head) ; Head = Linked ).

% --- Enquiries --------------------------------------------------------------------------------

'$current_predicate_in'(Term) :-
    check_acyclic(Term),
    (   qualified_pattern(Term, user, Module, Indicator), indicator_pattern(Indicator, Name, Arity)
    ->  (   atom(Module), atom(Name), integer(Arity)
        ->  is_visible_in(Module, Name, Arity)
        ;   module_procedure(Module, Name, Arity, _)
        )
    ;   type_error(predicate_indicator, Term)
    ).

% Asked for one procedure, a module also has user's, and the library's unless it is a common name.
is_visible_in(Module, Name, Arity) :-
    '$machine_flag'(max_procedure_arity, Most), Arity =< Most,
    functor(Plain, Name, Arity), Plain \= _:_,
    visible_head(Module, Plain, Head), '$plain_kind'(Head, Kind),
    (   Kind == library
    ->  \+ ( common_names(_, Names), memberchk(Name, Names) )
    ;   ( Kind == protected -> true ; is_of_program(Kind, Head) )
    ).

% As strip_module/3, but the module may be a variable.
qualified_pattern(Term, Default, Module, Plain) :-
    (   var(Term) -> Module = Default, Plain = Term
    ;   Term = Inner:Rest -> qualified_pattern(Rest, Inner, Module, Plain)
    ;   Term = Named/Arity, nonvar(Named), Named = Inner:Name
    ->  qualified_pattern(Name/Arity, Inner, Module, Plain)
    ;   Module = Default, Plain = Term
    ).

% What a module defines or imports. Head is that of the definition.
module_procedure(Module, Name, Arity, Head) :-
    (   atom(Module), atom(Name), integer(Arity)
    ->  '$machine_flag'(max_procedure_arity, Most), Arity =< Most,
        head_in(Module, Name, Arity, Own), imported_head(Own, Head)
    ;   ( atom(Module), atom(Name) -> own_head(Module, Name, Full) ; true ),
        '$procedures'(Full, Indicators),
        member(Full/Arity, Indicators),
        plain_name(Full, Module, Found),
        ( atom(Name) -> true ; \+ '$part_at'(Found, 0, 1, $) ),
        Name = Found,
        functor(Head, Full, Arity)
    ;   '$imports'(Module, Name, Arity, _, _),
        head_in(Module, Name, Arity, Own), imported_head(Own, Head), Head \== Own
    ),
    '$plain_kind'(Head, Kind),
    is_of_program(Kind, Head).

'$current_predicate_in'(Name, Term) :-
    seen_head(Term, _, Plain, Name, Head), functor(Plain, Name, _),
    '$plain_kind'(Head, Kind), is_of_program(Kind, Head).

seen_head(Term, Module, Plain, Name, Head) :-
    check_prefixes(Term),
    qualified_pattern(Term, user, Module, Plain),
    (   atom(Module), nonvar(Plain)
    ->  callable(Plain), visible_head(Module, Plain, Head)
    ;   ( var(Plain) -> true ; callable(Plain), functor(Plain, Name, Arity) ),
        module_procedure(Module, Name, Arity, Head),
        functor(Plain, Name, Arity)
    ).

'$predicate_property_in'(Term, Property) :-
    seen_head(Term, Module, Plain, _, Head),
    '$plain_kind'(Head, Kind), Kind \== none,
    (   procedure_property(Property, Head, Kind)
    ;   ( is_program_kind(Kind) -> module_of_head(Head, Owner) ; Owner = system ),
        property_in_module(Property, Module, Owner, Plain, Head)
    ).

property_in_module(implementation_module(Owner), _, Owner, _, _).
property_in_module(imported_from(Owner), Module, Owner, _, _) :- Owner \== Module, Owner \== system.
property_in_module(exported, Module, _, Plain, _) :-
    functor(Plain, Name, Arity), once('$exports'(Module, Name/Arity)).
property_in_module(interpreted, _, Owner, _, _) :- Owner \== system.
property_in_module(iso, _, system, _, Head) :- '$plain_kind'(Head, protected).
property_in_module(file(Path), _, _, _, Head) :- first_place(Head, Path, _).
property_in_module(line_count(Line), _, _, _, Head) :- first_place(Head, _, Line).
property_in_module(number_of_rules(Count), _, _, _, Head) :-
    '$clause_count'(Head, _), general_key(Head, General),
    findall(rule, ( '$search_clauses'(General, Body, plain), Body \== true ), Rules),
    length(Rules, Count).
property_in_module(meta_predicate(Declared), _, _, Plain, Head) :-
    kinds_of(Head, _, Kinds), functor(Plain, Name, _), Declared =.. [Name|Kinds].

first_place(Head, Path, Line) :-
    functor(Head, Name, Arity), '$owner'(Name, Arity, _, place(_, Path, span(Line, _, _, _))).

% --- Listing ----------------------------------------------------------------------------------

'$listing_in' :- '$listing_in'(_/_).

'$listing_in'(Term) :- check_acyclic(Term), list_in(Term, user).

list_in(Term, Default) :-
    qualified_pattern(Term, Default, Module, Which),
    (   var(Which) -> error_in(listing/1, instantiation_error)
    ;   is_list(Which) -> forall(member(Each, Which), list_in(Each, Module))
    ;   Which = Name//Count, integer(Count) -> Arity is Count + 2, list_in(Name/Arity, Module)
    ;   ( atom(Which) -> Name = Which ; Which = Name/Arity )
    ->  findall(Name/Arity-Head, module_procedure(Module, Name, Arity, Head), Found),
        keysort(Found, Sorted),
        forall(member(Name/_-Head, Sorted),
               ( renamed(Head, Name, Shown), list_procedure_as(Head, Shown) ))
    ;   error_in(listing/1, type_error(predicate_indicator, Which))
    ).

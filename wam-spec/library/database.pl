% Adding, removing and inspecting clauses, and declaring procedures.

:- iso([asserta/1, assertz/1, retract/1, retractall/1, abolish/1, clause/2, current_predicate/1,
        (dynamic)/1, (discontiguous)/1, (multifile)/1]).
:- public([assert/1, abolish/2, current_predicate/2, predicate_property/2]).

asserta(Clause) :- store_clause(Clause, first).
assertz(Clause) :- store_clause(Clause, last).
assert(Clause) :- store_clause(Clause, last).
add_static_clause(Clause) :- store_clause(Clause, consulted).

store_clause(Clause, _) :- var(Clause), !, instantiation_error(Clause).
store_clause((Head :- Term), Place) :- !,
    ( callable(Head) -> checked_body(Term, Body) ; must_be(callable, Head) ),
    '$add_clause'(Head, Body, Place).
store_clause(_:Clause, Place) :- !, check_prefixes(Clause), store_clause(Clause, Place).
store_clause(Fact, Place) :- '$add_clause'(Fact, true, Place).

retract(Clause) :- var(Clause), !, instantiation_error(Clause).
retract((Head :- Body)) :- !, '$search_clauses'(Head, Body, retract).
retract(_:Clause) :- !, check_prefixes(Clause), retract(Clause).
retract(Fact) :- '$search_clauses'(Fact, true, retract).

abolish(Name, Arity) :- abolish(Name/Arity).

clause(Head, Body) :-
    (   ( var(Body) ; callable(Body) )
    ->  true
    ;   must_be(callable, Head), must_be(callable, Body)
    ),
    '$search_clauses'(Head, Body, clause).

% Also for a consulted procedure. Compiled ones have no clauses to show.
any_clause(Head, Body) :- '$search_clauses'(Head, Body, any).

% --- Declarations -----------------------------------------------------------------------------

dynamic(Indicators) :- declare_procedures(Indicators, dynamic).
discontiguous(Indicators) :- declare_procedures(Indicators, discontiguous).
multifile(Indicators) :- declare_procedures(Indicators, multifile).

declare_procedures(Term, Property) :- check_acyclic(Term), declare_each(Term, user, Property).

declare_each(Term, _, _) :- var(Term), !, instantiation_error(Term).
declare_each([], _, _) :- !.
declare_each([First|Rest], Module, Property) :- !, declare_each((First, Rest), Module, Property).
declare_each((First, Rest), Module, Property) :- !,
    declare_each(First, Module, Property), declare_each(Rest, Module, Property).
declare_each(Module:Term, _, Property) :- !, declare_each(Term, Module, Property).
declare_each(Name//Arity, Module, Property) :- !,
    check_count(Arity),
    Full is Arity + 2,
    declare_each(Name/Full, Module, Property).
declare_each(Indicator, Module, dynamic) :- !, '$dynamic'(Module:Indicator).
declare_each(Indicator, Module, Property) :- '$declare'(Property, Module:Indicator).

% --- Enquiries --------------------------------------------------------------------------------

% Only the program's own procedures count.
current_predicate(Term) :-
    check_acyclic(Term),
    (   indicator_pattern(Term, Name, Arity)
    ->  known_procedure(Name, Arity, Head, Kind), is_of_program(Kind, Head)
    ;   type_error(predicate_indicator, Term)
    ).

indicator_pattern(Name/Arity, Name, Arity) :-
    ( var(Name) -> true ; atom(Name) ),
    ( var(Arity) -> true ; integer(Arity), Arity >= 0 ), !.
indicator_pattern((_:Name)/Arity, Plain, Arity) :- indicator_pattern(Name/Arity, Plain, Arity).
indicator_pattern(_:Indicator, Name, Arity) :- indicator_pattern(Indicator, Name, Arity).

current_predicate(Name, Term) :- known_head(Term, Name, Head, Kind), is_of_program(Kind, Head).

% The library declares the hook, so it counts only once it has clauses.
is_of_program(Kind, Head) :-
    is_program_kind(Kind),
    ( Head = term_expansion(_, _), Kind = (dynamic) -> \+ \+ clause(Head, _) ; true ).

is_program_kind(dynamic).
is_program_kind(consulted).
is_program_kind(compiled).

known_head(Term, Name, Head, Kind) :-
    (   var(Term) -> known_procedure(Name, _, Head, Kind), Term = Head
    ;   Term = _:Plain -> check_prefixes(Plain), known_head(Plain, Name, Head, Kind)
    ;   callable(Term), functor(Term, Name, Arity), known_procedure(Name, Arity, Head, Kind)
    ).

% Names that start with a dollar, as the compiler's helpers do, are found only when asked for.
known_procedure(Name, Arity, Head, Kind) :-
    (   atom(Name), integer(Arity)
    ->  Arity =< 1024
    ;   '$procedures'(Name, Indicators),
        member(Found/Arity, Indicators),
        ( atom(Name) -> true ; \+ sub_atom(Found, 0, 1, _, $), Name = Found )
    ),
    functor(Head, Name, Arity),
    Head \= _:_,
    '$procedure_kind'(Head, Kind),
    Kind \== none.

predicate_property(Term, Property) :-
    known_head(Term, _, Head, Kind),
    procedure_property(Property, Head, Kind).

procedure_property(defined, _, _).
procedure_property(visible, _, _).
procedure_property(dynamic, _, dynamic).
procedure_property(static, _, Kind) :- Kind \== (dynamic).
procedure_property(built_in, _, Kind) :- \+ is_program_kind(Kind).
procedure_property(system, _, protected).
procedure_property(multifile, Head, _) :- '$declared'(multifile, Head).
procedure_property(discontiguous, Head, _) :- '$declared'(discontiguous, Head).
procedure_property(tabled, Head, _) :- \+ \+ '$tabled'(Head, _, _).
procedure_property(number_of_clauses(Count), Head, _) :-
    clause_holder(Head, Holder), '$clause_count'(Holder, Count).

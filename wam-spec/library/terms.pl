% Inspecting, comparing and changing terms. Those that have no clauses here are the machine's.

:- iso([functor/3, arg/3, (=..)/2, copy_term/2, compare/3, ground/1, acyclic_term/1,
        term_variables/2, unify_with_occurs_check/2, subsumes_term/2]).
:- public([term_variables/3, cyclic_term/1, (=@=)/2, (\=@=)/2, (?=)/2, setarg/3, nb_setarg/3,
           duplicate_term/2, numbervars/1, numbervars/3, term_hash/2, is_list/1, length/2,
           functor/4, compound_name_arity/3, compound_name_arguments/3, nb_linkarg/3, same_term/2]).

term_variables(Term, Variables) :-
    '$check_partial_list'(Variables),
    '$term_variables'(Term, [], Variables).

term_variables(Term, Variables, Tail) :- '$term_variables'(Term, Tail, Variables).

cyclic_term(Term) :- \+ acyclic_term(Term).

% Terms that do not unify need no search for variables.
subsumes_term(General, Specific) :-
    ( '$has_attributes' -> \+ \+ '$unifier'(General, Specific, _) ; \+ General \= Specific ),
    \+ \+ ( '$term_variables'(Specific, [], Before),
            General = Specific,
            '$term_variables'(Before, [], After),
            Before == After ).

\=@=(A, B) :- \+ A =@= B.

?=(A, B) :- ( '$unifier'(A, B, Variables = _) -> Variables == [] ; true ).

% A copy shares nothing with its original.
duplicate_term(Term, Copy) :- copy_term(Term, Copy).

numbervars(Term) :- numbervars(Term, 0, _).

numbervars(Term, Start, End) :-
    must_be(integer, Start),
    '$term_variables'(Term, [], Variables),
    number_each_variable(Variables, Start, End).

number_each_variable([], End, End).
number_each_variable(['$VAR'(Number)|Variables], Number, End) :-
    Next is Number + 1,
    number_each_variable(Variables, Next, End).

term_hash(Term, Hash) :- ( ground(Term) -> '$term_hash'(Term, Hash) ; true ).

compound_name_arity(Term, Name, Arity) :-
    ( var(Term) -> true ; must_be(compound, Term) ),
    (   ( var(Term) -> Arity == 0, respelled_goal('()'(Name), _) ; has_no_arguments(Term) )
    ->  Term = '()'(Name), Arity = 0
    ;   functor(Term, Name, Arity)
    ).

compound_name_arguments(Term, Name, Arguments) :-
    ( var(Term) -> true ; must_be(compound, Term) ),
    (   ( var(Term) -> Arguments == [], respelled_goal('()'(Name), _) ; has_no_arguments(Term) )
    ->  Term = '()'(Name), Arguments = []
    ;   Term =.. [Name|Arguments]
    ).

functor(Term, Name, Arity, Type) :-
    (   ( compound(Term) ; var(Term), Type == compound )
    ->  compound_name_arity(Term, Name, Arity)
    ;   var(Term), Arity == 0, var(Type)
    ->  instantiation_error(Type)
    ;   functor(Term, Name, Arity)
    ),
    once(functor_type(Type, Term)).

functor_type(compound, Term) :- compound(Term).
functor_type(atom, Term) :- atom(Term).
functor_type(atomic, Term) :- atomic(Term), \+ atom(Term).
functor_type(callable, Term) :- callable(Term).

has_no_arguments('()'(Name)) :- respelled_goal('()'(Name), _).

same_term(A, B) :- ( atomic(A) -> A == B ; '$same_term'(A, B) ).

% --- length/2 ---------------------------------------------------------------------------------

length(List, Length) :- var(Length), '$proper_length'(List, Count), !, Length = Count.
length(List, Length) :-
    ( var(Length) -> true ; check_count(Length) ),
    '$skip_list'(List, End, Count),
    (   End == [] -> Length = Count
    ;   nonvar(End) -> type_error(list, List)
    ;   nonvar(Length)
    ->  Missing is Length - Count, Missing >= 0, '$check_list_fits'(Missing),
        % Holding on to the new list makes running out of memory an error, and not a long wait.
        fresh_elements(Missing, New), End = New
    ;   End \== Length, longer_lists(End, Count, Length)
    ).

fresh_elements(Count, List) :-
    ( Count =:= 0 -> List = [] ; List = [_|Rest], Fewer is Count - 1, fresh_elements(Fewer, Rest) ).

longer_lists([], Length, Length).
longer_lists([_|Rest], Count, Length) :- Next is Count + 1, longer_lists(Rest, Next, Length).

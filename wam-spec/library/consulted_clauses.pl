% The clauses of consulted files: which file owns a procedure, and what looks like a mistake.

% '$owner'(Name, Arity, File), and '$scattered'(Name, Arity) once that has been reported.
:- dynamic(['$owner'/3, '$scattered'/2]).

% '$shared_clause'(Name, Arity, File, Clause): a clause of a procedure that several files add to.
:- dynamic('$shared_clause'/4).

% '$called'(Name, Arity, Place) was undefined when a clause called it, and '$created'(Name, Arity)
% may be defined by the running program. Its arguments are open if anything may.
:- dynamic(['$called'/3, '$created'/2]).

% Last is latest(Name, Arity, Sharing) for the procedure of this clause.
load_clause(Term, Owner, Place, Last0, Last) :-
    clause_parts(Term, Head, Body),
    ( callable(Head) -> functor(Head, Name, Arity) ; must_be(callable, Head) ),
    (   Last0 = latest(Name, Arity, Sharing) -> Last = Last0
    ;   claim_procedure(Head, Owner, Place, Sharing), Last = latest(Name, Arity, Sharing)
    ),
    (   Body == true -> add_static_clause(Head)
    ;   add_static_clause((Head :- Body)), note_calls(Body, Place)
    ),
    ( Sharing == shared -> assertz('$shared_clause'(Name, Arity, Owner, (Head :- Body))) ; true ).

clause_parts(Term, Head, Body) :-
    (   var(Term) -> Head = Term
    ;   Term = (Left :- Right) -> without_module(Left, Head), Body = Right
    ;   Term = Module:Plain, atom(Module) -> clause_parts(Plain, Head, Body)
    ;   Head = Term, Body = true
    ).

without_module(Term, Plain) :-
    (   nonvar(Term), Term = Module:Inner, atom(Module)
    ->  without_module(Inner, Plain)
    ;   Plain = Term
    ).

claim_procedure(Head, Owner, Place, Sharing) :-
    functor(Head, Name, Arity),
    '$procedure_kind'(Head, Kind),
    (   ( Kind == protected ; Name/Arity == (:-)/2 )
    ->  throw(error(permission_error(modify, static_procedure, Name/Arity), _))
    ;   ( '$declared'(multifile, Head) ; Name/Arity == term_expansion/2 )
    ->  Sharing = shared
    ;   '$owner'(Name, Arity, Other)
    ->  reclaim_procedure(Other, Owner, Head, Kind, Place, Sharing)
    ;   ( Kind == compiled -> replace_procedure(Head, Place) ; true ),
        assertz('$owner'(Name, Arity, Owner)), Sharing = own
    ).

reclaim_procedure(Owner, Owner, Head, Kind, Place, own) :- !,
    functor(Head, Name, Arity),
    (   ( Kind == (dynamic) ; Owner == user ; '$declared'(discontiguous, Head) ) -> true
    ;   '$scattered'(Name, Arity) -> true
    ;   assertz('$scattered'(Name, Arity)),
        load_warning(Place, ['the clauses of ', quoted(Name/Arity), ' are not together'])
    ).
reclaim_procedure(Other, Owner, Head, Kind, Place, Sharing) :-
    functor(Head, Name, Arity),
    (   ( '$module'(Owner, Module) ; '$module'(Other, Module) )
    ->  throw('$sentence'([quoted(Name/Arity), ' is defined both in and outside the module ',
                           quoted(Module), '; all modules share one namespace']))
    ;   Kind == (dynamic)
    ->  Sharing = shared
    ;   replace_procedure(Head, Place),
        retractall('$owner'(Name, Arity, _)), assertz('$owner'(Name, Arity, Owner)), Sharing = own
    ).

replace_procedure(Head, Place) :-
    functor(Head, Name, Arity),
    load_warning(Place, ['this replaces the definition of ', quoted(Name/Arity),
                         ' in another file']),
    (   '$declared'(discontiguous, Head)
    ->  '$wipe_procedure'(Name/Arity), discontiguous(Name/Arity)
    ;   '$wipe_procedure'(Name/Arity)
    ).

% --- Loading a file again ---------------------------------------------------------------------

unload_clauses(File) :-
    findall(Name/Arity, '$shared_clause'(Name, Arity, File, _), Touched),
    sort(Touched, Shared),
    forall(member(Name/Arity, Shared), unload_share(Name, Arity, File)),
    forall(retract('$owner'(Name, Arity, File)),
           ( retractall('$scattered'(Name, Arity)), keep_only_shared(Name, Arity) )).

unload_share(Name, Arity, File) :-
    functor(Head, Name, Arity),
    (   '$procedure_kind'(Head, dynamic)
    ->  forall(retract('$shared_clause'(Name, Arity, File, Clause)), ignore(retract(Clause)))
    ;   retractall('$shared_clause'(Name, Arity, File, _)), keep_only_shared(Name, Arity)
    ).

keep_only_shared(Name, Arity) :-
    functor(Head, Name, Arity),
    (   '$procedure_kind'(Head, dynamic) -> retractall(Head)
    ;   '$declared'(multifile, Head) -> '$wipe_procedure'(Name/Arity), multifile(Name/Arity)
    ;   '$wipe_procedure'(Name/Arity)
    ),
    forall('$shared_clause'(Name, Arity, _, Clause), add_static_clause(Clause)).

% --- Warnings ---------------------------------------------------------------------------------

warn_of_singletons(Variables, Place) :-
    singleton_names(Variables, Names),
    (   Names == [] -> true
    ;   atomic_list_concat(Names, ', ', Text),
        ( Names = [_] -> Heading = 'singleton variable ' ; Heading = 'singleton variables ' ),
        load_warning(Place, [Heading, Text])
    ).

singleton_names([], []).
singleton_names([variable(Name, _, Count)|Variables], Names) :-
    ( Count =:= 1, \+ '$part_at'(Name, 0, 1, '_') -> Names = [Name|Rest] ; Names = Rest ),
    singleton_names(Variables, Rest).

note_calls(Goal, Place) :-
    (   \+ callable(Goal) -> true
    ;   inner_goals(Goal, First, Second) -> note_calls(First, Place), note_calls(Second, Place)
    ;   created_by(Goal, Name, Arity) -> note_created(Name, Arity)
    ;   '$procedure_kind'(Goal, none), functor(Goal, Name, Arity), \+ '$called'(Name, Arity, _),
        \+ shapes_program(Goal, _, _, _)
    ->  assertz('$called'(Name, Arity, Place))
    ;   true
    ).

note_created(Name, Arity) :-
    ( nonvar(Name), '$created'(Name, Arity) -> true ; assertz('$created'(Name, Arity)) ).

inner_goals((A, B), A, B).
inner_goals((A ; B), A, B).
inner_goals((A -> B), A, B).
inner_goals((A *-> B), A, B).
inner_goals(forall(A, B), A, B).
inner_goals(catch(A, _, B), A, B).
inner_goals(setup_call_cleanup(A, B, C), (A, B), C).
inner_goals(\+ A, A, _).
inner_goals(not(A), A, _).
inner_goals(once(A), A, _).
inner_goals(ignore(A), A, _).
inner_goals(call(A), A, _).
inner_goals(findall(_, A, _), A, _).
inner_goals(findall(_, A, _, _), A, _).
inner_goals(bagof(_, A, _), A, _).
inner_goals(setof(_, A, _), A, _).
inner_goals(aggregate_all(_, A, _), A, _).
inner_goals(_ ^ A, A, _).
inner_goals(_ : A, A, _).

created_by(Goal, Name, Arity) :-
    changes_clause(Goal, Clause),
    clause_parts(Clause, Head, _),
    callable(Head),
    functor(Head, Name, Arity).
created_by(dynamic(Name/Arity), Name, Arity) :- atom(Name), integer(Arity).
created_by(set_prolog_flag(Flag, _), _, _) :- Flag == unknown.

changes_clause(assert(Clause), Clause).
changes_clause(asserta(Clause), Clause).
changes_clause(assertz(Clause), Clause).
changes_clause(retract(Clause), Clause).
changes_clause(retractall(Head), Head).

warn_of_undefined_calls :-
    findall(Name/Arity-Place,
            ( retract('$called'(Name, Arity, Place)), is_still_undefined(Name, Arity) ),
            Calls),
    retractall('$created'(_, _)),
    warn_of_calls(Calls, 10).

is_still_undefined(Name, Arity) :-
    functor(Head, Name, Arity), '$procedure_kind'(Head, none), \+ '$created'(Name, Arity).

% Finding a suggestion looks at every name, so only the first few get one.
warn_of_calls([], _).
warn_of_calls([Indicator-Place|Calls], Suggestions) :-
    (   Suggestions > 0, likely_procedure(Indicator, Meant)
    ->  Advice = ['; did you mean ', quoted(Meant), ?]
    ;   Advice = []
    ),
    load_warning(Place, [quoted(Indicator), ' is called but not defined'|Advice]),
    Fewer is Suggestions - 1,
    warn_of_calls(Calls, Fewer).

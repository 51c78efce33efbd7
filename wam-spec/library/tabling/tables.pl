% Which predicates are tabled, and their tables. Heads here have their module in their name.
%
% A static predicate is renamed when it is loaded: see library/tabling/declarations.pl. One that is
% dynamic, or is tabled while the program runs, stays as it is in the store, which sends its calls here.

:- public([(table)/1, untable/1, abolish_all_tables/0, abolish_private_tables/0,
           abolish_module_tables/1, abolish_table_subgoals/1, current_table/2]).

% '$tabled'(Head, Variant, Call): a call of Head has the table of Variant. Call is what the store's
% calls are run as, or wrapped(Modes) for a static predicate.
% '$worker'(Head, Worker, Number): file Number declared it, and its clauses are those of Worker.
:- private_dynamic(['$tabled'/3, '$worker'/3]).

'$note_tabled'(Head, Variant, Call) :- '$forget_tabled'(Head), assertz('$tabled'(Head, Variant, Call)).

'$note_worker'(Head, Worker, Number) :- assertz('$worker'(Head, Worker, Number)).

'$forget_tabled'(Head) :-
    abolish_tables_of(Head),
    retractall('$tabled'(Head, _, _)),
    retractall('$worker'(Head, _, _)).

% The head that has the clauses.
clause_holder(Head, Holder) :- ( '$worker'(Head, Worker, _) -> Holder = Worker ; Holder = Head ).

% And the other way round, for messages.
head_as_written(Holder, Head) :- ( '$worker'(Tabled, Holder, _) -> Head = Tabled ; Head = Holder ).

% --- Tabling while the program runs -----------------------------------------------------------

table(Specification) :-
    table_items(Specification, user, Items),
    forall(member(Item, Items), table_now(Item)).

table_now(tabled(Module, Plain, Modes, Storage, _)) :-
    own_head(Module, Plain, Own), imported_head(Own, Head),
    '$plain_kind'(Head, Kind),
    functor(Head, Name, Arity),
    (   '$worker'(Head, _, _)
    ->  '$tabled'(Head, Variant, _), '$set_tabling'(Variant, true)
    ;   ( Kind == compiled ; Kind == protected )
    ->  functor(Plain, Shown, _), permission_error(table, static_procedure, Shown/Arity)
    ;   (   Storage == static, Kind == consulted
        ->  true
        ;   '$declare_loaded'(dynamic, Name/Arity)
        ),
        '$table_stored'(Head, Modes)
    ).

'$table_stored'(Head, Modes) :-
    functor(Head, Name, Arity),
    variant_name(Name, Arity, Key),
    Head =.. [_|Arguments],
    moded_parts(Modes, Arguments, Indexes, Given, Mode, Value, Result),
    Variant =.. [Key|Indexes],
    Goal =.. [Name|Given],
    (   Mode == none
    ->  Call = '$call_table'(Variant, '$call_stored'(Goal))
    ;   Call = '$call_table'(Variant, '$moded'(Result, '$call_stored'(Goal), Value, Mode))
    ),
    '$note_tabled'(Head, Variant, Call),
    '$divert_calls'(Head, true).

'$call_diverted'(Goal) :- '$tabled'(Goal, _, Call), !, call(Call).

'$call_stored'(Goal) :-
    '$choice'(Level),
    '$search_clauses'(Goal, Stored, plain),
    (   '$body_solver'(Solver)
    ->  functor(Goal, Name, _), call(Solver, Stored, Level, Name)
    ;   '$solve'(Stored, Level)
    ).

untable(Specification) :-
    table_items(Specification, user, Items),
    forall(( member(tabled(Module, Plain, _, _, _), Items),
             own_head(Module, Plain, Own), imported_head(Own, Head), '$tabled'(Head, Variant, _) ),
           (   '$worker'(Head, _, _)
           ->  abolish_tables_of(Head), '$set_tabling'(Variant, false)
           ;   '$forget_tabled'(Head), '$divert_calls'(Head, false)
           )).

'$call_untabled'(Way) :- ( Way = '$moded'(Value, Goal, Value, _) -> call(Goal) ; call(Way) ).

% --- Tables -----------------------------------------------------------------------------------

abolish_all_tables :- '$abolish_all_tables'.
abolish_private_tables :- '$abolish_all_tables'.

abolish_module_tables(Module) :-
    must_be(atom, Module),
    module_and_term(Module:any, user, Meant, _),
    forall(( '$tabled'(Head, _, _), functor(Head, Name, _), plain_name(Name, Meant, _) ),
           abolish_tables_of(Head)).

abolish_table_subgoals(Qualified) :-
    module_and_term(Qualified, user, Module, Plain),
    must_be(callable, Plain),
    visible_head(Module, Plain, Head),
    abolish_tables_of(Head).

% Those whose calls unify with the head.
abolish_tables_of(Head) :-
    \+ (   '$tabled'(Head, Variant, _),
           Variant =.. [_|Arguments],
           (   table_place(Variant, 0, Place),
               '$table_call'(Variant, Place, Arguments),
               '$abolish_table'(Variant, Place)
           ;   '$tidy_tables'(Variant)
           ),
           fail
       ).

table_place(Variant, After, Place) :-
    '$next_table'(Variant, After, Next), ( Place = Next ; table_place(Variant, Next, Place) ).

% A goal that is given is looked up as a variant. The handle says no more than that there is a table.
current_table(Qualified, Handle) :-
    check_prefixes(Qualified),
    qualified_pattern(Qualified, user, Module, Plain),
    (   nonvar(Plain), atom(Module)
    ->  must_be(callable, Plain),
        visible_head(Module, Plain, Head),
        '$tabled'(Head, Variant, _),
        '$find_table'(Variant, Place)
    ;   findall(Owner-Goal-At, known_table(Owner, Goal, At), Tables),
        member(Module-Plain-Place, Tables)
    ),
    Handle = table(Place).

known_table(Module, Goal, Place) :-
    '$tabled'(Head, Variant, _),
    Variant =.. [_|Arguments],
    table_place(Variant, 0, Place),
    '$table_call'(Variant, Place, Arguments),
    functor(Head, Name, _), plain_name(Name, Module, Plain), renamed(Head, Plain, Goal).

% The directive table/1. After `:- table path/2`, the clauses of path/2 are given to a worker, and the
% predicate itself has one clause:
%
%   path(X, Y) :- tabled_call('$tabled path/2'(X, Y)).

% --- What is declared -------------------------------------------------------------------------

% Items are tabled(Module, Head, Modes, Storage, AsWritten). Each argument has index or a mode.
table_items(Specification, Module, Items) :-
    check_acyclic(Specification), table_items(Specification, Module, static, Items, []).

table_items(Term, _, _, _, _) :- var(Term), !, instantiation_error(Term).
table_items([], _, _, Items, Items) :- !.
table_items([First|Later], Module, Storage, Items, Rest) :- !,
    table_items((First, Later), Module, Storage, Items, Rest).
table_items((First, Later), Module, Storage, Items, Rest) :- !,
    table_items(First, Module, Storage, Items, Middle),
    table_items(Later, Module, Storage, Middle, Rest).
table_items(as(Term, Options), Module, Default, Items, Rest) :- !,
    table_storage(Options, Default, Storage), table_items(Term, Module, Storage, Items, Rest).
table_items(Named:Term, Default, Storage, Items, Rest) :- !,
    must_be(atom, Named), module_and_term(Named:Term, Default, Module, Plain),
    ( nonvar(Plain), Plain = Inner:_ -> must_be(atom, Inner) ; true ),
    table_items(Plain, Module, Storage, Items, Rest).
table_items(Term, Default, Storage, [tabled(Module, Head, Modes, Storage, Term)|Rest], Rest) :-
    (   ( Term = _/_ ; Term = _//Count, integer(Count) ; \+ callable(Term) )
    ->  each_indicator(Term, Default, [item(Module, Name, Arity, _)]),
        length(Written, Arity)
    ;   Term = Moded//_, compound(Moded)
    ->  type_error(predicate_indicator, Term)
    ;   Module = Default, Term =.. [Name|Written], length(Written, Arity)
    ),
    functor(Head, Name, Arity),
    argument_modes(Written, Module, Modes).

table_storage(Option, _, _) :- var(Option), !, instantiation_error(Option).
table_storage((First, Later), Default, Storage) :- !,
    table_storage(First, Default, Middle), table_storage(Later, Middle, Storage).
table_storage(dynamic, _, dynamic) :- !.
table_storage(Option, Storage, Storage) :-
    % With one thread, and tables that never change, none of these alters an answer.
    (   memberchk(Option, [variant, subsumptive, shared, private, opaque])
    ->  true
    ;   domain_error(table_option, Option)
    ).

argument_modes([], _, []).
argument_modes([Written|Later], Module, [Mode|Modes]) :-
    (   ( var(Written) ; Written == index ; Written == (+) ) -> Mode = index
    ;   Written == (-) -> Mode = first
    ;   memberchk(Written, [first, last, min, max, sum]) -> Mode = Written
    ;   Written = lattice(Named), mode_closure(Named, 3, Module, Closure) -> Mode = lattice(Closure)
    ;   Written = po(Named), mode_closure(Named, 2, Module, Closure) -> Mode = po(Closure)
    ;   domain_error(tabled_mode, Written)
    ),
    argument_modes(Later, Module, Modes).

% It is written as Name/Arity, as a name or as a head.
mode_closure(Written, Arity, Default, Closure) :-
    qualified_pattern(Written, Default, Module, Plain),
    atom(Module), callable(Plain),
    ( Plain = Name/Count -> atom(Name) ; atom(Plain) -> Name = Plain ; functor(Plain, Name, Count) ),
    Count = Arity,
    own_head(Module, Name, Closure).

% Indexes are the arguments without a mode. Given has new variables for the others, which are Value, as
% the arguments themselves are Result. With several, those two and Mode are lists.
moded_parts(Modes, Arguments, Indexes, Given, Mode, Value, Result) :-
    split_moded(Modes, Arguments, Indexes, Given, Kept, Values, Results),
    (   Kept == [] -> Mode = none
    ;   Kept = [Mode] -> Values = [Value], Results = [Result]
    ;   Mode = Kept, Value = Values, Result = Results
    ).

split_moded([], [], [], [], [], [], []).
split_moded([index|Modes], [A|As], [A|Indexes], [A|Given], Kept, Values, Results) :- !,
    split_moded(Modes, As, Indexes, Given, Kept, Values, Results).
split_moded([Mode|Modes], [A|As], Indexes, [V|Given], [Mode|Kept], [V|Values], [A|Results]) :-
    split_moded(Modes, As, Indexes, Given, Kept, Values, Results).

% A name that starts with a dollar is not listed. With a colon as well it would seem to have a module.
variant_name(Name, Arity, Own) :-
    plain_name(Name, Module, Plain), worker_name(Plain, Arity, Worker), own_head(Module, Worker, Own).

worker_name(Plain, Arity, Name) :-
    ( sub_atom(Plain, _, _, _, :) -> Prefix = 'tabled ' ; Prefix = '$tabled ' ),
    atomic_list_concat([Prefix, Plain, /, Arity], Name).

% --- Loading ----------------------------------------------------------------------------------

declare_tables(Specification, Default, Context) :-
    table_items(Specification, Default, Items),
    forall(member(Item, Items), declare_table(Item, Context)),
    context_load(Context, Load),
    setarg(4, Load, none),
    % A running engine may have the tables of an earlier text.
    ( '$job'(increment) -> record(step('$drop_tables')) ; true ).

'$drop_tables' :- '$abolish_all_tables'.

declare_table(tabled(Module, Plain, Modes, Storage, Written), Context) :-
    check_definable(Plain, Written, Context),
    own_head(Module, Plain, Head),
    context_load(Context, load(Number, Mode, _, _, _)),
    ( Storage == (dynamic) -> declare_loaded(dynamic, Module, Plain, Written, Context) ; true ),
    (   is_dynamic_in(Mode, Head)
    ->  table_step(Mode, '$table_stored'(Head, Modes))
    ;   '$worker'(Head, _, Owner), ( Owner =:= Number ; is_declared(multifile, Head) )
    ->  true
    ;   wrap_procedure(Module, Plain, Head, Modes, Context)
    ).

% The running program needs to know of its tables in either dialect.
table_step(Mode, Goal) :- call(Goal), ( Mode == recording -> record(step(Goal)) ; true ).

wrap_procedure(Module, Plain, Head, Modes, Context) :-
    context_load(Context, load(Number, Mode, _, _, _)),
    Plain =.. [Name|Arguments],
    length(Arguments, Arity),
    worker_name(Name, Arity, WorkerName),
    moded_parts(Modes, Arguments, Indexes, Given, Combining, Value, Result),
    Variant =.. [WorkerName|Indexes],
    Goal =.. [WorkerName|Given],
    (   Combining == none
    ->  Call = tabled_call(Goal)
    ;   Call = tabled_call(Variant, Goal, Value, Combining, Result)
    ),
    renamed(Plain, WorkerName, PlainWorker),
    own_head(Module, PlainWorker, Worker),
    own_head(Module, Variant, OwnVariant),
    % This also makes it exist, so that with no clauses it fails.
    declare_own(discontiguous, Worker, Context),
    ( is_declared(multifile, Head) -> declare_own(multifile, Worker, Context) ; true ),
    ( retract('$worker'(Head, _, _)) -> true ; move_clauses(Head, Worker, Plain, Context) ),
    load_own_clause(Head, Plain, Call, Context),
    table_step(Mode, '$note_tabled'(Head, OwnVariant, wrapped(Modes))),
    table_step(Mode, '$note_worker'(Head, Worker, Number)).

% The two heads have the same arguments. The file that owned the clauses still does.
move_clauses(From, To, Plain, Context) :-
    (   '$plain_kind'(From, consulted), '$clause_count'(From, Count), Count > 0
    ->  findall(To-Body, '$search_clauses'(From, Body, plain), Clauses),
        functor(From, Name, Arity),
        functor(To, Other, Arity),
        findall(Number-Place, retract('$owner'(Name, Arity, Number, Place)), Owners),
        wipe_loaded(From, Context),
        forall(member(Head-Body, Clauses), load_own_clause(Head, Plain, Body, Context)),
        forall(member(Number-Place, Owners),
               (   retractall('$owner'(Other, Arity, _, _)),
                   assertz('$owner'(Other, Arity, Number, Place))
               ))
    ;   true
    ).

wipe_loaded(Head, Context) :-
    functor(Head, Name, Arity),
    context_mode(Context, Mode),
    retractall('$owner'(Name, Arity, _, _)),
    retractall('$clause_place'(Name, Arity, _, _)),
    perform(Mode, '$wipe'(Name/Arity)).

% For a declaration that comes after the table directive. A dynamic predicate must keep its own clauses.
declare_tabled(dynamic, Head, Worker, Plain, Context) :- !,
    '$tabled'(Head, _, wrapped(Modes)),
    context_mode(Context, Mode),
    table_step(Mode, '$forget_tabled'(Head)),
    wipe_loaded(Head, Context),
    declare_own(dynamic, Head, Context),
    move_clauses(Worker, Head, Plain, Context),
    table_step(Mode, '$table_stored'(Head, Modes)).
declare_tabled(Property, Head, Worker, _, Context) :-
    declare_own(Property, Worker, Context),
    ( Property == (multifile), '$job'(increment) -> true ; declare_own(Property, Head, Context) ).

% A file is about to be loaded again, and any table may have depended on it.
unload_tables(Number, Mode) :-
    forall('$worker'(Head, _, Number), table_step(Mode, '$forget_tabled'(Head))),
    ( '$tabled'(_, _, _) -> table_step(Mode, '$drop_tables') ; true ).

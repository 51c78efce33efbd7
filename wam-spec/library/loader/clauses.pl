% Where a loaded clause goes, and which file owns its procedure. Names here have their module in them.

% '$owner'(Name, Arity, Number, Place): the file that gave the procedure its first clause.
% '$shares'(Name, Arity, Number): a file that adds to a procedure that it does not own.
% '$scattered'(Name, Arity): its clauses are not together, and that has been said.
:- private_dynamic(['$owner'/4, '$shares'/3, '$scattered'/2]).

% The body runs in Module. The load remembers latest(Name, Arity, Destination) for the clause before.
load_clause(Qualified, Given, Module, Context) :-
    clause_head(Qualified, Module, Context, HeadModule, Written),
    ( ( HeadModule == Module ; Given == true ) -> Called = Given ; Called = Module:Given ),
    promised_clause(HeadModule, Written, Called, Plain, Body),
    own_head(HeadModule, Plain, Head),
    load_own_clause(Head, Plain, Body, Context).

% Plain is the head as it was written.
load_own_clause(Head, Plain, Given, Context) :-
    with_compiled_lambdas(Head, Given, Context, Body),
    functor(Head, Name, Arity),
    context_load(Context, Load),
    (   arg(4, Load, latest(Name, Arity, Known))
    ->  Destination = Known
    ;   arg(2, Load, recording), '$machine_flag'(max_procedure_arity, Most), Arity > Most
    ->  Destination = host
    ;   '$has_tabling', '$worker'(Head, Worker, _)
    ->  Destination = worker
    ;   check_definable(Plain, Plain, Context),
        claim_procedure(Head, Plain, Context),
        destination_of(Head, Plain, Load, Destination),
        setarg(4, Load, latest(Name, Arity, Destination))
    ),
    arg(1, Load, Number),
    (   Destination == store
    ->  '$add_loaded'(Head, Body, Number)
    ;   Destination == worker
    ->  load_own_clause(Worker, Plain, Body, Context)
    ;   '$is_hosted', record_clause(Destination, Head, Body, Number, Context)
    ).

clause_head(Term, Default, Context, Module, Head) :-
    (   \+ callable(Term) -> refuse(bad_head(Term), Term, Context)
    ;   is_qualified(Term, Inner, Plain) -> clause_head(Plain, Inner, Context, Module, Head)
    ;   Term = [_|_] -> refuse(bad_head(Term), Term, Context)
    ;   Term = '()'(_), respelled_goal(Term, Name) -> Module = Default, Head = Name
    ;   Module = Default, Head = Term
    ).

own_head(Module, Plain, Head) :-
    ( Module == user -> Head = Plain ; '$closure_in'(Module, Plain, Head) ).

check_definable(Head, Written, Context) :-
    functor(Head, Name, Arity),
    (   ( control_parts(Head, _, _) ; memberchk(Name/Arity, [(\+)/1, !/0, (:-)/2]) )
    ->  refuse(defines_control(Name/Arity), Written, Context)
    ;   ( '$plain_kind'(Head, protected) ; '$has_modules', is_protected_in_swi(Name, Arity) )
    ->  refuse(defines_built_in(Name/Arity), Written, Context)
    ;   '$machine_flag'(max_procedure_arity, Most), Arity > Most
    ->  refuse(too_many_arguments(Most, Arity), Written, Context)
    ;   true
    ).

% Old programs define these, and run with the built-in ones.
is_protected_in_swi(length, 2).         is_protected_in_swi(numbervars, 3).
is_protected_in_swi(phrase, 2).         is_protected_in_swi(phrase, 3).
is_protected_in_swi(predicate_property, 2).

destination_of(Head, Plain, load(_, Mode, _, _, _), Destination) :-
    ( Mode == live -> Destination = store ; recorded_destination(Head, Plain, Destination) ).

% --- Declarations -----------------------------------------------------------------------------

declare_loaded(Property, Module, Plain, Written, Context) :-
    check_definable(Plain, Written, Context),
    own_head(Module, Plain, Own),
    imported_head(Own, Head),
    (   '$has_tabling', '$worker'(Head, Worker, _)
    ->  declare_tabled(Property, Head, Worker, Plain, Context)
    ;   declare_own(Property, Head, Context)
    ).

declare_own(Property, Head, Context) :-
    functor(Head, Name, Arity),
    context_load(Context, Load),
    setarg(4, Load, none),
    (   arg(2, Load, live)
    ->  '$declare_loaded'(Property, Name/Arity)
    ;   record_declaration(Property, Head)
    ).

% In SWI-Prolog's dialect a procedure may be made dynamic after its clauses.
'$declare_loaded'(Property, Name/Arity) :-
    functor(Head, Name, Arity),
    (   Property \== (dynamic) -> '$declare'(Property, Name/Arity)
    ;   '$has_modules', '$plain_kind'(Head, consulted) -> '$make_dynamic'(Head)
    ;   '$dynamic'(Name/Arity)
    ).

is_dynamic_in(live, Head) :- '$plain_kind'(Head, dynamic).
is_dynamic_in(recording, Head) :- functor(Head, Name, Arity), '$recorded_dynamic'(Name, Arity).

is_declared(Property, Head) :- Head \= _:_, '$declared'(Property, Head).

% --- Owners -----------------------------------------------------------------------------------

claim_procedure(Head, Plain, Context) :-
    functor(Head, Name, Arity),
    context_load(Context, load(Number, Mode, _, _, _)),
    (   '$shares'(Name, Arity, Number)
    ->  true
    ;   '$owner'(Name, Arity, Owner, First), \+ is_declared(multifile, Head)
    ->  (   Owner =:= Number
        ->  warn_if_scattered(Head, Plain, First, Context)
        ;   take_over_procedure(Head, Plain, Owner, First, Context)
        )
    ;   begin_procedure(Head, Plain, Context),
        (   ( is_declared(multifile, Head) ; functor(Plain, Hook, Arity), is_hook(Hook, Arity) )
        ->  assertz('$shares'(Name, Arity, Number))
        ;   head_place(Plain, Context, Place), assertz('$owner'(Name, Arity, Number, Place))
        )
    ),
    (   Mode == live, '$has_host', \+ '$pending'(Name, Arity)
    ->  assertz('$pending'(Name, Arity))
    ;   true
    ).

begin_procedure(Head, Plain, Context) :-
    context_mode(Context, Mode),
    functor(Head, Name, Arity),
    (   '$link_target'(Head, imported-Target), '$name_parts'(Target, From:_), From \== system
    ->  head_place(Plain, Context, Place), report(warning, overrides_import(Name/Arity, From), Place)
    ;   true
    ),
    (   Mode == recording -> record_procedure(Head)
    ;   '$plain_kind'(Head, compiled) -> replace_procedure(Head, Plain, none, Context)
    ;   true
    ),
    ( functor(Plain, Hook, Arity), is_hook(Hook, Arity) -> prepare_hook(Mode, Head) ; true ).

prepare_hook(recording, Head) :- record_dynamic(Head).
prepare_hook(live, Head) :-
    functor(Head, Name, Arity),
    ( '$plain_kind'(Head, consulted) -> '$make_dynamic'(Head) ; '$dynamic'(Name/Arity) ).

warn_if_scattered(Holder, Plain, First, Context) :-
    head_as_written(Holder, Head),
    functor(Head, Name, Arity),
    Context = context(source(_, File, _, load(_, Mode, _, _, _)), _),
    (   ( File == user ; is_dynamic_in(Mode, Head) ; is_declared(discontiguous, Head) ) -> true
    ;   ( '$scattered'(Name, Arity) ; '$style_off'(discontiguous) ) -> true
    ;   assertz('$scattered'(Name, Arity)),
        head_place(Plain, Context, Place),
        report(warning, scattered(Name/Arity, First), Place)
    ).

take_over_procedure(Head, Plain, Owner, First, Context) :-
    functor(Head, Name, Arity),
    context_load(Context, load(Number, Mode, _, _, _)),
    (   \+ '$has_modules', ( '$module_file'(Module, Number) ; '$module_file'(Module, Owner) )
    ->  head_place(Plain, Context, Place),
        throw('$fault'(module_clash(Name/Arity, Module, First), Place))
    ;   is_dynamic_in(Mode, Head)
    ->  assertz('$shares'(Name, Arity, Number))
    ;   replace_procedure(Head, Plain, First, Context),
        head_place(Plain, Context, Place),
        retractall('$owner'(Name, Arity, _, _)), assertz('$owner'(Name, Arity, Number, Place))
    ).

replace_procedure(Head, Plain, First, Context) :-
    functor(Head, Name, Arity),
    context_mode(Context, Mode),
    head_place(Plain, Context, Place),
    head_as_written(Head, Written),
    ( '$has_tabling', Written \== Head -> table_step(Mode, '$drop_tables') ; true ),
    functor(Written, Shown, _),
    report(warning, replaces(Shown/Arity, First), Place),
    findall(Property, ( member(Property, [discontiguous, multifile]), is_declared(Property, Head) ),
            Kept),
    retractall('$clause_place'(Name, Arity, _, _)),
    perform(Mode, '$wipe'(Name/Arity)),
    forall(member(Property, Kept), perform(Mode, '$declare_loaded'(Property, Name/Arity))).

% --- At the ends of a load --------------------------------------------------------------------

% Takes back what the file gave when it was last loaded.
unload_clauses(Number, Mode) :-
    ( '$has_tabling' -> unload_tables(Number, Mode) ; true ),
    forall(retract('$shares'(Name, Arity, Number)), perform(Mode, '$erase_share'(Name/Arity, Number))),
    forall(retract('$owner'(Name, Arity, Number, _)), unload_procedure(Name, Arity, Number, Mode)).

unload_procedure(Name, Arity, Number, Mode) :-
    functor(Head, Name, Arity),
    retractall('$scattered'(Name, Arity)),
    plain_name(Name, Module, Plain), retractall('$promised'(Module, Plain, Arity, _)),
    retractall('$clause_place'(Name, Arity, _, _)),
    (   ( '$shares'(Name, Arity, _) ; is_declared(multifile, Head) )
    ->  perform(Mode, '$erase_share'(Name/Arity, Number))
    ;   is_dynamic_in(Mode, Head)
    ->  perform(Mode, retractall(Head))
    ;   perform(Mode, '$wipe'(Name/Arity))
    ).

'$erase_share'(Name/Arity, Number) :- functor(Head, Name, Arity), '$erase_loaded'(Head, Number).

% A procedure that was called before it was whole has learnt to wait.
hasten_procedures(Number) :-
    forall(( ( '$owner'(Name, Arity, Number, _) ; '$shares'(Name, Arity, Number) ),
             functor(Head, Name, Arity), '$plain_kind'(Head, consulted),
             ( '$waiting'(Name, Arity) -> '$pending'(Name, Arity) ; true ) ),
           '$hasten'(Head)).

% Recording a program, to be started later and perhaps on another machine.
%
% Static clauses go into this engine's store, and from there to the host's compiler at the end. What
% must happen when the program starts is a step, which the host is told at once.
%
% Expansion hooks and the tests of conditionals need the program so far. Only then are its directives
% rehearsed here, where the host gives them no input and drops their output.
%
% A board never records, so each way in asks '$is_hosted', and firmware has none of this.

% '$deferred'(Step) has been recorded but not rehearsed. '$rehearsing' holds meanwhile.
:- private_dynamic(['$deferred'/1, '$rehearsing'/0, '$has_halted'/0]).

% '$recorded'/2 lists the program's procedures in order. '$foreign'/2 are defined by its host.
:- private_dynamic(['$recorded_procedure'/2, '$recorded_dynamic'/2, '$declared_dynamic'/2,
                    '$foreign'/2]).

% '$clause_place'(Name, Arity, Ordinal, Place), for the compiler's errors.
:- private_dynamic('$clause_place'/4).

% Some rule or directive so far names something that bears on loading.
:- private_dynamic('$mentions_loading'/0).

% The program calls listing or make, which need to know its text.
:- private_dynamic('$wants_text'/0).

% --- Steps ------------------------------------------------------------------------------------

% Does something to the program now. With modules, the recorded program does all its loading over again.
perform(Mode, Goal) :-
    call(Goal),
    ( Mode == recording, '$has_modules' -> record(step(Goal)) ; true ).

change_syntax(Mode, Goal, Line) :-
    call(Goal),
    ( Mode == recording -> record(step('$directive'(Goal, Line))) ; true ).

run_or_defer(live, Step, _) :- call(Step).
run_or_defer(recording, Step, Rehearsal) :-
    '$is_hosted', record(step(Step)),
    ( Rehearsal == rehearsed -> assertz('$deferred'(Step)) ; true ).

record(Message) :-
    '$is_hosted',
    (   '$ask_host'(Message, _)
    ->  true
    ;   check_acyclic(Message),
        ( current_context(Context) -> sentence_place(Context, Place) ; Place = none ),
        report(error, reserved_name, Place)
    ).

keep_procedures(Names, Module, Context) :-
    '$is_hosted',
    each_indicator(Names, Module, Items),
    forall(member(item(Owner, Name, Arity, Written), Items),
           (   term_place(Written, Context, Place),
               assertz('$called'(Name, Arity, Owner, Place)),
               % To mention a name is to keep its predicates.
               record(step(nonvar(Name/Arity)))
           )).

% --- Procedures and clauses -------------------------------------------------------------------

% A rehearsal may have made a procedure of this name, which is not the program's.
record_procedure(Head) :-
    '$is_hosted',
    functor(Head, Name, Arity),
    (   '$recorded_procedure'(Name, Arity)
    ->  true
    ;   assertz('$recorded_procedure'(Name, Arity)),
        (   '$job'(running(Name, Arity, dynamic)) -> record_dynamic(Head)
        ;   '$plain_kind'(Head, dynamic), \+ '$has_modules', \+ is_hook(Name, Arity)
        ->  '$wipe_procedure'(Name/Arity)
        ;   true
        )
    ).

% A running engine adds to a multifile procedure load by load, and so must have it in its store.
record_declaration(Property, Head) :-
    '$is_hosted',
    functor(Head, Name, Arity),
    record_procedure(Head),
    (   Property == (dynamic)
    ->  assertz('$declared_dynamic'(Name, Arity)), record_dynamic(Head)
    ;   perform(recording, '$declare_loaded'(Property, Name/Arity)),
        ( Property == (multifile), '$job'(increment) -> record_dynamic(Head) ; true )
    ).

% In the default dialect a declaration counts for the clauses before it too, and is made at the start.
record_dynamic(Head) :-
    '$is_hosted',
    functor(Head, Name, Arity),
    (   '$recorded_dynamic'(Name, Arity)
    ->  true
    ;   assertz('$recorded_dynamic'(Name, Arity)),
        (   '$plain_kind'(Head, consulted)
        ->  (   replays_clauses
            ->  true
            ;   forall('$search_clauses'(Head, Body, plain), record_early(Head, Body))
            ),
            '$make_dynamic'(Head)
        ;   '$dynamic'(Name/Arity)
        ),
        ( replays_clauses -> record(step('$declare_loaded'(dynamic, Name/Arity))) ; true )
    ).

record_early(Head, Body) :-
    clause_term(Head, Body, Clause), record(early_data(assertz, Clause)), remember(Head, Clause).

% With modules, a directive sees only the clauses before it, so each is added in its turn. A board has
% no room for that, and has all its static procedures from the start.
replays_clauses :- '$has_modules', '$job'(stores_data).

% The loader itself must see a hook's clauses at once.
recorded_destination(Head, Plain, Destination) :-
    '$is_hosted',
    functor(Plain, Name, Arity),
    (   is_hook(Name, Arity) -> Destination = hook
    ;   is_dynamic_in(recording, Head) -> Destination = (dynamic)
    ;   replays_clauses -> Destination = replayed
    ;   Destination = static
    ).

% The store cannot hold a procedure that is wider than this machine allows. The program's own machine may
% allow it, which the host's compiler knows.
record_clause(host, Head, Stored, _, Context) :-
    functor(Head, Name, Arity),
    ( '$foreign'(Name, Arity) -> true ; assertz('$foreign'(Name, Arity)) ),
    sentence_place(Context, Place),
    body_to_run(Name, Stored, Body),
    record(clause(Place, (Head :- Body))).
record_clause(static, Head, Body, Number, Context) :-
    '$add_loaded'(Head, Body, Number), note_clause_place(Head, Context).
record_clause(replayed, Head, Body, Number, Context) :-
    record_clause(static, Head, Body, Number, Context),
    clause_term(Head, Body, Clause),
    record(data('$add_row'(Number), Clause)).
record_clause(hook, Head, Body, Number, _) :-
    '$add_loaded'(Head, Body, Number), record_assertion(Head, Body, Number, _).
record_clause(dynamic, Head, Body, Number, _) :-
    record_assertion(Head, Body, Number, Clause), assertz('$deferred'('$add_row'(Number, Clause))).

record_assertion(Head, Body, Number, Clause) :-
    clause_term(Head, Body, Clause),
    ( replays_clauses -> record(data('$add_row'(Number), Clause)) ; record(data(assertz, Clause)) ),
    remember(Head, Clause).

clause_term(Head, Body, Clause) :-
    ( Body == true, Head \= (_ :- _) -> Clause = Head ; Clause = (Head :- Body) ).

'$add_row'(Number, Clause) :-
    (   Clause = (Head :- Body)
    ->  '$add_loaded'(Head, Body, Number)
    ;   '$add_loaded'(Clause, true, Number)
    ).

% A later load into the same engine may need it, to expand terms.
remember(Head, Clause) :-
    (   '$job'(increment)
    ->  functor(Head, Name, Arity),
        (   is_hook(Name, Arity)
        ->  record(remember_hook(Clause))
        ;   record(remember(Name, Arity, Clause))
        )
    ;   true
    ).

% A table is not compiled, and a ground fact is seldom too much for the compiler.
note_clause_place(Head, Context) :-
    (   \+ context_places(Context, []),
        '$stored_size'(Head, size(Count, _, _)), most_optimised_clauses(Most), Count =< Most
    ->  functor(Head, Name, Arity), sentence_place(Context, Place),
        assertz('$clause_place'(Name, Arity, Count, Place))
    ;   true
    ).

% --- Rehearsing -------------------------------------------------------------------------------

is_recording :-
    '$is_hosted', current_context(Context), context_mode(Context, recording), \+ '$rehearsing'.

call_while_loading(Goal) :- ( is_recording -> rehearse, once(in_rehearsal(Goal)) ; call(Goal) ).

% With modules, the recorded program calls an expansion hook again for the sake of its effects.
run_hook(Goal) :-
    (   is_recording
    ->  rehearse,
        ( replays_clauses, is_expansion(Goal) -> record_expansion(Goal) ; true ),
        in_rehearsal(Goal)
    ;   call(Goal)
    ).

is_expansion(Goal) :-
    functor(Goal, Own, 2), plain_name(Own, _, Name), memberchk(Name, [term_expansion, goal_expansion]).

% A hook may see every clause, so these are data: as steps they would be compiled.
record_expansion(Goal) :-
    current_context(Context),
    context_source_module(Context, Module),
    directive_step(Goal, Module, Context, '$directive_in'(_, Line, Origin)),
    record(data('$expand_again', expansion(Goal, Line, Origin))).

'$expand_again'(expansion(Goal, Line, Origin)) :-
    '$directive_in'(ignore(catch(Goal, _, true)), Line, Origin).

% Its solutions are found at once, so that the loader's own work is never taken for a rehearsal.
in_rehearsal(Goal) :-
    (   ( is_expansion(Goal) ; Goal = _:_ ) -> rehearsing(once(Goal))
    ;   rehearsing(findall(Goal, Goal, Solutions)), member(Goal, Solutions)
    ).

rehearsing(Goal) :-
    assertz('$rehearsing'),
    (   catch(catch(Goal, Ball, true), '$aborted', Ball = '$aborted')
    ->  retractall('$rehearsing')
    ;   retractall('$rehearsing'), fail
    ),
    (   var(Ball) -> true
    ;   retract('$has_halted')
    ->  current_context(Context), sentence_place(Context, Place), throw('$fault'(halted, Place))
    ;   throw(Ball)
    ).

rehearse :-
    recall_earlier_loads,
    forall(retract('$deferred'(Step)), ignore(catch(rehearsing(Step), _, true))).

% These take the place of halt/0,1.
'$refuse_halt' :- assertz('$has_halted'), throw('$aborted').
'$refuse_halt'(_) :- '$refuse_halt'.

recall_earlier_loads :-
    (   retract('$job'(has_history))
    ->  '$ask_host'(history, Clauses),
        forall(( member(remember(Name, Arity, Clause), Clauses), is_left_as_it_was(Name, Arity) ),
               catch(assertz(Clause), error(_, _), true))
    ;   true
    ).

is_left_as_it_was(Name, Arity) :-
    ( '$job'(running(Name, Arity, dynamic)) -> true ; \+ '$recorded_procedure'(Name, Arity) ).

% --- Directives that bear on loading ----------------------------------------------------------

is_loading_word(op, Arity) :- Arity > 0.
is_loading_word(double_quotes, _).
is_loading_word(Name, Arity) :- is_hook(Name, Arity).
is_loading_word(Name, 1) :- '$has_modules', memberchk(Name, [use_module, ensure_loaded, consult]).
is_loading_word(Name, Arity) :- memberchk(Name, [listing, make]), Arity =< 1, note_wants_text, fail.

note_loading_word :- ( '$mentions_loading' -> true ; assertz('$mentions_loading') ).
note_wants_text :- ( '$wants_text' -> true ; assertz('$wants_text') ).

% '$visited'(Name, Arity), during one search.
:- private_dynamic('$visited'/2).

% Whether a goal can reach such a word through the rules so far.
may_change_loading(Goal, Module) :-
    '$is_hosted',
    '$mentions_loading',
    retractall('$visited'(_, _)),
    reaches_loading_word(Goal, Module), !.

reaches_loading_word(Term, Module) :-
    callable(Term),
    functor(Term, Name, Arity),
    (   is_loading_word(Name, Arity)
    ;   Term = Inner:Plain, atom(Inner), '$has_modules', reaches_loading_word(Plain, Inner)
    ;   % A closure is called with more arguments than it shows.
        between(0, 3, Extra), Full is Arity + Extra,
        functor(Plain, Name, Full), own_head(Module, Plain, Own), imported_head(Own, Head),
        rule_reaches_loading_word(Head)
    ;   between(1, Arity, Number), arg(Number, Term, Argument), reaches_loading_word(Argument, Module)
    ).

rule_reaches_loading_word(Head) :-
    functor(Head, Name, Arity),
    '$recorded_procedure'(Name, Arity),
    \+ '$visited'(Name, Arity),
    assertz('$visited'(Name, Arity)),
    plain_name(Name, Module, _),
    ( '$search_clauses'(Head, Body, plain) ; '$deferred'('$add_row'(_, (Head :- Body))) ),
    reaches_loading_word(Body, Module).

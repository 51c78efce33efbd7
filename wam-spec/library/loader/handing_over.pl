% Handing a recorded program to the host, once all its files have been read.

finish_recording :-
    (   '$load_failed'
    ->  true
    ;   warn_of_undefined_calls,
        hand_over_goals(HasGoal),
        ( HasGoal == false, '$job'(top_level) -> note_wants_text ; true ),
        ( '$job'(increment) -> forall(is_renewed(Name, Arity), hand_over_renewal(Name, Arity)) ; true ),
        forall('$recorded_procedure'(Name, Arity), hand_over(Name, Arity)),
        forall(( '$foreign'(Name, Arity) ; '$job'(running(Name, Arity, _)) ),
               record(shadowed(Name, Arity))),
        forall('$library_alias'(Name, Arity),
               record(early_step('$keep_library_procedure'(Name/Arity)))),
        ( '$wants_text', '$job'(stores_data) -> hand_over_files ; true )
    ),
    record(finished).

hand_over_goals(HasGoal) :-
    (   '$job'(goal(_, _))
    ->  HasGoal = true, forall('$job'(goal(Goal, Place)), hand_over_goal(Goal, Place)),
        ( '$has_modules', '$script_goal'(Main) -> hand_over_goal('$main'(Main), none) ; true )
    ;   '$script_goal'(Main)
    ->  HasGoal = true, hand_over_goal('$main'(Main), none)
    ;   HasGoal = false
    ).

hand_over_goal(Goal, Place) :-
    ( '$ask_host'(goal(Goal), _) -> true ; report(error, reserved_name, Place) ).

% A load replaces the procedures that it defines. It adds to one that is dynamic or multifile, unless it
% declares that one dynamic itself: so loading a text again does not double its facts.
is_renewed(Name, Arity) :-
    '$recorded_procedure'(Name, Arity),
    \+ is_hook(Name, Arity),
    functor(Head, Name, Arity),
    (   '$job'(running(Name, Arity, static)) -> true
    ;   '$declared_dynamic'(Name, Arity), '$owner'(Name, Arity, _, _), \+ is_declared(multifile, Head)
    ->  true
    ).

hand_over_renewal(Name, Arity) :-
    record(forget(Name, Arity)),
    ( '$recorded_dynamic'(Name, Arity) -> record(earliest_step('$wipe'(Name/Arity))) ; true ).

hand_over(Name, Arity) :-
    functor(Head, Name, Arity),
    (   '$recorded_dynamic'(Name, Arity)
    ->  record(shadowed(Name, Arity)),
        ( replays_clauses -> true ; record(earliest_step(dynamic(Name/Arity))) )
    ;   stored_size(Head, Count, Generation),
        (   '$job'(stores_data), most_optimised_clauses(Most), Count > Most
        ->  hand_over_table(Head)
        ;   hand_over_code(Head),
            ( replays_clauses -> record(early_step('$withhold'(Name/Arity, Generation))) ; true )
        ),
        (   '$job'(increment)
        ->  forall('$search_clauses'(Head, Body, plain),
                   ( clause_term(Head, Body, Clause), remember(Head, Clause) ))
        ;   true
        )
    ).

% A rehearsal may have had it compiled.
stored_size(Head, Count, Generation) :-
    ( '$stored_size'(Head, size(Count, _, Generation)) -> true ; Count = 0, Generation = 0 ).

hand_over_table(Head) :-
    functor(Head, Name, Arity),
    record(shadowed(Name, Arity)),
    (   replays_clauses
    ->  true
    ;   record(earliest_step('$wipe'(Name/Arity))),
        forall('$search_clauses'(Head, Body, plain),
               ( clause_term(Head, Body, Clause), record(early_data('$add_row'(0), Clause)) ))
    ).

hand_over_code(Head) :-
    functor(Head, Name, Arity),
    ( '$owner'(Name, Arity, _, First) -> true ; First = none ),
    record(procedure(Name, Arity)),
    Counter = count(0),
    forall('$search_clauses'(Head, Stored, plain),
           (   arg(1, Counter, Before), Ordinal is Before + 1, nb_setarg(1, Counter, Ordinal),
               ( '$clause_place'(Name, Arity, Ordinal, Place) -> true ; Place = First ),
               body_to_run(Name, Stored, Body),
               (   '$ask_host'(clause(Place, (Head :- Body)), _)
               ->  true
               ;   report(error, reserved_name, Place)
               ),
               (   '$wants_text', \+ replays_clauses
               ->  ignore('$ask_host'(source(Head, Stored), _))
               ;   true
               )
           )).

% So that make/0 and consult/1 know what each file gave.
hand_over_files :-
    forall('$loaded'(Path, Number, File, Module),
           (   findall(Included-Time, '$read_at'(Number, Included, Time), Times),
               findall(Name/Arity, '$owner'(Name, Arity, Number, _), Owned),
               findall(Name/Arity, '$shares'(Name, Arity, Number), Shared),
               record(early_step('$note_file'('$loaded'(Path, Number, File, Module), Times, Owned,
                                              Shared)))
           )).

'$note_file'(Loaded, Times, Owned, Shared) :-
    arg(2, Loaded, Number),
    ( '$has_modules' -> true ; assertz(Loaded) ),
    forall(member(Path-Time, Times), assertz('$read_at'(Number, Path, Time))),
    forall(member(Name/Arity, Owned), assertz('$owner'(Name, Arity, Number, none))),
    forall(member(Name/Arity, Shared), assertz('$shares'(Name, Arity, Number))).

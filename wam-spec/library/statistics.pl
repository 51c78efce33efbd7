% Time and memory.

:- public([statistics/0, statistics/2, time/1, get_time/1, garbage_collect/0,
           garbage_collect_atoms/0]).

statistics(Key, Value) :-
    must_be(atom, Key),
    ( statistic_value(Key, Found) -> Value = Found ; domain_error(statistics_key, Key) ).

statistic_value(runtime, Times) :- lap(processor_time, 1000, '$runtime', Times).
statistic_value(walltime, Times) :- lap(elapsed_time, 1000, '$walltime', Times).
statistic_value(real_time, Times) :- lap(calendar_time, 1000000, '$real_time', Times).
statistic_value(cputime, Seconds) :- seconds_of(processor_time, Seconds).
statistic_value(process_cputime, Seconds) :- seconds_of(processor_time, Seconds).
statistic_value(collections, Count) :- '$statistic'(collections, Count).
statistic_value(collection_time, Seconds) :- seconds_of(collection_time, Seconds).
statistic_value(atoms, Count) :- '$statistic'(atoms, Count).
statistic_value(globalused, Bytes) :- '$statistic'(globalused, Bytes).
statistic_value(localused, Bytes) :- '$statistic'(localused, Bytes).
statistic_value(trailused, Bytes) :- '$statistic'(trailused, Bytes).
statistic_value(heapused, Bytes) :- '$statistic'(heapused, Bytes).
statistic_value(Key, Value) :- '$has_modules', swi_statistic(Key, Value).
statistic_value(memory, [Used, Free]) :-
    '$statistic'(globalused, Heap), '$statistic'(localused, Stack),
    '$statistic'(trailused, Trail), '$statistic'(heapused, Pool),
    Used is Heap + Stack + Trail + Pool,
    '$statistic'(free, Free).

% Calls are not counted, and processor time is not told apart from the system's.
swi_statistic(inferences, 0).
swi_statistic(system_time, [0, 0]).
swi_statistic(threads, 1).
swi_statistic(process_epoch, Seconds) :-
    seconds_of(calendar_time, Now), seconds_of(elapsed_time, Passed), Seconds is Now - Passed.
swi_statistic(epoch, Seconds) :- swi_statistic(process_epoch, Seconds).
swi_statistic(stack, Bytes) :-
    '$statistic'(globalused, Heap), '$statistic'(localused, Stack), '$statistic'(trailused, Trail),
    Bytes is Heap + Stack + Trail.
swi_statistic(stack_limit, Bytes) :- statistic_value(memory, [Used, Free]), Bytes is Used + Free.
swi_statistic(Key, [Used, Free]) :-
    memberchk(Key-Figure,
              [global_stack-globalused, local_stack-localused, program-heapused, core-heapused]),
    '$statistic'(Figure, Used), '$statistic'(free, Free).
swi_statistic(garbage_collection, [Count, 0, Milliseconds, Free]) :-
    '$statistic'(collections, Count), '$statistic'(free, Free),
    '$statistic'(collection_time, Microseconds), Milliseconds is Microseconds // 1000.

seconds_of(Clock, Seconds) :- '$statistic'(Clock, Microseconds), Seconds is Microseconds / 1000000.

% The time now, and how much has passed since it was last asked for.
lap(Clock, Unit, Variable, [Now, Passed]) :-
    '$statistic'(Clock, Microseconds),
    Now is Microseconds // Unit,
    (   '$global_value'(Variable, Before) -> Passed is Now - Before
    ;   Clock == calendar_time -> '$statistic'(elapsed_time, Elapsed), Passed is Elapsed // Unit
    ;   Passed = Now
    ),
    nb_setval(Variable, Now).

get_time(Seconds) :- seconds_of(calendar_time, Seconds).

statistics :-
    statistics(cputime, Seconds),
    statistics(memory, [Used, Free]),
    statistics(atoms, Atoms),
    statistics(collections, Collections),
    statistics(collection_time, Collecting),
    format(user_error, '% ~3f seconds of processor time~n', [Seconds]),
    format(user_error, '% ~D bytes in use, ~D free~n', [Used, Free]),
    format(user_error, '% ~D atoms and functors~n', [Atoms]),
    format(user_error, '% ~D collections in ~3f seconds~n', [Collections, Collecting]).

% Reports at each solution, and when the goal fails or raises an error.
time(Goal) :-
    seconds_of(processor_time, Processor),
    seconds_of(elapsed_time, Elapsed),
    (   catch(Goal, Ball, ( report_time(Processor, Elapsed), throw(Ball) ))
    *-> report_time(Processor, Elapsed)
    ;   report_time(Processor, Elapsed), fail
    ).

report_time(ProcessorBefore, ElapsedBefore) :-
    seconds_of(processor_time, ProcessorNow),
    seconds_of(elapsed_time, ElapsedNow),
    Processor is ProcessorNow - ProcessorBefore,
    Elapsed is ElapsedNow - ElapsedBefore,
    format(user_error, '% ~3f CPU in ~3f seconds~n', [Processor, Elapsed]).

% It takes a call to collect.
garbage_collect :- '$request_collection', after_collecting.
garbage_collect_atoms :- '$request_symbol_collection', after_collecting.

after_collecting.

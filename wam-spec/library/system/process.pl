% The process: its requests to the operating system, its environment, commands, pauses and time limits.

:- public([getenv/2, setenv/2, unsetenv/1, shell/1, shell/2, sleep/1, call_with_time_limit/2,
           at_halt/1]).

% '$variable_set'(Name, Setting), where that is value(Atom) or unset. The engines of a process share its
% environment, so each keeps its changes to itself.
:- private_dynamic(['$variable_set'/2, '$halt_hook'/1]).

% The global variable that holds the nearest deadline, or none.
:- hidden('$deadline').

% --- Requests. runtime/platform/system.c has their names. -------------------------------------

% Fails if the system refuses.
system_answer(Words, Text) :- '$ask_system'(Words, Result-Text), Result >= 0.

% Subject is about(Action, Kind, Culprit), for the error.
system_request(Words, Subject, Indicator, Result, Text) :-
    (   '$ask_system'(Words, Result-Text)
    ->  ( Result >= 0 -> true ; Number is -Result, refuse_request(Number, Text, Subject, Indicator) )
    ;   refuse_request(0, 'there is no operating system', Subject, Indicator)
    ).

% What a rehearsal would change is dropped, like its output.
system_change(Words, Subject, Indicator) :-
    ( '$rehearsing' -> true ; system_request(Words, Subject, Indicator, _, _) ).

refuse_request(Number, Text, about(Action, Kind, Culprit), Indicator) :-
    (   errno_meaning(Number, absent) -> Formal = existence_error(Kind, Culprit)
    ;   errno_meaning(Number, forbidden) -> Formal = permission_error(Action, Kind, Culprit)
    ;   Formal = system_error
    ),
    throw(error(Formal, context(Indicator, Text))).

errno_meaning(1, forbidden).            % EPERM
errno_meaning(2, absent).               % ENOENT
errno_meaning(13, forbidden).           % EACCES
errno_meaning(17, absent).              % EEXIST, as SWI-Prolog has it
errno_meaning(20, absent).              % ENOTDIR
errno_meaning(21, forbidden).           % EISDIR
errno_meaning(30, forbidden).           % EROFS
errno_meaning(39, forbidden).           % ENOTEMPTY

% Any text or number. For the system, a zero would end it.
system_word(Text, Word) :-
    (   var(Text) -> instantiation_error(Text)
    ;   number(Text) -> atomic_list_concat([Text], Word)
    ;   file_name_atom(Text, Atom) -> Word = Atom
    ;   type_error(text, Text)
    ),
    ( sub_atom(Word, _, _, _, '\0\') -> representation_error(nul_character) ; true ).

% --- The environment --------------------------------------------------------------------------

getenv(Given, Value) :-
    system_word(Given, Name),
    (   '$variable_set'(Name, Setting)
    ->  Setting = value(Value)
    ;   '$environment'(Name, Found), Value = Found
    ).

setenv(Name, Given) :- system_word(Given, Value), set_variable(Name, value(Value), setenv/2).

unsetenv(Name) :- set_variable(Name, unset, unsetenv/1).

set_variable(Given, Setting, Indicator) :-
    system_word(Given, Name),
    (   ( Name == '' ; sub_atom(Name, _, _, _, =) )
    ->  throw(error(system_error, context(Indicator, 'Invalid argument')))
    ;   retractall('$variable_set'(Name, _)), assertz('$variable_set'(Name, Setting))
    ).

% --- Commands ---------------------------------------------------------------------------------

shell(Command) :- shell(Command, 0).

shell(Given, Status) :-
    system_word(Given, Command),
    findall(Word, ( '$variable_set'(Name, unset), member(Word, ['-u', Name]) ), Unset),
    findall(Word, ( '$variable_set'(Name, value(Value)), atomic_list_concat([Name, =, Value], Word) ),
            Set),
    append([[exec, env], Unset, ['--'], Set, ['/bin/sh', '-c', Command]], Words),
    quoted_for_shell(Words, Quoted),
    atomic_list_concat(Quoted, ' ', Line),
    '$flush_all',
    (   '$rehearsing'
    ->  Status = 0
    ;   system_request([run_command, Line], about(execute, command, Given), shell/2, Found, _),
        Status = Found
    ).

quoted_for_shell([], []).
quoted_for_shell([Word|Words], [Quoted|Others]) :-
    atomic_list_concat(Pieces, '''', Word),
    atomic_list_concat(Pieces, '''\\''''', Escaped),
    atomic_list_concat(['''', Escaped, ''''], Quoted),
    quoted_for_shell(Words, Others).

% --- Time -------------------------------------------------------------------------------------

% A sleep is made of naps of at most so many microseconds, so that an interrupt or a time limit ends it.
longest_nap(20000).

% No wait is longer than this many seconds, which a timer of 32 bits can hold.
longest_wait(1000000000).

sleep(Seconds) :-
    ( number(Seconds) -> true ; must_be(float, Seconds) ),
    ( longest_wait(Longest), Seconds > Longest -> representation_error(time) ; true ),
    flush_output(user_output),
    ( '$rehearsing' -> true ; deadline_after(Seconds, Deadline), sleep_until(Deadline) ).

sleep_until(Deadline) :-
    microseconds_until(Deadline, Left),
    (   Left > 0
    ->  longest_nap(Longest), Nap is min(Left, Longest),
        ( '$ask_system'([sleep, Nap], _) -> true ; true ),
        sleep_until(Deadline)
    ;   true
    ).

deadline_after(Seconds, Deadline) :-
    longest_wait(Longest),
    '$statistic'(elapsed_time, Now),
    Deadline is Now + ceiling(max(0, min(Seconds, Longest)) * 1000000).

microseconds_until(Deadline, Left) :- '$statistic'(elapsed_time, Now), Left is max(0, Deadline - Now).

% The engine has one alarm, which is set for the nearest deadline.
call_with_time_limit(Limit, Goal) :-
    Seconds is Limit,
    (   Seconds > 0 -> true
    ;   '$has_modules' -> throw(time_limit_exceeded)
    ;   error_in(call_with_time_limit/2, domain_error(positive_number, Limit))
    ),
    deadline_after(Seconds, Deadline),
    ( '$global_value'('$deadline', Outer) -> true ; Outer = none ),
    ( Outer \== none, Outer =< Deadline -> Nearest = Outer ; Nearest = Deadline ),
    % The alarm rings once, but that may be just as the goal ends in another way.
    catch(catch('$call_before'(Nearest, Goal, Outcome), '$aborted', Outcome = thrown('$aborted')),
          time_limit_exceeded, Outcome = thrown(time_limit_exceeded)),
    set_deadline(Outer),
    ( Outcome = thrown(Ball) -> throw(Ball) ; Outcome == true ).

'$call_before'(Deadline, Goal, Outcome) :-
    set_deadline(Deadline),
    (   catch(Goal, Ball, true)
    ->  ( var(Ball) -> Outcome = true ; Outcome = thrown(Ball) )
    ;   Outcome = false
    ),
    '$stop_alarm'.

set_deadline(Deadline) :-
    '$stop_alarm',
    nb_setval('$deadline', Deadline),
    (   Deadline == none -> true
    ;   microseconds_until(Deadline, Left), '$start_alarm'(Left) -> true
    ;   error_in(call_with_time_limit/2, resource_error(timers))
    ).

% --- The end ----------------------------------------------------------------------------------

at_halt(Goal) :- must_be(callable, Goal), asserta('$halt_hook'(Goal)).

run_halt_hooks :-
    forall(retract('$halt_hook'(Goal)), ignore(catch(Goal, Ball, print_message(error, Ball)))),
    remove_temporary_files.

% Serving a host program, in Rust or C. The engine reports an event and gets a command back.
%
%   after the event                 the host may command
%   idle, or the end of a query     solve, define, run_steps; close, which frees its terms
%   solution                        next, close
%   call                            succeed, fail, throw
%
% A query ends with failure, exception, interrupted or out_of_memory.

'$serve_host' :- serve_host(idle).

% Each round fails, which gives the heap back. It raises only what the host did while making terms.
serve_host(Outcome) :-
    shielded([], round, '$serve_commands'(Outcome), Ending),
    ( Ending == failure -> serve_host(idle) ; serve_host(Ending) ).

'$serve_commands'(Outcome) :-
    outcome_event(Outcome, Event, Ball, Sentence),
    ask_host(Event, Ball, Sentence, Command, Term),
    Command \== close,
    shielded([], query, '$obey_host'(Command, Term), Next),
    '$serve_commands'(Next).

ask_host(Event, Subject, Detail, Command, Term) :-
    flush_output(user_output),
    '$suspend'(Event, Subject, Detail),
    '$host_command'(Command),
    '$host_term'(Term).

% As catch/3, but no call comes between backtracking and putting things right. A call could collect
% garbage, or be interrupted.
shielded(_, _, Goal, Outcome) :-
    '$mark_catch',
    call(Goal), !,
    '$hold_interrupts',
    Outcome = failure.
shielded(_, Scope, _, Outcome) :-
    '$hold_interrupts',
    ( Scope == round -> '$release_handles' ; true ),
    ( '$caught'(Ball) -> Outcome = raised(Ball) ; Outcome = failure ).

'$obey_host'(solve, Goal) :-
    (   nonvar(Goal), Goal = '$running_program'(Operators, Procedures)
    ->  offer_solutions('$describe_program'(Operators, Procedures))
    ;   % The host names the goal, so that firmware can do without the loader.
        Goal == '$load_what_the_host_has', '$has_host', '$ask_host'(entry, [Entry])
    ->  offer_solutions(Entry)
    ;   offer_solutions(Goal)
    ).
'$obey_host'(define, Head-Number) :- offer_solutions('$define_for_host'(Head, Number)).
'$obey_host'(run_steps, _) :- offer_solutions('$run_steps_for_host').

% Succeeds if the host closes the query.
offer_solutions(Goal) :-
    '$allow_interrupts',
    call_in_user(Goal),
    '$hold_interrupts',
    ask_host(solution, [], [], Command, _),
    '$allow_interrupts',
    Command == close.

% --- Exceptions -------------------------------------------------------------------------------

outcome_event(idle, idle, [], []).
outcome_event(failure, failure, [], []).
outcome_event(raised(Thrown), Event, Ball, Sentence) :-
    ( Thrown = '$at'(_, Inner) -> Ball = Inner ; Ball = Thrown ),
    (   Ball == '$aborted' -> Event = interrupted, Sentence = interrupted
    ;   Ball = error(Formal, _), Formal == resource_error(memory)
    ->  Event = out_of_memory, Sentence = 'out of memory'
    ;   Event = exception,
        (   catch(message_text(Thrown, Text), _, fail) -> Sentence = Text
        ;   Sentence = 'unhandled exception'
        )
    ).

message_text(Message, Text) :-
    findall(Atom, with_output_to(atom(Atom), '$write_message'(Message)), [Text]).

'$write_message'(Message) :-
    message_parts(Message, error, Parts),
    current_output(Stream),
    put_message_parts(Parts, Stream).

% --- The host's predicates --------------------------------------------------------------------

'$define_for_host'(Head, Number) :-
    functor(Head, Name, Arity),
    '$wipe_procedure'(Name/Arity),
    add_static_clause((Head :- '$call_host'(Number, Head))).

'$call_host'(Number, Head) :-
    ask_host(call, Head, Number, Command, Ball),
    ( Command == throw -> throw(Ball) ; Command == succeed ).

% --- Loading ----------------------------------------------------------------------------------

% They all run, and then the first that went wrong is thrown.
'$run_steps_for_host' :- keeping_problems('$run_each_step').

'$run_each_step' :- forall('$step'(Step), keep_problem(Step)).

% The problems of directives go here, and not to standard error, while a host waits for them.
:- private_dynamic(['$keeping_problems'/0, '$problem'/1]).

keeping_problems(Goal) :-
    assertz('$keeping_problems'),
    ( catch(Goal, Ball, true) -> true ; true ),
    retractall('$keeping_problems'),
    findall(Problem, retract('$problem'(Problem)), Problems),
    ( nonvar(Ball) -> throw(Ball) ; Problems = [First|_] -> throw(First) ; true ).

keep_problem(Step) :- ( step_problem(Step, Problem) -> assertz('$problem'(Problem)) ; true ).

step_problem(Step, Problem) :-
    (   Step = '$directive'(Goal, Place) -> Problem = '$at'(Place, Ball)
    ;   Goal = Step, Problem = Ball
    ),
    (   catch(Goal, Ball, true) -> nonvar(Ball)
    ;   Ball = error(directive_failed(Goal), _)
    ).

% What the loader needs to know, to add to a program that is running. Only the host can ask.
'$describe_program'(Operators, Procedures) :-
    findall(op(Priority, Specifier, Name), current_op(Priority, Specifier, Name), Operators),
    findall(procedure(Name, Arity, Kind),
            ( known_procedure(Name, Arity, _, Kind), is_program_kind(Kind) ),
            Procedures).

% library(debug): messages by topic, and assertions.

:- public([debug/1, nodebug/1, debug/3, debugging/1, debugging/2, list_debug_topics/0,
           debug_message_context/1, assertion/1]).

% '$debug_topic'(Topic, Outputs): it is on unless there are none.
:- private_dynamic('$debug_topic'/2).

debug(Request) :-
    debug_request(Request, Topic, Output),
    ( '$debug_topic'(Known, _), Known =@= Topic -> true ; assertz('$debug_topic'(Topic, [])) ),
    debug_stream(Output, Stream),
    forall(debug_topic_under(Topic, Each, Outputs),
           ( ord_add_element(Outputs, Stream, More), assertz('$debug_topic'(Each, More)) )).

nodebug(Request) :-
    debug_request(Request, Topic, _),
    forall(debug_topic_under(Topic, Each, _), assertz('$debug_topic'(Each, []))).

debug_request(Request, Topic, Output) :-
    ( nonvar(Request), Request = (Topic > Output) -> true ; Topic = Request, Output = user_error ).

% It takes each away, to be put back changed.
debug_topic_under(Pattern, Topic, Outputs) :-
    findall(Each-Streams, retract('$debug_topic'(Each, Streams)), All),
    member(Topic-Outputs, All),
    ( Topic \= Pattern -> assertz('$debug_topic'(Topic, Outputs)), fail ; true ).

debug_stream(Output, Stream) :-
    ( is_stream(Output) -> Stream = Output ; open(Output, append, Stream, [buffer(line)]) ).

debugging(Topic) :- '$debug_topic'(Topic, [_|_]).

debugging(Topic, State) :-
    '$debug_topic'(Topic, Outputs), ( Outputs == [] -> State = false ; State = true ).

debug(Topic, Format, Qualified) :-
    (   \+ '$debug_topic'(Topic, [_|_])
    ->  true
    ;   strip_module(Qualified, _, Arguments),
        \+ \+ ( once('$debug_topic'(Topic, [First|Others])),
                format(atom(Text), Format, Arguments),
                forall(member(Stream, [First|Others]), format(Stream, '~N% ~a~n', [Text])) )
    ).

list_debug_topics :-
    forall(debugging(Topic, State), format(user_error, '% ~q~t~40| ~a~n', [Topic, State])).

% There is one thread, and a message has no other context.
debug_message_context(Change) :- must_be(compound, Change).

% --- Assertions -------------------------------------------------------------------------------

assertion(Goal) :-
    (   '$has_modules'
    ->  \+ \+ (   catch(Goal, error(Formal, Context), refute(error(Formal, Context), Goal))
              ->  true
              ;   refute(fail, Goal)
              )
    ;   ( \+ Goal -> refute(fail, Goal) ; true )
    ).

% A unit test goes on, and fails at its end.
refute(Reason, Goal) :-
    (   '$can_read_terms', note_failed_assertion(Goal) -> true
    ;   '$has_modules'
    ->  strip_module(Goal, Module, Plain), throw(error(assertion_error(Reason, Module:Plain), _))
    ;   throw(error(assertion_failed(Goal), _))
    ).

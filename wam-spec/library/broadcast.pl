% library(broadcast): events that are sent to whoever listens for them.

:- public([listen/2, listen/3, unlisten/1, unlisten/2, unlisten/3, listening/3, broadcast/1,
           broadcast_request/1]).

% '$listener'(Event, Listener, Module, Goal).
:- private_dynamic('$listener'/4).

listen(Event, Goal) :- strip_module(Goal, Module, _), listen(Module, Event, Goal).

listen(Listener, Event, Qualified) :-
    strip_module(Qualified, Module, Goal), must_be(callable, Goal),
    (   '$listener'(A, B, C, D), known(A, B, C, D) =@= known(Event, Listener, Module, Goal)
    ->  true
    ;   asserta('$listener'(Event, Listener, Module, Goal))
    ).

unlisten(Listener) :- unlisten(Listener, _).
unlisten(Listener, Event) :- retractall('$listener'(Event, Listener, _, _)).
unlisten(Listener, Event, Qualified) :-
    strip_module(Qualified, Module, Goal), retractall('$listener'(Event, Listener, Module, Goal)).

listening(Listener, Event, Goal) :-
    '$listener'(Pattern, Owner, Module, Plain), Listener = Owner, Event = Pattern, Goal = Module:Plain.

broadcast(Event) :- forall(broadcast_request(Event), true).

broadcast_request(Event) :- '$listener'(Event, _, Module, Goal), call(Module:Goal).

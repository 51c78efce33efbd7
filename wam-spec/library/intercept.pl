% library(intercept): signals that a goal sends to a handler around it, without leaving the goal.

:- public([intercept/3, intercept/4, intercept_all/4, nb_intercept_all/4, send_signal/1,
           send_silent_signal/1]).

% The global variable that holds handler(Ball, Goal, Extra) for each, innermost first.
:- hidden('$interceptors').

intercept(Goal, Ball, Handler) :- intercepting(Goal, handler(Ball, Handler, [])).
intercept(Goal, Ball, Handler, Argument) :- intercepting(Goal, handler(Ball, Handler, [Argument])).

intercepting(Goal, Handler) :-
    interceptors(Outer),
    b_setval('$interceptors', [Handler|Outer]), call(Goal), b_setval('$interceptors', Outer).

interceptors(Handlers) :-
    ( '$global_value'('$interceptors', Found) -> Handlers = Found ; Handlers = [] ).

intercept_all(Template, Goal, Ball, List) :-
    State = seen([]), intercept(Goal, Ball, '$note_signal'(Template), State),
    arg(1, State, Backwards), reverse(Backwards, List).

'$note_signal'(Item, State) :- arg(1, State, Earlier), setarg(1, State, [Item|Earlier]).

% Backtracking takes none of them back.
nb_intercept_all(Template, Goal, Ball, List) :-
    State = seen([]), intercept(Goal, Ball, '$keep_signal'(Template), State),
    arg(1, State, Backwards), reverse(Backwards, List).

'$keep_signal'(Item, State) :-
    arg(1, State, Earlier), nb_setarg(1, State, [Item]), arg(1, State, Cell),
    nb_linkarg(2, Cell, Earlier).

send_signal(Signal) :- send_to_handler(Signal, throw(error(unintercepted_signal(Signal), _))).
send_silent_signal(Signal) :- send_to_handler(Signal, true).

% A handler's own signals go to those further out.
send_to_handler(Signal, Otherwise) :-
    interceptors(Handlers),
    (   append(_, [handler(Ball, Goal, Extra)|Outer], Handlers), copy_term(Ball-Goal, Signal-Copy)
    ->  b_setval('$interceptors', Outer), apply(Copy, Extra), b_setval('$interceptors', Handlers)
    ;   call(Otherwise)
    ).

% Constraints on the order of integers and of lists.

:- public([chain/2, lex_chain/1, zcompare/3]).

chain(Xs, Name) :-
    '$need_constraints',
    fd_check_list(Xs), fd_check_comparison(Name, chain_relation),
    ( Name == (#\=) -> domain_error(chain_relation, Name) ; true ),
    (   Xs = [X|Later]
    ->  '$fd_queue'(Queue), fd_post_chain(Later, X, Name, Queue), fd_settle(Queue)
    ;   true
    ).

fd_post_chain([], _, _, _).
fd_post_chain([Y|Ys], X, Name, Queue) :-
    fd_post_comparison(Name, X, Y, Queue), fd_post_chain(Ys, Y, Name, Queue).

% --- lex_chain/1 ------------------------------------------------------------------------------

lex_chain(Lists) :-
    fd_check_lists(Lists),
    (   Lists = [Xs|Later]
    ->  '$fd_queue'(Queue), fd_post_lexical(Later, Xs, Queue), fd_settle(Queue)
    ;   true
    ).

fd_post_lexical([], _, _).
fd_post_lexical([Ys|Lists], Xs, Queue) :-
    same_length(Xs, Ys), append(Xs, Ys, Both), fd_attach(lexical(Xs, Ys), ends, Both, Queue),
    fd_post_lexical(Lists, Ys, Queue).

% Only the first pair that may differ is narrowed.
fd_run_lexical([], [], Propagator, _) :- fd_retire(Propagator).
fd_run_lexical([X|Xs], [Y|Ys], Propagator, Queue) :-
    (   X == Y
    ->  setarg(2, Propagator, lexical(Xs, Ys)), fd_run_lexical(Xs, Ys, Propagator, Queue)
    ;   fd_is_below(X, Y)
    ->  fd_retire(Propagator)
    ;   ( fd_must_follow(Xs, Ys) -> Limit = -1 ; Limit = 0 ),
        fd_squeeze(term(1, X, term(-1, Y, [])), 1, Limit, Queue)
    ).

fd_must_follow([X|Xs], [Y|Ys]) :-
    (   fd_is_below(Y, X)
    ->  true
    ;   '$fd_low'(X, Low), '$fd_high'(Y, High), ( Low == High -> true ; X == Y ), fd_must_follow(Xs, Ys)
    ).

fd_is_below(X, Y) :- '$fd_high'(X, High), '$fd_low'(Y, Low), '$fd_below'(High, Low).

% --- zcompare/3 -------------------------------------------------------------------------------

zcompare(Order, X, Y) :-
    (   integer(X), integer(Y)
    ->  compare(Found, X, Y), Order = Found
    ;   nonvar(Order)
    ->  fd_order_name(Order, Name), fd_compare(Name, X, Y)
    ;   fd_check_plain(X), fd_check_plain(Y), freeze(Order, zcompare(Order, X, Y)),
        '$fd_queue'(Queue), fd_attach(ordered(Order, X, Y), ends, [X, Y], Queue), fd_settle(Queue)
    ).

fd_order_name(<, #<).
fd_order_name(=, #=).
fd_order_name(>, #>).

fd_run_ordered(Order, X, Y, Propagator, Queue) :-
    (   ( X == Y -> Found = (=) ; fd_is_below(X, Y) -> Found = (<) ; fd_is_below(Y, X), Found = (>) )
    ->  fd_retire(Propagator), '$fd_afterwards'(Queue, Order = Found)
    ;   true
    ).

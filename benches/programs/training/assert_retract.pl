% The dynamic database: a bank's ledger, a counter, a work queue and a memo table.

:- dynamic(balance/2).
:- dynamic(counter/2).
:- dynamic(pending/3).
:- dynamic(known_steps/2).

iterations(160).

benchmark :-
    assertz(counter(refused, 0)),
    open_accounts(100),
    queue_transfers(500, 1),
    process_transfers,
    findall(Amount, retract(balance(_, Amount)), Amounts),
    add_up(Amounts, 0, Total),
    Total == 10000,
    retract(counter(refused, Refused)),
    longest_collatz(200, 0, Longest),
    retractall(known_steps(_, _)),
    !,
    Refused-Longest == 119-124.

open_accounts(Count) :-
    between(1, Count, Account),
    assertz(balance(Account, 100)),
    fail.
open_accounts(_).

queue_transfers(0, _) :- !.
queue_transfers(N, Seed) :-
    Next is (Seed * 75 + 74) mod 65537,
    From is Next mod 100 + 1,
    To is Next // 100 mod 100 + 1,
    Amount is Next mod 83,
    assertz(pending(From, To, Amount)),
    M is N - 1,
    queue_transfers(M, Next).

process_transfers :-
    retract(pending(From, To, Amount)),
    !,
    transfer(From, To, Amount),
    process_transfers.
process_transfers.

transfer(From, To, Amount) :-
    balance(From, Available),
    Available >= Amount,
    !,
    Debit is -Amount,
    adjust(From, Debit),
    adjust(To, Amount).
transfer(_, _, _) :-
    increment(refused).

adjust(Account, Change) :-
    retract(balance(Account, Old)),
    !,
    New is Old + Change,
    assertz(balance(Account, New)).

increment(Name) :-
    retract(counter(Name, Old)),
    !,
    New is Old + 1,
    asserta(counter(Name, New)).

add_up([], Total, Total).
add_up([X|Xs], SoFar, Total) :-
    Next is SoFar + X,
    add_up(Xs, Next, Total).

longest_collatz(0, Longest, Longest) :- !.
longest_collatz(N, SoFar, Longest) :-
    collatz_steps(N, Steps),
    ( Steps > SoFar -> Next = Steps ; Next = SoFar ),
    M is N - 1,
    longest_collatz(M, Next, Longest).

collatz_steps(1, 0) :- !.
collatz_steps(N, Steps) :- known_steps(N, Steps), !.
collatz_steps(N, Steps) :-
    (   N mod 2 =:= 0
    ->  Next is N // 2
    ;   Next is 3 * N + 1
    ),
    collatz_steps(Next, Later),
    Steps is Later + 1,
    assertz(known_steps(N, Steps)).

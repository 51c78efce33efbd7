% The program that api.c queries.

:- foreign([sum/10, stop/0]).

total(N) :- sum(N, N, N, N, N, N, N, N, N, Sum), write(Sum).

:- total(1).

collected_copy(Term, Copy) :- churn(100000, Term), copy_term(Term, Copy).

churn(0, _) :- !.
churn(N, _) :- M is N - 1, churn(M, f(N, M)).

big(X) :- X is 1 << 63.

guarded(X) :- call_cleanup(member(X, [1, 2, 3]), write(clean)).

grow(List) :- grow([x|List]), List = [].

stop_and_spin :- stop, repeat, fail.

% Firmware has strings only if its program can make one.
spelling(Atom, String) :- atom_string(Atom, String).

% library(yall). A compiled case has its lambdas in a clause, before and after the library is loaded.

:- include(support/driver).
:- include(support/libraries).

:- meta_predicate twice(2, ?, ?).
twice(Goal, A, C) :- call(Goal, A, B), call(Goal, B, C).

compiled_case(maplist([X, Y]>>(Y is X * 2), [1, 2], _)).
compiled_case(( N = 3, maplist([X, Y]>>(Y is X * N), [1, 2], _) )).
compiled_case(maplist([X, Y]>>(Y = X-_Open), [1, 2], _)).
compiled_case(( T = f(_), maplist([X]>>(T = f(X)), [1, 2]) )).
compiled_case(maplist({Z}/[X, Y]>>(Y = X-Z), [1, 2], _)).
compiled_case(( X = 1, maplist([X]>>true, [1, 2]) )).
compiled_case(maplist([X]>>add(X, 1), [1, 2], _)).
compiled_case(maplist([X]>>( member(X, [1, 2]), ! ), [_, _])).
compiled_case(maplist([X]>>member(X, [1, 2]), [_, _])).
compiled_case(foldl([K-V, A, B]>>(B = [V-K|A]), [a-1, b-2], [], _)).
compiled_case(maplist([Row, New]>>maplist([X, Y]>>(Y = X/Row), Row, New), [[1], [2, 3]], _)).
compiled_case(( S = s(0), maplist([X]>>( arg(1, S, A), B is A + X, nb_setarg(1, S, B) ), [1, 2]) )).
compiled_case(findall(L, ( member(N, [1, 2]), include([X]>>(X > N), [1, 2, 3], L) ), _)).
compiled_case(twice([X, Y]>>(Y = f(X)), a, _)).
compiled_case(call([_, _]>>true, 1)).
compiled_case(( G = succ(1), call([]>>G, _) )).

% Here the variables of a lambda are met nowhere else.
local(Sums, Kept) :- maplist([X, Y]>>(Y is X + 1), [1, 2], Sums), exclude([X]>>(X > 2), Sums, Kept).
local(none, none).
reused(X, Ys) :- maplist([X, Y]>>(Y = X), [1, 2], Ys).
shared(N, Ys) :- maplist([X, Y]>>(Y = X-N), [1, 2], Ys).

:- dynamic kept/1.
kept(L) :- maplist([X]>>atom(X), L).

cases([
    local(_, _), reused(1, _), reused(_, _), shared(a, _), shared(_, _), clause(kept(_), _),
    call({X}/member(X, [1])), call({X}/add(1, 2), X), call([X]>>add(X), 1, 2, _), call(a>>true, 1),
    is_lambda([X]>>true), is_lambda(a), result(lambda_calls(>>([X], f(X), a, b), G), G)
]).

:- use_module(library(yall)).
:- use_module(library(apply)).

later_reused(X, Ys) :- maplist([X, Y]>>(Y = X), [1, 2], Ys).
later_shared(N, Ys) :- maplist([X, Y]>>(Y = X-N), [1, 2], Ys).
later_free(N, Ys) :- maplist({N}/[X, Y]>>(Y = X-N), [1, 2], Ys).
later_short(N, Ys) :- maplist([X]>>add(X, N), [1, 2], Ys).

cases([ later_reused(1, _), later_shared(a, _), later_free(a, _), later_free(_, _),
    later_short(1, _) ]).

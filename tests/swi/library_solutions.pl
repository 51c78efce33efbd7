% library(aggregate), library(solution_sequences), and the other ways to call a goal.

:- include(support/driver).
:- include(support/libraries).

age(ann, 11).  age(bob, 7).  age(cat, 11).  age(dan, 5.5).

operation(X, W, Operation) :-
    member(Operation, [count, sum(X), sum(X * 2), max(X), min(X), max(X, W), min(X, W), bag(X),
                       set(X), bag(X-W), r(count, sum(X), max(X)), min(X)-max(X, W), r(set(W))]).

case(last(aggregate_all(Operation, Goal, _))) :-
    member(Goal, [age(W, X), fail]), operation(X, W, Operation).
case(last(aggregate_all(Operation, X, Goal, _))) :-
    member(Goal, [age(W, X), fail]), operation(X, W, Operation).
case(aggregate(Operation, Goal, _)) :-
    member(Goal, [age(W, X), W^age(W, X)]), operation(X, W, Operation).
case(aggregate(Operation, X, W^age(W, X), _)) :- operation(X, W, Operation).

cases([
    aggregate_all(max(X + 1), age(_, X), _), aggregate_all(_, true, _), aggregate_all(foo, true, _),
    aggregate_all(f(x), true, _), aggregate_all(sum(X), member(X, [a]), _),
    aggregate_all(max(X-Y), member(X-Y, [1-2, 3-9]), _),
    aggregate_all(bag(X), Y^age(X, Y), _),
    aggregate_all(count, age(_, _), 3), aggregate(count, fail, _), aggregate(foo, true, _),
    aggregate_all(r(count, bag(X)), X, member(X, [b, a, b]), _), aggregate_all(count, _, _),
    foreach(member(X, [1, 2]), integer(X)), foreach(member(X, [1, a]), integer(X)), foreach(fail, fail),
    foreach(member(X, [1, 2]), X = _), foreach(member(X, [1, 1]), X = _),
    ( L = [_, _], foreach(between(1, 2, X), nth1(X, L, X)) ),
    foreach(member(X, [1, 2]), member(X, [_, _])), foreach(member(X, [1, 2]), ( write(X), nl )),
    ( foreach(member(X, [1, 2]), dif(Y, X)), member(Y, [1, 2, 3]) ),
    free_variables(f(X, Y, _), X, [], _), free_variables(( Y^g(X, Y), \+ h(_) ), [], [_], _),
    free_variables(setof(X, p(X, Y), _), [], [], _), free_variables(findall(X, p(X, Y), _), [], [], _)
]).

cases([
    limit(2, age(_, _)), limit(0, true), limit(-1, true), limit(infinite, age(_, 11)), limit(a, true),
    offset(2, age(_, _)), offset(0, age(_, 7)), offset(9, age(_, _)), offset(-1, true), offset(_, true),
    call_nth(age(_, _), _), call_nth(age(_, _), 2), call_nth(true, 0), call_nth(true, -1),
    call_nth(true, a), distinct(X, age(_, X)),
    distinct(member(_, [a, b, a, 1, 1.0, "a", f(_), f(_), f(Y, Y)])),
    distinct(X-Y, member(X-Y-_, [1-2-a, 1-2-b, 2-1-c])), distinct(a, age(_, _)),
    aggregate_all(count, distinct(Y, ( between(1, 3000, X), Y is X mod 700 )), _),
    reduced(member(_, [a, b, a])), reduced(X, member(X, [a, b, c, d, a, a]), [size_limit(2)]),
    order_by([asc(X)], age(_, X)), order_by([desc(X)], age(_, X)),
    order_by([desc(X), desc(Y)], age(Y, X)), order_by([asc(X), desc(Y)], age(Y, X)),
    order_by([asc(X)], member(X, [b, a, b])), order_by([], true), order_by([up(_)], true),
    order_by(a, true), order_by([asc(X)], fail), limit(2, order_by([desc(X)], age(_, X))),
    group_by(X, Y, age(Y, X), _), group_by(X, Y, fail, _),
    group_by(X, Y, member(X-Y-_, [a-1-p, b-2-q, a-3-r]), _), findnsols(2, X, between(1, 5, X), _),
    findnsols(2, X, between(1, 4, X), _), findnsols(2, _, fail, _),
    findnsols(2, X, ( member(X, [1, 2, 3]), X < 3 ), _), findnsols(0, X, member(X, [1]), _),
    findnsols(2, X, member(X, [a, b, c]), _, _), findnsols(a, _, true, _), findnsols(-1, _, true, _),
    ( N = count(1), findnsols(N, X, between(1, 6, X), _), nb_setarg(1, N, 3) )
]).

ending(Goal) :- setup_call_catcher_cleanup(true, Goal, Catcher, ( writeq(Catcher), nl )).

cases([
    ending(true), ending(fail), ending(throw(ball)), ending(member(_, [1, 2])), once(ending(repeat)),
    call_cleanup(fail, exit, writeln(no)), catch_with_backtrace(throw(a), _, true),
    concurrent_maplist(integer, [1, 2]), concurrent_maplist(double, [1, 2], _),
    concurrent_maplist(add, [1], [2], _), concurrent_maplist(member, _, [[1, 2]]),
    concurrent_maplist(integer, [a]), concurrent_forall(age(_, X), X > 5),
    concurrent_forall(age(_, X), X > 6), concurrent_forall(true, true, [threads(2)]),
    findall(X, concurrent_and(age(_, X), X < 6), _), concurrent(2, [X = 1, member(Y, [a, b])], []),
    first_solution(X, [X = 1], []), with_mutex(m, member(_, [1, 2])), with_mutex(m, fail),
    ( listen(a, event(X), ( X = 1, writeln(one) )), listen(b, event(Y), Y = 2), broadcast(event(1)) ),
    broadcast_request(event(_)), listening(b, _, _), ( unlisten(a), broadcast_request(event(_)) ),
    ( unlisten(b, event(_)), listen(ping, fail), broadcast(ping), \+ broadcast_request(_) ),
    assertion(member(_, [1, 2])), assertion(fail), assertion(throw(error(odd, here))),
    debugging(topic), ( debug(topic(a)), debugging(topic(_)) ), debugging(topic(a), _),
    debug(topic(a), 'seen ~w', [1]), debug(other, '~w ~w', []),
    ( nodebug(topic(_)), debugging(topic(a), _) ), ansi_format([bold, fg(red)], 'a~wc~n', [b])
]).

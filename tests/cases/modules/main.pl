% Several modules whose private names clash, and which call each other's closures.

:- use_module(stack).
:- use_module(queue, [empty/1 as empty_queue, add/3 as enqueue, take/3]).
:- use_module(tools, except([shout/1])).

helper(user).
shout(Text) :- format("user shouts ~w~n", [Text]).
only_in_user(fallback).
double(X, Y) :- Y is 2 * X.

show(Label, Goal) :-
    (   catch(Goal, error(Formal, _), true)
    ->  ( var(Formal) -> strip_module(Goal, _, Shown) ; Shown = Formal )
    ;   Shown = failed
    ),
    \+ \+ ( numbervars(Shown, 0, _), format("~w: ~q~n", [Label, Shown]) ).

:- show(before_its_clauses, late(_)).
late(1).
:- show(after_one_clause, findall(X, late(X), _)).
late(2).

:- dynamic(counter/1).
counter(user).

main :-
    show(private_names, ( helper(_), stack:helper(_), queue:helper(_), tools:helper(_) )),
    show(stack, ( empty(S0), add(a, S0, _) )),
    show(renamed, ( empty_queue(Q0), enqueue(a, Q0, Q1), enqueue(b, Q1, Q2), take(Q2, _, _) )),
    show(not_imported, reversed([], _)),
    show(unknown_in_module, queue:missing),
    shout(hello), tools:shout(hello),
    show(meta_call, twice(double, 1, _)),
    show(meta_call_from_module, doubled_twice(1, _)),
    show(closure_module, module_of(anything, _)),
    show(closure_module_in_queue, queue:module_seen(_)),
    show(fallback, stack:ask_user(_)),
    show(private_data, ( note(1), note(2), notes(_), counter(_) )),
    show(operator, ( Rule = (a ===> b), rewrite(Rule, _) )),
    show(local_operator, current_op(_, _, <===)),
    show(nonterminal, phrase(digits(_), [1, 2])),
    show(reexported, last_of([a, b], _)),
    assertz(made:fact(1)), assertz(made:(rule(X) :- fact(X))), assertz((made:outer(Y) :- helper(Y))),
    show(made_by_asserting, ( made:rule(_), made:outer(_) )),
    show(not_in_user, fact(_)),
    show(current_module, current_module(made)),
    show(findall, findall(M-H, ( member(M, [stack, queue]), M:helper(H) ), _)),
    show(maplist, maplist(stack:helper, [_])),
    show(setof, setof(N, K^(tools:pair(K, N)), _)),
    show(clause, clause(stack:helper(_), _)),
    show(current_predicate, ( current_predicate(stack:helper/1), \+ current_predicate(reversed/2) )),
    show(imported_from, predicate_property(take(_, _, _), imported_from(_))),
    show(strip_module, strip_module(a:b:c, _, _)),
    show(retract, ( retract(made:fact(_)), \+ made:rule(_) )),
    show(goal_expansion, tools:expanded(_)),
    show(initialization, tools:started(_)),
    forall(between(1, 3000, _), doubled_twice(1, 81)),
    show(when_hot, doubled_twice(2, _)).

% References to clauses and records, flags, and tries.

:- include(support/driver).

:- dynamic fact/1, rule/1, other:fact/1.

fixed(1).
fixed(2) :- fact(2).

% References are written differently, so each case keeps its own to itself.
seen(Template, Goal, Answers) :- findall(Template, Goal, Answers).

facts(Facts) :- findall(X, fact(X), Facts).

case(seen(H-B, ( assertz(fact(1), R), clause(H, B, R) ), _)).
case(seen(T, ( asserta((rule(X) :- fact(X), X > 0), R), instance(R, T) ), _)).
case(seen(Fs, ( assert(fact(2), R), asserta(fact(0), _), assertz(fact(3), _), erase(R), facts(Fs) ), _)).
case(seen(X-N, ( clause(fact(X), true, R), nth_clause(_, N, R) ), _)).
case(seen(N-H, ( nth_clause(fact(_), N, R), clause(H, _, R) ), _)).
case(seen(H-B, ( nth_clause(fixed(_), 2, R), clause(H, B, R) ), _)).
case(seen(x, nth_clause(fixed(_), 3, _), _)).
case(seen(x, ( clause(fact(1), _, R), clause(fact(1), _, S), R == S ), _)).
case(seen(X, ( assertz(fact(7), R), clause(fact(X), true, R) ), _)).
case(seen(H, ( assertz(other:fact(5), R), clause(H, _, R) ), _)).
case(seen(P, ( assertz(fact(8), R), member(P, [fact, erased, predicate(_)]), clause_property(R, P) ), _)).
case(seen(x, ( assertz(fact(9), R), Gone, Use ), _)) :-
    member(Gone, [erase(R), retract(fact(9))]),
    member(Use, [erase(R), clause(_, _, R), instance(R, _), clause_property(R, erased)]).
case(seen(X, ( clause(fact(X), _, R), erase(R) ), _)).
case(facts(_)).
case(assertz(fact(1), taken)).
case(assertz(_, _)).
case(clause(_, _, Reference)) :- member(Reference, [_, nothing]).
case(erase(Reference)) :- member(Reference, [_, nothing]).
case(seen(T, ( recordz(key, f(_), R), recorded(key, _, R), instance(R, T), erase(R) ), _)).
case(( recorda(shelf, 1), current_key(shelf) )).

case(( get_flag(counter, _), set_flag(counter, 5), flag(counter, N, N + 1), get_flag(counter, _) )).
case(current_flag(counter)).
case(get_flag(_, _)).

case(seen(V, ( trie_new(T), trie_insert(T, f(_, a), 1), trie_insert(T, f(b, a), 2), trie_lookup(T, Key, V) ), _)) :-
    member(Key, [f(_, a), f(b, a), f(_, _)]).
case(seen(x, ( trie_new(T), trie_insert(T, a, 1), trie_insert(T, a, Value) ), _)) :- member(Value, [1, 2]).
case(seen(V, ( trie_new(T), trie_update(T, a, 1), trie_update(T, a, 2), trie_lookup(T, a, V) ), _)).
case(seen(K-V, ( trie_new(T), trie_insert(T, g(X, X), 1), trie_insert(T, b, 2), trie_delete(T, b, _),
                 trie_gen(T, K, V) ), _)).
case(seen(K, ( trie_new(T), trie_insert(T, k(1)), \+ trie_insert(T, k(1)), trie_gen(T, K) ), _)).
case(seen(x, ( trie_new(T), is_trie(T), trie_destroy(T), \+ is_trie(T) ), _)).
case(seen(K-V, ( trie_new(T), trie_insert(T, a, 1), trie_gen_compiled(T, K, V) ), _)).
case(seen(K, ( trie_new(T), trie_insert(T, a), trie_gen_compiled(T, K) ), _)).
case(trie_lookup(nothing, a, _)).

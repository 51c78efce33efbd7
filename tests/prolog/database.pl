% Adding, removing and finding clauses.

:- dynamic(p/1).
:- dynamic(q/2).
:- dynamic(r/3).

fixed(1).

fresh(Clauses) :-
    retractall(p(_)), retractall(q(_, _)), retractall(r(_, _, _)),
    forall(member(Clause, Clauses), assertz(Clause)).

table :-
    fresh([]), forall(between(1, 60, I), ( J is I mod 7, K is -I, assertz(r(J, at(I, [x]), K)) )).

is_det(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

nested(0, Term, Term) :- !.
nested(N, Inner, f([Term], N)) :- M is N - 1, nested(M, Inner, Term).

drain(Items) :- retract(p(Item)), Items = [Item|Rest], drain(Rest).
drain([]).

% Random changes and searches, some of them inside other searches, against a list as the model.
shuffle_clauses(Steps) :-
    set_random(seed(1)), fresh([]), nb_setval(model, []),
    forall(between(1, Steps, _), random_step(2)).

random_step(Depth) :-
    random_key(A), random_key(B), random_between(1, 9, Choice),
    nb_getval(model, Model),
    step(Choice, q(A, B), Model, Depth).

random_key(Key) :-
    random_between(1, 5, N), random_member(Key, [_, N, N, N, f(N), f(N), f(_), [N], 0.5]).

step(Choice, Fact, Model, _) :-
    Choice =< 3, !, assertz(Fact), append(Model, [Fact], New), nb_setval(model, New).
step(4, Fact, Model, _) :- !, asserta(Fact), nb_setval(model, [Fact|Model]).
step(Choice, Fact, Model, _) :- Choice =< 7, !,
    (   append(Before, [Old|After], Model), \+ Old \= Fact
    ->  once(retract(Fact)), append(Before, After, New), nb_setval(model, New)
    ;   \+ retract(Fact)
    ).
step(_, Fact, Model, Depth) :-
    findall(Fact, member(Fact, Model), Expected),
    Deeper is Depth - 1,
    findall(Fact, ( Fact, ( Depth > 0, maybe(0.3) -> random_step(Deeper) ; true ) ), Found),
    =@=(Found, Expected).

test(order, ( fresh([p(2)]), asserta(p(1)), assert(p(3)), p(X) ), all(X, [1, 2, 3])).
test(shared_variables, ( fresh([q(X, f(X, _))]), q(A, B) ), all(A-B, [C-f(C, _)])).
test(numbers_in_heads, ( N is 3^99, fresh([q(1.5, N), q(N, f(N, 2.5))]), q(N, f(M, F)), M == N ),
     all(F, [2.5])).
test(deep_heads, ( nested(30, V, T), fresh([q(T, V)]), nested(30, a, U), q(U, X), \+ q(U, b) ),
     all(X, [a])).
test(rules, ( fresh([( p(X) :- q(X, Y), Y > 1 ), q(a, 1), q(b, 2)]), p(Z) ), all(Z, [b])).
test(leading_cut, ( fresh([( p(X) :- !, member(X, [1, 2]) ), p(3)]), p(Z) ), all(Z, [1, 2])).
test(cut_on_retry, ( fresh([p(0), ( p(X) :- member(X, [1, 2]), ! ), p(3)]), member(Y, [a, b]),
     p(Z) ), all(Y-Z, [a-0, a-1, b-0, b-1])).
test(cut_in_last_clause, ( fresh([p(0), ( p(1) :- ! )]), member(Y, [a, b]), p(Z) ),
     all(Y-Z, [a-0, a-1, b-0, b-1])).
test(variable_body, ( fresh([( p(G) :- G )]), clause(p(X), B) ), all(X-B, [Y-call(Y)])).
test(qualified, ( fresh([user:p(1), ( user:p(2) :- true )]), retract(user:p(X)) ), all(X, [1, 2])).

test(last_clause_is_det, ( fresh([q(a, 1), q(b, 2), q(c, 3)]), is_det(q(a, _)), is_det(q(_, 2)) ),
     true).
test(first_argument, ( table, r(3, _, K), K < -45 ), all(K, [-52, -59])).
test(later_argument, ( table, is_det(r(J, _, -10)) ), all(J, [3])).
test(whole_argument, ( table, r(_, at(10, [x]), K), r(_, at(11, _), L) ), all(K-L, [-10 - -11])).
test(open_keys_keep_their_place, ( table, asserta(r(_, first, 0)), assertz(r(_, last, 0)),
     assertz(r(9, mine, 0)), r(9, X, _) ), all(X, [first, last, mine])).
test(index_grows_under_a_search, ( table, r(0, _, K),
     forall(between(1, 40, I), assertz(r(I, new, 0))) ),
     all(K, [-7, -14, -21, -28, -35, -42, -49, -56])).
test(index_over_variables, ( forall(between(1, 9, I), assertz(open_row(f(I, _)))), assertz(open_row(_)),
                             open_row(f(3, a)) ), all(x, [x, x])).
test(random_changes, shuffle_clauses(600), true).

test(retract_rule, ( fresh([p(1), ( p(2) :- a, b )]), retract(( p(X) :- a, B )) ), all(X-B, [2-b])).
test(retract_only_facts, ( fresh([( p(2) :- a )]), retract(p(_)) ), false).
test(retract_sees_its_generation, ( fresh([p(ant), p(bee)]), retract(p(X)),
     ignore(retract(p(bee))) ), all(X, [ant, bee])).
test(retract_without_cuts, ( fresh([p(1), p(2), p(3)]), once(drain(L)), \+ p(_) ),
     all(L, [[1, 2, 3]])).
test(retractall, ( fresh([q(1, 1), q(1, 2), ( q(2, 2) :- a )]), retractall(q(X, X)), var(X),
     q(A, B) ), all(A-B, [1-2])).
test(retractall_declares, ( retractall(brand_new(_)), G = brand_new(_), G ), false).
test(abolish, ( assertz(doomed(1)), abolish(doomed/1), G = doomed(_), G ),
     error(existence_error(procedure, doomed/1))).
test(abolish_under_a_search, ( assertz(gone(1)), assertz(gone(2)), G = gone(X), G,
     abolish(gone/1) ), all(X, [1, 2])).
test(library_gives_way, ( assertz(nextto(a, b, c)), G = nextto(X, _, _), G ), all(X, [a])).

test(assert_unbound, assertz(_), error(instantiation_error)).
test(assert_unbound_head, assertz(( _ :- true )), error(instantiation_error)).
test(assert_number, asserta(4), error(type_error(callable, 4))).
test(assert_number_body, assertz(( foo :- 4 )), error(type_error(callable, 4))).
test(assert_built_in, assertz(( atom(_) :- true )),
     error(permission_error(modify, static_procedure, atom/1))).
test(assert_control, assertz(( a, b )), error(permission_error(modify, static_procedure, (',')/2))).
test(assert_static, assertz(fixed(2)), error(permission_error(modify, static_procedure, fixed/1))).
test(retract_unbound, retract(( _ :- a )), error(instantiation_error)).
test(retract_number, retract(( 4 :- _ )), error(type_error(callable, 4))).
test(retract_static, retract(fixed(_)), error(permission_error(modify, static_procedure, fixed/1))).
test(retract_unknown, retract(nowhere(_)), false).
test(retractall_static, retractall(fixed(_)), error(permission_error(modify, static_procedure,
     fixed/1))).
test(retractall_number, retractall(3), error(type_error(callable, 3))).
test(clause_unbound, clause(_, _), error(instantiation_error)).
test(clause_number_body, clause(p(_), 5), error(type_error(callable, 5))).
test(clause_static, clause(fixed(_), _), error(permission_error(access, private_procedure,
     fixed/1))).
test(clause_built_in, clause(atom(_), _), error(permission_error(access, private_procedure,
     atom/1))).
test(clause_unknown, clause(nowhere, _), false).
test(abolish_unbound, abolish(foo/_), error(instantiation_error)).
test(abolish_no_indicator, abolish(foo), error(type_error(predicate_indicator, foo))).
test(abolish_bad_name, abolish(1/1), error(type_error(atom, 1))).
test(abolish_bad_arity, abolish(foo/a), error(type_error(integer, a))).
test(abolish_negative, abolish(foo/(-1)), error(domain_error(not_less_than_zero, -1))).
test(abolish_static, abolish(abolish/1), error(permission_error(modify, static_procedure,
     abolish/1))).
test(too_many_arguments, ( functor(H, wide, 5000), assertz(H) ),
     error(representation_error(max_arity))).

test(dynamic_forms, ( dynamic(( d1/0, [d2/1, d3//1] )), current_predicate(d3/N) ), all(N, [3])).
test(dynamic_static, dynamic(fixed/1), error(permission_error(modify, static_procedure, fixed/1))).
test(multifile, ( multifile(m/1), predicate_property(m(_), multifile), G = m(_), \+ G ), true).
test(current_predicate, ( current_predicate(fixed/N), current_predicate(q, H) ),
     all(N-H, [1-q(_, _)])).
test(current_predicate_enumerates, ( current_predicate(P), P = fixed/_ ), all(P, [fixed/1])).
test(current_predicate_built_in, ( current_predicate(atom/_) ; current_predicate(append/3) ),
     false).
test(current_predicate_atom, current_predicate(dog), error(type_error(predicate_indicator, dog))).
test(current_predicate_number, current_predicate(0/1), error(type_error(predicate_indicator, 0/1))).
test(properties, ( fresh([p(1), p(2)]), predicate_property(p(_), dynamic),
     predicate_property(p(_), number_of_clauses(2)), predicate_property(fixed(_), static),
     predicate_property(atom(_), built_in), \+ predicate_property(nowhere, _) ), true).

test(records, ( recordz(k(1), b), recorda(k(2), a), recordz(other, c), recordz(k(_), f(_)),
     recorded(k(3), X) ), all(X, [a, b, f(_)])).
test(records, ( recorded(k(_), b, R), erase(R), \+ instance(R, _), recorded(K, X) ),
     all(K-X, [k(_)-a, other-c, k(_)-f(_)])).
test(records, ( recorda(7, x, R), instance(R, x), erase(R), erase(R) ),
     error(existence_error(db_reference, _))).
test(records, recordz(_, a), error(instantiation_error)).
test(records, erase(a), error(type_error(db_reference, a))).

test(arithmetic_in_bodies,
     ( fresh([( q(X, Y) :- ( X * X > 9 -> Z is X * X * X ; X =< 0 -> Z = low ; fail ), Y = Z )]),
       member(A, [-1, 2, 4, 4.0, 2 + 2, 3000000]), q(A, B) ),
     all(B, [low, 64, 64.0, 64, 27000000000000000000])).
test(comparisons_in_bodies,
     forall(( member(Op, [<, =<, =:=, =\=, >=, >]), between(1, 3, N), Test =.. [Op, X, 2] ),
            ( fresh([( p(X) :- Test )]), X = N, ( Test -> p(N) ; \+ p(N) ) )),
     true).
test(errors_in_bodies, ( fresh([( p(X) :- X > 1 )]), p(_) ), error(instantiation_error)).
test(cut_in_a_branch, ( fresh([( p(X) :- ( 1 < 2 -> X = a, ! ; true ), true ), p(b)]), p(Y) ),
     all(Y, [a])).
test(unifications_in_bodies, ( fresh([( p(X) :- Y = Y, f(Z, Y) = f(1, W), X = [W, Y|Z] )]), p(L) ),
     all(L, [[V, V|1]])).

test(endless_qualifiers, ( X = m:X, Goal ), error(representation_error(acyclic_term))) :-
    member(Goal, [assertz(X), retract(X), current_predicate(X), current_predicate(X/1),
                  predicate_property(X, _), X, call(X, a), apply(X, []), bagof(_, X, _), phrase(X, _)]).
test(endless_body, ( Cycle, Goal ), error(representation_error(acyclic_term))) :-
    member(Cycle, [X = (true, X), X = (X ; X), X = (X -> true)]),
    member(Goal, [call(X), assertz((cycle :- X))]).
test(endless_quantifiers, ( X = _^X, setof(_, X, _) ), error(representation_error(acyclic_term))).
test(qualified_goal_with_a_cyclic_argument, ( X = f(X), G = a:b:(nonvar(X), true), G ), true).

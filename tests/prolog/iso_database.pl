% ISO 13211-1, sections 7.4 (directives), 7.5 (the database), 8.8 and 8.9.

:- dynamic(cat/0).
:- dynamic([legs/2, insect/1]).
:- dynamic((empty/1, counted/1)).
:- dynamic(started/0).
:- discontiguous(apart/1).
:- multifile(shared/1).
:- initialization(assertz(started)).
:- op(200, xfy, and).

cat.

legs(A, 6) :- insect(A).
legs(A, 7) :- A, call(A).

insect(ant).
insect(bee).

apart(1).
elk(X) :- apart(X).
apart(2).

shared(a and b).

:- set_prolog_flag(double_quotes, chars).
quoted("ab").
:- set_prolog_flag(double_quotes, atom).
quoted("ab").
:- set_prolog_flag(double_quotes, codes).
quoted("ab").

test(directives, empty(_), false).
test(directives, apart(X), all(X, [1, 2])).
test(directives, shared(X), all(X, [and(a, b)])).
test(directives, current_op(P, T, and), all(P-T, [200-xfy])).
test(directives, started, true).
test(directives, quoted(X), all(X, [[a, b], ab, [97, 98]])).

test(clause, clause(cat, B), all(B, [true])).
test(clause, clause(legs(I, 6), B), all(I-B, [X-insect(X)])).
test(clause, clause(legs(C, 7), B), all(C-B, [X-(call(X), call(X))])).
test(clause, clause(insect(I), true), all(I, [ant, bee])).
test(clause, clause(no_such_procedure, _), false).
test(clause, clause(_, _), error(instantiation_error)).
test(clause, clause(4, _), error(type_error(callable, 4))).
test(clause, clause(cat, 5), error(type_error(callable, 5))).
test(clause, clause(elk(_), _), error(permission_error(access, private_procedure, elk/1))).
test(clause, clause(atom(_), _), error(permission_error(access, private_procedure, atom/1))).

test(current_predicate, current_predicate(cat/0), true).
test(current_predicate, current_predicate(elk/A), all(A, [1])).
test(current_predicate, ( current_predicate(N/2), N == legs ), true).
test(current_predicate, current_predicate(current_predicate/_), false).
test(current_predicate, current_predicate(no_such_procedure/_), false).
test(current_predicate, current_predicate(4), error(type_error(predicate_indicator, 4))).
test(current_predicate, current_predicate(cat), error(type_error(predicate_indicator, cat))).
test(current_predicate - gnu('it blames the name'), current_predicate(0/cat), error(type_error(predicate_indicator, 0/cat))).

test(asserta, ( asserta(front(1)), asserta(front(2)), front(X) ), all(X, [2, 1])).
test(asserta, ( asserta((calls(G) :- G)), calls(insect(X)) ), all(X, [ant, bee])).
test(asserta, asserta(_), error(instantiation_error)).
test(asserta, asserta((_ :- true)), error(instantiation_error)).
test(asserta, asserta(4), error(type_error(callable, 4))).
test(asserta, asserta((foo :- 4)), error(type_error(callable, 4))).
test(asserta, asserta((atom(_) :- true)), error(permission_error(modify, static_procedure, atom/1))).
test(asserta, asserta(elk(3)), error(permission_error(modify, static_procedure, elk/1))).

test(assertz, ( assertz(back(1)), assertz(back(2)), back(X) ), all(X, [1, 2])).
test(assertz, ( assertz(copied(X, X)), X = 1, copied(A, B) ), all(A-B, [Y-Y])).
test(assertz, ( assertz((cuts(X) :- insect(X), !)), assertz(cuts(fly)), cuts(Y) ), all(Y, [ant])).
test(assertz, assertz(_), error(instantiation_error)).
test(assertz, assertz((1.5 :- true)), error(type_error(callable, 1.5))).
test(assertz, assertz((foo :- a, 4)), error(type_error(callable, _))).
test(assertz, assertz((a, b)), error(permission_error(modify, static_procedure, (',')/2))).
test(assertz, assertz(!), error(permission_error(modify, static_procedure, !/0))).

test(retract, ( assertz(r(1)), assertz(r(2)), retract(r(X)) ), all(X, [1, 2])).
test(retract, r(_), false).
test(retract, ( assertz((r(X) :- X > 1)), \+ retract(r(_)), retract((r(Y) :- B)) ), all(Y-B, [Z-(Z > 1)])).
test(retract, retract(no_such_procedure), false).
test(retract, retract((_ :- true)), error(instantiation_error)).
test(retract, retract((4 :- _)), error(type_error(callable, 4))).
test(retract, retract((atom(_) :- _)), error(permission_error(_, _, atom/1))).
test(retract, retract((elk(_) :- _)), error(permission_error(modify, static_procedure, elk/1))).

test(retractall, ( assertz(s(1)), assertz((s(2) :- fail)), assertz(s(3)), retractall(s(2)), clause(s(X), _) ), all(X, [1, 3])).
test(retractall, ( retractall(s(X)), \+ s(_) ), all(X, [_])).
test(retractall - gnu('it does not create the procedure'), ( retractall(fresh(_)), \+ fresh(_) ), true).
test(retractall, retractall(_), error(instantiation_error)).
test(retractall, retractall(3), error(type_error(callable, 3))).
test(retractall, retractall(elk(_)), error(permission_error(modify, static_procedure, elk/1))).

test(abolish, abolish(no_such_procedure/2), true).
test(abolish, ( assertz(gone(1)), abolish(gone/1), gone(_) ), error(existence_error(procedure, gone/1))).
test(abolish, abolish(_), error(instantiation_error)).
test(abolish, abolish(foo/_), error(instantiation_error)).
test(abolish, abolish(foo), error(type_error(predicate_indicator, foo))).
test(abolish, abolish(foo/a), error(type_error(integer, a))).
test(abolish, abolish(5/2), error(type_error(atom, 5))).
test(abolish, abolish(foo/(-1)), error(domain_error(not_less_than_zero, -1))).
test(abolish, ( current_prolog_flag(max_arity, M), N is M + 1, abolish(foo/N) ), error(representation_error(max_arity))).
test(abolish, abolish(abolish/1), error(permission_error(modify, static_procedure, abolish/1))).
test(abolish, abolish(elk/1), error(permission_error(modify, static_procedure, elk/1))).

test(update_view, ( assertz(counted(1)), assertz(counted(2)), counted(X), Y is X + 2, assertz(counted(Y)) ), all(X, [1, 2])).
test(update_view, ( counted(X), retractall(counted(_)) ), all(X, [1, 2, 3, 4])).
test(update_view, ( assertz(u(1)), assertz(u(2)), retract(u(X)), assertz(u(X)) ), all(X, [1, 2])).
test(update_view, ( clause(u(X), true), asserta(u(0)) ), all(X, [1, 2])).

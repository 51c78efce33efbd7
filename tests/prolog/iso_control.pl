% ISO 13211-1, sections 7.8 (control constructs), 8.10 (all solutions), 8.15 (logic and control) and
% 8.17 (flags and halting).

digit(1).
digit(2).
digit(3).

first_digit(X) :- digit(X), !.
first_digit(0).

cut_in_branch(X) :- ( digit(X), ! ; X = 4 ).
cut_in_branch(5).

cut_in_then(X) :- ( true -> digit(X), ! ; true ).
cut_in_then(5).

cut_in_condition(X) :- ( digit(X), ! -> true ; true ).
cut_in_condition(5).

variable_goal(Goal, X) :- digit(X), Goal.

throws_on_redo(1).
throws_on_redo(_) :- throw(redo).

pair(a, 2).
pair(b, 1).
pair(a, 1).
pair(b, 1).

list_of(A, B, C, D, E, F, [A, B, C, D, E, F]).

test(true, true, true).
test(fail, fail, false).
test(false, false, false).

test(call, call(!), true).
test(call, call(fail), false).
test(call, call((fail, _)), false).
test(call, call((fail, call(1))), false).
test(call, ( digit(X), call(!) ), all(X, [1, 2, 3])).
test(call, call(( digit(X), ! )), all(X, [1])).
test(call, ( Z = !, call(( Z = !, digit(X), Z )) ), all(X, [1])).
test(call, call(( Z = !, digit(X), Z )), all(X, [1, 2, 3])).
test(call, variable_goal(!, X), all(X, [1, 2, 3])).
test(call, call(_), error(instantiation_error)).
test(call, call((true, _)), error(instantiation_error)).
test(call, call(1), error(type_error(callable, 1))).
test(call, call((fail, 1)), error(type_error(callable, (fail, 1)))).
test(call, call((1 ; true)), error(type_error(callable, (1 ; true)))).
test(call, call((true -> 1.5)), error(type_error(callable, (true -> 1.5)))).
test(call, catch(call((write(a), 1)), _, true), output('')).
test(call, no_such_procedure(1), error(existence_error(procedure, no_such_procedure/1))).

test(call_n, call(digit, X), all(X, [1, 2, 3])).
test(call_n, call(call, call, digit, X), all(X, [1, 2, 3])).
test(call_n, call(functor(F, c), 0), all(F, [c])).
test(call_n, call(',', X = 1, Y = 2), all(X-Y, [1-2])).
test(call_n, call(;, X = 1, X = 2), all(X, [1, 2])).
test(call_n, call(;, (true -> fail), _ = 1), false).
test(call_n, call(list_of, 1, 2, 3, 4, 5, 6, L), all(L, [[1, 2, 3, 4, 5, 6]])).
test(call_n, call(list_of(1, 2, 3), 4, 5, 6, L), all(L, [[1, 2, 3, 4, 5, 6]])).
test(call_n, call(_, a), error(instantiation_error)).
test(call_n, call(1, a), error(type_error(callable, 1))).

test(cut, !, true).
test(cut, ( !, fail ; true ), false).
test(cut, ( call(!), fail ; true ), true).
test(cut, first_digit(X), all(X, [1])).
test(cut, cut_in_branch(X), all(X, [1])).
test(cut, cut_in_then(X), all(X, [1])).
test(cut, cut_in_condition(X), all(X, [1, 5])).
test(cut, ( digit(X), \+ \+ ! ), all(X, [1, 2, 3])).
test(cut, ( digit(X), once(!) ), all(X, [1, 2, 3])).
test(cut, ( digit(X), catch(!, _, true) ), all(X, [1, 2, 3])).
test(cut, ( digit(X), !, digit(Y) ), all(X-Y, [1-1, 1-2, 1-3])).

test(conjunction, ( X = 1, var(X) ), false).
test(conjunction, ( var(X), X = 1 ), all(X, [1])).
test(conjunction, ( X = true, call(X) ), true).

test(disjunction, ( true ; fail ), true).
test(disjunction, ( ! ; call(3) ), true).
test(disjunction, ( X = 1, ! ; X = 2 ), all(X, [1])).
test(disjunction, ( X = 1 ; X = 2 ), all(X, [1, 2])).
test(disjunction, ( ( X = 1 ; X = 2 ), ( true ; ! ) ), all(X, [1, 1])).

test(if_then, ( true -> true ), true).
test(if_then, ( true -> fail ), false).
test(if_then, ( fail -> true ), false).
test(if_then, ( digit(X) -> true ), all(X, [1])).
test(if_then, ( true -> digit(X) ), all(X, [1, 2, 3])).

test(if_then_else, ( true -> X = 1 ; X = 2 ), all(X, [1])).
test(if_then_else, ( fail -> X = 1 ; X = 2 ), all(X, [2])).
test(if_then_else, ( true -> fail ; true ), false).
test(if_then_else, ( fail -> true ; digit(X) ), all(X, [1, 2, 3])).
test(if_then_else, ( digit(X), X > 1 -> true ; X = 0 ), all(X, [2])).
test(if_then_else, ( !, fail -> X = 1 ; X = 2 ), all(X, [2])).
test(if_then_else, ( X = 1, fail -> true ; true ), all(X, [_])).

test(catch, catch(true, _, fail), true).
test(catch, catch(fail, _, true), false).
test(catch, catch(digit(X), _, true), all(X, [1, 2, 3])).
test(catch, catch(throw(a), X, true), all(X, [a])).
test(catch, catch(throw(a), b, true), throws(a)).
test(catch, catch(catch(throw(a), b, X = inner), a, X = outer), all(X, [outer])).
test(catch, catch(( X = 1, throw(a) ), a, true), all(X, [_])).
test(catch, catch(( X = 1, throw(f(X)) ), f(Y), true), all(X-Y, [_-1])).
test(catch, catch(throw(f(X)), f(Y), true), all(X-Y, [_-_])).
test(catch, catch(throw(a), a, digit(X)), all(X, [1, 2, 3])).
test(catch, catch(throw(a), a, throw(b)), throws(b)).
test(catch, catch(throws_on_redo(X), redo, X = caught), all(X, [1, caught])).
test(catch, ( catch(digit(_), _, true), throw(outside) ), throws(outside)).
test(catch, catch(_, error(E, _), true), all(E, [instantiation_error])).
test(catch, catch(1, error(E, _), true), all(E, [type_error(callable, 1)])).
test(catch, catch(throw(a), _, 1), error(type_error(callable, 1))).
test(throw, throw(_), error(instantiation_error)).

test(not, \+ true, false).
test(not, \+ !, false).
test(not, \+ ( !, fail ), true).
test(not, \+ \+ X = 1, all(X, [_])).
test(not, \+ 3, error(type_error(callable, 3))).
test(not, \+ _, error(instantiation_error)).

test(once, once(digit(X)), all(X, [1])).
test(once, once(repeat), all(x, [x])).
test(once, once(fail), false).
test(once, once(3), error(type_error(callable, 3))).
test(once, once(_), error(instantiation_error)).

test(repeat, ( repeat, !, fail ), false).
test(repeat, ( given('a. b. c. '), repeat, read(X), X == c, ! ), all(X, [c])).

test(findall, findall(X, digit(X), L), all(L, [[1, 2, 3]])).
test(findall, findall(X+_, X = 1, L), all(L, [[1+_]])).
test(findall, findall(_, fail, L), all(L, [[]])).
test(findall, findall(X, ( X = 2 ; X = 1 ), [1, 2]), false).
test(findall, findall(X, ( X = 1 ; X = 2 ), [X, Y]), all(X-Y, [1-2])).
test(findall, findall(L, ( digit(X), findall(Y, ( digit(Y), Y < X ), L) ), M), all(M, [[[], [1], [1, 2]]])).
test(findall, findall(_, _, _), error(instantiation_error)).
test(findall, findall(_, 4, _), error(type_error(callable, 4))).
test(findall, findall(X, digit(X), [_|a]), error(type_error(list, [_|a]))).

test(bagof, bagof(X, digit(X), L), all(L, [[1, 2, 3]])).
test(bagof, bagof(_, fail, _), false).
test(bagof, bagof(N, pair(K, N), L), all(K-L, [a-[2, 1], b-[1, 1]])).
test(bagof, bagof(N, K^pair(K, N), L), all(L, [[2, 1, 1, 1]])).
test(bagof, bagof(X, ( X = Y ; X = Z ), L), all(Y-Z-L, [A-B-[A, B]])).
test(bagof, bagof(f(X, Y), ( X = a ; Y = b ), L), all(L, [[f(a, _), f(_, b)]])).
test(bagof, bagof(X, Y^( ( X = 1 ; Y = 1 ) ; X = 2, Y = 2 ), L), all(L, [[1, _, 2]])).
test(bagof, bagof(_, _^_, _), error(instantiation_error)).
test(bagof, bagof(_, 1, _), error(type_error(callable, 1))).
test(bagof, bagof(X, digit(X), a), error(type_error(list, a))).

test(setof, setof(X, ( X = 2 ; X = 1 ; X = 2 ), L), all(L, [[1, 2]])).
test(setof, setof(_, fail, _), false).
test(setof, setof(N, pair(K, N), L), all(K-L, [a-[1, 2], b-[1]])).
test(setof, setof(K-L, setof(N, pair(K, N), L), M), all(M, [[a-[1, 2], b-[1]]])).
test(setof, setof(X, ( X = 1 ; X = 2 ), [2, 1]), false).
test(setof, setof(_, _, _), error(instantiation_error)).
test(setof, setof(X, X^1, _), error(type_error(callable, 1))).
test(setof, setof(X, digit(X), [1|a]), error(type_error(list, [1|a]))).

test(flags - gnu('its integers are bounded'), current_prolog_flag(bounded, false), true).
test(flags, ( current_prolog_flag(max_integer, X), current_prolog_flag(min_integer, Y), Y < 0, X > 0 ), true).
test(flags, current_prolog_flag(integer_rounding_function, X), all(X, [toward_zero])).
test(flags, ( current_prolog_flag(max_arity, X), X >= 255 ), true).
test(flags - gnu('it starts with conversion off'), current_prolog_flag(char_conversion, X), all(X, [on])).
test(flags, current_prolog_flag(debug, X), all(X, [off])).
test(flags, current_prolog_flag(unknown, X), all(X, [error])).
test(flags, current_prolog_flag(double_quotes, X), all(X, [codes])).
test(flags, ( current_prolog_flag(F, V), F == unknown ), all(V, [error])).
test(flags, current_prolog_flag(5, _), error(type_error(atom, 5))).
test(flags, current_prolog_flag(colour, _), error(domain_error(prolog_flag, colour))).
test(flags, ( set_prolog_flag(debug, on), current_prolog_flag(debug, X), set_prolog_flag(debug, off) ), all(X, [on])).
test(flags, ( set_prolog_flag(unknown, fail), \+ no_such_procedure, set_prolog_flag(unknown, error) ), true).
test(flags, set_prolog_flag(_, off), error(instantiation_error)).
test(flags, set_prolog_flag(debug, _), error(instantiation_error)).
test(flags, set_prolog_flag(5, off), error(type_error(atom, 5))).
test(flags, set_prolog_flag(colour, red), error(domain_error(prolog_flag, colour))).
test(flags, set_prolog_flag(debug, trace), error(domain_error(flag_value, debug+trace))).
test(flags, set_prolog_flag(max_arity, 40), error(permission_error(modify, flag, max_arity))).
test(flags, set_prolog_flag(bounded, true), error(permission_error(modify, flag, bounded))).

test(halt, halt(_), error(instantiation_error)).
test(halt, halt(a), error(type_error(integer, a))).

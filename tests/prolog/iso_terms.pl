% ISO 13211-1, sections 8.2 to 8.5: unification, type tests, comparison, and making and taking apart terms.

test(unify, 1 = 1, true).
test(unify, 1 = 1.0, false).
test(unify, ( X = Y, X = abc ), all(X-Y, [abc-abc])).
test(unify, f(X, def) = f(def, Y), all(X-Y, [def-def])).
test(unify, g(X) = f(X), false).
test(unify, f(X, 1) = f(a(X)), false).
test(unify, f(X, Y, X) = f(a, b, Y), false).
test(unify, [a|T] = '.'(H, []), all(H-T, [a-[]])).

test(occurs_check, unify_with_occurs_check(f(X, def), f(def, Y)), all(X-Y, [def-def])).
test(occurs_check, unify_with_occurs_check(X, X), true).
test(occurs_check, unify_with_occurs_check(1, 1.0), false).
test(occurs_check, unify_with_occurs_check(X, a(X)), false).
test(occurs_check, unify_with_occurs_check(f(X, Y), f(g(Y), g(X))), false).
test(occurs_check, unify_with_occurs_check([X|Y], [Y, X]), false).

test(not_unifiable, 1 \= 1, false).
test(not_unifiable, _ \= _, false).
test(not_unifiable, 1 \= 1.0, true).
test(not_unifiable, f(X, b) \= f(a, c), all(X, [_])).

test(subsumes_term, subsumes_term(a, a), true).
test(subsumes_term, subsumes_term(f(X, Y), f(Z, Z)), all(X-Y-Z, [_-_-_])).
test(subsumes_term, subsumes_term(f(Z, Z), f(_, _)), false).
test(subsumes_term, subsumes_term(g(X), X), false).
test(subsumes_term, subsumes_term(X, f(X)), false).
test(subsumes_term, subsumes_term(f(X, Y), f(Y, X)), false).

test(var, ( var(_), \+ var(foo), X = a, \+ var(X) ), true).
test(nonvar, ( nonvar(33.3), nonvar(a(_)), \+ nonvar(_) ), true).
test(atom, ( atom(a), atom('a b'), atom([]), atom({}) ), true).
test(atom, ( atom(a(b)) ; atom(_) ; atom(6) ; atom(3.3) ), false).
test(integer, ( integer(3), integer(-3), integer(0'a) ), true).
test(integer, ( integer(3.0) ; integer(_) ; integer(a) ; integer(-(3)) ), false).
test(float, ( float(3.3), float(-3.3), \+ float(3), \+ float(_) ), true).
test(number, ( number(3), number(-3.3), \+ number(a), \+ number(_) ), true).
test(atomic, ( atomic(a), atomic(6), atomic(3.3), \+ atomic(a(b)), \+ atomic(_) ), true).
test(compound, ( compound(-a), compound(-(1)), compound([a]), compound(f(_)) ), true).
test(compound, ( compound(-1) ; compound(_) ; compound(a) ; compound([]) ), false).
test(callable, ( callable(a), callable(f(1)), callable((1, 2)), \+ callable(3), \+ callable(_) ), true).
test(ground, ( ground(3), ground(a(1, [b])), \+ ground(a(1, _)) ), true).
test(acyclic_term, acyclic_term(a(X, X)), true).
test(acyclic_term, \+ \+ ( X = f(X), \+ acyclic_term(X) ), true).

test(order, ( _ @< 1.0, 1.0 @< a, a @< f(_) ), true).
test(order, 1.0 @< 1, true).
test(order, 2.0 @< 1, true).
test(order, ( aardvark @=< zebra, short @=< short, short @< shorter, 'Z' @< a ), true).
test(order, foo(a, b) @< north(a), false).
test(order, ( foo(b) @> foo(a), foo(a, _) @< foo(b, _), g(a) @> f(z) ), true).
test(order, ( X @=< X, X @>= X, X == X, _ \== _ ), true).
test(order, 1 == 1.0, false).
test(order, ( X @< Y -> \+ Y @< X ; Y @< X ), true).

test(compare, compare(O, 3, 5), all(O, [<])).
test(compare, compare(O, d, d), all(O, [=])).
test(compare, compare(O, O, <), all(O, [<])).
test(compare, compare(<, <, <), false).
test(compare, compare(1+2, 3, 3.0), error(type_error(atom, 1+2))).
test(compare, compare(>=, 3, 3.0), error(domain_error(order, >=))).

test(sort, sort([c, 1, a, 1, f(x), 2.0], L), all(L, [[2.0, 1, a, c, f(x)]])).
test(sort, sort([X, Y, X], [_, _]), all(X-Y, [_-_])).
test(sort, sort([], L), all(L, [[]])).
test(sort, sort([a|_], _), error(instantiation_error)).
test(sort, sort([a|b], _), error(type_error(list, [a|b]))).
test(sort, sort([], [a|b]), error(type_error(list, [a|b]))).

test(keysort, keysort([2-b, 1-z, 2-a, 1-z], L), all(L, [[1-z, 1-z, 2-b, 2-a]])).
test(keysort, keysort([a-1|_], _), error(instantiation_error)).
test(keysort, keysort([_], _), error(instantiation_error)).
test(keysort, keysort(a, _), error(type_error(list, a))).
test(keysort, keysort([a], _), error(type_error(pair, a))).
test(keysort, keysort([], [a-1|b]), error(type_error(list, [a-1|b]))).
test(keysort, keysort([a-1], [b]), error(type_error(pair, b))).

test(functor, functor(foo(a, b, c), N, A), all(N/A, [foo/3])).
test(functor, functor(T, foo, 3), all(T, [foo(_, _, _)])).
test(functor, functor(T, foo, 0), all(T, [foo])).
test(functor, functor(T, 1.1, 0), all(T, [1.1])).
test(functor, functor(T, '.', 2), all(T, [[_|_]])).
test(functor, functor([_|_], N, A), all(N/A, ['.'/2])).
test(functor, functor([], N, A), all(N/A, [[]/0])).
test(functor, functor(1, N, A), all(N/A, [1/0])).
test(functor, functor(foo(a), foo, 2), false).
test(functor, functor(_, _, 3), error(instantiation_error)).
test(functor, functor(_, foo, _), error(instantiation_error)).
test(functor, functor(_, foo, a), error(type_error(integer, a))).
test(functor, functor(_, 1.5, 1), error(type_error(atom, 1.5))).
test(functor, functor(_, foo(a), 1), error(type_error(atomic, foo(a)))).
test(functor, functor(_, foo, -1), error(domain_error(not_less_than_zero, -1))).
test(functor, ( current_prolog_flag(max_arity, M), N is M + 1, functor(_, foo, N) ), error(representation_error(max_arity))).

test(arg, arg(1, foo(a, b), X), all(X, [a])).
test(arg, arg(1, foo(X, b), a), all(X, [a])).
test(arg, arg(2, [a|b], X), all(X, [b])).
test(arg, arg(0, foo(a, b), _), false).
test(arg, arg(3, foo(a, b), _), false).
test(arg, arg(_, foo(a, b), a), error(instantiation_error)).
test(arg, arg(1, _, a), error(instantiation_error)).
test(arg, arg(a, foo(a), _), error(type_error(integer, a))).
test(arg, arg(0, atom, _), error(type_error(compound, atom))).
test(arg, arg(-3, foo(a), _), error(domain_error(not_less_than_zero, -3))).

test(univ, foo(a, b) =.. L, all(L, [[foo, a, b]])).
test(univ, T =.. [foo, a, b], all(T, [foo(a, b)])).
test(univ, T =.. ['.', a, []], all(T, [[a]])).
test(univ, foo(X, b) =.. [foo, a, Y], all(X-Y, [a-b])).
test(univ, 1 =.. L, all(L, [[1]])).
test(univ, T =.. [1.5], all(T, [1.5])).
test(univ, foo(a, b) =.. [foo, b, a], false).
test(univ, _ =.. _, error(instantiation_error)).
test(univ, _ =.. [foo, a|_], error(instantiation_error)).
test(univ, _ =.. [_, bar], error(instantiation_error)).
test(univ, _ =.. [foo|bar], error(type_error(list, [foo|bar]))).
test(univ, f(a) =.. 4, error(type_error(list, 4))).
test(univ, _ =.. [3, 1], error(type_error(atom, 3))).
test(univ, _ =.. [a(b), 1], error(type_error(atom, a(b)))).
test(univ, _ =.. [f(a)], error(type_error(atomic, f(a)))).
test(univ, _ =.. [], error(domain_error(non_empty_list, []))).

test(copy_term, copy_term(X, 3), all(X, [_])).
test(copy_term, copy_term(a+X, X+b), all(X, [a])).
test(copy_term, copy_term(X+X+Y, T), all(X-Y-T, [_-_-(A+A+_)])).
test(copy_term, copy_term(a, b), false).

test(term_variables, term_variables(t, L), all(L, [[]])).
test(term_variables, term_variables(A+B/A-C, L), all([A, B, C]-L, [[X, Y, Z]-[X, Y, Z]])).
test(term_variables, term_variables(A+B+B, [B|L]), all(A-B-L, [X-X-[X]])).
test(term_variables, term_variables(t, [a|b]), error(type_error(list, [a|b]))).

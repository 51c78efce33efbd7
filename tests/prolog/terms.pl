% Comparing, inspecting, copying, sorting and changing terms.

% A term of 2^N leaves in N cells.
doubled(0, Leaf, Leaf) :- !.
doubled(N, Leaf, f(Term, Term)) :- M is N - 1, doubled(M, Leaf, Term).

ascending([]).
ascending([X|Xs]) :- ( Xs = [Y|_] -> X @=< Y ; true ), ascending(Xs).

by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).

under_choices(0, Goal) :- !, call(Goal).
under_choices(N, Goal) :- M is N - 1, ( under_choices(M, Goal) ; fail ).

test(order_of_kinds, msort([f(x), a, 1, 2.0, V], L), all(V-L, [W-[W, 2.0, 1, a, f(x)]])).
test(order_of_compounds, ( g(z) @< f(a, a), f(z) @< g(a), f(a, z) @< f(b, a), [a] @< f(a, a) ),
     true).
test(order_of_atoms, ( '' @< a, a @< ab, ab @< b, z @< 'é' ), true).
test(order_of_integers, ( A is 2^70, B is -A, B @< -1, -1 @< A, C is 2^70, A == C ), true).
test(order_of_zeros, ( Z is -(0.0), Z @< 0.0 ), true).
test(compare, ( compare(A, 1, 2), compare(B, f(1.5), f(1.5)), compare(C, b, a) ),
     all([A, B, C], [[<, =, >]])).
test(compare_wrong, compare(<, 2, 1), false).
test(compare_number, compare(1, a, b), error(type_error(atom, 1))).
test(compare_atom, compare(less, a, b), error(domain_error(order, less))).

test(functor_of_struct, functor(foo(a, b), N, A), all(N/A, [foo/2])).
test(functor_of_list, functor([a], N, A), all(N/A, ['.'/2])).
test(functor_of_number, functor(1.5, N, A), all(N/A, [1.5/0])).
test(functor_builds, ( functor(A, foo, 2), functor(B, '.', 2), functor(C, 1.5, 0) ),
     all(A-B-C, [foo(_, _)-[_|_]-1.5])).
test(functor_no_name, functor(_, _, 3), error(instantiation_error)).
test(functor_no_arity, functor(_, foo, _), error(instantiation_error)).
test(functor_bad_arity, functor(_, foo, a), error(type_error(integer, a))).
test(functor_compound_name, functor(_, foo(a), 1), error(type_error(atomic, foo(a)))).
test(functor_number_name, functor(_, 1.5, 1), error(type_error(atom, 1.5))).
test(functor_negative, functor(_, foo, -1), error(domain_error(not_less_than_zero, -1))).
test(functor_huge, ( N is 2^70, functor(_, foo, N) ), error(representation_error(max_arity))).

test(arg, ( arg(1, foo(a, b), A), arg(2, [x|y], B) ), all(A-B, [a-y])).
test(arg_outside, ( arg(0, foo(a), _) ; arg(2, foo(a), _) ; arg(3, [a], _) ), false).
test(arg_no_number, arg(_, foo(a), _), error(instantiation_error)).
test(arg_no_term, arg(1, _, _), error(instantiation_error)).
test(arg_of_atom, arg(1, atom, _), error(type_error(compound, atom))).
test(arg_bad_number, arg(a, foo(a), _), error(type_error(integer, a))).
test(arg_negative, arg(-3, foo(a), _), error(domain_error(not_less_than_zero, -3))).

test(univ_takes_apart, ( foo(a, X) =.. A, 1 =.. B, [a] =.. C ),
     all(X-A-B-C, [Y-[foo, a, Y]-[1]-['.', a, []]])).
test(univ_builds, ( A =.. [foo, a], B =.. [1.5], C =.. ['.', a, b] ),
     all(A-B-C, [foo(a)-1.5-[a|b]])).
test(univ_partial, _ =.. [foo|_], error(instantiation_error)).
test(univ_no_name, _ =.. [_, a], error(instantiation_error)).
test(univ_no_list, _ =.. [foo|bar], error(type_error(list, [foo|bar]))).
test(univ_bad_result, f(a) =.. 4, error(type_error(list, 4))).
test(univ_number_name, _ =.. [3, 1], error(type_error(atom, 3))).
test(univ_compound_alone, _ =.. [f(a)], error(type_error(atomic, f(a)))).
test(univ_empty, _ =.. [], error(domain_error(non_empty_list, []))).

test(copy, copy_term(f(X, Y, X, [1.5|Y]), C), all(X-C, [_-f(A, B, A, [1.5|B])])).
test(copy_variable, ( copy_term(X, Y), X \== Y ), true).
test(copy_big, ( X is 7^90, copy_term(f(X, X), f(Y, Z)), X == Y, X == Z ), true).
test(term_variables, term_variables(f(g(X, Y), Z, X), L), all(L-X-Y-Z, [[A, B, C]-A-B-C])).
test(term_variables_tail, term_variables(f(X), L, T), all(X-L-T, [A-[A|B]-B])).
test(term_variables_no_list, term_variables(f(_), [a|b]), error(type_error(list, [a|b]))).
test(ground, ( ground(f(a, [1.5])), \+ ground(f(a, [_])), \+ ground(_) ), true).
test(occurs_check, ( unify_with_occurs_check(f(X, a), f(b, Y)), X-Y == b-a ), true).
test(occurs, unify_with_occurs_check(f(X, Y), f(Y, g(X))), false).
test(subsumes, ( subsumes_term(f(_, _), f(Z, Z)), \+ subsumes_term(f(Z, Z), f(_, _)),
     \+ subsumes_term(X, f(X)), \+ subsumes_term(g(X), _) ), true).
test(variants, ( =@=(f(A, B), f(B, A)), \=@=(f(A, A), f(A, B)), \=@=(f(A), f(a)) ), true).
test(numbervars, ( T = f(X, _, X), numbervars(T, 3, End) ),
     all(T-End, [f('$VAR'(3), '$VAR'(4), '$VAR'(3))-5])).
test(term_hash, ( term_hash(f(a, [1]), A), term_hash(f(a, [1]), A), term_hash(f(a, [2]), B),
     A \== B, term_hash(f(_), C), var(C) ), true).
test(sub_term, sub_term(S, f(a, g(b))), all(S, [f(a, g(b)), a, g(b), b])).

test(cyclic_tests, ( X = f(a, [X]), cyclic_term(X), ground(X), \+ is_list(X),
     acyclic_term(f(Y, Y)) ), true).
test(cyclic_compare, ( X = f(X, a), Y = f(Y, a), Z = f(Z, b), X == Y, X \== Z ), true).
test(cyclic_copy, ( X = f(X, V), copy_term(X, Y), Y = f(f(_, A), B), A == B, A \== V,
     cyclic_term(Y) ), true).
test(cyclic_variables, ( X = [V, W|X], term_variables(X, L), L == [V, W] ), true).
test(cyclic_findall, ( X = [a|X], findall(X, true, [Y]), X == Y ), true).
test(cyclic_ball, ( X = f(X), catch(throw(X), Y, true), X == Y ), true).
test(cyclic_length, ( X = [a|X], catch(length(X, _), error(type_error(list, _), _), true) ), true).
test(cyclic_sort, ( X = [a|X], catch(sort(X, _), error(type_error(list, _), _), true) ), true).
test(cyclic_hash, ( X = f(X), term_hash(X, H), integer(H) ), true).
test(cyclic_clause, ( X = f(X), catch(assertz(p(X)), error(E, _), true),
     E == representation_error(acyclic_term) ), true).
test(shared_subterms, ( doubled(80, V, T), acyclic_term(T), term_variables(T, [V]), copy_term(T, C),
     =@=(T, C) ), true).

test(length, ( length([a, b], N), length(L, 2), length([a|T], 2) ), all(N-L-T, [2-[_, _]-[_]])).
test(length_enumerates, ( length([a|T], N), ( N >= 3 -> ! ; true ) ),
     all(T-N, [[]-1, [_]-2, [_, _]-3])).
test(length_too_short, length([a, b|_], 1), false).
test(length_negative, length(_, -1), error(domain_error(not_less_than_zero, -1))).
test(length_no_list, length([a|b], _), error(type_error(list, [a|b]))).
test(length_no_integer, length([], a), error(type_error(integer, a))).

test(sort, ( sort([c, a, b, a], A), msort([c, a, b, a], B), sort([], C) ),
     all(A-B-C, [[a, b, c]-[a, a, b, c]-[]])).
test(keysort_is_stable, keysort([b-1, a-2, b-0, a-1], L), all(L, [[a-2, a-1, b-1, b-0]])).
test(sort_by_key, sort(1, @>=, [f(1, a), f(2, b), f(1, c)], L),
     all(L, [[f(2, b), f(1, a), f(1, c)]])).
test(sort_keeps_the_first, sort(1, @<, [f(2, b), f(1, a), f(1, c)], L),
     all(L, [[f(1, a), f(2, b)]])).
test(sort_every_length, forall(between(1, 40, N),
     ( findall(K, ( between(1, N, I), K is I * 17 mod 11 ), L), msort(L, S), length(S, N),
     ascending(S) )), true).
test(predsort, predsort(by_length, [ccc, a, bb, x], L), all(L, [[a, bb, ccc]])).
test(sort_partial, sort([a|_], _), error(instantiation_error)).
test(sort_no_list, sort(a, _), error(type_error(list, a))).
test(sort_bad_result, sort([], [a|b]), error(type_error(list, [a|b]))).
test(keysort_unbound, keysort([_], _), error(instantiation_error)).
test(keysort_no_pair, keysort([a], _), error(type_error(pair, a))).
test(keysort_bad_result, keysort([], [a]), error(type_error(pair, a))).
test(sort_bad_order, sort(0, <, [], _), error(domain_error(order, <))).
test(sort_no_argument, sort(2, @<, [f(a)], _), error(existence_error(argument, 2, f(a)))).

test(setarg, ( T = f(a), ( setarg(1, T, g(b)) ; true ) ), all(T, [f(g(b)), f(a)])).
test(nb_setarg, ( T = f(a), ( nb_setarg(1, T, g(1.5, _)), fail ; functor(_, junk, 50) ) ),
     all(T, [f(g(1.5, _))])).
test(b_setval, ( b_setval(v, 1), ( b_setval(v, 2) ; true ), b_getval(v, X) ), all(X, [2, 1])).
test(nb_setval, ( nb_setval(w, []), forall(between(1, 3, I),
     ( nb_getval(w, L), nb_setval(w, [I|L]) )), garbage_collect, nb_getval(w, X) ),
     all(X, [[3, 2, 1]])).
test(nb_setval_under_choices, ( under_choices(300,
     forall(between(1, 300, I), nb_setval(w, f(I, [I])))), nb_getval(w, X) ),
     all(X, [f(300, [300])])).
test(global_is_not_copied, ( nb_setval(w, c(0)), nb_getval(w, A), nb_setarg(1, A, 1),
     nb_getval(w, B) ), all(B, [c(1)])).
test(many_globals, ( forall(between(1, 40, I), ( atomic_list_concat([g, I], A),
     nb_setval(A, f(I)) )), nb_getval(g1, X), nb_getval(g40, Y) ), all(X-Y, [f(1)-f(40)])).
test(no_global, nb_getval(missing, _), error(existence_error(variable, missing))).
test(deleted_global, ( nb_setval(gone, 1), nb_delete(gone), nb_current(gone, _) ), false).
test(global_name, nb_setval(f(x), 1), error(type_error(atom, f(x)))).

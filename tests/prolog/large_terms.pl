% Terms, atoms and integers that are large enough for the methods that small ones never need.

:- discontiguous(test/3).

% --- Shared parts and cycles ------------------------------------------------------------------

doubled(0, Leaf, Leaf) :- !.
doubled(N, Leaf, t(Half, Half)) :- M is N - 1, doubled(M, Leaf, Half).

ring(Length, Last, Ring) :-
    Others is Length - 1, findall(a, between(1, Others, _), Items), append(Items, [Last|Ring], Ring).

% The same seed gives the same shape. Each node points to the one before it and to a random other,
% which may come later if Reach is `any`. The first node holds the leaves.
graph(Seed, Reach, Leaves, Root) :-
    set_random(seed(Seed)),
    functor(Nodes, nodes, 400),
    arg(1, Nodes, Leaves),
    link_nodes(2, Reach, Nodes),
    arg(400, Nodes, Root).

link_nodes(401, _, _) :- !.
link_nodes(I, Reach, Nodes) :-
    Before is I - 1,
    ( Reach == any -> random_between(1, 400, Other) ; random_between(1, Before, Other) ),
    arg(Before, Nodes, A), arg(Other, Nodes, B),
    random_member(Node, [[A|B], [B|A], f(B, 1.5, A), g(A, 100000000000000000000, B)]),
    arg(I, Nodes, Node),
    Next is I + 1,
    link_nodes(Next, Reach, Nodes).

for_graphs(Seed, Reach, Goal) :- forall(( between(1, 4, Seed), member(Reach, [earlier, any]) ), Goal).

copier(T, C, copy_term(T, C)).
copier(T, C, findall(T, true, [C])).
copier(T, C, catch(throw(b(T)), b(C), true)).
copier(T, C, ( nb_setval(kept, T), nb_getval(kept, C) )).
copier(T, C, ( recordz(kept, T, R), instance(R, C), erase(R) )).
copier(T, C, ( recorda(kept, T, R), recorded(kept, C), erase(R) )).

test(graphs_match, for_graphs(S, R, ( graph(S, R, l(X, Y), A), graph(S, R, l(Y, X), B),
     A \== B, A =@= B, term_variables(A, [_, _]), A = B, X == Y, A == B )), true).
test(graphs_differ, for_graphs(S, R, ( graph(S, R, l(X, X), A), graph(S, R, l(X, _), B),
     A \=@= B, B \=@= A, graph(S, R, l(1, 2), C), A \= C, ground(C), \+ ground(B) )), true).
test(graphs_in_order, for_graphs(S, R, ( graph(S, R, 1, A), graph(S, R, 2, B), A @< B, B @> A )), true).
test(graphs_with_cycles, for_graphs(S, R, ( graph(S, R, a, A),
     ( R == any -> cyclic_term(A) ; acyclic_term(A) ) )), true).
test(graphs_copied, for_graphs(S, R, ( graph(S, R, l(X, X, _), T), forall(copier(T, C, Copy),
     ( Copy, C =@= T, C \== T )) )), true).
test(occurs_deep_inside, ( graph(1, earlier, X, T), unify_with_occurs_check(X, T) ), false).
test(occurs_nowhere, ( graph(1, earlier, _, T), unify_with_occurs_check(f(X, Y), f(T, g(X))), Y == g(T) ), true).
test(occurs_through_others, unify_with_occurs_check(f(X, Y, Z), f(g(Y), g(Z), g(X))), false).

test(rings, ( ring(700, a, A), ring(701, a, B), A == B, A =@= B, A = B ), true).
test(rings, ( ring(700, b, A), ring(701, b, B), A \== B, A \=@= B, A \= B ), true).
test(rings, forall(member(N, [1, 255, 256, 257, 513, 2000]), ( ring(N, a, R), \+ is_list([x, y|R]) )), true).
test(long_lists, forall(member(N, [255, 256, 257, 258, 513, 514, 515, 1027, 1028]),
     ( numlist(1, N, L), length(L, N), append(L, T, Open), M is N + 2, length(Open, M), T = [_, _] )), true).
test(late_cycle, ( numlist(1, 3000, L), X = f(L, L, g(X)), cyclic_term(X), acyclic_term(f(L, L)) ), true).

test(variants, ( f(X, Y, X) =@= f(Y, X, Y), f(X, Y, X) \=@= f(Y, X, X), f(1.0, X) \=@= f(1, X) ), true).
test(variants, ( f(X, 1.0) \=@= f(X, X), f(X, X) \=@= f(X, 1.0), f(X, 1.0) =@= f(_, 1.0), var(X) ), true).
test(variants_sharing_a_part, ( S = g(X), f(S, X) \=@= f(S, _), f(S, Y) =@= f(S, Z), Y \== Z ), true).

test(recorded_by_pattern, ( doubled(40, V, T), recordz(shape, s(T, V)), recordz(shape, other),
     recorded(shape, s(t(A, B), leaf)), A == B, doubled(39, leaf, A) ), true).
test(recorded_cycle, ( X = [a|X], recordz(cycle, X), recorded(cycle, [a, a, Y|_]) ), all(Y, [a])).

% --- Balls on their way -----------------------------------------------------------------------

passing(0, Ball) :- !, throw(Ball).
passing(N, Ball) :-
    M is N - 1,
    ( N mod 3 =:= 0 -> numlist(1, 200, _) ; true ),
    (   N mod 2 =:= 0
    ->  catch(passing(M, Ball), ball(same, same, other), true)
    ;   call_cleanup(passing(M, Ball), ( garbage_collect, catch(throw(inner), _, flag(cleaned, C, C + 1)) ))
    ).

test(passed_ball, ( numlist(1, 500, L), catch(passing(40, ball(X, X, L)), Ball, true),
     Ball =@= ball(Y, Y, L), flag(cleaned, 20, 0) ), true).

% --- Names come and go ------------------------------------------------------------------------

name_for(I, Name) :- atomic_concat(passing_name_, I, Name).

leaves_no_names(Use) :-
    garbage_collect_atoms, statistics(atoms, Before),
    forall(( between(1, 300, I), name_for(I, Name) ), call(Use, Name)),
    garbage_collect_atoms, statistics(atoms, After),
    After < Before + 30.

as_variable(Name) :- nb_setval(Name, f(Name)), nb_delete(Name), \+ nb_current(Name, _).
as_operator(Name) :- op(200, xfy, Name), op(200, fy, Name), op(0, xfy, Name), op(0, fy, Name).
as_alias(Name) :- open_string(a, Stream), set_stream(Stream, alias(Name)), close(Name).
as_no_operator(Name) :- op(0, xfx, Name).

test(names_are_freed, leaves_no_names(Use), true) :-
    member(Use, [as_variable, nb_delete, as_operator, as_no_operator, as_alias]).
test(deleted_variables, ( nb_setval(a1, 1), nb_setval(a2, 2), nb_setval(a3, 3), nb_delete(a1), nb_delete(a2),
     nb_setval(a4, 4), nb_setval(a1, 5), nb_setval(a5, 6),
     member(K, [a1, a2, a3, a4, a5]), nb_current(K, V) ), all(V, [5, 3, 4, 6])).
test(removed_operators, ( op(123, xfx, [o1, o2, o3, o4]), op(0, xfx, [o4, o2]), op(123, xfx, o2),
     current_op(123, _, Name) ), all(Name, [o1, o3, o2])).
test(operator_and_variable, ( op(200, xfx, both), nb_setval(both, 1), op(0, xfx, both), nb_getval(both, 1),
     op(200, xfx, both), nb_delete(both), current_op(200, xfx, both) ), true).
test(alias_outlives_its_atom, ( \+ \+ ( name_for(0, A), open_string(z, S), set_stream(S, alias(A)) ),
     garbage_collect_atoms, name_for(0, B), get_char(B, z), close(B) ), true).
test(many_streams, ( findall(I-S, ( between(1, 300, I), open_string([I], S) ), All),
     partition([I-_]>>(I mod 3 =:= 0), All, Kept, Closed), forall(member(_-S, Closed), close(S)),
     forall(member(_-S, Closed), \+ is_stream(S)),
     forall(member(I-S, Kept), ( get_code(S, I), close(S) )) ), true).

% --- Long atoms -------------------------------------------------------------------------------

mixed_codes(Length, Codes) :-
    findall(Code, ( between(1, Length, I), K is I * I mod 7 mod 4,
                    nth0(K, [0x41, 0xe9, 0x4e00, 0x1f600], First), Code is First + I mod 5 ), Codes).

test(characters_by_position, forall(member(N, [20, 31, 32, 33, 64, 65, 96, 200]),
     ( mixed_codes(N, Codes), atom_codes(A, Codes), atom_length(A, N), sub_atom(A, N, 0, 0, ''),
       forall(nth0(I, Codes, Code), ( sub_atom(A, I, 1, _, C), char_code(C, Code) )) )), true).
test(long_parts, ( mixed_codes(200, Codes), atom_codes(A, Codes), sub_atom(A, 20, 40, _, Part),
     sub_atom(A, B, _, _, Part) ), all(B, [20, 55, 90, 125, 160])).
test(long_parts, ( mixed_codes(50, Codes), atom_codes(A, Codes), atom_concat(A, x, Longer),
     sub_atom(A, _, _, _, Longer) ), false).

% --- Long integers ----------------------------------------------------------------------------

fibonacci(0, 0, 1) :- !.
fibonacci(N, F, G) :-
    Half is N // 2, fibonacci(Half, A, B), C is A * (2 * B - A), D is A * A + B * B,
    ( N mod 2 =:= 0 -> F = C, G = D ; F = D, G is C + D ).

euclid(A, 0, A) :- !.
euclid(A, B, Divisor) :- Rest is A mod B, euclid(B, Rest, Divisor).

% The largest coefficients that the transform can meet.
test(product_of_ones, forall(member(N, [90000, 131072, 131073]),
     ( A is (1 << N) - 1, A * A =:= (1 << (2 * N)) - (1 << (N + 1)) + 1,
       A * (A - 1) =:= (1 << (2 * N)) - 3 * (1 << N) + 2 )), true).
test(long_products, forall(member(M-N, [100000-100000, 250000-140000, 400000-95000]),
     ( A is random(1 << M), B is random(1 << N), C is A * B, P is 10 ^ 30 + 57,
       C mod P =:= (A mod P) * (B mod P) mod P, C // B =:= A )), true).
test(gcd_of_neighbours, ( fibonacci(30000, F, G), gcd(F, G) =:= 1 ), true).
test(gcd_of_fibonacci, ( fibonacci(30000, F, _), fibonacci(21000, G, _), fibonacci(3000, H, _),
     gcd(F, -G) =:= H ), true).
test(gcd_with_large_quotients, ( gcd((1 << 9000) - 1, (1 << 6300) - 1) =:= (1 << 900) - 1,
     A is 7 ^ 2000, gcd(A, A) =:= A, gcd(A, A + 1) =:= 1, gcd(A << 5000, A * 3) =:= A ), true).
test(gcd_as_euclid, ( set_random(seed(1)), forall(( member(N, [40, 70, 200, 1300, 4000]), between(1, 5, _) ),
     ( C is random(1 << random(N)) + 1, A is C * random(1 << N), B is C * random(1 << (N - random(N) // 3)),
       euclid(A, B, D), gcd(B, A) =:= D )) ), true).
test(low_bits, ( A is 3 ^ 200, A /\ 255 =:= A mod 256, 255 /\ -A =:= -A mod 256, 0 /\ A =:= 0,
     A /\ -256 =:= A - A mod 256 ), true).

% --- Text -------------------------------------------------------------------------------------

test(groups, format("~I ~4I ~1I ~0I", [-1234567, 123456789, 123, 1234]), output('-1_234_567 1_2345_6789 1_2_3 1234')).
test(infinity, ( X is inf, Y is -X, writeq([X, Y, 1 - Y]) ), output('[1.0Inf,-1.0Inf,1- -1.0Inf]')).
test(infinity, ( X is -inf, number_codes(X, Codes), number_codes(Y, Codes), X == Y, Y == -1.0Inf ), true).
test(infinity, term_to_atom(_, '2.0Inf'), error(syntax_error(_))).
test(deep_but_finite, ( numlist(1, 3000, L), with_output_to(atom(A), write_term(L, [max_depth(2501)])),
     sub_atom(A, _, _, 0, ',2500|...]') ), true).
test(long_cycle, ( ring(50000, b, R), with_output_to(codes(C), write_term(f(R, R), [max_depth(100000000)])),
     length(C, N), N < 400000 ), true).

% library(clpfd). The orders of solutions, and the errors, are those of SWI-Prolog.

:- use_module(library(clpfd)).
:- include(support/random_constraints).

is_det(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

% The goals that are left, about a copy of the term.
leaves(Term, Expected) :-
    copy_term_nat(Term-Expected, Plain), copy_term(Term, Copy, Goals), Copy-Goals =@= Plain.

first_solutions(Options, Solutions) :-
    X in 1..3 \/ 7..8, Y in 0..2, Z in -3..0,
    findall(X/Y/Z, limit(8, labeling(Options, [X, Y, Z])), Solutions).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

size([], 0).
size([_|Rest], N) :- N #> 0, N #= M + 1, size(Rest, M).

% The loader turns these into plain arithmetic where it can.
quotient(A, B, Q) :- Q #= A // B.
power(A, B, P) :- A ^ B #= P.
step(A, C) :- B #= A + 1, B #> 0, C #= 10 mod B.
sign_of(X, Sign) :- ( X #> 0 -> Sign = 1 ; \+ X #= 0 -> Sign = -1 ; Sign = 0 ).
doubles(Xs, Ys) :- findall(Y, ( member(X, Xs), Y #= 2 * X ), Ys).

:- dynamic(successor/2).
successor(A, B) :- B #= A + 1.

sudoku(Rows) :-
    append(Rows, Cells), Cells ins 1..9, maplist(all_distinct, Rows),
    transpose(Rows, Columns), maplist(all_distinct, Columns), bands(Rows).

bands([]).
bands([A, B, C|Rows]) :- boxes(A, B, C), bands(Rows).

boxes([], [], []).
boxes([A, B, C|As], [D, E, F|Bs], [G, H, I|Cs]) :-
    all_distinct([A, B, C, D, E, F, G, H, I]), boxes(As, Bs, Cs).

queens(N, Queens) :- length(Queens, N), Queens ins 1..N, safe(Queens), labeling([ff], Queens).

safe([]).
safe([Queen|Queens]) :- foldl(spares(Queen), Queens, 1, _), safe(Queens).

spares(Queen, Other, Distance, Next) :-
    Queen #\= Other, abs(Queen - Other) #\= Distance, Next is Distance + 1.

test(random_problems, disagreements(1, 250, Seeds), all(Seeds, [[]])).

% --- Arithmetic in every direction ------------------------------------------------------------

test(solves_for_any_variable, ( 3 #= A + 2, 12 #= 3 * B, 2 ^ C #= 1024, D ^ 3 #= -27, E + E #= 4 ),
     all([A, B, C, D, E], [[1, 4, 10, -3, 2]])).
test(waits_for_inputs, ( Z #= X * Y + X mod Y - abs(X), X = -7, Y = 3 ), all(Z, [-26])).
test(shifts, ( 1 << A #= 64, A #>= 0, B << C #= 40, C = 3 ), all(A-B, [6-5])).
test(digits, ( N in 0..100, N mod 10 #= 3, N // 10 #= 4 ), all(N, [43])).
test(zero_product, ( X * Y #= 0, X #\= 0 ), all(Y, [0])).
test(square, ( X * X #= 144, fd_dom(X, Domain), X #> 0 ), all(Domain-X, [(-12 \/ 12)-12])).
test(big_integers, ( X #= 7 ^ 40, Y * 7 ^ 38 #= X, Z ^ 2 #= X, Z #< 0, 7 ^ N #= X, Z =:= -(7 ^ 20) ),
     all(Y-N, [49-40])).
test(big_domain, ( B is 1 << 80, C is B + 2, X in B..C, X #\= B + 1, label([X]), D is X - B ),
     all(D, [0, 2])).
test(factorial, ( once(factorial(25, F)), once(factorial(N, F)), \+ factorial(_, 7) ), all(N, [25])).
test(long_chain_of_infinite_domains, ( length(List, 300), size(List, N) ), all(N, [300])).
test(undefined_functions, ( _ #= 1 // 0 ; _ #= 2 ^ -1 ; _ mod X #= _, X = 0 ), false).
test(parity, 2 * _ + 4 * _ #= 7, false).
test(cycles_end, ( X #> Y, Y #> X, X #> 0, A #> B * B, B #> A, C #> 2 ^ D, D #> C, E #> abs(E) ), true).
test(finite_cycle_fails, ( X #> Y, Y #> X, X in 0..3000 ), false).
test(unified_variables, ( X + Y #= 4, X = Y, A #\= B, A \= B, C #> D, C \= D ), all(X, [2])).
test(equal_variables_are_unified, ( X #= Y, X == Y, element(1, [A, _], B), A == B ), true).
test(holes_pass_through_sums, ( X in 1 \/ 3 \/ 500, Y #= 10 - X, fd_dom(Y, D) ),
     all(D, [-490 \/ 7 \/ 9])).

test(expanded_forward, ( quotient(7, 2, Q), power(2, 5, P), step(2, S), doubles([1, 2], Ds) ),
     all([Q, P, S, Ds], [[3, 32, 1, [2, 4]]])).
test(expanded_backward, ( quotient(A, 1, 5), power(2, B, 32), successor(C, 4) ),
     all([A, B, C], [[5, 5, 3]])).
test(expanded_undefined, ( quotient(1, 0, _) ; power(2, -1, _) ; step(-1, _) ), false).
test(expanded_expressions, ( quotient(3 + 4, 2, 1 + 2), successor(1, 1 + 1) ), true).
test(expanded_conditions, maplist(sign_of, [5, 0, -5], Signs), all(Signs, [[1, 0, -1]])).
test(expanded_float, quotient(4, 2, 2.0), error(domain_error(clpfd_expression, 2.0))).

% --- Domains ----------------------------------------------------------------------------------

test(reflection, ( X in 6..sup \/ 1..2 \/ 4, fd_dom(X, D), fd_inf(X, L), fd_sup(X, H), fd_size(X, S) ),
     all([D, L, H, S], [[1..2 \/ 4 \/ 6..sup, 1, sup, sup]])).
test(reflection_without_constraints, ( fd_dom(_, A), fd_dom(3, B), \+ fd_var(_) ),
     all(A-B, [(inf..sup)-(3..3)])).
test(empty_domain, _ in 3..1, false).
test(sets, ( list_to_fdset([5, 1, 2], A), range_to_fdset(2..7, B), fdset_subtract(B, A, C),
             fdset_to_list(C, List), X in_set C, fd_dom(X, Domain), fdset_size(C, Size) ),
     all([List, Domain, Size], [[[3, 4, 6, 7], 3..4 \/ 6..7, 4]])).
test(copies_are_independent, ( X + Y #= 5, copy_term(X-Y, A-B), X = 1, A = 2 ), all(Y-B, [4-3])).
test(solutions_keep_constraints, ( findall(X-Y, X #= Y + 1, [A-B]), B = 1 ), all(A, [2])).
test(with_coroutines, ( X #= Y + 1, freeze(X, member(Z, [a, b])), dif(Y, 5), \+ X = 6, Y = 1 ),
     all(X-Z, [2-a, 2-b])).

% --- Reification ------------------------------------------------------------------------------

test(truth_follows, ( X #> 3 #<==> A, X #= 9 #<==> B, X in 4..8 ), all(A-B, [1-0])).
test(truth_leads, ( X in 0..5, X #> 4 #<==> B, B = 1 ), all(X, [5])).
test(truth_unifies, ( X #= Y #<==> B, B = 1, X == Y ), true).
test(undefined_is_false, ( 1 // X #= 1 #<==> B, X = 0 ), all(B, [0])).
test(disjunction_as_domain, ( X #= 1 #\/ X #> 5, fd_dom(X, D) ), all(D, [1 \/ 6..sup])).
test(reified_tuples, ( tuples_in([[X, Y]], [[1, 2], [2, 3]]) #<==> B, X = 2, member(Y, [2, 3]) ),
     all(B, [0, 1])).

% --- Labeling ---------------------------------------------------------------------------------

test(first_fail, first_solutions([ff], S),
     all(S, [[1/0/ -3, 2/0/ -3, 3/0/ -3, 7/0/ -3, 8/0/ -3, 1/0/ -2, 2/0/ -2, 3/0/ -2]])).
test(least_end, first_solutions([min], S),
     all(S, [[1/0/ -3, 2/0/ -3, 3/0/ -3, 7/0/ -3, 8/0/ -3, 1/1/ -3, 1/2/ -3, 2/1/ -3]])).
test(least_end_enumerated, first_solutions([min, enum], S),
     all(S, [[1/0/ -3, 2/0/ -3, 3/0/ -3, 7/0/ -3, 8/0/ -3, 1/1/ -3, 2/1/ -3, 3/1/ -3]])).
test(bisecting_down, first_solutions([max, bisect, down], S),
     all(S, [[8/2/0, 8/2/ -1, 8/2/ -2, 8/2/ -3, 8/1/0, 8/1/ -1, 8/1/ -2, 8/1/ -3]])).
test(most_constrained, ( [X, Y] ins 0..1, Y #\= _, labeling([ffc], [X, Y]) ),
     all(X-Y, [0-0, 1-0, 0-1, 1-1])).
test(optimising, ( [X, Y] ins 1..3, labeling([min(abs(X - Y)), max(X)], [X, Y]) ),
     all(X-Y, [3-3, 2-2, 1-1, 3-2, 2-1, 2-3, 1-2, 3-1, 1-3])).
test(last_solution_leaves_no_choice, ( X in 1..2, Y #= X + 1, Y #> 2, is_det(label([X])) ), true).
test(queens, once(queens(8, Queens)), all(Queens, [[1, 5, 8, 6, 3, 7, 2, 4]])).

% --- Global constraints -----------------------------------------------------------------------

test(hall_set, ( [A, B] ins 1..2, C in 1..3, all_distinct([A, B, C, D]), fd_dom(D, Domain) ),
     all(C-Domain, [3-(inf..0 \/ 4..sup)])).
test(pigeons, ( length(Xs, 4), Xs ins 1..3, all_distinct(Xs) ), false).
test(sudoku_without_search,
     ( Rows = [[_, _, 3, _, 2, _, 6, _, _], [9, _, _, 3, _, 5, _, _, 1], [_, _, 1, 8, _, 6, 4, _, _],
               [_, _, 8, 1, _, 2, 9, _, _], [7, _, _, _, _, _, _, _, 8], [_, _, 6, 7, _, 8, 2, _, _],
               [_, _, 2, 6, _, 9, 5, _, _], [8, _, _, 2, _, 3, _, _, 9], [_, _, 5, _, 1, _, 3, _, _]],
       sudoku(Rows), ground(Rows), Rows = [Top|_] ),
     all(Top, [[4, 8, 3, 9, 2, 1, 6, 5, 7]])).
test(cardinality, ( [A, B] ins 1..2, global_cardinality([A, B, C], [1-1, 2-1, 3-N]) ), all(C-N, [3-1])).
test(cardinality_with_cost,
     ( global_cardinality([A, B], [1-1, 2-1], [cost(Cost, [[1, 5], [2, 9]])]), label([A, B]) ),
     all(Cost, [10, 7])).
test(circuits, ( length(Xs, 4), circuit(Xs), label(Xs) ),
     all(Xs, [[2, 3, 4, 1], [2, 4, 1, 3], [3, 1, 4, 2], [3, 4, 2, 1], [4, 1, 2, 3], [4, 3, 1, 2]])).
test(cumulative,
     ( [A, B] ins 0..3, cumulative([task(0, 3, _, 2, _), task(A, 1, _, 2, _), task(B, 4, _, 1, _)],
                                               [limit(3)]) ),
     all(A, [3])).
test(automaton_with_counter,
     ( length(Xs, 3),
       automaton(_, _, Xs, [source(s), sink(s)], [arc(s, 0, s), arc(s, 1, s, [C + 1])], [C],
                                [0], [2]),
       label(Xs) ),
     all(Xs, [[0, 1, 1], [1, 0, 1], [1, 1, 0]])).
test(automaton_with_template,
     automaton([w(4), w(5)], w(W), [0, 0], [source(s), sink(s)], [arc(s, 0, s, [C + W])], [C], [1],
               Sum),
     all(Sum, [[10]])).
test(zcompare, ( is_det(zcompare(A, 1, 2)), zcompare(B, X, 3), X #> 3, zcompare(C, Y, 3), C = (=) ),
     all([A, B, Y], [[<, >, 3]])).
test(transpose, ( transpose([[1, 2], [3, 4]], A), transpose([], B), \+ transpose([[1], [2, 3]], _) ),
     all(A-B, [[[1, 3], [2, 4]]-[]])).

% --- Residual goals ---------------------------------------------------------------------------

test(residual_domain, ( X #> 3, leaves(X, [X in 4..sup]) ), true).
test(residual_order, ( X #> Y, leaves(X-Y, [Y #=< X + -1]) ), true).
test(residual_sum, ( X #= Y + 2, Y in 0..1, leaves(X-Y, [X in 2..3, Y + 2 #= X, Y in 0..1]) ), true).
test(residual_list, ( all_different([X, Y]), leaves(X-Y, [all_different([X, Y])]) ), true).
test(no_residue_of_what_holds, ( X #< Y, X in 0..1, Y in 5..6, leaves(X-Y, [X in 0..1, Y in 5..6]) ),
     true).

% --- Errors -----------------------------------------------------------------------------------

test(not_an_expression, _ #= a + 1, error(domain_error(clpfd_expression, a))).
test(not_a_domain, _ in 1..a, error(domain_error(clpfd_domain, 1..a))).
test(open_domain, _ in 1.._, error(instantiation_error)).
test(not_an_integer, ( X in 1..3, X = a ), error(type_error(integer, a))).
test(not_an_integer_beside_one, ( X + Y #= 3, X-Y = 1-f(_) ), error(type_error(integer, f(_)))).
test(not_reifiable, 2 #<==> _, error(domain_error(clpfd_reifiable_expression, 2))).
test(infinite_labeling, ( X #> 0, label([X]) ), error(instantiation_error)).
test(unknown_option, labeling([fast], []), error(domain_error(labeling_option, fast))).
test(clashing_options, labeling([ff, min], []), error(domain_error(consistent_labeling_options, _))).
test(open_cost, ( X in 0..1, labeling([min(_)], [X]) ), error(instantiation_error)).
test(not_a_relation, sum([], =, 0), error(domain_error(scalar_product_relation, =))).

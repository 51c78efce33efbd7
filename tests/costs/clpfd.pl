% The costs of library(clpfd). table.pl includes this.

% A set of N separate values, and N variables that each have two of their own.
fd_sample(set, N, Set) :-
    findall(V, ( between(1, N, I), V is 2 * I ), Values), list_to_fdset(Values, Set).
fd_sample(variables, N, Xs) :- numlist(1, N, Numbers), maplist(near, Numbers, Xs).
fd_sample(few_variables, N, Xs) :- Few is N // 5 + 4, fd_sample(variables, Few, Xs).

near(Number, X) :- Low is 2 * Number, High is Low + 1, in(X, ..(Low, High)).

unit_task(Start, task(Start, 1, _, 1, _)).
unit_square(X, square(X, 1, 0, 1)).

costs(constant, [
    fd_sample(variables, @n, [X, Y, Z|_]) =>
        ( #=(X + Y, _), #\=(X + 3, Y), #<(X * Y, _), #=<(X, Z), #>(Z, X), #>=(Z, Y), zcompare(_, X, Y),
          #<==>(#=(X, 2), B), #==>(B, C), #<==(C, _), #\/(B, _), #/\(1, _), #\(B, _), #\(_),
          fd_var(X), fd_inf(X, _), fd_sup(X, _), fd_size(X, _), fd_dom(X, _), fd_degree(X, _),
          fd_set(X, _), indomain(X) ),
    ( empty_fdset(_), empty_interval(@n, 0), fdset_interval(_, 1, @n), fdset_singleton(_, @n) ),
    ( in(X, ..(0, @n)), in(Y, ..(0, @n)), #=(X + 1, Y), #\=(X, 5), labeling([down], [X]) )
]).
costs(linear, [
    ins(@variables, ..(1, 5)), #=(_, @nest(E, E + _, 1)), #=(_, @nest(E, abs(E), _)),
    #\/(0, @nest(F, #\/(F, _), 0)), transpose([@list, @list], _), transpose(@singletons, _),
    sum(@variables, #=, _), scalar_product(@list, @variables, #=<, _), all_different(@variables),
    chain(@variables, #<), lex_chain([@variables, @variables]),
    fd_sample(variables, @n, Xs) => label(Xs),
    fd_sample(variables, @n, Xs) => ( chain(Xs, #<), copy_term(Xs, _, _) ),
    ( Xs = @variables, ins(Xs, ..(0, @n)), maplist(#\=(_), Xs) ) => maplist(=(_), Xs),
    ( Xs = @variables, chain(Xs, #=<), Xs = [First|_], last(Xs, Last), ins(Xs, ..(0, 1)) ) =>
        ( First = 1, Last == 1 ),
    automaton(@variables, [source(a), sink(a)], [arc(a, 0, a), arc(a, 1, a)]),
    automaton(_, _, @each(0), [source(a), sink(a)], [arc(a, 0, a, [C + 1])], [C], [0], _),
    fd_sample(set, @n, Set) =>
        ( is_fdset(Set), in_set(_, Set), fdset_parts(Set, _, _, _), fdset_min(Set, _),
          fdset_max(Set, _),
          fdset_size(Set, _), fdset_to_list(Set, _), fdset_to_range(Set, _), fdset_member(2, Set),
          fdset_add_element(Set, 1, _), fdset_del_element(Set, 2, _), fdset_complement(Set, Others),
          fdset_disjoint(Set, Others), fdset_intersect(Set, Set), fdset_intersection(Set, Set, _),
          fdset_eq(Set, Set), fdset_subset(Set, Set), fdset_subtract(Set, Set, _),
          fdset_union(Set, Others, _), fdset_union([Set, Set], _) )
]).
costs(sorting, [
    list_to_fdset(@shuffled, _), tuples_in([[_]], @singletons), element(_, @list, _),
    ( fd_sample(set, @n, Set), fdset_to_range(Set, Range) ) => range_to_fdset(Range, _),
    ( Xs = @variables, ins(Xs, ..(1, @n)) ) => all_distinct(Xs),
    global_cardinality(@variables, [0-_, 1-_], [consistency(value)])
]).
costs(quadratic, [
    global_cardinality(@variables, [0-_, 1-_]),
    ( fd_sample(few_variables, @n, Xs), same_length(Xs, Ones), maplist(=(1), Ones) ) =>
        serialized(Xs, Ones),
    ( fd_sample(few_variables, @n, Xs), maplist(unit_square, Xs, Squares) ) => disjoint2(Squares),
    maplist(unit_task, @list, Tasks) => ( cumulative(Tasks), cumulative(Tasks, [limit(2)]) ),
    ( numlist(2, @n, Next), append(Next, [_], Xs) ) => circuit(Xs)
]).

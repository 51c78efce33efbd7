% The truth of a constraint as 0 or 1, and the connectives, which are sums of such truths.

:- public([(#<==>)/2, (#==>)/2, (#<==)/2, (#\/)/2, (#/\)/2, (#\)/2, (#\)/1]).

#<==>(A, B) :- fd_require(#<==>(A, B)).
#==>(A, B) :- fd_require(#==>(A, B)).
#<==(A, B) :- fd_require(#<==(A, B)).
#\/(A, B) :- fd_require(#\/(A, B)).
#/\(A, B) :- fd_require(#/\(A, B)).
#\(A, B) :- fd_require(#\(A, B)).
#\(A) :- fd_require(#\(A)).

fd_require(Formula) :-
    check_acyclic(Formula), '$fd_queue'(Queue), fd_reify(Formula, 1, Queue), fd_settle(Queue).

% Truth is a new variable, unless the formula is one already.
fd_truth_of(Formula, Truth, Queue) :-
    (   fd_is_truth(Formula, Found)
    ->  Truth = Found, '$fd_confine'(Queue, Truth, 0, 1)
    ;   '$fd_confine'(Queue, Truth, 0, 1), fd_reify(Formula, Truth, Queue)
    ).

fd_is_truth(Formula, Truth) :-
    (   ( var(Formula) ; Formula == 0 ; Formula == 1 ) -> Truth = Formula
    ;   ( Formula = ?(Truth) -> true ; Formula = #(Truth) ), fd_check_plain(Truth)
    ).

% Truth is 0, 1 or a variable with that domain.
fd_reify(Formula, Truth, Queue) :-
    (   fd_is_truth(Formula, _)
    ->  fd_truth_of(Formula, Own, Queue),
        fd_post_linear(equal, term(1, Own, term(-1, Truth, [])), 0, 1, Queue)
    ;   Formula =.. [Name, A, B], fd_comparison(Name, _, _, _)
    ->  fd_reify_comparison(Name, A, B, Truth, Queue)
    ;   fd_reify_compound(Formula, Truth, Queue)
    ).

fd_reify_comparison(Name, A, B, Truth, Queue) :- Truth == 1, !, fd_post_comparison(Name, A, B, Queue).
fd_reify_comparison(Name, A, B, Truth, Queue) :-
    Context = context(Queue, []),
    fd_difference(Name, A, B, Context, Relation, Sum, Constant),
    arg(2, Context, Conditions),
    (   Conditions == []
    ->  fd_post_linear(Relation, Sum, Constant, Truth, Queue)
    ;   '$fd_confine'(Queue, Holds, 0, 1), fd_post_linear(Relation, Sum, Constant, Holds, Queue),
        fd_reify_all([Holds|Conditions], Truth, Queue)
    ).

fd_reify_compound(#/\(A, B), Truth, Queue) :- !,
    fd_conjuncts(#/\(A, B), Formulas, []), fd_reify_all(Formulas, Truth, Queue).
fd_reify_compound(#\/(A, B), Truth, Queue) :- !,
    fd_disjuncts(#\/(A, B), Formulas, []),
    (   Truth == 1, fd_sets_for(Formulas, X, Sets)
    ->  fd_union_of_all(Sets, Ranges), '$fd_restrict'(Queue, X, Ranges)
    ;   fd_reify_count(Formulas, 1, Truth, Queue)
    ).
fd_reify_compound(#\(A), Truth, Queue) :- !,
    (   integer(Truth)
    ->  Opposite is 1 - Truth, fd_reify(A, Opposite, Queue)
    ;   fd_truth_of(A, Own, Queue), fd_post_linear(equal, term(1, Own, term(1, Truth, [])), 1, 1, Queue)
    ).
fd_reify_compound(#<==>(A, B), Truth, Queue) :- Truth == 1, !,
    (   fd_is_truth(B, _)
    ->  fd_truth_of(B, Shared, Queue), fd_reify(A, Shared, Queue)
    ;   fd_truth_of(A, Shared, Queue), fd_reify(B, Shared, Queue)
    ).
fd_reify_compound(#<==>(A, B), Truth, Queue) :- !, fd_reify_pair(equal, A, B, Truth, Queue).
fd_reify_compound(#\(A, B), Truth, Queue) :- !, fd_reify_pair(unequal, A, B, Truth, Queue).
fd_reify_compound(#==>(A, B), Truth, Queue) :- !, fd_reify_compound(#\/(#\(A), B), Truth, Queue).
fd_reify_compound(#<==(A, B), Truth, Queue) :- !, fd_reify_compound(#\/(A, #\(B)), Truth, Queue).
fd_reify_compound(in(X, Domain), Truth, Queue) :- !,
    fd_domain_ranges(Domain, Ranges), fd_reify_within(X, Ranges, Truth, Queue).
fd_reify_compound(in_set(X, Set), Truth, Queue) :- !,
    fd_check_set(Set), fd_reify_within(X, Set, Truth, Queue).
fd_reify_compound(tuples_in(Tuples, Rows), Truth, Queue) :- !,
    fd_check_table(Tuples, Rows), fd_tuple_formulas(Tuples, Rows, Formulas),
    fd_reify_all(Formulas, Truth, Queue).
fd_reify_compound(Formula, _, _) :- domain_error(clpfd_reifiable_expression, Formula).

fd_conjuncts(Formula, Formulas, Rest) :-
    (   nonvar(Formula), Formula = #/\(A, B)
    ->  fd_conjuncts(A, Formulas, Middle), fd_conjuncts(B, Middle, Rest)
    ;   Formulas = [Formula|Rest]
    ).

fd_disjuncts(Formula, Formulas, Rest) :-
    (   nonvar(Formula), fd_either(Formula, A, B)
    ->  fd_disjuncts(A, Formulas, Middle), fd_disjuncts(B, Middle, Rest)
    ;   Formulas = [Formula|Rest]
    ).

fd_either(#\/(A, B), A, B).
fd_either(#\(Both), #\(A), #\(B)) :- nonvar(Both), Both = #/\(A, B).

fd_reify_pair(Relation, A, B, Truth, Queue) :-
    fd_truth_of(A, X, Queue), fd_truth_of(B, Y, Queue),
    fd_post_linear(Relation, term(1, X, term(-1, Y, [])), 0, Truth, Queue).

fd_reify_all(Formulas, Truth, Queue) :-
    (   Truth == 1
    ->  fd_require_each(Formulas, Queue)
    ;   length(Formulas, Count), fd_reify_count(Formulas, Count, Truth, Queue)
    ).

fd_require_each([], _).
fd_require_each([Formula|Formulas], Queue) :-
    fd_reify(Formula, 1, Queue), fd_require_each(Formulas, Queue).

% Whether at least so many hold.
fd_reify_count(Formulas, Least, Truth, Queue) :-
    fd_shortfall(Formulas, Sum, Least, Left, Queue), Limit is -Left,
    fd_post_linear(at_most, Sum, Limit, Truth, Queue).

% Least less the number that hold is Left plus the sum. A negation needs no variable of its own.
fd_shortfall([], [], Left, Left, _).
fd_shortfall([Formula|Formulas], term(Factor, Truth, Rest), Least, Left, Queue) :-
    (   nonvar(Formula), Formula = #\(Inner)
    ->  Factor = 1, Fewer is Least - 1, fd_truth_of(Inner, Truth, Queue)
    ;   Factor = -1, Fewer = Least, fd_truth_of(Formula, Truth, Queue)
    ),
    fd_shortfall(Formulas, Rest, Fewer, Left, Queue).

% --- Membership -------------------------------------------------------------------------------

% Fails unless each formula only gives a domain to the same variable.
fd_sets_for([Formula|Formulas], X, [Set|Sets]) :-
    fd_set_for(Formula, X, Set), fd_all_sets_for(Formulas, X, Sets).

fd_all_sets_for([], _, []).
fd_all_sets_for([Formula|Formulas], X, [Set|Sets]) :-
    fd_set_for(Formula, Y, Set), X == Y, fd_all_sets_for(Formulas, X, Sets).

fd_set_for(Formula, X, Set) :-
    nonvar(Formula), Formula =.. [Name, A, B],
    (   Name == in
    ->  var(A), X = A, fd_domain_ranges(B, Set)
    ;   ( var(A) -> integer(B) ; integer(A), var(B) ),
        fd_difference(Name, A, B, none, Relation, term(Factor, X, []), Constant),
        fd_solutions(Relation, Factor, Constant, Set)
    ).

fd_reify_within(X, Ranges, Truth, Queue) :-
    fd_check_plain(X), fd_attach(within(X, Ranges, Truth), change, [X, Truth], Queue).

fd_run_within(X, Ranges, Truth, Propagator, Queue) :-
    (   Truth == 1
    ->  fd_retire(Propagator), '$fd_restrict'(Queue, X, Ranges)
    ;   Truth == 0
    ->  fd_retire(Propagator), '$fd_complement'(Ranges, Others), '$fd_restrict'(Queue, X, Others)
    ;   '$fd_ranges'(X, Own), '$fd_intersection'(Own, Ranges, Both),
        (   Both == [] -> fd_conclude(Truth, 0, Propagator, Queue)
        ;   Both == Own -> fd_conclude(Truth, 1, Propagator, Queue)
        ;   true
        )
    ).

fd_tuple_formulas([], _, []).
fd_tuple_formulas([Tuple|Tuples], Rows, [Formula|Formulas]) :-
    fd_any_row(Rows, Tuple, Formula), fd_tuple_formulas(Tuples, Rows, Formulas).

fd_any_row([], _, 0).
fd_any_row([Row|Rows], Tuple, #\/(Equal, Others)) :-
    ( fd_equal_row(Row, Tuple, Equal) -> true ; Equal = 0 ), fd_any_row(Rows, Tuple, Others).

fd_equal_row([], [], 1).
fd_equal_row([Value|Values], [X|Xs], #/\(#=(X, Value), Rest)) :- fd_equal_row(Values, Xs, Rest).

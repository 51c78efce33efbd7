% Constraints on how often values occur in a list.

:- public([all_different/1, all_distinct/1, global_cardinality/2, global_cardinality/3, circuit/1]).

all_different(Xs) :-
    fd_check_list(Xs), '$fd_queue'(Queue),
    fd_post_unlike(Xs, 1, Xs, shown(all_different(Xs)), Queue), fd_settle(Queue).

% The propagators share a goal that stands for them all among the residual goals.
fd_post_unlike([], _, _, _, _).
fd_post_unlike([X|Xs], Place, All, Shown, Queue) :-
    fd_attach(unlike(X, Place, All, Shown), value, [X], Queue),
    Next is Place + 1, fd_post_unlike(Xs, Next, All, Shown, Queue).

% --- all_distinct/1 ---------------------------------------------------------------------------

all_distinct(Xs) :-
    fd_check_list(Xs), '$fd_queue'(Queue), fd_post_distinct(Xs, Queue), fd_settle(Queue).

fd_post_distinct(Xs, Queue) :-
    fd_post_unlike(Xs, 1, Xs, shown(true), Queue), fd_attach(matched(Xs), change, Xs, Queue).

% The values that are taken have left the domains by now. For a group of K variables to use up K more,
% each must have K or fewer. So only such variables are matched.
fd_run_distinct(Xs, Queue) :-
    fd_sized_variables(Xs, Sized), keysort(Sized, Sorted),
    fd_largest_group(Sorted, 1, 0, Largest),
    (   Largest =:= 0
    ->  true
    ;   fd_split_by_size(Sorted, Largest, Small, [], Universe, Large),
        fd_count_members(Universe, 0, Count), fd_once_each(Count, Limits),
        fd_keep_matchable(Small, Universe, Limits, Spent, Queue),
        fd_exclude_from_each(Large, Spent, Universe, Queue)
    ).

fd_sized_variables([], []).
fd_sized_variables([X|Xs], Sized) :-
    ( var(X) -> '$fd_size'(X, Size), Sized = [Size-X|Rest] ; Sized = Rest ),
    fd_sized_variables(Xs, Rest).

% A group of all the variables would leave no other to learn from it.
fd_largest_group(Sorted, Place, Before, Largest) :-
    (   Sorted = [Size-_|Later], Later \== [], integer(Size)
    ->  Next is Place + 1,
        ( Size =< Place -> Found = Place ; Found = Before ),
        fd_largest_group(Later, Next, Found, Largest)
    ;   Largest = Before
    ).

fd_split_by_size(Sorted, Most, Small, Before, Universe, Large) :-
    (   Sorted = [Size-X|Later], integer(Size), Size =< Most
    ->  Small = [X|Rest], '$fd_ranges'(X, Ranges), '$fd_union'(Ranges, Before, More),
        fd_split_by_size(Later, Most, Rest, More, Universe, Large)
    ;   Small = [], Universe = Before, Large = Sorted
    ).

fd_once_each(Count, Limits) :-
    ( Count =:= 0 -> Limits = [] ; Limits = [0-1|Rest], Fewer is Count - 1, fd_once_each(Fewer, Rest) ).

fd_exclude_from_each([], _, _, _).
fd_exclude_from_each([_-X|Sized], Set, Universe, Queue) :-
    fd_exclude_bits(Set, Universe, X, Queue), fd_exclude_from_each(Sized, Set, Universe, Queue).

% --- global_cardinality/2,3 -------------------------------------------------------------------

global_cardinality(Xs, Pairs) :- global_cardinality(Xs, Pairs, []).

global_cardinality(Xs, Pairs, Options) :-
    fd_check_list(Xs), must_be(list, Pairs), must_be(list, Options),
    forall(member(Pair, Pairs), fd_check_count(Pair)),
    pairs_keys_values(Pairs, Keys, Counts),
    sort(Keys, Distinct),
    ( same_length(Keys, Distinct) -> true ; domain_error(gcc_unique_key_pairs, Pairs) ),
    fd_runs(Distinct, Ranges), fd_restrict_all(Xs, Ranges),
    length(Xs, Length), fd_restrict_all(Counts, [0-Length]), sum(Counts, #=, Length),
    '$fd_queue'(Queue),
    fd_post_counts(Pairs, Xs, Queue),
    (   fd_given_option(consistency(Level), Options), Level == value
    ->  true
    ;   keysort(Pairs, Sorted), append(Xs, Counts, Watched),
        fd_attach(cardinality(Xs, Sorted), change, Watched, Queue)
    ),
    fd_settle(Queue),
    (   fd_given_option(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix), fd_costs(Xs, Matrix, Keys, Costs), sum(Costs, #=, Cost)
    ;   true
    ).

fd_given_option(Wanted, Options) :- member(Option, Options), nonvar(Option), Option = Wanted, !.

fd_check_count(Pair) :-
    (   must_be(nonvar, Pair), Pair = Key-Count
    ->  must_be(integer, Key), fd_check_plain(Count)
    ;   domain_error(gcc_pair, Pair)
    ).

fd_post_counts([], _, _).
fd_post_counts([Key-Count|Pairs], Xs, Queue) :-
    fd_equalities(Xs, Key, Formulas), fd_shortfall(Formulas, Sum, 0, _, Queue),
    fd_post_linear(equal, term(1, Count, Sum), 0, 1, Queue),
    fd_post_counts(Pairs, Xs, Queue).

fd_equalities([], _, []).
fd_equalities([X|Xs], Key, [#=(X, Key)|Formulas]) :- fd_equalities(Xs, Key, Formulas).

fd_costs([], [], _, []).
fd_costs([X|Xs], [Row|Matrix], Keys, [Cost|Costs]) :-
    transpose([Keys, Row], Table), tuples_in([[X, Cost]], Table), fd_costs(Xs, Matrix, Keys, Costs).

fd_run_cardinality(Xs, Pairs, Queue) :-
    pairs_keys_values(Pairs, Keys, Counts), fd_runs(Keys, Universe),
    length(Xs, Length),
    % A unification may have bound some whose hooks have not checked them yet.
    fd_restrict_each(Xs, Universe, Queue), fd_restrict_each(Counts, [0-Length], Queue),
    fd_count_limits(Counts, Limits),
    fd_keep_matchable(Xs, Universe, Limits, _, Queue).

fd_count_limits([], []).
fd_count_limits([Count|Counts], [Least-Most|Limits]) :-
    '$fd_low'(Count, Least), '$fd_high'(Count, Most), fd_count_limits(Counts, Limits).

% --- circuit/1 --------------------------------------------------------------------------------

circuit(Xs) :-
    '$need_constraints',
    fd_check_list(Xs), length(Xs, Length),
    (   Length =:= 0
    ->  true
    ;   '$fd_queue'(Queue), fd_post_distinct(Xs, Queue), fd_attach(tour(Xs), change, Xs, Queue),
        fd_restrict_each(Xs, [1-Length], Queue), fd_settle(Queue)
    ).

% Each node must be able to reach every other, and a path may not close before it has them all.
fd_run_tour(Xs, Queue) :-
    length(Xs, Length), Universe = [1-Length], All is (1 << Length) - 1,
    fd_restrict_each(Xs, Universe, Queue),
    fd_wishes(Xs, Universe, Wishes), fd_tour_nodes(Wishes, 1, Nodes, All, Starts),
    fd_first_component(Nodes, All),
    Successors =.. [successors|Xs],
    fd_keep_paths_open(Starts, Successors, Length, Queue).

% Starts are the nodes that no other leads to yet.
fd_tour_nodes([], _, [], Starts, Starts).
fd_tour_nodes([Set-X|Wishes], Bit, [node(Bit, Set, [])|Nodes], Before, Starts) :-
    ( integer(X) -> Fewer is Before /\ \ Set ; Fewer = Before ),
    Next is Bit << 1, fd_tour_nodes(Wishes, Next, Nodes, Fewer, Starts).

fd_keep_paths_open(Starts, Successors, Length, Queue) :-
    (   Starts =:= 0
    ->  true
    ;   Start is lsb(Starts) + 1, fd_keep_path_open(Start, Start, Length, Successors, Queue),
        Rest is Starts /\ (Starts - 1), fd_keep_paths_open(Rest, Successors, Length, Queue)
    ).

fd_keep_path_open(Node, Start, Left, Successors, Queue) :-
    arg(Node, Successors, Next),
    (   Left =:= 1 -> true
    ;   integer(Next), Next =\= Start
    ->  Fewer is Left - 1, fd_keep_path_open(Next, Start, Fewer, Successors, Queue)
    ;   '$fd_exclude'(Queue, Next, Start)
    ).

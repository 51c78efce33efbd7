% Domains as values. A set is a list of ranges, though programs are not meant to rely on that.

:- public([in_set/2, fd_set/2, is_fdset/1, empty_fdset/1, fdset_parts/4, empty_interval/2,
           fdset_interval/3, fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2,
           list_to_fdset/2, fdset_to_list/2, range_to_fdset/2, fdset_to_range/2, fdset_add_element/3,
           fdset_del_element/3, fdset_disjoint/2, fdset_intersect/2, fdset_intersection/3,
           fdset_member/2, fdset_eq/2, fdset_subset/2, fdset_subtract/3, fdset_union/2, fdset_union/3,
           fdset_complement/2]).

is_fdset(Set) :- is_list(Set), fd_are_ranges(Set, none).

fd_are_ranges([], _).
fd_are_ranges([Range|Ranges], Before) :-
    nonvar(Range), Range = Low-High,
    (   Before == none
    ->  ( integer(Low) -> true ; Low == inf )
    ;   integer(Before), integer(Low), Low > Before + 1
    ),
    ( integer(High) -> \+ '$fd_below'(High, Low) ; High == sup ),
    fd_are_ranges(Ranges, High).

fd_check_set(Set) :- ( is_fdset(Set) -> true ; must_be(ground, Set), type_error(fdset, Set) ).

in_set(X, Set) :- fd_check_plain(X), fd_check_set(Set), fd_restrict_all([X], Set).

fd_set(X, Set) :- fd_check_plain(X), '$fd_ranges'(X, Set).

% --- Making sets and taking them apart --------------------------------------------------------

empty_fdset([]).

fdset_parts(Set, Low, High, Rest) :- Set = [Low-High|Rest], is_fdset(Set).

empty_interval(Low, High) :- \+ is_fdset([Low-High]).

fdset_interval(Set, Low, High) :- fdset_parts(Set, Low, High, []).

fdset_singleton(Set, Value) :- fdset_parts(Set, Value, Value, []).

fdset_min(Set, Low) :- fd_check_set(Set), Set = [Low-_|_].

fdset_max(Set, High) :- fd_check_set(Set), fd_last_end(Set, Found), High = Found.

fdset_size(Set, Size) :-
    fd_check_set(Set), ( fd_is_finite(Set) -> fd_count_members(Set, 0, Size) ; Size = sup ).

fd_is_finite(Ranges) :- \+ Ranges = [inf-_|_], \+ fd_last_end(Ranges, sup).

fd_count_members([], Count, Count).
fd_count_members([Low-High|Ranges], Before, Count) :-
    Next is Before + High - Low + 1, fd_count_members(Ranges, Next, Count).

list_to_fdset(Values, Set) :- must_be(list(integer), Values), fd_ranges_of_values(Values, Set).

fdset_to_list(Set, Values) :-
    fd_check_set(Set),
    ( fd_is_finite(Set) -> true ; domain_error(finite_fdset, Set) ),
    findall(Value, fd_value_in(up, Set, Value), Values).

range_to_fdset(Domain, Set) :- fd_domain_ranges(Domain, Set).

fdset_to_range(Set, Domain) :- fd_check_set(Set), fd_written_domain(Set, Domain).

fdset_member(Value, Set) :-
    fd_check_plain(Value), fd_check_set(Set),
    (   integer(Value) -> fd_has_member(Set, Value)
    ;   fd_is_finite(Set) -> fd_value_in(up, Set, Found), Value = Found
    ;   instantiation_error(Value)
    ).

% --- Operations -------------------------------------------------------------------------------

fdset_complement(Set, Others) :- fd_check_set(Set), '$fd_complement'(Set, Others).

fdset_intersection(A, B, Both) :- fd_check_set(A), fd_check_set(B), '$fd_intersection'(A, B, Both).

fdset_union(A, B, Union) :- fdset_union([A, B], Union).

fdset_union(Sets, Union) :-
    must_be(list, Sets), forall(member(Set, Sets), fd_check_set(Set)), fd_union_of_all(Sets, Union).

fdset_subtract(A, B, Rest) :- fdset_complement(B, Others), fdset_intersection(A, Others, Rest).

fdset_add_element(Set, Value, More) :- must_be(integer, Value), fdset_union(Set, [Value-Value], More).

fdset_del_element(Set, Value, Rest) :-
    must_be(integer, Value), fdset_subtract(Set, [Value-Value], Rest).

fdset_disjoint(A, B) :- fdset_intersection(A, B, []).

fdset_intersect(A, B) :- \+ fdset_disjoint(A, B).

fdset_subset(A, B) :- fdset_intersection(A, B, A).

fdset_eq(A, B) :- fd_check_set(A), fd_check_set(B), A == B.

% Giving a variable a domain, and asking about it.

:- public([in/2, ins/2, fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2]).

in(X, Domain) :-
    '$need_constraints',
    fd_check_plain(X), fd_domain_ranges(Domain, Ranges), fd_restrict_all([X], Ranges).

ins(Xs, Domain) :-
    '$need_constraints',
    fd_check_list(Xs), fd_domain_ranges(Domain, Ranges), fd_restrict_all(Xs, Ranges).

fd_restrict_all(Xs, Ranges) :-
    '$fd_queue'(Queue), fd_restrict_each(Xs, Ranges, Queue), fd_settle(Queue).

fd_restrict_each([], _, _).
fd_restrict_each([X|Xs], Ranges, Queue) :-
    '$fd_restrict'(Queue, X, Ranges), fd_restrict_each(Xs, Ranges, Queue).

% --- Domains as they are written --------------------------------------------------------------

fd_domain_ranges(Domain, Ranges) :-
    check_acyclic(Domain),
    must_be(ground, Domain),
    ( fd_read_domain(Domain, Found) -> Ranges = Found ; domain_error(clpfd_domain, Domain) ).

fd_read_domain(Domain, Ranges) :- fd_domain_parts(Domain, Parts, []), fd_union_of_all(Parts, Ranges).

fd_domain_parts(Value, [[Value-Value]|Parts], Parts) :- integer(Value), !.
fd_domain_parts(..(Low, High), [Ranges|Parts], Parts) :-
    ( integer(Low) -> true ; Low == inf ),
    ( integer(High) -> true ; High == sup ),
    ( '$fd_below'(High, Low) -> Ranges = [] ; Ranges = [Low-High] ).
fd_domain_parts(A \/ B, Parts, Rest) :-
    fd_domain_parts(A, Parts, Middle), fd_domain_parts(B, Middle, Rest).
fd_domain_parts(\ Domain, [Others|Parts], Parts) :-
    fd_read_domain(Domain, Ranges), '$fd_complement'(Ranges, Others).

fd_written_domain([], ..(1, 0)).
fd_written_domain([Low-High|Ranges], Domain) :-
    (   Ranges == []
    ->  Domain = ..(Low, High)
    ;   fd_written_range(Low, High, First), fd_written_union(Ranges, First, Domain)
    ).

fd_written_union([], Domain, Domain).
fd_written_union([Low-High|Ranges], Before, Domain) :-
    fd_written_range(Low, High, Next), fd_written_union(Ranges, Before \/ Next, Domain).

fd_written_range(Low, High, Range) :- ( Low == High -> Range = Low ; Range = ..(Low, High) ).

% --- Reflection -------------------------------------------------------------------------------

fd_var(X) :- get_attr(X, clpfd, _).

fd_inf(X, Low) :- fd_check_plain(X), '$fd_low'(X, Low).
fd_sup(X, High) :- fd_check_plain(X), '$fd_high'(X, High).
fd_size(X, Size) :- fd_check_plain(X), '$fd_size'(X, Size).

fd_dom(X, Domain) :-
    fd_check_plain(X), '$fd_ranges'(X, Ranges), fd_written_domain(Ranges, Found), Domain = Found.

fd_degree(X, Degree) :-
    fd_check_plain(X),
    (   get_attr(X, clpfd, Attribute)
    ->  fd_degree_argument(Place), arg(Place, Attribute, Degree)
    ;   Degree = 0
    ).

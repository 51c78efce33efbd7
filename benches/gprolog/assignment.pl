% assignment.pl, for GNU Prolog's solver.

benchmark :-
    length(Jobs, 13),
    fd_domain(Jobs, 1, 13),
    fd_all_different(Jobs),
    costs(Jobs, 1, 0, Sum),
    Total #= Sum,
    fd_minimize(fd_labeling(Jobs), Total),
    !,
    Total =:= 151.

costs([], _, Sum, Sum).
costs([Job|Jobs], Worker, Before, Sum) :-
    findall(Price,
            ( between(1, 13, J), Price is (Worker * 7 + J * (J + Worker) * 13) mod 47 + J ),
            Prices),
    fd_element(Job, Prices, Cost),
    Next is Worker + 1,
    costs(Jobs, Next, Before + Cost, Sum).

% assignment.pl, for GNU Prolog's solver.

benchmark :-
    length(Jobs, 14),
    fd_domain(Jobs, 1, 14),
    fd_all_different(Jobs),
    costs(Jobs, 1, 0, Sum),
    Total #= Sum,
    fd_minimize(fd_labeling(Jobs), Total),
    !,
    Total =:= 170.

costs([], _, Sum, Sum).
costs([Job|Jobs], Worker, Before, Sum) :-
    findall(Price,
            ( between(1, 14, J), Price is (Worker * 7 + J * (J + Worker) * 13) mod 47 + J ),
            Prices),
    fd_element(Job, Prices, Cost),
    Next is Worker + 1,
    costs(Jobs, Next, Before + Cost, Sum).

% Gives thirteen jobs to as many workers at the least cost, which element/3 looks up.

:- use_module(library(clpfd)).

iterations(2).
held_out.

benchmark :-
    length(Jobs, 13),
    Jobs ins 1..13,
    all_different(Jobs),
    costs(Jobs, 1, 0, Sum),
    Total #= Sum,
    labeling([min(Total)], Jobs),
    !,
    Total =:= 151.

costs([], _, Sum, Sum).
costs([Job|Jobs], Worker, Before, Sum) :-
    findall(Price,
            ( between(1, 13, J), Price is (Worker * 7 + J * (J + Worker) * 13) mod 47 + J ),
            Prices),
    element(Job, Prices, Cost),
    Next is Worker + 1,
    costs(Jobs, Next, Before + Cost, Sum).

% The cheapest routes across a grid from a few corners, in tables that keep the least cost.

:- table route(index, index, min).

iterations(1).

benchmark :-
    abolish_all_tables,
    findall(Cost, ( member(From, [0, 149, 11175, 22350]), cheapest(From, 22499, Cost) ), Costs),
    Costs == [810, 593, 408, 614].

% Some systems also give the answers that they later improve on.
cheapest(From, To, Least) :- findall(Cost, route(From, To, Cost), Costs), msort(Costs, [Least|_]).

route(From, From, 0).
route(From, To, Cost) :- route(From, Via, Before), road(Via, To, Toll), Cost is Before + Toll.

road(From, To, Toll) :- neighbour(From, To), Toll is (To * To + From) mod 9 + 1.

neighbour(From, To) :- From mod 150 < 149, To is From + 1.
neighbour(From, To) :- From mod 150 > 0, To is From - 1.
neighbour(From, To) :- From < 22350, To is From + 150.
neighbour(From, To) :- From >= 150, To is From - 150.

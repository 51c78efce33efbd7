% A DPLL satisfiability solver: five pigeons fit in five holes, and six do not.

iterations(85).

benchmark :-
    pigeonhole(5, 5, Possible),
    satisfy(Possible, Model),
    !,
    \+ ( member(Clause, Possible), \+ ( member(Literal, Clause), member(Literal, Model) ) ),
    pigeonhole(6, 5, Impossible),
    \+ satisfy(Impossible, _).

% A clause is a list of literals: N says that proposition N holds, and -N that it does not.
pigeonhole(Pigeons, Holes, Clauses) :-
    findall(Clause, constraint(Pigeons, Holes, Clause), Clauses).

constraint(Pigeons, Holes, Somewhere) :-
    between(1, Pigeons, Pigeon),
    findall(Sits, ( between(1, Holes, Hole), sits(Pigeon, Hole, Sits) ), Somewhere).
constraint(Pigeons, Holes, [NotFirst, NotSecond]) :-
    between(1, Holes, Hole),
    between(1, Pigeons, First),
    Later is First + 1,
    between(Later, Pigeons, Second),
    sits(First, Hole, FirstSits),
    sits(Second, Hole, SecondSits),
    NotFirst is -FirstSits,
    NotSecond is -SecondSits.

sits(Pigeon, Hole, Proposition) :- Proposition is Pigeon * 10 + Hole.

satisfy([], []).
satisfy([Clause|Clauses], [Literal|Model]) :-
    decide([Clause|Clauses], Literal),
    Opposite is -Literal,
    assume([Clause|Clauses], Literal, Opposite, Simpler),
    satisfy(Simpler, Model).

decide(Clauses, Literal) :-
    member([Literal], Clauses),
    !.
decide([[First|_]|_], Literal) :-
    (   Literal = First
    ;   Literal is -First
    ).

% Drops the clauses that Literal satisfies and shortens the others. Fails if one becomes empty.
assume([], _, _, []).
assume([Clause|Clauses], Literal, Opposite, Simpler) :-
    (   contains(Clause, Literal)
    ->  Simpler = Rest
    ;   without(Clause, Opposite, Shorter),
        Shorter = [_|_],
        Simpler = [Shorter|Rest]
    ),
    assume(Clauses, Literal, Opposite, Rest).

contains([X|Xs], Y) :-
    (   X == Y
    ->  true
    ;   contains(Xs, Y)
    ).

without([], _, []).
without([X|Xs], X, Xs) :- !.
without([X|Xs], Y, [X|Rest]) :- without(Xs, Y, Rest).

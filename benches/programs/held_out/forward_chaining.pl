% Derives family relations by forward chaining, keeping facts and an agenda in the dynamic database.

:- dynamic(parent/2).
:- dynamic(ancestor/2).
:- dynamic(sibling/2).
:- dynamic(cousin/2).
:- dynamic(agenda/1).

iterations(210).

benchmark :-
    found_family(60),
    saturate,
    how_many(ancestor(_, _), Ancestors),
    how_many(sibling(_, _), Siblings),
    how_many(cousin(_, _), Cousins),
    forget,
    [Ancestors, Siblings, Cousins] == [182, 116, 324].

% People are numbered, and each has three children.
found_family(People) :-
    between(2, People, Child),
    Parent is (Child + 1) // 3,
    learn(parent(Parent, Child)),
    fail.
found_family(_).

% triggers(?NewFact, -OtherConditions, -Conclusion)
triggers(parent(X, Y), [], ancestor(X, Y)).
triggers(parent(X, Y), [ancestor(Y, Z)], ancestor(X, Z)).
triggers(parent(P, X), [parent(P, Y), X \== Y], sibling(X, Y)).
triggers(ancestor(Y, Z), [parent(X, Y)], ancestor(X, Z)).
triggers(sibling(X, Y), [], sibling(Y, X)).
triggers(sibling(P, Q), [parent(P, X), parent(Q, Y)], cousin(X, Y)).
triggers(cousin(X, Y), [], cousin(Y, X)).

saturate :-
    repeat,
    (   retract(agenda(Fact))
    ->  consequences(Fact),
        fail
    ;   !
    ).

consequences(Fact) :-
    triggers(Fact, Conditions, Conclusion),
    all_hold(Conditions),
    learn(Conclusion),
    fail.
consequences(_).

all_hold([]).
all_hold([Condition|Conditions]) :-
    call(Condition),
    all_hold(Conditions).

learn(Fact) :-
    call(Fact),
    !.
learn(Fact) :-
    assertz(Fact),
    assertz(agenda(Fact)).

how_many(Goal, Count) :-
    findall(Goal, Goal, Facts),
    length(Facts, Count).

forget :-
    retractall(parent(_, _)),
    retractall(ancestor(_, _)),
    retractall(sibling(_, _)),
    retractall(cousin(_, _)).

% The nodes of a layered graph that are at the same depth, with a table for each node.

:- table cousin/2.

iterations(3).

benchmark :-
    abolish_all_tables,
    findall(x, ( between(0, 119, Column), cousin(100-Column, _) ), Cousins),
    length(Cousins, Count),
    Count == 14400.

cousin(Node, Node).
cousin(Node, Other) :- parent(Node, Parent), cousin(Parent, Uncle), child(Uncle, Other).

parent(Depth-Column, Above-Place) :-
    Depth > 0, Above is Depth - 1, step(Step), Place is (Column + Step) mod 120.

child(Above-Place, Depth-Column) :-
    Depth is Above + 1, step(Step), Column is (Place + 120 - Step) mod 120.

step(0).
step(7).

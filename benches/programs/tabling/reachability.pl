% The transitive closure of a sparse graph with cycles, by left recursion.

:- table path/2.
:- dynamic(edge/2).

iterations(1).

benchmark :-
    abolish_all_tables,
    make_graph(1100),
    findall(x, path(_, _), Paths),
    length(Paths, Count),
    Count == 1155020.

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

make_graph(Size) :-
    retractall(edge(_, _)),
    forall(( between(1, Size, From), member(Factor, [3, 7]) ),
           ( To is (From * Factor + From // 5) mod Size + 1, assertz(edge(From, To)) )).

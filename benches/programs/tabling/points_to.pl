% Andersen's analysis of the pointers in a made-up program, by mutual recursion.

:- table points_to/2, holds/2.
:- dynamic(address/2).
:- dynamic(copy/2).
:- dynamic(load/2).
:- dynamic(store/2).

held_out.
iterations(1).

benchmark :-
    abolish_all_tables,
    make_program(640),
    findall(x, ( between(1, 640, Variable), points_to(Variable, _) ), Facts),
    length(Facts, Count),
    Count == 36352.

points_to(Variable, Object) :- address(Variable, Object).
points_to(Variable, Object) :- copy(Variable, Source), points_to(Source, Object).
points_to(Variable, Object) :- load(Variable, Pointer), points_to(Pointer, Cell), holds(Cell, Object).

holds(Cell, Object) :- store(Pointer, Source), points_to(Pointer, Cell), points_to(Source, Object).

make_program(Size) :-
    retractall(address(_, _)), retractall(copy(_, _)), retractall(load(_, _)), retractall(store(_, _)),
    forall(( between(1, Size, Variable), statement(Variable, Size, Statement) ), assertz(Statement)).

statement(V, _, address(V, object(V))) :- V mod 5 =:= 0.
statement(V, Size, copy(V, Source)) :- Source is (V * 17 + 3) mod Size + 1.
statement(V, Size, copy(V, Source)) :- V mod 3 =:= 0, Source is (V * V + 11) mod Size + 1.
statement(V, Size, load(V, Pointer)) :- V mod 11 =:= 0, Pointer is V * 5 mod Size + 1.
statement(V, Size, store(V, Source)) :- V mod 23 =:= 0, Source is V * 3 mod Size + 1.

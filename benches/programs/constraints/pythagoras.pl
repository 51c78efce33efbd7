% Counts the right triangles whose sides are whole numbers up to 200.

:- use_module(library(clpfd)).

iterations(2).

benchmark :-
    Sides = [A, B, C],
    Sides ins 1..200,
    A #< B,
    A*A + B*B #= C*C,
    findall(x, label(Sides), Triangles),
    length(Triangles, 127).

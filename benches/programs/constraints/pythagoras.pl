% Counts the right triangles whose sides are whole numbers up to 400.

:- use_module(library(clpfd)).

iterations(1).

benchmark :-
    Sides = [A, B, C],
    Sides ins 1..400,
    A #< B,
    A*A + B*B #= C*C,
    findall(x, label(Sides), Triangles),
    length(Triangles, 294).

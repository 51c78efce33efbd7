% pythagoras.pl, for GNU Prolog's solver.

benchmark :-
    fd_set_vector_max(200),
    Sides = [A, B, C],
    fd_domain(Sides, 1, 200),
    A #< B,
    A**2 + B**2 #= C**2,
    findall(x, fd_labeling(Sides), Triangles),
    length(Triangles, 127).

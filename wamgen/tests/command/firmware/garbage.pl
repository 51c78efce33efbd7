% Makes far more garbage than any board has memory, in terms and in atoms.

spin(0, Last, Last) :- !.
spin(N, _, Last) :- M is N - 1, spin(M, f(N, [M, N]), Last).

name_all(0, Last, Last) :- !.
name_all(N, _, Last) :- atomic_list_concat([name, N], Name), M is N - 1, name_all(M, Name, Last).

garbage :- spin(200000, none, Term), name_all(6000, none, Name), write(Term-Name), nl.

% langford.pl, for GNU Prolog's solver.

benchmark :-
    pairs(8, Firsts, Places),
    fd_domain(Places, 1, 16),
    fd_all_different(Places),
    findall(x, fd_labelingff(Firsts), Rows),
    length(Rows, 300).

pairs(0, [], []) :- !.
pairs(K, [First|Firsts], [First, Second|Places]) :-
    Gap is K + 1,
    Second #=# First + Gap,
    Less is K - 1,
    pairs(Less, Firsts, Places).

% queens.pl, for GNU Prolog's solver.

benchmark :-
    length(Queens, 10),
    fd_domain(Queens, 1, 10),
    safe(Queens),
    findall(x, fd_labelingff(Queens), Solutions),
    length(Solutions, 724).

safe([]).
safe([Queen|Queens]) :- no_attack(Queens, Queen, 1), safe(Queens).

no_attack([], _, _).
no_attack([Other|Others], Queen, Distance) :-
    Queen #\= Other,
    Queen #\= Other + Distance,
    Queen + Distance #\= Other,
    Next is Distance + 1,
    no_attack(Others, Queen, Next).

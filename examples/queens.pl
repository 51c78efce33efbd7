% Places N queens on an N by N board so that none attacks another.
%
%     wamgen run examples/queens.pl -- 8
%     wamgen build examples/queens.pl && ./queens 20

:- initialization(main, main).

main([]) :- main(['8']).
main([Argument]) :-
    atom_number(Argument, N),
    numlist(1, N, Columns),
    place(Columns, [], Queens),
    forall(member(Queen, Queens), show_row(Columns, Queen)).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Queen, Free, Rest),
    safe(Placed, Queen, 1),
    place(Rest, [Queen|Placed], Queens).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    abs(Queen - Other) =\= Distance,
    Further is Distance + 1,
    safe(Others, Queen, Further).

show_row(Columns, Queen) :-
    forall(member(Column, Columns), ( Column =:= Queen -> write(' Q') ; write(' .') )),
    nl.

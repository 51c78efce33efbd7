% Floating point: integrates the orbits of four bodies and checks that energy is conserved.

iterations(180).

benchmark :-
    bodies(Bodies),
    energy(Bodies, Before),
    simulate(200, 0.01, Bodies, Moved),
    energy(Moved, After),
    abs((After - Before) / Before) < 0.001,
    Moved = [_, body(_, v(X, Y, _), _)|_],
    Column is round(X * 1000),
    Row is round(Y * 1000),
    [Column, Row] == [-428, 900].

% body(Mass, Position, Velocity), in units that make the gravitational constant 1.
bodies([ body(1.0, v(0.0, 0.0, 0.0), v(0.0, 0.0, 0.0)),
         body(0.001, v(1.0, 0.0, 0.0), v(0.0, 1.0, 0.02)),
         body(0.003, v(0.0, 2.0, 0.1), v(-0.7, 0.0, 0.0)),
         body(0.0005, v(-4.0, 0.0, 0.0), v(0.0, -0.5, 0.01))
       ]).

simulate(0, _, Bodies, Bodies) :- !.
simulate(Steps, Dt, Bodies, Final) :-
    advance(Bodies, Bodies, Dt, Moved),
    Left is Steps - 1,
    simulate(Left, Dt, Moved, Final).

advance([], _, _, []).
advance([body(Mass, Position, Velocity)|Bodies], All, Dt, [body(Mass, There, Faster)|Moved]) :-
    pull(All, Position, v(0.0, 0.0, 0.0), Acceleration),
    add_scaled(Velocity, Dt, Acceleration, Faster),
    add_scaled(Position, Dt, Faster, There),
    advance(Bodies, All, Dt, Moved).

pull([], _, Acceleration, Acceleration).
pull([body(Mass, Other, _)|Bodies], Position, SoFar, Acceleration) :-
    (   Other == Position
    ->  Next = SoFar
    ;   offset(Position, Other, Offset, Distance),
        Strength is Mass / (Distance * Distance * Distance),
        add_scaled(SoFar, Strength, Offset, Next)
    ),
    pull(Bodies, Position, Next, Acceleration).

add_scaled(v(X0, Y0, Z0), Factor, v(X1, Y1, Z1), v(X, Y, Z)) :-
    X is X0 + Factor * X1,
    Y is Y0 + Factor * Y1,
    Z is Z0 + Factor * Z1.

offset(v(X0, Y0, Z0), v(X1, Y1, Z1), v(X, Y, Z), Distance) :-
    X is X1 - X0,
    Y is Y1 - Y0,
    Z is Z1 - Z0,
    Distance is sqrt(X * X + Y * Y + Z * Z).

energy([], 0.0).
energy([body(Mass, Position, v(X, Y, Z))|Bodies], Energy) :-
    potential(Bodies, Position, Potential),
    energy(Bodies, Rest),
    Energy is Rest + Mass * ((X * X + Y * Y + Z * Z) / 2 - Potential).

potential([], _, 0.0).
potential([body(Mass, Other, _)|Bodies], Position, Potential) :-
    offset(Position, Other, _, Distance),
    potential(Bodies, Position, Rest),
    Potential is Rest + Mass / Distance.

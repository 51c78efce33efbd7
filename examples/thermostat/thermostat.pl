% The rules of a thermostat. main.c asks them what to do, and they ask it for the temperature.

% sensor(+Room, -Celsius)
:- foreign(sensor/2).

wanted(kitchen, 19).
wanted(bedroom, 17).
wanted(cellar, 8).
wanted(attic, 5).

% action(?Room, -Action)
action(Room, Action) :-
    wanted(Room, Wanted),
    catch(( sensor(Room, Celsius), correction(Celsius, Wanted, Action) ),
          no_sensor(Room),
          ( write('no sensor in the '), write(Room), nl, fail )).

correction(Celsius, Wanted, heat(Degrees)) :- Celsius < Wanted - 1, Degrees is round(Wanted - Celsius).
correction(Celsius, Wanted, cool(Degrees)) :- Celsius > Wanted + 1, Degrees is round(Celsius - Wanted).

% Writes and reads floats whose digits are hard to get right.

float_sample(X) :- member(X, [0.1, 3.5, -2.5, 1.0e23, 5.0e-324, 1.7976931348623157e308, 123456.789]).
float_sample(X) :- member(E, [1 / 3, 0.1 + 0.2, 2 ** 0.5, 1.1 ^ 20, float(floor(-2.5)), 2 ^ 70 / 3]), X is E.

floats :-
    forall(float_sample(X), format("~w ~20f ~3e ~g~n", [X, X, X, X])),
    forall(member(Codes, ["2.2250738585072011e-308", "9007199254740993.0", "0.500000000000000166533453693773481063544750213623046875"]),
           ( number_codes(X, Codes), write(X), nl )).

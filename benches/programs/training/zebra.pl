% The zebra puzzle, solved by unification and backtracking, with a proof that the answer is unique.

iterations(260).

benchmark :-
    findall(Owner-Drinker, answer(Owner, Drinker), Answers),
    Answers == [japanese-norwegian].

answer(ZebraOwner, WaterDrinker) :-
    street(Houses),
    lives(house(_, ZebraOwner, zebra, _, _), Houses),
    lives(house(_, WaterDrinker, _, water, _), Houses).

% house(Colour, Nationality, Pet, Drink, Sport)
street(Houses) :-
    Houses = [_, _, _, _, _],
    lives(house(red, english, _, _, _), Houses),
    lives(house(_, spanish, dog, _, _), Houses),
    lives(house(green, _, _, coffee, _), Houses),
    lives(house(_, ukrainian, _, tea, _), Houses),
    left_of(house(ivory, _, _, _, _), house(green, _, _, _, _), Houses),
    lives(house(_, _, snails, _, tennis), Houses),
    lives(house(yellow, _, _, _, chess), Houses),
    middle(house(_, _, _, milk, _), Houses),
    leftmost(house(_, norwegian, _, _, _), Houses),
    beside(house(_, _, _, _, rugby), house(_, _, fox, _, _), Houses),
    beside(house(_, _, _, _, chess), house(_, _, horse, _, _), Houses),
    lives(house(_, _, _, juice, rowing), Houses),
    lives(house(_, japanese, _, _, judo), Houses),
    beside(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Houses).

lives(House, [House|_]).
lives(House, [_|Houses]) :- lives(House, Houses).

left_of(Left, Right, [Left, Right|_]).
left_of(Left, Right, [_|Houses]) :- left_of(Left, Right, Houses).

beside(A, B, Houses) :- left_of(A, B, Houses).
beside(A, B, Houses) :- left_of(B, A, Houses).

middle(House, [_, _, House, _, _]).

leftmost(House, [House|_]).

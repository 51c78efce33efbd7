% The most value that fits in a knapsack, in tables that keep the greatest answer.

:- table best(index, index, max).

held_out.
iterations(1).

benchmark :-
    abolish_all_tables,
    best(150, 1600, Value),
    Value == 4869.

best(0, _, 0).
best(Item, Room, Value) :- Item > 0, Next is Item - 1, best(Next, Room, Value).
best(Item, Room, Value) :-
    Item > 0,
    Left is Room - (Item * 37 mod 53 + 5),
    Left >= 0,
    Next is Item - 1,
    best(Next, Left, Others),
    Value is Others + Item * Item mod 101.

% Collects solutions with findall/3 and setof/3, then sorts, groups and ranks them.

iterations(160).

benchmark :-
    findall(order(Customer, Product, Price), order(_, Customer, Product, Price), Orders),
    sort(Orders, Distinct),
    length(Distinct, DistinctCount),
    findall(Customer-Price, member(order(Customer, _, Price), Orders), Payments),
    keysort(Payments, ByCustomer),
    totals(ByCustomer, Totals),
    findall(Total-Customer, member(Customer-Total, Totals), Spenders),
    sort(Spenders, Ranking),
    reverse(Ranking, [Best|_]),
    findall(Product-Count, buyer_count(Orders, Product, Count), Popularity),
    Answer = report(DistinctCount, Best, Popularity),
    Answer == report(1681, 1917-138,
                     [chair-229, kettle-247, lamp-241, mug-248, rug-244]).

order(Id, Customer, Product, Price) :-
    between(1, 2000, Id),
    Hash is Id * Id mod 7919,
    Customer is Hash mod 311,
    Line is Hash mod 5,
    product(Line, Product, UnitPrice),
    Price is UnitPrice * (Id mod 3 + 1).

product(0, kettle, 25).
product(1, lamp, 40).
product(2, chair, 65).
product(3, rug, 120).
product(4, mug, 6).

% Adds up the values of each run of equal keys.
totals([], []).
totals([Key-Value|Pairs], [Key-Total|Totals]) :-
    same_key(Pairs, Key, Value, Total, Rest),
    totals(Rest, Totals).

same_key([Key0-Value|Pairs], Key, SoFar, Total, Rest) :-
    Key0 == Key,
    !,
    Next is SoFar + Value,
    same_key(Pairs, Key, Next, Total, Rest).
same_key(Rest, _, Total, Total, Rest).

buyer_count(Orders, Product, Count) :-
    setof(Customer, Price ^ member(order(Customer, Product, Price), Orders), Buyers),
    length(Buyers, Count).

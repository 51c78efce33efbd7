:- module(stack, [empty/1, add/3, doubled_twice/2]).
:- use_module(tools, [twice/3]).

helper(stack).
empty([]).
add(Item, Stack, [Item|Stack]).

% Not the double/2 of user.
double(X, Y) :- Y is 9 * X.
doubled_twice(X, Y) :- twice(double, X, Y).

ask_user(Answer) :- only_in_user(Answer).

:- module(queue, [empty/1, add/3, take/3, last_of/2]).
:- use_module(tools).

helper(queue).
empty(queue([], [])).
add(Item, queue(Front, Back), queue(Front, [Item|Back])).

take(queue([Item|Front], Back), Item, queue(Front, Back)).
take(queue([], Back), Item, Rest) :-
    Back \== [], reversed(Back, Front), take(queue(Front, []), Item, Rest).

reversed(List, Reversed) :- foldl(push, List, [], Reversed).
push(Item, List, [Item|List]).

last_of(List, Last) :- reversed(List, [Last|_]).
module_seen(Module) :- module_of(anything, Module).

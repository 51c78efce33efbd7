% Which values can variables take, if each value may be taken only so many times? Regin's method
% finds one assignment, and keeps the values that some cycle of exchanges would bring a variable.
%
% The values are the members of Universe, a list of ranges, and a set of them is the bits of an integer.

% Limits has Least-Most for each value. Spent is the values that no further variable could be given.
fd_keep_matchable(Xs, Universe, Limits, Spent, Queue) :-
    fd_wishes(Xs, Universe, Wishes),
    fd_empty_slots(Limits, SlotList),
    Slots =.. [slots|SlotList],
    % First each value gets its least, and an exchange never leaves one with fewer.
    fd_open_slots(SlotList, least, 1, 0, Needy),
    fd_assign_each(Wishes, Slots, Needy, 0, Others),
    fd_open_slots(SlotList, most, 1, 0, Open),
    fd_assign_each(Others, Slots, Open, _, []),
    length(Limits, Count), Outside is 1 << Count,
    fd_exchanges(SlotList, 1, Outside, 0, Spare, Nodes),
    fd_component([node(Outside, Spare, [])|Nodes], Universe, Loose, Rest, Queue),
    fd_prune_components(Rest, Universe, Queue),
    Spent is (Outside - 1) /\ \ Loose.

% --- Sets of values ---------------------------------------------------------------------------

% A wish is Set-Variable.
fd_wishes([], _, []).
fd_wishes([X|Xs], Universe, [Set-X|Wishes]) :-
    '$fd_ranges'(X, Ranges), fd_as_bits(Ranges, Universe, 0, 0, Set), fd_wishes(Xs, Universe, Wishes).

fd_as_bits([], _, _, Set, Set).
fd_as_bits([Low-High|Ranges], Universe, Skipped, Before, Set) :-
    Universe = [First-Last|Later],
    (   High > Last
    ->  More is Skipped + Last - First + 1, fd_as_bits([Low-High|Ranges], Later, More, Before, Set)
    ;   Next is Before \/ (((2 << (High - Low)) - 1) << (Skipped + Low - First)),
        fd_as_bits(Ranges, Universe, Skipped, Next, Set)
    ).

fd_exclude_bits(Set, Universe, X, Queue) :-
    (   Set =:= 0
    ->  true
    ;   Place is lsb(Set), fd_value_at(Universe, Place, Value), '$fd_exclude'(Queue, X, Value),
        Rest is Set /\ (Set - 1), fd_exclude_bits(Rest, Universe, X, Queue)
    ).

fd_value_at([First-Last|Ranges], Place, Value) :-
    (   First + Place =< Last
    ->  Value is First + Place
    ;   Later is Place - (Last - First + 1), fd_value_at(Ranges, Later, Value)
    ).

% --- An assignment ----------------------------------------------------------------------------
%
% Each value has slot(Room, Holders, Least, Most), and Open is the set of those with room.

fd_empty_slots([], []).
fd_empty_slots([Least-Most|Limits], [slot(0, [], Least, Most)|Slots]) :- fd_empty_slots(Limits, Slots).

fd_open_slots([], _, _, Open, Open).
fd_open_slots([Slot|Slots], Stage, Bit, Before, Open) :-
    Slot = slot(_, _, Least, Most),
    ( Stage == least -> Room = Least ; Room is Most - Least ),
    ( Room > 0 -> setarg(1, Slot, Room), More is Before \/ Bit ; More = Before ),
    Next is Bit << 1,
    fd_open_slots(Slots, Stage, Next, More, Open).

fd_assign_each([], _, Open, Open, []).
fd_assign_each([Wish|Wishes], Slots, Open0, Open, Unplaced) :-
    (   Open0 =:= 0
    ->  Open = 0, Unplaced = [Wish|Wishes]
    ;   fd_assign(Wish, Slots, Open0, 0, Outcome),
        (   Outcome = placed(Open1)
        ->  fd_assign_each(Wishes, Slots, Open1, Open, Unplaced)
        ;   Unplaced = [Wish|Rest], fd_assign_each(Wishes, Slots, Open0, Open, Rest)
        )
    ).

% The outcome is placed(Open), or stuck(Tried) with the values that are not worth trying again.
fd_assign(Wish, Slots, Open, Tried, Outcome) :-
    Wish = Set-_,
    (   Set /\ Open =\= 0
    ->  Place is lsb(Set /\ Open), fd_slot(Place, Slots, Slot), Slot = slot(Room, Holders, _, _),
        Less is Room - 1, setarg(1, Slot, Less), setarg(2, Slot, [Wish|Holders]),
        ( Less =:= 0 -> Left is Open xor (1 << Place) ; Left = Open ),
        Outcome = placed(Left)
    ;   Untried is Set /\ \ Tried, More is Tried \/ Set,
        fd_displace(Untried, Wish, Slots, Open, More, Outcome)
    ).

fd_slot(Place, Slots, Slot) :- Number is Place + 1, arg(Number, Slots, Slot).

fd_displace(Untried, Wish, Slots, Open, Tried, Outcome) :-
    (   Untried =:= 0
    ->  Outcome = stuck(Tried)
    ;   Place is lsb(Untried), fd_slot(Place, Slots, Slot), arg(2, Slot, Holders),
        fd_move_one(Holders, Slots, Open, Tried, Staying, Moved),
        (   Moved = stuck(More)
        ->  Rest is Untried /\ (Untried - 1), fd_displace(Rest, Wish, Slots, Open, More, Outcome)
        ;   setarg(2, Slot, [Wish|Staying]), Outcome = Moved
        )
    ).

fd_move_one([], _, _, Tried, [], stuck(Tried)).
fd_move_one([Holder|Holders], Slots, Open, Tried, Staying, Outcome) :-
    fd_assign(Holder, Slots, Open, Tried, Moved),
    (   Moved = stuck(More)
    ->  Staying = [Holder|Rest], fd_move_one(Holders, Slots, Open, More, Rest, Outcome)
    ;   Staying = Holders, Outcome = Moved
    ).

% --- Exchanges --------------------------------------------------------------------------------
%
% A graph is a list of node(Bit, Successors, Holders). A value leads to those that its holders could
% move to, and to one more node, Outside, if it has room. That leads to those that can spare a holder.

fd_exchanges([], _, _, Spare, Spare, []).
fd_exchanges([slot(Room, Holders, Least, Most)|Slots], Bit, Outside, Before, Spare,
             [node(Bit, Successors, Holders)|Nodes]) :-
    ( Room > 0 -> fd_wished(Holders, Outside, Successors) ; fd_wished(Holders, 0, Successors) ),
    ( Most - Room > Least -> More is Before \/ Bit ; More = Before ),
    Next is Bit << 1,
    fd_exchanges(Slots, Next, Outside, More, Spare, Nodes).

fd_wished([], Set, Set).
fd_wished([Own-_|Wishes], Before, Set) :- More is Before \/ Own, fd_wished(Wishes, More, Set).

fd_prune_components(Nodes, Universe, Queue) :-
    (   Nodes == []
    ->  true
    ;   fd_component(Nodes, Universe, _, Rest, Queue), fd_prune_components(Rest, Universe, Queue)
    ).

% The holders in the first node's strongly connected component must stay in it.
fd_component(Nodes, Universe, Component, Rest, Queue) :-
    fd_first_component(Nodes, Component), fd_confine_holders(Nodes, Component, Universe, Rest, Queue).

fd_first_component(Nodes, Component) :-
    Nodes = [node(Bit, _, _)|_],
    fd_spread(Nodes, forward, Bit, Reached), fd_spread(Nodes, backward, Bit, Reaching),
    Component is Reached /\ Reaching.

% Each pass reverses the nodes that are left, so that a path is followed quickly in either order.
fd_spread(Nodes, Direction, Set0, Set) :-
    fd_spread_once(Nodes, Direction, Set0, Set1, [], Rest),
    ( Set1 =:= Set0 -> Set = Set0 ; fd_spread(Rest, Direction, Set1, Set) ).

fd_spread_once([], _, Set, Set, Rest, Rest).
fd_spread_once([Node|Nodes], Direction, Set0, Set, Passed, Rest) :-
    Node = node(Bit, Successors, _),
    ( Direction == forward -> From = Bit, To = Successors ; From = Successors, To = Bit ),
    (   Set0 /\ From =:= 0
    ->  fd_spread_once(Nodes, Direction, Set0, Set, [Node|Passed], Rest)
    ;   Set1 is Set0 \/ To, fd_spread_once(Nodes, Direction, Set1, Set, Passed, Rest)
    ).

fd_confine_holders([], _, _, [], _).
fd_confine_holders([Node|Nodes], Component, Universe, Rest, Queue) :-
    Node = node(Bit, _, Holders),
    (   Bit /\ Component =:= 0
    ->  Rest = [Node|Others]
    ;   Rest = Others, fd_confine_wishes(Holders, Component, Universe, Queue)
    ),
    fd_confine_holders(Nodes, Component, Universe, Others, Queue).

fd_confine_wishes([], _, _, _).
fd_confine_wishes([Set-X|Wishes], Allowed, Universe, Queue) :-
    Lost is Set /\ \ Allowed, fd_exclude_bits(Lost, Universe, X, Queue),
    fd_confine_wishes(Wishes, Allowed, Universe, Queue).

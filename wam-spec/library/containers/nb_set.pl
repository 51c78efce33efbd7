% library(nb_set): sets whose additions survive backtracking. Keys that are variants are one key.
%
% A set is nb_set(Slots, Size). A slot is [] or Hash-Key, and a key that finds its own slot taken goes
% in the next free one. At most half are in use.

:- public([empty_nb_set/1, add_nb_set/2, add_nb_set/3, size_nb_set/2, nb_set_to_list/2, gen_nb_set/2]).

empty_nb_set(Set) :-
    ( var(Set) -> empty_slots(8, Slots), Set = nb_set(Slots, 0) ; Set = nb_set(_, 0) ).

empty_slots(Count, Slots) :- functor(Slots, slots, Count), clear_slots(Count, Slots).

clear_slots(0, _) :- !.
clear_slots(Number, Slots) :- arg(Number, Slots, []), Less is Number - 1, clear_slots(Less, Slots).

size_nb_set(nb_set(_, Size), Size).

add_nb_set(Key, Set) :- add_nb_set(Key, Set, _).

% With New given as false it only tests.
add_nb_set(Key, Set, New) :-
    ( nonvar(Set), Set = nb_set(Slots, Size) -> true ; refuse_as(nb_set, Set) ),
    variant_key_hash(Key, Hash),
    functor(Slots, _, Count),
    First is Hash mod Count + 1,
    nb_set_slot(First, Count, Slots, Hash, Key, Free),
    (   Free =:= 0
    ->  New = false
    ;   New = true,
        nb_setarg(Free, Slots, Hash-Key),
        More is Size + 1, nb_setarg(2, Set, More),
        ( 2 * More > Count -> grow_nb_set(Set, Slots, Count) ; true )
    ).

% Free is the number of the slot for the key, or 0 if it is there already.
nb_set_slot(Number, Count, Slots, Hash, Key, Free) :-
    arg(Number, Slots, Slot),
    (   Slot == [] -> Free = Number
    ;   Slot = Hash-Other, Other =@= Key -> Free = 0
    ;   Next is Number mod Count + 1, nb_set_slot(Next, Count, Slots, Hash, Key, Free)
    ).

grow_nb_set(Set, Old, OldCount) :-
    Count is 4 * OldCount,
    empty_slots(Count, Empty),
    nb_setarg(1, Set, Empty),
    arg(1, Set, New),
    move_slots(OldCount, Old, Count, New).

move_slots(0, _, _, _) :- !.
move_slots(Number, Old, Count, New) :-
    arg(Number, Old, Slot),
    ( Slot = Hash-_ -> First is Hash mod Count + 1, move_slot(First, Count, New, Slot) ; true ),
    Less is Number - 1,
    move_slots(Less, Old, Count, New).

move_slot(Number, Count, Slots, Slot) :-
    arg(Number, Slots, Taken),
    (   Taken == []
    ->  nb_linkarg(Number, Slots, Slot)
    ;   Next is Number mod Count + 1, move_slot(Next, Count, Slots, Slot)
    ).

nb_set_to_list(nb_set(Slots, _), Keys) :-
    Slots =.. [_|All], keys_of_slots(All, Found), sort(Found, Keys).

keys_of_slots([], []).
keys_of_slots([Slot|Slots], Keys) :-
    ( Slot = _-Key -> Keys = [Key|Rest] ; Keys = Rest ), keys_of_slots(Slots, Rest).

gen_nb_set(Set, Key) :- nb_set_to_list(Set, Keys), member(Key, Keys).

% library(hashtable): tables that change in place, and change back on backtracking.
%
% A table is ht(Size, Slots), and a slot is a list of Key-Value.

:- public([ht_new/1, ht_is_hashtable/1, ht_size/2, ht_get/3, ht_put/3, ht_put/5, ht_put_new/3,
           ht_update/4, ht_del/3, ht_gen/3, ht_pairs/2, ht_keys/2]).

ht_new(ht(0, Slots)) :- empty_slots(8, Slots).

ht_is_hashtable(Table) :- nonvar(Table), Table = ht(Size, Slots), integer(Size), compound(Slots).

ht_size(ht(Size, _), Size).

ht_slot(Table, Key, Slots, Number, Pairs) :-
    ( nonvar(Table), Table = ht(_, Slots) -> true ; refuse_as(hashtable, Table) ),
    must_be(nonvar, Key),
    variant_key_hash(Key, Hash),
    functor(Slots, _, Count),
    Number is Hash mod Count + 1,
    arg(Number, Slots, Pairs).

% Rest is the other pairs of the slot.
ht_take([Pair|Pairs], Key, Value, Rest) :-
    Pair = Other-Found,
    (   Other == Key
    ->  Value = Found, Rest = Pairs
    ;   Rest = [Pair|Others], ht_take(Pairs, Key, Value, Others)
    ).

ht_get(Table, Key, Value) :- ht_slot(Table, Key, _, _, Pairs), ht_take(Pairs, Key, Value, _).

ht_put(Table, Key, Value) :- ht_put(Table, Key, Value, _, _).

ht_put(Table, Key, Value, IfNew, Old) :-
    ht_slot(Table, Key, Slots, Number, Pairs),
    (   ht_take(Pairs, Key, Found, Rest)
    ->  Old = Found, setarg(Number, Slots, [Key-Value|Rest])
    ;   Old = IfNew, setarg(Number, Slots, [Key-Value|Pairs]), ht_count_one_more(Table)
    ).

ht_put_new(Table, Key, Value) :- \+ ht_get(Table, Key, _), ht_put(Table, Key, Value).

ht_update(Table, Key, Old, New) :-
    ht_slot(Table, Key, Slots, Number, Pairs),
    ht_take(Pairs, Key, Old, Rest),
    setarg(Number, Slots, [Key-New|Rest]).

ht_del(Table, Key, Value) :-
    ht_slot(Table, Key, Slots, Number, Pairs),
    ht_take(Pairs, Key, Value, Rest),
    setarg(Number, Slots, Rest),
    arg(1, Table, Size), Less is Size - 1, setarg(1, Table, Less).

ht_count_one_more(Table) :-
    Table = ht(Size, Old),
    More is Size + 1, setarg(1, Table, More),
    functor(Old, _, OldCount),
    (   More > OldCount
    ->  ht_entries(Table, Pairs),
        Count is 4 * OldCount, empty_slots(Count, New), setarg(2, Table, New),
        ht_spread(Pairs, Table)
    ;   true
    ).

ht_spread([], _).
ht_spread([Pair|Pairs], Table) :-
    Pair = Key-_, ht_slot(Table, Key, Slots, Number, Others), setarg(Number, Slots, [Pair|Others]),
    ht_spread(Pairs, Table).

ht_entries(ht(_, Slots), Pairs) :- Slots =.. [_|Lists], append(Lists, Pairs).

ht_gen(Table, Key, Value) :- ht_pairs(Table, Pairs), member(Key-Value, Pairs).

ht_pairs(Table, Pairs) :-
    (   var(Table)
    ->  must_be(list(pair), Pairs), ht_new(Table), ht_put_all(Pairs, Table)
    ;   ht_entries(Table, Found), keysort(Found, Sorted), Pairs = Sorted
    ).

ht_put_all([], _).
ht_put_all([Key-Value|Pairs], Table) :- ht_put(Table, Key, Value), ht_put_all(Pairs, Table).

ht_keys(Table, Keys) :- must_be(nonvar, Table), ht_pairs(Table, Pairs), pairs_keys(Pairs, Keys).

% library(pairs): lists of Key-Value.

:- public([pairs_keys_values/3, pairs_keys/2, pairs_values/2, group_pairs_by_key/2,
           transpose_pairs/2, map_list_to_pairs/3]).

% Whichever list is given goes first, so that no choice point is left.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> split_pairs(Pairs, Keys, Values)
    ;   nonvar(Keys) -> join_keys(Keys, Values, Pairs)
    ;   same_length(Values, Keys), join_keys(Keys, Values, Pairs)
    ).

split_pairs([], [], []).
split_pairs([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- split_pairs(Pairs, Keys, Values).

join_keys([], [], []).
join_keys([Key|Keys], [Value|Values], [Key-Value|Pairs]) :- join_keys(Keys, Values, Pairs).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

% Joins neighbours whose keys are identical.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    values_of_key(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

values_of_key([Other-Value|Pairs], Key, Values, Rest) :- Other == Key, !,
    Values = [Value|More],
    values_of_key(Pairs, Key, More, Rest).
values_of_key(Rest, _, [], Rest).

transpose_pairs(Pairs, Transposed) :-
    split_pairs(Pairs, Keys, Values),
    join_keys(Values, Keys, Flipped),
    keysort(Flipped, Transposed).

map_list_to_pairs(Function, Values, Pairs) :-
    maplist(Function, Values, Keys),
    join_keys(Keys, Values, Pairs).

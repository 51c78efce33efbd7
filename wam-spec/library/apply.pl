% library(apply): calling a goal on each element of lists.
%
% Each helper takes a list first, where indexing looks.

:- public([apply/2, maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7,
           foldl/4, foldl/5, foldl/6, foldl/7, scanl/4, scanl/5, scanl/6, scanl/7,
           include/3, exclude/3, partition/4, partition/5, convlist/3]).

apply(Goal, Arguments) :-
    must_be(list, Arguments),
    (   nonvar(Goal), Goal = Module:Plain
    ->  '$closure_in'(Module, Plain, Own), apply(Own, Arguments)
    ;   must_be(callable, Goal),
        Goal =.. Parts,
        append(Parts, Arguments, All),
        Whole =.. All,
        call(Whole)
    ).

maplist(Goal, As) :- map_each(As, Goal).
maplist(Goal, As, Bs) :- map_each(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- map_each(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- map_each(As, Bs, Cs, Ds, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es) :- map_each(As, Bs, Cs, Ds, Es, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- map_each(As, Bs, Cs, Ds, Es, Fs, Goal).

map_each([], _).
map_each([A|As], Goal) :- call(Goal, A), map_each(As, Goal).

map_each([], [], _).
map_each([A|As], [B|Bs], Goal) :- call(Goal, A, B), map_each(As, Bs, Goal).

map_each([], [], [], _).
map_each([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), map_each(As, Bs, Cs, Goal).

map_each([], [], [], [], _).
map_each([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    map_each(As, Bs, Cs, Ds, Goal).

map_each([], [], [], [], [], _).
map_each([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    map_each(As, Bs, Cs, Ds, Es, Goal).

map_each([], [], [], [], [], [], _).
map_each([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    map_each(As, Bs, Cs, Ds, Es, Fs, Goal).

% --- Folding ----------------------------------------------------------------------------------

foldl(Goal, As, V0, V) :- fold_each(As, Goal, V0, V).
foldl(Goal, As, Bs, V0, V) :- fold_each(As, Bs, Goal, V0, V).
foldl(Goal, As, Bs, Cs, V0, V) :- fold_each(As, Bs, Cs, Goal, V0, V).
foldl(Goal, As, Bs, Cs, Ds, V0, V) :- fold_each(As, Bs, Cs, Ds, Goal, V0, V).

fold_each([], _, V, V).
fold_each([A|As], Goal, V0, V) :- call(Goal, A, V0, V1), fold_each(As, Goal, V1, V).

fold_each([], [], _, V, V).
fold_each([A|As], [B|Bs], Goal, V0, V) :- call(Goal, A, B, V0, V1), fold_each(As, Bs, Goal, V1, V).

fold_each([], [], [], _, V, V).
fold_each([A|As], [B|Bs], [C|Cs], Goal, V0, V) :-
    call(Goal, A, B, C, V0, V1),
    fold_each(As, Bs, Cs, Goal, V1, V).

fold_each([], [], [], [], _, V, V).
fold_each([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, V0, V) :-
    call(Goal, A, B, C, D, V0, V1),
    fold_each(As, Bs, Cs, Ds, Goal, V1, V).

scanl(Goal, As, V0, [V0|Vs]) :- scan_each(As, Goal, V0, Vs).
scanl(Goal, As, Bs, V0, [V0|Vs]) :- scan_each(As, Bs, Goal, V0, Vs).
scanl(Goal, As, Bs, Cs, V0, [V0|Vs]) :- scan_each(As, Bs, Cs, Goal, V0, Vs).
scanl(Goal, As, Bs, Cs, Ds, V0, [V0|Vs]) :- scan_each(As, Bs, Cs, Ds, Goal, V0, Vs).

scan_each([], _, _, []).
scan_each([A|As], Goal, V0, [V1|Vs]) :- call(Goal, A, V0, V1), scan_each(As, Goal, V1, Vs).

scan_each([], [], _, _, []).
scan_each([A|As], [B|Bs], Goal, V0, [V1|Vs]) :-
    call(Goal, A, B, V0, V1), scan_each(As, Bs, Goal, V1, Vs).

scan_each([], [], [], _, _, []).
scan_each([A|As], [B|Bs], [C|Cs], Goal, V0, [V1|Vs]) :-
    call(Goal, A, B, C, V0, V1), scan_each(As, Bs, Cs, Goal, V1, Vs).

scan_each([], [], [], [], _, _, []).
scan_each([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, V0, [V1|Vs]) :-
    call(Goal, A, B, C, D, V0, V1), scan_each(As, Bs, Cs, Ds, Goal, V1, Vs).

% --- Filtering --------------------------------------------------------------------------------

include(Test, List, Included) :- include_each(List, Test, Included).

include_each([], _, []).
include_each([Head|Tail], Test, Included) :-
    ( call(Test, Head) -> Included = [Head|Rest] ; Included = Rest ),
    include_each(Tail, Test, Rest).

exclude(Test, List, Kept) :- exclude_each(List, Test, Kept).

exclude_each([], _, []).
exclude_each([Head|Tail], Test, Kept) :-
    ( call(Test, Head) -> Kept = Rest ; Kept = [Head|Rest] ),
    exclude_each(Tail, Test, Rest).

partition(Test, List, Included, Excluded) :- partition_each(List, Test, Included, Excluded).

partition_each([], _, [], []).
partition_each([Head|Tail], Test, Included, Excluded) :-
    (   call(Test, Head)
    ->  Included = [Head|Rest], partition_each(Tail, Test, Rest, Excluded)
    ;   Excluded = [Head|Rest], partition_each(Tail, Test, Included, Rest)
    ).

partition(Compare, List, Less, Equal, Greater) :-
    partition_each(List, Compare, Less, Equal, Greater).

partition_each([], _, [], [], []).
partition_each([Head|Tail], Compare, Less, Equal, Greater) :-
    call(Compare, Head, Order),
    (   Order == (<) -> Less = [Head|Rest], partition_each(Tail, Compare, Rest, Equal, Greater)
    ;   Order == (=) -> Equal = [Head|Rest], partition_each(Tail, Compare, Less, Rest, Greater)
    ;   Order == (>) -> Greater = [Head|Rest], partition_each(Tail, Compare, Less, Equal, Rest)
    ;   must_be(oneof([<, =, >]), Order)
    ).

convlist(Goal, List, Converted) :- convert_each(List, Goal, Converted).

convert_each([], _, []).
convert_each([Head|Tail], Goal, Converted) :-
    ( call(Goal, Head, Result) -> Converted = [Result|Rest] ; Converted = Rest ),
    convert_each(Tail, Goal, Rest).

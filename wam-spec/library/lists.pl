% library(lists).

:- public([append/2, append/3, prefix/2, member/2, memberchk/2, reverse/2, last/2, nextto/3,
           nth0/3, nth1/3, nth0/4, nth1/4, same_length/2, proper_length/2,
           select/3, select/4, selectchk/3, selectchk/4, delete/3, permutation/2, flatten/2,
           clumped/2, subseq/3, sum_list/2, sumlist/2, max_list/2, min_list/2, max_member/2,
           min_member/2, max_member/3, min_member/3, numlist/3,
           is_set/1, list_to_set/2, subset/2, subtract/3, intersection/3, union/3]).

append([], List, List).
append([Head|Tail], List, [Head|Rest]) :- append(Tail, List, Rest).

append(Lists, List) :- must_be(list, Lists), append_all(Lists, List).

append_all([], []).
append_all([List|Lists], Whole) :- append(List, Rest, Whole), append_all(Lists, Rest).

prefix(Part, Whole) :- append(Part, _, Whole).

% Indexing on the tail leaves no choice point at the last element.
member(Element, [Head|Tail]) :- member_from(Tail, Head, Element).

member_from(_, Element, Element).
member_from([Head|Tail], _, Element) :- member_from(Tail, Head, Element).

memberchk(Element, [Head|Tail]) :- ( Element = Head -> true ; memberchk(Element, Tail) ).

reverse(List, Reversed) :-
    (   var(List), is_list(Reversed)
    ->  reverse_onto(Reversed, [], List)
    ;   reverse_onto(List, [], Reversed)
    ).

reverse_onto([], Reversed, Reversed).
reverse_onto([Head|Tail], Before, Reversed) :- reverse_onto(Tail, [Head|Before], Reversed).

last([Head|Tail], Last) :- last_from(Tail, Head, Last).

last_from([], Last, Last).
last_from([Head|Tail], _, Last) :- last_from(Tail, Head, Last).

nextto(A, B, [A, B|_]).
nextto(A, B, [_|Tail]) :- nextto(A, B, Tail).

same_length([], []).
same_length([_|As], [_|Bs]) :- same_length(As, Bs).

proper_length(List, Length) :- '$proper_length'(List, Length).

% --- By position ------------------------------------------------------------------------------

nth0(Index, List, Element) :- nth_from(Index, 0, List, Element).
nth1(Index, List, Element) :- nth_from(Index, 1, List, Element).

nth_from(Index, Base, List, Element) :-
    (   integer(Index)
    ->  Steps is Index - Base, Steps >= 0,
        ( var(List) -> '$check_list_fits'(Steps) ; true ),
        element_after(Steps, List, Element)
    ;   var(Index) -> List = [Head|Tail], numbered_element(Tail, Head, Base, Index, Element)
    ;   type_error(integer, Index)
    ).

element_after(Steps, [Head|Tail], Element) :-
    ( Steps =:= 0 -> Element = Head ; Fewer is Steps - 1, element_after(Fewer, Tail, Element) ).

numbered_element(_, Element, Index, Index, Element).
numbered_element([Head|Tail], _, Before, Index, Element) :-
    Next is Before + 1,
    numbered_element(Tail, Head, Next, Index, Element).

nth0(Index, List, Element, Rest) :- nth_from(Index, 0, List, Element, Rest).
nth1(Index, List, Element, Rest) :- nth_from(Index, 1, List, Element, Rest).

nth_from(Index, Base, List, Element, Rest) :-
    (   integer(Index), Index >= Base
    ->  Steps is Index - Base,
        ( var(List), var(Rest) -> '$check_list_fits'(Steps) ; true ),
        select_after(Steps, List, Element, Rest)
    ;   var(Index)
    ->  select_numbered(List, Base, Index, Element, Rest)
    ;   '$has_modules'
    ->  ( Base =:= 0 -> type_error(nonneg, Index) ; type_error(positive_integer, Index) )
    ;   \+ integer(Index), type_error(integer, Index)
    ).

select_after(0, List, Element, Rest) :- !, List = [Element|Rest].
select_after(Steps, [Head|Tail], Element, [Head|Rest]) :-
    Fewer is Steps - 1,
    select_after(Fewer, Tail, Element, Rest).

select_numbered([Element|Rest], Index, Index, Element, Rest).
select_numbered([Head|Tail], Before, Index, Element, [Head|Rest]) :-
    Next is Before + 1,
    select_numbered(Tail, Next, Index, Element, Rest).

% --- Taking out and rearranging ---------------------------------------------------------------

select(Element, [Head|Tail], Rest) :- select_from(Tail, Head, Element, Rest).

select_from(Tail, Element, Element, Tail).
select_from([Next|Tail], Head, Element, [Head|Rest]) :- select_from(Tail, Next, Element, Rest).

selectchk(Element, [Head|Tail], Rest) :-
    (   Element = Head, Rest = Tail
    ->  true
    ;   Rest = [Head|Others], selectchk(Element, Tail, Others)
    ).

select(Old, [Old|Tail], New, [New|Tail]).
select(Old, [Head|Olds], New, [Head|News]) :- select(Old, Olds, New, News).

selectchk(Old, Olds, New, News) :- select(Old, Olds, New, News), !.

delete([], _, []).
delete([Head|Tail], Element, Kept) :-
    ( Head \= Element -> Kept = [Head|Rest] ; Kept = Rest ),
    delete(Tail, Element, Rest).

% Fixing the lengths first makes it end whichever list is given.
permutation(List, Permuted) :- same_length(List, Permuted), permute(List, Permuted).

permute([], []).
permute([Head|Tail], [First|Permuted]) :-
    select_from(Tail, Head, First, Rest),
    permute(Rest, Permuted).

subseq([], [], []).
subseq([Head|Tail], Chosen, [Head|Left]) :- subseq(Tail, Chosen, Left).
subseq([Head|Tail], [Head|Chosen], Left) :- subseq(Tail, Chosen, Left).

flatten(Nested, Flat) :- flatten_onto(Nested, Leaves, []), Flat = Leaves.

flatten_onto(Term, Leaves, Rest) :-
    (   var(Term) -> Leaves = [Term|Rest]
    ;   Term == [] -> Leaves = Rest
    ;   Term = [Head|Tail] -> flatten_onto(Head, Leaves, Middle), flatten_onto(Tail, Middle, Rest)
    ;   Leaves = [Term|Rest]
    ).

clumped([], []).
clumped([Item|Items], [Item-Count|Clumps]) :-
    count_run(Items, Item, 1, Count, Rest),
    clumped(Rest, Clumps).

count_run([Next|Items], Item, Before, Count, Rest) :- Next == Item, !,
    More is Before + 1,
    count_run(Items, Item, More, Count, Rest).
count_run(Rest, _, Count, Count, Rest).

% --- Numbers and extremes ---------------------------------------------------------------------

sum_list(Numbers, Sum) :- sum_onto(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- sum_onto(Numbers, 0, Sum).

sum_onto([], Sum, Sum).
sum_onto([Number|Numbers], Before, Sum) :- Next is Before + Number, sum_onto(Numbers, Next, Sum).

max_list([First|Numbers], Max) :- max_onto(Numbers, First, Max).

max_onto([], Max, Max).
max_onto([Number|Numbers], Before, Max) :-
    Next is max(Before, Number), max_onto(Numbers, Next, Max).

min_list([First|Numbers], Min) :- min_onto(Numbers, First, Min).

min_onto([], Min, Min).
min_onto([Number|Numbers], Before, Min) :-
    Next is min(Before, Number), min_onto(Numbers, Next, Min).

max_member(Max, List) :- max_member(@=<, Max, List).
min_member(Min, List) :- min_member(@=<, Min, List).

max_member(AtMost, Max, [First|Rest]) :- greatest_member(Rest, AtMost, First, Max).

greatest_member([], _, Max, Max).
greatest_member([Head|Tail], AtMost, Before, Max) :-
    ( call(AtMost, Head, Before) -> Next = Before ; Next = Head ),
    greatest_member(Tail, AtMost, Next, Max).

min_member(AtMost, Min, [First|Rest]) :- least_member(Rest, AtMost, First, Min).

least_member([], _, Min, Min).
least_member([Head|Tail], AtMost, Before, Min) :-
    ( call(AtMost, Before, Head) -> Next = Before ; Next = Head ),
    least_member(Tail, AtMost, Next, Min).

numlist(Low, High, List) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    ( var(List) -> Length is High - Low + 1, '$check_list_fits'(Length) ; true ),
    integers_from(Low, High, List).

integers_from(Low, High, [Low|Rest]) :-
    ( Low =:= High -> Rest = [] ; Next is Low + 1, integers_from(Next, High, Rest) ).

% --- Lists as sets ----------------------------------------------------------------------------

is_set(List) :- '$proper_length'(List, Length), sort(List, Set), '$proper_length'(Set, Length).

% Keeps the first of identical elements. Sorting finds them, and sorting again restores the order.
list_to_set(List, Set) :-
    must_be(list, List),
    with_positions(List, 0, Numbered),
    sort(2, @<, Numbered, Distinct),
    keysort(Distinct, InOrder),
    pairs_values(InOrder, Set).

with_positions([], _, []).
with_positions([Head|Tail], Position, [Position-Head|Pairs]) :-
    Next is Position + 1,
    with_positions(Tail, Next, Pairs).

subset([], _) :- !.
subset([Head|Tail], Set) :- memberchk(Head, Set), subset(Tail, Set).

subtract([], _, Kept) :- !, Kept = [].
subtract([Head|Tail], Set, Kept) :-
    ( memberchk(Head, Set) -> Kept = Rest ; Kept = [Head|Rest] ),
    subtract(Tail, Set, Rest).

intersection([], _, Common) :- !, Common = [].
intersection([Head|Tail], Set, Common) :-
    ( memberchk(Head, Set) -> Common = [Head|Rest] ; Common = Rest ),
    intersection(Tail, Set, Rest).

union([], Set, Union) :- !, Union = Set.
union([Head|Tail], Set, Union) :-
    ( memberchk(Head, Set) -> Union = Rest ; Union = [Head|Rest] ),
    union(Tail, Set, Rest).

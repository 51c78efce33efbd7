% library(ordsets): sets as lists in the standard order, without duplicates.

:- public([is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_memberchk/2, ord_add_element/3,
           ord_insert/3, ord_del_element/3, ord_selectchk/3, ord_union/2, ord_union/3, ord_union/4,
           ord_intersection/2, ord_intersection/3, ord_intersection/4, ord_intersect/2,
           ord_intersect/3, ord_disjoint/2, ord_subtract/3, ord_symdiff/3, ord_subset/2,
           ord_seteq/2]).

is_ordset(List) :- is_list(List), ( List = [Head|Tail] -> ascends_from(Tail, Head) ; true ).

ascends_from([], _).
ascends_from([Head|Tail], Before) :- Before @< Head, ascends_from(Tail, Head).

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_seteq(A, B) :- A == B.

% --- One element ------------------------------------------------------------------------------

ord_memberchk(Element, [Head|Tail]) :-
    ( Element @> Head -> ord_memberchk(Element, Tail) ; Element == Head ).

ord_add_element([], Element, [Element]).
ord_add_element([Head|Tail], Element, Set) :-
    (   Head @< Element -> Set = [Head|Rest], ord_add_element(Tail, Element, Rest)
    ;   Head == Element -> Set = [Head|Tail]
    ;   Set = [Element, Head|Tail]
    ).

ord_insert(Set0, Element, Set) :- ord_add_element(Set0, Element, Set).

ord_del_element(Set0, Element, Set) :- ord_subtract(Set0, [Element], Set).

ord_selectchk(Element, Set0, Set) :-
    ord_memberchk(Element, Set0), ord_del_element(Set0, Element, Set).

% --- Two sets ---------------------------------------------------------------------------------

ord_union([], Bs, Bs).
ord_union([A|As], Bs, Union) :- union_with(Bs, A, As, Union).

union_with([], A, As, [A|As]).
union_with([B|Bs], A, As, Union) :-
    compare(Order, A, B),
    (   Order == (<) -> Union = [A|Rest], union_with(As, B, Bs, Rest)
    ;   Order == (>) -> Union = [B|Rest], union_with(Bs, A, As, Rest)
    ;   Union = [A|Rest], ord_union(As, Bs, Rest)
    ).

ord_union(As, Bs, Union, New) :- ord_union(As, Bs, Union), ord_subtract(Bs, As, New).

ord_intersection([], _, []).
ord_intersection([A|As], Bs, Common) :- intersection_with(Bs, A, As, Common).

intersection_with([], _, _, []).
intersection_with([B|Bs], A, As, Common) :-
    compare(Order, A, B),
    (   Order == (<) -> intersection_with(As, B, Bs, Common)
    ;   Order == (>) -> intersection_with(Bs, A, As, Common)
    ;   Common = [A|Rest], ord_intersection(As, Bs, Rest)
    ).

ord_intersection(As, Bs, Common, OnlyInBs) :-
    ord_intersection(As, Bs, Common),
    ord_subtract(Bs, As, OnlyInBs).

ord_intersect(As, Bs, Common) :- ord_intersection(As, Bs, Common).

ord_intersect(As, Bs) :- \+ ord_disjoint(As, Bs).

ord_disjoint(As, Bs) :- ord_intersection(As, Bs, []).

ord_subtract([], _, []).
ord_subtract([A|As], Bs, Difference) :- subtract_from(Bs, A, As, Difference).

subtract_from([], A, As, [A|As]).
subtract_from([B|Bs], A, As, Difference) :-
    compare(Order, A, B),
    (   Order == (<) -> Difference = [A|Rest], ord_subtract(As, [B|Bs], Rest)
    ;   Order == (>) -> subtract_from(Bs, A, As, Difference)
    ;   ord_subtract(As, Bs, Difference)
    ).

ord_symdiff(As, Bs, Difference) :-
    must_be(list, As),
    must_be(list, Bs),
    ord_subtract(As, Bs, OnlyInAs),
    ord_subtract(Bs, As, OnlyInBs),
    ord_union(OnlyInAs, OnlyInBs, Difference).

ord_subset(As, Bs) :- ord_subtract(As, Bs, []).

% --- Many sets --------------------------------------------------------------------------------

ord_union(Sets, Union) :- append(Sets, Elements), sort(Elements, Union).

ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- intersect_all(Sets, Set, Common).

intersect_all([], Common, Common).
intersect_all([Set|Sets], Before, Common) :-
    ord_intersection(Before, Set, Next),
    intersect_all(Sets, Next, Common).

% Sorting. Those that have no clauses here are the machine's.

:- iso([sort/2, keysort/2]).
:- public([msort/2, sort/4, predsort/3, locale_sort/2]).

% There is one locale, in which text is in the order of its codes.
locale_sort(Texts, Sorted) :- must_be(list(atomic), Texts), msort(Texts, Sorted).

% A merge sort. Of two elements that compare equal, the later is dropped.
predsort(Compare, List, Sorted) :-
    must_be(list, List),
    length(List, Length),
    predsort_prefix(Length, Compare, List, _, Result), !,
    Sorted = Result.

predsort_prefix(0, _, Rest, Rest, []) :- !.
predsort_prefix(1, _, [Element|Rest], Rest, [Element]) :- !.
predsort_prefix(Count, Compare, List, Rest, Sorted) :-
    Half is Count // 2,
    Other is Count - Half,
    predsort_prefix(Half, Compare, List, Middle, Left),
    predsort_prefix(Other, Compare, Middle, Rest, Right),
    predsort_merge(Left, Right, Compare, Sorted).

predsort_merge([], Right, _, Right).
predsort_merge([A|As], Right, Compare, Merged) :-
    (   Right = [B|Bs]
    ->  call(Compare, Order, A, B), !,
        predsort_pick(Order, A, As, B, Bs, Compare, Merged)
    ;   Merged = [A|As]
    ).

predsort_pick(<, A, As, B, Bs, Compare, [A|Merged]) :- predsort_merge(As, [B|Bs], Compare, Merged).
predsort_pick(=, A, As, _, Bs, Compare, [A|Merged]) :- predsort_merge(As, Bs, Compare, Merged).
predsort_pick(>, A, As, B, Bs, Compare, [B|Merged]) :- predsort_merge([A|As], Bs, Compare, Merged).

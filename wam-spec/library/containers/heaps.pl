% library(heaps): priority queues, as pairing heaps. The least priority in the standard order is first.
%
% A heap is heap(Tree, Size). A tree is nil, or t(Key, Priority, Subtrees).

:- public([empty_heap/1, singleton_heap/3, is_heap/1, heap_size/2, add_to_heap/4, get_from_heap/4,
           delete_from_heap/4, min_of_heap/3, min_of_heap/5, merge_heaps/3, list_to_heap/2,
           heap_to_list/2]).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

heap_size(heap(_, Size), Size).

is_heap(Heap) :-
    nonvar(Heap), acyclic_term(Heap), Heap = heap(Tree, Size), integer(Size), nonvar(Tree),
    ( Tree == nil -> Size =:= 0 ; Tree = t(_, Least, _), heap_trees_count([Tree], Least, 0, Size) ).

heap_trees_count(Trees, Least, Before, Count) :-
    nonvar(Trees),
    (   Trees == []
    ->  Count = Before
    ;   Trees = [Tree|Others], nonvar(Tree), Tree = t(_, Priority, Subtrees), Least @=< Priority,
        More is Before + 1,
        heap_trees_count(Subtrees, Priority, More, Middle),
        heap_trees_count(Others, Least, Middle, Count)
    ).

add_to_heap(heap(Old, Size), Priority, Key, heap(New, More)) :-
    heap_meld(Old, t(Key, Priority, []), New), More is Size + 1.

merge_heaps(heap(A, SizeA), heap(B, SizeB), heap(Tree, Size)) :-
    ( B == nil -> Tree = A ; heap_meld(A, B, Tree) ), Size is SizeA + SizeB.

min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

min_of_heap(Heap, Priority, Key, NextPriority, NextKey) :-
    get_from_heap(Heap, Priority, Key, Rest), min_of_heap(Rest, NextPriority, NextKey).

get_from_heap(heap(t(Key, Priority, Subtrees), Size), Priority, Key, heap(Tree, Less)) :-
    heap_pair_up(Subtrees, [], Melded),
    ( Melded = [Last|Earlier] -> heap_meld_all(Earlier, Last, Tree) ; Tree = nil ),
    Less is Size - 1.

% The second tree is not nil, and wins a tie.
heap_meld(nil, Tree, Tree).
heap_meld(t(KeyA, A, UnderA), Second, Tree) :-
    Second = t(KeyB, B, UnderB),
    (   A @< B
    ->  Tree = t(KeyA, A, [Second|UnderA])
    ;   Tree = t(KeyB, B, [t(KeyA, A, UnderA)|UnderB])
    ).

heap_pair_up([], Melded, Melded).
heap_pair_up([First|Trees], Before, Melded) :-
    (   Trees = [Second|Others]
    ->  heap_meld(First, Second, Tree), heap_pair_up(Others, [Tree|Before], Melded)
    ;   Melded = [First|Before]
    ).

heap_meld_all([], Tree, Tree).
heap_meld_all([Earlier|Trees], Later, Tree) :-
    heap_meld(Earlier, Later, Next), heap_meld_all(Trees, Next, Tree).

delete_from_heap(Heap, Priority, Key, Rest) :-
    must_be(nonvar, Heap),
    get_from_heap(Heap, Least, First, Others),
    (   Least = Priority, First = Key
    ->  Rest = Others
    ;   delete_from_heap(Others, Priority, Key, Fewer), add_to_heap(Fewer, Least, First, Rest)
    ).

list_to_heap(Pairs, Heap) :- must_be(list, Pairs), heap_add_all(Pairs, heap(nil, 0), Heap).

heap_add_all([], Heap, Heap).
heap_add_all([Priority-Key|Pairs], Before, Heap) :-
    add_to_heap(Before, Priority, Key, Next), heap_add_all(Pairs, Next, Heap).

heap_to_list(Heap, Pairs) :-
    must_be(nonvar, Heap),
    (   get_from_heap(Heap, Priority, Key, Rest)
    ->  Pairs = [Priority-Key|Later], heap_to_list(Rest, Later)
    ;   empty_heap(Heap), Pairs = []
    ).

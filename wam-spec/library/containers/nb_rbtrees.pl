% library(nb_rbtrees): changes to a red-black tree that survive backtracking.
%
% Nodes are relinked and never copied, so one that a program holds stays part of its tree.

:- public([nb_rb_insert/3, nb_rb_get_node/3, nb_rb_node_value/2, nb_rb_set_node_value/2]).

nb_rb_get_node(Map, Key, Node) :- rb_root(Map, Tree), rb_find(Tree, Key, Node).

nb_rb_node_value(node(_, _, _, Value, _), Value).

nb_rb_set_node_value(Node, Value) :- nb_setarg(4, Node, Value).

nb_rb_insert(Map, Key, Value) :-
    rb_root(Map, _), nb_rb_add(1, Map, Key, Value), arg(1, Map, Root), nb_setarg(1, Root, black).

% Adds to the tree that is this argument of Parent. A node has its subtrees at 2 and 5.
nb_rb_add(Place, Parent, Key, Value) :-
    arg(Place, Parent, Tree),
    (   Tree = node(_, _, K, _, _)
    ->  compare(Order, Key, K),
        (   Order == (<) -> nb_rb_add(2, Tree, Key, Value), nb_rb_mend(Place, Parent, Tree, 2, 5)
        ;   Order == (>) -> nb_rb_add(5, Tree, Key, Value), nb_rb_mend(Place, Parent, Tree, 5, 2)
        ;   nb_setarg(4, Tree, Value)
        )
    ;   nb_setarg(Place, Parent, node(red, nil, Key, Value, nil))
    ).

nb_rb_mend(Place, Parent, Tree, Near, Far) :-
    arg(Near, Tree, Child),
    (   Tree = node(black, _, _, _, _), Child = node(red, _, _, _, _)
    ->  arg(Near, Child, Outer), arg(Far, Child, Inner),
        (   Outer = node(red, _, _, _, _)
        ->  nb_setarg(1, Outer, black), nb_rb_rotate(Place, Parent, Near, Far)
        ;   Inner = node(red, _, _, _, _)
        ->  nb_setarg(1, Child, black),
            nb_rb_rotate(Near, Tree, Far, Near), nb_rb_rotate(Place, Parent, Near, Far)
        ;   true
        )
    ;   true
    ).

% The child on the near side takes the place of the tree.
nb_rb_rotate(Place, Parent, Near, Far) :-
    arg(Place, Parent, Tree), arg(Near, Tree, Child), arg(Far, Child, Middle),
    nb_linkarg(Near, Tree, Middle), nb_linkarg(Far, Child, Tree), nb_linkarg(Place, Parent, Child).

% library(ugraphs): a directed graph as an ordered list of Vertex-Neighbours, each an ordered set.

:- public([vertices_edges_to_ugraph/3, vertices/2, edges/2, neighbours/3, neighbors/3, add_vertices/3,
           del_vertices/3, add_edges/3, del_edges/3, transpose_ugraph/2, ugraph_union/3, complement/2,
           compose/3, reachable/3, transitive_closure/2, top_sort/2, top_sort/3, ugraph_layers/2,
           connect_ugraph/3]).

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    must_be(list, Vertices), sort(Edges, Sorted),
    split_pairs(Sorted, Sources, Targets), append([Vertices, Sources, Targets], All), sort(All, Set),
    ugraph_rows(Set, Sorted, Graph).

ugraph_rows([], _, []).
ugraph_rows([Vertex|Vertices], Edges, [Vertex-Neighbours|Rows]) :-
    values_of_key(Edges, Vertex, Neighbours, Later), ugraph_rows(Vertices, Later, Rows).

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges(Graph, Edges) :- must_be(list, Graph), ugraph_edges(Graph, Edges).

ugraph_edges([], []).
ugraph_edges([Vertex-Neighbours|Rows], Edges) :-
    must_be(list, Neighbours), ugraph_fan(Neighbours, Vertex, Edges, Rest), ugraph_edges(Rows, Rest).

ugraph_fan([], _, Rest, Rest).
ugraph_fan([Target|Targets], Vertex, [Vertex-Target|Edges], Rest) :-
    ugraph_fan(Targets, Vertex, Edges, Rest).

neighbours(Vertex, Graph, Neighbours) :- must_be(list, Graph), ugraph_row(Graph, Vertex, Neighbours).
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

ugraph_row([Other-Found|Rows], Vertex, Neighbours) :-
    ( Other == Vertex -> Neighbours = Found ; ugraph_row(Rows, Vertex, Neighbours) ).

% --- Changing a graph -------------------------------------------------------------------------

add_vertices(Graph, Vertices, New) :-
    vertices_edges_to_ugraph(Vertices, [], Added), ugraph_union(Graph, Added, New).

add_edges(Graph, Edges, New) :-
    vertices_edges_to_ugraph([], Edges, Added), ugraph_union(Graph, Added, New).

ugraph_union(First, Second, Union) :-
    append([First, Second], Rows), keysort(Rows, Sorted), group_pairs_by_key(Sorted, Groups),
    ugraph_joined_rows(Groups, Union).

ugraph_joined_rows([], []).
ugraph_joined_rows([Vertex-Sets|Groups], [Vertex-Neighbours|Rows]) :-
    ( Sets = [Only] -> Neighbours = Only ; ord_union(Sets, Neighbours) ),
    ugraph_joined_rows(Groups, Rows).

del_vertices(Graph, Vertices, New) :-
    must_be(list, Graph), sort(Vertices, Set), ugraph_rows(Set, [], Rows),
    ord_list_to_assoc(Rows, Gone),
    ugraph_rows_without(Graph, Gone, New).

ugraph_rows_without([], _, []).
ugraph_rows_without([Vertex-Neighbours|Rows], Gone, New) :-
    (   assoc_lookup(Gone, Vertex, _)
    ->  New = Rest
    ;   New = [Vertex-Kept|Rest], ugraph_not_among(Neighbours, Gone, Kept)
    ),
    ugraph_rows_without(Rows, Gone, Rest).

ugraph_not_among([], _, []).
ugraph_not_among([Vertex|Vertices], Gone, Kept) :-
    ( assoc_lookup(Gone, Vertex, _) -> Kept = Rest ; Kept = [Vertex|Rest] ),
    ugraph_not_among(Vertices, Gone, Rest).

del_edges(Graph, Edges, New) :-
    edges(Graph, All), sort(Edges, Gone), ord_subtract(All, Gone, Kept),
    vertices(Graph, Vertices), ugraph_rows(Vertices, Kept, New).

transpose_ugraph(Graph, Transposed) :-
    edges(Graph, Edges), transpose_pairs(Edges, Reversed), vertices(Graph, Vertices),
    vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

complement(Graph, New) :-
    must_be(list, Graph), vertices(Graph, Vertices), ugraph_missing(Graph, Vertices, New).

ugraph_missing([], _, []).
ugraph_missing([Vertex-Neighbours|Rows], Vertices, [Vertex-Missing|Rest]) :-
    ord_add_element(Neighbours, Vertex, Near), ord_subtract(Vertices, Near, Missing),
    ugraph_missing(Rows, Vertices, Rest).

compose(First, Second, Composed) :-
    list_to_assoc(Second, Index), must_be(list, First), ugraph_two_steps(First, Index, Rows),
    vertices(Second, Vertices), add_vertices(Rows, Vertices, Composed).

ugraph_two_steps([], _, []).
ugraph_two_steps([Vertex-Near|Rows], Index, [Vertex-Far|Rest]) :-
    ugraph_neighbour_sets(Near, Index, Sets), ord_union(Sets, Far), ugraph_two_steps(Rows, Index, Rest).

ugraph_neighbour_sets([], _, []).
ugraph_neighbour_sets([Vertex|Vertices], Index, Sets) :-
    ( assoc_lookup(Index, Vertex, Set) -> Sets = [Set|Rest] ; Sets = Rest ),
    ugraph_neighbour_sets(Vertices, Index, Rest).

% The start comes before every vertex in the standard order.
connect_ugraph(Graph, Start, Connected) :-
    must_be(list, Graph),
    (   Graph = [First-_|_]
    ->  ( number(First) -> Start is First - 1 ; Start = 0 ),
        vertices(Graph, Vertices), Connected = [Start-Vertices|Graph]
    ;   Start = 0, Connected = []
    ).

% --- Paths ------------------------------------------------------------------------------------

% Each vertex leads to place(Neighbours, Mark), where a search may set the mark.
ugraph_index(Graph, Mark, Index) :-
    must_be(list, Graph), ugraph_places(Graph, Mark, Places), list_to_assoc(Places, Index).

ugraph_places([], _, []).
ugraph_places([Vertex-Neighbours|Rows], Mark, [Vertex-place(Neighbours, Mark)|Places]) :-
    ugraph_places(Rows, Mark, Places).

reachable(Vertex, Graph, Reached) :-
    ugraph_index(Graph, 0, Index), ugraph_search([Vertex], Index, 1, Found), sort(Found, Reached).

ugraph_search([], _, _, []).
ugraph_search([Vertex|Vertices], Index, Mark, Found) :-
    assoc_lookup(Index, Vertex, Place),
    (   Place = place(_, Mark)
    ->  ugraph_search(Vertices, Index, Mark, Found)
    ;   setarg(2, Place, Mark), Found = [Vertex|Rest],
        arg(1, Place, Neighbours), append(Neighbours, Vertices, Waiting),
        ugraph_search(Waiting, Index, Mark, Rest)
    ).

transitive_closure(Graph, Closure) :-
    ugraph_index(Graph, 0, Index), ugraph_closed_rows(Graph, Index, 1, Closure).

ugraph_closed_rows([], _, _, []).
ugraph_closed_rows([Vertex-Neighbours|Rows], Index, Mark, [Vertex-Reached|Rest]) :-
    ugraph_search(Neighbours, Index, Mark, Found), sort(Found, Reached),
    Next is Mark + 1,
    ugraph_closed_rows(Rows, Index, Next, Rest).

% --- Topological order ------------------------------------------------------------------------
%
% The mark counts the edges into a vertex whose sources are still to come. These fail on a cycle.

top_sort(Graph, Sorted) :- top_sort(Graph, [], Sorted).

top_sort(Graph, Tail, Sorted) :-
    ugraph_sources(Graph, Index, Sources), ugraph_in_order(Sources, Index, Found),
    same_length(Graph, Found), append(Found, Tail, Sorted).

ugraph_sources(Graph, Index, Sources) :-
    ugraph_index(Graph, 0, Index),
    pairs_values(Graph, Sets), append(Sets, Targets), ugraph_count(Targets, Index, 1, _),
    vertices(Graph, Vertices), ugraph_count(Vertices, Index, 0, Sources).

ugraph_in_order([], _, []).
ugraph_in_order([Vertex|Vertices], Index, [Vertex|Sorted]) :-
    ugraph_targets([Vertex], Index, Targets), ugraph_count(Targets, Index, -1, Free),
    reverse_onto(Free, Vertices, Waiting),
    ugraph_in_order(Waiting, Index, Sorted).

ugraph_layers(Graph, Layers) :-
    ugraph_sources(Graph, Index, Sources), ugraph_layers_from(Sources, Index, Found),
    append(Found, Sorted), same_length(Graph, Sorted),
    Layers = Found.

ugraph_layers_from([], _, []).
ugraph_layers_from([Vertex|Vertices], Index, [[Vertex|Vertices]|Layers]) :-
    ugraph_targets([Vertex|Vertices], Index, Targets), ugraph_count(Targets, Index, -1, Next),
    ugraph_layers_from(Next, Index, Layers).

ugraph_targets([], _, []).
ugraph_targets([Vertex|Vertices], Index, Targets) :-
    assoc_lookup(Index, Vertex, place(Neighbours, _)), append(Neighbours, Rest, Targets),
    ugraph_targets(Vertices, Index, Rest).

% Adds to the mark of each vertex, and gives those that come to zero.
ugraph_count([], _, _, []).
ugraph_count([Vertex|Vertices], Index, Change, Free) :-
    assoc_lookup(Index, Vertex, Place),
    arg(2, Place, Before), After is Before + Change, setarg(2, Place, After),
    ( After =:= 0 -> Free = [Vertex|Rest] ; Free = Rest ),
    ugraph_count(Vertices, Index, Change, Rest).

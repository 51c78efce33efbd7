% Constraints that are given by listing what they allow.

:- public([element/3, tuples_in/2, automaton/3, automaton/8, transpose/2]).

element(Index, List, Value) :-
    '$need_constraints',
    fd_check_list(List), fd_check_plain(Index), fd_check_plain(Value),
    List = [_|_], length(List, Length),
    '$fd_queue'(Queue),
    '$fd_confine'(Queue, Index, 1, Length),
    fd_each_ranges(List, Sets), fd_union_of_all(Sets, Ranges), '$fd_restrict'(Queue, Value, Ranges),
    fd_attach(element(Index, List, Value), change, [Index, Value|List], Queue),
    fd_settle(Queue).

fd_each_ranges([], []).
fd_each_ranges([X|Xs], [Ranges|Sets]) :- '$fd_ranges'(X, Ranges), fd_each_ranges(Xs, Sets).

% --- tuples_in/2 ------------------------------------------------------------------------------

tuples_in(Tuples, Rows) :-
    fd_check_table(Tuples, Rows), '$fd_queue'(Queue), fd_post_tuples(Tuples, Rows, Queue),
    fd_settle(Queue).

fd_check_table(Tuples, Rows) :- fd_check_lists(Tuples), must_be(list(list(integer)), Rows).

% The propagator keeps kept(Rows, Count), with the rows that were still possible when it last ran.
fd_post_tuples([], _, _).
fd_post_tuples([Tuple|Tuples], Rows, Queue) :-
    copy_term_nat(Tuple, Pattern), fd_rows_like(Rows, Pattern, Fitting),
    fd_attach(rows(Tuple, kept(Fitting, none)), change, Tuple, Queue),
    fd_post_tuples(Tuples, Rows, Queue).

fd_rows_like([], _, []).
fd_rows_like([Row|Rows], Pattern, Fitting) :-
    ( Row \= Pattern -> Fitting = Rest ; Fitting = [Row|Rest] ), fd_rows_like(Rows, Pattern, Rest).

fd_run_rows(Tuple, Table, Queue) :-
    Table = kept(Rows, Before),
    '$fd_rows'(Rows, Tuple, Possible), length(Possible, Count), Count > 0,
    (   Count == Before
    ->  true
    ;   setarg(1, Table, Possible), setarg(2, Table, Count),
        fd_narrow_columns(Tuple, 1, Possible, Queue)
    ).

% Every column is read before any domain changes, for a variable may stand in two.
fd_narrow_columns([], _, _, _).
fd_narrow_columns([X|Xs], Place, Rows, Queue) :-
    (   integer(X) -> Ranges = [X-X]
    ;   '$fd_column'(Rows, Place, X, Found) -> Ranges = Found
    ;   fd_column(Rows, Place, Values), fd_ranges_of_values(Values, Ranges)
    ),
    Next is Place + 1,
    fd_narrow_columns(Xs, Next, Rows, Queue),
    '$fd_restrict'(Queue, X, Ranges).

fd_column([], _, []).
fd_column([Row|Rows], Place, [Value|Values]) :- nth1(Place, Row, Value), fd_column(Rows, Place, Values).

% --- Automata ---------------------------------------------------------------------------------
%
% Each step is a tuple of a state, a label, the next state and the number of the arc that it takes.

automaton(Labels, Nodes, Arcs) :- automaton(Labels, _, Labels, Nodes, Arcs, [], [], _).

automaton(Sequence, Template, Labels, Nodes, Arcs, Counters, Initials, Finals) :-
    '$need_constraints',
    fd_check_list(Labels), must_be(list, Nodes), must_be(list, Arcs),
    must_be(list, Counters), must_be(list, Initials),
    ( var(Sequence) -> Items = Labels ; must_be(list, Sequence), Items = Sequence ),
    fd_read_arcs(Arcs, Counters, Moves, Updates),
    findall(State,
            ( member(From-_-To, Moves), member(State, [From, To]) ; fd_end_node(Nodes, _, State) ),
            Named),
    sort(Named, States), fd_numbered_states(States, Numbers),
    fd_arc_rows(Moves, 1, Numbers, Rows),
    fd_automaton_steps(Labels, First, Last, Tuples),
    fd_among_nodes(First, source, Nodes, Numbers), fd_among_nodes(Last, sink, Nodes, Numbers),
    tuples_in(Tuples, Rows),
    fd_count_along(Tuples, Items, rule(Template, Counters, Updates), Initials, Finals).

fd_read_arcs([], _, [], []).
fd_read_arcs([Arc|Arcs], Counters, [From-Label-To|Moves], [Update|Updates]) :-
    must_be(nonvar, Arc),
    (   Arc = arc(From, Label, To) -> Update = Counters
    ;   Arc = arc(From, Label, To, Update) -> must_be(list, Update)
    ;   domain_error(automaton_arc, Arc)
    ),
    must_be(ground, From-To), must_be(integer, Label),
    fd_read_arcs(Arcs, Counters, Moves, Updates).

fd_end_node(Nodes, Kind, State) :-
    member(Node, Nodes), must_be(ground, Node),
    (   Node =.. [Own, Name], memberchk(Own, [source, sink])
    ->  Kind = Own, State = Name
    ;   domain_error(automaton_node, Node)
    ).

fd_numbered_states(States, Numbers) :-
    findall(State-Number, nth1(Number, States, State), Pairs), list_to_assoc(Pairs, Numbers).

fd_arc_rows([], _, _, []).
fd_arc_rows([From-Label-To|Moves], Arc, Numbers, [[Before, Label, After, Arc]|Rows]) :-
    get_assoc(From, Numbers, Before), get_assoc(To, Numbers, After),
    Next is Arc + 1, fd_arc_rows(Moves, Next, Numbers, Rows).

fd_automaton_steps([], State, State, []).
fd_automaton_steps([Label|Labels], State, Last, [[State, Label, Next, _]|Tuples]) :-
    fd_automaton_steps(Labels, Next, Last, Tuples).

fd_among_nodes(X, Kind, Nodes, Numbers) :-
    findall(Number, ( fd_end_node(Nodes, Kind, State), get_assoc(State, Numbers, Number) ), Values),
    fd_ranges_of_values(Values, Ranges), fd_restrict_all([X], Ranges).

fd_count_along([], _, _, Counts, Counts).
fd_count_along([[_, _, _, Arc]|Tuples], [Item|Items], Rule, Counts0, Counts) :-
    copy_term_nat(Rule, rule(Item, Counts0, Updates)),
    transpose(Updates, ByCounter), fd_updated_counts(ByCounter, Arc, Counts1),
    fd_count_along(Tuples, Items, Rule, Counts1, Counts).

fd_updated_counts([], _, []).
fd_updated_counts([Expressions|Others], Arc, [Count|Counts]) :-
    fd_values_of(Expressions, Values), element(Arc, Values, Count),
    fd_updated_counts(Others, Arc, Counts).

fd_values_of([], []).
fd_values_of([Expression|Expressions], [Value|Values]) :-
    fd_compare(#=, Value, Expression), fd_values_of(Expressions, Values).

% --- transpose/2 ------------------------------------------------------------------------------

transpose(Rows, Columns) :-
    must_be(list, Rows),
    (   Rows = [First|_]
    ->  fd_same_lengths(Rows, First), fd_columns(First, Rows, Columns)
    ;   Columns = []
    ).

% A row that is still open gets the length of the others.
fd_same_lengths([], _).
fd_same_lengths([Row|Rows], First) :-
    '$check_partial_list'(Row), same_length(First, Row), fd_same_lengths(Rows, First).

fd_columns([], _, []).
fd_columns([_|Places], Rows, [Column|Columns]) :-
    fd_heads_and_tails(Rows, Column, Tails), fd_columns(Places, Tails, Columns).

fd_heads_and_tails([], [], []).
fd_heads_and_tails([[Head|Tail]|Rows], [Head|Heads], [Tail|Tails]) :-
    fd_heads_and_tails(Rows, Heads, Tails).

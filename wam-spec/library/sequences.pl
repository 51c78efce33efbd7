% library(solution_sequences): some of the solutions of a goal, or all in another order.

:- public([limit/2, offset/2, call_nth/2, distinct/1, distinct/2, reduced/1, reduced/3, order_by/2,
           group_by/4, findnsols/4, findnsols/5]).

limit(Count, Goal) :- is_unbounded(Count), !, call(Goal).
limit(Most, Goal) :-
    ( '$has_modules' -> Count is Most ; Count = Most ),
    must_be(integer, Count),
    Count > 0,
    numbered_solution(Goal, Number),
    ( Number =:= Count -> ! ; true ).

offset(Count, Goal) :-
    check_count(Count),
    ( Count =:= 0 -> call(Goal) ; numbered_solution(Goal, Number), Number > Count ).

call_nth(Goal, Nth) :- var(Nth), !, numbered_solution(Goal, Nth).
call_nth(_, Nth) :- '$has_modules', integer(Nth), Nth < 1, !, domain_error(not_less_than_one, Nth).
call_nth(Goal, Nth) :- check_count(Nth), Nth > 0, numbered_solution(Goal, Nth), !.

numbered_solution(Goal, Number) :-
    State = count(0),
    call(Goal),
    arg(1, State, Before), Next is Before + 1, nb_setarg(1, State, Next),
    Number = Next.

% --- Without repeats --------------------------------------------------------------------------

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    '$term_variables'(Witness, [], Variables),
    ( Variables = [Key] -> true ; Key = Variables ),
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Key, Seen, true).

reduced(Goal) :- reduced(Goal, Goal, []).

% It forgets all that it has seen when that gets too much.
reduced(Witness, Goal, Options) :-
    option(size_limit(Limit), Options, 10000),
    '$term_variables'(Witness, [], Key),
    empty_nb_set(Empty),
    State = seen(Empty),
    call(Goal),
    arg(1, State, Seen),
    add_nb_set(Key, Seen, true),
    size_nb_set(Seen, Size),
    ( Size > Limit -> empty_nb_set(Fresh), nb_setarg(1, State, Fresh) ; true ).

% --- In order ---------------------------------------------------------------------------------

order_by(Specifications, Goal) :-
    must_be(list, Specifications),
    ( Specifications == [] -> domain_error(non_empty_list, []) ; true ),
    order_keys(Specifications, Orders, Keys),
    '$term_variables'(Goal, [], Variables),
    append(Keys, [Variables], Arguments),
    Row =.. [row|Arguments],
    findall(Row, Goal, Rows),
    sorted_by_keys(Orders, 1, Rows, Sorted),
    member(Row, Sorted).

order_keys([], [], []).
order_keys([Specification|Specifications], [Order|Orders], [Key|Keys]) :-
    (   var(Specification) -> instantiation_error(Specification)
    ;   Specification = asc(Key) -> Order = (@=<)
    ;   Specification = desc(Key) -> Order = (@>=)
    ;   domain_error(order_specifier, Specification)
    ),
    order_keys(Specifications, Orders, Keys).

% Each sort is stable, so the first key is sorted last.
sorted_by_keys([], _, Rows, Rows).
sorted_by_keys([Order|Orders], Number, Rows, Sorted) :-
    Next is Number + 1,
    sorted_by_keys(Orders, Next, Rows, Partly),
    sort(Number, Order, Partly, Sorted).

group_by(By, Template, Goal, Bag) :-
    free_variables_of(Goal, By-Template, Others),
    bagof(Template, Others^Goal, Bag).

% --- In batches -------------------------------------------------------------------------------

findnsols(Count, Template, Goal, List) :- findnsols(Count, Template, Goal, List, []).

% The count may be count(N), which the caller can change between batches.
findnsols(Count, Template, Goal, List, Tail) :-
    ( nonvar(Count), Count = count(_) -> Size = Count ; Size = count(Count) ),
    arg(1, Size, First),
    check_count(First),
    (   First =:= 0
    ->  List = Tail
    ;   copy_term(Template-Goal, Item-Copy),
        next_batch(Size, Item, Copy, Items),
        reverse_onto(Items, Tail, List)
    ).

% Gives each batch backwards.
next_batch(Size, Item, Goal, Items) :-
    State = batch(0, []),
    (   '$choice'(Before), call(Goal), '$choice'(After),
        State = batch(Held, Earlier),
        Count is Held + 1,
        (   Before == After
        ->  !, Items = [Item|Earlier]
        ;   arg(1, Size, Wanted), Count >= Wanted
        ->  copy_term(Item, Last), Items = [Last|Earlier],
            nb_setarg(1, State, 0), nb_setarg(2, State, [])
        ;   nb_setarg(1, State, Count), nb_setarg(2, State, [Item]),
            arg(2, State, Cell), nb_linkarg(2, Cell, Earlier),
            fail
        )
    ;   arg(2, State, Items)
    ).

% Search: giving each variable its values in turn.

:- public([label/1, labeling/2, indomain/1]).

indomain(X) :- labeling([], [X]).

label(Xs) :- labeling([], Xs).

labeling(Options, Xs) :-
    '$need_constraints',
    must_be(list, Options),
    fd_check_list(Xs),
    fd_check_finite(Xs),
    Plan = plan(Choice, Order, Branching, none),
    fd_read_options(Options, Options, Plan, Costs),
    fd_default(Choice, leftmost), fd_default(Order, up), fd_default(Branching, step),
    fd_optimise(Costs, Xs, Plan).

fd_check_finite([]).
fd_check_finite([X|Xs]) :-
    '$fd_low'(X, Low), '$fd_high'(X, High),
    ( integer(Low), integer(High) -> fd_check_finite(Xs) ; instantiation_error(X) ).

% --- Options ----------------------------------------------------------------------------------
%
% A plan is plan(Choice, Order, Branching, Bound). Each cost is an expression to make least.

fd_option(leftmost, 1).  fd_option(ff, 1).    fd_option(ffc, 1).  fd_option(min, 1).  fd_option(max, 1).
fd_option(up, 2).        fd_option(down, 2).
fd_option(step, 3).      fd_option(enum, 3).  fd_option(bisect, 3).

fd_read_options([], _, _, []).
fd_read_options([Option|Options], All, Plan, Costs) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = min(Expression) -> Costs = [Expression|Rest]
    ;   Option = max(Expression) -> Costs = [-Expression|Rest]
    ;   fd_option(Option, Place)
    ->  Costs = Rest, arg(Place, Plan, Earlier),
        (   var(Earlier) -> Earlier = Option
        ;   Earlier == Option -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    fd_read_options(Options, All, Plan, Rest).

fd_default(Setting, Default) :- ( var(Setting) -> Setting = Default ; true ).

% --- The search -------------------------------------------------------------------------------

fd_search([], _).
fd_search([First|Later], Plan) :-
    (   integer(First)
    ->  fd_search(Later, Plan)
    ;   Xs = [First|Later],
        Plan = plan(Choice, Order, Branching, Bound),
        ( Choice == leftmost -> X = First ; '$fd_choose'(Choice, Xs, X) ),
        fd_branch(Branching, Order, X, Bound),
        fd_search(Xs, Plan)
    ).

fd_branch(step, Order, X, Bound) :-
    ( Order == up -> '$fd_low'(X, Value) ; '$fd_high'(X, Value) ),
    (   '$fd_queue'(Queue), '$fd_confine'(Queue, X, Value, Value), fd_settle(Queue)
    ;   '$fd_queue'(Queue), '$fd_exclude'(Queue, X, Value), fd_settle_within(Bound, Queue)
    ).
fd_branch(enum, Order, X, Bound) :-
    '$fd_ranges'(X, Ranges), fd_value_in(Order, Ranges, Value), fd_try(X, Value, Value, Bound).
fd_branch(bisect, Order, X, Bound) :-
    '$fd_low'(X, Low), '$fd_high'(X, High),
    Middle is min((Low + High) // 2, High - 1), Above is Middle + 1,
    (   Order == up
    ->  ( fd_try(X, Low, Middle, Bound) ; fd_try(X, Above, High, Bound) )
    ;   ( fd_try(X, Above, High, Bound) ; fd_try(X, Low, Middle, Bound) )
    ).

fd_try(X, Low, High, Bound) :-
    '$fd_queue'(Queue), '$fd_confine'(Queue, X, Low, High), fd_settle_within(Bound, Queue).

fd_value_in(up, Ranges, Value) :- member(Low-High, Ranges), between(Low, High, Value).
fd_value_in(down, Ranges, Value) :-
    fd_signed_ranges(-1, Ranges, Negated), fd_value_in(up, Negated, Opposite), Value is -Opposite.

% --- Optimising -------------------------------------------------------------------------------
%
% One search finds the least cost, by branch and bound, and another the solutions that have it.

fd_optimise([], Xs, Plan) :- fd_search(Xs, Plan).
fd_optimise([Expression|Costs], Xs, Plan) :-
    fd_compare(#=, Cost, Expression), fd_by_cost(Cost, Costs, Xs, Plan).

fd_by_cost(Cost, Costs, Xs, Plan) :-
    fd_least_cost(Cost, Xs, Plan, Least),
    (   Cost = Least, fd_optimise(Costs, Xs, Plan)
    ;   More is Least + 1, fd_try(Cost, More, sup, none), fd_by_cost(Cost, Costs, Xs, Plan)
    ).

% The bound is bound(Cost, Most), where Most is one less than the best so far.
fd_least_cost(Cost, Xs, plan(Choice, Order, Branching, _), Least) :-
    Bound = bound(Cost, sup),
    forall(fd_search(Xs, plan(Choice, Order, Branching, Bound)),
           ( must_be(integer, Cost), Most is Cost - 1, nb_setarg(2, Bound, Most) )),
    arg(2, Bound, Below), integer(Below), Least is Below + 1.

fd_settle_within(none, Queue) :- fd_settle(Queue).
fd_settle_within(bound(Cost, Most), Queue) :- '$fd_confine'(Queue, Cost, inf, Most), fd_settle(Queue).

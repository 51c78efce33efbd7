% The goals that stand for a variable's domain and constraints. A propagator retires when it is listed,
% so that it is listed once; copy_term/3 undoes that.

fd_residue(X, Goals, Rest) :-
    get_attr(X, clpfd, Attribute), '$fd_former_ranges'(Attribute, Ranges),
    fd_watchers(Attribute, Watchers),
    fd_residual_goals(Watchers, Constraints),
    (   Ranges == [inf-sup], fd_is_constrained(Watchers)
    ->  Plain = Constraints
    ;   fd_written_domain(Ranges, Domain), Plain = [in(X, Domain)|Constraints]
    ),
    fd_qualified(Plain, Goals, Rest).

fd_is_constrained(Watchers) :- memberchk(propagator(listed, _), Watchers).

fd_qualified([], Goals, Goals).
fd_qualified([Goal|Plain], [Shown|Goals], Rest) :-
    ( '$has_modules' -> Shown = clpfd:Goal ; Shown = Goal ), fd_qualified(Plain, Goals, Rest).

fd_residual_goals([], []).
fd_residual_goals([Propagator|Propagators], Goals) :-
    Propagator = propagator(State, Constraint),
    (   State \== dead, State \== listed, fd_goal_for(Constraint, Goal)
    ->  setarg(1, Propagator, listed), ( Goal == true -> Goals = Rest ; Goals = [Goal|Rest] )
    ;   Goals = Rest
    ),
    fd_residual_goals(Propagators, Rest).

% Fails if the constraint holds already, or another says it.
fd_goal_for(Constraint, Goal) :-
    fd_as_linear(Constraint, Relation, Terms, Limit, Truth), !,
    fd_simplified(Terms, Limit, Sum, Constant),
    (   Truth == 0
    ->  fd_negation(Relation, Sum, Constant, Opposite, Negated, Bound),
        fd_open_comparison(Opposite, Negated, Bound, Goal)
    ;   Truth == 1
    ->  fd_open_comparison(Relation, Sum, Constant, Goal)
    ;   fd_written_comparison(Relation, Sum, Constant, Comparison), Goal = #<==>(Comparison, Truth)
    ).
fd_goal_for(function(Name, X, Y, Z), Goal) :-
    ( Name == (*), X == Y -> Expression = X ^ 2 ; fd_function(Expression, Name, X, Y) ),
    \+ ground(Expression),
    \+ ( integer(Z), fd_is_exact(Expression) ),
    (   ( Name == (*) ; Name == (^) ; fd_divides(Name) )
    ->  Goal = #=(Expression, Z)
    ;   Goal = #=(Z, Expression)
    ).
fd_goal_for(same(X, Value, IfEqual, Truth), #<==>(Comparison, Truth)) :-
    ( IfEqual =:= 1 -> Comparison = #=(X, Value) ; Comparison = #\=(X, Value) ).
fd_goal_for(within(X, Ranges, Truth), #<==>(in(X, Domain), Truth)) :- fd_written_domain(Ranges, Domain).
fd_goal_for(unlike(_, _, _, Shown), Goal) :- arg(1, Shown, Goal), setarg(1, Shown, true).
fd_goal_for(matched(Xs), all_distinct(Xs)).
fd_goal_for(cardinality(Xs, Pairs), global_cardinality(Xs, Pairs)).
fd_goal_for(tour(Xs), circuit(Xs)).
fd_goal_for(element(Index, List, Value), element(Index, List, Value)).
fd_goal_for(rows(Tuple, kept(Rows, _)), tuples_in([Tuple], Sorted)) :-
    term_variables(Tuple, [_, _|_]), sort(Rows, Sorted).
fd_goal_for(lexical(Xs, Ys), lex_chain([Xs, Ys])).
fd_goal_for(timetable(Tasks, Limit), cumulative(Tasks, [limit(Limit)])).
% The order is frozen with a goal that says it all.
fd_goal_for(ordered(_, _, _), true).

% Given its value, the domain of its variable says the rest.
fd_is_exact(abs(_)).
fd_is_exact(_ ^ Exponent) :- integer(Exponent).
fd_is_exact(_ // Divisor) :- integer(Divisor).
fd_is_exact(_ div Divisor) :- integer(Divisor).

% --- Sums -------------------------------------------------------------------------------------

% The domain of a single variable says all that its sum did.
fd_open_comparison(Relation, Sum, Constant, Goal) :-
    Sum = term(_, _, term(_, _, _)),
    \+ fd_known_truth(Relation, Sum, Constant, 1),
    fd_written_comparison(Relation, Sum, Constant, Goal).

% Each side gets the terms that are positive there.
fd_written_comparison(Relation, Sum, Constant, Goal) :-
    fd_written_side(Sum, 1, none, Left), fd_written_side(Sum, -1, none, Right),
    Opposite is -Constant,
    (   Relation == at_most
    ->  (   ( Left == none ; Constant =:= 0, var(Left), var(Right) )
        ->  fd_written_plus(Left, Opposite, Least), fd_written_plus(Right, 0, Most),
            Goal = #>=(Most, Least)
        ;   fd_written_plus(Right, Constant, Most), Goal = #=<(Left, Most)
        )
    ;   ( Relation == unequal -> Name = (#\=) ; Name = (#=) ),
        (   Left == none -> fd_written_plus(Right, 0, A), B = Opposite
        ;   Right \== none, Constant < 0 -> fd_written_plus(Left, Opposite, A), B = Right
        ;   A = Left, fd_written_plus(Right, Constant, B)
        ),
        % A plain variable is the result of an equation, and the subject of a disequality.
        (   ( Name == (#=) -> var(A), compound(B), fd_has_at_most(Sum, 3) ; compound(A), var(B) )
        ->  Goal =.. [Name, B, A]
        ;   Goal =.. [Name, A, B]
        )
    ).

fd_written_side([], _, Side, Side).
fd_written_side(term(Factor, X, Rest), Sign, Before, Side) :-
    Signed is Sign * Factor,
    ( Signed =:= 1 -> Term = X ; Term = Signed * X ),
    ( Signed < 0 -> More = Before ; Before == none -> More = Term ; More = Before + Term ),
    fd_written_side(Rest, Sign, More, Side).

fd_written_plus(Side, Constant, Sum) :-
    ( Side == none -> Sum = Constant ; Constant =:= 0 -> Sum = Side ; Sum = Side + Constant ).

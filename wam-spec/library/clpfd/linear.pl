% Linear constraints: choosing a propagator, and the one for integers of any size and infinite domains.
% machine/fd/linear.ipl describes their terms.

% Truth is 1, 0 or a variable that is one of them.
fd_post_linear(Given, Terms, Limit, Truth, Queue) :-
    fd_simplified(Terms, Limit, Sum0, Constant0),
    (   Truth == 0
    ->  fd_negation(Given, Sum0, Constant0, Relation, Sum, Constant),
        fd_post_simplified(Sum, Relation, Constant, 1, Queue)
    ;   fd_post_simplified(Sum0, Given, Constant0, Truth, Queue)
    ).

fd_post_simplified(Sum, Relation, Constant, Truth, Queue) :-
    fd_common_factor(Sum, 0, Factor),
    (   Factor =:= 1 -> fd_post_reduced(Sum, Relation, Constant, Truth, Queue)
    ;   Factor =:= 0 -> fd_constant_truth(Relation, Constant, Value), fd_fix(Truth, Value, Queue)
    ;   Relation \== at_most, Constant mod Factor =\= 0
    ->  fd_constant_truth(Relation, 1, Value), fd_fix(Truth, Value, Queue)
    ;   fd_divided(Sum, Factor, Reduced), Quotient is Constant div Factor,
        fd_post_reduced(Reduced, Relation, Quotient, Truth, Queue)
    ).

fd_post_reduced(Sum, Relation, Constant, Truth, Queue) :-
    Sum = term(Factor, X, Rest),
    (   Truth \== 1, Rest == [], Relation \== at_most
    ->  Value is Constant * Factor, fd_constant_truth(Relation, 0, IfEqual),
        fd_attach(same(X, Value, IfEqual, Truth), change, [X, Truth], Queue)
    ;   Truth \== 1
    ->  fd_start(reified(Relation, Sum, Constant, Truth), Propagator, Queue),
        '$fd_watch'(value, Truth, Propagator),
        ( Relation \== at_most, fd_has_at_most(Sum, 2) -> Event = change ; Event = ends ),
        fd_watch_sum(Sum, Event, Propagator),
        (   fd_equates(Sum, Relation, Constant, Y)
        ->  fd_constant_truth(Relation, 0, IfEqual),
            '$fd_watch'(value, Truth, propagator(idle, joined(X, Y, IfEqual, Truth)))
        ;   true
        )
    ;   Rest == []
    ->  fd_solutions(Relation, Factor, Constant, Ranges), '$fd_restrict'(Queue, X, Ranges)
    ;   Rest = term(Other, Y, []), Other =:= -Factor, Relation == unequal
    ->  Offset is Constant * Factor, fd_attach(apart(X, Y, Offset), value, [X, Y], Queue)
    ;   fd_equates(Sum, Relation, Constant, Y)
    ->  fd_declare(X), '$fd_afterwards'(Queue, X = Y)
    ;   fd_linear_kind(Relation, Sum, Constant, Kind, Event),
        fd_start(linear(Kind, Sum, Constant), Propagator, Queue),
        fd_watch_sum(Sum, Event, Propagator)
    ).

% It says whether its first variable is Y.
fd_equates(term(Factor, _, term(Other, Y, [])), Relation, 0, Y) :-
    Other =:= -Factor, Relation \== at_most.

% Variables that turn out to be equal are unified.
fd_run_joined(X, Y, IfEqual, Truth, Queue) :-
    ( Truth == IfEqual, var(X), var(Y) -> '$fd_afterwards'(Queue, X = Y) ; true ).

% Only X + Y = Z and simpler equations pass on holes. The order of labeling with ff depends on this.
fd_linear_kind(at_most, _, _, at_most, least).
fd_linear_kind(unequal, _, _, unequal, value).
fd_linear_kind(matching, Sum, Constant, Kind, Event) :-
    fd_linear_kind(equal, Sum, Constant, Kind, Event).
fd_linear_kind(equal, Sum, Constant, Kind, Event) :-
    (   ( Constant =:= 0 -> fd_has_at_most(Sum, 3) ; fd_has_at_most(Sum, 2) ), fd_has_unit_factors(Sum)
    ->  Kind = matching, Event = change
    ;   Kind = equal, Event = ends
    ).

fd_has_at_most([], _).
fd_has_at_most(term(_, _, Rest), Count) :- Count > 0, Fewer is Count - 1, fd_has_at_most(Rest, Fewer).

fd_has_unit_factors([]).
fd_has_unit_factors(term(Factor, _, Rest)) :- abs(Factor) =:= 1, fd_has_unit_factors(Rest).

% The event `least` is the one that raises the least value of the sum.
fd_watch_sum([], _, _).
fd_watch_sum(term(Factor, X, Rest), Event, Propagator) :-
    ( Event \== least -> Own = Event ; Factor > 0 -> Own = low ; Own = high ),
    '$fd_watch'(Own, X, Propagator),
    fd_watch_sum(Rest, Event, Propagator).

% --- Simplifying ------------------------------------------------------------------------------

% Each term of the result has a variable of its own, and a factor that is not zero.
fd_simplified(Terms, Limit, Sum, Constant) :-
    fd_open_terms(Terms, Limit, Open, Constant),
    (   fd_repeats_variable(Open)
    ->  fd_sum_pairs(Open, Pairs), keysort(Pairs, Sorted), fd_merged_terms(Sorted, Sum)
    ;   Sum = Open
    ).

fd_open_terms([], Constant, [], Constant).
fd_open_terms(term(Factor, X, Terms), Limit, Open, Constant) :-
    (   integer(X) -> Left is Limit - Factor * X, fd_open_terms(Terms, Left, Open, Constant)
    ;   Factor =:= 0 -> fd_declare(X), fd_open_terms(Terms, Limit, Open, Constant)
    ;   Open = term(Factor, X, Rest), fd_open_terms(Terms, Limit, Rest, Constant)
    ).

fd_repeats_variable(Sum) :-
    Sum = term(_, X, term(_, Y, Rest)),
    (   Rest == []
    ->  var(X), X == Y
    ;   term_variables(Sum, Variables), fd_has_more_variables(Sum, Variables)
    ).

fd_has_more_variables(term(_, X, Rest), Variables) :-
    (   nonvar(X) -> fd_has_more_variables(Rest, Variables)
    ;   Variables = [_|Others] -> fd_has_more_variables(Rest, Others)
    ;   true
    ).

fd_sum_pairs([], []).
fd_sum_pairs(term(Factor, X, Rest), [X-Factor|Pairs]) :- fd_sum_pairs(Rest, Pairs).

fd_merged_terms([], []).
fd_merged_terms([X-Factor|Pairs], Sum) :-
    (   Pairs = [Y-Other|Later], X == Y -> Both is Factor + Other, fd_merged_terms([X-Both|Later], Sum)
    ;   Factor =:= 0 -> fd_declare(X), fd_merged_terms(Pairs, Sum)
    ;   Sum = term(Factor, X, Rest), fd_merged_terms(Pairs, Rest)
    ).

fd_common_factor([], Factor, Factor).
fd_common_factor(term(Own, _, Rest), Before, Factor) :-
    ( abs(Own) =:= 1 -> Factor = 1 ; Next is gcd(Own, Before), fd_common_factor(Rest, Next, Factor) ).

fd_divided([], _, []).
fd_divided(term(Factor, X, Terms), Divisor, term(Quotient, X, Rest)) :-
    Quotient is Factor // Divisor, fd_divided(Terms, Divisor, Rest).

fd_negation(equal, Sum, Constant, unequal, Sum, Constant).
fd_negation(unequal, Sum, Constant, matching, Sum, Constant).
fd_negation(at_most, Sum, Constant, at_most, Opposite, Limit) :-
    fd_divided(Sum, -1, Opposite), Limit is -1 - Constant.

% Whether the empty sum is in the relation to the constant.
fd_constant_truth(Relation, Constant, Truth) :-
    (   Relation == at_most -> ( 0 =< Constant -> Truth = 1 ; Truth = 0 )
    ;   Relation == unequal -> ( 0 =\= Constant -> Truth = 1 ; Truth = 0 )
    ;   ( 0 =:= Constant -> Truth = 1 ; Truth = 0 )
    ).

% The values of X that put Factor * X in the relation to the constant.
fd_solutions(Relation, Factor, Constant, Ranges) :-
    (   Relation == at_most
    ->  (   Factor > 0
        ->  High is Constant div Factor, Ranges = [inf-High]
        ;   Low is -(Constant div -Factor), Ranges = [Low-sup]
        )
    ;   Value is Constant // Factor,
        ( Value * Factor =:= Constant -> Equal = [Value-Value] ; Equal = [] ),
        ( Relation == unequal -> '$fd_complement'(Equal, Ranges) ; Ranges = Equal )
    ).

% --- Propagating ------------------------------------------------------------------------------

fd_run_linear(Given, Terms, Limit, Truth, Propagator, Queue) :-
    fd_open_terms(Terms, Limit, Sum, Constant),
    (   Sum == []
    ->  fd_constant_truth(Given, Constant, Value), fd_conclude(Truth, Value, Propagator, Queue)
    ;   Sum = term(Factor, X, [])
    ->  fd_solutions(Given, Factor, Constant, Ranges),
        fd_run_within(X, Ranges, Truth, Propagator, Queue)
    ;   Truth == 1
    ->  fd_narrow_sum(Given, Sum, Constant, Queue)
    ;   Truth == 0
    ->  fd_negation(Given, Sum, Constant, Relation, Opposite, Bound),
        fd_narrow_sum(Relation, Opposite, Bound, Queue)
    ;   fd_known_truth(Given, Sum, Constant, Value)
    ->  fd_conclude(Truth, Value, Propagator, Queue)
    ;   true
    ).

fd_conclude(Truth, Value, Propagator, Queue) :- fd_retire(Propagator), fd_fix(Truth, Value, Queue).

% Fails if the ends of the domains leave it open.
fd_known_truth(Relation, Sum, Constant, Truth) :-
    (   fd_least(Sum, 1, 0, Least, 0, 0), Least > Constant
    ->  fd_constant_truth(Relation, -1, Truth)
    ;   fd_least(Sum, -1, 0, Opposite, 0, 0), Room is Constant + Opposite,
        ( Relation == at_most -> Room >= 0 ; Room > 0 ),
        fd_constant_truth(Relation, 1, Truth)
    ).

fd_narrow_sum(unequal, _, _, _).
fd_narrow_sum(at_most, Sum, Constant, Queue) :- fd_squeeze(Sum, 1, Constant, Queue).
fd_narrow_sum(equal, Sum, Constant, Queue) :-
    fd_squeeze(Sum, 1, Constant, Queue), Opposite is -Constant, fd_squeeze(Sum, -1, Opposite, Queue).
fd_narrow_sum(matching, Sum, Constant, Queue) :-
    (   Sum = term(XFactor, X, term(YFactor, Y, [])), fd_has_unit_factors(Sum)
    ->  Sign is -XFactor * YFactor, ForX is Constant * XFactor, ForY is Constant * YFactor,
        fd_follow(X, Sign, Y, ForX, Queue), fd_follow(Y, Sign, X, ForY, Queue)
    ;   fd_narrow_sum(equal, Sum, Constant, Queue)
    ).

% X is Sign * Y + Offset.
fd_follow(X, Sign, Y, Offset, Queue) :-
    '$fd_ranges'(Y, Ranges),
    fd_signed_ranges(Sign, Ranges, Signed), fd_shifted_ranges(Signed, Offset, Shifted),
    '$fd_restrict'(Queue, X, Shifted).

% The least value of Sign times the sum, but for the terms that have none, which are counted.
fd_least([], _, Least, Least, Endless, Endless).
fd_least(term(Factor, X, Rest), Sign, Least0, Least, Endless0, Endless) :-
    Signed is Sign * Factor,
    fd_least_end(Signed, X, End),
    (   integer(End)
    ->  Least1 is Least0 + Signed * End, fd_least(Rest, Sign, Least1, Least, Endless0, Endless)
    ;   Endless1 is Endless0 + 1, fd_least(Rest, Sign, Least0, Least, Endless1, Endless)
    ).

fd_least_end(Factor, X, End) :- ( Factor > 0 -> '$fd_low'(X, End) ; '$fd_high'(X, End) ).

% Sign times the sum is at most Limit.
fd_squeeze(Sum, Sign, Limit, Queue) :-
    fd_least(Sum, Sign, 0, Least, 0, Endless),
    Room is Limit - Least,
    ( Endless > 1 -> true ; fd_squeeze_each(Sum, Sign, Room, Endless, Queue) ).

fd_squeeze_each([], _, _, _, _).
fd_squeeze_each(term(Factor, X, Rest), Sign, Room, Endless, Queue) :-
    Signed is Sign * Factor,
    fd_least_end(Signed, X, End),
    (   \+ integer(End) -> fd_limit_term(Signed, X, Room, Queue)
    ;   Endless =:= 0 -> Most is Room + Signed * End, fd_limit_term(Signed, X, Most, Queue)
    ;   true
    ),
    fd_squeeze_each(Rest, Sign, Room, Endless, Queue).

fd_limit_term(Factor, X, Most, Queue) :-
    fd_solutions(at_most, Factor, Most, [Low-High]), '$fd_confine'(Queue, X, Low, High).

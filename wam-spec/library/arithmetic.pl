% Relations between integers.

:- public([between/3, succ/2, plus/3, divmod/4]).

between(Low, High, Value) :-
    (   integer(Low), integer(High), var(Value)
    ->  (   Low >= High -> Low =:= High, Value = Low
        ;   Low >= -0x10000000, High =< 0xFFFFFFF -> '$count_up'(Low, High, Value)
        ;   count_between(Low, High, Value)
        )
    ;   must_be(integer, Low),
        ( is_unbounded(High) -> true ; must_be(integer, High) ),
        (   var(Value)
        ->  count_from(Low, Value)
        ;   must_be(integer, Value), Value >= Low, ( atom(High) -> true ; Value =< High )
        )
    ).

is_unbounded(High) :- ( High == inf -> true ; High == infinite ).

% The machine counts only through integers that are small on every target. Low is below High.
count_between(Low, _, Low).
count_between(Low, High, Value) :-
    Next is Low + 1,
    ( Next =:= High -> Value = High ; count_between(Next, High, Value) ).

count_from(Low, Low).
count_from(Low, Value) :- Next is Low + 1, count_from(Next, Value).

succ(Before, After) :-
    (   integer(Before), Before >= 0, var(After)
    ->  After is Before + 1
    ;   var(Before)
    ->  check_count(After), After > 0, Before is After - 1
    ;   check_count(Before), check_count(After), After =:= Before + 1
    ).

plus(A, B, Sum) :-
    (   var(Sum) -> must_be(number, A), must_be(number, B), Sum is A + B
    ;   must_be(number, Sum),
        (   var(A)
        ->  must_be(number, B), A is Sum - B
        ;   must_be(number, A),
            ( var(B) -> B is Sum - A ; must_be(number, B), Sum =:= A + B )
        )
    ).

divmod(Dividend, Divisor, Quotient, Modulus) :-
    Whole is Dividend div Divisor,
    Modulus is Dividend - Whole * Divisor,
    Quotient = Whole.

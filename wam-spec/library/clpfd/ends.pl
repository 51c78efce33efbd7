% Arithmetic on the ends of ranges, which may be inf or sup, and on whole lists of ranges.

fd_end_plus(End, Offset, Sum) :- ( integer(End) -> Sum is End + Offset ; Sum = End ).

fd_end_negated(End, Negated) :-
    ( integer(End) -> Negated is -End ; End == inf -> Negated = sup ; Negated = inf ).

% Fails if the two ranges have nothing in common.
fd_meet(Low0-High0, Least, Most, Low-High) :-
    ( '$fd_below'(Low0, Least) -> Low = Least ; Low = Low0 ),
    ( '$fd_below'(Most, High0) -> High = Most ; High = High0 ),
    \+ '$fd_below'(High, Low).

% --- Of ends that are not negative ------------------------------------------------------------

fd_end_times(A, B, Product) :-
    (   integer(A), integer(B) -> Product is A * B
    ;   ( A == 0 ; B == 0 ) -> Product = 0
    ;   Product = sup
    ).

% The divisor is not zero, and one of the two is finite.
fd_end_quotient(A, B, Quotient) :-
    ( A == sup -> Quotient = sup ; B == sup -> Quotient = 0 ; Quotient is A // B ).

% No end is worth a power of more bits than this. Otherwise is then taken instead.
fd_most_power_bits(65536).

fd_end_power(Base, Exponent, Otherwise, Power) :-
    (   integer(Base), integer(Exponent), fd_most_power_bits(Most), msb(Base) * Exponent < Most
    ->  Power is Base ^ Exponent
    ;   Power = Otherwise
    ).

% Rounded down, by Newton's method from above.
fd_end_root(Power, Degree, Root) :-
    (   ( Power == sup ; Power == 0 ; Degree == 1 ) -> Root = Power
    ;   ( Degree == sup ; Degree > msb(Power) ) -> Root = 1
    ;   Guess is 2 << (msb(Power) // Degree), fd_improved_root(Guess, Power, Degree, Root)
    ).

fd_improved_root(Guess, Power, Degree, Root) :-
    Next is ((Degree - 1) * Guess + Power // Guess ^ (Degree - 1)) // Degree,
    ( Next < Guess -> fd_improved_root(Next, Power, Degree, Root) ; Root = Guess ).

% Rounded down. The base is at least 2, and the logarithm of zero is taken to be -1.
fd_end_logarithm(Power, Base, Exponent) :-
    (   Power == sup -> Exponent = sup
    ;   Power =:= 0 -> Exponent = -1
    ;   ( Base == sup ; Base > Power ) -> Exponent = 0
    ;   Square is Base * Base, fd_end_logarithm(Power, Square, Half),
        ( Base * Square ^ Half =< Power -> Exponent is 2 * Half + 1 ; Exponent is 2 * Half )
    ).

% --- Ranges -----------------------------------------------------------------------------------

fd_shifted_ranges([], _, []).
fd_shifted_ranges([Low0-High0|Ranges], Offset, [Low-High|Shifted]) :-
    fd_end_plus(Low0, Offset, Low), fd_end_plus(High0, Offset, High),
    fd_shifted_ranges(Ranges, Offset, Shifted).

fd_signed_ranges(Sign, Ranges, Signed) :-
    ( Sign < 0 -> fd_negated_ranges(Ranges, [], Signed) ; Signed = Ranges ).

fd_negated_ranges([], Negated, Negated).
fd_negated_ranges([Low-High|Ranges], Later, Negated) :-
    fd_end_negated(High, Least), fd_end_negated(Low, Most),
    fd_negated_ranges(Ranges, [Least-Most|Later], Negated).

fd_last_end([_-High|Ranges], End) :- ( Ranges == [] -> End = High ; fd_last_end(Ranges, End) ).

fd_ranges_of_values(Values, Ranges) :- sort(Values, Sorted), fd_runs(Sorted, Ranges).

fd_runs([], []).
fd_runs([Low|Values], [Low-High|Ranges]) :- fd_run_end(Values, Low, High, Rest), fd_runs(Rest, Ranges).

fd_run_end(Values, Last, High, Rest) :-
    (   Values = [Next|Later], Next =:= Last + 1
    ->  fd_run_end(Later, Next, High, Rest)
    ;   High = Last, Rest = Values
    ).

% In pairs, so that no range is copied often.
fd_union_of_all([], []).
fd_union_of_all([First|Sets], Union) :-
    (   Sets == []
    ->  Union = First
    ;   fd_unite_pairs([First|Sets], Fewer), fd_union_of_all(Fewer, Union)
    ).

fd_unite_pairs(Sets, Fewer) :-
    (   Sets = [A, B|Later]
    ->  '$fd_union'(A, B, Both), Fewer = [Both|Rest], fd_unite_pairs(Later, Rest)
    ;   Fewer = Sets
    ).

% Functions that are not linear: function(Name, X, Y, Z) says that Z is X Name Y.

% Fails where the function is not defined.
fd_value(*, X, Y, Z) :- Z is X * Y.
fd_value(//, X, Y, Z) :- Y =\= 0, Z is X // Y.
fd_value(div, X, Y, Z) :- Y =\= 0, Z is X div Y.
fd_value(rem, X, Y, Z) :- Y =\= 0, Z is X rem Y.
fd_value(mod, X, Y, Z) :- Y =\= 0, Z is X mod Y.
fd_value(rdiv, X, Y, Z) :- Y =\= 0, X mod Y =:= 0, Z is X // Y.
fd_value(^, X, Y, Z) :- ( Y >= 0 -> Z is X ^ Y ; abs(X) =:= 1, Z is X ^ (Y mod 2) ).
fd_value(abs, X, _, Z) :- Z is abs(X).
fd_value(min, X, Y, Z) :- Z is min(X, Y).
fd_value(max, X, Y, Z) :- Z is max(X, Y).
fd_value(/\, X, Y, Z) :- Z is X /\ Y.
fd_value(\/, X, Y, Z) :- Z is X \/ Y.
fd_value(xor, X, Y, Z) :- Z is X xor Y.
fd_value(<<, X, Y, Z) :- Z is X << Y.
fd_value(>>, X, Y, Z) :- Z is X >> Y.
fd_value(msb, X, _, Z) :- Z is msb(X).
fd_value(lsb, X, _, Z) :- Z is lsb(X).
fd_value(popcount, X, _, Z) :- Z is popcount(X).

fd_divides(//).  fd_divides(div).  fd_divides(rem).  fd_divides(mod).

fd_attach_function(Name, X, Y, Z, Queue) :-
    (   Name == (^), Y == 2 -> fd_attach_function(*, X, X, Z, Queue)
    ;   Name == rdiv -> '$fd_exclude'(Queue, Y, 0), fd_attach_function(*, Y, Z, X, Queue)
    ;   % Where signs may differ, it matters whether zero is left.
        ( Name \== abs, fd_is_natural(X), fd_is_natural(Y) -> Event = ends ; Event = change ),
        ( X == Y -> Variables = [X, Z] ; Variables = [X, Y, Z] ),
        fd_attach(function(Name, X, Y, Z), Event, Variables, Queue)
    ).

fd_is_natural(X) :- '$fd_low'(X, Low), '$fd_below'(-1, Low).

fd_run_function(Name, X, Y, Z, Propagator, Queue) :-
    (   integer(X), integer(Y)
    ->  fd_value(Name, X, Y, Value), fd_conclude(Z, Value, Propagator, Queue)
    ;   Name == (*), ( integer(X) -> Sum = term(X, Y, Rest) ; integer(Y), Sum = term(Y, X, Rest) )
    ->  Rest = term(-1, Z, []), fd_retire(Propagator), fd_post_linear(equal, Sum, 0, 1, Queue)
    ;   fd_simpler_function(Name, X, Y, Simpler)
    ->  ( fd_divides(Name) -> '$fd_exclude'(Queue, Y, 0) ; true ),
        fd_retire(Propagator), fd_post_comparison(#=, Z, Simpler, Queue)
    ;   fd_narrow_function(Name, X, Y, Z, Queue)
    ).

fd_simpler_function(Name, X, Y, Simpler) :-
    (   X == Y, fd_on_itself(Name, X, Found) -> Simpler = Found
    ;   Y == 1, ( Name == (//) ; Name == (div) ; Name == (^) ) -> Simpler = X
    ;   Name == (/\) -> ( X == 0 ; Y == 0 ), Simpler = 0
    ;   Name == (<<) -> fd_is_natural(Y), Simpler = X * 2 ^ Y
    ;   Name == (>>), fd_is_natural(Y), '$fd_high'(Y, High), fd_most_power_bits(Most),
        '$fd_below'(High, Most), Simpler = X div 2 ^ Y
    ), !.

fd_on_itself(//, _, 1).  fd_on_itself(div, _, 1).  fd_on_itself(rem, _, 0).  fd_on_itself(mod, _, 0).
fd_on_itself(/\, X, X).  fd_on_itself(\/, X, X).   fd_on_itself(xor, _, 0).

fd_narrow_function(abs, X, _, Z, Queue) :- !,
    '$fd_confine'(Queue, Z, 0, sup), fd_match_magnitudes(X, Z, Queue), fd_match_magnitudes(Z, X, Queue).
fd_narrow_function(*, X, Y, Z, Queue) :- X == Y, !, fd_narrow_by_cases(^, X, 2, Z, Queue).
fd_narrow_function(*, X, Y, Z, Queue) :- ( X == Z -> Other = Y ; Y == Z, Other = X ), !,
    (   \+ '$fd_contains'(Z, 0) -> fd_fix(Other, 1, Queue)
    ;   \+ '$fd_contains'(Other, 1) -> fd_fix(Z, 0, Queue)
    ;   true
    ).
fd_narrow_function(Name, X, Y, Z, Queue) :- integer(Y), Y > 0, fd_divides(Name), Name \== (rem), !,
    '$fd_low'(X, XLow), '$fd_high'(X, XHigh), '$fd_low'(Z, ZLow), '$fd_high'(Z, ZHigh),
    fd_narrow_division(Name, XLow-XHigh, Y, ZLow-ZHigh, Low-High, Least-Most),
    '$fd_confine'(Queue, X, Low, High), '$fd_confine'(Queue, Z, Least, Most).
fd_narrow_function(Name, X, Y, Z, Queue) :- ( Name == (*) ; Name == (^) ; fd_divides(Name) ), !,
    fd_narrow_by_cases(Name, X, Y, Z, Queue).
fd_narrow_function(xor, X, Y, Z, Queue) :-
    integer(Z), ( integer(X) -> Known = X, Other = Y ; integer(Y), Known = Y, Other = X ), !,
    Value is Known xor Z, fd_fix(Other, Value, Queue).
fd_narrow_function(Name, X, Y, Z, Queue) :-
    '$fd_low'(X, XLow), '$fd_high'(X, XHigh), '$fd_low'(Y, YLow), '$fd_high'(Y, YHigh),
    (   integer(XLow), integer(XHigh), integer(YLow), integer(YHigh), min(XLow, YLow) >= 0,
        fd_bitwise_most(Name, XHigh, YHigh, Most)
    ->  '$fd_confine'(Queue, Z, 0, Most)
    ;   true
    ).

% By a known divisor above zero, which needs no cases.
fd_narrow_division(mod, X0, Divisor, Z0, X, Z) :-
    !, fd_narrow_residue(X0, Divisor-Divisor, Z0, X, _, Z).
fd_narrow_division(Name, XLow-XHigh, Divisor, ZLow-ZHigh, Low-High, Least-Most) :-
    ( integer(XLow) -> fd_value(Name, XLow, Divisor, Least) ; Least = inf ),
    ( integer(XHigh) -> fd_value(Name, XHigh, Divisor, Most) ; Most = sup ),
    (   ZLow == inf -> Low = inf
    ;   Name == (//), ZLow =< 0 -> Low is (ZLow - 1) * Divisor + 1
    ;   Low is ZLow * Divisor
    ),
    (   ZHigh == sup -> High = sup
    ;   Name == (//), ZHigh < 0 -> High is ZHigh * Divisor
    ;   High is (ZHigh + 1) * Divisor - 1
    ).

fd_match_magnitudes(X, Y, Queue) :-
    '$fd_ranges'(Y, Ranges), fd_signed_ranges(-1, Ranges, Negated), '$fd_union'(Negated, Ranges, Both),
    '$fd_restrict'(Queue, X, Both).

fd_bitwise_most(/\, X, Y, Most) :- Most is min(X, Y).
fd_bitwise_most(\/, X, Y, Most) :- Most is X + Y.
fd_bitwise_most(xor, X, Y, Most) :- Most is X + Y.

% --- By cases ---------------------------------------------------------------------------------
%
% Each case takes one sign for each variable, and narrows a range of magnitudes for each, or fails.
% A variable keeps what some case leaves of it.

fd_narrow_by_cases(Name, X, Y, Z, Queue) :-
    '$fd_ranges'(X, Xs), '$fd_ranges'(Y, Ys), '$fd_ranges'(Z, Zs),
    (   Xs == [inf-sup], Zs == Xs, Name \== (^), Name \== (mod), Name \== (rem)
    ->  ( Name == (*) -> true ; '$fd_exclude'(Queue, Y, 0) )
    ;   findall(Case, fd_case(Name, Xs, Ys, Zs, Case), Cases),
        fd_unite_cases(Cases, case([], [], []), case(ForX, ForY, ForZ)),
        '$fd_restrict'(Queue, X, ForX), '$fd_restrict'(Queue, Y, ForY),
        (   Name == (^)
        ->  ForZ = [Low-_|_], fd_last_end(ForZ, High), '$fd_confine'(Queue, Z, Low, High)
        ;   '$fd_restrict'(Queue, Z, ForZ)
        )
    ).

fd_unite_cases([], Union, Union).
fd_unite_cases([case(X, Y, Z)|Cases], case(Xs0, Ys0, Zs0), Union) :-
    '$fd_union'(X, Xs0, Xs), '$fd_union'(Y, Ys0, Ys), '$fd_union'(Z, Zs0, Zs),
    fd_unite_cases(Cases, case(Xs, Ys, Zs), Union).

% The range of the members of this sign whose magnitude is at least Least. Fails if there are none.
fd_magnitudes(Ranges, Sign, Least, Low-High) :-
    fd_signed_ranges(Sign, Ranges, Signed), '$fd_intersection'(Signed, [Least-sup], Part),
    Part = [Low-_|_], fd_last_end(Part, High).

fd_sign(1).
fd_sign(-1).

fd_has_member(Ranges, Value) :- '$fd_intersection'(Ranges, [Value-Value], [_]).

fd_case(^, Xs, Ys, Zs, Case) :- !, fd_power_case(Xs, Ys, Zs, Case).
fd_case(Name, Xs, Ys, Zs, case([0-0], ForY, [0-0])) :-
    fd_has_member(Xs, 0), fd_has_member(Zs, 0),
    ( Name == (*) -> ForY = Ys ; '$fd_intersection'(Ys, [inf-(-1), 1-sup], ForY), ForY \== [] ).
fd_case(*, Xs, Ys, Zs, case(Xs, [0-0], [0-0])) :- fd_has_member(Ys, 0), fd_has_member(Zs, 0).
fd_case(Name, Xs, Ys, Zs, case(ForX, ForY, ForZ)) :-
    fd_sign(XSign), fd_magnitudes(Xs, XSign, 1, X0),
    fd_sign(YSign), fd_magnitudes(Ys, YSign, 1, Y0),
    fd_on_magnitudes(Name, XSign, YSign, ZSign, Least, Operation),
    fd_magnitudes(Zs, ZSign, Least, Z0),
    fd_narrow_magnitudes(Operation, X0, Y0, Z0, X, Y, Z),
    fd_signed_ranges(XSign, [X], ForX), fd_signed_ranges(YSign, [Y], ForY),
    fd_signed_ranges(ZSign, [Z], ForZ).

% The sign of the result, its least magnitude, and how that comes from the other two.
fd_on_magnitudes(*, XSign, YSign, Sign, 1, product) :- Sign is XSign * YSign.
fd_on_magnitudes(//, XSign, YSign, Sign, 0, quotient) :- Sign is XSign * YSign.
fd_on_magnitudes(div, XSign, YSign, Sign, Least, Operation) :-
    Sign is XSign * YSign,
    ( Sign > 0 -> Least = 0, Operation = quotient ; Least = 1, Operation = ceiling ).
fd_on_magnitudes(rem, XSign, _, XSign, 0, remainder).
fd_on_magnitudes(mod, XSign, YSign, YSign, 0, Operation) :-
    ( XSign =:= YSign -> Operation = remainder ; Operation = shortfall ).

fd_narrow_magnitudes(product, X0, Y0, Z0, X, Y, Z) :-
    X0 = XLow-XHigh, Y0 = YLow-YHigh,
    Least is XLow * YLow, fd_end_times(XHigh, YHigh, Most), fd_meet(Z0, Least, Most, Z),
    fd_narrow_factor(X0, Y0, Z, X), fd_narrow_factor(Y0, X, Z, Y).
fd_narrow_magnitudes(quotient, X0, Y0, Z0, X, Y, Z) :-
    X0 = XLow-XHigh, Y0 = YLow-YHigh,
    fd_end_quotient(XLow, YHigh, ZLeast), fd_end_quotient(XHigh, YLow, ZMost),
    fd_meet(Z0, ZLeast, ZMost, Z), Z = ZLow-ZHigh,
    fd_end_plus(ZHigh, 1, Above), fd_end_times(Above, YHigh, Beyond), fd_end_plus(Beyond, -1, XMost),
    XLeast is ZLow * YLow, fd_meet(X0, XLeast, XMost, X),
    fd_end_quotient(XLow, Above, Below), YLeast is Below + 1,
    ( ZLow =:= 0 -> YMost = sup ; fd_end_quotient(XHigh, ZLow, YMost) ),
    fd_meet(Y0, YLeast, YMost, Y).
fd_narrow_magnitudes(ceiling, X0, Y0, Z0, X, Y, Z) :-
    fd_shifted_ranges([X0, Z0], -1, [X1, Z1]),
    fd_narrow_magnitudes(quotient, X1, Y0, Z1, X2, Y, Z2),
    fd_shifted_ranges([X2, Z2], 1, [X, Z]).
fd_narrow_magnitudes(remainder, X0, Y0, Z0, X, Y, Z) :-
    X0 = XLow-XHigh, Y0 = YLow-_,
    (   '$fd_below'(XHigh, YLow)
    ->  fd_meet(Z0, XLow, XHigh, Z), X = Z, Y = Y0
    ;   fd_meet(Z0, 0, XHigh, Z1), Z1 = ZLow-ZHigh, fd_meet(X0, ZLow, sup, X1),
        ( '$fd_below'(ZHigh, XLow) -> Less is -ZLow, fd_end_plus(XHigh, Less, YMost) ; YMost = sup ),
        fd_meet(Y0, 1, YMost, Y1),
        fd_narrow_residue(X1, Y1, Z1, X, Y, Z)
    ).
fd_narrow_magnitudes(shortfall, X0, Y0, Z0, X, Y, Z) :-
    fd_signed_ranges(-1, [X0], [X1]), fd_narrow_residue(X1, Y0, Z0, X2, Y, Z),
    fd_signed_ranges(-1, [X2], [X]).

fd_narrow_factor(Factor0, OtherLow-OtherHigh, ProductLow-ProductHigh, Factor) :-
    Below is ProductLow - 1, fd_end_quotient(Below, OtherHigh, Less), Least is Less + 1,
    fd_end_quotient(ProductHigh, OtherLow, Most),
    fd_meet(Factor0, Least, Most, Factor).

% Z is X mod Y, where X may be negative. Each end of X moves to the nearest value that fits.
fd_narrow_residue(X0, Y0, Z0, X, Y, Z) :-
    Y0 = _-YHigh, fd_end_plus(YHigh, -1, ZMost), fd_meet(Z0, 0, ZMost, Z1), Z1 = ZLow-ZHigh,
    YLeast is ZLow + 1, fd_meet(Y0, YLeast, sup, Y),
    (   Y = Divisor-Divisor
    ->  X0 = Low0-High0,
        (   integer(Low0), (Low0 - ZLow) mod Divisor > ZHigh - ZLow
        ->  Low is Low0 + (ZLow - Low0) mod Divisor
        ;   Low = Low0
        ),
        (   integer(High0), (ZHigh - High0) mod Divisor > ZHigh - ZLow
        ->  High is High0 - (High0 - ZHigh) mod Divisor
        ;   High = High0
        ),
        fd_meet(X0, Low, High, X),
        (   integer(Low), integer(High), Low div Divisor =:= High div Divisor
        ->  First is Low mod Divisor, Last is High mod Divisor, fd_meet(Z1, First, Last, Z)
        ;   Z = Z1
        )
    ;   X = X0, Z = Z1
    ).

% --- Powers -----------------------------------------------------------------------------------

fd_power_case(Xs, Ys, Zs, case(Xs, [0-0], [1-1])) :- fd_has_member(Ys, 0), fd_has_member(Zs, 1).
fd_power_case(Xs, Ys, Zs, case([0-0], [Y], [0-0])) :-
    fd_has_member(Xs, 0), fd_has_member(Zs, 0), fd_magnitudes(Ys, 1, 1, Y).
fd_power_case(Xs, Ys, Zs, case([1-1], Ys, [1-1])) :- fd_has_member(Xs, 1), fd_has_member(Zs, 1).
fd_power_case(Xs, Ys, Zs, case([(-1)-(-1)], [Y], [Sign-Sign])) :-
    fd_has_member(Xs, -1), fd_sign(Sign), fd_has_member(Zs, Sign),
    Ys = [Low-_|_], fd_last_end(Ys, High), fd_exponents_for_sign(Sign, Low-High, Y).
fd_power_case(Xs, Ys, Zs, case(ForX, [Y], ForZ)) :-
    fd_magnitudes(Ys, 1, 1, Y0),
    fd_sign(XSign), fd_magnitudes(Xs, XSign, 2, X0),
    ( XSign > 0 -> ZSign = 1, Y1 = Y0 ; fd_sign(ZSign), fd_exponents_for_sign(ZSign, Y0, Y1) ),
    fd_magnitudes(Zs, ZSign, 2, Z0),
    fd_narrow_power(X0, Y1, Z0, X, Y, Z),
    fd_signed_ranges(XSign, [X], ForX), fd_signed_ranges(ZSign, [Z], ForZ).

% Those that give a negative base a power of this sign.
fd_exponents_for_sign(Sign, Low0-High0, Exponents) :-
    Parity is (1 - Sign) // 2,
    ( integer(Low0) -> Low is Low0 + (Low0 - Parity) mod 2 ; Low = Low0 ),
    ( integer(High0) -> High is High0 - (High0 - Parity) mod 2 ; High = High0 ),
    fd_meet(Low0-High0, Low, High, Exponents).

fd_narrow_power(X0, Y0, Z0, X, Y, Z) :-
    X0 = XLow0-XHigh0, Z0 = ZLow-ZHigh, Below is ZLow - 1,
    fd_end_logarithm(Below, XHigh0, Fewer), YLeast is Fewer + 1, fd_end_logarithm(ZHigh, XLow0, YMost),
    fd_meet(Y0, YLeast, YMost, Y), Y = YLow-YHigh,
    fd_end_root(Below, YHigh, Less), XLeast is Less + 1, fd_end_root(ZHigh, YLow, XMost),
    fd_meet(X0, XLeast, XMost, X), X = XLow-XHigh,
    fd_end_power(XLow, YLow, ZLow, ZLeast), fd_end_power(XHigh, YHigh, sup, ZMost),
    fd_meet(Z0, ZLeast, ZMost, Z).

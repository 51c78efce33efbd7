% Relations between numbers.

:- public([between/3, succ/2, plus/3, divmod/4, nth_integer_root_and_remainder/4, rational/1,
           rational/3, float_class/2, current_arithmetic_function/1]).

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

% Newton's method, from above.
nth_integer_root_and_remainder(Degree, Integer, Root, Remainder) :-
    must_be(integer, Degree), must_be(integer, Integer),
    (   Degree < 1 -> domain_error(not_less_than_one, Degree)
    ;   Integer < 0, Degree mod 2 =:= 0 -> throw(error(evaluation_error(undefined), _))
    ;   ( Integer =:= 0 ; msb(abs(Integer)) < Degree )
    ->  Root is sign(Integer), Remainder is Integer - Root
    ;   Size is abs(Integer), root_of(Size, Degree, Found),
        Root is sign(Integer) * Found, Remainder is Integer - Root ^ Degree
    ).

% The root of the leading half is a guess that is right in half its bits.
root_of(Size, Degree, Root) :-
    Bits is msb(Size) // Degree + 1,
    (   Bits < 64
    ->  Guess is 1 << Bits
    ;   Shift is Bits // 2, Leading is Size >> (Shift * Degree), root_of(Leading, Degree, Rough),
        Guess is (Rough + 1) << Shift
    ),
    root_below(Guess, Size, Degree, Root).

root_below(Guess, Size, Degree, Root) :-
    Better is ((Degree - 1) * Guess + Size // Guess ^ (Degree - 1)) // Degree,
    ( Better >= Guess -> Root = Guess ; root_below(Better, Size, Degree, Root) ).

% --- Other numbers ----------------------------------------------------------------------------

% There are no other rational numbers.
rational(Term) :- integer(Term).

rational(Integer, Integer, 1) :- integer(Integer).

float_class(Float, Class) :-
    must_be(float, Float),
    (   Float =:= 0 -> Class = zero
    ;   abs(Float) < 2.2250738585072014e-308 -> Class = subnormal
    ;   abs(Float) < inf -> Class = normal
    ;   Class = infinite
    ).

current_arithmetic_function(Head) :-
    ( var(Head) -> true ; must_be(callable, Head), functor(Head, Name, Arity) ),
    function_names(Arity, Names),
    ( var(Name) -> member(Name, Names) ; memberchk(Name, Names) ),
    functor(Head, Name, Arity).

function_names(0, [pi, e, epsilon, inf, max_tagged_integer, min_tagged_integer, max_integer,
                   min_integer, random_float, cputime, realtime]).
function_names(1, [+, -, \, abs, sign, succ, msb, lsb, popcount, random, truncate, trunc, floor, ceil,
                   ceiling, round, integer, float, float_integer_part, float_fractional_part, eval,
                   numerator, denominator, sqrt, exp, log, log2, log10, sin, cos, tan, cot, asin, acos,
                   atan, acot, sinh, cosh, tanh, asinh, acosh, atanh, erf, erfc, lgamma]).
function_names(2, [+, -, *, /, //, rem, div, mod, **, ^, plus, min, max, gcd, lcm, <<, >>, /\, \/, xor,
                   getbit, atan, atan2, copysign, nexttoward, log]).
function_names(3, [powm]).

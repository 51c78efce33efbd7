% Calls every built-in, library predicate and evaluable with each kind of term in each position. A call
% must succeed, fail or raise an error. Run it in an empty folder, with little memory:
%
%     wamgen run wrong_arguments.pl -g main --memory 2M
%
% ../text_arguments.pl tries all combinations on the predicates that take an open stream.

main :-
    setof(Name/Arity, tested(Name, Arity), Indicators),
    forall(( member(Name/Arity, Indicators), goal(Name, Arity, Goal) ), ends_well(Goal)),
    forall(expression(Expression), ends_well(_ is Expression)),
    length(Indicators, Count),
    format("~N~d predicates~n", [Count]).

tested(Name, Arity) :-
    predicate_property(Head, built_in),
    functor(Head, Name, Arity),
    \+ memberchk(Name, [halt, throw]).
% It never shows among the others, since there a colon stands for a module.
tested(:, 2).

goal(Name, Arity, Goal) :-
    Others is Arity - 1, Others >= 0,
    usual_arguments(Others, Usual),
    ( finite(Odd) ; \+ follows_cycles(Name), cyclic(Odd) ),
    select(Odd, Arguments, Usual),
    \+ is_long_task(Name, Odd),
    Goal =.. [Name|Arguments].

% The first argument is often a closure, and the last an output.
usual_arguments(Count, Usual) :-
    setof(Arguments, Filler^Inputs^Lists^(
              length(Arguments, Count),
              (   member(Filler, [a, 1, [a, b]]),
                  ( Inputs = Arguments ; append(Inputs, [_], Arguments) ),
                  maplist(=(Filler), Inputs)
              ;   Arguments = [holds|Lists], maplist(=([a, b]), Lists)
              )),
          Choices),
    member(Usual, Choices).

holds.
holds(_).
holds(_, _).
holds(<, _, _).
holds(_, _, _, _).
holds(_, _, _, _, _).
holds(_, _, _, _, _, _).

expression(Expression) :-
    member(Name, [+, -, *, /, **, ^, //, rem, div, mod, gcd, <<, >>, /\, \/, xor, \, min, max, abs,
                  sign, plus, succ, msb, lsb, popcount, truncate, trunc, floor, ceiling, round,
                  integer, float, float_integer_part, float_fractional_part, copysign, sqrt, exp,
                  log, log2, log10, sin, cos, tan, cot, asin, acos, atan, atan2, acot, sinh, cosh,
                  tanh, asinh, acosh, atanh, random]),
    operand(A),
    ( Expression =.. [Name, A] ; operand(B), Expression =.. [Name, A, B] ).

operand(Term) :- ( member(Term, [_, a, [1|_], 2]) ; odd_number(Term) ; Term = -Term ).

% Goal is needed afterwards, so an endless result is not collected, and runs out of memory.
ends_well(Goal) :-
    catch(ignore(Goal), Ball, true),
    ( var(Ball) -> true ; is_error(Ball, Goal) ),
    seen, told.

is_error(error(Formal, _), _) :- nonvar(Formal), !.
is_error(Ball, Goal) :- write_term(threw(Goal, Ball), [max_depth(8)]), nl, fail.

finite(Term) :- member(Term, [_, '', [], f(_, b), a/1, "12", [a-1, _], [1|_], [1|b]]).
finite(Suspended) :- freeze(Suspended, true).
finite(Number) :- odd_number(Number).
finite(Closed) :- open_string(a, Closed), close(Closed).

odd_number(Number) :-
    member(Expression, [0, -1, 1.5, inf, 1 << 40, min_tagged_integer, 1 << 100, -(1 << 100)]),
    Number is Expression.

cyclic(X) :- member(X, [[1|X], [X], f(X), m:X, _^X, (true, X)]).

% These go on for as long as their list or term does.
follows_cycles(Name) :- sub_atom(Name, 0, _, _, ord_).
follows_cycles(Name) :-
    memberchk(Name, [clumped, convlist, delete, exclude, foldl, include, intersection, last,
                     maplist, max_list, max_member, member, memberchk, min_list, min_member, nextto,
                     nth0, nth1, reverse, sub_term, subset, subtract, sum_list, sumlist, union]).

is_long_task(tab, Count) :- integer(Count), Count > 1000.

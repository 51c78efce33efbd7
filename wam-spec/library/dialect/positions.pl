% In SWI-Prolog's dialect arg/3 searches for a position that is open. The call that does so costs its
% clause a frame, so it is left out where an earlier goal shows that the position is a number.
%
% Before and After are terms whose variables are known to be numbers, the latest first.

without_idle_searches(Goal, Before, After, Body) :-
    (   Goal = (First, Rest)
    ->  Body = (A, B),
        without_idle_searches(First, Before, Middle, A), without_idle_searches(Rest, Middle, After, B)
    ;   is_guarded_arg(Goal, Position, Plain)
    ->  After = [Position|Before],
        ( is_known_number(Position, Before, 0) -> Body = Plain ; Body = Goal )
    ;   Goal = (Either ; Or)
    ->  Body = (A ; B),
        ( opening_comparison(Either, Compared) -> After = [Compared|Before] ; After = Before ),
        without_idle_searches(Either, Before, _, A), without_idle_searches(Or, After, _, B)
    ;   Goal = (If -> Then)
    ->  Body = (A -> B), without_idle_searches((If, Then), Before, After, (A, B))
    ;   Goal = (\+ Inner), is_plain_body(Inner)
    ->  Body = (\+ A), After = Before, without_idle_searches(Inner, Before, _, A)
    ;   Goal = forall(Each, Holds), is_library_goal(Goal), is_plain_body((Each, Holds))
    ->  Body = forall(A, B), After = Before, without_idle_searches((Each, Holds), Before, _, (A, B))
    ;   Body = Goal,
        ( leaves_numbers(Goal, Numbers) -> After = [Numbers|Before] ; After = Before )
    ).

is_guarded_arg(( nonvar(Position) -> Plain ; '$arg_in'(_, _, _) ), Position, Plain).

% Its operands have been evaluated whichever branch is taken.
opening_comparison(Goal, Compared) :-
    (   ( Goal = (First, _) ; Goal = (First -> _) )
    ->  opening_comparison(First, Compared)
    ;   is_comparison_of_numbers(Goal), Compared = Goal
    ).

is_comparison_of_numbers(Goal) :- functor(Goal, Name, 2), memberchk(Name, [<, =<, >, >=, =:=, =\=]).

leaves_numbers(Value is Expression, Value + Expression).
leaves_numbers(integer(Number), Number).
leaves_numbers(functor(_, _, Arity), Arity).
leaves_numbers(between(Low, High, Number), Number) :- is_library_goal(between(Low, High, Number)).
leaves_numbers(Goal, Goal) :- is_comparison_of_numbers(Goal).

% Looking further back would make a long clause take quadratic time.
most_recalled_goals(64).

is_known_number(Variable, [Term|Terms], Passed) :-
    (   term_variables(Term, Variables), member(Known, Variables), Known == Variable
    ->  true
    ;   most_recalled_goals(Most), Passed < Most, Next is Passed + 1,
        is_known_number(Variable, Terms, Next)
    ).

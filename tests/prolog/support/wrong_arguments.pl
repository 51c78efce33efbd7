% Calls every built-in and library predicate with each kind of term in each position. A call must
% succeed, fail or raise an error. Run it in an empty folder, with little memory:
%
%     wamgen run wrong_arguments.pl -g main --memory 2M

main :-
    setof(Name/Arity, tested(Name, Arity), Indicators),
    forall(( member(Name/Arity, Indicators), goal(Name, Arity, Goal) ), ends_well(Goal)),
    length(Indicators, Count),
    format("~N~d predicates~n", [Count]).

tested(Name, Arity) :-
    predicate_property(Head, built_in),
    functor(Head, Name, Arity),
    \+ memberchk(Name, [halt, throw]).

goal(Name, Arity, Goal) :-
    Others is Arity - 1, Others >= 0,
    length(Usual, Others),
    member(Filler, [a, 1, [a, b]]),
    % The last argument is often an output.
    ( maplist(=(Filler), Usual) ; append(Inputs, [_], Usual), maplist(=(Filler), Inputs) ),
    ( finite(Odd) ; \+ follows_cycles(Name), cyclic(Odd) ),
    select(Odd, Arguments, Usual),
    \+ is_long_task(Name, Odd),
    Goal =.. [Name|Arguments].

% Goal is needed afterwards, so an endless result is not collected, and runs out of memory.
ends_well(Goal) :-
    catch(ignore(Goal), Ball, true),
    ( var(Ball) -> true ; is_error(Ball, Goal) ),
    seen, told.

is_error(error(Formal, _), _) :- nonvar(Formal), !.
is_error(Ball, Goal) :- write_term(threw(Goal, Ball), [max_depth(8)]), nl, fail.

finite(Term) :- member(Term, [_, '', [], 0, -1, 1.5, f(_, b), a/1, "12", [a-1, _], [1|_], [1|b]]).
finite(Number) :- member(Expression, [1 << 40, 1 << 100, -(1 << 100), inf]), Number is Expression.
finite(Closed) :- open_string(a, Closed), close(Closed).

cyclic(X) :- member(X, [[1|X], [X], f(X), m:X, _^X, (true, X)]).

% These go on for as long as their list or term does.
follows_cycles(Name) :- sub_atom(Name, 0, _, _, ord_).
follows_cycles(Name) :-
    memberchk(Name, [clumped, convlist, delete, exclude, foldl, include, intersection, last,
                     maplist, max_list, max_member, member, memberchk, min_list, min_member, nextto,
                     nth0, nth1, reverse, sub_term, subset, subtract, sum_list, sumlist, union]).

is_long_task(tab, Count) :- integer(Count), Count > 1000.

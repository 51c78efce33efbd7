% What the loader does for a program that imports library(clpfd). Comparisons that follow each other get
% one test of their inputs, and are plain arithmetic if those are integers:
%
%     N #> 0, M #= N - 1, p(M)
%     ( integer(N) -> N > 0, M is N - 1, p(M) ; N #> 0, M #= N - 1, p(M) )
%
% A copy of the clause goes along with it, whose variables are bound to `seen` as they occur.

:- private_dynamic('$imported_clpfd'/0).

fd_note_import :- ( '$imported_clpfd' -> true ; assertz('$imported_clpfd') ).

fd_quickened_body(Head, Body, Module, Quick) :-
    (   '$imported_clpfd', \+ fd_is_comparison(Head, _, _, _)
    ->  copy_term_nat(Head-Body, HeadCopy-Copy), fd_mark_seen(HeadCopy),
        fd_quickened(Body, Copy, Module, [], Quick)
    ;   Quick = Body
    ).

fd_mark_seen(Copy) :- term_variables(Copy, Variables), fd_mark_each(Variables).

fd_mark_each([]).
fd_mark_each([seen|Variables]) :- fd_mark_each(Variables).

fd_is_comparison(Goal, Name, A, B) :-
    compound(Goal), functor(Goal, Name, 2), fd_plain_comparison(Name, _), arg(1, Goal, A),
    arg(2, Goal, B).

fd_means_library(Goal, Module) :- \+ is_program_goal(Module, Goal), \+ is_program_goal(user, Goal).

fd_plain_comparison(#=, =:=).  fd_plain_comparison(#<, <).  fd_plain_comparison(#=<, =<).
fd_plain_comparison(#\=, =\=). fd_plain_comparison(#>, >).  fd_plain_comparison(#>=, >=).

% --- Bodies -----------------------------------------------------------------------------------

% Known has the variables that are sure to be integers.
fd_quickened(Body, Copy, Module, Known, Quick) :-
    fd_first_goal(Body, Copy, Goal, GoalCopy, Rest),
    (   fd_comparisons(Body, Copy, Module, Known, More, Tests, Plains, Goals, Left)
    ->  (   Tests == []
        ->  fd_followed(Left, Plains, Module, More, Quick)
        ;   fd_is_short(Left)
        ->  fd_followed(Left, Plains, Module, More, Then), fd_guarded(Tests, Then, Body, Quick)
        ;   goals_conjunction(Plains, Then), goals_conjunction(Goals, Else),
            fd_guarded(Tests, Then, Else, First), fd_followed(Left, [First], Module, Known, Quick)
        )
    ;   fd_is_short(rest(Body, Copy)), fd_condition_tests(Goal, GoalCopy, Module, Known, More, Tests)
    ->  fd_quickened(Body, Copy, Module, More, Then), fd_guarded(Tests, Then, Body, Quick)
    ;   fd_quickened_inside(Goal, GoalCopy, Module, Known, First),
        fd_followed(Rest, [First], Module, Known, Quick)
    ).

% Rest is rest(Goals, Copy) or none.
fd_first_goal(Body, Copy, Goal, GoalCopy, Rest) :-
    (   nonvar(Body), Body = (Goal, Others)
    ->  Copy = (GoalCopy, OthersCopy), Rest = rest(Others, OthersCopy)
    ;   Goal = Body, GoalCopy = Copy, Rest = none
    ).

fd_followed(none, Goals, _, _, Quick) :- goals_conjunction(Goals, Quick).
fd_followed(rest(Body, Copy), Goals, Module, Known, Quick) :-
    fd_quickened(Body, Copy, Module, Known, Last), append(Goals, [Last], All),
    goals_conjunction(All, Quick).

fd_guarded(Tests, Then, Else, ( Test -> Then ; Else )) :- goals_conjunction(Tests, Test).

% What follows a test goes into both its branches, where it gains from what the test found, and a loop
% needs no frame. With more goals than this, the copies would cost more than they gain.
fd_most_copied_goals(10).

fd_is_short(none).
fd_is_short(rest(Body, _)) :- fd_most_copied_goals(Most), fd_count_goals(Body, Most, _).

fd_count_goals(Body, Most, Left) :-
    (   nonvar(Body), control_parts(Body, A, B)
    ->  fd_count_goals(A, Most, Middle), fd_count_goals(B, Middle, Left)
    ;   Most > 0, Left is Most - 1
    ).

% The comparisons that start a body, their plain forms, and the tests that allow those.
fd_comparisons(Body, Copy, Module, Known0, Known, Tests, [Plain|Plains], [Goal|Goals], Left) :-
    fd_first_goal(Body, Copy, Goal, GoalCopy, Rest),
    fd_plain_goal(Goal, GoalCopy, Module, Known0, Known1, Tests, Later, Conditions, Plain),
    fd_more_comparisons(Rest, Module, Known1, Known, Later, Conditions, Plains, Goals, Left).

fd_more_comparisons(Rest, Module, Known0, Known, Tests, End, Plains, Goals, Left) :-
    (   Rest = rest(Body, Copy), fd_first_goal(Body, Copy, Goal, GoalCopy, Next),
        fd_plain_goal(Goal, GoalCopy, Module, Known0, Known1, Tests, Later, Conditions, Plain),
        Conditions == []
    ->  Plains = [Plain|MorePlains], Goals = [Goal|MoreGoals],
        fd_more_comparisons(Next, Module, Known1, Known, Later, End, MorePlains, MoreGoals, Left)
    ;   Known = Known0, Tests = End, Plains = [], Goals = [], Left = Rest
    ).

% A condition that holds a call needs a choice point, so its inputs are better tested outside it.
fd_condition_tests(Goal, Copy, Module, Known0, Known, Tests) :-
    subsumes_term(( _ -> _ ; _ ), Goal), Goal = ( If -> _ ; _ ), Copy = ( IfCopy -> _ ; _ ),
    fd_first_goal(If, IfCopy, First, FirstCopy, _),
    fd_is_comparison(First, _, _, _), fd_means_library(First, Module), ground(FirstCopy),
    fd_input_tests(First, Known0, Known, Tests, []), Tests \== [].

fd_quickened_inside(Goal, Copy, Module, Known, Quick) :-
    (   fd_runs_its_goals(Goal), argument_kinds(Module, Goal, Kinds), is_library_goal(Goal)
    ->  Goal =.. [Name|Arguments], Copy =.. [_|Copies],
        fd_mark_data(Kinds, Copies),
        fd_quickened_arguments(Kinds, Arguments, Copies, Module, Known, Results),
        Quick =.. [Name|Results]
    ;   Quick = Goal
    ),
    fd_mark_seen(Copy).

% At once, and in the order of the text. In a goal that runs later, a variable may no longer be new.
fd_runs_its_goals(Goal) :-
    compound(Goal), functor(Goal, Name, _),
    memberchk(Name, [',', ;, ->, *->, \+, once, ignore, forall, findall, aggregate_all, catch, time]).

fd_mark_data([], []).
fd_mark_data([Kind|Kinds], [Copy|Copies]) :-
    ( Kind == 0 -> true ; fd_mark_seen(Copy) ), fd_mark_data(Kinds, Copies).

fd_quickened_arguments([], [], [], _, _, []).
fd_quickened_arguments([Kind|Kinds], [Goal|Goals], [Copy|Copies], Module, Known, [Result|Results]) :-
    ( Kind == 0 -> fd_quickened(Goal, Copy, Module, Known, Result) ; Result = Goal ),
    fd_quickened_arguments(Kinds, Goals, Copies, Module, Known, Results).

% --- One comparison ---------------------------------------------------------------------------

% Plain does what Goal does if the tests, which end in Later, and then the conditions hold. Known has
% the variables that are integers by then. It fails if there is no such goal, or an input is still new.
fd_plain_goal(Goal, Copy, Module, Known0, Known, Tests, Later, Conditions, Plain) :-
    fd_is_comparison(Goal, Name, A, B), fd_is_comparison(Copy, _, ACopy, BCopy),
    fd_means_library(Goal, Module),
    fd_is_evaluable(A, Conditions, More), fd_is_evaluable(B, More, []),
    (   Name == (#=), fd_result_side(A, ACopy, B, BCopy, Known0, Result, ResultCopy, Value, ValueCopy)
    ->  ground(ValueCopy), fd_input_tests(Value, Known0, Known1, Tests, Last),
        ( var(ResultCopy) -> Last = Later ; Last = [( var(Result) ; integer(Result) )|Later] ),
        Known = [Result|Known1], Plain = (Result is Value)
    ;   ground(Copy), fd_input_tests(Goal, Known0, Known, Tests, Later),
        fd_plain_comparison(Name, Comparison), Plain =.. [Comparison, A, B]
    ),
    fd_mark_seen(Copy).

fd_result_side(A, ACopy, B, BCopy, Known, Result, ResultCopy, Value, ValueCopy) :-
    (   var(A), \+ fd_is_known(A, Known), nonvar(BCopy)
    ->  Result = A, ResultCopy = ACopy, Value = B, ValueCopy = BCopy
    ;   var(B), \+ fd_is_known(B, Known),
        Result = B, ResultCopy = BCopy, Value = A, ValueCopy = ACopy
    ).

fd_is_known(X, Known) :- member(Y, Known), X == Y, !.

fd_input_tests(Term, Known0, Known, Tests, Later) :-
    term_variables(Term, Inputs), fd_integer_tests(Inputs, Known0, Known, Tests, Later).

fd_integer_tests([], Known, Known, Tests, Tests).
fd_integer_tests([X|Xs], Known0, Known, Tests, Later) :-
    (   fd_is_known(X, Known0)
    ->  fd_integer_tests(Xs, Known0, Known, Tests, Later)
    ;   Tests = [integer(X)|Rest], fd_integer_tests(Xs, [X|Known0], Known, Rest, Later)
    ).

% is/2 gives the expression the same value, under these conditions.
fd_is_evaluable(Expression, Conditions, Rest) :-
    (   fd_is_plain(Expression)
    ->  Conditions = Rest
    ;   ( Expression = -A ; Expression = \ A )
    ->  fd_is_evaluable(A, Conditions, Rest)
    ;   (   ( Expression = A + B ; Expression = A - B )
        ->  Name = (+)
        ;   fd_function(Expression, Name, A, B)
        ),
        \+ memberchk(Name, [rdiv, msb, lsb, popcount]),
        fd_is_evaluable(A, Conditions, Middle), fd_is_evaluable(B, Middle, Last),
        (   fd_divides(Name) -> ( integer(B) -> B =\= 0, Last = Rest ; Last = [B =\= 0|Rest] )
        ;   Name == (^) -> ( integer(B) -> B >= 0, Last = Rest ; Last = [B >= 0|Rest] )
        ;   Last = Rest
        )
    ).

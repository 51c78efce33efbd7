% What the loader does for a program that imports library(clpfd). Comparisons that follow each other get
% one test of their inputs, and are plain arithmetic if those are integers:
%
%     N #> 0, M #= N - 1     becomes     ( integer(N) -> N > 0, M is N - 1 ; N #> 0, M #= N - 1 )
%
% A copy of the clause goes along with it, whose variables are bound to `seen` as they occur.

:- private_dynamic('$imported_clpfd'/0).

fd_note_import :- ( '$imported_clpfd' -> true ; assertz('$imported_clpfd') ).

fd_quickened_body(Head, Body, Module, Quick) :-
    (   '$imported_clpfd', \+ fd_is_comparison(Head, _, _, _)
    ->  copy_term_nat(Head-Body, HeadCopy-Copy), fd_mark_seen(HeadCopy),
        fd_quickened(Body, Copy, Module, Quick)
    ;   Quick = Body
    ).

fd_mark_seen(Copy) :- term_variables(Copy, Variables), fd_mark_each(Variables).

fd_mark_each([]).
fd_mark_each([seen|Variables]) :- fd_mark_each(Variables).

fd_is_comparison(Goal, Name, A, B) :-
    compound(Goal), functor(Goal, Name, 2), fd_plain_comparison(Name, _), arg(1, Goal, A),
    arg(2, Goal, B).

fd_plain_comparison(#=, =:=).  fd_plain_comparison(#<, <).  fd_plain_comparison(#=<, =<).
fd_plain_comparison(#\=, =\=). fd_plain_comparison(#>, >).  fd_plain_comparison(#>=, >=).

% --- Bodies -----------------------------------------------------------------------------------

fd_quickened(Body, Copy, Module, Quick) :-
    fd_first_goal(Body, Copy, Goal, GoalCopy, Rest),
    (   fd_plain_goal(Goal, GoalCopy, Module, [], Known, Tests, Later, Conditions, Plain)
    ->  fd_plain_run(Rest, Module, Known, Later, Conditions, Plains, Goals, Left),
        goals_conjunction([Plain|Plains], Then),
        (   Tests == []
        ->  First = Then
        ;   goals_conjunction(Tests, Test), goals_conjunction([Goal|Goals], Else),
            First = ( Test -> Then ; Else )
        )
    ;   fd_quickened_inside(Goal, GoalCopy, Module, First), Left = Rest
    ),
    (   Left = rest(Others, OthersCopy)
    ->  Quick = (First, Last), fd_quickened(Others, OthersCopy, Module, Last)
    ;   Quick = First
    ).

% Rest is rest(Goals, Copy) or none.
fd_first_goal(Body, Copy, Goal, GoalCopy, Rest) :-
    (   nonvar(Body), Body = (Goal, Others)
    ->  Copy = (GoalCopy, OthersCopy), Rest = rest(Others, OthersCopy)
    ;   Goal = Body, GoalCopy = Copy, Rest = none
    ).

% The comparisons that can share the test of the one before.
fd_plain_run(Rest, Module, Known0, Tests, End, Plains, Goals, Left) :-
    (   Rest = rest(Body, Copy), fd_first_goal(Body, Copy, Goal, GoalCopy, Next),
        fd_plain_goal(Goal, GoalCopy, Module, Known0, Known, Tests, Later, Conditions, Plain),
        Conditions == []
    ->  Plains = [Plain|MorePlains], Goals = [Goal|MoreGoals],
        fd_plain_run(Next, Module, Known, Later, End, MorePlains, MoreGoals, Left)
    ;   Tests = End, Plains = [], Goals = [], Left = Rest
    ).

fd_quickened_inside(Goal, Copy, Module, Quick) :-
    (   argument_kinds(Module, Goal, Kinds), is_library_goal(Goal), memberchk(0, Kinds)
    ->  Goal =.. [Name|Arguments], Copy =.. [_|Copies],
        fd_mark_data(Kinds, Copies),
        fd_quickened_arguments(Kinds, Arguments, Copies, Module, Results), Quick =.. [Name|Results]
    ;   Quick = Goal
    ),
    fd_mark_seen(Copy).

fd_mark_data([], []).
fd_mark_data([Kind|Kinds], [Copy|Copies]) :-
    ( Kind == 0 -> true ; fd_mark_seen(Copy) ), fd_mark_data(Kinds, Copies).

fd_quickened_arguments([], [], [], _, []).
fd_quickened_arguments([Kind|Kinds], [Argument|Arguments], [Copy|Copies], Module, [Result|Results]) :-
    ( Kind == 0 -> fd_quickened(Argument, Copy, Module, Result) ; Result = Argument ),
    fd_quickened_arguments(Kinds, Arguments, Copies, Module, Results).

% --- One comparison ---------------------------------------------------------------------------

% Plain does what Goal does if the tests, which end in Later, and then the conditions hold. Known has
% the variables that are integers by then. It fails if there is no such goal, or an input is still new.
fd_plain_goal(Goal, Copy, Module, Known0, Known, Tests, Later, Conditions, Plain) :-
    fd_is_comparison(Goal, Name, A, B), fd_is_comparison(Copy, _, ACopy, BCopy),
    \+ is_program_goal(Module, Goal), \+ is_program_goal(user, Goal),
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

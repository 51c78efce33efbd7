% freeze/2. The attribute is a goal, or '$both'(Earlier, Later).

:- public(freeze/2).

:- hidden('$both').

freeze(Variable, Goal) :- ( var(Variable) -> add_frozen(Variable, Goal) ; call(Goal) ).

add_frozen(Variable, Goal) :-
    (   get_attr(Variable, freeze, Earlier)
    ->  put_attr(Variable, freeze, '$both'(Earlier, Goal))
    ;   put_attr(Variable, freeze, Goal)
    ).

thaw(Goals, Other) :- ( var(Other) -> add_frozen(Other, Goals) ; call_frozen(Goals) ).

call_frozen(Goals) :-
    (   nonvar(Goals), Goals = '$both'(Earlier, Later)
    ->  call_frozen(Earlier), call_frozen(Later)
    ;   call(Goals)
    ).

frozen_residue(Variable, Goals, Rest) :-
    get_attr(Variable, freeze, Frozen), frozen_goals(Frozen, Variable, Goals, Rest).

frozen_goals(Frozen, Variable, Goals, Rest) :-
    (   nonvar(Frozen), Frozen = '$both'(Earlier, Later)
    ->  frozen_goals(Earlier, Variable, Goals, Middle), frozen_goals(Later, Variable, Middle, Rest)
    ;   suspended_goal(Frozen, Shown), Goals = [freeze(Variable, Shown)|Rest]
    ).

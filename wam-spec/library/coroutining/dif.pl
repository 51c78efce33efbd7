% dif/2. A difference is difference(Variables, Values): two lists that must not become identical, or
% two atoms `settled`. Each variable of the lists has it in its attribute.
%
% Only the first pair is looked at when a variable is bound. So a difference between two long terms
% costs no more for each binding than one between two variables.

:- public(dif/2).

dif(A, B) :-
    (   pairs_to_unify(A, B, Variables, Values)
    ->  Variables \== [],
        Difference = difference(Variables, Values),
        watch_pairs(Variables, Values, Difference)
    ;   true
    ).

% In the order of the text. Fails if the terms cannot be unified.
pairs_to_unify(A, B, Variables, Values) :-
    (   var(A), A \== B -> Variables = [A], Values = [B]
    ;   '$unifier'(A, B, Last = LastValues), reverse(Last, Variables), reverse(LastValues, Values)
    ).

watch_pairs([], [], _).
watch_pairs([Variable|Variables], [Value|Values], Difference) :-
    add_differences(Variable, [Difference]),
    ( var(Value) -> add_differences(Value, [Difference]) ; true ),
    watch_pairs(Variables, Values, Difference).

add_differences(Variable, New) :-
    (   get_attr(Variable, dif, Old)
    ->  append(New, Old, All), put_attr(Variable, dif, All)
    ;   put_attr(Variable, dif, New)
    ).

review_differences(Differences, Other) :-
    (   var(Other)
    ->  open_differences(Differences, Open), ( Open == [] -> true ; add_differences(Other, Open) )
    ;   true
    ),
    review_each_difference(Differences).

open_differences([], []).
open_differences([Difference|Differences], Open) :-
    ( arg(1, Difference, settled) -> Open = Rest ; Open = [Difference|Rest] ),
    open_differences(Differences, Rest).

review_each_difference([]).
review_each_difference([Difference|Differences]) :-
    Difference = difference(Variables, Values),
    ( Variables == settled -> true ; review_pairs(Variables, Values, Difference) ),
    review_each_difference(Differences).

% Fails if all are identical.
review_pairs([A|As], [B|Bs], Difference) :-
    (   A == B
    ->  review_pairs(As, Bs, Difference)
    ;   ( var(A) ; var(B) )
    ->  set_pairs(Difference, [A|As], [B|Bs])
    ;   pairs_to_unify(A, B, Variables, Values)
    ->  watch_pairs(Variables, Values, Difference),
        append(Variables, As, AllVariables), append(Values, Bs, AllValues),
        set_pairs(Difference, AllVariables, AllValues)
    ;   set_pairs(Difference, settled, settled)
    ).

set_pairs(Difference, Variables, Values) :-
    setarg(1, Difference, Variables), setarg(2, Difference, Values).

difference_residue(Variable, Goals, Rest) :-
    get_attr(Variable, dif, Differences), difference_goals(Differences, Goals, Rest).

% The oldest comes first.
difference_goals([], Goals, Goals).
difference_goals([Difference|Older], Goals, Rest) :-
    Difference = difference(As, Bs),
    (   As \== settled,
        (   As = [A], Bs = [B]
        ->  pairs_to_unify(A, B, Variables, Values)
        ;   pairs_to_unify(As, Bs, Variables, Values)
        )
    ->  set_pairs(Difference, settled, settled),
        difference_goal(Variables, Values, Goal),
        difference_goals(Older, Goals, [Goal|Rest])
    ;   difference_goals(Older, Goals, Rest)
    ).

difference_goal([A], [B], Goal) :- !, Goal = dif(A, B).
difference_goal(Variables, Values, dif(A, B)) :- A =.. [f|Variables], B =.. [f|Values].

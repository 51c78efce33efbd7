:- include(support/driver).

% The goals that a goal leaves, on a copy that has no attributes.
left(Goal, Copy-Residues) :- copy_term(Goal, Own), call(Own), copy_term(Own, Copy, Residues).
runs(Goal) :- \+ \+ Goal.

colour:attr_unify_hook(Allowed, Other) :-
    (   get_attr(Other, colour, Theirs)
    ->  intersection(Allowed, Theirs, Both), Both \== [], put_attr(Other, colour, Both)
    ;   var(Other) -> put_attr(Other, colour, Allowed)
    ;   memberchk(Other, Allowed)
    ).
colour:attribute_goals(X) --> { get_attr(X, colour, Allowed) }, [colour(X, Allowed)].
colour(X, Allowed) :- put_attr(Y, colour, Allowed), X = Y.

quiet:attr_unify_hook(_, _).

first(1) :- !.
first(2).
positive(1, Y) :- Y > 0.
:- dynamic stored/1.
stored(1).
stored(2).
sum_lazily(List, Sum0, Sum) :- freeze(List, add_first(List, Sum0, Sum)).
add_first([], Sum, Sum).
add_first([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum_lazily(Xs, Sum1, Sum).

case(left(put_attr(_, quiet, 1), _)).
case(left((put_attr(X, quiet, 1), put_attr(X, quiet, 2), put_attr(X, colour, [a])), _)).
case(left((put_attr(X, quiet, 1), put_attr(X, colour, [a]), del_attr(X, quiet)), _)).
case(runs((put_attr(X, quiet, 1), del_attr(X, quiet), \+ attvar(X), var(X)))).
case(runs((put_attr(X, quiet, 1), ( put_attr(X, quiet, 2), fail ; get_attr(X, quiet, 1) )))).
case(runs((put_attrs(X, att(a, 1, att(b, 2, []))), get_attrs(X, As), print(As), del_attrs(X),
           \+ attvar(X)))).
case(runs((put_attr(X, quiet, f(Y)), put_attr(Y, quiet, X), term_attvars(g(X, _), [A, B]),
           A-B == X-Y))).
case(put_attr(a, quiet, 1)).
case(put_attr(_, f(x), 1)).
case(put_attr(_, _, 1)).
case(get_attr(a, quiet, _)).
case(del_attr(a, quiet)).
case(left((colour(X, [a, b]), colour(Y, [b, c]), X = Y), _)).
case((colour(X, [a, b]), member(X, [a, c, b]))).
case(runs((colour(X, [a]), copy_term(X, Y), X \== Y, Y \= b, copy_term_nat(X, Z), Z = b))).
case(runs((colour(X, [a]), findall(X, true, [Y]), Y \= b))).
case(runs((colour(X, [a]), catch(throw(X-1), Y-_, true), Y \= b))).
case(runs((colour(X, [a]), assertz(stored(f(X))), retract(stored(f(Y))), \+ attvar(Y)))).
case(runs((colour(X, [a]), nb_setval(kept, f(X)), nb_getval(kept, f(Y)), attvar(Y)))).
case(unifiable(f(X, _, Z), f(1, Z, X), _)).
case(unifiable(a, b, _)).
case(runs((freeze(X, write(woken)), unify_with_occurs_check(f(X, _), f(g(_), a))))).
case(runs((freeze(X, true), unify_with_occurs_check(X, f(X))))).
case(runs((freeze(X, write(woken)), subsumes_term(X, a)))).
case(runs((freeze(X, fail), unifiable(X, a, [_]), \+ ?=(X, a)))).
case(runs((call_residue_vars((freeze(_, true), freeze(Y, true), Y = 1), [V]), attvar(V)))).

compiled_case((freeze(X, write(woken)), X = 1, write(after))).
compiled_case((freeze(X, Y = 1), X = a, Y > 0)).
compiled_case((freeze(X, Y = 1), positive(X, Y))).
compiled_case((freeze(X, X > 1), first(X))).
compiled_case((freeze(X, member(_, [a, b])), first(X))).
compiled_case((freeze(X, member(Y, [1, 2])), X = a, Y > 1)).
compiled_case((freeze(X, fail), ( X = 1 -> write(then) ; write(else) ), del_attrs(X))).
compiled_case((freeze(X, fail), ( X = [_|_] -> write(then) ; write(else) ), del_attrs(X))).
compiled_case((freeze(X, fail), X \= 1, del_attrs(X))).
compiled_case((freeze(X, write(woken)), X = 1, fail)).
compiled_case((freeze(X, throw(up)), X is 1 + 1)).
compiled_case((freeze(X, X > 1), stored(X))).
compiled_case((freeze(X, X > 1), between(1, 3, X))).
compiled_case((freeze(X, write(a)), freeze(Y, write(b)), X = Y, write(c), Y = 1)).
compiled_case((freeze(X, write(x)), freeze(Y, write(y)), f(Y, X) = f(1, 2))).
compiled_case((sum_lazily(List, 0, _), numlist(1, 5, List))).
case(runs((freeze(X, X > 1), retract(stored(X)), findall(Y, stored(Y), Left), print(Left)))).
case(left((freeze(X, a), freeze(X, b)), _)).
case(runs((freeze(X, a), frozen(X, Goal), Goal = freeze(Y, Shown), X == Y, print(Shown)))).
case(frozen(_, _)).

case(left(dif(_, _), _)).
case(left(dif(_, a), _)).
case(left(dif(f(_, _), f(1, 2)), _)).
case(left((dif(f(X, _), f(1, 2)), X = 1), _)).
case(left((dif(f(X, _), f(1, 2)), X = 2), _)).
case(dif(X, X)).
case(dif(a, b)).
case(dif(1, 1.0)).
compiled_case((dif(X, Y), X = Y)).
compiled_case((dif(X, Y), member(X, [a, b]), member(Y, [a, b]))).
compiled_case((dif(X, Y), X = f(A), Y = f(B), A = 1, member(B, [1, 2]))).

case(left(when(nonvar(_), true), _)).
case(left(when((nonvar(_) ; ground(_)), true), _)).
case(when(_, true)).
case(when(foo, true)).
compiled_case((when(ground(X + Y), write(ground)), X = f(Z), Y = 1, write(not_yet), Z = 2)).
compiled_case((when(?=(X, Y), write(decided)), X = f(A), write(not_yet), Y = g(A))).
compiled_case((when((nonvar(X) ; nonvar(Y)), write(once)), X = 1, Y = 2)).
compiled_case((when((nonvar(X), nonvar(Y)), write(both)), Y = 2, write(one), X = 1)).

:- table remembered/1.
remembered(1).
case(( put_attr(X, quiet, 1), del_attr(X, quiet), remembered(X) )).
case(( freeze(X, remembered(Y)), X = a, Y > 0 )).

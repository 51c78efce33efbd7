% A Boyer-Moore prover kernel: rewrites a formula with lemmas, then checks that it is a tautology.

iterations(28).

benchmark :-
    conjecture(Formula),
    rewrite(Formula, Normal),
    tautology(Normal, [], []),
    Normal = if(_, _, _).

conjecture(implies(and(implies(X, Y), and(implies(Y, Z), implies(Z, U))), implies(X, U))) :-
    X = f(plus(plus(a, b), plus(c, zero))),
    Y = f(times(times(a, b), plus(c, d))),
    Z = lessp(remainder(a, b), member(a, reverse(append(b, c)))),
    U = equal(plus(a, b), difference(length(reverse(x)), y)).

rewrite(Term, Term) :-
    atomic(Term),
    !.
rewrite(Term, Normal) :-
    functor(Term, Name, Arity),
    functor(Middle, Name, Arity),
    rewrite_arguments(Arity, Term, Middle),
    (   lemma(Middle, Next)
    ->  rewrite(Next, Normal)
    ;   Normal = Middle
    ).

rewrite_arguments(0, _, _) :- !.
rewrite_arguments(N, Term, Middle) :-
    arg(N, Term, Old),
    arg(N, Middle, New),
    rewrite(Old, New),
    M is N - 1,
    rewrite_arguments(M, Term, Middle).

% tautology(+Formula, +AssumedTrue, +AssumedFalse)
tautology(Formula, True, _) :-
    known_true(Formula, True),
    !.
tautology(if(Test, Then, Else), True, False) :-
    (   known_true(Test, True)
    ->  tautology(Then, True, False)
    ;   known_false(Test, False)
    ->  tautology(Else, True, False)
    ;   tautology(Then, [Test|True], False),
        tautology(Else, True, [Test|False])
    ).

known_true(t, _) :- !.
known_true(Formula, True) :- among(Formula, True).

known_false(f, _) :- !.
known_false(Formula, False) :- among(Formula, False).

among(X, [X|_]) :- !.
among(X, [_|Xs]) :- among(X, Xs).

lemma(and(P, Q), if(P, if(Q, t, f), f)).
lemma(or(P, Q), if(P, t, if(Q, t, f))).
lemma(not(P), if(P, f, t)).
lemma(implies(P, Q), if(P, if(Q, t, f), t)).
lemma(iff(P, Q), and(implies(P, Q), implies(Q, P))).
lemma(if(if(A, B, C), D, E), if(A, if(B, D, E), if(C, D, E))).
lemma(zerop(X), or(equal(X, zero), not(numberp(X)))).
lemma(fix(X), if(numberp(X), X, zero)).
lemma(greaterp(X, Y), lessp(Y, X)).
lemma(plus(plus(X, Y), Z), plus(X, plus(Y, Z))).
lemma(plus(X, add1(Y)), add1(plus(X, Y))).
lemma(times(X, plus(Y, Z)), plus(times(X, Y), times(X, Z))).
lemma(times(times(X, Y), Z), times(X, times(Y, Z))).
lemma(difference(X, X), zero).
lemma(difference(plus(X, Y), X), fix(Y)).
lemma(remainder(X, X), zero).
lemma(remainder(times(_, X), X), zero).
lemma(equal(plus(X, Y), zero), and(zerop(X), zerop(Y))).
lemma(equal(plus(X, Y), plus(X, Z)), equal(fix(Y), fix(Z))).
lemma(equal(times(X, Y), zero), or(zerop(X), zerop(Y))).
lemma(equal(append(X, Y), append(X, Z)), equal(Y, Z)).
lemma(lessp(remainder(_, Y), Y), not(zerop(Y))).
lemma(lessp(remainder(X, Y), Z), if(lessp(X, Y), lessp(X, Z), not(lessp(Z, Y)))).
lemma(lessp(plus(X, Y), plus(X, Z)), lessp(Y, Z)).
lemma(append(append(X, Y), Z), append(X, append(Y, Z))).
lemma(reverse(append(X, Y)), append(reverse(Y), reverse(X))).
lemma(length(reverse(X)), length(X)).
lemma(member(X, append(Y, Z)), or(member(X, Y), member(X, Z))).
lemma(member(X, reverse(Y)), member(X, Y)).

% Normalises lambda terms with de Bruijn indices, to do arithmetic on Church numerals.

iterations(140).

benchmark :-
    church(2, Two),
    church(3, Three),
    church(4, Four),
    Source = [minus, [power, Two, Four], [plus, Three, [times, Two, Two]]],
    translate(Source, [], Term),
    normal_form(Term, lam(lam(Body))),
    applications(Body, Count),
    Count == 9.

% In source terms a list is an application and fn(Name, Body) is an abstraction.
combinator(plus, fn(m, fn(n, fn(f, fn(x, [m, f, [n, f, x]]))))).
combinator(times, fn(m, fn(n, fn(f, [m, [n, f]])))).
combinator(power, fn(m, fn(n, [n, m]))).
combinator(previous,
           fn(n, fn(f, fn(x, [n, fn(g, fn(h, [h, [g, f]])), fn(u, x), fn(u, u)])))).
combinator(minus, fn(m, fn(n, [n, previous, m]))).

church(N, fn(f, fn(x, Body))) :- church_body(N, Body).

church_body(0, x).
church_body(N, [f, Body]) :- N > 0, M is N - 1, church_body(M, Body).

translate(fn(Name, Body), Scope, lam(Term)) :-
    !,
    translate(Body, [Name|Scope], Term).
translate([Head|Arguments], Scope, Term) :-
    !,
    translate(Head, Scope, Function),
    apply_all(Arguments, Scope, Function, Term).
translate(Name, Scope, ref(Index)) :-
    position(Scope, Name, Index),
    !.
translate(Name, _, Term) :-
    combinator(Name, Source),
    translate(Source, [], Term).

apply_all([], _, Term, Term).
apply_all([Source|Sources], Scope, Function, Term) :-
    translate(Source, Scope, Argument),
    apply_all(Sources, Scope, app(Function, Argument), Term).

position([Name|_], Name, 0).
position([_|Names], Name, Index) :- position(Names, Name, Before), Index is Before + 1.

normal_form(Term, Normal) :-
    head_form(Term, Head),
    normalise_parts(Head, Normal).

normalise_parts(ref(I), ref(I)).
normalise_parts(lam(Body), lam(Normal)) :- normal_form(Body, Normal).
normalise_parts(app(F, A), app(G, B)) :- normalise_parts(F, G), normal_form(A, B).

head_form(app(F, Argument), Result) :-
    !,
    head_form(F, Function),
    (   Function = lam(Body)
    ->  plug_in(Body, 0, Argument, Reduced),
        head_form(Reduced, Result)
    ;   Result = app(Function, Argument)
    ).
head_form(Term, Term).

plug_in(ref(I), Depth, Value, Term) :-
    (   I =:= Depth
    ->  lift(Value, 0, Depth, Term)
    ;   I > Depth
    ->  J is I - 1, Term = ref(J)
    ;   Term = ref(I)
    ).
plug_in(lam(Body), Depth, Value, lam(Term)) :-
    Deeper is Depth + 1,
    plug_in(Body, Deeper, Value, Term).
plug_in(app(F, A), Depth, Value, app(G, B)) :-
    plug_in(F, Depth, Value, G),
    plug_in(A, Depth, Value, B).

lift(ref(I), Bound, _, ref(I)) :- I < Bound, !.
lift(ref(I), _, By, ref(J)) :- J is I + By.
lift(lam(Body), Bound, By, lam(Term)) :- Inner is Bound + 1, lift(Body, Inner, By, Term).
lift(app(F, A), Bound, By, app(G, B)) :- lift(F, Bound, By, G), lift(A, Bound, By, B).

applications(ref(0), 0).
applications(app(ref(1), Body), Count) :- applications(Body, Less), Count is Less + 1.

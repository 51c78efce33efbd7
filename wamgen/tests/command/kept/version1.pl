% The source of version1.img. It uses each kind of thing that compiled code can ask of the machine and
% of the library.

:- op(700, xfx, likes).
:- dynamic(seen/1).
:- initialization(show(initialised)).
:- show(directive).

seen(first).

show(Term) :- writeq(Term), nl.

colour(red, 1).
colour(green, -2.5).
colour(mixed(red, _), 123456789012345678901234567890).
colour([_|_], 3000000000).
colour(7, 'é').

size(X, small) :- X < 10, !.
size(X, Size) :- ( X =:= 10 -> Size = ten ; \+ X < 100 -> Size = huge ; Size = large ).

count(0, []) :- !.
count(N, [N|Ns]) :- M is N - 1, count(M, Ns).

digits([D|Ds]) --> [D], { integer(D) }, !, digits(Ds).
digits([]) --> [].

main :-
    forall(member(Key, [red, green, mixed(red, blue), [a], 7]), ( colour(Key, Value), show(Value) )),
    findall(Size, ( member(N, [1, 10, 50, 100]), size(N, Size) ), Sizes), show(Sizes),
    count(100000, Numbers), foldl(plus, Numbers, 0, Sum), show(Sum),
    Power is 2 ^ 70 // 3 + max(Sum, 1), Root is sqrt(6.25), show(Power - Root),
    assertz(seen(second)), retract(seen(first)), setof(Seen, seen(Seen), All), show(All),
    catch(atom_length(_, _), error(Error, _), show(Error)),
    phrase(digits(Digits), [1, 2, x], Rest), show(Digits likes Rest),
    functor(Term, f, 2), arg(1, Term, a), Term =.. [_, _, b], show(Term),
    atom_codes(Atom, "ok"), format("~a ~d~n", [Atom, 42]).

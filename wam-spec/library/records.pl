% The recorded database: terms filed under a key, each with a reference.

:- public([recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, erase/1, instance/2,
           current_key/1]).

% '$recorded'(Key, Number, Skeleton, Variables, Parts). A compound key is kept with open arguments.
% A clause is a tree, so the parts that a term shares are kept apart: unifying the last two
% arguments puts them back in the skeleton.
:- dynamic('$recorded'/5).

recorda(Key, Term) :- recorda(Key, Term, _).
recorda(Key, Term, Reference) :- new_record(Key, Term, Reference, Fact), asserta(Fact).

recordz(Key, Term) :- recordz(Key, Term, _).
recordz(Key, Term, Reference) :- new_record(Key, Term, Reference, Fact), assertz(Fact).

new_record(Key, Term, Reference, '$recorded'(General, Number, Skeleton, Variables, Parts)) :-
    must_be(nonvar, Key),
    must_be(var, Reference),
    general_key(Key, General),
    '$factored'(Term, Skeleton-(Variables = Parts)),
    flag('$recorded', Number, Number + 1),
    Reference = '$record'(Number).

general_key(Key, General) :- functor(Key, Name, Arity), functor(General, Name, Arity).

recorded(Key, Term) :- recorded(Key, Term, _).

recorded(Key, Term, Reference) :-
    ( var(Key) -> General = Key ; general_key(Key, General) ),
    ( var(Reference) -> Reference = '$record'(Number) ; record_number(Reference, Number) ),
    '$recorded'(General, Number, Term, Parts, Parts).

instance(Reference, Term) :-
    (   nonvar(Reference), Reference = '$clause'(_)
    ->  referenced_clause(Reference, _, Head, Body), Term = (Head :- Body)
    ;   record_number(Reference, Number), '$recorded'(_, Number, Term, Parts, Parts)
    ).

erase(Reference) :-
    (   nonvar(Reference), Reference = '$clause'(Number)
    ->  '$erase_referenced'(Number)
    ;   record_number(Reference, Number), retract('$recorded'(_, Number, _, _, _))
    ->  true
    ;   existence_error(db_reference, Reference)
    ).

% Each once, in the standard order.
current_key(Key) :-
    findall(Name/Arity, ( '$recorded'(General, _, _, _, _), functor(General, Name, Arity) ), Found),
    sort(Found, Keys),
    member(Name/Arity, Keys), functor(Key0, Name, Arity), Key = Key0.

record_number(Reference, Number) :-
    (   var(Reference) -> instantiation_error(Reference)
    ;   Reference = '$record'(Number), integer(Number) -> true
    ;   type_error(db_reference, Reference)
    ).

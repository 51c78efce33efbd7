% Global variables, which are the machine's, and counters.

:- public([b_setval/2, b_getval/2, nb_setval/2, nb_getval/2, nb_current/2, nb_delete/1,
           nb_linkval/2, flag/3, get_flag/2, set_flag/2, current_flag/1,
           gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic('$flag_value'/3).
:- dynamic('$gensym_count'/2).

nb_current(Name, Value) :- must_be(atom, Name), '$global_value'(Name, Value).

% Only the name and the arity of a key count. A flag starts at zero.
flag(Key, Old, New) :-
    must_be(nonvar, Key),
    functor(Key, Name, Arity),
    ( '$flag_value'(Name, Arity, Found) -> Old = Found ; Old = 0 ),
    ( atom(New) -> Value = New ; Value is New ),
    retractall('$flag_value'(Name, Arity, _)),
    assertz('$flag_value'(Name, Arity, Value)).

get_flag(Key, Value) :-
    must_be(nonvar, Key),
    functor(Key, Name, Arity),
    ( '$flag_value'(Name, Arity, Found) -> Value = Found ; Value = 0 ).

set_flag(Key, Value) :- must_be(atomic, Value), flag(Key, _, Value).

current_flag(Key) :- '$flag_value'(Name, Arity, _), functor(Found, Name, Arity), Key = Found.

gensym(Base, Atom) :-
    must_be(atomic, Base),
    ( retract('$gensym_count'(Base, Last)) -> Count is Last + 1 ; Count = 1 ),
    assertz('$gensym_count'(Base, Count)),
    atomic_list_concat([Base, Count], Atom).

reset_gensym :- reset_gensym(_).
reset_gensym(Base) :- retractall('$gensym_count'(Base, _)).

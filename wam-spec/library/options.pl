% library(option): lists of Name(Value) or Name = Value. The first of a name counts.

:- public([option/2, option/3, select_option/3, select_option/4, merge_options/3, meta_options/3]).

option(Option, Options) :- take_option(Option, Options, Found, _), Option = Found.

option(Option, Options, Default) :- select_option(Option, Options, _, Default).

select_option(Option, Options, Rest) :-
    take_option(Option, Options, Found, Others), Option = Found, Rest = Others.

select_option(Option, Options, Rest, Default) :-
    (   take_option(Option, Options, Found, Others)
    ->  Option = Found, Rest = Others
    ;   arg(1, Option, Default), Rest = Options
    ).

% Name(Value) is preferred to Name = Value, wherever they stand.
take_option(Option, Options, Found, Rest) :-
    must_be(list, Options),
    functor(Option, Name, Arity), functor(Found, Name, Arity),
    (   selectchk(Found, Options, Rest)
    ->  true
    ;   Arity =:= 1, arg(1, Found, Value), selectchk(Name = Value, Options, Rest)
    ).

merge_options(New, Old, Merged) :-
    keyed_options(New, First), keyed_options(Old, Second),
    (   First == [] -> pairs_values(Second, Merged)
    ;   Second == [] -> pairs_values(First, Merged)
    ;   append(First, Second, Both), sort(1, @<, Both, Sorted), pairs_values(Sorted, Merged)
    ).

keyed_options(Options, Pairs) :- must_be(list, Options), key_each_option(Options, Pairs).

key_each_option([], []).
key_each_option([Given|Options], [Name/Arity-Option|Pairs]) :-
    must_be(nonvar, Given),
    ( Given = (Key = Value) -> Option =.. [Key, Value] ; Option = Given ),
    functor(Option, Name, Arity),
    key_each_option(Options, Pairs).

meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Given), must_be(list, Given),
    qualify_options(Given, IsMeta, Module, Options).

qualify_options([], _, _, []).
qualify_options([Given|Later], IsMeta, Module, [Option|Options]) :-
    (   nonvar(Given), Given = (Name = Value), call(IsMeta, Name)
    ->  Option = (Name = Module:Value)
    ;   compound(Given), Given =.. [Name, Value], call(IsMeta, Name)
    ->  Option =.. [Name, Module:Value]
    ;   Option = Given
    ),
    qualify_options(Later, IsMeta, Module, Options).

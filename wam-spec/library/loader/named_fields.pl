% library(record): `:- record point(x:integer = 0, y:integer = 0).` defines predicates that reach the
% arguments of a term by name.

:- public([current_record/2]).

% '$record_type'(Name, Module, Declaration).
:- private_dynamic('$record_type'/3).

current_record(Name, Qualified) :-
    module_and_term(Qualified, user, Module, Declaration), '$record_type'(Name, Module, Declaration).

'$note_record'(Name, Module, Declaration) :-
    retractall('$record_type'(Name, Module, _)), assertz('$record_type'(Name, Module, Declaration)).

define_records(Records, Module, Context) :-
    must_be(compound, Records),
    (   Records = (First, Later)
    ->  define_records(First, Module, Context), define_records(Later, Module, Context)
    ;   Records =.. [Name|Declared],
        record_fields(Declared, 1, Fields),
        functor(Records, Name, Arity),
        findall(Clause, record_clause_for(Name/Arity, Fields, Clause), Clauses),
        load_expanded(Clauses, Context),
        context_mode(Context, Mode),
        run_or_defer(Mode, '$note_record'(Name, Module, Records), rehearsed)
    ).

% A field is field(Number, Name, Type, Default).
record_fields([], _, []).
record_fields([Declared|Later], Number, [field(Number, Name, Type, Default)|Fields]) :-
    must_be(nonvar, Declared),
    ( Declared = (Typed = Default) -> true ; Typed = Declared ),
    ( nonvar(Typed), Typed = Name:Type -> true ; Name = Typed, Type = any ),
    must_be(atom, Name),
    Next is Number + 1,
    record_fields(Later, Next, Fields).

record_goal(Words, Arguments, Goal) :- atomic_list_concat(Words, '_', Name), Goal =.. [Name|Arguments].

record_clause_for(Name/Arity, Fields, Clause) :-
    member(field(Number, Field, _, _), Fields), functor(Record, Name, Arity),
    arg(Number, Record, Value),
    record_goal([Name, Field], [Record, Value], Clause).
record_clause_for(Name/Arity, Fields, Clause) :-
    member(field(Number, Field, _, _), Fields), functor(Record, Name, Arity),
    arg(Number, Record, Value),
    record_goal([Name, data], [Field, Record, Value], Clause).
record_clause_for(Name/_, Fields, Clause) :-
    findall(Default, member(field(_, _, _, Default), Fields), Defaults), Record =.. [Name|Defaults],
    record_goal([default, Name], [Record], Clause).
record_clause_for(Name/Arity, Fields, (Head :- nonvar(Term), Term = Record, Tests)) :-
    functor(Record, Name, Arity), record_goal([is, Name], [Term], Head),
    field_tests(Fields, Record, Tests).
record_clause_for(Name/Arity, Fields, (Head :- Body)) :-
    member(field(Number, Field, Type, _), Fields),
    (   record_with(Name/Arity, Number, Value, Old, New),
        record_goal([set, Field, of, Name], [Value, Old, New], Head), Change = true
    ;   record_goal([set, Field, of, Name], [Value, Record], Head),
        Change = setarg(Number, Record, Value)
    ;   record_goal([nb_set, Field, of, Name], [Value, Record], Head),
        Change = nb_setarg(Number, Record, Value)
    ),
    field_check(Type, Value, Change, Body).
record_clause_for(Name/Arity, Fields, (Head :- Body)) :-
    member(field(Number, Field, Type, _), Fields),
    record_with(Name/Arity, Number, Value, Old, New), Setting =.. [Field, Value],
    record_goal([set, Name, field], [Setting, Old, New], Head),
    field_check(Type, Value, true, Body).
record_clause_for(Name/_, _, Clause) :- record_list_clause(Name, Clause).

% Those that take a list of Field(Value).
record_list_clause(Name, (Head :- Set, Rest == [])) :-
    record_goal([set, Name, fields], [Settings, Old, New], Head),
    record_goal([set, Name, fields], [Settings, Old, New, Rest], Set).
record_list_clause(Name, Clause) :- record_goal([set, Name, fields], [[], Same, Same, []], Clause).
record_list_clause(Name, (Head :- First, Go)) :-
    First = ( Set -> Rest = Others ; Next = Old, Rest = [Setting|Others] ),
    record_goal([set, Name, fields], [[Setting|Settings], Old, New, Rest], Head),
    record_goal([set, Name, field], [Setting, Old, Next], Set),
    record_goal([set, Name, fields], [Settings, Next, New, Others], Go).
record_list_clause(Name, (Head :- Start, Set)) :-
    member(Results, [[_], [_, _]]),
    record_goal([make, Name], [Settings|Results], Head),
    record_goal([default, Name], [Default], Start),
    record_goal([set, Name, fields], [Settings, Default|Results], Set).

record_with(Name/Arity, Number, Value, Old, New) :-
    functor(Old, Name, Arity), Old =.. [_|Before],
    nth1(Number, Before, _, Others), nth1(Number, After, Value, Others),
    New =.. [Name|After].

field_check(Type, Value, Change, Body) :-
    (   Type == any
    ->  Body = Change
    ;   field_type_goal(Type, must_be, Value, Check), Body = (Check, Change)
    ).

field_tests([], _, true).
field_tests([field(Number, _, Type, _)|Fields], Record, Tests) :-
    arg(Number, Record, Value),
    (   Type == any
    ->  Tests = Rest
    ;   field_type_goal(Type, is_of_type, Value, Test), Tests = (Test, Rest)
    ),
    field_tests(Fields, Record, Rest).

% Another record may serve as a type.
field_type_goal(Type, Name, Value, Goal) :-
    (   atom(Type), \+ is_of_type(type, Type)
    ->  record_goal([is, Type], [Value], Test),
        ( Name == must_be -> Goal = ( Test -> true ; type_error(Type, Value) ) ; Goal = Test )
    ;   Goal =.. [Name, Type, Value]
    ).

% Calling tabled goals. machine/tabling keeps the tables, and says which work is to be done next.

:- public([tabled_call/1, tabled_call/5, tnot/1, not_exists/1]).

:- hidden('$moded').

tabled_call(Goal) :- '$call_table'(Goal, Goal).

% The table of Variant has, for each binding of its variables, one Result: the Values of the solutions
% of Goal, combined as Mode says.
tabled_call(Variant, Goal, Value, Mode, Result) :-
    '$call_table'(Variant, '$moded'(Result, Goal, Value, Mode)).

% These find the answers of a new table, and then fail. A goal without variables needs one solution.
'$fill_table'(Goal, Table, Variables) :-
    (   Variables == []
    ->  call(Goal), !, '$add_answer'(Table, [])
    ;   call(Goal), '$add_answer'(Table, Variables)
    ),
    fail.

'$fill_moded_table'('$moded'(_, Goal, Value, Mode), Table, Keys) :-
    call(Goal),
    '$answer_slot'(Table, Keys, Slot),
    (   '$kept_answer'(Table, Slot, Keys, Old)
    ->  improved_answer(Mode, Old, Value, New), '$keep_answer'(Table, Slot, [New|Keys])
    ;   '$keep_answer'(Table, Slot, [Value|Keys])
    ),
    fail.

% --- Modes ------------------------------------------------------------------------------------

% Fails if the old value stays.
improved_answer(Mode, _, _, _) :- var(Mode), !, instantiation_error(Mode).
improved_answer(min, Old, Value, Value) :- !, is_less_answer(Value, Old).
improved_answer(max, Old, Value, Value) :- !, is_less_answer(Old, Value).
improved_answer(Mode, Old, Value, New) :- combined_answer(Mode, Old, Value, New), !, \+ Old =@= New.

% Several arguments with modes are a list, and each is combined alone.
combined_answer(Mode, _, _, _) :- var(Mode), !, instantiation_error(Mode).
combined_answer(first, Old, _, Old) :- !.
combined_answer(last, _, Value, Value) :- !.
combined_answer(min, Old, Value, New) :- !, ( is_less_answer(Value, Old) -> New = Value ; New = Old ).
combined_answer(max, Old, Value, New) :- !, ( is_less_answer(Old, Value) -> New = Value ; New = Old ).
combined_answer(sum, Old, Value, New) :- !, New is Old + Value.
combined_answer(lattice(Join), Old, Value, New) :- !, call(Join, Old, Value, New).
combined_answer(po(Order), Old, Value, New) :- !,
    ( call(Order, Old, Value) -> New = Old ; New = Value ).
combined_answer(Modes, Olds, Values, News) :- is_list(Modes), !,
    combined_answers(Modes, Olds, Values, News).
combined_answer(Mode, _, _, _) :- domain_error(tabled_mode, Mode).

% Numbers go by value, though ISO's order has every float before every integer.
is_less_answer(A, B) :- ( number(A), number(B), A =\= B -> A < B ; A @< B ).

combined_answers([], [], [], []).
combined_answers([Mode|Modes], [Old|Olds], [Value|Values], [New|News]) :-
    combined_answer(Mode, Old, Value, New), combined_answers(Modes, Olds, Values, News).

% --- Negation ---------------------------------------------------------------------------------

% No call can wait inside findall/3, so a loop through the negation is noticed.
tnot(Goal) :- findall(found, once(Goal), []).
not_exists(Goal) :- tnot(Goal).

'$refuse_to_wait'(Name/Arity) :-
    functor(Variant, Name, Arity),
    ( '$tabled'(Head, Variant, _) -> functor(Head, Own, Count) ; Own = Name, Count = Arity ),
    plain_name(Own, Module, Plain),
    in_module(Module, Plain/Count, Indicator),
    throw(error(permission_error(wait_for, incomplete_table, Indicator),
                context(_, 'it depends on itself through tnot/1, an aggregate or a woken goal'))).

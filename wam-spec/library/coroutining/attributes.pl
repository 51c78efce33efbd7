% Attributed variables, and the hooks that run when one has been bound.

:- public([attvar/1, put_attr/3, get_attr/3, del_attr/2, get_attrs/2, put_attrs/2, del_attrs/1,
           term_attvars/2, copy_term_nat/2, unifiable/3, call_residue_vars/2]).

:- hidden('$residue').

get_attrs(Variable, Attributes) :- '$attributes'(Variable, Chain), chain_copy(Chain, Attributes).

chain_copy([], []).
chain_copy(att(Module, Value, Rest), att(Module, Value, Copy)) :- chain_copy(Rest, Copy).

put_attrs(Variable, Attributes) :-
    ( var(Variable) -> true ; throw(error(uninstantiation_error(Variable), _)) ),
    del_attrs(Variable),
    put_each_attribute(Attributes, Variable).

put_each_attribute(Chain, Variable) :-
    (   var(Chain) -> instantiation_error(Chain)
    ;   Chain == [] -> true
    ;   Chain = att(Module, Value, Rest), acyclic_chain(Rest, Variable)
    ->  put_attr(Variable, Module, Value), put_each_attribute(Rest, Variable)
    ;   type_error(attributes, Chain)
    ).

% A chain names each module once, so one that comes back to a module is no chain.
acyclic_chain(Rest, Variable) :-
    \+ ( nonvar(Rest), Rest = att(Module, _, _), atom(Module), get_attr(Variable, Module, _) ).

unifiable(A, B, Unifier) :-
    '$unifier'(A, B, Variables = Values), equations_of(Variables, Values, Unifier).

equations_of([], [], []).
equations_of([Variable|Variables], [Value|Values], [Variable = Value|Equations]) :-
    equations_of(Variables, Values, Equations).

% The machine adds to the list in this global variable, which an enclosing call shares.
call_residue_vars(Goal, Variables) :-
    ( '$global_value'('$residue', Outer) -> true ; Outer = none ),
    b_setval('$residue', ['$residue'|Outer]),
    call(Goal),
    b_getval('$residue', Noted),
    noted_variables(Noted, [], Oldest),
    ( Outer == none -> Later = none ; append(Oldest, Outer, Later) ),
    b_setval('$residue', Later),
    term_variables(Oldest, Distinct),
    include_attributed(Distinct, Variables).

noted_variables([Item|Items], Later, Variables) :-
    (   Item == '$residue' -> Variables = Later
    ;   var(Item) -> noted_variables(Items, [Item|Later], Variables)
    ;   noted_variables(Items, Later, Variables)
    ).

include_attributed([], []).
include_attributed([Variable|Variables], Attributed) :-
    ( attvar(Variable) -> Attributed = [Variable|Rest] ; Attributed = Rest ),
    include_attributed(Variables, Rest).

% --- Hooks ------------------------------------------------------------------------------------

run_hooks([]).
run_hooks(bound(Attributes, Other, Rest)) :-
    (   Rest == []
    ->  run_attribute_hooks(Attributes, Other)
    ;   run_attribute_hooks(Attributes, Other), run_hooks(Rest)
    ).

run_attribute_hooks(att(Module, Value, Rest), Other) :-
    (   Rest == []
    ->  run_attribute_hook(Module, Value, Other)
    ;   run_attribute_hook(Module, Value, Other), run_attribute_hooks(Rest, Other)
    ).

% A variable with this attribute has been bound to Other, which may be an attributed variable.
run_attribute_hook(clpfd, Domain, Other) :- '$has_domains', !, fd_unified(Domain, Other).
run_attribute_hook(freeze, Goal, Other) :- !, thaw(Goal, Other).
run_attribute_hook(dif, Differences, Other) :- !, review_differences(Differences, Other).
run_attribute_hook(when, Waiting, Other) :- !, review_conditions(Waiting, Other).
run_attribute_hook(pure_input, Lazy, Other) :- !, read_lazily(Lazy, Other).
run_attribute_hook(Module, Value, Other) :-
    hook_in(Module, attr_unify_hook(Value, Other), Hook), call(Hook).

% Without modules, the loader gives a module's hook a name of its own. That of user serves the others.
hook_in(Module, Head, Hook) :-
    (   '$has_modules' -> Hook = Module:Head
    ;   hook_of_module(Module, Head, Own), \+ '$plain_kind'(Own, none) -> Hook = Own
    ;   Hook = Head
    ).

hook_of_module(Module, Head, Own) :-
    Head =.. [Name|Arguments], atomic_list_concat([Module, :, Name], OwnName),
    Own =.. [OwnName|Arguments].

% Fails for any other clause, and quickly.
with_hook_of_module((Head :- Body), Context, (Own :- Body)) :- !,
    nonvar(Head), renamed_hook(Head, Context, Own).
with_hook_of_module((Head --> Body), Context, (Own --> Body)) :- !,
    nonvar(Head), renamed_hook(Head, Context, Own).
with_hook_of_module(Head, Context, Own) :- renamed_hook(Head, Context, Own).

renamed_hook(Module:Head, _, Own) :- !,
    atom(Module), Module \== user, nonvar(Head), is_attribute_hook(Head), \+ '$has_modules',
    hook_of_module(Module, Head, Own).
renamed_hook(Head, Context, Own) :-
    is_attribute_hook(Head),
    context_load(Context, Load), arg(1, Load, Number), '$module_file'(Module, Number),
    renamed_hook(Module:Head, Context, Own).

% The second is a nonterminal.
is_attribute_hook(attr_unify_hook(_, _)).
is_attribute_hook(attribute_goals(_)).
is_attribute_hook(attribute_goals(_, _, _)).

% --- What the machine calls -------------------------------------------------------------------
%
% See machine/instructions/waking.ipl.

'$wake_then_call'(Bindings, Goal) :- run_hooks(Bindings), call(Goal).

'$wake_within'(Bindings, Registers, Base, Next) :-
    run_hooks(Bindings), '$resume_code'(Registers, Base, Next).

'$wake_once_within'(Bindings, Registers, Base, Next) :-
    run_hooks(Bindings), !, '$resume_code'(Registers, Base, Next).

'$test_within'(Test, Registers, Base, Then, Else) :-
    (   holds_with_hooks(Test)
    ->  '$resume_code'(Registers, Base, Then)
    ;   '$resume_code'(Registers, Base, Else)
    ).

% In a condition, a unification would be compiled to the very instruction that has come here.
holds_with_hooks(A = B) :- A = B.
holds_with_hooks(A \= B) :- \+ holds_with_hooks(A = B).

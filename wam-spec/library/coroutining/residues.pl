% The goals that would give variables their attributes again.

:- public([copy_term/3, frozen/2]).

% A constraint on several variables marks itself when it is first listed, and backtracking undoes that.
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    (   Variables == []
    ->  Goals = [], copy_term(Term, Copy)
    ;   findall(Plain, plain_with_residues(Term, Variables, Plain), [Copy-Goals])
    ).

plain_with_residues(Term, Variables, Plain) :-
    variable_residues(Variables, Goals, []), !, copy_term_nat(Term-Goals, Plain).

frozen(Term, Goal) :-
    term_attvars(Term, Variables),
    copy_term(Variables, Copies, Goals),
    Copies = Variables,
    goals_conjunction(Goals, Goal).

goals_conjunction([], true).
goals_conjunction([Goal|Goals], Conjunction) :-
    ( Goals == [] -> Conjunction = Goal ; Conjunction = (Goal, Rest), goals_conjunction(Goals, Rest) ).

variable_residues([], Goals, Goals).
variable_residues([Variable|Variables], Goals, Rest) :-
    ( '$attributes'(Variable, Chain) -> chain_residues(Chain, Variable, Goals, Later) ; Goals = Later ),
    variable_residues(Variables, Later, Rest).

chain_residues([], _, Goals, Goals).
chain_residues(att(Module, Value, Chain), Variable, Goals, Rest) :-
    (   \+ get_attr(Variable, Module, _) -> Goals = Later
    ;   attribute_residue(Module, Variable, Goals, Later) -> true
    ;   Goals = [put_attr(Variable, Module, Value)|Later]
    ),
    chain_residues(Chain, Variable, Later, Rest).

% Fails if the module has no better goals than put_attr/3.
attribute_residue(clpfd, Variable, Goals, Rest) :- '$has_domains', !,
    fd_residue(Variable, Goals, Rest).
attribute_residue(freeze, Variable, Goals, Rest) :- !, frozen_residue(Variable, Goals, Rest).
attribute_residue(dif, Variable, Goals, Rest) :- !, difference_residue(Variable, Goals, Rest).
attribute_residue(when, Variable, Goals, Rest) :- !, condition_residue(Variable, Goals, Rest).
attribute_residue(Module, Variable, Goals, Rest) :-
    hook_in(Module, attribute_goals(Variable, Goals, Rest), Hook),
    ( '$has_modules', Hook = _:Head -> reached_goal(Module, Head, Reached) ; Reached = Hook ),
    \+ '$plain_kind'(Reached, none),
    call(Hook).

% With modules, a suspended goal says whose it is.
suspended_goal(Goal, Shown) :-
    ( '$has_modules', \+ ( nonvar(Goal), Goal = _:_ ) -> Shown = user:Goal ; Shown = Goal ).

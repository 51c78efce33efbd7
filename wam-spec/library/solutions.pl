% Collecting the solutions of a goal.

:- iso([findall/3, bagof/3, setof/3]).
:- public([findall/4, (^)/2]).

findall(Template, Goal, List) :-
    '$bag_open'(List),
    ( call(Goal), '$bag_add'(Template), fail ; '$bag_close'(List) ).

findall(Template, Goal, List, Tail) :-
    '$bag_open'(_),
    ( call(Goal), '$bag_add'(Template), fail ; '$bag_close'(Tail, List) ).

_ ^ Goal :- check_prefixes(Goal), call(Goal).

% --- bagof/3 and setof/3 ----------------------------------------------------------------------

setof(Template, Goal, Set) :-
    '$check_partial_list'(Set),
    bagof(Template, Goal, Bag),
    sort(Bag, Sorted),
    Set = Sorted.

bagof(Template, Quantified, Bag) :-
    '$check_partial_list'(Bag),
    check_prefixes(Quantified),
    strip_quantifiers(Quantified, Goal, Template, Bound),
    free_variables_of(Goal, Bound, Free),
    (   Free == []
    ->  findall(Template, Goal, [First|Rest]), Bag = [First|Rest]
    ;   Witness =.. [witness|Free],
        findall(Witness-Template, Goal, Pairs),
        align_witnesses(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Witness-Bag, Groups)
    ).

strip_quantifiers(Goal, Goal, Bound, Bound) :- var(Goal), !.
strip_quantifiers(Variables ^ Inner, Goal, Bound0, Bound) :- !,
    strip_quantifiers(Inner, Goal, Bound0-Variables, Bound).
% X^m:Goal reads as (X^m):Goal.
strip_quantifiers(Prefix:Inner, Module:Goal, Bound0, Bound) :- !,
    last_quantified(Prefix, Module),
    strip_quantifiers(Inner, Goal, Bound0-Prefix, Bound).
strip_quantifiers(Goal, Goal, Bound, Bound).

last_quantified(Term, Last) :-
    check_prefixes(Term),
    ( nonvar(Term), Term = _^Inner -> last_quantified(Inner, Last) ; Last = Term ).

% Variables are listed in order of appearance, so the free ones come after the bound ones.
free_variables_of(Goal, Bound, Free) :-
    '$term_variables'(Bound, Free, All),
    '$term_variables'(Bound-Goal, [], All).

% Gives all witnesses the same variables, which makes those that are variants identical.
align_witnesses([], _).
align_witnesses([Witness-_|Pairs], Variables) :-
    '$term_variables'(Witness, _, Variables),
    align_witnesses(Pairs, Variables).

% Writes random tabled programs, each with its answers as a naive fixpoint finds them:
%
%     wamgen run tabling.pl -g 'write_programs(1, 20)' > programs.pl
%     wamgen run tabling_check.pl programs.pl -g main
%
% A program has a few predicates in strata, which call each other in any order. They negate and count
% those of lower strata, and one keeps least costs. tabling_check.pl disturbs them.

write_programs(First, Last) :-
    format(":- discontiguous(query/2).~n"),
    forall(between(First, Last, Seed), write_program(Seed)).

write_program(Seed) :-
    State is Seed * 7919, nb_setval(state, State),
    pick(3, 7, Count),
    findall(Predicate, ( between(1, Count, Number), new_predicate(Seed, Number, Predicate) ),
            Predicates),
    format(atom(Edge), "edge_~d", [Seed]),
    format(atom(Cost), "cost_~d", [Seed]),
    pick(3, 12, Edges),
    findall(Fact, ( between(1, Edges, _), value(A), value(B), Fact =.. [Edge, A, B] ), Facts),
    Base = predicate(Edge, 2, 0),
    findall(Rules, ( member(Each, Predicates), rules(Each, [Base|Predicates], Rules) ), RuleSets),
    cost_rules(Cost, [Base|Predicates], CostRules),
    sort(Facts, Known),
    foldl(add_stratum(RuleSets), [1, 2, 3], Known, Model0),
    least_costs(CostRules, Model0, Model),
    forall(member(Fact, Facts), portray_clause(Fact)),
    forall(nth1(Number, Predicates, predicate(Name, Arity, _)),
           ( nth1(Number, RuleSets, Rules), write_predicate(Name/Arity, Rules) )),
    Moded =.. [Cost, index, index, min],
    write_predicate(Moded, CostRules),
    forall(between(1, 12, _), write_query([predicate(Cost, 3, 4)|Predicates], Model)).

% --- Chance -----------------------------------------------------------------------------------

pick(Low, High, Number) :-
    nb_getval(state, Old),
    New is (Old * 1103515245 + 12345) mod (1 << 31),
    nb_setval(state, New),
    Number is Low + (New >> 8) mod (High - Low + 1).

one_of(Items, Item) :- length(Items, Count), pick(1, Count, Number), nth1(Number, Items, Item).

% Every kind of term, and two that share more than one node of a trie.
value(Value) :-
    numlist(1, 20, Long), append(Long, [last], Longer), Big is 1 << 70,
    one_of([a, b, 1, 1.0, Big, f(a, [2.5]), Long, Longer], Value).

% --- Programs ---------------------------------------------------------------------------------

new_predicate(Seed, Number, predicate(Name, Arity, Stratum)) :-
    format(atom(Name), "p~d_~d", [Number, Seed]), one_of([0, 1, 2, 2, 2], Arity),
    one_of([1, 1, 1, 2, 3], Stratum).

rules(Predicate, All, Rules) :-
    pick(1, 4, Count), findall(Rule, ( between(1, Count, _), rule(Predicate, All, Rule) ), Rules).

% Each variable of the head or of a test is bound by an earlier literal.
rule(predicate(Name, Arity, Stratum), All, rule(Stratum, Head, Body)) :-
    findall(P, ( member(P, All), arg(3, P, Other), Other =< Stratum ), Usable),
    findall(P, ( member(P, All), arg(3, P, Other), Other < Stratum ), Lower),
    All = [Base|_],
    pick(1, 3, Count), length(Calls, Count),
    maplist(call_of([Base|Usable], [_, _, _]), Calls),
    term_variables(Calls, Bound),
    atom_of(predicate(Name, Arity, _), Bound, Head),
    one_of(Lower, Tested),
    one_of([none, none, not, fewer], Kind),
    test_of(Kind, Tested, Bound, Tests),
    append(Calls, Tests, Body).

call_of(Predicates, Variables, holds(Atom)) :- one_of(Predicates, One), atom_of(One, Variables, Atom).

atom_of(predicate(Name, Arity, _), Variables, Atom) :-
    length(Arguments, Arity), maplist(argument_of(Variables), Arguments), Atom =.. [Name|Arguments].

argument_of(Variables, Argument) :-
    pick(1, 10, Chance),
    ( Variables \== [], Chance > 1 -> one_of(Variables, Argument) ; value(Argument) ).

test_of(none, _, _, []).
test_of(not, Predicate, Bound, [not(Atom)]) :- atom_of(Predicate, Bound, Atom).
test_of(fewer, Predicate, Bound, [fewer(Atom)]) :- atom_of(Predicate, [_|Bound], Atom).

cost_rules(Name, All, [rule(4, Start, [holds(First)]), rule(4, Whole, Steps)]) :-
    findall(Step, member(predicate(Step, 2, _), All), Names),
    one_of(Names, One), one_of(Names, Other), pick(1, 9, Weight),
    First =.. [One, A, B], Start =.. [Name, A, B, Weight],
    Whole =.. [Name, X, Z, Sum], Next =.. [Other, Y, Z],
    Left =.. [Name, X, Y, Part], Right =.. [Name, Y, Z, More],
    Before =.. [Other, X, Y],
    one_of([[holds(Left), holds(Next), sum(Part, 1, Sum)],
            [holds(Before), holds(Right), sum(More, 2, Sum)],
            [holds(Left), holds(Right), sum(Part, More, Sum)]], Steps).

% --- The fixpoint -----------------------------------------------------------------------------

add_stratum(RuleSets, Stratum, Known, Model) :-
    findall(Head, ( member(Rules, RuleSets), member(rule(Stratum, Head, Body), Rules),
                    true_in(Body, Known) ),
            Heads),
    append(Known, Heads, All), sort(All, More),
    ( More == Known -> Model = Known ; add_stratum(RuleSets, Stratum, More, Model) ).

least_costs(Rules, Known, Model) :-
    findall(Head, ( member(rule(_, Head, Body), Rules), true_in(Body, Known) ), Heads),
    append(Known, Heads, All), sort(All, Sorted), exclude(is_beaten(Sorted), Sorted, More),
    ( More == Known -> Model = Known ; least_costs(Rules, More, Model) ).

is_beaten(Facts, Fact) :-
    Fact =.. [Name, X, Y, Cost], Rival =.. [Name, X, Y, Less], member(Rival, Facts), Less < Cost.

true_in([], _).
true_in([Literal|Literals], Facts) :- literal_true_in(Literal, Facts), true_in(Literals, Facts).

literal_true_in(holds(Atom), Facts) :- member(Atom, Facts).
literal_true_in(not(Atom), Facts) :- \+ member(Atom, Facts).
literal_true_in(fewer(Atom), Facts) :- findall(Atom, member(Atom, Facts), Found), \+ Found = [_, _|_].
literal_true_in(sum(A, B, Sum), _) :- Sum is A + B.

% --- The text ---------------------------------------------------------------------------------

write_predicate(Declared, Rules) :-
    format(":- table(~q).~n", [Declared]),
    forall(member(rule(_, Head, Literals), Rules),
           ( body_of(Literals, Body), portray_clause((Head :- Body)) )).

body_of([Literal], Goal) :- !, goal_of(Literal, Goal).
body_of([Literal|Literals], (Goal, Goals)) :- goal_of(Literal, Goal), body_of(Literals, Goals).

% These all mean the same, but leave different frames to a call that has to wait.
goal_of(holds(Atom), Goal) :-
    one_of([Atom, Atom, Atom, ( Atom, disturb ), ( Atom *-> true ; fail ), ( fail ; Atom ),
            retried(Atom), retried(( disturb, Atom, disturb )), reset(Atom, never, _),
            ( Atom, once(member(_, [1, 2])) )], Goal).
goal_of(not(Atom), Goal) :- one_of([\+ Atom, tnot(Atom), ( Atom -> fail ; true )], Goal).
goal_of(fewer(Atom), ( findall(Atom, Atom, All), sort(All, Found), \+ Found = [_, _|_] )).
goal_of(sum(A, B, Sum), Sum is A + B).

write_query(Predicates, Model) :-
    one_of(Predicates, predicate(Name, Arity, _)),
    length(Arguments, Arity),
    ( append(Keys, [_], Arguments), Arity =:= 3 -> true ; Keys = Arguments ),
    maplist(query_argument([_, _, _]), Keys),
    Goal =.. [Name|Arguments],
    findall(Goal, member(Goal, Model), Answers),
    portray_clause(query(Goal, Answers)).

query_argument(Variables, Argument) :-
    pick(1, 3, Chance), ( Chance > 1 -> one_of(Variables, Argument) ; value(Argument) ).

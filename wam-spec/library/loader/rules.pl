% Single-sided unification: `Head, Guard => Body`, in SWI-Prolog's dialect.
%
% A rule becomes a clause that tests its arguments without binding them, runs its guard, and cuts. A
% last clause raises the error for a goal that no rule matches. Where rules differ in the functor of one
% argument, that stays in their heads for indexing, and the clauses for an unbound one come first:
%
%   size([], N) => N = 0.              size(A, B) :- var(A), !, throw(...).
%   size([_|T], N) => more(T, N).      size([], N) :- !, N = 0.
%                                      size([_|T], N) :- !, more(T, N).
%                                      size(A, B) :- throw(...).
%
% So the rules of a procedure wait until the last has been read.

% '$waiting_rule'(Module, Head, Guard, Body), and '$first_rule'(Sentence) for the place of messages.
:- private_dynamic(['$waiting_rule'/4, '$first_rule'/1]).

rule_parts(=>(Left, Body), Head, Guard, Body) :-
    ( nonvar(Left), Left = (Head, Guard) -> true ; Head = Left, Guard = true ).

load_matching_rule(Qualified, Guard0, Body0, Module, Context) :-
    clause_head(Qualified, Module, Context, HeadModule, Head),
    check_definable(Head, Head, Context),
    rule_body(Guard0, Module, Context, ExpandedGuard, Guard),
    rule_body(Body0, Module, Context, ExpandedBody, Loaded),
    promised_body(Loaded, Head, Body),
    note_body((ExpandedGuard, ExpandedBody), Module, Context),
    general_key(Head, General),
    ( '$waiting_rule'(HeadModule, General, _, _) -> true ; finish_rules(Context) ),
    ( '$first_rule'(_) -> true ; Context = context(_, Sentence), assertz('$first_rule'(Sentence)) ),
    (   HeadModule == Module
    ->  assertz('$waiting_rule'(Module, Head, Guard, Body))
    ;   assertz('$waiting_rule'(HeadModule, Head, Module:Guard, Module:Body))
    ).

% Anything but another rule may need the procedure.
finish_rules_before(Term, Context) :-
    (   '$has_modules', '$first_rule'(_), \+ subsumes_term(=>(_, _), Term)
    ->  finish_rules(Context)
    ;   true
    ).

finish_rules(context(Source, _)) :-
    (   '$has_modules', retract('$first_rule'(Sentence))
    ->  once('$waiting_rule'(Module, _, _, _)),
        findall(rule(Head, Guard, Body), retract('$waiting_rule'(_, Head, Guard, Body)), Rules),
        Context = context(Source, Sentence),
        catch(load_rules(Rules, Module, Context), Ball, report_ball(Ball, Context))
    ;   true
    ).

load_rules(Rules, Module, Context) :-
    Rules = [rule(First, _, _)|_],
    general_key(First, Head),
    clause_holder(Module, Head, Own),
    (   \+ is_declared(discontiguous, Own), \+ is_declared(multifile, Own),
        \+ '$plain_kind'(Own, dynamic),
        indexing_place(Rules, Place)
    ->  arg(Place, Head, Key),
        no_rule_error(Module, Head, Error),
        findall(Clause,
                (   member(Rule, Rules), arg(1, Rule, Pattern), arg(Place, Pattern, Any), var(Any),
                    rule_clause(Rule, unbound(Place), Clause)
                ;   Clause = (Head :- var(Key), !, Error)
                ;   member(Rule, Rules), rule_clause(Rule, bound(Place), Clause)
                ),
                Clauses)
    ;   findall(Clause, ( member(Rule, Rules), rule_clause(Rule, any, Clause) ), Clauses)
    ),
    load_clauses(Clauses, Module, Context),
    load_last_clause(Module, Head, Own, Context).

load_clauses([], _, _).
load_clauses([(Head :- Body)|Clauses], Module, Context) :-
    load_clause(Head, Body, Module, Context), load_clauses(Clauses, Module, Context).

% The first argument that tells two rules apart.
indexing_place(Rules, Place) :-
    Rules = [rule(First, _, _)|_], functor(First, _, Arity),
    between(1, Arity, Place),
    findall(Name/Count,
            ( member(rule(Head, _, _), Rules), arg(Place, Head, Key), nonvar(Key),
              functor(Key, Name, Count) ),
            Keys),
    sort(Keys, [_, _|_]), !.

% More rules may follow, later in the text. It then leaves the goal to them.
load_last_clause(Module, Head, Own, Context) :-
    no_rule_error(Module, Head, Error),
    (   ( context_mode(Context, live) ; replays_clauses ), '$plain_kind'(Own, consulted)
    ->  '$clause_count'(Own, Before), Ordinal is Before + 1,
        functor(Own, Name, _), plain_name(Name, _, Plain), renamed(Own, Plain, Shown),
        load_clause(Head, ( predicate_property(Shown, number_of_clauses(Ordinal)), Error ),
                    Module, Context)
    ;   '$plain_kind'(Own, dynamic)
    ->  true
    ;   load_clause(Head, Error, Module, Context)
    ).

no_rule_error(Module, Head,
              throw(error(existence_error(matching_rule, Goal), context(Indicator, _)))) :-
    functor(Head, Name, Arity), in_module(Module, Head, Goal), in_module(Module, Name/Arity, Indicator).

% --- One rule ---------------------------------------------------------------------------------

% Known is bound(Place) or unbound(Place) for the indexed argument, or any.
rule_clause(rule(Pattern, Guard, Body), Known, (Head :- Goal)) :-
    general_key(Pattern, Head),
    Pattern =.. [_|Patterns], Head =.. [_|Arguments],
    (   Known = bound(Place), arg(Place, Pattern, Key), nonvar(Key)
    ->  nth1(Place, Patterns, _, OtherPatterns), nth1(Place, Arguments, Argument, Others),
        general_key(Key, Argument), Key =.. [_|InnerPatterns], Argument =.. [_|Inner],
        append(InnerPatterns, OtherPatterns, Wanted), append(Inner, Others, Given)
    ;   Wanted = Patterns, Given = Arguments
    ),
    ( Known = unbound(Place) -> arg(Place, Head, Open), Goal = (var(Open), Tests) ; Goal = Tests ),
    matching_tests(Wanted, Given, [], Seen, Tests, Guarded),
    guard_tests(Guard, Seen, Guarded, (!, Body)).

% Seen has the variables of the pattern that stand for a part of the goal.
matching_tests([], [], Seen, Seen, Rest, Rest).
matching_tests([Pattern|Patterns], [Term|Terms], Seen0, Seen, Tests, Rest) :-
    (   var(Pattern), \+ is_seen(Pattern, Seen0)
    ->  Pattern = Term, Seen1 = [Term|Seen0], Tests = More
    ;   ( var(Pattern) ; ground(Pattern) )
    ->  Seen1 = Seen0, Tests = (Term == Pattern, More)
    ;   general_key(Pattern, Shape), Pattern =.. [_|InnerPatterns], Shape =.. [_|Inner],
        Tests = (nonvar(Term), Term = Shape, Below),
        matching_tests(InnerPatterns, Inner, Seen0, Seen1, Below, More)
    ),
    matching_tests(Patterns, Terms, Seen1, Seen, More, Rest).

is_seen(Variable, [First|Others]) :- ( Variable == First -> true ; is_seen(Variable, Others) ).

% A guard that starts `Argument = Term` matches too, and gives a name to a part of the goal.
guard_tests(Guard, Seen, Tests, Rest) :-
    ( Guard = (First, Later) -> true ; First = Guard, Later = true ),
    (   Guard == true
    ->  Tests = Rest
    ;   First = (Term = Pattern), var(Term), is_seen(Term, Seen), nonvar(Pattern)
    ->  matching_tests([Pattern], [Term], Seen, Known, Tests, More),
        guard_tests(Later, Known, More, Rest)
    ;   Tests = (Guard, Rest)
    ).

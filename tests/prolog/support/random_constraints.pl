% Random problems for library(clpfd), and their solutions by brute force. A seed names a problem:
%
%     wamgen run random_constraints.pl -g 'disagreements(1, 10000, Seeds), print(Seeds), nl'

:- use_module(library(clpfd)).

disagreements(First, Last, Seeds) :-
    findall(Seed, ( between(First, Last, Seed), \+ agrees(Seed) ), Seeds).

agrees(Seed) :-
    problem(Seed, Variables, Domains, Constraints, Steps),
    findall(Variables, ( maplist(member, Variables, Domains), maplist(holds, Constraints) ), Expected),
    findall(Variables, maplist(call, Steps), Found),
    msort(Found, Expected).

% --- Chance -----------------------------------------------------------------------------------

below(Limit, Number) :-
    nb_getval(chance, State), Next is (State * 1103515245 + 12345) mod 2147483648,
    nb_setval(chance, Next), Number is (Next >> 8) mod Limit.

from_to(Low, High, Number) :- Count is High - Low + 1, below(Count, Offset), Number is Low + Offset.

one_of(List, Element) :- length(List, Length), below(Length, Index), nth0(Index, List, Element).

several(Least, Most, Goal, List) :-
    from_to(Least, Most, Count), length(List, Count), maplist(Goal, List).

% --- Problems ---------------------------------------------------------------------------------

% The steps state the problem and then solve it. Domains may come after the constraints, but not huge
% ones, across which X #< Y and Y #< X would creep one value at a time.
problem(Seed, Variables, Domains, Constraints, Steps) :-
    Start is Seed * Seed * 7919 + Seed, nb_setval(chance, Start),
    one_of([small, small, natural, natural, natural, wide, huge], Scale),
    from_to(2, 4, Count), length(Variables, Count), length(Domains, Count),
    maplist(domain(Scale), Domains),
    several(1, 3, constraint(Scale-Variables), Constraints),
    maplist(domain_step, Variables, Domains, DomainSteps),
    from_to(0, 7, Drawn), ( Scale == huge -> Early = Count ; Early is min(Drawn, Count) ),
    length(Before, Early),
    append(Before, After, DomainSteps),
    search(Variables, Domains, Search),
    append([Before, Constraints, After, [Search]], Steps).

domain(Scale, Values) :- several(2, 7, value(Scale), Drawn), sort(Drawn, Values).

value(small, Value) :- from_to(-4, 5, Value).
value(natural, Value) :- from_to(0, 4, Value).
value(wide, Value) :-
    one_of([-70, 0, 0, 26, 58, 130], Base), from_to(0, 3, Offset), Value is Base + Offset.
value(huge, Value) :-
    one_of([0, 0, 28, 31, 60, 63], Bits), one_of([1, 1, -1], Sign), from_to(-1, 1, Offset),
    Value is Sign * (1 << Bits) + Offset.

domain_step(Variable, [Value|Values], Variable in Domain) :- foldl(united, Values, Value, Domain).

united(Value, Domain, Domain \/ Value).

search(Variables, Domains, Search) :-
    one_of([leftmost, ff, ffc, min, max], Choice), one_of([up, down], Order),
    one_of([step, enum, bisect], Branching), one_of(Variables, X), one_of(Variables, Y),
    one_of([labeling([Choice, Order, Branching], Variables), labeling([Choice, Order], Variables),
            labeling([Choice, Branching, min(X - Y), max(Y)], Variables),
            maplist(member, Variables, Domains), all_at_once(Variables, Domains)],
           Search).

all_at_once(Variables, Domains) :- maplist(member, Values, Domains), Variables = Values.

constraint(Setting, Constraint) :-
    one_of([comparison, comparison, comparison, formula, formula, global, global, global], Kind),
    constraint(Kind, Setting, Constraint).

constraint(comparison, Setting, Constraint) :-
    one_of([#=, #=, #=, #\=, #<, #=<, #>, #>=], Name), from_to(0, 2, Depth),
    expression(Setting, Depth, A), expression(Setting, 1, B), Constraint =.. [Name, A, B].
constraint(formula, Setting, Constraint) :-
    formula(Setting, A), formula(Setting, B),
    one_of([A #<==> B, A #==> B, A #<== B, A #\/ B, A #/\ B, A #\ B, #\ A], Constraint).
constraint(global, Setting, Constraint) :-
    Setting = Scale-Variables,
    one_of(Variables, X), one_of(Variables, Y), plain(Setting, Z),
    several(2, 4, plain(Setting), Some), one_of([Variables, Variables, Some], Xs),
    same_length(Xs, Ys), maplist(plain(Setting), Ys),
    same_length(Xs, Numbers), maplist(from_to(1, 3), Numbers),
    several(3, 12, row(Scale, Xs), Rows), Rows = [Row|_], sort(Row, Keys),
    maplist(counted(Setting), Keys, Pairs), maplist(task(Setting), Xs, Numbers, Tasks),
    one_of([#=, #<, #>=], Name), one_of([<, =, >], Order), from_to(1, 4, Limit),
    one_of([X = Y, X = Y, all_different(Xs), all_distinct(Xs), all_distinct(Xs), sum(Xs, Name, Z),
            scalar_product(Row, Xs, Name, Z), element(X, Ys, Z), element(X, Row, Y),
            tuples_in([Xs], Rows),
            global_cardinality(Xs, Pairs), circuit(Xs), chain(Xs, Name), lex_chain([Xs, Ys]),
            ( zcompare(Late, X, Z), Late = Order ), serialized(Xs, Numbers),
            disjoint2([r(X, 2, Y, 1), r(Z, 1, X, 2)]), cumulative(Tasks, [limit(Limit)]),
            automaton(Xs, [source(even), sink(even)],
                      [arc(even, 0, even), arc(even, 1, odd), arc(odd, 0, odd), arc(odd, 1, even)])],
           Constraint).

row(Scale, Xs, Row) :- same_length(Xs, Row), maplist(value(Scale), Row).

counted(_-Variables, Key, Key-Count) :- one_of(Variables, X), one_of([1, 2, X, _, _], Count).

task(_-Variables, Start, Length, task(Start, Duration, _, Use, _)) :-
    one_of(Variables, X), one_of([Length, Length, X], Duration), one_of([0, 1, 1, 2, X], Use).

formula(Setting, Formula) :-
    Setting = Scale-Variables,
    one_of([comparison, comparison, comparison, formula, other], Kind),
    (   Kind == other
    ->  one_of(Variables, X), value(Scale, Low), value(Scale, High), from_to(0, 1, Truth),
        one_of([X in Low..High, X in Low..sup, Truth], Formula)
    ;   constraint(Kind, Setting, Formula)
    ).

plain(Scale-Variables, Term) :- ( below(4, 0) -> value(Scale, Term) ; one_of(Variables, Term) ).

expression(Setting, Depth, Expression) :-
    (   ( Depth =:= 0 ; below(4, 0) )
    ->  plain(Setting, Expression)
    ;   Less is Depth - 1, expression(Setting, Less, A), expression(Setting, Less, B),
        from_to(-3, 4, N),
        (   Setting = Scale-_, memberchk(Scale, [small, natural])
        ->  plain(Setting, Count)
        ;   Count = N
        ),
        one_of([A + B, A + B, A - B, A - B, N * A, A * B, A * B, -A, A // B, A div B, A mod B, A rem B,
                A // N, A mod N, A ^ Count, A ^ N, abs(A), min(A, B), max(A, B), A /\ B, A \/ B,
                A xor B, \ A, A << abs(Count), A >> abs(Count)],
               Expression)
    ).

% --- What a constraint means, once its variables have values -----------------------------------

holds(Constraint) :- \+ \+ is_true(Constraint).

is_true(1).
is_true(A = B) :- A =:= B.
is_true(A #= B) :- difference(A, B, D), D =:= 0.
is_true(A #\= B) :- difference(A, B, D), D =\= 0.
is_true(A #< B) :- difference(A, B, D), D < 0.
is_true(A #=< B) :- difference(A, B, D), D =< 0.
is_true(A #> B) :- difference(A, B, D), D > 0.
is_true(A #>= B) :- difference(A, B, D), D >= 0.
is_true(X in Low..High) :- Low =< X, ( High == sup ; X =< High ).
is_true(#\ A) :- \+ holds(A).
is_true(A #/\ B) :- holds(A), holds(B).
is_true(A #\/ B) :- holds(A) ; holds(B).
is_true(A #==> B) :- holds(#\ A #\/ B).
is_true(A #<== B) :- holds(B #==> A).
is_true(A #<==> B) :- holds(A #==> B), holds(B #==> A).
is_true(A #\ B) :- \+ holds(A #<==> B).
is_true(all_different(Xs)) :- sort(Xs, Set), same_length(Xs, Set).
is_true(all_distinct(Xs)) :- holds(all_different(Xs)).
is_true(sum(Xs, Name, Z)) :- sum_list(Xs, Sum), compares(Name, Sum, Z).
is_true(scalar_product(Ns, Xs, Name, Z)) :- maplist(times, Ns, Xs, Ys), holds(sum(Ys, Name, Z)).
is_true(element(Index, Xs, Value)) :- nth1(Place, Xs, Value), Place =:= Index.
is_true(tuples_in([Xs], Rows)) :- memberchk(Xs, Rows).
is_true(global_cardinality(Xs, Pairs)) :-
    forall(member(X, Xs), memberchk(X-_, Pairs)),
    forall(member(Key-Count, Pairs), aggregate_all(count, member(Key, Xs), Count)).
is_true(circuit(Xs)) :- foldl(visit(Xs), Xs, Visited, 1, 1), holds(all_different(Visited)).
is_true(chain(Xs, Name)) :- forall(nextto(A, B, Xs), compares(Name, A, B)).
is_true(lex_chain([Xs, Ys])) :- Xs @=< Ys.
is_true(( zcompare(_, X, Y), _ = Order )) :- compare(Order, X, Y).
is_true(serialized(Starts, Lengths)) :-
    pairs_keys_values(Spans, Starts, Lengths),
    \+ ( select(A, Spans, Others), member(B, Others), overlap(A, B) ).
is_true(disjoint2([r(X, W, Y, H), r(U, V, S, T)])) :- \+ ( overlap(X-W, U-V), overlap(Y-H, S-T) ).
is_true(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Time, Duration, _, Use, _), Tasks),
           ( Duration > 0, Use >= 0, aggregate_all(sum(U), in_use(Tasks, Time, U), Sum),
             Sum =< Limit )).
is_true(automaton(Xs, _, _)) :- subtract(Xs, [0, 1], []), sum_list(Xs, Ones), Ones mod 2 =:= 0.

compares(Name, A, B) :- Comparison =.. [Name, A, B], holds(Comparison).

times(A, B, Product) :- Product is A * B.

visit(Xs, _, Node, Node, Next) :- nth1(Place, Xs, Next), Place =:= Node.

overlap(A-ALength, B-BLength) :- A < B + BLength, B < A + ALength.

in_use(Tasks, Time, Use) :-
    member(task(Start, Duration, _, Use, _), Tasks), overlap(Time-1, Start-Duration).

% Fails if a function is not defined.
difference(A, B, Difference) :- catch(Difference is A - B, error(_, _), fail).

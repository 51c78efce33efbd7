% Writes seeded random programs that mix dif/2, freeze/2 and when/2 with cuts, conditions, tests and
% arithmetic. Their main/0 prints the same in any system that wakes goals in the right places.
%
%     wamgen run coroutining.pl -g 'write_programs(0, 99)' > main.pl

write_programs(First, Last) :-
    forall(driver(Clause), write_clause(Clause)),
    forall(between(First, Last, Number), write_program(Number)).

driver((:- discontiguous(query/3))).
driver((same(A, A))).
driver((main :- forall(query(Name, Goal, Variables), show(Name, Goal, Variables)))).
driver((show(Name, Goal, Variables) :-
           catch(findall(Answer, ( Goal, answer(Variables, Answer) ), Answers), error(_, _),
                 Answers = error),
           write(Name), write(': '), writeq(Answers), nl)).
% What is still suspended shows in how many ways the answer can be completed.
driver((answer(Variables, Plain-Ways) :-
           copy_term_nat(Variables, Plain), numbervars(Plain, 0, _),
           term_variables(Variables, Open),
           findall(x, complete(Open, 3), Found), length(Found, Ways))).
driver(complete([], _)).
driver((complete([Variable|Open], Count) :-
           (   Count =:= 0 -> true
           ;   member(Variable, [a, 1]), Fewer is Count - 1, complete(Open, Fewer)
           ))).

write_clause(Clause) :-
    \+ \+ ( term_variables(Clause, Variables), name_variables(Variables, 0),
            write_term(Clause, [quoted(true), numbervars(true)]), write('.'), nl ).

name_variables([], _).
name_variables(['$VAR'(Number)|Variables], Number) :-
    Next is Number + 1, name_variables(Variables, Next).

% --- Choices ----------------------------------------------------------------------------------

below(Limit, Number) :-
    nb_getval(seed, Old), New is (Old * 1103515245 + 12345) mod 2147483648, nb_setval(seed, New),
    Number is (New >> 8) mod Limit.

one_of(Items, Item) :- length(Items, Count), below(Count, Index), nth0(Index, Items, Item).

% --- Programs ---------------------------------------------------------------------------------

write_program(Number) :-
    Seed is Number * 7919 + 1, nb_setval(seed, Seed),
    forall(between(1, 3, Level), write_predicate(Number, Level)),
    forall(between(1, 6, Index), write_query(Number, Index)).

predicate_name(Number, Level, Name) :- atomic_list_concat([p, Number, '_', Level], Name).

write_predicate(Number, Level) :-
    predicate_name(Number, Level, Name), below(3, More),
    forall(between(0, More, _),
           ( length(Variables, 4), Scope = scope(Number, Level, Variables),
             pattern(Variables, A), pattern(Variables, B), pattern(Variables, C),
             Head =.. [Name, A, B, C], below(5, Length), body(Length, 2, Scope, Body),
             write_clause((Head :- Body)) )).

write_query(Number, Index) :-
    length(Variables, 3),
    suspension(Variables, First), suspension(Variables, Second),
    goal(call, 0, scope(Number, 4, Variables), Call),
    write_clause(query(Number-Index, (First, Second, Call), Variables)).

constant(Constant) :- one_of([a, a, b, 1, 1, 2], Constant).

% A compound term has only constants and new variables in it, so no term is a cycle.
pattern(Variables, Term) :-
    below(10, Kind),
    (   Kind < 6 -> one_of(Variables, Term)
    ;   Kind < 9 -> constant(Term)
    ;   constant(Inner), one_of([f(Inner), f(_), [Inner|_], [_|_]], Term)
    ).

suspension(Variables, Goal) :-
    one_of(Variables, X), one_of(Variables, Y), pattern(Variables, A), pattern(Variables, B),
    woken(Variables, Woken),
    one_of([freeze(X, Woken), freeze(X, Woken), freeze(X, Woken), dif(X, A), dif(g(X, Y), g(A, B)),
            when(nonvar(X), Woken), when(ground(X-Y), Woken), when(?=(X, A), Woken),
            when((nonvar(X) ; nonvar(Y)), Woken), when((nonvar(X), nonvar(Y)), Woken)], Goal).

woken(Variables, Goal) :-
    one_of(Variables, X), constant(A), constant(B),
    one_of([fail, X = A, X = A, X = 1, member(X, [A, B]), member(X, [1, 2]), dif(X, A), (true ; true)],
           Goal).

body(0, _, _, true) :- !.
body(Length, Depth, Scope, Body) :-
    Simple = [unify, unify, unify, test, test, test, compute, cut, call, suspend, built_in],
    ( Depth > 0 -> Kinds = [if, if, if, either, not, findall|Simple] ; Kinds = Simple ),
    one_of(Kinds, Kind), goal(Kind, Depth, Scope, Goal),
    Fewer is Length - 1,
    ( Fewer =:= 0 -> Body = Goal ; Body = (Goal, Rest), body(Fewer, Depth, Scope, Rest) ).

inner(Depth, Scope, Body) :-
    Less is Depth - 1, below(2, More), Length is More + 1, body(Length, Less, Scope, Body).

goal(unify, _, scope(_, _, Variables), X = A) :- one_of(Variables, X), pattern(Variables, A).
goal(test, _, scope(_, _, Variables), Goal) :-
    one_of(Variables, X), pattern(Variables, A),
    one_of([var(X), nonvar(X), atom(X), X == A, X \== A, X \= A, X \= A, \+ X = A,
            ( integer(X), X > 1 )], Goal).
goal(compute, _, scope(_, _, Variables), Goal) :-
    one_of(Variables, X), one_of(Variables, Y),
    one_of([X is 1, X is 1 + 1, ( integer(Y), X is 3 - Y )], Goal).
goal(built_in, _, scope(_, _, Variables), Goal) :-
    one_of(Variables, X),
    one_of([atom_length(a, Y), arg(1, f(a), X), between(1, 2, Y), memberchk(X, [a, 1]),
            functor(f(a), X, _)], Use),
    ( ( Use = atom_length(_, _) ; Use = between(_, _, _) ) -> Goal = (Use, X = Y) ; Goal = Use ).
goal(cut, _, _, !).
goal(suspend, _, scope(_, _, Variables), Goal) :- suspension(Variables, Goal).
goal(call, _, scope(_, 1, _), true) :- !.
goal(call, _, scope(Number, Level, Variables), Goal) :-
    Lower is Level - 1, below(Lower, Index), Callee is Index + 1, predicate_name(Number, Callee, Name),
    one_of(Variables, A), one_of(Variables, B), pattern(Variables, C), Goal =.. [Name, A, B, C].
goal(if, Depth, Scope, Goal) :-
    one_of([unify, unify, unify, test, compute, call], Kind), goal(Kind, 0, Scope, First),
    goal(unify, 0, Scope, Second), one_of([First, First, (First, Second)], If),
    inner(Depth, Scope, Then), inner(Depth, Scope, Else),
    one_of([(If -> Then ; Else), (If -> Then ; Else), (If -> Then), (If *-> Then ; Else)], Goal).
goal(either, Depth, Scope, (true, Left ; Right)) :-
    inner(Depth, Scope, Left), inner(Depth, Scope, Right).
goal(not, Depth, Scope, \+ Goal) :- inner(Depth, Scope, Goal).
goal(findall, _, Scope, ( findall(X, Goal, Found), member(Y, Found) )) :-
    Scope = scope(_, _, Variables), one_of(Variables, Y), one_of(Variables, Z),
    constant(A), constant(B), Goal = ( member(X, [A, B]), Z = X ).

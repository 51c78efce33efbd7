% Compiles a small imperative language to stack code, assembles it and runs it.

iterations(88).

benchmark :-
    program(Source),
    statement(Source, Symbolic, [stop]),
    assemble(Symbolic, 1, Instructions),
    Code =.. [code|Instructions],
    run(1, Code, [], [], Variables),
    fetch(Variables, total, Total),
    Total == 310.

% Adds up gcd(i, 360) for i from 1 to 40.
program([ set(total, 0),
          set(i, 1),
          while(i < 41,
                [ set(a, i),
                  set(b, 360),
                  while(a \= b, if(a < b, set(b, b - a), set(a, a - b))),
                  set(total, total + a),
                  set(i, i + 1)
                ])
        ]).

statement([]) --> [].
statement([First|Rest]) --> statement(First), statement(Rest).
statement(set(Name, Value)) --> expression(Value), [store(Name)].
statement(if(Test, Then, Else)) -->
    expression(Test), [jump_unless(Otherwise)],
    statement(Then), [jump(End), label(Otherwise)],
    statement(Else), [label(End)].
statement(while(Test, Body)) -->
    [label(Top)], expression(Test), [jump_unless(End)],
    statement(Body), [jump(Top), label(End)].

expression(N) --> { integer(N) }, !, [push(N)].
expression(Name) --> { atom(Name) }, !, [load(Name)].
expression(Term) -->
    { operation(Term, Operator, Left, Right) },
    expression(Left), expression(Right), [apply(Operator)].

operation(X + Y, add, X, Y).
operation(X - Y, subtract, X, Y).
operation(X < Y, less, X, Y).
operation(X \= Y, differs, X, Y).

% Labels are variables, so binding one to its address patches every jump to it.
assemble([], _, []).
assemble([label(Address)|Symbolic], Address, Instructions) :-
    !,
    assemble(Symbolic, Address, Instructions).
assemble([Instruction|Symbolic], Address, [Instruction|Instructions]) :-
    Next is Address + 1,
    assemble(Symbolic, Next, Instructions).

run(Address, Code, Stack, Variables, Final) :-
    arg(Address, Code, Instruction),
    (   Instruction == stop
    ->  Final = Variables
    ;   Following is Address + 1,
        step(Instruction, Following, Next, Stack, Stack1, Variables, Variables1),
        run(Next, Code, Stack1, Variables1, Final)
    ).

step(push(N), Next, Next, Stack, [N|Stack], Variables, Variables).
step(load(Name), Next, Next, Stack, [Value|Stack], Variables, Variables) :-
    fetch(Variables, Name, Value).
step(store(Name), Next, Next, [Value|Stack], Stack, Variables0, Variables) :-
    update(Variables0, Name, Value, Variables).
step(apply(Operator), Next, Next, [Y, X|Stack], [Z|Stack], Variables, Variables) :-
    compute(Operator, X, Y, Z).
step(jump(Target), _, Target, Stack, Stack, Variables, Variables).
step(jump_unless(Target), Following, Next, [Flag|Stack], Stack, Variables, Variables) :-
    (   Flag == true
    ->  Next = Following
    ;   Next = Target
    ).

compute(add, X, Y, Z) :- Z is X + Y.
compute(subtract, X, Y, Z) :- Z is X - Y.
compute(less, X, Y, Flag) :- ( X < Y -> Flag = true ; Flag = false ).
compute(differs, X, Y, Flag) :- ( X =\= Y -> Flag = true ; Flag = false ).

fetch([Name-Value|_], Name, Value) :- !.
fetch([_|Variables], Name, Value) :- fetch(Variables, Name, Value).

update([], Name, Value, [Name-Value]).
update([Name-_|Variables], Name, Value, [Name-Value|Variables]) :- !.
update([Other|Variables0], Name, Value, [Other|Variables]) :-
    update(Variables0, Name, Value, Variables).

:- module(tools,
          [twice/3, module_of/2, shout/1, note/1, notes/1, rewrite/2, digits//1, op(700, xfx, ===>)]).
:- reexport(queue, [last_of/2]).
:- meta_predicate twice(2, ?, ?), module_of(:, -).
:- op(700, xfx, <===).
:- dynamic counter/1, started/1.
:- initialization(start).

start :- helper(Who), assertz(started(Who)).

helper(tools).
shout(Text) :- format("tools shouts ~w~n", [Text]).
twice(Closure, X, Z) :- call(Closure, X, Y), call(Closure, Y, Z).
module_of(Qualified, Module) :- strip_module(Qualified, Module, _).

note(Number) :- assertz(counter(Number)).
notes(Numbers) :- findall(Number, counter(Number), Numbers).

rewrite(From ===> To, Parts) :- (To <=== From) =.. [_|Parts].

digits([Digit|Digits]) --> [Digit], !, digits(Digits).
digits([]) --> [].

pair(a, 2).
pair(b, 1).

goal_expansion(original(X), X = expanded).
expanded(X) :- original(X).

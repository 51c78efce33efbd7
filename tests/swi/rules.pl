% Single-sided unification, promises of determinism, flags and messages.

:- include(support/driver).

size([], N) => N = 0.
size([_|T], N) => size(T, M), N is M + 1.

kind(X, K), var(X) => K = variable.
kind(f(X, X), K) => K = same.
kind(f(_, g(Y)), K), Y > 0 => K = positive.
kind(X, K), atom(X) => K = atom.
kind(f(_, _), K) => K = other.
kind("text", K) => K = string.
kind(1.5, K) => fail, K = never.
kind(1.5, K) => K = not_reached.

named(Whole, Part), Whole = f(Inner) => Part = Inner-Whole.

same(X, X) => true.

choice(X), member(X, [1, 2]) => member(_, [a, b]).

:- discontiguous apart/2.
apart(a, X) => X = 1.
between_them.
apart(b, X) => X = 2.

paused(a) => true.
:- paused(a).
paused(b) => true.

:- det(one/1).
one(1).
one(2).
one(2).

:- det((count/1, sign/2)).
count(N) :- ( N =:= 0 -> true ; M is N - 1, count(M) ).
sign(0, S) => S = zero.
sign(N, S), N > 0 => S = plus.

promised(X) :- member(X, [1, 2]), $, X > 0.
broken(X) :- $, ( X > 0 -> true ; fail ).
inner(X) :- $(member(X, [1])).

:- multifile prolog:message//1, message_hook/3.
prolog:message(greeting(Name)) --> ['Hello, ~w'-[Name], nl, 'and goodbye'].

message_hook(greeting(_), Kind, Lines) :- print_message_lines(current_output, Kind, Lines).
message_hook(format(_, _), _, Lines) :- print(Lines), nl.

:- style_check(-singleton).
:- set_prolog_flag(optimise, true).
:- create_prolog_flag(level, 1, []).
:- autoload(library(lists), [append/3]).
:- use_module(library(nonesuch)).
:- fail.
:- atom_length(_, _).

case(size(List, _)) :- member(List, [[], [a, b], [a|_], _, a]).
case(kind(Term, _)) :-
    member(Term, [_, f(X, X), f(_, _), f(1, g(1)), f(1, g(0)), f(1, _), a, "text", 1.5, 7]).
case(named(Term, _)) :- member(Term, [f(1), _]).
case(same(A, B)) :- member(A-B, [X-X, _-_, a-a, a-_]).
case(choice(_)).
case(apart(Key, _)) :- member(Key, [a, b, c, _]).
case(paused(Key)) :- member(Key, [a, b, c]).
case(one(X)) :- member(X, [1, 2, 3, _]).
case(count(3000000)).
case(sign(N, _)) :- member(N, [0, 1, -1]).
case(promised(_)).
case(broken(X)) :- member(X, [1, 0]).
case(inner(_)).
case($(Goal)) :- member(Goal, [true, fail, member(_, [1, 2]), throw(up)]).

case(current_prolog_flag(Name, _)) :- member(Name, [level, nonesuch, version, occurs_check]).
case(( set_prolog_flag(Name, Value), current_prolog_flag(Name, _) )) :-
    member(Name-Value, [level-2, level-a, fresh-f(x), optimise-3, optimise-off, pid-1, argv-[a], _-1]).
case(( create_prolog_flag(level, 9, [keep(true)]), current_prolog_flag(level, _) )).
case(( create_prolog_flag(fixed, a, [access(read_only)]), set_prolog_flag(fixed, b) )).
case(( create_prolog_flag(loose, a, [type(term)]), set_prolog_flag(loose, 1) )).
case(style_check(Change)) :- member(Change, [-discontiguous, ?(discontiguous), +nothing, nothing]).
case(print_message('> ', greeting(you))).
case(print_message(silent, format("~w", [x]))).
case(print_message_lines(current_output, '# ', [a-[], nl, '~w'-[b], ansi(bold, '~w', [c])])).
case(message_to_string(greeting(you), _)).
case(\+ \+ statistics(Key, _)) :-
    member(Key, [inferences, stack, process_epoch, garbage_collection, system_time, nonesuch]).
case(at_halt(writeln(goodbye))).

% library(thread), as far as it makes sense with one thread: the goals run in turn, each once.

:- public([concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4, concurrent_forall/2,
           concurrent_forall/3, concurrent_and/2, concurrent_and/3, concurrent/3, first_solution/3,
           with_mutex/2]).

concurrent_maplist(Goal, As) :-
    check_finite_list(As), maplist('$call_once'(Goal), As), !.
concurrent_maplist(Goal, As, Bs) :-
    check_finite_list(As), maplist('$call_once'(Goal), As, Bs), !.
concurrent_maplist(Goal, As, Bs, Cs) :-
    check_finite_list(As), maplist('$call_once'(Goal), As, Bs, Cs), !.

'$call_once'(Goal, A) :- call(Goal, A), !.
'$call_once'(Goal, A, B) :- call(Goal, A, B), !.
'$call_once'(Goal, A, B, C) :- call(Goal, A, B, C), !.

concurrent_forall(Generator, Test) :- forall(Generator, Test).
concurrent_forall(Generator, Test, Options) :- must_be(list, Options), forall(Generator, Test).

concurrent_and(Generator, Test) :- call(Generator), call(Test).
concurrent_and(Generator, Test, Options) :- must_be(list, Options), concurrent_and(Generator, Test).

concurrent(Workers, Qualified, Options) :-
    must_be(positive_integer, Workers), must_be(list, Options),
    strip_module(Qualified, Module, Goals), must_be(list, Goals),
    call_each_once(Goals, Module).

call_each_once([], _).
call_each_once([Goal|Goals], Module) :- once(Module:Goal), call_each_once(Goals, Module).

first_solution(Template, Qualified, Options) :-
    strip_module(Qualified, Module, Goals), must_be(list, Goals),
    ( option(on_fail(continue), Options) -> Tried = Goals ; Goals = [First|_], Tried = [First] ),
    findall(Template, once(( member(Goal, Tried), call(Module:Goal) )), [Template]).

with_mutex(Mutex, Goal) :- must_be(nonvar, Mutex), once(Goal).

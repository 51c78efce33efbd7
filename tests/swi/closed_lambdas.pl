% Which lambdas share the variables of their clause, once a library has made SWI-Prolog compile them.

:- include(support/driver).
:- use_module(library(apply_macros)).
:- style_check(-singleton).

:- meta_predicate declared(1).
declared(Closure) :- call(Closure, 1).
undeclared(Closure) :- call(Closure, 1).

shares(maplist, A) :- maplist([_]>>nonvar(A), [1]).
shares(named, A) :- maplist({A}/[_]>>nonvar(A), [1]).
shares(include, A) :- include([_]>>nonvar(A), [1], [_]).
shares(foldl, A) :- foldl([_, _, _]>>nonvar(A), [1], _, _).
shares(call, A) :- call([_]>>nonvar(A), 1).
shares(predsort, A) :- predsort([<, _, _]>>nonvar(A), [1, 2], _).
shares(declared, A) :- declared([_]>>nonvar(A)).
shares(undeclared, A) :- undeclared([_]>>nonvar(A)).

case(shares(_, a)).

% library(dcg/high_order): grammars that repeat or choose among other grammars.

:- public([sequence/4, sequence/5, sequence/7, optional/4, foreach/4, foreach/5]).

sequence(Element, List, S0, S) :- dcg_repeated(List, Element, S0, S).

dcg_repeated([Item|Items], Element, S0, S) :-
    call(Element, Item, S0, S1), dcg_repeated(Items, Element, S1, S).
dcg_repeated([], _, S, S).

sequence(Element, Separator, List, S0, S) :-
    dcg_prepared(Separator, Between), dcg_separated(List, Element, Between, S0, S).

sequence(Start, Element, Separator, End, List, S0, S) :-
    phrase(Start, S0, S1), sequence(Element, Separator, List, S1, S2), phrase(End, S2, S3), !,
    S = S3.

% A separator commits to the element before it, and needs one after it.
dcg_separated(List, Element, Between, S0, S) :-
    (   List = [Item|Items], call(Element, Item, S0, S1)
    *-> (   dcg_run(Between, S1, S2), Items = [_|_]
        ->  !, dcg_separated(Items, Element, Between, S2, S)
        ;   Items = [], S = S1
        )
    ;   List = [], S = S0
    ).

optional(Match, Default, S0, S) :- ( phrase(Match, S0, S1) -> S = S1 ; phrase(Default, S0, S) ).

foreach(Generator, Element, S0, S) :- foreach(Generator, Element, [], S0, S).

foreach(Generator, Element, Separator, S0, S) :-
    instances_for_each(Generator, Element-Separator, Instances),
    dcg_each_instance(Instances, S0, S).

dcg_each_instance([], S, S).
dcg_each_instance([Element-Separator|Instances], S0, S) :-
    phrase(Element, S0, S1),
    ( Instances == [] -> S = S1 ; phrase(Separator, S1, S2), dcg_each_instance(Instances, S2, S) ).

% Plain text is not translated again at each use.
dcg_prepared(Body, Prepared) :-
    strip_module(Body, _, Plain),
    (   is_list(Plain) -> Prepared = terminals(Plain)
    ;   string(Plain) -> string_codes(Plain, Codes), Prepared = terminals(Codes)
    ;   Prepared = body(Body)
    ).

dcg_run(terminals(Codes), S0, S) :- append(Codes, S, S0).
dcg_run(body(Body), S0, S) :- phrase(Body, S0, S).

% library(random). Until it is given a seed, the generator starts from the clock.

:- public([set_random/1, random/1, random/3, random_between/3, random_member/2, random_select/3,
           random_permutation/2, randseq/3, randset/3, maybe/0, maybe/1, maybe/2,
           random_perm2/4, random_subseq/3, random_numlist/4, getrand/1, setrand/1]).

set_random(Option) :-
    must_be(nonvar, Option),
    ( Option = seed(Seed) -> must_be(ground, Seed) ; domain_error(random_option, Option) ),
    (   integer(Seed) -> Number is Seed mod (1 << 64)
    ;   Seed == random -> '$statistic'(calendar_time, Number)
    ;   term_hash(Seed, Number)
    ),
    '$seed_random'(Number).

% The generator starts afresh from a seed that it draws, and that seed stands for its state.
getrand(State) :- Seed is random(1 << 64), '$seed_random'(Seed), State = rand(Seed).

setrand(State) :-
    (   nonvar(State), State = rand(Seed), integer(Seed)
    ->  set_random(seed(Seed))
    ;   refuse_as(random_state, State)
    ).

random(Float) :- Float is random_float.

% High itself is never drawn.
random(Low, High, Number) :-
    must_be(number, Low),
    must_be(number, High),
    (   integer(Low), integer(High)
    ->  Low < High, Number is Low + random(High - Low)
    ;   Number is Low + (High - Low) * random_float
    ).

random_between(Low, High, Integer) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    Integer is Low + random(High - Low + 1).

maybe :- random(2) =:= 0.

maybe(Probability) :- must_be(between(0.0, 1.0), Probability), random_float < Probability.

maybe(Chances, Cases) :-
    must_be(nonneg, Chances),
    must_be(nonneg, Cases),
    ( Chances =< Cases -> true ; domain_error(not_less_than_zero, Cases - Chances) ),
    Chances > 0, random(Cases) < Chances.

random_perm2(A, B, X, Y) :- ( maybe -> X = A, Y = B ; X = B, Y = A ).

random_numlist(Probability, Low, High, List) :-
    must_be(between(0.0, 1.0), Probability),
    must_be(integer, Low),
    must_be(integer, High),
    ( Low =< High -> numlist(Low, High, All) ; All = [] ),
    random_split(All, Probability, Chosen, _),
    List = Chosen.

random_subseq(List, Chosen, Rest) :-
    (   is_list(List)
    ->  random_split(List, 0.5, Some, Others), Chosen = Some, Rest = Others
    ;   must_be(list, Chosen), must_be(list, Rest),
        length(Chosen, Count), length(Rest, Left), random_merge(Chosen, Count, Rest, Left, List)
    ).

random_split([], _, [], []).
random_split([Head|Tail], Probability, Chosen, Rest) :-
    (   random_float < Probability
    ->  Chosen = [Head|More], random_split(Tail, Probability, More, Rest)
    ;   Rest = [Head|More], random_split(Tail, Probability, Chosen, More)
    ).

random_merge([], _, Bs, _, Bs).
random_merge([A|As], CountA, Bs, CountB, Merged) :-
    (   random(CountA + CountB) < CountA
    ->  Merged = [A|Rest], Fewer is CountA - 1, random_merge(As, Fewer, Bs, CountB, Rest)
    ;   Bs = [B|Others], Merged = [B|Rest], Fewer is CountB - 1,
        random_merge([A|As], CountA, Others, Fewer, Rest)
    ).

random_member(Element, List) :- random_index(List, Index), nth0(Index, List, Element).

random_select(Element, List, Rest) :-
    ( var(List) -> random_index([_|Rest], Index) ; random_index(List, Index) ),
    nth0(Index, List, Element, Rest).

random_index(List, Index) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    Index is random(Length).

random_permutation(List, Permuted) :-
    ( var(List) -> shuffle(Permuted, List) ; shuffle(List, Permuted) ).

shuffle(List, Shuffled) :-
    must_be(list, List),
    with_random_keys(List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

with_random_keys([], []).
with_random_keys([Head|Tail], [Key-Head|Pairs]) :-
    Key is random_float, with_random_keys(Tail, Pairs).

% Count different integers from 1 to High, by Floyd's method.
randset(Count, High, Set) :-
    must_be(nonneg, Count),
    must_be(nonneg, High),
    Count =< High,
    '$check_list_fits'(Count),
    Low is High - Count + 1,
    draw_distinct(Low, High, t, Drawn),
    assoc_to_keys(Drawn, Set).

draw_distinct(Top, High, Drawn, Drawn) :- Top > High, !.
draw_distinct(Top, High, Before, Drawn) :-
    Pick is random(Top) + 1,
    ( get_assoc(Pick, Before, _) -> New = Top ; New = Pick ),
    put_assoc(New, Before, [], After),
    Next is Top + 1,
    draw_distinct(Next, High, After, Drawn).

randseq(Count, High, List) :- randset(Count, High, Set), shuffle(Set, List).

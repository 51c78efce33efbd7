% Delimited control.

yield_all([]).
yield_all([X|Xs]) :- shift(X), yield_all(Xs).

leaves(leaf(X)) :- shift(X).
leaves(A + B) :- leaves(A), leaves(B).

yielded(Goal, Items) :-
    reset(Goal, Ball, Rest), ( Rest == 0 -> Items = [] ; Items = [Ball|More], yielded(Rest, More) ).

with_state(Goal, State, Final) :-
    reset(Goal, Command, Rest),
    (   Rest == 0 -> Final = State
    ;   Command = get(State) -> with_state(Rest, State, Final)
    ;   Command = put(New), with_state(Rest, New, Final)
    ).

add(0) :- !.
add(N) :- shift(get(S)), T is S + N, shift(put(T)), M is N - 1, add(M).

cutting(X) :- shift(a), member(X, [1, 2]), !.
softly(X) :- ( shift(a), member(X, [1, 2]) *-> true ; X = none ).
doubled(X, Y) :- shift(a), Y is 2 * X.

:- dynamic(passing/1).

test(no_shift, reset(true, Ball, Rest), all(Ball-Rest, [_-0])).
test(in_order, ( reset(( write(a), shift(1), write(c) ), _, Rest), write(b), call(Rest) ), output(abc)).
test(generator, yielded(yield_all([1, 2.5, f(_)]), L), all(L, [[1, 2.5, f(_)]])).
test(tree, yielded(leaves((leaf(1) + leaf(2)) + (leaf(3) + leaf(4))), L), all(L, [[1, 2, 3, 4]])).
test(state, with_state(add(1000), 0, Sum), all(Sum, [500500])).
test(backtracking, reset(( member(X, [1, 2]), shift(X) ), Ball, _), all(Ball, [1, 2])).
test(twice, ( reset(doubled(X, Y), _, Rest), member(X, [1, 2]), call(Rest) ), all(Y, [2, 4])).
test(copied, ( findall(Y-Rest, reset(doubled(4, Y), _, Rest), [Z-Copy]), call(Copy) ), all(Z, [8])).
test(outer_reset, ( reset(( reset(( shift(a), shift(b), write(lost) ), b, _), write(left) ), a, Rest),
                    call(Rest) ), output(left)).
test(cut, ( reset(cutting(X), _, Rest), member(Y, [a, b]), call(Rest) ), all(X-Y, [1-a, 1-b])).
test(soft_cut, ( once(reset(softly(X), _, Rest)), member(Y, [a, b]), call(Rest) ),
     all(X-Y, [1-a, 2-a, 1-b, 2-b])).
test(catch, ( reset(catch(( shift(a), throw(up) ), up, X = caught), _, Rest), call(Rest) ),
     all(X, [caught])).
test(cleanup, ( once(reset(call_cleanup(( shift(a), write(b) ), write(a)), _, Rest)), call(Rest) ),
     output(ab)).
test(wakes, ( freeze(Ball, write(woken)), reset(shift(a), Ball, _) ), output(woken)).
test(code_is_kept, ( assertz(( passing(X) :- shift(a), X = kept )),
                     forall(between(1, 40, _), reset(passing(_), _, _)), reset(passing(Y), _, Rest),
                     retractall(passing(_)), garbage_collect_atoms, call(Rest) ), all(Y, [kept])).
test(no_reset, shift(a), error(existence_error(reset, a))).
test(no_match, reset(shift(a), b, _), error(existence_error(reset, a))).
test(through_findall, reset(findall(_, shift(a), _), _, _), error(existence_error(reset, a))).
test(inside_findall, findall(Ball, reset(shift(a), Ball, _), L), all(L, [[a]])).
test(not_a_continuation, call_continuation([a]), error(type_error(continuation, a))).

% library(plunit). The reports differ, so only what runs and whether it passes is compared.

:- use_module(library(plunit)).
:- include(support/driver).
:- include(support/libraries).

:- begin_tests(passing, [setup(writeln(unit_setup)), cleanup(writeln(unit_cleanup))]).

helper(1).

test(plain) :- helper(_), double(1, 2).
test(fact).
test(equal, X == 1) :- helper(X).
test(tests, [true(X =:= 2), setup(Y = 1), cleanup(writeln(cleaned(Y)))]) :- X is Y + 1.
test(variant, X =@= f(_)) :- X = f(_).
test(fails, fail) :- helper(2).
test(fails, [false]) :- fail.
test(throws, throws(ball(_))) :- throw(ball(1)).
test(error, error(type_error(evaluable, _))) :- X = a, _ is X.
test(all, all(X == [b, a])) :- member(X, [b, a]).
test(set, set(X == [a, b, a])) :- member(X, [b, a, b]).
test(open) :- member(_, [1, 2]).
test(nondet, nondet) :- member(_, [1, 2]).
test(each, [forall(member(X-Y, [1-2, 2-4])), true(Z == Y)]) :- writeln(X), double(X, Z).
test(blocked, blocked(why)) :- writeln(never).
test(fixme, fixme(why)) :- fail.
test(condition, condition(fail)) :- writeln(never).
test("a string") :- assertion(true).

:- end_tests(passing).

:- begin_tests(failing).

helper(2).

test(fails) :- helper(1).
test(wrong, X == 1) :- helper(X).
test(raises) :- throw(error(odd, _)).
test(succeeds, fail) :- true.
test(no_error, throws(_)) :- true.
test(other_error, error(a)) :- throw(error(b, _)).
test(all, all(X == [1])) :- member(X, [1, 2]).
test(set, set(X == [1])) :- member(X, [1, 2]).
test(each, forall(member(X, [1, 2, 3]))) :- writeln(X), X =\= 2.
test(assertion) :- assertion(fail), writeln(goes_on).
test(cleaned, cleanup(writeln(cleaned))) :- fail.

:- end_tests(failing).

:- begin_tests(blocked, [blocked(why)]).
test(never) :- writeln(never).
:- end_tests(blocked).

test(outside).

case(run_tests(failing:Name)) :-
    member(Name,
        [fails, wrong, raises, succeeds, no_error, other_error, all, set, each, assertion, cleaned]).
cases([
    run_tests(passing), run_tests(passing:each), run_tests([passing:[plain, tests], blocked]),
    run_tests(none), run_tests, test(_), current_test_unit(blocked, _),
    result(current_test(passing, each, Line, _, _), Line)
]).

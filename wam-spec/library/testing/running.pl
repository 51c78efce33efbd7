% library(plunit): running tests. The report goes to standard error.

:- public([run_tests/0, run_tests/1]).

% '$testing' while a test runs, and '$failed_assertion'(Goal) for each that has failed in it.
:- private_dynamic(['$testing'/0, '$failed_assertion'/1]).

run_tests :- findall(Unit, '$test_unit'(Unit, _, _), Units), run_tests(Units).

% Fails if any test does.
run_tests(Request) :-
    must_be(ground, Request),
    ( is_list(Request) -> Requests = Request ; Requests = [Request] ),
    Tally = tally(0, 0, 0),
    forall(member(Each, Requests), run_unit(Each, Tally)),
    Tally = tally(Passed, Failed, Skipped),
    report_test_count(Skipped, 'blocked or marked fixme'),
    report_test_count(Failed, failed),
    (   Passed + Failed + Skipped =:= 0 -> format(user_error, '% No tests to run~n', [])
    ;   Failed =:= 0, Passed > 1 -> format(user_error, '% All ~d tests passed~n', [Passed])
    ;   report_test_count(Passed, passed)
    ),
    Failed =:= 0.

report_test_count(0, _) :- !.
report_test_count(1, What) :- !, format(user_error, '% 1 test ~a~n', [What]).
report_test_count(Count, What) :- format(user_error, '% ~d tests ~a~n', [Count, What]).

count_test(Kind, Tally) :-
    nth1(Number, [passed, failed, skipped], Kind), !,
    arg(Number, Tally, Before), After is Before + 1, nb_setarg(Number, Tally, After).

run_unit(Request, Tally) :-
    ( Request = Unit:Wanted -> true ; Unit = Request ),
    ( '$test_unit'(Unit, Module, Options) -> true ; existence_error(unit_test, Unit) ),
    (   memberchk(blocked(Reason), Options)
    ->  format(user_error, '% Unit ~q is blocked: ~w~n', [Unit, Reason])
    ;   with_fixture(Module, Options, subject(Unit, unit), Tally, tests(Unit, Wanted))
    ).

% A subject is subject(Place, Name). Work is done between the options setup/1 and cleanup/1.
with_fixture(Module, Options, Subject, Tally, Work) :-
    (   memberchk(condition(Condition), Options), \+ holds_for_test(Module:Condition, Subject, Tally)
    ->  true
    ;   memberchk(setup(Setup), Options)
    ->  test_outcome(Module:Setup, Outcome),
        (   Outcome = true(_)
        ->  work_and_clean(Work, Module, Options, Subject, Tally)
        ;   unexpected_outcome(Outcome, Parts), fail_test(Subject, ['its setup '|Parts], Tally)
        )
    ;   work_and_clean(Work, Module, Options, Subject, Tally)
    ).

holds_for_test(Condition, Subject, Tally) :-
    test_outcome(Condition, Outcome),
    (   Outcome = threw(_)
    ->  unexpected_outcome(Outcome, Parts), fail_test(Subject, ['its condition '|Parts], Tally), fail
    ;   Outcome = true(_)
    ).

work_and_clean(Work, Module, Options, Subject, Tally) :-
    do_test_work(Work, Module, Options, Subject, Tally),
    (   memberchk(cleanup(Cleanup), Options), test_outcome(Module:Cleanup, Outcome), Outcome = threw(_)
    ->  unexpected_outcome(Outcome, Parts), report_test(warning, Subject, ['its cleanup '|Parts])
    ;   true
    ).

do_test_work(tests(Unit, Wanted), Module, _, _, Tally) :-
    forall(( '$test'(Unit, Name, Place, Goal, Options),
             ( is_list(Wanted) -> memberchk(Name, Wanted) ; \+ Name \= Wanted ) ),
           run_test(Goal, Module, Options, subject(Place, Unit:Name), Tally)).
do_test_work(body(Goal), Module, Options, Subject, Tally) :-
    retractall('$failed_assertion'(_)),
    setup_call_cleanup(asserta('$testing'), test_verdict(Goal, Module, Options, Found),
                       once(retract('$testing'))),
    (   retract('$failed_assertion'(Assertion))
    ->  Verdict = failed(['this assertion failed: ', quoted(Assertion)])
    ;   Verdict = Found
    ),
    (   memberchk(fixme(Reason), Options)
    ->  ( Verdict = failed(_) -> State = 'still fails' ; State = 'now passes' ),
        report_test(note, Subject, ['fixme (', Reason, ') ', State]), count_test(skipped, Tally)
    ;   Verdict = failed(Parts)
    ->  fail_test(Subject, Parts, Tally)
    ;   ( Verdict == open -> report_test(warning, Subject, ['left a choice point']) ; true ),
        count_test(passed, Tally)
    ).

note_failed_assertion(Goal) :-
    '$testing', !,
    strip_module(Goal, _, Plain),
    ( acyclic_term(Plain) -> assertz('$failed_assertion'(Plain)) ; assertz('$failed_assertion'(_)) ).

run_test(Goal, Module, Options, Subject, Tally) :-
    (   memberchk(blocked(Reason), Options)
    ->  report_test(note, Subject, ['blocked: ', Reason]), count_test(skipped, Tally)
    ;   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Variables),
        Subject = subject(Place, Name),
        catch(forall(Module:Generator,
                     with_fixture(Module, Options, subject(Place, Name-Variables), Tally, body(Goal))),
              error(Formal, Context),
              ( unexpected_outcome(threw(error(Formal, Context)), Parts),
                fail_test(Subject, ['its generator '|Parts], Tally) ))
    ;   with_fixture(Module, Options, Subject, Tally, body(Goal))
    ).

% --- One run ----------------------------------------------------------------------------------

% It is true(passed), true(open) if a choice point is left, false, or threw(Ball).
test_outcome(Goal, Outcome) :-
    (   catch(first_test_solution(Goal, Ending), Ball, true)
    ->  ( var(Ball) -> Outcome = true(Ending) ; Outcome = threw(Ball) )
    ;   Outcome = false
    ).

first_test_solution(Goal, Ending) :-
    '$choice'(Before), call(Goal), '$choice'(After), !,
    ( Before == After -> Ending = passed ; Ending = open ).

% It is passed, open, or failed(Parts) with the parts of a sentence.
test_verdict(Goal, Module, Options, Verdict) :-
    (   ( memberchk(all(Test), Options) -> Form = all ; memberchk(set(Test), Options), Form = set )
    ->  Test =.. [Compare, Template, Listed],
        test_outcome('$test_answers'(Form, Template, Goal, Answers), Outcome),
        (   Outcome = true(_)
        ->  ( Form == set -> sort(Listed, Expected) ; Expected = Listed ),
            (   same_length(Answers, Expected), maplist(Module:Compare, Answers, Expected)
            ->  Verdict = passed
            ;   wrong_answer(Expected, Answers, Verdict)
            )
        ;   unexpected_outcome(Outcome, Parts), Verdict = failed(Parts)
        )
    ;   test_outcome(Goal, Outcome), verdict_on(Outcome, Module, Options, Verdict)
    ).

'$test_answers'(all, Template, Goal, Answers) :- findall(Template, Goal, Answers).
'$test_answers'(set, Template, Goal, Answers) :- findall(Template, Goal, All), sort(All, Answers).

verdict_on(Outcome, _, Options, Verdict) :- memberchk(throws(Expected), Options), !,
    (   Outcome = threw(Ball), subsumes_term(Expected, Ball)
    ->  Verdict = passed
    ;   unexpected_outcome(Outcome, Parts),
        Verdict = failed(['should throw ', quoted(Expected), ', but '|Parts])
    ).
verdict_on(Outcome, _, Options, Verdict) :- memberchk(fail, Options), !,
    (   Outcome == false
    ->  Verdict = passed
    ;   unexpected_outcome(Outcome, Parts), Verdict = failed(['should fail, but '|Parts])
    ).
verdict_on(true(Ending), Module, Options, Verdict) :- !,
    (   member(true(Test), Options), test_outcome(Module:Test, Outcome), Outcome \= true(_)
    ->  (   Outcome == false, Test =.. [Compare, Found, Expected], memberchk(Compare, [=, ==, =@=, =:=])
        ->  wrong_answer(Expected, Found, Verdict)
        ;   unexpected_outcome(Outcome, Parts), Verdict = failed([quoted(Test), ' '|Parts])
        )
    ;   memberchk(nondet, Options) -> Verdict = passed
    ;   Verdict = Ending
    ).
verdict_on(Outcome, _, _, failed(Parts)) :- unexpected_outcome(Outcome, Parts).

% --- The report -------------------------------------------------------------------------------

wrong_answer(Expected, Found, failed([formatted(Format, [Expected, Options, Found, Options])])) :-
    Format = 'wrong answer~n    expected: ~W~n    found:    ~W',
    Options = [quoted(true), max_depth(100), spacing(next_argument)].

unexpected_outcome(true(_), [succeeded]).
unexpected_outcome(false, [failed]).
unexpected_outcome(threw(Ball), ['raised an error: '|Parts]) :- once(message_parts(Ball, error, Parts)).

fail_test(Subject, Parts, Tally) :- report_test(error, Subject, Parts), count_test(failed, Tally).

report_test(Kind, subject(Place, Name), Parts) :-
    (   Place = File:Line
    ->  Start = [File, :, Line, ': test ', quoted(Test)|More],
        ( Name = Test-Values -> More = [' for ', quoted(Values)] ; Test = Name, More = [] )
    ;   Start = ['unit ', quoted(Place)]
    ),
    message_heading(Kind, Heading),
    append([[Heading], Start, [': '], Parts], Sentence),
    flush_output(user_output),
    put_message_parts(Sentence, user_error), nl(user_error).

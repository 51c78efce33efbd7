//! Tabling, where it meets files, memory and other targets. `tests/prolog/tabling.pl` has the rest.

mod random;

use random::{STRESSED, agree_with_a_fixpoint};

use crate::support::{Folder, Run};

const COUNTING: &str = "
    :- table number_from/2, down/1.
    number_from(Limit, N) :- number_from(Limit, M), M < Limit, N is M + 1.
    number_from(_, 0).
    down(N) :- ( N =:= 0 -> true ; M is N - 1, down(M) ).
    total(Limit) :- aggregate_all(sum(N), number_from(Limit, N), Sum), writeln(Sum).
    full(Goal) :- catch(Goal, error(resource_error(What), _), writeln(What)).
    main :- full(number_from(inf, _)), full(down(-1)), total(1000).
    churn :- down(0), forall(between(1, 50000, N), ( down(3), tabled_call(integer(N)), abolish_all_tables )).
";

#[test]
fn random_programs_have_the_answers_of_a_fixpoint() {
    agree_with_a_fixpoint(
        60,
        &[
            &format!("$WAMGEN run check.pl main.pl {STRESSED}"),
            "$WAMGEN run --dialect swi check.pl main.pl -g main",
        ],
    );
}

#[test]
fn tables_count_against_the_memory_and_give_it_back() {
    let folder = Folder::with(&[("main.pl", COUNTING)]);
    folder
        .wamgen("run main.pl --memory 4M -g main -g churn")
        .run()
        .prints("memory\nmemory\n500500\n");
}

#[test]
fn a_file_that_is_loaded_again_has_new_tables() {
    let folder = Folder::with(&[
        ("first", ":- table p/1.\np(1).\np(1).\n"),
        ("second", ":- table p/1.\np(2).\np(2).\n"),
        ("third", "p(3).\np(3).\n"),
        (
            "main.pl",
            "show(From) :- read_file_to_codes(From, Codes, []), open('p.pl', write, Out),
                 format(Out, '~s', [Codes]), close(Out), consult(p), findall(X, p(X), Xs), print(Xs).
             main :- maplist(show, [first, second, third, first]).",
        ),
    ]);
    for dialect in ["iso", "swi"] {
        let command = format!("run --dialect {dialect} main.pl -g main");
        folder.wamgen(&command).run().prints("[1][2][3,3][1]");
    }
}

#[test]
fn an_option_that_would_change_the_answers_is_refused_by_name() {
    let folder = Folder::with(&[("main.pl", ":- table p/1 as incremental.\np(1).\n")]);
    folder.wamgen("run main.pl -g p(_)").run().refuses("expected table option, found incremental");
}

//! The libraries that act on loading, on every way in. `tests/swi` compares their answers with SWI-Prolog's.

use crate::support::{Folder, Run, repository};

#[test]
fn a_script_parses_its_options_and_runs_its_tests() {
    let folder = Folder::new();
    folder.copy(&repository("tests/cases/libraries/shapes.pl"));
    folder.wamgen("build --dialect swi shapes.pl -o shapes").run().exits(0);
    for command in
        ["$WAMGEN run shapes.pl --", "$WAMGEN run --dialect swi shapes.pl --", "./shapes"]
    {
        let with = |arguments| folder.shell(&format!("{command} {arguments}")).run();
        with("--scale=2 2x3,1x1").exits(0).prints("[12,2]\n").quietly();
        with("--scale=big 1x1").exits(1).says("--scale=big needs nonneg, not big");
        with("--help").exits(0).says("Multiplies each area");
        with("test").exits(0).says("All 3 tests passed");
        let report =
            with("test_all").exits(1).says("shapes.pl:42: test mistaken:sum: wrong answer");
        report.says("expected: [5]").says("1 test failed");
    }
}

#[test]
fn a_module_means_users_predicate_unless_it_asks_for_the_library() {
    let folder = Folder::with(&[
        ("main.pl", "edges(_, mine).\n:- use_module(plain).\n:- use_module(asking).\n"),
        (
            "plain.pl",
            ":- module(plain, []).\n:- use_module(library(lists)).\ne(E) :- edges([], E).\n",
        ),
        (
            "asking.pl",
            ":- module(asking, []).\n:- use_module(library(ugraphs)).\ne(E) :- edges([], E).\n",
        ),
    ]);
    let goal = "plain:e(A), asking:e(B), print(A-B)";
    folder.wamgen("run --dialect swi main.pl -g").arg(goal).run().prints("mine-[]").quietly();
}

#[test]
fn main_calls_the_script_with_its_arguments() {
    let folder = Folder::with(&[("echo.pl", "go :- main.\nmain(Words) :- print(Words).\n")]);
    folder.wamgen("run --dialect swi echo.pl -g go -- a b").run().prints("[a,b]").quietly();
}

//! Prolog programs on either side of the limits in `docs/limits.md`.

use crate::support::{Folder, Run, run_main};

/// `count` copies of a pattern, in which `#` counts them.
fn many(count: usize, pattern: &str, separator: &str) -> String {
    let copies: Vec<_> = (0..count).map(|n| pattern.replace('#', &n.to_string())).collect();
    copies.join(separator)
}

/// The clause defines `p/1`, on line 3.
fn program(clause: &str) -> String {
    format!("t(_).\np(small) :- fail.\n{clause}\nmain :- p(_), write(done).")
}

#[track_caller]
fn holds(fits: usize, too_many: usize, message: &str, clause: impl Fn(usize) -> String) {
    run_main(&program(&clause(fits))).prints("done");
    run_main(&program(&clause(too_many))).refuses(message).says("main.pl:3:");
}

#[test]
fn registers() {
    let message = "this clause needs more than 4096 registers";
    holds(4_000, 50_000, message, |n| format!("p(f({0}) - g({0})).", many(n, "X#", ",")));
}

#[test]
fn frame_slots() {
    holds(8_192, 8_193, "this clause keeps more than 8192 variables across calls", |n| {
        let goal = |pattern, count| format!("t([{}])", many(count, pattern, ","));
        let goals = [goal("A#", 3_000), goal("B#", 3_000), goal("C#", n - 6_000)].join(", ");
        format!("p(_) :- {goals}, {goals}.")
    });
}

#[test]
fn arguments_of_a_procedure() {
    holds(1_024, 1_025, "a predicate has at most 1024 arguments", |n| {
        format!("p(_) :- q({0}). q({0}).", many(n, "#", ","))
    });
}

#[test]
fn nesting_of_goals() {
    holds(1_000, 1_001, "goals are nested more than 1000 deep", |n| {
        format!("p(X) :- {}t(X).", "\\+ ".repeat(n))
    });
}

#[test]
fn variables_in_use_at_each_goal() {
    holds(10, 5_000, "add up to more than 10000000", |n| {
        format!("p(X) :- X = [{0}], {1}, t([{0}]).", many(3_000, "A#", ","), many(n, "_ = #", ","))
    });
}

#[test]
fn wide_terms() {
    let wide = |pattern| format!("f({})", many(5_000, pattern, ","));
    let (floats, compounds) = (wide("#.5"), wide("g(#, X)"));
    let clause = format!(
        "p(X) :- q(T), q(T), \\+ q(f), arg(5000, T, 4999.5), r({compounds}, X). q({floats}).
         r({compounds}, a) :- X = a."
    );
    run_main(&program(&clause)).prints("done");
}

#[test]
fn long_lists_and_chains() {
    for clause in [
        format!("p(X) :- t([{}]).", many(100_000, "f(#, X)", ",")),
        format!("p({}).", many(100_000, "a", "-")),
        format!("p(X) :- q(X, {0}). q(X, {0}).", many(10_000, "# * X", " + ")),
        format!("p(X) :- ( {} ), X = 9999.", many(10_000, "X = #", " ; ")),
        format!("p(Y) :- t(X), X = 9999, ( {} ).", many(10_000, "X =:= # -> Y = a#", " ; ")),
        format!("p(X) :- ( {} ), t(X).", many(10_000, "t(A#), A# == X -> t(A#)", " ; ") + "; true"),
        format!("p(X) :- {}.", many(3_000, "catch((A# = #, X = a), _, true), A# == #", ", ")),
    ] {
        run_main(&program(&clause)).prints("done");
    }
}

#[test]
fn a_consulted_clause_needs_no_registers() {
    let clause = format!("p(f({0}) - g({0})).", many(5_000, "X#", ","));
    let folder = Folder::with(&[("main.pl", &program(&clause))]);
    folder.wamgen("run -g consult(main),call(main)").run().prints("done");
}

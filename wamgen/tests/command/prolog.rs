//! The suites in `tests/prolog`, whose format `support/runner.pl` describes.

use std::path::PathBuf;
use std::process::Command;

use crate::support::{Folder, Run, repository};

const RUNNER: &str = "tests/prolog/support/runner.pl";
const STRESSED: &str = "set_prolog_flag(gc_stress, true), run_tests";

fn suites(prefix: &str) -> Vec<PathBuf> {
    let entries = repository("tests/prolog").read_dir().unwrap().map(Result::unwrap);
    let wanted = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
    let mut files: Vec<_> =
        wanted.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    assert!(files.len() >= 7);
    files
}

fn check(suites: Vec<PathBuf>, prepare: impl Fn(&PathBuf) -> Command) {
    let failure = |suite: &PathBuf| {
        let outcome = prepare(suite).run();
        (outcome.status != Some(0) || !outcome.stdout.ends_with(" passed, 0 failed\n"))
            .then(|| format!("{}:\n{}{}", suite.display(), outcome.stdout, outcome.stderr))
    };
    let failures: Vec<_> = suites.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn check_all(goal: &str, engine: impl Fn() -> Command) {
    check(suites(""), |suite| {
        let mut command = engine();
        command.arg(repository(RUNNER)).arg(suite).args(["-g", goal]);
        command
    });
}

#[test]
fn compiled() {
    let folder = Folder::new();
    check_all("run_tests", || folder.wamgen("run"));
}

#[test]
fn compiled_and_collecting_often() {
    let folder = Folder::new();
    check_all(STRESSED, || folder.wamgen("run"));
}

#[test]
fn as_native_code() {
    let folder = Folder::new();
    check(suites("iso_"), |suite| {
        let mut build = folder.wamgen("build --native -o suite");
        build.arg(repository(RUNNER)).arg(suite).args(["-g", "run_tests"]).run().exits(0);
        folder.executable("suite", "host")
    });
}

#[test]
fn consulted_and_collecting_often() {
    let folder = Folder::new();
    folder.wamgen("build").run().exits(0);
    check_all(STRESSED, || folder.executable("wam", "host"));
}

#[test]
fn consulted_on_powerpc() {
    let backend = if cfg!(feature = "llvm") { "llvm" } else { "c" };
    let folder = Folder::new();
    folder.wamgen(&format!("--backend {backend} --target powerpc")).run().exits(0);
    check_all("run_tests", || folder.executable("wam", "powerpc"));
}

#[test]
fn gnu_prolog_differs_only_where_the_suite_says() {
    let folder = Folder::new();
    folder.copy(&repository(RUNNER));
    check(suites("iso_"), |suite| {
        folder.write("suite.pl", std::fs::read(suite).unwrap());
        let mut command = folder.command("gprolog");
        command.args(["--init-goal", "consult(runner), consult(suite), cross_check"]);
        command
    });
}

/// A command for a suite whose goals have been made the bodies of clauses.
fn with_goals_as_clauses(folder: &Folder, command: &str, suite: &PathBuf) -> Command {
    let files = [&repository(RUNNER), &repository("tests/prolog/support/as_clauses.pl"), suite];
    folder.wamgen("run -g write_clauses").args(files).run().exits(0);
    let mut command = folder.wamgen(command);
    command.args(files).args(["clauses.pl", "-g", "run_clauses"]);
    command
}

#[test]
fn with_each_goal_compiled() {
    let folder = Folder::new();
    check(suites("iso_"), |suite| with_goals_as_clauses(&folder, "run", suite));
}

/// The goals of the other suites are mostly calls of the library.
#[test]
fn with_each_goal_as_native_code() {
    let folder = Folder::new();
    let inline = ["iso_control.pl", "iso_arithmetic.pl"];
    check(inline.map(|name| repository("tests/prolog").join(name)).into(), |suite| {
        with_goals_as_clauses(&folder, "build --native -o suite", suite).run().exits(0);
        folder.executable("suite", "host")
    });
}

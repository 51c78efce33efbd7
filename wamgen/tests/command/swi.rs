//! The tables in `tests/swi`, which must print the same here as under SWI-Prolog.

use std::path::Path;

use crate::support::{Folder, Run, repository, run_main};

/// Each run has an empty folder of its own, so a table may make files.
fn first_difference(table: &Path) -> Option<String> {
    let (theirs, ours) = (Folder::new(), Folder::new());
    let mut swipl = theirs.command("swipl");
    swipl.env("LC_ALL", "C.UTF-8").args(["-f", "none", "-g", "main", "-t", "halt"]);
    let expected = swipl.arg(table).run().exits(0).stdout;
    assert!(!expected.is_empty(), "{} prints nothing", table.display());
    let found = ours.wamgen("run --dialect swi -g main").arg(table).run();
    if found.status == Some(0) && found.stdout == expected {
        return None;
    }
    let alike = expected.lines().zip(found.stdout.lines()).take_while(|(a, b)| a == b).count();
    let excerpt = |text: &str| {
        text.lines().skip(alike.saturating_sub(2)).take(6).collect::<Vec<_>>().join("\n")
    };
    let (expected, excerpt, errors) = (excerpt(&expected), excerpt(&found.stdout), found.stderr);
    Some(format!("{}:\nswipl:\n{expected}\nwamgen:\n{excerpt}\n{errors}", table.display()))
}

#[test]
fn every_table_prints_what_swipl_prints() {
    let paths = repository("tests/swi").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut tables: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "pl")).collect();
    tables.sort();
    assert!(!tables.is_empty());
    let differences: Vec<_> = tables.iter().filter_map(|table| first_difference(table)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}

#[test]
fn dicts_and_rationals_are_refused_by_name_at_their_line() {
    for (term, name) in [("_{a: 1}", "dicts"), ("X.key", "dicts"), ("1r3", "rational numbers")] {
        let folder = Folder::with(&[("main.pl", &format!("fine.\nrefused(X, X, {term}).\n"))]);
        let outcome = folder.wamgen("check --dialect swi main.pl").run();
        outcome.says(&format!("wamgen has no {name}")).says("main.pl:2:");
    }
}

#[test]
fn a_syntax_error_is_explained_in_the_dialect() {
    let folder = Folder::with(&[("main.pl", "main() :- write(\"a\nb\"), write(1 000) nl.\n")]);
    let outcome = folder.wamgen("check --dialect swi main.pl").run();
    outcome.says("expected an operator or a comma before `nl`").says("main.pl:2:");
}

#[test]
fn the_default_dialect_says_when_the_other_would_help() {
    let bodies = ["go()", "write('a\nb')", "atom_length(\"ab\", _)", "arg(_, f(a), _)"];
    for body in bodies.into_iter().chain(["Half is 4 / 2, length(_, Half)"]) {
        run_main(&format!("main :- {body}.\n")).says("--dialect swi");
    }
    for body in ["write(a b)", "atom_length(f(x), _)"] {
        let errors = run_main(&format!("main :- {body}.\n")).stderr;
        assert!(errors.contains("Error") && !errors.contains("--dialect"), "{errors}");
    }
}

#[test]
fn an_image_keeps_its_strings_and_the_dialects_atoms() {
    let text = "word(\"é\", '[]', f()).\nmain :- word(\"é\", A, B), writeq([\"é\", A, [], B]).\n";
    let folder = Folder::with(&[("main.pl", text)]);
    folder.wamgen("build --dialect swi main.pl -g main --emit image -o main.img").run().exits(0);
    folder.wamgen("run main.img").run().prints("[\"é\",'[]',[],f()]");
}

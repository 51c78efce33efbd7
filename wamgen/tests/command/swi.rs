//! The tables in `tests/swi`, which must print the same here as under SWI-Prolog.

use std::path::Path;

use crate::support::{Folder, Run, repository};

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

//! No argument makes a built-in or library predicate crash or hang.

use crate::support::{Folder, Run, repository};

#[test]
fn every_predicate_with_every_kind_of_term() {
    let program = repository("tests/prolog/support/wrong_arguments.pl");
    let outcome = Folder::new().wamgen("run -g main --memory 2M").arg(program).run().exits(0);
    let count = outcome.stdout.lines().last().and_then(|line| line.strip_suffix(" predicates"));
    assert!(count.unwrap().parse::<u32>().unwrap() > 400);
}

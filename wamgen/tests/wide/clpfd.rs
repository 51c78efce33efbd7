//! Many random constraint problems against brute force, in every way that they can run.

use crate::support::{Folder, Run, repository};

/// The script gets the file and the goal after its own arguments, and then runs `finish`.
fn agree_with_brute_force(count: u32, script: &str, finish: &str) {
    let folder = Folder::new();
    folder.copy(&repository("tests/prolog/support/random_constraints.pl"));
    let goal =
        format!("set_prolog_flag(gc_stress, true), disagreements(1, {count}, Seeds), print(Seeds)");
    let script = format!("{script} random_constraints.pl -g '{goal}' {finish}");
    folder.shell(&script).run().prints("[]");
}

#[test]
fn on_the_host() {
    agree_with_brute_force(20_000, "$WAMGEN run", "");
}

#[test]
fn as_native_code() {
    agree_with_brute_force(5000, "$WAMGEN build --native", "-o out && ./out");
}

#[test]
fn on_powerpc() {
    agree_with_brute_force(3000, "$WAMGEN run --target powerpc", "");
}

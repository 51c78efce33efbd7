//! Random tabled programs have the answers of a naive fixpoint.

use crate::support::{Folder, Run, repository};

pub const STRESSED: &str = "-g 'set_prolog_flag(gc_stress, true), main'";

const QUERIES_PER_PROGRAM: u32 = 12;

/// Each script runs `check.pl` on `main.pl`, which has this many programs.
pub fn agree_with_a_fixpoint(count: u32, scripts: &[&str]) {
    let folder = Folder::new();
    let mut generate = folder.wamgen(&format!("run -g write_programs(1,{count})"));
    let programs = generate.arg(repository("tests/random/tabling.pl")).run().exits(0).stdout;
    folder.write("main.pl", programs);
    folder.write("check.pl", std::fs::read(repository("tests/random/tabling_check.pl")).unwrap());
    for script in scripts {
        folder.shell(script).run().prints(&format!("{} queries\n", count * QUERIES_PER_PROGRAM));
    }
}

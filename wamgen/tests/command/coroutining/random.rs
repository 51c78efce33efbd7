//! Runs the programs that `tests/random/coroutining.pl` writes, here and under SWI-Prolog.

use crate::support::{Folder, Run, repository};

/// Its own way of compiling `=/2` has faults, so unifications are made into calls.
const SWIPL: &str = "swipl -q -t halt \
    -g 'assertz(goal_expansion(A = B, same(A, B))), consult(main), main'";

pub const STRESSED: &str = "-g 'set_prolog_flag(gc_stress, true), main'";

/// Each script prints the answers of `main.pl`, which has this many programs.
pub fn agree_with_swipl(count: u32, scripts: &[&str]) {
    let folder = Folder::new();
    let mut generate = folder.wamgen(&format!("run -g write_programs(1,{count})"));
    let programs = generate.arg(repository("tests/random/coroutining.pl")).run().exits(0).stdout;
    folder.write("main.pl", programs);
    let expected = folder.shell(SWIPL).run().exits(0).stdout;
    assert!(expected.lines().count() > count as usize);
    for script in scripts {
        let found = folder.shell(script).run().exits(0).stdout;
        let difference = found.lines().zip(expected.lines()).find(|(a, b)| a != b);
        assert_eq!((difference, found.len()), (None, expected.len()), "{script}");
    }
}

//! Runs a set of sample programs, and compares what they print with their records.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Folder, Run, repository};

/// Runs the command that `prepare` gives for each program of a set.
pub fn check(set: &str, mut prepare: impl FnMut(&Path) -> Command) {
    let entries = repository("tests/cases").join(set).read_dir().unwrap();
    let mut programs: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    assert!(programs.len() >= 12);
    let mut failures = Vec::new();
    for program in programs {
        let outcome =
            prepare(&program).feed(std::fs::read(program.with_extension("in")).unwrap_or_default());
        let expected = std::fs::read_to_string(program.with_extension("out")).unwrap();
        if outcome.status != Some(0) || outcome.stdout != expected {
            let difference = outcome
                .stdout
                .lines()
                .zip(expected.lines())
                .find(|(found, wanted)| found != wanted);
            failures.push(format!(
                "{}: {:?} {difference:?}\n{}",
                program.display(),
                outcome.status,
                outcome.stderr
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

pub fn with_arguments(mut command: Command, program: &Path) -> Command {
    command.arg(program).args(["-g", "main"]);
    command
}

/// A folder with `./wam`.
fn bare_emulator(backend: &str, target: &str) -> Folder {
    // Merged instructions take most of a C compiler's time, and their text is that of the host.
    let is_quick = backend == "c" && matches!(target, "powerpc64le" | "aarch64");
    let options = if is_quick { "ib,ts,cc,rw" } else { "all" };
    let folder = Folder::new();
    folder.wamgen(&format!("--backend {backend} --target {target} --opt {options}")).run().exits(0);
    folder
}

pub fn check_images(folder: &Folder, target: &str, set: &str) {
    check(set, |program| {
        folder.wamgen("build --emit image -o case.img").arg(program).run().exits(0);
        with_arguments(folder.executable("wam", target), Path::new("case.img"))
    });
}

pub fn check_pair(backend: &str, target: &str) -> Folder {
    let folder = bare_emulator(backend, target);
    check_images(&folder, target, "programs");
    if target == "host" {
        check_images(&folder, target, "hard");
    }
    folder
}

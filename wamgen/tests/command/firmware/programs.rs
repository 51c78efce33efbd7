//! Programs that every board must run as the host does.

use crate::support::{Folder, Run, repository};

/// For `input.pl`. It has the byte that marks a request in `wamgen run`'s talk with the board.
pub const INPUT: &str = "1 + 2 * 3.\n2.5e3 / 8.\nmax(2 ^ 80, 1).\nstop. é\u{10}\r\n";

/// A folder with the programs. Each has a predicate of its file's name, except for the last two.
pub fn programs() -> Folder {
    let folder = Folder::with(&[
        ("garbage.pl", include_str!("garbage.pl")),
        ("input.pl", include_str!("input.pl")),
        ("floats.pl", include_str!("floats.pl")),
        ("hello.pl", crate::support::HELLO),
    ]);
    folder.copy(&repository("tests/cases/programs/satellite_diagnosis.pl"));
    folder
}

/// Runs a program on the host and with these options, and compares all that they do.
#[track_caller]
pub fn runs_as_on_the_host(folder: &Folder, program: &str, options: &str) {
    let host = folder.wamgen(&format!("run {program}")).feed(INPUT);
    assert!(!host.stdout.is_empty(), "{}", host.stderr);
    let board = folder.wamgen(&format!("run {program} {options}")).feed(INPUT);
    assert_eq!((board.stdout, board.stderr, board.status), (host.stdout, host.stderr, host.status));
}

#[track_caller]
pub fn runs_abacus(options: &str) {
    let abacus = repository("examples/abacus");
    let expected = std::fs::read_to_string(abacus.join("programs/roots.out")).unwrap();
    let mut command = Folder::new().wamgen(&format!("run programs/roots.asm --spec . {options}"));
    command.current_dir(abacus).run().prints(&expected);
}

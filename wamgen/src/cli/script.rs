//! Scripts that start with `#!/usr/bin/env -S wamgen run --dialect swi`.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;

/// Linux looks no further for the end of a script's first line.
const LONGEST_FIRST_LINE: u64 = 256;

/// If the system has started us for such a script, puts `--` between it and its own arguments.
pub(super) fn separated(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let Some(dialect) = end_of_dialect(&arguments) else { return arguments };
    let script = (dialect + 1..arguments.len())
        .find(|&index| starts_with_command(&arguments[index], &arguments[1..index]));
    if let Some(index) = script
        && arguments.get(index + 1).is_some_and(|next| next != "--")
    {
        arguments.insert(index + 1, "--".into());
    }
    arguments
}

/// In the default dialect a script's arguments are wamgen's, as far as a `--`.
fn end_of_dialect(arguments: &[OsString]) -> Option<usize> {
    arguments.get(1).filter(|command| *command == "run")?;
    (2..arguments.len()).find(|&index| {
        arguments[index] == "--dialect=swi"
            || (arguments[index] == "swi" && arguments[index - 1] == "--dialect")
    })
}

/// Whether this is an executable file whose first line gives a command just these words.
fn starts_with_command(path: &OsStr, words: &[OsString]) -> bool {
    let is_executable = std::fs::metadata(path)
        .is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0);
    let mut start = Vec::new();
    if !is_executable
        || File::open(path)
            .and_then(|file| file.take(LONGEST_FIRST_LINE).read_to_end(&mut start))
            .is_err()
    {
        return false;
    }
    let start = String::from_utf8_lossy(&start);
    let line = start.lines().next().and_then(|line| line.strip_prefix("#!"));
    line.and_then(shlex::split).is_some_and(|written| {
        written.into_iter().map(OsString::from).collect::<Vec<_>>().ends_with(words)
    })
}

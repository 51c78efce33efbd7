//! `wamgen new`

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::builder::{PossibleValue, PossibleValuesParser};
use wamgen_pipeline::{Failure, Result};
use wamgen_runtime::boards;
use wamgen_syntax::Diagnostic;

use super::output;

const EXAMPLES: &str = "\
Examples:
  wamgen new tiny                        A small stack machine, and a program for it
  wamgen new my-wam --from wam           A copy of the built-in WAM and its library
  wamgen new my-board --from stm32f405   A copy of a board, for --board my-board";

/// A path inside the new folder, and the text to write there.
type File = (&'static str, &'static str);

const TINY: &[File] = &[
    ("README.md", include_str!("../../templates/tiny/README.md")),
    ("machine.ipl", include_str!("../../templates/tiny/machine.ipl")),
    ("squares.asm", include_str!("../../templates/tiny/squares.asm")),
];

const BESIDE_WAM: &[File] = &[("README.md", include_str!("../../templates/wam/README.md"))];

const BESIDE_BOARD: &[File] = &[("README.md", include_str!("../../templates/board/README.md"))];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A folder that is empty or does not exist yet
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: PathBuf,
    /// The machine or the board to start from
    #[arg(long, value_name = "NAME", default_value = "tiny", value_parser = templates())]
    from: String,
}

fn templates() -> PossibleValuesParser {
    let machines = [
        PossibleValue::new("tiny").help("A stack machine of seven instructions"),
        PossibleValue::new("wam").help("The built-in WAM and its Prolog library"),
    ];
    let boards = boards::ALL.map(|(name, _)| PossibleValue::new(name).help("A board"));
    PossibleValuesParser::new(machines.into_iter().chain(boards))
}

pub(crate) fn run(arguments: &Arguments) -> Result<u8> {
    let (folder, name) = (&arguments.folder, arguments.folder.display());
    let is_empty = folder.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    if folder.symlink_metadata().is_ok() && !is_empty {
        let error = Diagnostic::general(format!("{name} already exists"));
        return Err(error.help("name a new folder, or an empty one").into());
    }
    let board = boards::ALL.iter().find(|(name, _)| *name == arguments.from);
    let (kind, files) = match board {
        Some((_, files)) => ("board", [BESIDE_BOARD, files].concat()),
        None if arguments.from == "wam" => {
            ("machine", [BESIDE_WAM, wamgen_wam_spec::FILES].concat())
        }
        None => ("machine", TINY.to_vec()),
    };
    write_folder(folder, &files)
        .map_err(|error| Failure::new(format!("cannot make {name}: {error}")))?;
    output::tell(&format!("Wrote a {kind} in {name}. Its README.md says how to run it."));
    Ok(0)
}

/// Writes the files out of sight, and moves them into place only when all are whole.
fn write_folder(folder: &Path, files: &[File]) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let exists = folder.is_dir();
    let home = folder.parent().filter(|_| !exists).unwrap_or(folder.as_path());
    fs::create_dir_all(home)?;
    let mut builder = tempfile::Builder::new();
    builder.permissions(Permissions::from_mode(0o777));
    // The error would name the temporary folder, which means nothing to the user.
    let draft = builder.tempdir_in(home).map_err(|error| io::Error::from(error.kind()))?;
    for (name, text) in files {
        let path = draft.path().join(name);
        fs::create_dir_all(path.parent().unwrap_or(draft.path()))?;
        fs::write(&path, text)?;
    }
    if !exists {
        return fs::rename(draft.path(), &folder);
    }
    // A shell may be standing in the folder, so it is filled and not replaced.
    for entry in draft.path().read_dir()? {
        let entry = entry?;
        fs::rename(entry.path(), folder.join(entry.file_name()))?;
    }
    Ok(())
}

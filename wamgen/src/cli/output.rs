//! Writing results: whole or not at all, and never over an input.

use std::io::{ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use wamgen_ir::toolchain::write_atomically;
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::{Diagnostic, Sources};

use super::ERROR;

/// Writes to standard output, and gives the exit status.
pub(crate) fn print(bytes: &[u8]) -> Result<u8> {
    status_after(std::io::stdout().write_all(bytes))
}

/// The same for what has just been written there. A reader that has gone is not worth a message.
pub(crate) fn status_after(written: std::io::Result<()>) -> Result<u8> {
    match written.and_then(|()| std::io::stdout().flush()) {
        Ok(()) => Ok(0),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(ERROR),
        Err(error) => Err(Failure::new(format!("cannot write to standard output: {error}"))),
    }
}

/// Writes a line on standard error, if anyone is there.
pub(crate) fn tell(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// A path that is known not to be an input. `-` is standard output.
pub(crate) struct Output(PathBuf);

impl Output {
    /// The inputs are the files in `sources` and those in `others`.
    pub fn new(path: &Path, sources: &Sources, others: &[PathBuf]) -> Result<Output> {
        let identity = |path: &Path| {
            path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()))
        };
        let mut inputs = sources
            .files()
            .map(|file| Path::new(sources.name(file)))
            .chain(others.iter().map(|it| &**it));
        if let Some(own) = identity(path)
            && let Some(input) = inputs.find(|input| identity(input) == Some(own))
        {
            let message = format!(
                "the output {} would overwrite the input {}",
                path.display(),
                input.display()
            );
            return Err(Diagnostic::general(message).help("name another file with -o").into());
        }
        Ok(Output(path.to_owned()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn is_standard(&self) -> bool {
        self.0 == Path::new("-")
    }

    /// Whether it is a stream or a device, which has no place for another file beside it.
    pub fn is_special(&self) -> bool {
        self.is_standard() || self.0.metadata().is_ok_and(|it| !it.is_file())
    }

    /// Gives the exit status.
    pub fn write(&self, bytes: &[u8], executable: bool) -> Result<u8> {
        if self.is_standard() {
            return print(bytes);
        }
        write_atomically(&self.0, bytes, executable)?;
        Ok(0)
    }
}

//! A command to measure, and what it must print.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use wamgen_measure::Ending;
pub use wamgen_measure::Sample;

pub type Outcome<T> = Result<T, Failure>;

/// Why a run gave no measurement.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    #[error("could not be run: {0}")]
    Io(String),
    #[error("still running after {0:?}")]
    TimedOut(Duration),
    #[error("{status}: {message}")]
    Exited { status: ExitStatus, message: String },
    #[error("wrong output: {0}")]
    WrongOutput(String),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error.to_string())
    }
}

/// A command that can be run again and again, in a folder of its own.
#[derive(Clone)]
pub struct Invocation {
    program: PathBuf,
    arguments: Vec<OsString>,
    folder: PathBuf,
    input: PathBuf,
}

impl Invocation {
    pub fn new(program: impl AsRef<Path>, folder: &Path) -> Self {
        let program = program.as_ref().to_owned();
        Self { program, arguments: Vec::new(), folder: folder.into(), input: "/dev/null".into() }
    }

    pub fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(|argument| argument.as_ref().into()));
        self
    }

    pub fn input(self, input: PathBuf) -> Self {
        Self { input, ..self }
    }

    /// Fails unless the process exits with status 0 in time.
    pub fn run(&self, timeout: Duration) -> Outcome<Sample> {
        let mut command = Command::new(&self.program);
        command
            .args(&self.arguments)
            .current_dir(&self.folder)
            .env("LC_ALL", "C.UTF-8")
            // A cached emulator would seem to be generated in no time.
            .env("WAMGEN_CACHE", "off")
            .stdin(File::open(&self.input)?);
        // Any hook makes `spawn` use fork. After vfork the kernel would count the harness's own
        // peak memory as the child's.
        // SAFETY: the hook does nothing.
        unsafe { command.pre_exec(|| Ok(())) };

        let [output, errors] =
            ["stdout", "stderr"].map(|name| File::create(self.folder.join(name)));
        match wamgen_measure::time(&mut command, [output?, errors?], timeout)? {
            (Ending::Ended(status), sample) if status.success() => Ok(sample),
            (Ending::Ended(status), _) => {
                Err(Failure::Exited { status, message: self.complaint() })
            }
            (Ending::TimedOut(_), _) => Err(Failure::TimedOut(timeout)),
            (flooded @ Ending::Flooded, _) => Err(Failure::WrongOutput(flooded.to_string())),
        }
    }

    /// Like `run`, and also fails unless the process prints exactly `expected`.
    pub fn check(&self, expected: &[u8], timeout: Duration) -> Outcome<Sample> {
        let sample = self.run(timeout)?;
        if self.output()? != expected {
            return Err(Failure::WrongOutput(self.complaint()));
        }
        Ok(sample)
    }

    /// What the last run printed.
    pub fn output(&self) -> io::Result<Vec<u8>> {
        fs::read(self.folder.join("stdout"))
    }

    /// The start of the last run's error output, or else of its output, as one line.
    fn complaint(&self) -> String {
        let errors = fs::read(self.folder.join("stderr")).unwrap_or_default();
        let bytes = if errors.is_empty() { self.output().unwrap_or_default() } else { errors };
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(240)]);
        start.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(script: &str, timeout_ms: u64) -> Outcome<Sample> {
        let folder = tempfile::tempdir().unwrap();
        let shell = Invocation::new("sh", folder.path()).args(["-c", script]);
        shell.check(b"yes\n", Duration::from_millis(timeout_ms))
    }

    #[test]
    fn only_a_clean_run_with_the_right_output_is_measured() {
        assert!(check("echo yes", 60_000).unwrap().peak_mb > 0.0);
        assert_eq!(check("echo no", 60_000).unwrap_err().to_string(), "wrong output: no");
        let broken = check("echo yes; echo broken >&2; exit 3", 60_000).unwrap_err();
        assert_eq!(broken.to_string(), "exit status: 3: broken");
    }

    #[test]
    fn an_endless_run_is_stopped() {
        assert!(matches!(check("exec sleep 1000", 20), Err(Failure::TimedOut(_))));
    }
}

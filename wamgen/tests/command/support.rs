//! Running commands in a folder of their own, and checking what they did.

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use wamgen_ir::Target;
use wamgen_ir::toolchain::Toolchain;

pub const HELLO: &str = "main :- write(hello), nl.\n";

/// A path from the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::new();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn copy(&self, path: &Path) {
        fs::copy(path, self.0.path().join(path.file_name().unwrap())).unwrap();
    }

    /// The names in a subfolder, sorted.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = self.path(name).read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The tests share a cache, so that each emulator is generated once.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("WAMGEN", env!("CARGO_BIN_EXE_wamgen"));
        command.env("WAMGEN_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command.env("XDG_STATE_HOME", self.path("state"));
        command
    }

    /// The arguments are separated by spaces.
    pub fn wamgen(&self, arguments: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_wamgen"));
        command.args(arguments.split_whitespace());
        command
    }

    /// The script finds wamgen in `$WAMGEN`.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.command("bash");
        command.args(["-c", script]);
        command
    }

    /// Runs an executable of this folder, under qemu if need be.
    pub fn executable(&self, name: &str, target: &str) -> Command {
        let mut command =
            Toolchain::new(&Target::parse(target).unwrap()).command(&self.path(name)).unwrap();
        command.current_dir(self.0.path());
        command
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub trait Run {
    fn feed(&mut self, input: impl AsRef<[u8]>) -> Outcome;

    fn run(&mut self) -> Outcome {
        self.feed("")
    }
}

impl Run for Command {
    fn feed(&mut self, input: impl AsRef<[u8]>) -> Outcome {
        let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
        stdin.write_all(input.as_ref()).and_then(|()| stdin.rewind()).unwrap();
        self.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
        let status = wait(self.spawn().unwrap_or_else(|error| panic!("{self:?}: {error}"))).code();
        let [stdout, stderr] = [stdout, stderr].map(|mut file| {
            let mut bytes = Vec::new();
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
            String::from_utf8_lossy(&bytes).into_owned()
        });
        Outcome { status, stdout, stderr }
    }
}

/// Polls until `happened`, or gives up on what must be a hang.
pub fn eventually(mut happened: impl FnMut() -> bool) -> bool {
    let deadline = Instant::now() + Duration::from_secs(300);
    while Instant::now() < deadline {
        if happened() {
            return true;
        }
        std::thread::sleep(Duration::from_millis(3));
    }
    false
}

pub fn wait(mut child: Child) -> ExitStatus {
    if !eventually(|| child.try_wait().unwrap().is_some()) {
        child.kill().unwrap();
    }
    child.wait().unwrap()
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Succeeds, with exactly this on standard output.
    #[track_caller]
    pub fn prints(self, expected: &str) -> Self {
        assert_eq!(self.stdout, expected, "{}", self.stderr);
        self.exits(0)
    }

    /// Has this somewhere on standard error.
    #[track_caller]
    pub fn says(self, expected: &str) -> Self {
        assert!(self.stderr.contains(expected), "expected {expected:?} in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn quietly(self) -> Self {
        assert_eq!(self.stderr, "");
        self
    }

    /// Exits with 2 and this message, having printed nothing.
    #[track_caller]
    pub fn refuses(self, message: &str) -> Self {
        assert_eq!(self.stdout, "");
        self.says(message).exits(2)
    }
}

/// Runs `main` of a program on the stock emulator.
pub fn run_main(text: &str) -> Outcome {
    Folder::with(&[("main.pl", text)]).wamgen("run main.pl -g main").run()
}

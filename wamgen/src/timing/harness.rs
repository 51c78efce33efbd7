//! Linking executables, and running them against a clock.

use std::fmt;
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use wamgen_bytecode::Linked;
use wamgen_ir::Error;
use wamgen_ir::toolchain::{Inputs, Scratch, Toolchain, write_atomically};
use wamgen_pipeline::{Failure, Generation, Package, Result, program_module};
use xxhash_rust::xxh3::xxh3_64;

/// A program that writes more than this is stopped before it fills the disk.
const MOST_OUTPUT: u64 = 1 << 30;

/// No run is shorter than the clock can tell, so ratios of times are always defined.
const TICK: f64 = 1e-6;

#[derive(Debug)]
pub(crate) struct Settings {
    /// The words before an executable's path, if not those of the target's own emulator.
    pub runner: Option<Vec<String>>,
    pub timeout: Duration,
    pub input: Vec<u8>,
    pub memory: u64,
}

pub(crate) struct Harness {
    generation: Generation,
    settings: Settings,
    toolchain: Toolchain,
    /// The platform layer and `main`, compiled.
    platform: Vec<u8>,
    scratch: Scratch,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Exited(i32),
    Signalled(i32),
    TimedOut(Duration),
    Flooded,
}

pub(super) struct Outcome {
    pub seconds: f64,
    pub ending: Ending,
    output: Vec<u8>,
    errors: Vec<u8>,
}

impl Harness {
    /// `generation` gives the target, and a back end that can write data for it.
    pub fn new(generation: Generation, settings: Settings) -> Result<Harness> {
        let (toolchain, hosted) =
            (Toolchain::new(&generation.target), generation.target.is_hosted());
        let package = Package {
            hosted,
            memory: settings.memory,
            interactive: false,
            has_main: true,
            has_api: false,
            port: None,
        };
        let platform =
            toolchain.object(&Inputs { sources: package.sources(), ..Inputs::default() })?;
        let harness =
            Harness { generation, settings, toolchain, platform, scratch: Scratch::new()? };
        harness.scratch.write("input", &harness.settings.input)?;
        // A missing emulator is better found before the slow work than after it.
        harness.command(Path::new("program"))?;
        Ok(harness)
    }

    /// The command that executables are given to, if they do not run by themselves.
    pub fn runner(&self) -> Option<String> {
        let words = self.settings.runner.clone().or_else(|| self.toolchain.runner())?;
        (!words.is_empty()).then(|| words.join(" "))
    }

    pub fn is_emulated(&self) -> bool {
        self.runner().is_some_and(|runner| runner.contains("qemu"))
    }

    /// Processor time leaves other processes out, but a user's runner may do its work elsewhere.
    pub fn clock(&self) -> &'static str {
        if self.settings.runner.is_some() { "elapsed time" } else { "processor time" }
    }

    pub(super) fn fingerprint(&self) -> u64 {
        let text = format!("{:?}", self.runner());
        xxh3_64(&[text.as_bytes(), &self.settings.input, &self.platform].concat())
    }

    pub(super) fn program_object(&self, program: &Linked) -> Result<Vec<u8>> {
        let module = program_module(self.generation.target.layout(), program);
        Ok(self.generation.backend.object(&module, &self.generation.backend_options(true))?)
    }

    /// The executable replaces any earlier one with this number.
    pub(super) fn link(&self, number: usize, emulator: &[u8], program: &[u8]) -> Result<PathBuf> {
        let objects = [emulator, program, &self.platform].map(<[u8]>::to_vec).to_vec();
        let path = self.scratch.path().join(format!("emulator{number:04}"));
        write_atomically(
            &path,
            &self.toolchain.executable(&Inputs { objects, ..Inputs::default() })?,
            true,
        )?;
        Ok(path)
    }

    fn command(&self, executable: &Path) -> Result<Command> {
        let Some((runner, words)) = self.settings.runner.as_deref().and_then(<[_]>::split_first)
        else {
            return Ok(self.toolchain.command(executable)?);
        };
        let mut command = Command::new(runner);
        command.args(words).arg(executable);
        Ok(command)
    }

    pub(super) fn run(&self, executable: &Path) -> Result<Outcome> {
        let mut command = self.command(executable)?;
        let program = command.get_program().to_string_lossy().into_owned();
        self.time(&mut command)
            .map_err(Error::io(format!("run `{program}`")))
            .map_err(Failure::from)
    }

    fn time(&self, command: &mut Command) -> std::io::Result<Outcome> {
        let [input, output, errors] =
            ["input", "output", "errors"].map(|name| self.scratch.path().join(name));
        let files = [File::create(&output)?, File::create(&errors)?];
        command
            .stdin(File::open(input)?)
            .stdout(files[0].try_clone()?)
            .stderr(files[1].try_clone()?);
        let (start, used) = (Instant::now(), children_seconds());
        let ending = self.wait(&mut command.spawn()?, &files)?;
        let seconds = match self.settings.runner {
            Some(_) => start.elapsed().as_secs_f64(),
            None => children_seconds() - used,
        };
        let read = |path| if ending == Ending::Flooded { Ok(Vec::new()) } else { fs::read(path) };
        Ok(Outcome {
            seconds: seconds.max(TICK),
            ending,
            output: read(output)?,
            errors: read(errors)?,
        })
    }

    fn wait(&self, child: &mut Child, files: &[File]) -> std::io::Result<Ending> {
        let start = Instant::now();
        let ending = loop {
            if let Some(status) = child.try_wait()? {
                return Ok(Ending::of(status));
            } else if start.elapsed() > self.settings.timeout {
                break Ending::TimedOut(self.settings.timeout);
            } else if files
                .iter()
                .any(|file| file.metadata().is_ok_and(|it| it.len() > MOST_OUTPUT))
            {
                break Ending::Flooded;
            }
            // Looking this often adds at most half a percent to an elapsed time.
            std::thread::sleep(
                (start.elapsed() / 200)
                    .clamp(Duration::from_micros(200), Duration::from_millis(20)),
            );
        };
        child.kill()?;
        child.wait()?;
        Ok(ending)
    }
}

/// The processor time of all the children that have been waited for.
fn children_seconds() -> f64 {
    // SAFETY: zero bytes are a valid `rusage`, and the pointer is to a live one.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6)
        .sum()
}

impl Ending {
    fn of(status: ExitStatus) -> Ending {
        status
            .code()
            .map_or_else(|| Ending::Signalled(status.signal().unwrap_or(0)), Ending::Exited)
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Exited(status) => write!(f, "ended with exit status {status}"),
            Ending::Signalled(signal) => write!(f, "was ended by signal {signal}"),
            Ending::TimedOut(limit) => write!(f, "did not end within {limit:?} (see --timeout)"),
            Ending::Flooded => write!(f, "wrote more than {} GiB", MOST_OUTPUT >> 30),
        }
    }
}

impl Outcome {
    /// How this run differs from `reference`, if it does.
    pub fn departure_from(&self, reference: &Outcome) -> Option<String> {
        if self.ending != reference.ending {
            return Some(format!("it {}{}", self.ending, self.complaint()));
        }
        (self.output != reference.output).then(|| {
            let same = self.output.iter().zip(&reference.output).take_while(|(a, b)| a == b);
            format!(
                "its output differs at line {}",
                1 + same.filter(|(byte, _)| **byte == b'\n').count()
            )
        })
    }

    /// The last line on standard error, ready to end a sentence.
    pub fn complaint(&self) -> String {
        let errors = String::from_utf8_lossy(&self.errors);
        let line = errors.lines().rfind(|line| !line.trim().is_empty());
        line.map(|line| format!(": {}", line.chars().take(300).collect::<String>()))
            .unwrap_or_default()
    }
}

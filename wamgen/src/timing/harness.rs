//! Linking executables, and running them against a clock.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use wamgen_bytecode::Linked;
use wamgen_ir::Error;
use wamgen_ir::toolchain::{Inputs, Scratch, Toolchain, write_atomically};
use wamgen_measure::Ending;
use wamgen_pipeline::{Failure, Generation, Package, Result, program_module};
use xxhash_rust::xxh3::xxh3_64;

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
            board: None,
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
        let (ending, sample) =
            wamgen_measure::time(command.stdin(File::open(input)?), files, self.settings.timeout)?;
        let seconds =
            if self.settings.runner.is_some() { sample.wall_ms } else { sample.cpu_ms } / 1e3;
        let read = |path| if ending == Ending::Flooded { Ok(Vec::new()) } else { fs::read(path) };
        Ok(Outcome {
            seconds: seconds.max(TICK),
            ending,
            output: read(output)?,
            errors: read(errors)?,
        })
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

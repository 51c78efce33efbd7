//! The options of the commands that measure programs: `profile`, `tune` and `explore`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use wamgen_ir::Target;
use wamgen_pipeline::{Failure, Result, read_file};
use wamgen_syntax::Sources;

use super::options::{GenerationOptions, ProgramOptions, parse_size};
use crate::session::{Custom, Session};
use crate::timing::Settings;

#[derive(Args, Clone)]
pub(crate) struct RunOptions {
    /// The goal to run in each program; may be repeated [default: main, unless the program calls it]
    #[arg(short, long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    pub goals: Vec<String>,
    /// A file for each program's standard input [default: nothing]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,
    /// The most memory that an engine may use, such as 64M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Timing")]
pub(crate) struct TimingOptions {
    /// How often to run each program on each emulator
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    pub repeats: u16,
    /// A command that runs the executable whose path is put after it [default: qemu, for another target]
    #[arg(long, value_name = "COMMAND")]
    runner: Option<String>,
    /// The most seconds that one run may take
    #[arg(long, value_name = "SECONDS", default_value_t = 600.0, value_parser = parse_positive)]
    timeout: f64,
}

impl RunOptions {
    pub fn input(&self) -> Result<Vec<u8>> {
        self.input.as_deref().map_or(Ok(Vec::new()), |path| Ok(read_file(path)?.1))
    }

    pub fn memory_for(&self, target: &Target) -> u64 {
        ProgramOptions { memory: self.memory, ..Default::default() }.memory_for(target)
    }
}

impl TimingOptions {
    pub fn settings(&self, run: &RunOptions, target: &Target) -> Result<Settings> {
        let words = |text: &String| {
            let words = shlex::split(text).filter(|words| !words.is_empty());
            words.ok_or_else(|| Failure::new(format!("the runner `{text}` is not a command")))
        };
        Ok(Settings {
            runner: self.runner.as_ref().map(words).transpose()?,
            timeout: Duration::try_from_secs_f64(self.timeout).unwrap_or(Duration::MAX),
            input: run.input()?,
            memory: run.memory_for(target),
        })
    }
}

/// A session that has its description, which the stock one lacks.
pub(crate) struct Described(Session);

impl Described {
    pub fn new(options: &GenerationOptions, sources: &mut Sources) -> Result<Described> {
        let custom = Custom::new(&options.spec()?, options.generation()?, sources)?;
        Ok(Described(Session::Custom(Box::new(custom))))
    }

    pub fn session(&self) -> &Session {
        &self.0
    }

    pub fn custom(&self) -> &Custom {
        match &self.0 {
            Session::Custom(custom) => custom,
            Session::Stock(_) => unreachable!("`new` makes only custom sessions"),
        }
    }
}

/// Moves an `.ipl` file from among the programs to `--spec`, as `build` and `run` do.
pub(crate) fn take_spec(
    options: &mut GenerationOptions,
    programs: &[PathBuf],
) -> Result<Vec<PathBuf>> {
    let mut program = ProgramOptions { files: programs.to_vec(), ..Default::default() };
    options.take_spec_from(&mut program)?;
    Ok(program.files)
}

pub(crate) fn parse_positive(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number > 0.0)
        .ok_or("expected a number above zero")
}

//! `wamgen profile`

use std::path::{Path, PathBuf};

use clap::ValueHint;
use wamgen_ir::Target;
use wamgen_pipeline::{Failure, Result, read_file};
use wamgen_syntax::Sources;

use super::options::{GenerationOptions, has_extension};
use super::output::{self, Output};
use super::signals;
use super::workloads::{Described, RunOptions, take_spec};
use crate::profile::{self, Profile, Profiler, ProgramProfile};
use crate::workload::Workload;

const EXAMPLES: &str = "\
Examples:
  wamgen profile queens.pl -g main                   Show what it runs most
  wamgen profile a.pl b.pl -o both.profile           Keep the counts of two programs, for wamgen tune
  wamgen profile both.profile --top 40               Show a profile that was kept
  wamgen profile --spec counter.ipl loop.asm         On another machine";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// Programs of one file each, or profiles
    #[arg(value_name = "PROGRAM", required = true, value_hint = ValueHint::FilePath)]
    programs: Vec<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
    /// Write all of the counts to a file
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// How many rows each table shows; 0 for no tables
    #[arg(long, value_name = "N", default_value_t = 15)]
    top: usize,
    /// A machine description, or a folder with one [default: the built-in WAM]
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    spec: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    signals::clean_up_when_ended();
    let mut options = GenerationOptions { spec: arguments.spec.clone(), ..Default::default() };
    let paths = take_spec(&mut options, &arguments.programs)?;
    let described = Described::new(&options, sources)?;
    let subjects = Subjects::read(&described, &paths, &arguments.run, sources)?;
    let inputs: Vec<_> = paths.iter().chain(&arguments.run.input).cloned().collect();
    let output =
        arguments.output.as_deref().map(|path| Output::new(path, sources, &inputs)).transpose()?;

    let machine = &described.custom().machine;
    let profile =
        Profile::new(&machine.set.machine, subjects.profiles(&described, &arguments.run)?);
    if let Some(output) = output {
        let status = output.write(profile.to_text().as_bytes(), false)?;
        if output.is_standard() {
            return Ok(status);
        }
    }
    let noun = if machine.library.is_some() { "predicate" } else { "unit" };
    let shown = profile.programs.iter().filter(|_| arguments.top > 0);
    let reports: Vec<_> =
        shown.map(|program| profile::report(program, noun, arguments.top)).collect();
    output::print(reports.join("\n").as_bytes())
}

/// What the command line names: profiles that were kept, and programs that have yet to run.
pub(crate) struct Subjects {
    kept: Vec<ProgramProfile>,
    pub workloads: Vec<Workload>,
}

impl Subjects {
    pub fn read(
        described: &Described,
        paths: &[PathBuf],
        run: &RunOptions,
        sources: &mut Sources,
    ) -> Result<Subjects> {
        let (profiles, programs): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| is_profile(path));
        let mut kept = Vec::new();
        for path in profiles {
            let profile =
                Profile::read(&read_file(&path)?.1, &described.custom().machine.set.machine);
            let refuse = |error| Failure::new(format!("cannot use {}: {error}", path.display()));
            kept.extend(profile.map_err(refuse)?.programs);
        }
        Ok(Subjects {
            kept,
            workloads: Workload::compile_all(described.session(), &programs, &run.goals, sources)?,
        })
    }

    /// Those that were kept come first.
    pub fn profiles(&self, described: &Described, run: &RunOptions) -> Result<Vec<ProgramProfile>> {
        let mut profiles = self.kept.clone();
        if !self.workloads.is_empty() {
            let (input, memory) = (run.input()?, run.memory_for(&Target::host()));
            let profiler = Profiler::new(described.custom())?;
            for workload in &self.workloads {
                profiles.push(profiler.profile(workload, &input, memory)?);
            }
        }
        Ok(profiles)
    }
}

/// By its name or, if it is a regular file that can be read twice, by how it starts.
fn is_profile(path: &Path) -> bool {
    let starts_as_one = || read_file(path).is_ok_and(|(_, bytes)| Profile::is_start(&bytes));
    has_extension(path, "profile")
        || has_extension(path, "json")
        || (path.is_file() && starts_as_one())
}

//! `wamgen tune`

use std::path::{Component, Path, PathBuf};

use clap::ValueHint;
use wamgen_compiler::Description;
use wamgen_compiler::generator::{self, Transformations};
use wamgen_ir::toolchain::MemoryUse;
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::{Diagnostic, Sources};

use super::options::{GenerationOptions, parse_size};
use super::output::{self, Output, tell};
use super::profile::Subjects;
use super::signals;
use super::workloads::{Described, RunOptions, TimingOptions, take_spec};
use crate::explore::count;
use crate::session::Session;
use crate::timing::{Comparison, Contender, Harness, Trial, mean};
use crate::tune::{self, Request, Tuning};
use crate::workload::Workload;

const EXAMPLES: &str = "\
Examples:
  wamgen tune solver.pl -g main                      Write tuned.ipl, and time the emulator that it gives
  wamgen run --spec tuned.ipl solver.pl -g main      Use it
  wamgen tune both.profile --budget 16K -o small.ipl Tune from a profile, within a size
  wamgen tune a.pl b.pl --validate c.pl              See whether another program gains too";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// Programs of one file each, or profiles; each program counts equally
    #[arg(value_name = "PROGRAM", required = true, value_hint = ValueHint::FilePath)]
    programs: Vec<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
    /// Where to write the declarations
    #[arg(short, long, value_name = "OUT", default_value = "tuned.ipl", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// About how much machine code the new handlers may add
    #[arg(long, value_name = "SIZE", default_value = "64K", value_parser = parse_size)]
    budget: u64,
    /// Make an emulator for any program: take no entry that only one of these programs uses
    #[arg(long)]
    general: bool,
    /// Programs or profiles that are reported on, but have no say in the tuning
    #[arg(long, value_name = "PROGRAM", num_args = 1.., value_hint = ValueHint::FilePath)]
    validate: Vec<PathBuf>,
    /// OUT is a file that the description includes: set its entries aside, and write it anew
    #[arg(long, requires = "output")]
    replace: bool,
    /// Count dispatches, but build and time nothing
    #[arg(long)]
    no_timing: bool,
    #[command(flatten)]
    timing: TimingOptions,
    #[command(flatten)]
    generation: GenerationOptions,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    signals::clean_up_when_ended();
    let mut options = arguments.generation.clone();
    let paths = take_spec(&mut options, &arguments.programs)?;
    let generation = options.generation()?;
    // Counts do not depend on the target, so they are taken on the host.
    let host = Described::new(
        &GenerationOptions { spec: options.spec.clone(), ..Default::default() },
        sources,
    )?;
    let mut description = host.custom().description.clone();
    let (output, base) = match arguments.replace {
        true => (set_aside(&mut description, &arguments.output, sources)?, None),
        false => (
            Output::new(&arguments.output, sources, &[])?,
            Some(include_of(&options, &arguments.output)?),
        ),
    };
    let training = Subjects::read(&host, &paths, &arguments.run, sources)?;
    let validation = Subjects::read(&host, &arguments.validate, &arguments.run, sources)?;
    let inputs: Vec<_> =
        paths.iter().chain(&arguments.validate).chain(&arguments.run.input).cloned().collect();
    let no_sources = Sources::new();
    Output::new(output.path(), if arguments.replace { &no_sources } else { sources }, &inputs)?;

    let [programs, unseen] =
        [&training, &validation].map(|subjects| subjects.profiles(&host, &arguments.run));
    let (programs, unseen) = (programs?, unseen?);
    if programs.iter().all(|program| program.runs().next().is_none()) {
        return Err(Failure::new("no code ran, so there is nothing to tune for"));
    }
    if arguments.general && programs.len() < 2 {
        return Err(Failure::new("--general needs several programs, to see what they share"));
    }
    let tuning = tune::tune(&Request {
        description: &description,
        set: &generator::instruction_set(&description, Transformations::ALL)?,
        programs: &programs,
        validation: &unseen,
        budget: usize::try_from(arguments.budget).unwrap_or(usize::MAX),
        general: arguments.general,
        base: base.as_deref(),
    });

    let workloads: Vec<&Workload> =
        training.workloads.iter().chain(&validation.workloads).collect();
    let is_timed = !arguments.no_timing && !output.is_standard() && !workloads.is_empty();
    // Made now, since the file that is replaced is part of it.
    let before = is_timed.then(|| options.session(sources)).transpose()?;
    let status = output.write(tuning.text.as_bytes(), false)?;
    if output.is_standard() {
        return Ok(status);
    }
    let names: Vec<&str> =
        programs.iter().chain(&unseen).map(|program| program.name.as_str()).collect();
    output::print(dispatch_report(output.path(), &tuning, &names, programs.len()).as_bytes())?;
    let Some(before) = before else { return Ok(0) };

    if !arguments.replace {
        options.spec = Some(arguments.output.clone());
    }
    tell("building and timing both emulators");
    let settings = arguments.timing.settings(&arguments.run, &generation.target)?;
    let harness = Harness::new(generation, settings)?;
    let sessions = [before, options.session(sources)?];
    let report = time_report(
        &harness,
        &sessions,
        &workloads,
        training.workloads.len(),
        arguments.timing.repeats.into(),
    )?;
    output::print(report.as_bytes())
}

/// Takes out of `description` the entries that the file at `path` declares.
fn set_aside(description: &mut Description, path: &Path, sources: &Sources) -> Result<Output> {
    let identity = path.canonicalize().ok();
    let is_it = |file: &_| {
        identity.is_some() && Path::new(sources.name(*file)).canonicalize().ok() == identity
    };
    let (Some(file), Some(machine)) = (sources.files().find(is_it), &mut description.machine)
    else {
        let error =
            Diagnostic::general(format!("{} is not part of the description", path.display()));
        return Err(error.help("name the description with --spec, or leave out --replace").into());
    };
    if !tune::is_only_tuning(sources, file) {
        let message = format!(
            "{} holds more than `ins_entry` declarations, which --replace would lose",
            path.display()
        );
        return Err(Failure::new(message));
    }
    machine.requests.retain(|request| request.span.file != file);
    Output::new(path, &Sources::new(), &[])
}

/// How a file at `output` names the description in an `include`.
fn include_of(options: &GenerationOptions, output: &Path) -> Result<String> {
    if options.spec.is_none() {
        return Ok("stock(wam)".to_owned());
    }
    let real = |path: &Path| {
        path.canonicalize().map_err(wamgen_ir::Error::io(format!("find {}", path.display())))
    };
    let (root, folder) = (real(options.spec()?.root())?, real(&output.with_file_name("."))?);
    let shared = root.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(root.components().skip(shared)).collect();
    let text = relative
        .to_str()
        .ok_or_else(|| Failure::new(format!("{} is not a UTF-8 path", root.display())))?;
    Ok(tune::atom(text.strip_suffix(".ipl").unwrap_or(text)))
}

/// The programs that were tuned for and the others, each with the title of its mean.
fn groups(
    total: usize,
    trained: usize,
) -> impl Iterator<Item = (std::ops::Range<usize>, &'static str)> {
    [(0..trained, "geometric mean"), (trained..total, "mean of the unseen")]
        .into_iter()
        .filter(|it| !it.0.is_empty())
}

fn name_width(names: &[&str]) -> usize {
    names.iter().map(|name| name.chars().count()).fold(18, usize::max)
}

fn dispatch_report(path: &Path, tuning: &Tuning, names: &[&str], trained: usize) -> String {
    let (entries, kilobytes, width) =
        (count(tuning.new_entries, "new handler"), tuning.bytes.div_ceil(1024), name_width(names));
    let mut text = format!("{}: {entries}, about {kilobytes} KB\n\n", path.display());
    text += &format!(
        "{:width$}  dispatches per instruction\n{:width$}  {:>8} {:>8}\n",
        "", "", "before", "after"
    );
    let row = |name: &str, (before, after): (f64, f64)| {
        format!("{name:width$}  {before:>8.3} {after:>8.3}\n")
    };
    for (group, title) in groups(names.len(), trained) {
        text.extend(group.clone().map(|index| row(names[index], tuning.rates[index])));
        let (before, after): (Vec<_>, Vec<_>) =
            tuning.rates[group.clone()].iter().map(|(a, b)| (a.ln(), b.ln())).unzip();
        if let (Some(before), Some(after), 2..) = (mean(&before), mean(&after), group.len()) {
            text += &row(title, (before.exp(), after.exp()));
        }
    }
    text
}

fn time_report(
    harness: &Harness,
    sessions: &[Session; 2],
    workloads: &[&Workload],
    trained: usize,
    repeats: usize,
) -> Result<String> {
    let contender = |session: &Session| {
        Ok(Contender {
            object: session.object(true)?.into_owned(),
            set: session.machine().set.clone(),
        })
    };
    let contenders = sessions.iter().map(contender).collect::<Result<Vec<_>>>()?;
    let mut comparisons = Vec::new();
    for workload in workloads {
        let programs = sessions[0].machine().programs(&workload.compiled);
        let mut trial = Trial::new(harness, &workload.name, &programs, &contenders)?;
        trial.run(repeats, |_, _| Ok(()))?;
        if let Some(fault) = trial.faults.iter().flatten().next() {
            return Err(Failure::new(format!(
                "{} goes wrong on the tuned emulator: {fault}",
                workload.name
            )));
        }
        comparisons.push(Comparison::of(&trial.samples));
    }

    let names: Vec<&str> = workloads.iter().map(|workload| workload.name.as_str()).collect();
    let (width, emulated) =
        (name_width(&names), if harness.is_emulated() { ", emulated" } else { "" });
    let mut text = format!("\n{:width$}  seconds of {}{emulated}\n", "", harness.clock());
    text += &format!(
        "{:width$}  {:>8} {:>8} {:>9} {:>8}\n",
        "", "before", "after", "speed-up", "noise"
    );
    let row = |name: &str, times: &Comparison| {
        let [before, after, speedup] =
            [times.seconds[0], times.seconds[1], times.speedup(1)].map(Option::unwrap_or_default);
        let verdict = if times.is_tie(0, 1) { "  within noise" } else { "" };
        format!(
            "{name:width$}  {before:>8.3} {after:>8.3} {speedup:>9.2} {:>8}{verdict}\n",
            times.noise_text()
        )
    };
    for (group, title) in groups(names.len(), trained) {
        text.extend(group.clone().map(|index| row(names[index], &comparisons[index])));
        text.extend(
            (group.len() > 1).then(|| row(title, &Comparison::overall(&comparisons[group]))),
        );
    }
    let [before, after] =
        [0, 1].map(|index| MemoryUse::of(&contenders[index].object).map_or(0, |it| it.code / 1024));
    Ok(text + &format!("\nThe emulator's code goes from {before} KB to {after} KB.\n"))
}

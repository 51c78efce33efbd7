//! `wamgen explore`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueHint;
use clap::builder::PossibleValuesParser;
use wamgen_compiler::generator::Transformations;
use wamgen_ir::Dispatch;
use wamgen_pipeline::{Failure, Generation, Result};
use wamgen_syntax::{Diagnostic, Sources};

use super::options::GenerationOptions;
use super::output::{self, Output, tell};
use super::signals;
use super::workloads::{Described, RunOptions, TimingOptions, parse_positive, take_spec};
use crate::explore::{self, Experiment, FILE_NAMES};
use crate::timing::Harness;
use crate::workload::{BENCHMARKS, Workload};

const EXAMPLES: &str = "\
Examples:
  wamgen explore                                     The paper's 96 emulators on its benchmarks
  wamgen explore solver.pl -g main --vary im,ib,rw   Eight of them on your program
  wamgen explore --opt all --backend llvm,c,cranelift --dispatch switch,threaded,tail
  wamgen explore --benchmark tak,fib --target powerpc --runner 'qemu-ppc -cpu 7450'
  wamgen explore a.pl b.pl --check --backend cranelift   Compare outputs, and time nothing

After an interruption, the same command goes on from where it stopped.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// Programs of one file each [default: the built-in benchmarks]
    #[arg(value_name = "PROGRAM", value_hint = ValueHint::FilePath)]
    programs: Vec<PathBuf>,
    #[command(flatten)]
    run: RunOptions,
    /// Some of the built-in benchmarks
    #[arg(long = "benchmark", value_name = "NAME", value_delimiter = ',')]
    benchmarks: Vec<String>,
    /// Makes the benchmarks run longer or shorter
    #[arg(long, value_name = "FACTOR", default_value_t = 0.5, value_parser = parse_positive)]
    scale: f64,
    /// The folder for the report, the tables and the work in progress
    #[arg(short, long, value_name = "FOLDER", default_value = "explore", value_hint = ValueHint::DirPath)]
    output: PathBuf,
    /// Check that the variants agree, and time nothing
    #[arg(long, conflicts_with = "repeats")]
    check: bool,
    /// Forget the times that the folder holds
    #[arg(long)]
    fresh: bool,
    /// How many emulators to generate at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    timing: TimingOptions,
    /// Label the times as emulated, as is done unasked when the runner is qemu
    #[arg(long)]
    emulated: bool,
    #[command(flatten)]
    variants: Variants,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Variants")]
struct Variants {
    /// One set of transformations; may be repeated. `none`, the baseline, is always there
    #[arg(long = "opt", value_name = "LIST")]
    sets: Vec<Transformations>,
    /// Try these transformations both on and off in each set [default: all seven, without --opt]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = PossibleValuesParser::new(Transformations::NAMES))]
    vary: Vec<String>,
    /// Some of llvm, c and cranelift [default: the first that has the target]
    #[arg(long = "backend", value_name = "LIST", value_delimiter = ',')]
    backends: Vec<String>,
    /// Some of switch, threaded and tail [default: each back end's fastest]
    #[arg(long = "dispatch", value_name = "LIST", value_delimiter = ',')]
    dispatches: Vec<Dispatch>,
    /// A name from `wamgen targets`, or a triple [default: host]
    #[arg(long, value_name = "NAME")]
    target: Option<String>,
    /// The processor model, or `native`
    #[arg(long, value_name = "NAME")]
    cpu: Option<String>,
    /// The C compiler that compiles and links for the target, with any flags
    #[arg(long, value_name = "COMMAND")]
    linker: Option<String>,
    /// A machine description or tuning file, or a folder with one [default: the built-in WAM]
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    spec: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    signals::clean_up_when_ended();
    let Variants { target, cpu, linker, spec, .. } = &arguments.variants;
    let (target, cpu, linker, spec) = (target.clone(), cpu.clone(), linker.clone(), spec.clone());
    let mut options = GenerationOptions { target, cpu, linker, spec, ..Default::default() };
    let paths = take_spec(&mut options, &arguments.programs)?;
    let variants = arguments.variants.generations(&options)?;
    let described = Described::new(&options, sources)?;

    let mut workloads =
        Workload::compile_all(described.session(), &paths, &arguments.run.goals, sources)?;
    let all = BENCHMARKS
        .iter()
        .map(|benchmark| benchmark.0)
        .filter(|_| paths.is_empty() && arguments.benchmarks.is_empty());
    for name in arguments.benchmarks.iter().map(String::as_str).chain(all) {
        workloads.push(Workload::benchmark(described.session(), name, arguments.scale, sources)?);
    }
    let inputs: Vec<_> = paths.iter().chain(&arguments.run.input).cloned().collect();
    let outputs =
        FILE_NAMES.iter().map(|name| Output::new(&arguments.output.join(name), sources, &inputs));
    let outputs = outputs.collect::<Result<Vec<_>>>()?;

    let generation = described.custom().generation.clone();
    let settings = arguments.timing.settings(&arguments.run, &generation.target)?;
    let experiment = Experiment {
        custom: described.custom(),
        variants: &variants,
        workloads: &workloads,
        harness: &Harness::new(generation, settings)?,
        repeats: if arguments.check { 0 } else { arguments.timing.repeats.into() },
        emulated: arguments.emulated,
        work: arguments.output.join("work"),
        fresh: arguments.fresh,
        jobs: arguments
            .jobs
            .or(std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get),
        tell: &tell,
    };
    let results = experiment.run()?;
    for (output, bytes) in outputs.iter().zip(explore::files(&results)) {
        output.write(&bytes, false)?;
    }
    let summary = results.summary().join("\n");
    let status = output::print(
        format!("{summary}\nThe report is {}.\n", outputs[0].path().display()).as_bytes(),
    )?;
    let faults: Vec<_> = results.faults().into_iter().map(Diagnostic::general).collect();
    if faults.is_empty() { Ok(status) } else { Err(Failure(faults)) }
}

impl Variants {
    /// Every set on every back end and dispatch form. A form that one back end lacks is passed over.
    fn generations(&self, options: &GenerationOptions) -> Result<Vec<Generation>> {
        let (mut forms, mut refusals): (Vec<Generation>, _) = (Vec::new(), Vec::new());
        for backend in each_or_default(&self.backends) {
            let options = GenerationOptions { backend, ..options.clone() };
            options.generation()?;
            for dispatch in each_or_default(&self.dispatches) {
                match (GenerationOptions { dispatch, ..options.clone() }).generation() {
                    Ok(form) => forms.push(form),
                    Err(Failure(errors)) => refusals.extend(errors),
                }
            }
        }
        if forms.is_empty() {
            return Err(Failure(refusals));
        }
        refusals.iter().for_each(|refusal| tell(&format!("left out: {}", refusal.message)));
        let sets = self.sets();
        Ok(forms
            .iter()
            .flat_map(|form| sets.iter().map(|&set| form.clone().with_transformations(set)))
            .collect())
    }

    fn sets(&self) -> Vec<Transformations> {
        let everything = self.sets.is_empty() && self.vary.is_empty();
        let varies =
            Transformations::NAMES.map(|name| everything || self.vary.iter().any(|it| it == name));
        let bases = if self.sets.is_empty() { &[Transformations::NONE][..] } else { &self.sets };
        let is_near = |set: Transformations, base: &Transformations| {
            (0..varies.len())
                .all(|index| varies[index] || set.flags()[index] == base.flags()[index])
        };
        let is_wanted = |set: &Transformations| {
            *set == Transformations::NONE || bases.iter().any(|base| is_near(*set, base))
        };
        Transformations::valid_sets().filter(is_wanted).collect()
    }
}

/// The distinct choices, or else `None` for the default.
fn each_or_default<T: Clone + PartialEq>(choices: &[T]) -> Vec<Option<T>> {
    let distinct =
        choices.iter().enumerate().filter(|(index, choice)| !choices[..*index].contains(choice));
    if choices.is_empty() {
        vec![None]
    } else {
        distinct.map(|(_, choice)| Some(choice.clone())).collect()
    }
}

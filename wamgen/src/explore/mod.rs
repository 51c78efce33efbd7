//! The paper's experiment: many emulators of one machine, checked against each other and timed.

mod html;
mod journal;
mod plot;
mod results;

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};
use wamgen_compiler::Description;
use wamgen_ir::Error;
use wamgen_ir::toolchain::MemoryUse;
use wamgen_pipeline::{Cache, Failure, Generation, Result};

use crate::session::Custom;
use crate::timing::{Contender, Harness, Trial};
use crate::workload::Workload;
use journal::Journal;
use results::{ProgramResults, Setting, Variant};
pub(crate) use results::{Results, count};

/// The names of the files that [`files`] gives.
pub(crate) const FILE_NAMES: [&str; 4] =
    ["report.html", "results.csv", "results.json", "speedup.svg"];

pub(crate) struct Experiment<'a> {
    pub custom: &'a Custom,
    /// The first is the baseline.
    pub variants: &'a [Generation],
    pub workloads: &'a [Workload],
    pub harness: &'a Harness,
    /// With none, each program runs once and only its output matters.
    pub repeats: usize,
    pub emulated: bool,
    /// Holds the objects and the times, for resuming.
    pub work: PathBuf,
    pub fresh: bool,
    pub jobs: usize,
    /// Hears of each stage, when there is no terminal for a progress bar.
    pub tell: &'a (dyn Fn(&str) + Sync),
}

impl Experiment<'_> {
    pub fn run(&self) -> Result<Results> {
        std::fs::create_dir_all(&self.work)
            .map_err(Error::io(format!("make the folder {}", self.work.display())))?;
        let mut journal = Journal::open(&self.work.join("times.txt"), self.fresh)?;
        let contenders = self.build()?;
        let runs = self.variants.len() * self.repeats.max(1);
        let bar = progress("running", runs * self.workloads.len());
        let mut programs = Vec::new();
        for workload in self.workloads {
            programs.push(self.measure(workload, &contenders, &mut journal, &bar)?);
            bar.set_position((runs * programs.len()) as u64);
        }
        let variants =
            self.variants.iter().zip(&contenders).map(|(generation, contender)| Variant {
                backend: generation.backend.name().into(),
                dispatch: generation.options.dispatch.to_string(),
                options: generation.options.transformations.to_string(),
                code_bytes: MemoryUse::of(&contender.object).map_or(0, |memory| memory.code),
            });
        Ok(Results::new(self.setting(), variants.collect(), programs))
    }

    fn setting(&self) -> Setting {
        Setting {
            machine: self.custom.machine.set.machine.name.clone(),
            target: self.custom.generation.target.to_string(),
            processor: processor(),
            runner: self.harness.runner(),
            emulated: self.emulated || self.harness.is_emulated(),
            clock: self.harness.clock(),
            repeats: self.repeats,
        }
    }

    fn announce(&self, bar: &ProgressBar, stage: String) {
        if bar.is_hidden() {
            (self.tell)(&stage);
        }
        bar.set_message(stage);
    }

    /// Generates and compiles the variants, several at a time.
    fn build(&self) -> Result<Vec<Contender>> {
        let bar = progress("building", self.variants.len());
        self.announce(&bar, format!("generating {}", count(self.variants.len(), "emulator")));
        let cache = Cache::unbounded(&self.work, env!("WAMGEN_GENERATOR"));
        let (description, queue) =
            (&self.custom.description, Mutex::new(self.variants.iter().enumerate()));
        let next = || queue.lock().ok()?.next();
        let work = || -> Result<Vec<(usize, Contender)>> {
            let built = std::iter::from_fn(next).map(|(index, generation)| {
                let contender = contender(generation, description, &cache);
                // After one failure there is no point in the rest.
                let contender = contender.inspect_err(|_| while next().is_some() {})?;
                bar.inc(1);
                Ok((index, contender))
            });
            built.collect()
        };
        let mut built = Vec::new();
        std::thread::scope(|scope| -> Result<()> {
            let start = |_| wamgen_ir::parallel::worker().spawn_scoped(scope, work);
            let threads: Vec<_> = (0..self.jobs.min(self.variants.len())).map(start).collect();
            for thread in threads {
                let thread = thread
                    .map_err(|error| Failure::new(format!("cannot start a thread: {error}")))?;
                built.extend(
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
                );
            }
            Ok(())
        })?;
        built.sort_by_key(|(index, _)| *index);
        Ok(built.into_iter().map(|(_, contender)| contender).collect())
    }

    fn measure(
        &self,
        workload: &Workload,
        contenders: &[Contender],
        journal: &mut Journal,
        bar: &ProgressBar,
    ) -> Result<ProgramResults> {
        let programs = self.custom.machine.programs(&workload.compiled);
        let mut trial = Trial::new(self.harness, &workload.name, &programs, contenders)?;
        let fingerprint = trial.fingerprint();
        for (variant, seconds) in journal.earlier(&fingerprint) {
            if let Some(samples) =
                trial.samples.get_mut(variant).filter(|it| it.len() < self.repeats)
            {
                samples.push(seconds);
            }
        }
        let resumed: usize = trial.samples.iter().map(Vec::len).sum();
        let note = if resumed > 0 {
            format!(" (resuming after {})", count(resumed, "run"))
        } else {
            String::new()
        };
        self.announce(bar, format!("running {}{note}", workload.name));
        bar.inc(resumed as u64);
        trial.run(self.repeats.max(1), |variant, seconds| {
            bar.inc(1);
            seconds
                .filter(|_| self.repeats > 0)
                .map_or(Ok(()), |seconds| journal.record(&fingerprint, variant, seconds))
        })?;
        trial.samples.iter_mut().for_each(|samples| samples.truncate(self.repeats));
        Ok(ProgramResults {
            name: workload.name.clone(),
            samples: trial.samples,
            faults: trial.faults,
        })
    }
}

fn contender(
    generation: &Generation,
    description: &Description,
    cache: &Cache,
) -> Result<Contender> {
    let emulator = generation.emulator(description)?;
    Ok(Contender {
        object: generation.object(&emulator.module, true, cache)?,
        set: emulator.instruction_set,
    })
}

/// The contents of each of [`FILE_NAMES`].
pub(crate) fn files(results: &Results) -> [Vec<u8>; 4] {
    [
        html::report(results).into(),
        results.to_csv(),
        results.to_json().into(),
        html::overall_plot(results).into(),
    ]
}

/// A bar on standard error, if that is a terminal. It goes away when it is dropped.
fn progress(stage: &'static str, length: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{prefix:>8} {bar:30} {pos}/{len}, {eta} left  {wide_msg}");
    let bar = ProgressBar::new(length as u64).with_prefix(stage);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn processor() -> Option<String> {
    let text = std::fs::read_to_string(Path::new("/proc/cpuinfo")).ok()?;
    let (_, name) = text.lines().find(|line| line.starts_with("model name"))?.split_once(':')?;
    Some(name.trim().to_owned())
}

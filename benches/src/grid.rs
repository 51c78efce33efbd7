//! Measures every job on every system.
//!
//! The runs are interleaved: each round visits every pair once, so that a slow spell of the
//! machine falls on all systems alike.

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::Cli;
use crate::error::Result;
use crate::process::{Failure, Invocation, Outcome, Sample};
use crate::suite;
use crate::system::System;
use crate::workspace::Workspace;

/// A program with a `main/0`, and what it must print.
pub struct Job {
    pub name: String,
    pub source: PathBuf,
    /// What GNU Prolog runs, if it can run the job at all.
    pub gprolog_source: Option<PathBuf>,
    pub input: Option<PathBuf>,
    pub expected: Vec<u8>,
    /// The same program with no iterations, when its processor time is to be subtracted.
    pub idle: Option<PathBuf>,
    pub needs_big_integers: bool,
}

impl Job {
    pub fn new(name: String, source: PathBuf, expected: &[u8]) -> Self {
        let expected = expected.to_vec();
        Self {
            name,
            gprolog_source: Some(source.clone()),
            source,
            input: None,
            expected,
            idle: None,
            needs_big_integers: false,
        }
    }

    /// The program for a system, or else why it has none.
    fn source_for(&self, system: &System) -> std::result::Result<&Path, Cell> {
        if !system.is_gprolog() {
            Ok(&self.source)
        } else if self.needs_big_integers {
            Err(Cell::NoBigIntegers)
        } else {
            self.gprolog_source.as_deref().ok_or(Cell::NoTwin)
        }
    }
}

pub enum Cell {
    Measured(Sample),
    NoBigIntegers,
    NoTwin,
    Failed(Failure),
}

impl Cell {
    pub fn sample(&self) -> Option<Sample> {
        match self {
            Self::Measured(sample) => Some(*sample),
            _ => None,
        }
    }
}

/// A job's results, one for each system.
pub struct Row {
    pub name: String,
    pub cells: Vec<Cell>,
}

/// One job on one system, while it is being measured.
struct Trial {
    work: Invocation,
    idle: Option<Invocation>,
    work_samples: Vec<Sample>,
    idle_samples: Vec<Sample>,
}

pub fn measure(
    jobs: &[Job],
    systems: &[System],
    cli: &Cli,
    workspace: &Workspace,
) -> Result<Vec<Row>> {
    let steps = (jobs.len() * systems.len()) as u64 * (u64::from(cli.runs) + 1);
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}");
    let progress = ProgressBar::new(steps).with_style(style.expect("the template is valid"));
    let announce = |job: &Job, system: &System| {
        progress.set_message(format!("{} on {}", job.name, system.name));
        progress.inc(1);
    };

    let empty = workspace.file(&suite::empty_program())?;
    let mut idle_executables: Vec<Option<Invocation>> = systems.iter().map(|_| None).collect();
    let mut trials = Vec::new();
    for job in jobs {
        for (system, shared_idle) in systems.iter().zip(&mut idle_executables) {
            announce(job, system);
            let trial = job.source_for(system).and_then(|source| {
                Trial::prepare(job, source, system, &empty, shared_idle, workspace)
                    .map_err(Cell::Failed)
            });
            trials.push((job, system, trial));
        }
    }

    for _ in 0..cli.runs {
        for (job, system, trial) in &mut trials {
            announce(job, system);
            if let Ok(running) = trial
                && let Err(failure) = running.sample(job, workspace)
            {
                *trial = Err(Cell::Failed(failure));
            }
        }
    }
    progress.finish_and_clear();

    let mut cells = trials.into_iter().map(|(_, _, trial)| match trial {
        Ok(trial) => Cell::Measured(summary(&trial.work_samples, &trial.idle_samples, cli.median)),
        Err(cell) => cell,
    });
    let row = |job: &Job| Row {
        name: job.name.clone(),
        cells: cells.by_ref().take(systems.len()).collect(),
    };
    Ok(jobs.iter().map(row).collect())
}

impl Trial {
    /// A system that compiles ahead has next to nothing to load, so all its jobs share one idle
    /// run, of the `empty` program. That halves the compilations.
    fn prepare(
        job: &Job,
        source: &Path,
        system: &System,
        empty: &Path,
        shared_idle: &mut Option<Invocation>,
        workspace: &Workspace,
    ) -> Outcome<Self> {
        let prepare = |source: &Path| {
            let folder = workspace.folder().map_err(|error| Failure::Io(error.to_string()))?;
            system.prepare(source, &folder, workspace.timeout)
        };
        let mut work = prepare(source)?;
        if let Some(input) = &job.input {
            work = work.input(input.clone());
        }
        let idle = match &job.idle {
            None => None,
            Some(_) if system.compiles_ahead() => {
                if shared_idle.is_none() {
                    *shared_idle = Some(prepare(empty)?);
                }
                shared_idle.clone()
            }
            Some(source) => Some(prepare(source)?),
        };
        Ok(Self { work, idle, work_samples: Vec::new(), idle_samples: Vec::new() })
    }

    fn sample(&mut self, job: &Job, workspace: &Workspace) -> Outcome<()> {
        if let Some(idle) = &self.idle {
            self.idle_samples.push(idle.check(suite::CHECKED, workspace.timeout)?);
        }
        self.work_samples.push(self.work.check(&job.expected, workspace.timeout)?);
        Ok(())
    }
}

/// The least or the median of each quantity, with the idle runs' processor time taken off.
fn summary(work: &[Sample], idle: &[Sample], median: bool) -> Sample {
    /// Noise can make a very short run seem quicker than an idle one.
    const LEAST_MS: f64 = 0.01;
    let pick = |samples: &[Sample], quantity: fn(&Sample) -> f64| {
        let values: Vec<f64> = samples.iter().map(quantity).collect();
        let picked = if median {
            wamgen_measure::median(&values)
        } else {
            values.into_iter().reduce(f64::min)
        };
        picked.unwrap_or(0.0)
    };
    let cpu_ms = pick(work, |sample| sample.cpu_ms) - pick(idle, |sample| sample.cpu_ms);
    Sample {
        wall_ms: pick(work, |sample| sample.wall_ms),
        cpu_ms: cpu_ms.max(LEAST_MS),
        peak_mb: pick(work, |sample| sample.peak_mb),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn idle_time_comes_off_the_best_or_the_median_run() {
        let runs =
            |times: [f64; 4]| times.map(|ms| Sample { wall_ms: ms, cpu_ms: ms, peak_mb: 1.0 });
        let (work, idle) = (runs([130.0, 110.0, 500.0, 120.0]), runs([12.0, 10.0, 14.0, 90.0]));
        assert_eq!(summary(&work, &idle, false).cpu_ms, 100.0);
        assert_eq!(summary(&work, &idle, true).cpu_ms, 112.0);
        assert_eq!(summary(&work, &[], false).cpu_ms, 110.0);
    }
}

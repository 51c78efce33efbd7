//! Timing emulators against each other, each linked with a program as an executable of its own.

mod harness;
mod statistics;

use std::path::PathBuf;

use wamgen_bytecode::{InstructionSet, Program};
use wamgen_measure::Ending;
use wamgen_pipeline::{Failure, Result};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::workload::failure_of;
use harness::Outcome;
pub(crate) use harness::{Harness, Settings};
pub(crate) use statistics::{Comparison, mean};

/// An emulator as an object file, and the instruction set that it runs.
pub(crate) struct Contender {
    pub object: Vec<u8>,
    pub set: InstructionSet,
}

/// One program on several emulators. The first says what the output must be.
pub(crate) struct Trial<'a> {
    harness: &'a Harness,
    name: &'a str,
    contenders: &'a [Contender],
    /// The distinct encodings of the program as object files, and which is each contender's.
    objects: Vec<Vec<u8>>,
    object_of: Vec<usize>,
    /// By contender, once it has been linked.
    executables: Vec<Option<PathBuf>>,
    reference: Option<Outcome>,
    /// By contender, the seconds of each run.
    pub samples: Vec<Vec<f64>>,
    /// By contender, how it departed from the first. It then has no samples.
    pub faults: Vec<Option<String>>,
}

impl<'a> Trial<'a> {
    pub fn new(
        harness: &'a Harness,
        name: &'a str,
        programs: &[&Program],
        contenders: &'a [Contender],
    ) -> Result<Self> {
        let (mut objects, mut object_of) = (Vec::new(), Vec::new());
        for (index, contender) in contenders.iter().enumerate() {
            match contenders[..index].iter().position(|earlier| earlier.set == contender.set) {
                Some(earlier) => object_of.push(object_of[earlier]),
                None => {
                    object_of.push(objects.len());
                    objects.push(
                        harness
                            .program_object(&wamgen_bytecode::link(&contender.set, programs)?)?,
                    );
                }
            }
        }
        let count = contenders.len();
        let (executables, samples, faults) =
            (vec![None; count], vec![Vec::new(); count], vec![None; count]);
        Ok(Trial {
            harness,
            name,
            contenders,
            objects,
            object_of,
            executables,
            reference: None,
            samples,
            faults,
        })
    }

    /// Differs whenever anything that is run does.
    pub fn fingerprint(&self) -> String {
        let mut hash = Xxh3::new();
        hash.update(&self.harness.fingerprint().to_le_bytes());
        self.objects
            .iter()
            .chain(self.contenders.iter().map(|it| &it.object))
            .for_each(|it| hash.update(it));
        format!("{:016x}", hash.digest())
    }

    /// Runs the contenders until each has `rounds` samples or a fault. Every round takes them in
    /// another order, so that a slow spell falls on all alike. `note` hears of each run's seconds.
    pub fn run(
        &mut self,
        rounds: usize,
        mut note: impl FnMut(usize, Option<f64>) -> Result<()>,
    ) -> Result<()> {
        for round in 0..rounds {
            let mut order: Vec<usize> = (0..self.contenders.len()).collect();
            order.retain(|&index| {
                self.samples[index].len() <= round && self.faults[index].is_none()
            });
            order.sort_by_key(|&index| {
                xxh3_64([round as u64, index as u64].map(u64::to_le_bytes).as_flattened())
            });
            for &index in &order {
                self.prepare(index)?;
            }
            for index in order {
                let seconds = self.sample(index)?;
                note(index, seconds)?;
            }
        }
        Ok(())
    }

    fn prepare(&mut self, index: usize) -> Result<PathBuf> {
        if let Some(path) = &self.executables[index] {
            return Ok(path.clone());
        }
        let path = self.harness.link(
            index,
            &self.contenders[index].object,
            &self.objects[self.object_of[index]],
        )?;
        Ok(self.executables[index].insert(path).clone())
    }

    fn sample(&mut self, index: usize) -> Result<Option<f64>> {
        if self.reference.is_none() {
            self.reference = Some(self.first_outcome()?);
        }
        let outcome = self.harness.run(&self.prepare(index)?)?;
        self.faults[index] =
            self.reference.as_ref().and_then(|reference| outcome.departure_from(reference));
        if self.faults[index].is_none() {
            self.samples[index].push(outcome.seconds);
            return Ok(Some(outcome.seconds));
        }
        // No contender is at fault if the first does not agree with itself.
        let again = self.first_outcome()?;
        if let Some(how) =
            self.reference.as_ref().and_then(|reference| again.departure_from(reference))
        {
            let name = self.name;
            return Err(Failure::new(format!(
                "{name} does not do the same each time that it runs, so emulators cannot be compared on it: {how}"
            )));
        }
        self.samples[index].clear();
        Ok(None)
    }

    fn first_outcome(&mut self) -> Result<Outcome> {
        let outcome = self.harness.run(&self.prepare(0)?)?;
        let how = match outcome.ending {
            Ending::Ended(status) if let Some(status) = status.code() => {
                failure_of(status).map(str::to_owned)
            }
            _ => Some(outcome.ending.to_string()),
        };
        match how {
            Some(how) => Err(Failure::new(format!("{} {how}{}", self.name, outcome.complaint()))),
            None => Ok(outcome),
        }
    }
}

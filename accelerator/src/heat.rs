//! Decides from samples when compiling will pay.
//!
//! Compiling an instruction takes as long as emulating it about a million times. So only instructions
//! that run are compiled, and only once they have run for longer than that will take. A program that
//! ends soon afterwards has then lost little.

use std::collections::{BTreeMap, BTreeSet};

use wamgen_bytecode::LinkedUnit;
use wamgen_compiler::generator::native::SlowPaths;

/// How often an instruction must have been emulated, on average over those that are compiled with it.
const RUNS_PER_INSTRUCTION: f64 = 1.5e6;
/// Starting a back end costs as much as compiling this many instructions.
const BATCH_COST: f64 = 8.0;
/// An instruction is left to the emulator if the hottest of its unit runs this many times as often.
const COLD_RATIO: f64 = 100.0;
/// Units that call each other are faster in one batch, so one that has this part of its runs joins in.
const NEARLY: f64 = 0.5;

/// How often the instructions of a program have been emulated.
pub(crate) struct Heat {
    /// By the start of their code.
    units: BTreeMap<u32, Watched>,
}

struct Watched {
    unit: LinkedUnit,
    /// By offset, since the unit was last compiled.
    runs: BTreeMap<u32, f64>,
    times_compiled: i32,
}

/// What to compile in one batch.
#[derive(Debug, PartialEq)]
pub(crate) struct Due {
    pub units: Vec<LinkedUnit>,
    pub instructions: BTreeSet<u32>,
    pub slow_paths: SlowPaths,
}

impl Watched {
    /// What is still emulated in a unit that has been compiled often follows a slow path.
    fn slow_paths(&self) -> SlowPaths {
        if self.times_compiled == 0 { SlowPaths::Rare } else { SlowPaths::Usual }
    }

    fn hot_instructions(&self) -> impl Iterator<Item = u32> {
        let least = self.runs.values().fold(0.0, |most, &runs| runs.max(most)) / COLD_RATIO;
        self.runs.iter().filter(move |&(_, &runs)| runs >= least).map(|(&offset, _)| offset)
    }

    /// The instructions that its runs pay for, and the instructions that it would take.
    fn credit_and_cost(&self) -> (f64, f64) {
        // Some code stays hot however often it is compiled, so each attempt waits twice as long.
        let price = RUNS_PER_INSTRUCTION * 2f64.powi((self.times_compiled - 1).max(0));
        (self.runs.values().sum::<f64>() / price, self.hot_instructions().count() as f64)
    }
}

impl Heat {
    pub fn new(units: impl Iterator<Item = LinkedUnit>) -> Heat {
        let watch = |unit: LinkedUnit| {
            (unit.code.start, Watched { unit, runs: BTreeMap::new(), times_compiled: 0 })
        };
        Heat { units: units.filter(|unit| !unit.code.is_empty()).map(watch).collect() }
    }

    /// Shares out `runs` emulated instructions among the offsets that were seen.
    pub fn add(&mut self, offsets: &[u32], runs: f64) {
        for &offset in offsets {
            if let Some((_, watched)) = self.units.range_mut(..=offset).next_back()
                && watched.unit.code.contains(&offset)
            {
                *watched.runs.entry(offset).or_default() += runs / offsets.len() as f64;
            }
        }
    }

    /// A batch that has paid for itself, if there is one.
    pub fn take_due(&mut self) -> Option<Due> {
        [SlowPaths::Rare, SlowPaths::Usual].into_iter().find_map(|it| self.take_due_with(it))
    }

    fn take_due_with(&mut self, slow_paths: SlowPaths) -> Option<Due> {
        let (mut chosen, mut balance) = (Vec::new(), -BATCH_COST);
        let units = self.units.values_mut();
        for watched in units.filter(|it| !it.runs.is_empty() && it.slow_paths() == slow_paths) {
            let (credit, cost) = watched.credit_and_cost();
            if credit >= cost * NEARLY {
                chosen.push(watched);
                balance += credit - cost;
            }
        }
        if balance < 0.0 {
            return None;
        }
        let mut due = Due { units: Vec::new(), instructions: BTreeSet::new(), slow_paths };
        for watched in chosen {
            due.units.push(watched.unit.clone());
            due.instructions.extend(watched.hot_instructions());
            watched.runs.clear();
            watched.times_compiled += 1;
        }
        Some(due)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIRST: LinkedUnit = LinkedUnit { symbol: 0, flags: 0, code: 0..100 };
    const SECOND: LinkedUnit = LinkedUnit { symbol: 1, flags: 0, code: 100..200 };

    /// The runs that pay for a batch of this many instructions.
    fn price(instructions: f64) -> f64 {
        (BATCH_COST + instructions) * RUNS_PER_INSTRUCTION
    }

    #[test]
    fn a_unit_is_due_when_its_runs_have_paid_for_it() {
        let mut heat = Heat::new([FIRST, SECOND].into_iter());
        heat.add(&[10, 20], price(2.0) * 0.9);
        assert_eq!(heat.take_due(), None);
        heat.add(&[10, 20], price(2.0) * 0.2);
        let expected =
            Due { units: vec![FIRST], instructions: [10, 20].into(), slow_paths: SlowPaths::Rare };
        assert_eq!(heat.take_due(), Some(expected));
        assert_eq!(heat.take_due(), None);
    }

    #[test]
    fn what_hardly_runs_is_left_out() {
        let mut heat = Heat::new([FIRST, SECOND].into_iter());
        heat.add(&[10], price(10.0));
        heat.add(&[30, 150, 5000], 1000.0);
        let due = heat.take_due().unwrap();
        assert_eq!((due.units, due.instructions), (vec![FIRST], [10].into()));
    }

    #[test]
    fn a_unit_that_stays_hot_is_compiled_with_its_slow_paths_and_ever_more_seldom() {
        let mut heat = Heat::new([FIRST].into_iter());
        let rounds = (0..4).map(|_| {
            heat.add(&[10], price(2.0));
            heat.take_due().map(|due| due.slow_paths)
        });
        let expected =
            [Some(SlowPaths::Rare), Some(SlowPaths::Usual), None, Some(SlowPaths::Usual)];
        assert_eq!(rounds.collect::<Vec<_>>(), expected);
    }
}

//! How the linker would rewrite the corpus with the entries chosen so far, and what that costs.

use wamgen_bytecode::{Entry, InstructionSet, Rewriter};

use super::corpus::{Corpus, Run};
use super::costs::Costs;

pub struct Tiling<'a> {
    set: &'a InstructionSet,
    costs: &'a Costs,
    corpus: &'a Corpus,
    rewriter: Rewriter,
    /// Those of the set, and then those that were added.
    entries: Vec<Entry>,
    /// By entry, as [`Costs::times`] gives them.
    entry_times: Vec<Vec<f64>>,
    /// By run, the time that each step takes now.
    step_times: Vec<Vec<f64>>,
}

impl<'a> Tiling<'a> {
    pub fn new(set: &'a InstructionSet, costs: &'a Costs, corpus: &'a Corpus) -> Self {
        let mut rewriter = Rewriter::new(set);
        let entry_times: Vec<_> = set.entries.iter().map(|entry| costs.times(entry)).collect();
        let runs = corpus.runs.iter();
        let step_times =
            runs.map(|run| times(&mut rewriter, &entry_times, run).collect()).collect();
        Tiling {
            set,
            costs,
            corpus,
            rewriter,
            entries: set.entries.clone(),
            entry_times,
            step_times,
        }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Adds an entry that matches in `runs`.
    pub fn add(&mut self, entry: Entry, runs: impl IntoIterator<Item = usize>) {
        self.rewriter.add(self.set, self.entries.len(), &entry);
        self.entry_times.push(self.costs.times(&entry));
        self.entries.push(entry);
        for run in runs {
            let times = times(&mut self.rewriter, &self.entry_times, &self.corpus.runs[run]);
            self.step_times[run] = times.collect();
        }
    }

    /// For each program, the time per instruction that adding the entry would save.
    pub fn savings(&mut self, entry: &Entry, runs: &[usize]) -> Vec<f64> {
        let mut savings = vec![0.0; self.corpus.program_count];
        self.entry_times.push(self.costs.times(entry));
        self.rewriter.with_entry(self.set, self.entries.len(), entry, |rewriter| {
            for &index in runs {
                let run = &self.corpus.runs[index];
                let pairs = times(rewriter, &self.entry_times, run).zip(&self.step_times[index]);
                for (step, (new, old)) in pairs.enumerate().filter(|(_, (new, old))| new != *old) {
                    for used in &run.uses {
                        savings[used.program] += (old - new) * used.shares[step];
                    }
                }
            }
        });
        self.entry_times.pop();
        savings
    }

    /// For each entry and each program, its dispatches per instruction that the program ran.
    pub fn dispatches(&mut self) -> Vec<Vec<f64>> {
        let mut dispatches = vec![vec![0.0; self.corpus.program_count]; self.entries.len()];
        for run in &self.corpus.runs {
            let mut step = 0;
            for tile in self.rewriter.tile(&run.steps, &run.values) {
                for used in &run.uses {
                    dispatches[tile.entry][used.program] += used.shares[step];
                }
                step += tile.steps;
            }
        }
        dispatches
    }

    /// For each program, its dispatches per instruction.
    pub fn dispatch_rates(&mut self) -> Vec<f64> {
        let dispatches = self.dispatches();
        let programs = 0..self.corpus.program_count;
        programs.map(|program| dispatches.iter().map(|entry| entry[program]).sum()).collect()
    }
}

fn times<'a>(
    rewriter: &'a mut Rewriter,
    entry_times: &'a [Vec<f64>],
    run: &'a Run,
) -> impl Iterator<Item = f64> + 'a {
    rewriter.tile(&run.steps, &run.values).flat_map(|tile| {
        let times = &entry_times[tile.entry];
        (0..tile.steps).map(|step| times[step.min(times.len() - 1)])
    })
}

//! Choosing entries: again and again, the one that saves the most time for its size.
//!
//! A candidate is judged by rewriting the code again with it, so overlapping sequences are never
//! credited with the same dispatch. Scores mostly fall as entries are added, so only the leader is
//! judged afresh before each choice, and all of them a few times along the way.

use std::collections::BinaryHeap;

use wamgen_bytecode::InstructionSet;

use super::candidates::{Candidate, candidates, unfoldings};
use super::corpus::Corpus;
use super::costs::Costs;
use super::tiling::Tiling;

/// How many times all candidates are judged.
const ROUNDS: usize = 6;

/// What an entry saves in the one program that it suits best says little about other programs, so
/// only this much of it counts.
const BEST_PROGRAM_CREDIT: f64 = 0.3;

/// An entry must save this many dispatches per instruction, added up over the programs.
const LEAST_SAVING: f64 = 2e-5;

/// Adds entries of an estimated `budget` bytes at most to those of `set`.
///
/// In a `general` search, the best program never counts for more than the others together.
pub fn search<'a>(
    set: &'a InstructionSet,
    costs: &'a Costs,
    corpus: &'a Corpus,
    budget: usize,
    general: bool,
) -> Tiling<'a> {
    let mut search =
        Search { tiling: Tiling::new(set, costs, corpus), costs, left: budget, general };
    // Programs that were not profiled need these too, but they may not crowd out the rest.
    let unfoldings = unfoldings(set, costs);
    if unfoldings.iter().map(|entry| costs.bytes(&entry.parts)).sum::<usize>() <= budget / 3 {
        for entry in unfoldings {
            search.take(Candidate { entry, runs: (0..corpus.runs.len()).collect() });
        }
    }
    let mut candidates: Vec<_> = candidates(set, costs, corpus).into_iter().map(Some).collect();
    for round in 1..=ROUNDS {
        // The first choices change the most, so the early rounds are short.
        let reserve =
            if round == ROUNDS { 0 } else { search.left - (search.left >> (ROUNDS - round)) };
        search.round(&mut candidates, reserve);
    }
    search.tiling
}

struct Search<'a> {
    tiling: Tiling<'a>,
    costs: &'a Costs,
    /// Of the budget.
    left: usize,
    general: bool,
}

impl Search<'_> {
    /// Takes candidates until no more than `reserve` bytes are left, or none of them pays.
    fn round(&mut self, candidates: &mut [Option<Candidate>], reserve: usize) {
        let mut queue = BinaryHeap::new();
        for (index, candidate) in candidates.iter().enumerate() {
            queue.extend(
                candidate.as_ref().and_then(|it| self.score(it)).map(|score| (score, index)),
            );
        }
        while let Some((_, index)) = queue.pop().filter(|_| self.left > reserve) {
            let Some(score) = candidates[index].as_ref().and_then(|it| self.score(it)) else {
                continue;
            };
            if queue.peek().is_some_and(|&(next, _)| next > score) {
                queue.push((score, index));
            } else if let Some(candidate) = candidates[index].take() {
                self.take(candidate);
            }
        }
    }

    fn take(&mut self, Candidate { entry, runs }: Candidate) {
        let mut entries = self.tiling.entries().iter();
        if !entries.any(|other| other.parts == entry.parts && other.repeated == entry.repeated) {
            self.left -= self.costs.bytes(&entry.parts);
            self.tiling.add(entry, runs);
        }
    }

    /// The saving per byte, if the candidate fits and pays. A positive float's bits keep its order.
    fn score(&mut self, candidate: &Candidate) -> Option<u64> {
        let bytes = self.costs.bytes(&candidate.entry.parts);
        if bytes > self.left {
            return None;
        }
        let savings = self.tiling.savings(&candidate.entry, &candidate.runs);
        let best = savings.iter().copied().fold(0.0, f64::max);
        let others = savings.iter().sum::<f64>() - best;
        let limit = if self.general { others.max(0.0) } else { f64::INFINITY };
        let saving = others + (BEST_PROGRAM_CREDIT * best).min(limit);
        (saving >= LEAST_SAVING).then(|| (saving / bytes as f64).to_bits())
    }
}

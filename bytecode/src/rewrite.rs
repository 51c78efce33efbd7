//! Choosing entries for runs of basic instructions: the paper's *ptrans*.
//!
//! The choice takes the fewest dispatches and, among those, fixes the most operands. It is made by
//! dynamic programming from the last instruction to the first, over a trie of the entries, in time
//! linear in the length of the code.

use smallvec::SmallVec;

use crate::{BasicId, Entry, InstructionSet};

/// The most instructions that the count of a repeated entry can stand for.
const LONGEST_RUN: usize = u16::MAX as usize;

/// A basic instruction, as rewriting sees it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub basic: BasicId,
    /// Where its operands start among the encoded values, which follow the order of the steps.
    pub values: usize,
    /// Some label leads to it, so it must start an encoded instruction.
    pub is_target: bool,
}

/// An entry, and how many steps it covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tile {
    /// An index into [`InstructionSet::entries`].
    pub entry: usize,
    pub steps: usize,
}

/// An entry, as a test on the values of a run that has the right basic instructions.
#[derive(Debug)]
struct Pattern {
    entry: usize,
    /// Positions among the run's values, and what must stand there.
    fixed: SmallVec<[(usize, i64); 2]>,
}

impl Pattern {
    fn matches(&self, values: &[i64]) -> bool {
        self.fixed.iter().all(|&(position, value)| values[position] == value)
    }

    /// A dispatch outweighs any number of fixed operands, and one of those outweighs a count.
    fn cost(&self, repeated: bool) -> u64 {
        (1 << 32) - 2 * self.fixed.len() as u64 + u64::from(repeated)
    }
}

#[derive(Debug, Default)]
struct Node {
    children: Vec<(BasicId, usize)>,
    /// The most specific first.
    patterns: Vec<Pattern>,
}

/// A repeated entry, and the run of it that starts at the step last looked at.
#[derive(Debug)]
struct Repetition {
    pattern: Pattern,
    run: std::ops::Range<usize>,
}

#[derive(Debug)]
pub struct Rewriter {
    /// The node of each basic instruction comes first, at its own index.
    trie: Vec<Node>,
    /// By basic instruction.
    repetitions: Vec<Vec<Repetition>>,
    longest_entry: usize,
    /// For each step, the cost of the rest of the code from there and the tile that achieves it.
    best: Vec<(u64, Tile)>,
}

impl Rewriter {
    pub fn new(set: &InstructionSet) -> Self {
        let mut rewriter = Rewriter {
            trie: set.basics.iter().map(|_| Node::default()).collect(),
            repetitions: set.basics.iter().map(|_| Vec::new()).collect(),
            longest_entry: 1,
            best: Vec::new(),
        };
        for (index, entry) in set.entries.iter().enumerate() {
            rewriter.add(set, index, entry);
        }
        rewriter
    }

    /// Adds an entry, which tiles will call `index`. It need not be one of the set's.
    pub fn add(&mut self, set: &InstructionSet, index: usize, entry: &Entry) {
        if !set.is_usable(entry) {
            return;
        }
        let operands = entry.parts.iter().flat_map(|part| set.part_operands(part));
        let fixed = operands.enumerate().filter_map(|(at, (_, value))| Some((at, value?)));
        let pattern = Pattern { entry: index, fixed: fixed.collect() };
        let first = entry.parts[0].basic;
        if entry.repeated {
            self.repetitions[first].push(Repetition { pattern, run: 0..0 });
            return;
        }
        let node = entry.parts[1..].iter().fold(first, |node, part| self.child(node, part.basic));
        let patterns = &mut self.trie[node].patterns;
        let place = patterns.partition_point(|other| other.fixed.len() >= pattern.fixed.len());
        patterns.insert(place, pattern);
        self.longest_entry = self.longest_entry.max(entry.parts.len());
    }

    /// Runs `trial` with one more entry, and then takes the entry away again.
    pub fn with_entry<T>(
        &mut self,
        set: &InstructionSet,
        index: usize,
        entry: &Entry,
        trial: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (nodes, longest_entry) = (self.trie.len(), self.longest_entry);
        self.add(set, index, entry);
        let result = trial(self);
        let mut node = entry.parts[0].basic;
        self.repetitions[node].retain(|repetition| repetition.pattern.entry != index);
        for part in &entry.parts[1..] {
            let child = self.follow(node, part.basic);
            self.trie[node].children.retain(|child| child.1 < nodes);
            node = child.unwrap_or(node);
        }
        self.trie[node].patterns.retain(|pattern| pattern.entry != index);
        self.trie.truncate(nodes);
        self.longest_entry = longest_entry;
        result
    }

    fn child(&mut self, node: usize, basic: BasicId) -> usize {
        self.follow(node, basic).unwrap_or_else(|| {
            let child = self.trie.len();
            self.trie.push(Node::default());
            self.trie[node].children.push((basic, child));
            child
        })
    }

    fn follow(&self, node: usize, basic: BasicId) -> Option<usize> {
        self.trie[node].children.iter().find(|child| child.0 == basic).map(|child| child.1)
    }

    /// Covers `steps` with entries, from first to last.
    pub fn tile(&mut self, steps: &[Step], values: &[i64]) -> impl Iterator<Item = Tile> + '_ {
        self.best.clear();
        self.best.resize(steps.len(), (u64::MAX, Tile::default()));
        self.best.push((0, Tile::default()));
        for start in (0..steps.len()).rev() {
            let values = &values[steps[start].values..];
            self.try_sequences(steps, start, values);
            self.try_repetitions(steps, start, values);
            assert!(self.best[start].1.steps > 0, "every basic instruction has a plain entry");
        }
        let mut position = 0;
        std::iter::from_fn(move || {
            let tile = self.best[position].1;
            position += tile.steps;
            (tile.steps > 0).then_some(tile)
        })
    }

    fn try_sequences(&mut self, steps: &[Step], start: usize, values: &[i64]) {
        let mut node = steps[start].basic;
        for end in start + 1.. {
            if let Some(pattern) = self.trie[node].patterns.iter().find(|p| p.matches(values)) {
                offer(&mut self.best, start, end, pattern, false);
            }
            let next = steps.get(end).filter(|step| !step.is_target);
            match next.and_then(|step| self.follow(node, step.basic)) {
                Some(child) => node = child,
                None => break,
            }
        }
    }

    fn try_repetitions(&mut self, steps: &[Step], start: usize, values: &[i64]) {
        let basic = steps[start].basic;
        let is_followed = steps.get(start + 1).is_some_and(|n| n.basic == basic && !n.is_target);
        for Repetition { pattern, run } in &mut self.repetitions[basic] {
            let extends = is_followed && run.start == start + 1;
            if !pattern.matches(values) {
                *run = 0..0;
                continue;
            }
            *run = start..if extends { run.end } else { start + 1 };
            // Stopping short pays only when a merged entry takes over the run's last steps.
            let last = run.end.min(start + LONGEST_RUN);
            for end in (start + 2).max(last.saturating_sub(self.longest_entry))..=last {
                offer(&mut self.best, start, end, pattern, true);
            }
        }
    }
}

fn offer(best: &mut [(u64, Tile)], start: usize, end: usize, pattern: &Pattern, repeated: bool) {
    let cost = best[end].0 + pattern.cost(repeated);
    if cost <= best[start].0 {
        best[start] = (cost, Tile { entry: pattern.entry, steps: end - start });
    }
}

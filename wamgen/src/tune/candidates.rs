//! The entries that might pay: stretches of hot code, with more or fewer of their operands fixed.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use wamgen_bytecode::{Entry, InstructionSet, Part};

use super::corpus::{Corpus, Run, UNFIXABLE};
use super::costs::{Costs, Role};

const LONGEST_SEQUENCE: usize = 12;

/// A step whose shares add up to less than this starts no candidate, and ends none.
const LEAST_WEIGHT: f64 = 2e-6;

/// Fixing a count unrolls a loop, which is worth it only for a few turns.
const LARGEST_STEERING_VALUE: i64 = 12;

pub struct Candidate {
    pub entry: Entry,
    /// The runs in which it matches, in order.
    pub runs: Vec<usize>,
}

/// Which operands a candidate fixes. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fixing {
    Predicates,
    Counts,
    Indices,
    All,
}

pub fn entry(parts: Vec<Part>, repeated: bool) -> Entry {
    Entry { name: String::new(), opcode: 0, parts, repeated }
}

pub fn candidates(set: &InstructionSet, costs: &Costs, corpus: &Corpus) -> Vec<Candidate> {
    let mut found: IndexMap<(Vec<Part>, bool), Vec<usize>, FxBuildHasher> = IndexMap::default();
    for (index, run) in corpus.runs.iter().enumerate() {
        let mut note = |parts: &[Part], repeated| {
            let runs = found.entry((parts.to_vec(), repeated)).or_default();
            if runs.last() != Some(&index) {
                runs.push(index);
            }
        };
        let hot = (0..run.steps.len()).take_while(|&step| run.weight(step) >= LEAST_WEIGHT).count();
        let levels = [Fixing::Predicates, Fixing::Counts, Fixing::Indices, Fixing::All];
        let [general, counted, indexed, exact] = levels.map(|fixing| {
            (0..hot).map(|step| part(set, costs, run, step, fixing)).collect::<Vec<_>>()
        });
        for start in 0..hot {
            for end in start + 1..=hot.min(start + LONGEST_SEQUENCE) {
                for parts in [&general, &counted, &indexed, &exact] {
                    note(&parts[start..end], false);
                }
            }
            for (position, &value) in exact[start].fixed.iter().enumerate() {
                let mut single = counted[start].clone();
                single.fixed[position] = value;
                note(&[single], false);
            }
            if general.get(start + 1) == Some(&general[start]) {
                note(&general[start..=start], true);
            }
        }
    }
    let candidates = found.into_iter();
    candidates
        .map(|((parts, repeated), runs)| Candidate { entry: entry(parts, repeated), runs })
        .filter(|candidate| set.is_usable(&candidate.entry))
        .collect()
}

fn part(set: &InstructionSet, costs: &Costs, run: &Run, step: usize, fixing: Fixing) -> Part {
    let basic = run.steps[step].basic;
    let operands = costs.roles(basic).iter().zip(&run.values[run.steps[step].values..]);
    let fixed = operands.map(|(role, &value)| {
        let level = match role {
            Role::Predicate(_) => Fixing::Predicates,
            Role::Steering if value.unsigned_abs() > LARGEST_STEERING_VALUE as u64 => return None,
            Role::Steering => Fixing::Counts,
            Role::Index => Fixing::Indices,
            Role::Data => Fixing::All,
        };
        (level <= fixing && value != UNFIXABLE).then_some(value)
    });
    let mut fixed: Vec<_> = fixed.collect();
    if let Some(last) = fixed.last_mut().filter(|_| set.basics[basic].is_returned_to) {
        *last = None;
    }
    Part { basic, fixed }
}

/// An entry for each predicate that is meant to be unfolded, in each instruction that can name it.
pub fn unfoldings(set: &InstructionSet, costs: &Costs) -> Vec<Entry> {
    let mut entries = Vec::new();
    for basic in 0..set.basics.len() {
        let roles = costs.roles(basic);
        for (position, role) in roles.iter().enumerate() {
            let Role::Predicate(members) = role else { continue };
            for member in (0..members.len()).filter(|&member| members[member].is_some()) {
                let mut fixed = vec![None; roles.len()];
                fixed[position] = Some(member as i64);
                entries.push(entry(vec![Part { basic, fixed }], false));
            }
        }
    }
    entries.retain(|entry| set.is_usable(entry));
    entries
}

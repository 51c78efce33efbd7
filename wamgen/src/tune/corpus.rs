//! The code that the profiled programs ran, in the form that rewriting takes.

use indexmap::IndexMap;
use wamgen_bytecode::{BasicId, Encoding, InstructionSet, Step};

use crate::profile::{Constant, Executed, ProgramProfile};

/// Stands for an operand that no entry can fix.
pub const UNFIXABLE: i64 = i64::MIN;

/// A longer run is cut into pieces, so that trying an entry on it stays quick.
const LONGEST_RUN: usize = 48;

/// Code that is entered only at its start. Programs that have the same code share it.
pub struct Run {
    pub steps: Vec<Step>,
    pub values: Vec<i64>,
    pub uses: Vec<Use>,
}

pub struct Use {
    pub program: usize,
    /// For each step, its share of all the instructions that the program ran.
    pub shares: Vec<f64>,
}

pub struct Corpus {
    pub program_count: usize,
    pub runs: Vec<Run>,
}

impl Corpus {
    /// Instructions that the machine has lost or changed since the profile was made are left out.
    pub fn new(set: &InstructionSet, programs: &[ProgramProfile]) -> Self {
        let mut uses: IndexMap<(Vec<BasicId>, Vec<i64>), Vec<Use>> = IndexMap::new();
        for (program, profile) in programs.iter().enumerate() {
            let total = profile.total().max(1) as f64;
            for run in profile.runs() {
                let known: Vec<_> = run.iter().map(|executed| encode(set, executed)).collect();
                for piece in known.split(Option::is_none).flat_map(|run| run.chunks(LONGEST_RUN)) {
                    let piece = || piece.iter().flatten();
                    let basics = piece().map(|step| step.basic).collect();
                    let values = piece().flat_map(|step| &step.values).copied().collect();
                    let uses = uses.entry((basics, values)).or_default();
                    if uses.last().is_none_or(|last| last.program != program) {
                        uses.push(Use { program, shares: vec![0.0; piece().count()] });
                    }
                    let shares =
                        uses.iter_mut().next_back().into_iter().flat_map(|u| &mut u.shares);
                    shares
                        .zip(piece())
                        .for_each(|(share, step)| *share += step.count as f64 / total);
                }
            }
        }
        let runs = uses.into_iter().map(|((basics, values), uses)| {
            let steps = basics.into_iter().scan(0, |next, basic| {
                let values = std::mem::replace(next, *next + set.basics[basic].operands.len());
                Some(Step { basic, values, is_target: false })
            });
            Run { steps: steps.collect(), values, uses }
        });
        Corpus { program_count: programs.len(), runs: runs.collect() }
    }
}

impl Run {
    /// The shares of a step in all of the programs, added up.
    pub fn weight(&self, step: usize) -> f64 {
        self.uses.iter().map(|used| used.shares[step]).sum()
    }
}

struct Known {
    count: u64,
    basic: BasicId,
    values: Vec<i64>,
}

fn encode(set: &InstructionSet, Executed(count, name, operands): &Executed) -> Option<Known> {
    let basic = set.basics.iter().position(|basic| basic.name == *name)?;
    let kinds = &set.basics[basic].operands;
    let values = kinds.iter().zip(operands).map(|(&kind, operand)| {
        let value = operand.as_ref().and_then(|it| stored(set, &set.kinds[kind].encoding, it));
        value.unwrap_or(UNFIXABLE)
    });
    (kinds.len() == operands.len()).then(|| Known {
        count: *count,
        basic,
        values: values.collect(),
    })
}

fn stored(set: &InstructionSet, encoding: &Encoding, constant: &Constant) -> Option<i64> {
    match (constant, encoding) {
        (Constant::Integer(integer), _) => encoding.integers()?.encode(*integer),
        (Constant::Predicate(name), Encoding::Predicate { members }) => {
            members.iter().position(|member| member.name == *name).map(|index| index as i64)
        }
        (Constant::Symbol(name, arity), Encoding::Symbol | Encoding::SymbolOrInteger { .. }) => {
            let number = set.symbols.iter().position(|s| s.name == *name && s.arity == *arity)?;
            Some(set.symbol_encoding.value(number as u32).into())
        }
        _ => None,
    }
}

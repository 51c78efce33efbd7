//! Which units are worth compiling.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use wamgen_bytecode::{Decoded, Decoder, Encoded, InstructionSet, Linked, LinkedUnit, Value};

/// A unit with more basic instructions than this stays bytecode.
const LARGEST_UNIT: usize = 4000;
/// The same for a unit that calls nothing, and so is a table of facts or the like.
const LARGEST_TABLE: usize = 1500;
/// So does such a unit if it has this many labels, and uses its opcodes this often on average. The few
/// handlers that run all of its rows are easier to predict than a function for each.
const MONOTONOUS_TABLE: (usize, usize) = (24, 5);
/// How many basic instructions [`with_helpers`] keeps of the units that it is given. This bounds the
/// time that a build takes.
const OWN_BUDGET: usize = 25_000;
/// How many it may add.
const HELPER_BUDGET: usize = 1200;
/// A larger unit is not a helper but a service, such as a reader, that a program calls now and then.
const LARGEST_HELPER: usize = 150;

fn parts(code: &[Encoded]) -> impl Iterator<Item = &Decoded> {
    code.iter().flat_map(|encoded| &encoded.parts)
}

/// `only` is as in a [`Selection`].
pub(super) fn is_worth_compiling(
    set: &InstructionSet,
    code: &[Encoded],
    only: Option<&BTreeSet<u32>>,
) -> bool {
    let start = code.first().map(|first| first.offset);
    let calls = |part: &Decoded| {
        set.basics[part.basic].is_returned_to || part.targets().any(|to| Some(to) <= start)
    };
    if !parts(code).any(calls) {
        return (1..=LARGEST_TABLE).contains(&parts(code).count()) && !is_monotonous(code);
    }
    let wanted = code.iter().filter(|it| only.is_none_or(|only| only.contains(&it.offset)));
    wanted.map(|it| it.parts.len()).sum::<usize>() <= LARGEST_UNIT
}

fn is_monotonous(code: &[Encoded]) -> bool {
    let labels: BTreeSet<_> = parts(code).flat_map(Decoded::targets).collect();
    let opcodes: BTreeSet<_> = code.iter().map(|encoded| encoded.entry).collect();
    labels.len() >= MONOTONOUS_TABLE.0 && code.len() >= opcodes.len() * MONOTONOUS_TABLE.1
}

/// How often a program takes the unlikely paths on which instructions make calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlowPaths {
    /// Native code may leave for the emulator after one, and is the better for it.
    Rare,
    /// It leaves only after a call of a `cold` predicate.
    Usual,
}

impl SlowPaths {
    /// A guess from the code alone: a machine's fast paths are most often for integers.
    pub fn guess(set: &InstructionSet, linked: &Linked, units: &[LinkedUnit]) -> Self {
        let decoder = Decoder::new(set);
        let has_float = |unit| {
            let code = decoder.unit(linked, unit);
            parts(&code)
                .flat_map(|part| &part.operands)
                .any(|it| matches!(it.value, Value::Float(_)))
        };
        if units.iter().any(has_float) { Self::Usual } else { Self::Rare }
    }
}

/// What to compile, and how.
#[derive(Clone, Copy, Debug)]
pub struct Selection<'a> {
    /// The program, as it was before any patch.
    pub linked: &'a Linked,
    /// Those that are not worth it stay bytecode, as do the last ones if the opcodes run out.
    pub units: &'a [LinkedUnit],
    /// The offsets of the opcodes to compile, if not all of them. The others are left to the emulator.
    pub only: Option<&'a BTreeSet<u32>>,
    pub slow_paths: SlowPaths,
}

/// Those of the units that fit the budget: first the ones that loop, and the small before the large.
fn within_budget<'a>(
    set: &InstructionSet,
    linked: &Linked,
    units: &'a [LinkedUnit],
) -> Vec<&'a LinkedUnit> {
    let decoder = Decoder::new(set);
    let ranked = units.iter().filter_map(|unit| {
        let code = decoder.unit(linked, unit);
        let loops = parts(&code).flat_map(Decoded::targets).any(|to| to == unit.code.start);
        is_worth_compiling(set, &code, None).then(|| (!loops, parts(&code).count(), unit))
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|&(is_straight, size, _)| (is_straight, size));
    let mut total = 0;
    ranked.retain(|&(_, size, _)| {
        total += size;
        total <= OWN_BUDGET
    });
    ranked.sort_by_key(|(.., unit)| unit.code.start);
    ranked.into_iter().map(|(.., unit)| unit).collect()
}

/// These units as far as they are worth it, and then the small ones that they name or jump to,
/// nearest first.
pub fn with_helpers(
    set: &InstructionSet,
    linked: &Linked,
    units: &[LinkedUnit],
) -> Vec<LinkedUnit> {
    let decoder = Decoder::new(set);
    let all: Vec<_> = linked.units().filter(|unit| !unit.code.is_empty()).collect();
    let at: BTreeMap<_, _> =
        all.iter().zip(0..).map(|(unit, index)| (unit.code.start, index)).collect();
    let named: BTreeMap<_, _> =
        all.iter().zip(0..).map(|(unit, index)| (unit.symbol, index)).collect();
    let mut found: IndexSet<usize> = within_budget(set, linked, units)
        .iter()
        .filter_map(|unit| at.get(&unit.code.start).copied())
        .collect();
    let (given, mut budget) = (found.len(), HELPER_BUDGET);
    let (mut chosen, mut next) = (Vec::new(), 0);
    while let Some(&index) = found.get_index(next) {
        next += 1;
        let code = decoder.unit(linked, &all[index]);
        let size = parts(&code).count();
        if next > given {
            if size > LARGEST_HELPER.min(budget) {
                continue;
            }
            budget -= size;
        }
        chosen.push(all[index].clone());
        found.extend(parts(&code).flat_map(|part| &part.operands).filter_map(|operand| {
            match &operand.value {
                Value::Symbol(symbol) => named.get(symbol),
                Value::Label(offset) => at.get(offset),
                _ => None,
            }
        }));
    }
    chosen
}

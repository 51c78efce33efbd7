//! How much indexing a procedure gets.
//!
//! Any key may be unbound in a call, so each switch repeats what follows it, and a tree that suits
//! every call can be exponential. Rules get a few switches. A table of facts gets the most thorough
//! tree that stays in proportion to it.

use super::knowledge::{Key, Knowledge};
use super::paths::{Paths, SHALLOW, Sight};
use crate::goal::Procedure;

/// A longer table gets few switches too, since its indexes would take long to make and much memory.
const MAX_TABLE_CLAUSES: usize = 10_000;
/// The steps that a table may take for each argument or goal of a clause, and for each cell inside an
/// argument. A clause alone takes about one for each, and an index two more.
const STEPS_PER_ARGUMENT: usize = 16;
const STEPS_PER_CELL: usize = 4;
/// A key that lies deeper is part of a name or the like, which calls seldom give in part.
const MAX_FIELD_DEPTH: usize = 8;
/// What a table of a few facts may take in any case.
const MIN_TABLE_STEPS: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Rules,
    /// Switching goes on until `keys` keys have been found, and beyond that if there were at most
    /// `gaps` gaps. An unbound argument is a gap, and a variable inside one, being rarer, is two.
    Table {
        keys: usize,
        gaps: usize,
    },
}

impl Effort {
    /// The most thorough first. Even the last serves a call that gives one key, or all of them.
    pub const TABLES: [Effort; 5] = [
        Effort::Table { keys: usize::MAX, gaps: usize::MAX },
        Effort::Table { keys: 3, gaps: 2 },
        Effort::Table { keys: 2, gaps: 1 },
        Effort::Table { keys: 1, gaps: 1 },
        Effort::Table { keys: 1, gaps: 0 },
    ];

    pub fn is_table(procedure: &Procedure) -> bool {
        let facts = procedure.clauses.iter().filter(|clause| clause.body.is_empty()).count();
        2 * facts > procedure.clauses.len() && procedure.clauses.len() <= MAX_TABLE_CLAUSES
    }

    pub fn sight(self) -> Sight {
        match self {
            Effort::Rules => Sight { depth: SHALLOW, width: 16 },
            // Enough for a name that is a list of codes, and for a record of many fields.
            Effort::Table { .. } => Sight { depth: 64, width: 64 },
        }
    }

    /// How many tests the tree may have. The rest of the clauses are then tried one by one.
    pub fn fuel(self, procedure: &Procedure) -> usize {
        if self == Effort::Rules { 6 * procedure.clauses.len() + 8 } else { usize::MAX }
    }

    /// How long the code may get before this effort is given up for the next.
    pub fn max_steps(self, procedure: &Procedure) -> usize {
        if self == Effort::Rules {
            return usize::MAX;
        }
        let steps = procedure.clauses.iter().map(|clause| {
            let cells: u32 = clause.head.iter().map(|pattern| pattern.cells()).sum();
            let arguments = clause.head.len() + clause.body.len() + 1;
            STEPS_PER_ARGUMENT * arguments + STEPS_PER_CELL * cells as usize
        });
        MIN_TABLE_STEPS + steps.sum::<usize>()
    }

    /// Whether there may be another switch after those that found this out, in a procedure of
    /// `clauses` clauses.
    pub fn allows_switch(self, clauses: usize, known: &Knowledge, paths: &Paths) -> bool {
        let Effort::Table { keys, gaps } = self else {
            let allowed = match clauses {
                0..=64 => 6,
                65..=MAX_TABLE_CLAUSES => 3,
                _ => 2,
            };
            return known.switches < allowed;
        };
        let (mut found, mut missed, mut has_deep_gap) = (0, 0, false);
        for (path, fact) in known.facts() {
            match fact.key {
                // A functor mostly leads the way to a key.
                Some(Key::Functor(_)) => {}
                _ if fact.kinds.is_variable() && paths.depth(path) > MAX_FIELD_DEPTH => {
                    has_deep_gap = true
                }
                _ if fact.kinds.is_variable() => {
                    missed += 1 + usize::from(paths.parent(path).is_some())
                }
                _ => found += usize::from(fact.is_switched || fact.is_hashed),
            }
        }
        if has_deep_gap { found == 0 } else { found < keys || missed <= gaps }
    }
}

//! Refusing a clause that needs more than operands can name, or that would take too long to compile.

use wamgen_bytecode::{Encoding, InstructionSet};
use wamgen_syntax::Diagnostic;

use crate::code::{Code, Temp};
use crate::goal::Procedure;

/// Several steps look at all that is inside a control construct, once for each construct.
pub(crate) const MAX_NESTING: u32 = 1_000;
/// The variables in use at each goal of a clause, added up. Time and code grow with this sum.
pub(crate) const MAX_LOAD: usize = 10_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub registers: u32,
    pub slots: u32,
}

impl Limits {
    pub fn of(set: &InstructionSet) -> Self {
        let limit = |name: &str| {
            let kind = set.kinds.iter().find(|kind| kind.name == name);
            match kind.map(|kind| &kind.encoding) {
                Some(Encoding::Integer { limit: Some(limit), .. }) => *limit as u32,
                _ => u32::MAX,
            }
        };
        Self { registers: limit("x_register"), slots: limit("y_slot") }
    }

    /// The code of a clause that is refused here is unfinished.
    pub fn check(&self, procedure: &Procedure, code: &Code) -> Result<(), Diagnostic> {
        let too_wide = code.frame_sizes.iter().position(|&size| size > self.slots);
        let Some(clause) = too_wide.or(code.overloaded) else { return Ok(()) };
        let message = if too_wide.is_some() {
            format!("this clause keeps more than {} variables across calls", self.slots)
        } else {
            format!("the variables in use at this clause's goals add up to more than {MAX_LOAD}")
        };
        Err(Diagnostic::error(procedure.clauses[clause].span, message)
            .help("split it into several predicates"))
    }

    /// The error for a temporary that can get no register.
    pub fn crowded(&self, procedure: &Procedure, code: &Code, temp: Temp) -> Diagnostic {
        let owner = code.first_temps.iter().rfind(|(first, _)| *first <= temp.0);
        let clause = &procedure.clauses[owner.map_or(0, |(_, clause)| *clause)];
        let message = format!("this clause needs more than {} registers", self.registers);
        Diagnostic::error(clause.span, message)
            .note("each variable takes one from its first use to its last, unless a call comes between")
            .help("split it into several predicates")
    }
}

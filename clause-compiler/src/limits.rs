//! Refusing a clause that needs more registers or frame slots than operands can name.

use wamgen_bytecode::{Encoding, InstructionSet};
use wamgen_syntax::Diagnostic;

use crate::code::{Code, Temp};
use crate::goal::Procedure;

pub(crate) struct Limits {
    pub registers: u32,
    slots: u32,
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

    pub fn check_frames(&self, procedure: &Procedure, code: &Code) -> Result<(), Diagnostic> {
        let Some(clause) = code.frame_sizes.iter().position(|&size| size > self.slots) else {
            return Ok(());
        };
        let message = format!("this clause keeps more than {} variables across calls", self.slots);
        Err(Diagnostic::error(procedure.clauses[clause].span, message)
            .help("split it into several predicates"))
    }

    /// The error for a temporary that can get no register.
    pub fn crowded(&self, procedure: &Procedure, code: &Code, temp: Temp) -> Diagnostic {
        let owner = code.first_temps.iter().rfind(|(first, _)| *first <= temp.0);
        let clause = &procedure.clauses[owner.map_or(0, |(_, clause)| *clause)];
        let message = format!("this clause needs more than {} registers", self.registers);
        Diagnostic::error(clause.span, message)
            .note(
                "each variable in use takes one, as does each float or compound argument of a term",
            )
            .help("split the clause, or keep the arguments of a wide term in a list")
    }
}

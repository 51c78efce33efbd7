//! Refusing a clause that needs more than operands can name, or that would take too long to compile.

use wamgen_syntax::Diagnostic;

use crate::code::{Code, Temp};
use crate::goal::Procedure;
use crate::machine::Machine;

/// Several steps look at all that is inside a control construct, once for each construct.
pub(crate) const MAX_NESTING: u32 = 1_000;
/// The variables in use at each goal of a clause, added up. Time and code grow with this sum.
pub(crate) const MAX_LOAD: usize = 10_000_000;

/// The code of a clause that is refused here is unfinished.
pub(crate) fn check(
    machine: &Machine,
    procedure: &Procedure,
    code: &Code,
) -> Result<(), Diagnostic> {
    let too_wide = code.frame_sizes.iter().position(|&size| size > machine.slots);
    let Some(clause) = too_wide.or(code.overloaded) else { return Ok(()) };
    let message = if too_wide.is_some() {
        format!("this clause keeps more than {} variables across calls", machine.slots)
    } else {
        format!("the variables in use at this clause's goals add up to more than {MAX_LOAD}")
    };
    Err(Diagnostic::error(procedure.clauses[clause].span, message)
        .help("split it into several predicates"))
}

/// The error for a temporary that can get no register.
pub(crate) fn crowded(
    machine: &Machine,
    procedure: &Procedure,
    code: &Code,
    temp: Temp,
) -> Diagnostic {
    let owner = code.first_temps.iter().rfind(|(first, _)| *first <= temp.0);
    let clause = &procedure.clauses[owner.map_or(0, |(_, clause)| *clause)];
    let message = format!("this clause needs more than {} registers", machine.registers);
    Diagnostic::error(clause.span, message)
        .note("each variable takes one from its first use to its last, unless a call comes between")
        .help("split it into several predicates")
}

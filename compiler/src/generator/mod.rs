//! The emulator generator: from a [`Description`] to a module and its instruction set.
//!
//! 1. [`entries`] decides which handlers there are.
//! 2. [`templates`] specialises an instruction's definition to a mode and to predicate operands.
//! 3. [`handler`] splices those into a [`routine`], which is the same for every form of dispatch.
//! 4. [`dispatch`] makes functions of the routines.
//!
//! [`native`] splices the same templates over a program instead.

mod dispatch;
mod effects;
mod emit;
mod entries;
mod generated;
mod handler;
pub mod native;
mod operands;
mod options;
mod plan;
mod routine;
mod state;
mod templates;
mod transformations;
mod trim;

use wamgen_bytecode::InstructionSet;
use wamgen_ir::{Module, passes};
use wamgen_syntax::Span;

use crate::description::{Description, Machine};
pub use generated::Generated;
pub use options::{HOST_NATIVE_SLOTS, Options, Transformations};
use plan::Plan;
pub use state::StateLayout;
pub use trim::trim;

/// The function `(state, pc)` that an instrumented emulator imports. The pinned registers are not
/// in the state while it runs.
pub const HOOK: &str = "machine_hook";

/// The exported function that gives the size of the state.
pub(crate) const STATE_BYTES: &str = "machine_state_bytes";

/// The C names that an emulator may have besides those of its description.
pub(crate) const OWN_SYMBOLS: [&str; 4] = [STATE_BYTES, HOOK, native::PROGRAM, native::ENTRIES];

/// The status with which the emulator stops when it has no instruction to go on with.
const STUCK: i32 = -1;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub message: String,
    /// The declaration at fault.
    pub span: Option<Span>,
}

impl Error {
    fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None }
    }

    fn at(span: Span, message: String) -> Self {
        Self { message, span: Some(span) }
    }
}

#[derive(Clone, Debug)]
pub struct Emulator {
    /// It exports what the description does, and `machine_state_bytes`.
    pub module: Module,
    pub instruction_set: InstructionSet,
    pub state: StateLayout,
}

pub fn generate(description: &Description, options: &Options) -> Result<Emulator, Error> {
    Ok(dispatch::finish(Plan::new(description, options)?, &[]))
}

/// The instruction set alone, which is quick to make.
pub fn instruction_set(
    description: &Description,
    transformations: Transformations,
) -> Result<InstructionSet, Error> {
    Ok(entries::choose(description, transformations)?.0)
}

/// Readies the module of a program that declares no machine for a back end.
pub fn optimise(mut module: Module) -> Module {
    plan::improve_functions(&mut module, Transformations::ALL);
    passes::remove_unused_symbols(&mut module);
    module
}

fn machine_of(description: &Description) -> Result<&Machine, Error> {
    description.machine.as_ref().ok_or_else(|| Error::new("the description declares no machine"))
}

//! Functions: variables, stack slots and basic blocks.
//!
//! Variables may be assigned many times, so a pass can copy or splice blocks without repairing
//! SSA form. Each back end builds that form for itself.

use crate::{BlockId, LocalId, SlotId, Statement, Table, Terminator, Type};

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// Any text, unique in the module. Exported and imported names are C identifiers.
    pub name: String,
    pub linkage: Linkage,
    pub signature: Signature,
    pub signs: Signs,
    /// Seldom run: compiled for size and kept away from hot code.
    pub cold: bool,
    /// `None` exactly when the function is imported.
    pub body: Option<Body>,
}

/// Which integers of an import's or an export's signature are signed in C. Some targets fill the
/// rest of a register according to the sign. By default none is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signs {
    /// Indexes of parameters.
    pub params: Vec<usize>,
    pub result: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    Private,
    Export,
    Import,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub convention: Convention,
    pub params: Vec<Type>,
    pub result: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Convention {
    /// The target's C convention.
    C,
    /// As many arguments in registers as the back end can manage, and tail calls allowed.
    Handler,
    /// An instruction's definition, which leaves by [`Terminator::Exit`]. The emulator generator
    /// splices it into handlers, so no back end meets one.
    Template,
}

/// Block 0 is the entry, and nothing jumps to it. The first locals are the parameters.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    pub locals: Table<LocalId, Local>,
    pub slots: Table<SlotId, Slot>,
    pub blocks: Table<BlockId, Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Local {
    pub ty: Type,
    /// What the source called it, for readable output. It need not be unique.
    pub name: Option<std::sync::Arc<str>>,
}

/// Stack memory, aligned for any type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub bytes: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// Names a section of the function in readable output, such as one instruction's handler.
    pub label: Option<std::sync::Arc<str>>,
    pub statements: Vec<Statement>,
    pub terminator: Terminator,
}

//! The typed basic-block IR that stands between the imProlog compiler and the back ends.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows no Prolog.

mod entity;
mod function;
mod instruction;
mod module;
mod target;
mod types;
mod visit;

pub use entity::{BlockId, DataId, Entity, FuncId, LocalId, SlotId, Table};
pub use function::{Block, Body, Convention, Function, Linkage, Local, Signature, Slot};
pub use instruction::{
    Address, BinaryOp, Callee, CheckedOp, Comparison, Conversion, Exit, Hint, Operand, Statement,
    Terminator, UnaryOp,
};
pub use module::{Data, Module, Relocation, Symbol};
pub use target::Layout;
pub use types::Type;

//! The typed basic-block IR that stands between the imProlog compiler and the back ends.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows no Prolog.

mod backend;
mod entity;
mod error;
mod evaluate;
mod function;
mod instruction;
pub mod interpret;
mod module;
pub mod parallel;
pub mod passes;
mod symbols;
mod target;
mod text;
pub mod toolchain;
mod types;
mod verify;
mod visit;

pub use backend::{Backend, Capabilities, Dispatch, Jit, Optimisation, Options};
pub use entity::{BlockId, DataId, Entity, FuncId, LocalId, SlotId, Table};
pub use error::Error;
pub use function::{Block, Body, Convention, Function, Linkage, Local, Signature, Signs, Slot};
pub use instruction::{
    Address, BinaryOp, Callee, CheckedOp, Comparison, Conversion, Exit, Hint, Operand, Statement,
    Terminator, UnaryOp,
};
pub use module::{Data, Module, Piece, Relocation, Symbol};
pub use symbols::Symbols;
pub use target::{Family, Layout, Target};
pub use text::{ParseError, is_identifier, parse};
pub use types::Type;
pub use verify::{VerifyError, verify};
pub use wamgen_spelling::did_you_mean;

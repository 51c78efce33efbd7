//! Instruction sets as data, and the programs written in them.
//!
//! A [`Program`] is symbolic. It comes from a compiler, from [`assemble`] or from [`read_image`].
//! [`link`] rewrites and encodes programs for one emulator, and a [`Decoder`] reads the result back.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows no particular
//! machine: everything that it does is driven by an [`InstructionSet`].

mod builder;
mod decode;
mod encoding;
mod error;
mod image;
mod instruction_set;
mod link;
mod linked;
mod loader_table;
mod packing;
mod program;
mod reachable;
mod rewrite;
mod text;

pub use builder::{Code, ProgramBuilder};
pub use decode::{Decoded, Decoder, Encoded, Resolved, Value};
pub use encoding::{Integers, OPCODE_BYTES};
pub use error::{CodeError, Fault, Place};
pub use image::{ImageError, is_image, read_image, write_image};
pub use instruction_set::{
    Basic, BasicId, Encoding, Entry, Identity, InstructionSet, KindId, Member, OperandKind, Part,
    SymbolEncoding,
};
pub use link::{check, link, link_onto, link_packed};
pub use linked::{ALIGNMENT, Linked, LinkedUnit};
pub use loader_table::loader_table;
pub use packing::{COUNT_BYTES, Packing};
pub use program::{Instruction, Item, Label, Operand, Program, Symbol, SymbolId, Unit};
pub use reachable::{keep_reachable, retain_units};
pub use rewrite::{Rewriter, Step, Tile};
pub use text::{AssemblyError, LinkedListing, Name, assemble, listing, unit_listing};

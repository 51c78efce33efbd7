//! The bytecode crate, on a small instruction set that has every kind of operand and entry.

mod images;
mod linking;
mod random;
mod rewriting;
mod text;
mod toy;

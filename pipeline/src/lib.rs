//! The steps from descriptions and programs to running code, shared by the `wamgen` command and by the
//! build script that makes its stock emulator.
//!
//! | from | step | to |
//! |---|---|---|
//! | a [`Spec`] | [`Spec::describe`] | a description |
//! | a description | [`Generation::emulator`] | an IR module and an instruction set |
//! | a module | [`Generation::object`], [`Generation::jit`] | machine code |
//! | an instruction set | [`Machine::new`] | the compiled library |
//! | the user's files | [`Machine::compile`], [`Machine::link`] | bytecode |
//! | code and bytecode | [`Package`] | what a C toolchain links |
//!
//! This crate is internal to wamgen and makes no promise of stability. It names no back end and embeds
//! no machine.

mod cache;
mod failure;
mod generation;
mod libraries;
mod machine;
mod on_demand;
mod package;
mod spec;

pub use cache::Cache;
pub use failure::{Failure, Result};
pub use generation::Generation;
pub use libraries::{Libraries, key as library_key};
pub use machine::{Compiled, Machine, Request, read_file, text_input};
pub use package::{
    BoardLayer, PROGRAM_SYMBOL, Package, add_program, no_native_module, program_module,
};
pub use spec::{BuiltIn, Spec};

/// What an engine may use on a host, unless it is told otherwise.
pub const DEFAULT_MEMORY: u64 = 1 << 30;

//! Leaves out of firmware what its program cannot reach.
//!
//! The machine's code and the library's bytecode are followed together, since each keeps the other.
//! An instruction keeps its handler, a handler may build a symbol, and a symbol keeps the predicates of
//! its name and every branch that tests for it, in imProlog or in Prolog.
//!
//! | module | finds or makes |
//! |---|---|
//! | [`index`] | the description, arranged for looking things up |
//! | [`roles`] | what each instruction does with its symbols, from its definition |
//! | [`library`], [`literals`] | what a symbol or a text may lead to: all that is known here of Prolog |
//! | [`facts`] | what may happen at run time, and so which branches can be taken |
//! | [`reach`] | all that is reached, and why |
//! | [`programs`], [`machine`] | the bytecode and the description without the rest |
//! | [`idle`] | instructions that are left with nothing to do |
//! | [`wide`] | instructions that let the bytecode be packed |
//! | [`origins`] | the reasons, for a report |
//!
//! This crate is internal to wamgen and makes no promise of stability. It names no instruction and no
//! built-in.

mod facts;
mod idle;
mod index;
mod library;
mod literals;
mod machine;
mod origins;
mod programs;
mod reach;
mod roles;
mod wide;

use wamgen_bytecode::Program;
use wamgen_compiler::Description;

pub use library::Library;
pub use origins::{Origins, Part};

/// All that could go into firmware.
pub struct Whole<'a> {
    pub description: &'a Description,
    /// `None` for a machine that does not run Prolog.
    pub library: Option<Library<'a>>,
    /// They are kept whole. With a library, the last is the code that starts the others.
    pub programs: &'a [&'a Program],
    /// Whether C code may call this export.
    pub is_called: &'a dyn Fn(&str) -> bool,
    /// Whether nothing will define this foreign function.
    pub is_missing: &'a dyn Fn(&str) -> bool,
}

/// What is reached.
pub struct Shaken {
    pub description: Description,
    /// To be linked in this order. The library comes first.
    pub programs: Vec<Program>,
    /// Whether the machine leaves the layout of its bytecode to the generator, so that it may be packed.
    pub can_be_packed: bool,
    /// The missing functions that are reached.
    pub missing: Vec<String>,
    pub origins: Origins,
}

/// `None` if the description declares no machine. The programs must be ones that it can link.
pub fn shake(whole: &Whole) -> Option<Shaken> {
    let index = index::Index::new(whole)?;
    let reach = reach::Reach::of(&index);
    let (mut programs, units) = programs::shake(&reach);
    let mut description = machine::shake(&reach, &programs, &units);
    let can_be_packed = index.accounts_for_symbols && !reach.loads_images();
    if can_be_packed {
        wide::set_apart(description.machine.as_mut()?, &mut programs);
    }
    Some(Shaken {
        description,
        programs,
        can_be_packed,
        missing: reach.missing(),
        origins: Origins::new(&reach, &units),
    })
}

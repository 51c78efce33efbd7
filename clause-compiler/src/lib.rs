//! Prolog clauses to symbolic WAM code.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows nothing of
//! encodings or merged instructions. A predicate is compiled whole:
//!
//! 1. `normalise` turns each clause into a few kinds of goal.
//! 2. `select` plans the tests that choose among the clauses, and makes choice points only where
//!    no test can decide.
//! 3. `lower` writes each chosen clause as code over unlimited temporaries, using what the tests
//!    found out.
//! 4. `registers` gives the temporaries their X registers, by their `liveness`.
//! 5. `outline` moves the calls of hooks aside, `tidy` shortens jumps, and `emit` hands the result over.

mod calls;
mod catalogue;
mod code;
mod emit;
mod goal;
mod limits;
mod liveness;
mod lower;
mod machine;
mod normalise;
mod outline;
mod registers;
mod select;
mod term;
mod tidy;

use bumpalo::Bump;
use wamgen_bytecode::{InstructionSet, Program};
use wamgen_syntax::{Atom, Diagnostic, Sentence};

pub use calls::called;
pub use catalogue::builtins;
pub use machine::UnitFlags;

use catalogue::Catalogue;
use machine::Machine;
use normalise::Normaliser;
use term::Symbols;

/// How the names start that the machine keeps out of the reach of programs.
pub const HIDDEN_PREFIX: &str = "$library ";

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: Atom,
    pub arity: u32,
    /// Facts and `Head :- Body` rules. In the library, a built-in of the machine that is listed
    /// without clauses just gets the flags.
    pub clauses: Vec<Sentence>,
    /// See [`UnitFlags`].
    pub flags: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Binds the calls among these predicates for good, and adds a procedure for each visible built-in.
    pub library: bool,
    /// Names that the program defines in other ways, such as its dynamic predicates, or that it must
    /// not reach. A goal of such a name is not compiled inline.
    pub shadowed: Vec<(Atom, u32)>,
}

/// Compiles predicates to one unit each.
pub fn compile(
    predicates: &[Predicate],
    set: &InstructionSet,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    let machine = Machine::of(set);
    // Every program runs on a library.
    if options.library {
        machine.check()?;
    }
    let arena = Bump::new();
    let mut symbols = Symbols::new(machine.small_bits);
    let mut catalogue = Catalogue::new(set, predicates, options, &mut symbols);
    let procedures =
        Normaliser::new(&arena, &mut symbols, &catalogue, &machine).program(predicates)?;
    catalogue.number_units(&procedures);
    let mut program = symbols.builder.clone();
    for procedure in &procedures {
        let scratch = Bump::new();
        let mut code = select::procedure(procedure, &catalogue, &symbols, &machine, &scratch);
        limits::check(&machine, procedure, &code).map_err(|error| vec![error])?;
        let registers = registers::allocate(&mut code, machine.registers)
            .map_err(|temp| vec![limits::crowded(&machine, procedure, &code, temp)])?;
        tidy::tidy(&mut code);
        if outline::outline(&mut code) {
            tidy::tidy(&mut code);
        }
        emit::unit(procedure, &code, &registers, &mut program);
    }
    Ok(program.finish())
}

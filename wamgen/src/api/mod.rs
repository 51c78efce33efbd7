//! The public API. No type of another crate may appear in its signatures.

mod call;
mod console;
mod emulator;
mod engine;
mod error;
mod integer;
mod loading;
mod query;
mod term;
mod transfer;

pub use call::Call;
pub use emulator::{Backend, Dispatch, Emulator, EmulatorBuilder};
pub use engine::{Dialect, Engine, EngineBuilder, Interrupter};
pub use error::{Diagnostic, Error, Exception, Place};
pub use integer::BigInteger;
pub use query::{Query, Solution, Solutions};
pub use term::{Compound, List, Term};

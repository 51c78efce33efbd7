//! Prolog text to terms with spans.
//!
//! This crate is internal to wamgen and makes no promise of stability. It gives terms no meaning.

mod term;

pub use term::{Atom, FileId, Kind, Sentence, Span, Term};

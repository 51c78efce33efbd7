//! Prolog text to terms with spans.
//!
//! This crate is internal to wamgen and makes no promise of stability. It gives terms no meaning.
//!
//! A [`Reader`] takes one sentence at a time through four steps: `lexer` cuts it into tokens, `roles`
//! decides which names act as operators, `grammar` finds its bracket structure, and `precedence`
//! shapes each run of operators into a tree.

pub mod characters;
mod depth;
mod diagnostic;
mod encoding;
mod explain;
mod grammar;
mod lexer;
mod literals;
mod operators;
mod precedence;
mod print;
mod reader;
mod render;
mod roles;
mod source;
mod term;
mod token;

pub use depth::{MAX_BRACKET_DEPTH, MAX_TERM_DEPTH};
pub use diagnostic::{Diagnostic, Severity};
pub use operators::{Fixity, Operator, Operators};
pub use print::{canonical, quote_atom};
pub use reader::{Dialect, DoubleQuotes, Reader, Syntax, read_all};
pub use source::{Sources, read_bounded};
pub use term::{Atom, FileId, Kind, Sentence, Span, Term};
pub use wamgen_spelling::nearest;

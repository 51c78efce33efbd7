//! The front end: imProlog text to a [`Description`].
//!
//! | phase | makes |
//! |---|---|
//! | [`read`] | a [`program`]: clauses and declarations by name |
//! | [`normalise`] | the [`normal`] form of each predicate: one body, no functional notation, no cuts |
//! | [`analyse`] | a typed [`tree`] for each way that a predicate is called, with calls unfolded |
//! | [`determinism`] | which tests can fail, and so which predicates can |
//! | [`loops`] | a loop of each call that a predicate makes last to itself |
//! | [`codegen`] | basic blocks |

mod analyse;
mod codegen;
mod determinism;
mod facts;
mod files;
mod limits;
mod loops;
mod normal;
mod normalise;
mod program;
mod read;
mod tree;
mod types;

use std::path::Path;

use rustc_hash::FxHashSet;
use wamgen_ir::Layout;
use wamgen_syntax::{Diagnostic, Sources};

use crate::description::Description;
pub use files::{Disk, Embedded, Files, STOCK_FOLDER};

/// What a program can know about its target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub layout: Layout,
    /// Whether there is an operating system.
    pub hosted: bool,
}

impl Options {
    /// A hosted target.
    pub fn new(layout: Layout) -> Self {
        Self { layout, hosted: true }
    }
}

/// Compiles the file `root` and those that it includes, adding their texts to `sources`.
///
/// The errors come in the order of the text.
pub fn compile(
    sources: &mut Sources,
    root: &Path,
    files: &dyn Files,
    options: &Options,
) -> Result<Description, Vec<Diagnostic>> {
    // The phases recurse as deep as `limits` lets a program nest, which the caller's stack may not bear.
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(limits::STACK_BYTES)
            .spawn_scoped(scope, || run_phases(sources, root, files, options))
            .map_err(|error| vec![Diagnostic::general(format!("cannot start compiling: {error}"))])?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
    .map_err(in_order)
}

fn run_phases(
    sources: &mut Sources,
    root: &Path,
    files: &dyn Files,
    options: &Options,
) -> Result<Description, Vec<Diagnostic>> {
    let program = read::read(sources, root, files, options)?;
    let mut errors = Vec::new();
    let mut analysis = analyse::analyse(&program, options.layout, &mut errors);
    determinism::infer(&program, &mut analysis, &mut errors);
    loops::find(&mut analysis);
    let description = codegen::generate(&program, &analysis, &mut errors);
    if errors.is_empty() { Ok(description) } else { Err(errors) }
}

/// `1 operand`, `2 operands`
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A predicate that is compiled several times repeats its errors; each is kept once.
fn in_order(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = FxHashSet::default();
    errors.retain(|error| seen.insert((error.span(), error.message.clone())));
    errors.sort_by_key(Diagnostic::span);
    errors
}

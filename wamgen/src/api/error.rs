//! What can go wrong.

use std::fmt;

use wamgen_syntax::Sources;

use crate::Term;

/// Why something could not be done. The engine can be used again after any of these but `Halted`.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The description or the options are wrong, or the back end failed.
    #[error("{}", lines(.0))]
    Generation(Vec<Diagnostic>),
    /// A program or a query cannot be read or compiled. None of it has run.
    #[error("{}", lines(.0))]
    Syntax(Vec<Diagnostic>),
    /// A program's file cannot be read, or is an image that this engine refuses.
    #[error("{0}")]
    File(Diagnostic),
    /// [`Query::bind`](crate::Query::bind) named a variable that is not in the query.
    #[error("the query has no variable {0}")]
    UnknownVariable(String),
    /// Prolog threw something, and did not catch it.
    #[error("{0}")]
    Exception(Exception),
    /// The program called `halt/1` with this status, now or earlier. The engine runs no more.
    #[error("the program halted with status {0}")]
    Halted(i32),
    /// An [`Interrupter`](crate::Interrupter) stopped the query.
    #[error("the query was interrupted")]
    Interrupted,
    /// The engine reached its memory limit, or an answer would be larger than that limit.
    #[error("the engine is out of memory")]
    OutOfMemory,
    /// An answer is a cyclic term, which a [`Term`] cannot be.
    #[error("the answer is a cyclic term")]
    Cyclic,
}

fn lines(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n")
}

/// What Prolog threw. It prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Exception {
    pub(super) term: Term,
    pub(super) sentence: String,
}

impl Exception {
    /// The ball.
    pub fn term(&self) -> &Term {
        &self.term
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.sentence)
    }
}

/// An error or a warning about a text. It prints as `file:line:column: message`, and then any advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(super) message: String,
    pub(super) place: Option<Place>,
    pub(super) advice: Vec<String>,
}

/// Where something is in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The path of a file, or `<text>` or `<query>`.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted in characters, from 1.
    pub column: usize,
}

impl Diagnostic {
    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong, if that is in one place.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }

    pub(super) fn general(message: impl Into<String>) -> Diagnostic {
        Diagnostic { message: message.into(), place: None, advice: Vec::new() }
    }

    pub(super) fn located(found: wamgen_syntax::Diagnostic, sources: &Sources) -> Diagnostic {
        let place = found.span().map(|span| {
            let (line, column) = sources.line_column(span);
            Place { file: sources.name(span.file).to_owned(), line, column }
        });
        let advice = found.notes.into_iter().chain(found.help).collect();
        Diagnostic { message: found.message, place, advice }
    }

    /// Leaves out the warnings.
    pub(super) fn errors(
        found: Vec<wamgen_syntax::Diagnostic>,
        sources: &Sources,
    ) -> Vec<Diagnostic> {
        let errors = found.into_iter().filter(wamgen_syntax::Diagnostic::is_error);
        errors.map(|error| Diagnostic::located(error, sources)).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Place { file, line, column }) = &self.place {
            write!(f, "{file}:{line}:{column}: ")?;
        }
        f.write_str(&self.message)?;
        self.advice.iter().try_for_each(|advice| write!(f, "; {advice}"))
    }
}

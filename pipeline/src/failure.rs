//! Why a step could not be done.

use wamgen_compiler::generator;
use wamgen_syntax::Diagnostic;

/// At least one error, to be shown with the sources that the step was given.
#[derive(Debug)]
pub struct Failure(pub Vec<Diagnostic>);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::general(message).into()
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Failure(vec![error])
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Failure(errors)
    }
}

impl From<wamgen_ir::Error> for Failure {
    fn from(error: wamgen_ir::Error) -> Self {
        Failure::new(error.to_string())
    }
}

impl From<wamgen_bytecode::CodeError> for Failure {
    fn from(error: wamgen_bytecode::CodeError) -> Self {
        Failure::new(error.to_string())
    }
}

impl From<generator::Error> for Failure {
    fn from(error: generator::Error) -> Self {
        match error.span {
            Some(span) => Diagnostic::error(span, error.message).into(),
            None => Failure::new(error.message),
        }
    }
}

//! The code that says what an engine does once the library is ready.

use wamgen_bytecode::{InstructionSet, Program};
use wamgen_syntax::{Diagnostic, Sentence, Span, Term};

use crate::compile::{self, Predicates};
use crate::{Dialect, hidden, terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Runs the linked program and halts.
    Program,
    /// Runs the linked program, and opens the top level if it has no goal.
    TopLevel,
    /// Takes files and goals from its arguments.
    CommandLine,
    /// Takes a [`Job`](crate::Job) from its host.
    Loader,
    /// Serves a host program, through the Rust API or the C API.
    Embedded,
}

impl Start {
    /// Whether a program's files are linked before it.
    pub fn has_program(self) -> bool {
        !matches!(self, Start::CommandLine | Start::Loader)
    }

    /// The code to link last. Only what it reaches is kept on a board.
    pub fn compile(
        self,
        set: &InstructionSet,
        dialect: Dialect,
    ) -> Result<Program, Vec<Diagnostic>> {
        let [step, goal, source, start] = compile::supplied_by_programs();
        let mut predicates = Predicates::default();
        let name = match self {
            Start::Program => "run_program",
            Start::TopLevel => "run_interactively",
            Start::CommandLine if dialect == Dialect::Swi => "obey_arguments_as_swi",
            Start::CommandLine => "obey_arguments",
            Start::Loader => "serve_loader",
            Start::Embedded => "serve_host",
        };
        let span = Span::default();
        let term =
            terms::rule(Term::atom(start.name.clone(), span), Term::atom(hidden::name(name), span));
        predicates.add(&start, Sentence { term, variables: Vec::new() });
        if !self.has_program() {
            [step, goal, source].iter().for_each(|indicator| _ = predicates.declare(indicator));
        }
        predicates.compile_program(set, Vec::new())
    }
}

//! The state of a load, and what happens to each sentence.

use std::path::PathBuf;

use rustc_hash::FxHashMap;
use wamgen_bytecode::Program;
use wamgen_syntax::{Atom, Diagnostic, FileId, Fixity, Reader, Sentence, Sources, Span, Syntax};

use crate::expansion::Expansion;
use crate::terms::{self, Indicator};
use crate::{History, Interface, Running, StartHelper, hidden, lints};

/// Reads the user's files in order. [`Loader::finish`] gives the program.
pub struct Loader<'a> {
    pub(crate) sources: &'a mut Sources,
    pub(crate) library: Catalogue<'a>,
    pub(crate) syntax: Syntax,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) events: Vec<Event>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) definition_of: FxHashMap<Indicator, usize>,
    pub(crate) goals: Vec<Sentence>,
    pub(crate) public: Vec<(Indicator, Span)>,
    pub(crate) consults: Vec<Consult>,
    /// The files being read, innermost last.
    pub(crate) open: Vec<OpenFile>,
    pub(crate) images: Vec<Program>,
    pub(crate) expansion: Expansion<'a>,
    /// Predicates that the host or an earlier load defines.
    pub(crate) external: Vec<Indicator>,
    /// Dynamic predicates whose earlier definitions go before any clause is added.
    pub(crate) wiped: Vec<Indicator>,
    pub(crate) earlier: Option<(&'a Running, &'a History)>,
}

/// The library's interface, indexed.
pub(crate) struct Catalogue<'a> {
    pub interface: &'a Interface,
    pub flags: FxHashMap<Indicator, u32>,
}

/// What the files say, in their order.
pub(crate) enum Event {
    /// A clause, with the index of its definition.
    Clause(usize, Sentence),
    Directive(Sentence),
    /// A goal that runs once its file is loaded.
    Initialization(Sentence),
    /// The steps of the image with this index.
    Image(usize),
}

pub(crate) struct Definition {
    pub indicator: Indicator,
    pub dynamic: bool,
    pub discontiguous: bool,
    pub multifile: bool,
    /// The consult that gave it its clauses, and the first of them.
    pub owner: Option<(usize, Span)>,
    /// Clauses among the events before this one were replaced by a later file.
    pub first_event: usize,
    /// The indices of its clauses that have a body.
    pub rules: Vec<usize>,
}

/// A file together with those that it includes.
#[derive(Default)]
pub(crate) struct Consult {
    pub path: Option<PathBuf>,
    pub module: Option<Atom>,
    pub last_definition: Option<usize>,
    pub initializations: Vec<Sentence>,
}

pub(crate) struct OpenFile {
    pub file: FileId,
    /// As it was named, or `None` for a text that is not on disk.
    pub path: Option<PathBuf>,
    pub consult: usize,
}

/// An `:- if` that has not met its `:- endif`.
struct Conditional {
    span: Span,
    reading: bool,
    /// No later branch is read.
    settled: bool,
    has_else: bool,
}

impl<'a> Loader<'a> {
    pub fn new(
        sources: &'a mut Sources,
        interface: &'a Interface,
        start_helper: StartHelper<'a>,
    ) -> Self {
        let flags = interface
            .visible
            .iter()
            .map(|(name, arity, flags)| (Indicator::new(name, *arity), *flags));
        Loader {
            sources,
            library: Catalogue { interface, flags: flags.collect() },
            syntax: Syntax::prolog(),
            diagnostics: Vec::new(),
            events: Vec::new(),
            definitions: Vec::new(),
            definition_of: FxHashMap::default(),
            goals: Vec::new(),
            public: Vec::new(),
            consults: Vec::new(),
            open: Vec::new(),
            images: Vec::new(),
            expansion: Expansion::new(start_helper),
            external: Vec::new(),
            wiped: Vec::new(),
            earlier: None,
        }
    }

    /// Reads the term that follows a command-line option, with the operators that the files have declared.
    pub(crate) fn read_argument(&mut self, option: &str, text: &str) -> Option<Sentence> {
        let mut read = |text: &str| {
            let file = self.sources.add(option, text);
            let mut reader = Reader::new(self.sources, file);
            let goal = reader
                .next(&self.syntax)
                .unwrap_or_else(|| Err(Diagnostic::general(format!("{option} is empty"))))?;
            match reader.next(&self.syntax) {
                None => hidden::refuse(&goal.term).map(|()| goal),
                Some(_) => {
                    Err(Diagnostic::error(goal.term.span, "text follows the full stop after this"))
                }
            }
        };
        let is_whole = text.trim().is_empty() || text.trim_end().ends_with('.');
        let goal = if is_whole { read(text) } else { read(&format!("{text} .")) };
        goal.map_err(|error| self.diagnostics.push(error)).ok()
    }

    pub(crate) fn consult_index(&self) -> usize {
        self.open.last().map_or(0, |open| open.consult)
    }

    pub(crate) fn read(&mut self, file: OpenFile) {
        let mut reader = Reader::new(self.sources, file.file);
        let mut conditionals: Vec<Conditional> = Vec::new();
        self.open.push(file);
        while let Some(next) = reader.next(&self.syntax) {
            let reading = conditionals.last().is_none_or(|conditional| conditional.reading);
            let outcome = match next {
                Ok(sentence) if is_conditional(&sentence) => {
                    self.conditional(&sentence, &mut conditionals)
                }
                _ if !reading => Ok(()),
                Ok(sentence) if sentence.term.as_atom() == Some("end_of_file") => break,
                Ok(sentence) => self.sentence(sentence),
                Err(error) => Err(error),
            };
            self.diagnostics.extend(outcome.err());
        }
        self.open.pop();
        let unclosed = |conditional: Conditional| {
            Diagnostic::error(conditional.span, "this `if` has no `endif`")
        };
        self.diagnostics.extend(conditionals.into_iter().map(unclosed));
    }

    fn conditional(
        &mut self,
        sentence: &Sentence,
        stack: &mut Vec<Conditional>,
    ) -> Result<(), Diagnostic> {
        let goal = &sentence.term.arguments()[0];
        let (name, span) = (goal.functor().map_or("", |(name, _)| name), sentence.term.span);
        if name == "if" {
            let skipping = stack.last().is_some_and(|outer| !outer.reading);
            stack.push(Conditional { span, reading: false, settled: skipping, has_else: false });
        }
        let Some(current) = stack.last_mut().filter(|current| name == "endif" || !current.has_else)
        else {
            return Err(Diagnostic::error(span, format!("this `{name}` has no `if`")));
        };
        if name == "endif" {
            stack.pop();
            return Ok(());
        }
        current.has_else = name == "else";
        current.reading = !current.settled
            && goal.arguments().first().map_or(Ok(true), |test| self.holds(test))?;
        current.settled |= current.reading;
        Ok(())
    }

    fn sentence(&mut self, sentence: Sentence) -> Result<(), Diagnostic> {
        self.diagnostics.extend(lints::singletons(&sentence));
        if !self.needs_expansion(&sentence.term) {
            return self.expanded(sentence);
        }
        for sentence in self.expand(&sentence)? {
            let outcome = self.expanded(sentence);
            self.diagnostics.extend(outcome.err());
        }
        Ok(())
    }

    fn expanded(&mut self, mut sentence: Sentence) -> Result<(), Diagnostic> {
        hidden::refuse(&sentence.term)?;
        // A program that gives `:` another priority means something else by it.
        if self.syntax.operators.get(":", Fixity::Infix).is_some_and(|colon| colon.priority == 600)
        {
            terms::drop_modules(&mut sentence.term);
        }
        match terms::directive(&sentence.term) {
            Some(goal) => self.directive(goal, &sentence.variables),
            None => self.clause(sentence),
        }
    }
}

fn is_conditional(sentence: &Sentence) -> bool {
    let goal = terms::directive(&sentence.term).and_then(|goal| goal.functor());
    matches!(goal, Some(("if" | "elif", 1) | ("else" | "endif", 0)))
}

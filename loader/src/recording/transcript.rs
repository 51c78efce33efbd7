//! What the loader has handed over, and the program that comes of it.

use std::path::Path;

use wamgen_bytecode::Program;
use wamgen_runtime::Service;
use wamgen_syntax::{Diagnostic, FileId, MAX_TERM_DEPTH, Sentence, Sources, Span, Term};

use super::steps::{self, Steps};
use super::{Loaded, Target, images};
use crate::Changes;
use crate::compile::{self, Predicates};
use crate::messages::Messages;
use crate::packing::{Unpacker, Unreadable};
use crate::terms::{self, Indicator};

/// A span in this file stands for one of [`Transcript::places`]. Few are ever needed.
const UNREAD: FileId = FileId(u32::MAX);

pub(super) struct Transcript<'a> {
    job: Vec<u8>,
    settings: Vec<u8>,
    target: Target<'a>,
    sources: &'a mut Sources,
    messages: Messages,
    diagnostics: Vec<Diagnostic>,
    predicates: Predicates,
    places: Vec<Term>,
    shadowed: Vec<Indicator>,
    /// The earliest, the early and the others.
    steps: [Steps; 3],
    texts: Vec<Sentence>,
    goals: Vec<Sentence>,
    changes: Changes,
    is_finished: bool,
    reply: Vec<u8>,
}

impl Service for Transcript<'_> {
    fn answer(&mut self, request: &[u8]) -> Option<&[u8]> {
        self.reply.clear();
        if let Err(fault) = self.take(request) {
            self.diagnostics.push(unreadable(fault, None));
        }
        Some(&self.reply)
    }
}

impl<'a> Transcript<'a> {
    pub fn new(
        job: Vec<u8>,
        settings: Vec<u8>,
        target: Target<'a>,
        sources: &'a mut Sources,
    ) -> Self {
        Transcript {
            job,
            settings,
            target,
            sources,
            messages: Messages::default(),
            diagnostics: Vec::new(),
            predicates: Predicates::default(),
            places: Vec::new(),
            shadowed: target.library.interface.private.clone(),
            steps: Default::default(),
            texts: Vec::new(),
            goals: Vec::new(),
            changes: Changes::default(),
            is_finished: false,
            reply: Vec::new(),
        }
    }

    fn take(&mut self, request: &[u8]) -> Result<(), Unreadable> {
        let mut arguments = Unpacker::new(request);
        let name = arguments.functor()?.0;
        let [earliest, early, later] = &mut self.steps;
        match name {
            "data" => later.add_row(arguments.term()?, arguments.rest),
            "early_data" => early.add_row(arguments.term()?, arguments.rest),
            "step" => later.add_goal(arguments.sentence()?),
            "early_step" => early.add_goal(arguments.sentence()?),
            "earliest_step" => earliest.add_goal(arguments.sentence()?),
            "image" => later.add_image(arguments.term()?.as_integer().unwrap_or(0) as usize),
            "procedure" => _ = self.predicates.declare(&indicator(&mut arguments)?),
            "clause" => self.take_clause(arguments)?,
            "source" => {
                let [_, _, source, _] = compile::supplied_by_programs();
                let parts = vec![arguments.term()?, arguments.term()?];
                self.texts.push(arguments.close(Term::compound(
                    source.name,
                    parts,
                    Span::default(),
                )));
            }
            "goal" => self.goals.push(arguments.sentence()?),
            "shadowed" => self.shadowed.push(indicator(&mut arguments)?),
            "diagnostic" | "syntax_error" => self.diagnostics.push(self.messages.diagnostic(
                name,
                &mut arguments,
                self.sources,
            )?),
            "job" => self.reply = std::mem::take(&mut self.job),
            "settings" => self.reply = std::mem::take(&mut self.settings),
            "finished" => self.is_finished = true,
            _ => self.take_history(name, arguments, request)?,
        }
        Ok(())
    }

    fn take_clause(&mut self, mut arguments: Unpacker) -> Result<(), Unreadable> {
        let index = self.places.len() as u32;
        self.places.push(arguments.term()?);
        arguments.span = Span { file: UNREAD, start: index, end: index };
        match arguments.sentence() {
            Ok(clause) => {
                let indicator = Indicator::of(terms::head(&clause.term));
                self.predicates.add(&indicator.ok_or(Unreadable::Malformed)?, clause);
            }
            Err(fault) => {
                let error = self.locate(unreadable(fault, Some(arguments.span)));
                self.diagnostics.push(error);
            }
        }
        Ok(())
    }

    fn take_history(
        &mut self,
        name: &str,
        mut arguments: Unpacker,
        whole: &[u8],
    ) -> Result<(), Unreadable> {
        let Changes { replaced, added } = &mut self.changes;
        match name {
            "history" => {
                let earlier =
                    self.target.earlier.iter().flat_map(|(_, history)| history.clauses.values());
                self.reply.extend(earlier.flatten());
            }
            "remember" => {
                added.clauses.entry(indicator(&mut arguments)?).or_default().extend(whole)
            }
            "remember_hook" => added.hooks.extend(whole),
            "forget" => replaced.push(indicator(&mut arguments)?),
            "opened" => {
                // The sources list what was read, so that no output overwrites it.
                self.sources.add(arguments.term()?.as_atom().unwrap_or_default(), "");
                added.note_file(Path::new(arguments.term()?.as_atom().unwrap_or_default()));
            }
            _ => return Err(Unreadable::Malformed),
        }
        Ok(())
    }

    /// `complaints` is what the engine wrote on standard error.
    pub fn finish(
        mut self,
        mut images: Vec<Program>,
        complaints: &str,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        if !self.is_finished {
            let cause = complaints.lines().last().unwrap_or_default().trim_start_matches("Error: ");
            self.diagnostics.push(Diagnostic::general(format!("loading stopped: {cause}")));
        }
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(self.diagnostics);
        }
        images
            .iter_mut()
            .enumerate()
            .for_each(|(number, image)| images::rename_supplied(image, number));
        let has_goal = !self.goals.is_empty();
        match self.compile(&images) {
            Ok(program) => Ok(Loaded {
                program,
                images,
                has_goal,
                warnings: self.diagnostics,
                changes: self.changes,
            }),
            Err(errors) => {
                let errors: Vec<_> = errors.into_iter().map(|error| self.locate(error)).collect();
                Err([self.diagnostics, errors].concat())
            }
        }
    }

    fn compile(&mut self, images: &[Program]) -> Result<Program, Vec<Diagnostic>> {
        let [step, goal, source, _] = compile::supplied_by_programs();
        let interface = &self.target.library.interface;
        let (mut predicates, mut tables) = (std::mem::take(&mut self.predicates), Vec::new());
        predicates.declare(&step);
        for steps in std::mem::take(&mut self.steps) {
            let clauses =
                steps.into_clauses(&step, images, interface.stores_data.then_some(&mut tables));
            predicates
                .declare(&step)
                .extend(clauses.map_err(|fault| vec![unreadable(fault, None)])?);
        }
        let forward = |indicator| {
            (0..images.len()).filter_map(move |it| images::forward(indicator, images, it))
        };
        *predicates.declare(&goal) = match self.goals.is_empty() {
            true => forward(&goal).collect(),
            false => self.goals.drain(..).map(|it| terms::fact(&goal.name, it)).collect(),
        };
        *predicates.declare(&source) = forward(&source).chain(self.texts.drain(..)).collect();
        let elsewhere = images.iter().flat_map(|image| images::predicates(image, interface));
        // A program may assert its own predicate in the place of a built-in, and never declare it.
        let asserted = predicates.asserted().into_iter();
        let asserted = asserted.filter(|it| interface.may_replace(&it.name, it.arity));
        let shadowed = self.shadowed.drain(..).chain(elsewhere).chain(asserted).collect();
        let mut program = predicates.compile_program(self.target.set, shadowed)?;
        steps::add_tables(&mut program, tables, interface.visible_flag);
        Ok(program)
    }

    fn locate(&mut self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.labels.retain_mut(|(span, _)| {
            let place = self.places.get(span.start as usize).filter(|_| span.file == UNREAD);
            place
                .and_then(|place| self.messages.span(place, self.sources))
                .map(|found| *span = found)
                .is_some()
        });
        diagnostic
    }
}

fn indicator(arguments: &mut Unpacker) -> Result<Indicator, Unreadable> {
    let (name, arity) = (arguments.term()?, arguments.term()?);
    let parts = name.as_atom().zip(arity.as_integer().and_then(|it| it.try_into().ok()));
    parts.map(|(name, arity)| Indicator::new(name, arity)).ok_or(Unreadable::Malformed)
}

fn unreadable(fault: Unreadable, span: Option<Span>) -> Diagnostic {
    let error = match fault {
        Unreadable::TooDeep => {
            Diagnostic::general(format!("this term is more than {MAX_TERM_DEPTH} levels deep"))
                .help("a list may be of any length")
        }
        Unreadable::Malformed => {
            Diagnostic::general("the loader sent a message that has no meaning")
        }
    };
    span.into_iter().fold(error, |error, span| error.also(span, ""))
}

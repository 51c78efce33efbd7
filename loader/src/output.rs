//! From what was loaded to compiled code.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use wamgen_bytecode::{InstructionSet, Program};
use wamgen_syntax::{Diagnostic, Kind, Sentence, Span, Term};

use crate::compile::{self, Predicates};
use crate::lints::Calls;
use crate::load::Event;
use crate::terms::{self, Indicator};
use crate::{Loader, hidden};

#[derive(Debug)]
pub struct Loaded {
    /// The code of the source files.
    pub program: Program,
    /// The images that it stands on.
    pub images: Vec<Program>,
    /// Whether it is known to halt after running goals of its own.
    pub has_goal: bool,
    pub warnings: Vec<Diagnostic>,
}

/// What an engine does once the library is ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Runs the linked program and halts.
    Program,
    /// Runs the linked program, and opens the top level if it has no goal.
    TopLevel,
    /// Takes files and goals from its arguments.
    CommandLine,
    /// Serves a [`Loader`].
    Helper,
    /// Serves a host program, through the Rust API or the C API.
    Embedded,
}

impl Start {
    /// The code to link last. Only what it reaches is kept on a board.
    pub fn compile(self, set: &InstructionSet) -> Result<Program, Vec<Diagnostic>> {
        let [step, goal, source, start] = compile::supplied_by_programs();
        let mut predicates = Predicates::default();
        let name = match self {
            Start::Program => "run_program",
            Start::TopLevel => "run_interactively",
            Start::CommandLine => "obey_arguments",
            Start::Helper => "serve_loader",
            Start::Embedded => "serve_host",
        };
        let span = Span::default();
        let term =
            terms::rule(Term::atom(start.name.clone(), span), Term::atom(hidden::name(name), span));
        predicates.add(&start, Sentence { term, variables: Vec::new() });
        if matches!(self, Start::CommandLine | Start::Helper) {
            [step, goal, source].iter().for_each(|indicator| _ = predicates.declare(indicator));
        }
        predicates.compile_program(set, Vec::new())
    }
}

impl Loader<'_> {
    /// Adds a compiled program. Its steps run in their place among those of the source files.
    pub fn load_image(&mut self, mut image: Program) {
        let supplied = compile::supplied_by_programs();
        for symbol in &mut image.symbols {
            // A listing of a program that stood on images has the names that were made for those.
            let stem = symbol.name.trim_end_matches(|it: char| it == ' ' || it.is_ascii_digit());
            if supplied.iter().any(|indicator| indicator.is(stem, symbol.arity)) {
                symbol.name = name_in_image(&symbol.name, self.images.len());
            }
        }
        self.events.push(Event::Image(self.images.len()));
        self.images.push(image);
    }

    /// Compiles the program. `goals` replace any that the files name. With `top_level`, and no goal, the
    /// program keeps its text for `listing/1`.
    pub fn finish(
        mut self,
        goals: &[String],
        top_level: bool,
        set: &InstructionSet,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        if !goals.is_empty() {
            self.goals = goals.iter().filter_map(|goal| self.read_argument("-g", goal)).collect();
        }
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(self.diagnostics);
        }
        self.warn_of_undefined_calls();
        let has_goal = !self.goals.is_empty();
        let lists = self.rules().any(|rule| terms::names(&rule.term).any(|name| name == "listing"));
        let predicates = self.predicates(lists || (top_level && !has_goal));
        let own = compile::builtins(set).into_iter().chain(compile::intrinsics(set));
        let private = own.filter(|it| !self.library.flags.contains_key(it));
        let dynamic =
            self.definitions.iter().filter(|it| it.dynamic).map(|it| it.indicator.clone());
        let elsewhere = self.image_predicates().chain(self.external.iter().cloned());
        let shadowed = private.chain(dynamic).chain(elsewhere).collect();
        match predicates.compile_program(set, shadowed) {
            Ok(program) => {
                Ok(Loaded { program, images: self.images, has_goal, warnings: self.diagnostics })
            }
            Err(errors) => Err([self.diagnostics, errors].concat()),
        }
    }

    /// Every clause that has a body, and each goal as if it were one.
    fn rules(&self) -> impl Iterator<Item = Cow<'_, Sentence>> {
        let as_rule = |goal: &Sentence| {
            let body = main_goal(goal).unwrap_or(&goal.term);
            let term = terms::rule(Term::atom("goal", body.span), body.clone());
            Cow::Owned(Sentence { term, variables: goal.variables.clone() })
        };
        let events = self.events.iter().filter_map(move |event| match event {
            Event::Clause(_, clause) => terms::body(&clause.term).map(|_| Cow::Borrowed(clause)),
            Event::Directive(goal) | Event::Initialization(goal) => Some(as_rule(goal)),
            Event::Image(_) => None,
        });
        events.chain(self.goals.iter().map(as_rule))
    }

    fn image_predicates(&self) -> impl Iterator<Item = Indicator> {
        self.images.iter().flat_map(|image| {
            let units = image
                .units
                .iter()
                .filter(|unit| unit.flags & self.library.interface.visible_flag != 0);
            units
                .map(|unit| image.symbol(unit.name))
                .map(|name| Indicator::new(&name.name, name.arity))
        })
    }

    fn warn_of_undefined_calls(&mut self) {
        let mut calls = Calls::default();
        self.rules().for_each(|rule| calls.add_rule(&rule));
        self.public.iter().for_each(|(indicator, span)| calls.add(indicator.clone(), *span));
        let mut others: Vec<Indicator> = Vec::new();
        others.extend(
            self.library.interface.dynamic.iter().map(|(name, arity)| Indicator::new(name, *arity)),
        );
        others.extend(self.image_predicates().chain(self.external.iter().cloned()));
        let takes_arguments = self.goals.iter().any(|goal| main_goal(goal).is_some());
        if takes_arguments && self.definition_of.contains_key(&Indicator::new("main", 1)) {
            others.push(Indicator::new("main", 0));
        }
        let defined: FxHashSet<_> =
            self.definition_of.keys().chain(self.library.flags.keys()).chain(&others).collect();
        self.diagnostics.extend(calls.undefined(&defined));
    }

    fn predicates(&mut self, keep_source: bool) -> Predicates {
        let [step, goal, source, _] = compile::supplied_by_programs();
        let (mut predicates, mut steps, mut sources) =
            (Predicates::default(), Vec::new(), Vec::new());
        for indicator in &self.wiped {
            let term = terms::wrap(&hidden::name("wipe"), indicator.to_term(Span::default()));
            steps.push(fact(&step.name, Sentence { term, variables: Vec::new() }));
        }
        for definition in &self.definitions {
            if definition.dynamic {
                let term = terms::wrap("dynamic", definition.indicator.to_term(Span::default()));
                steps.push(fact(&step.name, Sentence { term, variables: Vec::new() }));
            } else {
                predicates.declare(&definition.indicator);
            }
        }
        for (position, event) in std::mem::take(&mut self.events).into_iter().enumerate() {
            match event {
                Event::Clause(index, clause) => match &self.definitions[index] {
                    definition if position < definition.first_event => {}
                    definition if definition.dynamic => {
                        steps.push(fact(&step.name, fact("assertz", clause)))
                    }
                    definition => {
                        sources.extend(keep_source.then(|| source_fact(&source, &clause)));
                        predicates.add(&definition.indicator, clause);
                    }
                },
                Event::Directive(Sentence { term, variables })
                | Event::Initialization(Sentence { term, variables }) => {
                    let (span, (line, _)) = (term.span, self.sources.line_column(term.span));
                    let place =
                        Term::atom(format!("{}:{line}", self.sources.name(span.file)), span);
                    let term = Term::compound(hidden::name("directive"), vec![term, place], span);
                    steps.push(fact(&step.name, Sentence { term, variables }));
                }
                Event::Image(index) => {
                    steps.extend(self.forward(&step, index));
                    sources.extend(self.forward(&source, index));
                }
            }
        }
        // To mention a name is to keep its predicates.
        for (indicator, span) in &self.public {
            let mention = Sentence { term: indicator.to_term(*span), variables: Vec::new() };
            steps.push(fact(&step.name, fact("nonvar", mention)));
        }
        let mut goals: Vec<_> =
            self.goals.drain(..).map(|sentence| fact(&goal.name, sentence)).collect();
        if goals.is_empty() {
            goals.extend((0..self.images.len()).filter_map(|index| self.forward(&goal, index)));
        }
        for (indicator, clauses) in [(step, steps), (goal, goals), (source, sources)] {
            *predicates.declare(&indicator) = clauses;
        }
        predicates
    }

    /// A clause that gives the solutions of an image's own copy of a predicate. Assembly text may have none.
    fn forward(&self, indicator: &Indicator, image: usize) -> Option<Sentence> {
        let (name, program) = (name_in_image(&indicator.name, image), &self.images[image]);
        program.units.iter().find(|unit| program.symbol(unit.name).name == name)?;
        let span = Span::default();
        let arguments = || {
            (0..indicator.arity).map(|index| Term { kind: Kind::Variable(index), span }).collect()
        };
        let head = Term::compound(indicator.name.clone(), arguments(), span);
        let body = Term::compound(name, arguments(), span);
        let variables = vec!["_".into(); indicator.arity as usize];
        Some(Sentence { term: terms::rule(head, body), variables })
    }
}

/// The goal of `initialization(Goal, main)`.
fn main_goal(goal: &Sentence) -> Option<&Term> {
    goal.term.matching(&hidden::name("main")).map(|[main]| main)
}

fn fact(name: &str, Sentence { term, variables }: Sentence) -> Sentence {
    Sentence { term: terms::wrap(name, term), variables }
}

fn source_fact(source: &Indicator, clause: &Sentence) -> Sentence {
    let span = clause.term.span;
    let body = terms::body(&clause.term).map_or_else(|| Term::atom("true", span), Term::clone);
    let term =
        Term::compound(source.name.clone(), vec![terms::head(&clause.term).clone(), body], span);
    Sentence { term, variables: clause.variables.clone() }
}

fn name_in_image(name: &str, image: usize) -> String {
    format!("{name} {image}")
}

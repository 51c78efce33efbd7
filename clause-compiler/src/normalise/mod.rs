//! From clauses as they were read to clauses in normal form.

mod body;
mod conditions;
mod meta;
mod outputs;
mod variables;
mod wide;

use bumpalo::Bump;
use wamgen_bytecode::SymbolId;
use wamgen_syntax::{Diagnostic, Sentence, Span};

use variables::Variables;

use crate::Predicate;
use crate::calls::{head_and_body, too_deep, uncallable};
use crate::catalogue::Catalogue;
use crate::goal::{Clause, Goal, GoalKind, Positions, Procedure};
use crate::limits::MAX_NESTING;
use crate::machine::Machine;
use crate::term::{Symbols, Term};

pub(crate) struct Normaliser<'a, 's> {
    arena: &'a Bump,
    symbols: &'s mut Symbols,
    catalogue: &'s Catalogue,
    machine: &'s Machine<'s>,
    /// The procedure whose clauses are being read, and how many helpers it has been given.
    owner: (SymbolId, u32),
    helpers: Vec<Helper<'a>>,
    /// The text of the current clause.
    span: Span,
    variables: Variables,
    position: u32,
}

/// A one-clause procedure that stands for a goal passed to a meta-predicate.
struct Helper<'a> {
    head: Term<'a>,
    body: Term<'a>,
    variables: usize,
    span: Span,
}

impl<'a, 's> Normaliser<'a, 's> {
    pub fn new(
        arena: &'a Bump,
        symbols: &'s mut Symbols,
        catalogue: &'s Catalogue,
        machine: &'s Machine<'s>,
    ) -> Self {
        let owner = (symbols.list, 0);
        let (helpers, span, variables) = Default::default();
        Self { arena, symbols, catalogue, machine, owner, helpers, span, variables, position: 0 }
    }

    pub fn program(
        mut self,
        predicates: &[Predicate],
    ) -> Result<Vec<Procedure<'a>>, Vec<Diagnostic>> {
        let problems: Vec<_> =
            predicates.iter().flat_map(|it| problems(it, self.machine.max_arity)).collect();
        if !problems.is_empty() {
            return Err(problems);
        }
        let mut procedures = Vec::new();
        let mut builtin_flags = Vec::new();
        for predicate in predicates {
            let name = self.symbols.intern(&predicate.name, predicate.arity as usize);
            if self.catalogue.builtins.contains_key(&name) && !self.catalogue.is_defined(name) {
                builtin_flags.push((name, predicate.flags));
                continue;
            }
            self.owner = (name, 0);
            let clauses = predicate.clauses.iter().map(|clause| self.sentence(clause)).collect();
            procedures.push(Procedure {
                name,
                arity: predicate.arity,
                flags: predicate.flags,
                clauses,
            });
            self.add_helpers(predicate.flags, &mut procedures);
        }
        let visible = self.machine.flags.visible;
        let wrappers = builtin_flags.into_iter().filter(|(_, flags)| flags & visible != 0);
        procedures.extend(wrappers.map(|(name, flags)| self.wrapper(name, flags)));
        Ok(procedures)
    }

    fn add_helpers(&mut self, owner_flags: u32, procedures: &mut Vec<Procedure<'a>>) {
        let flags = owner_flags & !self.machine.flags.protected | self.machine.flags.visible;
        while let Some(Helper { head, body, variables, span }) = self.helpers.pop() {
            self.span = span;
            let clause = self.clause(head.arguments(), Some(body), variables);
            procedures.extend(head.functor().map(|name| Procedure {
                name,
                arity: head.arguments().len() as u32,
                flags,
                clauses: vec![clause],
            }));
        }
    }

    /// The procedure that lets `call/N` reach a built-in.
    fn wrapper(&mut self, name: SymbolId, flags: u32) -> Procedure<'a> {
        let arity = self.symbols.arity(name);
        let text = self.symbols.name(name).to_owned();
        let arguments: Vec<_> = (0..arity).map(Term::Var).collect();
        let goal = self.symbols.apply(&text, &arguments, self.arena);
        let clauses = vec![self.clause(goal.arguments(), Some(goal), arguments.len())];
        Procedure { name, arity, flags, clauses }
    }

    fn sentence(&mut self, sentence: &Sentence) -> Clause<'a> {
        self.span = sentence.term.span;
        let (head, body) = head_and_body(&sentence.term);
        let head = self.symbols.import(head, self.arena);
        let body = body.map(|body| self.symbols.import(body, self.arena));
        let mut variables = sentence.variables.len();
        let (head, body) = self.without_wide_terms(head.arguments(), body, &mut variables);
        self.clause(head, body, variables)
    }

    fn clause(
        &mut self,
        head: &'a [Term<'a>],
        body: Option<Term<'a>>,
        variables: usize,
    ) -> Clause<'a> {
        self.variables = Variables::new(variables);
        for argument in head {
            argument.for_each_var(&mut |var| self.variables.note(var, 0));
        }
        self.position = 1;
        let level = self.variables.add();
        let body = body.map_or(&[][..], |body| self.sequence(body, level));
        let occurrences = self.variables.occurrences(self.arena);
        Clause { span: self.span, head, body, occurrences, level }
    }

    /// Numbers a goal that has no goals inside it.
    fn simple(&mut self, kind: GoalKind<'a>) -> Goal<'a> {
        kind.for_each_var(&mut |var| self.variables.note(var, self.position));
        self.position += 1;
        Goal { kind, at: Positions { start: self.position - 1, end: self.position } }
    }
}

fn problems(predicate: &Predicate, max_arity: u32) -> Vec<Diagnostic> {
    let bodies = predicate.clauses.iter().filter_map(|clause| head_and_body(&clause.term).1);
    let mut problems: Vec<_> = (bodies.clone())
        .filter_map(uncallable)
        .map(|goal| Diagnostic::error(goal.span, "a number cannot be called as a goal"))
        .collect();
    problems.extend(bodies.filter_map(too_deep).map(|goal| {
        Diagnostic::error(goal.span, format!("goals are nested more than {MAX_NESTING} deep"))
            .help("move the inner ones to a predicate of their own")
    }));
    if let Some(first) = predicate.clauses.first().filter(|_| predicate.arity > max_arity) {
        let message = format!("a predicate has at most {max_arity} arguments");
        problems.push(
            Diagnostic::error(head_and_body(&first.term).0.span, message)
                .label(format!("this one has {}", predicate.arity))
                .help("pass them as one compound term"),
        );
    }
    problems
}

//! The parts of loading that run Prolog: grammar rules, `term_expansion/2`, conditions and computed
//! operators. They go to a helper engine, which is started and told the program only when needed.
//!
//! The library's `expander.pl` is the other side of the conversation.

use rustc_hash::FxHashSet;
use wamgen_syntax::{
    Diagnostic, Kind, Operators, Reader, Sentence, Sources, Span, Syntax, Term, canonical,
};

use crate::load::Event;
use crate::terms::{self, Indicator};
use crate::{Loader, directives};

/// An engine that runs `'$serve_loader'/0` and can affect nothing outside itself.
pub trait Helper {
    /// Sends requests, of which only the last has an answer. `None` if the engine halts instead.
    fn ask(&mut self, requests: &str) -> Option<Reply>;
}

pub struct Reply {
    pub answer: String,
    /// What the engine wrote on standard error meanwhile.
    pub messages: String,
}

/// Gives a new helper, or the reason why there is none.
pub type StartHelper<'a> = &'a dyn Fn() -> Result<Box<dyn Helper>, String>;

pub(crate) struct Expansion<'a> {
    start: StartHelper<'a>,
    session: Option<Session>,
    /// The directives that halted a helper. The next one is not told them.
    halting: FxHashSet<usize>,
    /// The terms that some clause of `term_expansion/2` could match.
    expanded: FxHashSet<Indicator>,
    expands_all: bool,
}

struct Session {
    helper: Result<Box<dyn Helper>, String>,
    told_earlier: bool,
    told_events: usize,
    told_dynamic: FxHashSet<usize>,
}

impl<'a> Expansion<'a> {
    pub fn new(start: StartHelper<'a>) -> Self {
        let (halting, expanded) = Default::default();
        Expansion { start, session: None, halting, expanded, expands_all: false }
    }

    /// Looks for a definition of `term_expansion/2` in a clause, or for its assertion in a directive.
    pub fn notice(&mut self, term: &Term) {
        let clause = match (term.functor(), term.arguments()) {
            (Some(("assert" | "asserta" | "assertz", 1)), [clause]) => terms::unqualified(clause),
            _ => term,
        };
        if let Some([pattern, _]) =
            terms::unqualified(terms::head(clause)).matching("term_expansion")
        {
            match Indicator::of(pattern) {
                Some(indicator) => drop(self.expanded.insert(indicator)),
                None => self.expands_all = true,
            }
        }
    }

    fn is_user_expanded(&self, term: &Term) -> bool {
        self.expands_all
            || (!self.expanded.is_empty()
                && Indicator::of(term).is_some_and(|name| self.expanded.contains(&name)))
    }

    fn session(&mut self) -> &mut Session {
        let start = || Session {
            helper: (self.start)(),
            told_earlier: false,
            told_events: 0,
            told_dynamic: FxHashSet::default(),
        };
        self.session.get_or_insert_with(start)
    }

    fn ask(&mut self, requests: &str) -> Option<Reply> {
        let reply = match &mut self.session().helper {
            Ok(helper) => helper.ask(requests),
            Err(reason) => Some(Reply { answer: "error.".into(), messages: reason.clone() }),
        };
        if reply.is_none() {
            self.session = None;
        }
        reply
    }
}

impl Loader<'_> {
    pub(crate) fn needs_expansion(&self, term: &Term) -> bool {
        term.functor() == Some(("-->", 2)) || self.expansion.is_user_expanded(term)
    }

    pub(crate) fn expand(&mut self, sentence: &Sentence) -> Result<Vec<Sentence>, Diagnostic> {
        let term = &sentence.term;
        if self.expansion.is_user_expanded(term) {
            self.tell_program();
        }
        let mut results =
            self.ask(&format!("expand({})", canonical(term)), term.span, "expanding this")?;
        if let [result] = &results[..]
            && result.term == *term
        {
            results = vec![sentence.clone()];
        }
        Ok(results)
    }

    /// The test of an `:- if`.
    pub(crate) fn holds(&mut self, test: &Term) -> Result<bool, Diagnostic> {
        if let Some(name @ ("true" | "fail" | "false")) = test.as_atom() {
            return Ok(name == "true");
        }
        self.tell_program();
        Ok(!self
            .ask(&format!("holds({})", canonical(test)), test.span, "this condition")?
            .is_empty())
    }

    /// Whether a goal can reach `op/3` or the flag `double_quotes` through the rules so far.
    pub(crate) fn may_change_syntax(&self, goal: &Term) -> bool {
        let (mut pending, mut seen) = (vec![goal], FxHashSet::default());
        while let Some(goal) = pending.pop() {
            for Indicator { name, arity } in goal.subterms().filter_map(Indicator::of) {
                if (&*name == "op" && arity > 0) || &*name == "double_quotes" {
                    return true;
                }
                // A closure is called with more arguments than it shows.
                let callees =
                    (arity..=arity + 3).map(|arity| Indicator { name: name.clone(), arity });
                let callees = callees.filter_map(|callee| self.definition_of.get(&callee));
                let rules = callees
                    .filter(|&&index| seen.insert(index))
                    .flat_map(|&index| &self.definitions[index].rules);
                pending.extend(rules.filter_map(|&event| match &self.events[event] {
                    Event::Clause(_, clause) => terms::body(&clause.term),
                    _ => None,
                }));
            }
        }
        false
    }

    /// Runs the directives so far in the helper, and reads on with its operators and flags.
    pub(crate) fn learn_syntax(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.tell_program();
        let facts = self.ask("syntax", span, "this directive")?;
        self.syntax.operators = Operators::default();
        for Sentence { term, .. } in &facts {
            match term.matching("double_quotes") {
                Some([value]) => self.syntax.double_quotes = directives::double_quotes(value)?,
                None => self.syntax.declare(term)?,
            }
        }
        Ok(())
    }

    /// Brings the helper up to date with the clauses and directives so far.
    fn tell_program(&mut self) {
        'session: loop {
            if !std::mem::replace(&mut self.expansion.session().told_earlier, true)
                && let Some(requests) = self.earlier_requests()
            {
                self.expansion.ask(&requests);
            }
            let session = self.expansion.session();
            let mut requests = String::new();
            for (index, definition) in self.definitions.iter().enumerate() {
                if definition.dynamic && session.told_dynamic.insert(index) {
                    requests += &format!(
                        "declare({}).\n",
                        canonical(&definition.indicator.to_term(Span::default()))
                    );
                }
            }
            let first = std::mem::replace(&mut session.told_events, self.events.len());
            for (index, event) in self.events.iter().enumerate().skip(first) {
                match event {
                    Event::Clause(_, clause) => {
                        requests += &format!("add({}).\n", canonical(&clause.term))
                    }
                    Event::Directive(goal) if !self.expansion.halting.contains(&index) => {
                        requests += &format!("holds({}).\n", canonical(&goal.term));
                        if self.expansion.ask(&std::mem::take(&mut requests)).is_none() {
                            self.expansion.halting.insert(index);
                            continue 'session;
                        }
                    }
                    _ => {}
                }
            }
            if !requests.is_empty() {
                self.expansion.ask(&(requests + "holds(true).\n"));
            }
            return;
        }
    }

    /// The answer is any number of `yes(Term)`, or `error`.
    fn ask(
        &mut self,
        request: &str,
        span: Span,
        activity: &str,
    ) -> Result<Vec<Sentence>, Diagnostic> {
        let failure = |what: &str| Diagnostic::error(span, format!("{activity} {what}"));
        let reply = self
            .expansion
            .ask(&format!("{request}.\n"))
            .ok_or_else(|| failure("halted the program"))?;
        let mut sources = Sources::new();
        let file = sources.add("", reply.answer);
        let (mut reader, mut results) = (Reader::new(&sources, file), Vec::new());
        let syntax = Syntax::prolog();
        while let Some(next) = reader.next(&syntax) {
            let Sentence { term, variables } = next.map_err(|error| {
                failure("gave a term that cannot be compiled").note(error.message)
            })?;
            let Kind::Compound(_, mut arguments) = term.kind else {
                return Err(failure("raised an error").note(reply.messages.trim()));
            };
            let mut term = arguments.swap_remove(0);
            terms::change_each(&mut term, |term| term.span = span);
            results.push(Sentence { term, variables });
        }
        Ok(results)
    }
}

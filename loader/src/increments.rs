//! Loading into a program that is already running.
//!
//! A load replaces the predicates that it defines. Clauses for one that is dynamic or multifile are added
//! instead, unless the same load declares it dynamic: so loading a text again does not double its facts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use wamgen_bytecode::InstructionSet;
use wamgen_syntax::{Diagnostic, Kind, Operators, Span, Term, canonical};

use crate::load::{Consult, Event};
use crate::{Indicator, Loaded, Loader, files};

/// What the engine says of itself.
#[derive(Debug, Default)]
pub struct Running {
    /// Each priority, specifier and name.
    pub operators: Vec<(i64, String, String)>,
    /// The program's own predicates, and whether each is dynamic.
    pub predicates: BTreeMap<Indicator, bool>,
}

/// What the engine cannot say about earlier loads.
#[derive(Debug, Default)]
pub struct History {
    /// The requests that give each predicate to a helper.
    clauses: BTreeMap<Indicator, String>,
    /// Each clause that defined `term_expansion/2`.
    expanders: Vec<Term>,
    files: BTreeMap<PathBuf, Option<SystemTime>>,
}

/// The changes that a load makes to a [`History`], once the engine has taken its code.
pub struct Changes {
    replaced: Vec<Indicator>,
    added: History,
}

impl History {
    pub fn record(&mut self, Changes { replaced, added }: Changes) {
        replaced.iter().for_each(|indicator| drop(self.clauses.remove(indicator)));
        for (indicator, requests) in added.clauses {
            self.clauses.entry(indicator).or_default().push_str(&requests);
        }
        self.expanders.extend(added.expanders);
        self.files.extend(added.files);
    }
}

impl Running {
    fn declarations(&self) -> impl Iterator<Item = Term> {
        let span = Span::default();
        self.operators.iter().filter(|(.., name)| name != ",").map(
            move |(priority, specifier, name)| {
                let priority = Term { kind: Kind::Integer(*priority), span };
                let atoms = [specifier, name].map(|name| Term::atom(name.as_str(), span));
                Term::compound("op", [priority].into_iter().chain(atoms).collect(), span)
            },
        )
    }
}

impl<'a> Loader<'a> {
    /// Comes before any text. Files that were loaded and have not changed are not loaded again, except `own`.
    pub fn follow(&mut self, running: &'a Running, history: &'a History, own: Option<&Path>) {
        self.earlier = Some((running, history));
        self.syntax.operators = Operators::default();
        for declaration in running.declarations() {
            self.diagnostics.extend(self.syntax.declare(&declaration).err());
        }
        self.external.extend(running.predicates.keys().cloned());
        history.expanders.iter().for_each(|clause| self.expansion.notice(clause));
        let own = own.map(files::identity);
        for (path, time) in &history.files {
            if Some(path) != own.as_ref() && modified(path) == *time {
                self.consults.push(Consult { path: Some(path.clone()), ..Consult::default() });
            }
        }
    }

    /// What a new helper must be told of earlier loads. The last request has an answer.
    pub(crate) fn earlier_requests(&self) -> Option<String> {
        let (running, history) = self.earlier?;
        let is_kept = |indicator: &Indicator| {
            running.predicates.get(indicator) == Some(&true)
                || !self.definition_of.contains_key(indicator)
        };
        let kept = history.clauses.iter().filter(|(indicator, _)| is_kept(indicator));
        let operators: Vec<_> = running.declarations().map(|term| canonical(&term)).collect();
        let operators = format!("holds(forall(member(G, [{}]), G)).\n", operators.join(","));
        Some(kept.map(|(_, requests)| requests.as_str()).chain([&*operators]).collect())
    }

    /// As [`Loader::finish`], after [`Loader::follow`].
    pub fn finish_increment(
        mut self,
        set: &InstructionSet,
    ) -> Result<(Loaded, Changes), Vec<Diagnostic>> {
        let mut changes = Changes { replaced: Vec::new(), added: History::default() };
        for definition in &mut self.definitions {
            let indicator = &definition.indicator;
            let is_hook = self
                .library
                .interface
                .dynamic
                .iter()
                .any(|(name, arity)| indicator.is(name, *arity));
            let was_dynamic =
                self.earlier.and_then(|(running, _)| running.predicates.get(indicator));
            let renews = definition.dynamic && definition.owner.is_some() && !definition.multifile;
            if !is_hook && (was_dynamic == Some(&false) || renews) {
                changes.replaced.push(indicator.clone());
            }
            definition.dynamic |= definition.multifile || was_dynamic == Some(&true);
            if definition.dynamic && changes.replaced.last() == Some(indicator) {
                self.wiped.push(indicator.clone());
            }
        }
        for event in &self.events {
            let Event::Clause(index, clause) = event else { continue };
            let indicator = &self.definitions[*index].indicator;
            if indicator.is("term_expansion", 2) {
                changes.added.expanders.push(clause.term.clone());
            }
            let requests = changes.added.clauses.entry(indicator.clone()).or_default();
            requests.extend(["add(", &canonical(&clause.term), ").\n"]);
        }
        let paths = self.consults.iter().filter_map(|consult| consult.path.clone());
        changes.added.files.extend(paths.map(|path| (path.clone(), modified(&path))));
        Ok((self.finish(&[], false, set)?, changes))
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

//! What a recording must know in order to add to a program that is already running.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::Indicator;
use crate::packing::Packer;

/// What the engine says of itself.
#[derive(Debug, Default)]
pub struct Running {
    /// Each priority, specifier and name.
    pub operators: Vec<(i64, String, String)>,
    /// The program's own predicates, and whether each is dynamic.
    pub predicates: BTreeMap<Indicator, bool>,
}

/// What the engine cannot say about earlier loads. Clauses are kept as the loader packed them.
#[derive(Debug, Default)]
pub struct History {
    pub(crate) clauses: BTreeMap<Indicator, Vec<u8>>,
    /// Those of the hooks that change how a text is loaded.
    pub(crate) hooks: Vec<u8>,
    files: BTreeMap<PathBuf, Option<SystemTime>>,
}

/// The changes that a load makes to a [`History`], once the engine has taken its code.
#[derive(Debug, Default)]
pub struct Changes {
    pub(crate) replaced: Vec<Indicator>,
    pub(crate) added: History,
}

impl History {
    pub fn record(&mut self, Changes { replaced, added }: Changes) {
        replaced.iter().for_each(|indicator| drop(self.clauses.remove(indicator)));
        for (indicator, clauses) in added.clauses {
            self.clauses.entry(indicator).or_default().extend(clauses);
        }
        self.hooks.extend(added.hooks);
        self.files.extend(added.files);
    }

    pub(crate) fn note_file(&mut self, path: &Path) {
        self.files.insert(path.to_owned(), modified(path));
    }

    /// Files that were loaded and have not changed are not loaded again, except the `named` ones.
    pub(crate) fn pack_settings(&self, running: &Running, named: &[PathBuf], packer: &mut Packer) {
        packer.atom("increment");
        if !self.clauses.is_empty() {
            packer.atom("has_history");
        }
        packer.compound("operators", 1).list(&running.operators, |packer, operator| {
            packer.compound("op", 3).integer(operator.0).atom(&operator.1).atom(&operator.2)
        });
        for (Indicator { name, arity }, &is_dynamic) in &running.predicates {
            packer.compound("running", 3).atom(name).integer((*arity).into());
            packer.atom(if is_dynamic { "dynamic" } else { "static" });
        }
        for (path, time) in &self.files {
            if !named.contains(path) && modified(path) == *time {
                packer.compound("unchanged", 1).atom(&path.to_string_lossy());
            }
        }
        packer.0.extend(&self.hooks);
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

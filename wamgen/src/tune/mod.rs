//! Tuning: from profiles to the `ins_entry` declarations that suit them.
//!
//! The [`corpus`] is the code that ran. [`candidates`] lists the entries that it suggests, and
//! [`search`] chooses among them by their [`costs`] and by the [`tiling`] that they lead to.

mod candidates;
mod corpus;
mod costs;
mod file;
mod search;
mod tiling;

use wamgen_bytecode::InstructionSet;
use wamgen_compiler::Description;

use crate::profile::ProgramProfile;
use corpus::Corpus;
use costs::Costs;
pub(crate) use file::{atom, is_only_tuning};
use tiling::Tiling;

pub(crate) struct Tuning {
    /// An imProlog file.
    pub text: String,
    pub new_entries: usize,
    /// An estimate of their machine code.
    pub bytes: usize,
    /// For each program, and then for each one to validate on, its dispatches per instruction
    /// before and after.
    pub rates: Vec<(f64, f64)>,
}

pub(crate) struct Request<'a> {
    pub description: &'a Description,
    /// The entries that there are already.
    pub set: &'a InstructionSet,
    pub programs: &'a [ProgramProfile],
    /// These have no say in the choice.
    pub validation: &'a [ProgramProfile],
    pub budget: usize,
    /// Whether to refuse the entries that suit only one program.
    pub general: bool,
    /// What the file is to include, as imProlog.
    pub base: Option<&'a str>,
}

pub(crate) fn tune(request: &Request) -> Tuning {
    let &Request { description, set, programs, validation, budget, general, base } = request;
    let (costs, corpus) = (Costs::of(description), Corpus::new(set, programs));
    let mut tiling = search::search(set, &costs, &corpus, budget, general);
    let declarations = file::declarations(set, &costs, &mut tiling);
    let names: Vec<&str> = programs.iter().map(|program| program.name.as_str()).collect();

    let added = &tiling.entries()[set.entries.len()..];
    let tuned = InstructionSet { entries: tiling.entries().to_vec(), ..set.clone() };
    let all = Corpus::new(set, &[programs, validation].concat());
    let [before, after] = [set, &tuned].map(|set| Tiling::new(set, &costs, &all).dispatch_rates());
    Tuning {
        text: file::text(set, &declarations, &names, base),
        new_entries: added.len(),
        bytes: added.iter().map(|entry| costs.bytes(&entry.parts)).sum(),
        rates: before.into_iter().zip(after).collect(),
    }
}

//! Names that only compiled code can hold.
//!
//! The library binds its own calls, so most of its predicates need no name. Those that are called as
//! terms, by the machine or by the code that starts a program get one that begins with
//! [`HIDDEN_PREFIX`]. The machine keeps such an atom apart from any that a running program makes, and
//! a program's text cannot have one.

use rustc_hash::FxHashSet;
use wamgen_clause_compiler::HIDDEN_PREFIX;
use wamgen_syntax::Atom;

/// The hidden name for what the library's text spells `'$stem'`.
pub(crate) fn name(stem: &str) -> String {
    format!("{HIDDEN_PREFIX}{stem}")
}

pub(crate) fn is_hidden(name: &str) -> bool {
    name.starts_with(HIDDEN_PREFIX)
}

/// Replaces `'$stem'` if its hidden name is one of `names`.
pub(crate) fn hide(atom: &mut Atom, names: &FxHashSet<Atom>) {
    if let Some(hidden) = atom.strip_prefix('$').and_then(|stem| names.get(&*name(stem))) {
        *atom = hidden.clone();
    }
}

//! Prolog files to compiled programs: the user's, and the library that they run on.
//!
//! This crate is internal to wamgen and makes no promise of stability. It runs no Prolog itself, and
//! asks a [`Helper`] when loading needs that.
//!
//! Static predicates are compiled whole. Whatever acts when the program starts becomes a fact of
//! `'$step'/1`, and the goals to run then are facts of `'$goal'/1`; the library's `boot.pl` runs both.
//! Such names are hidden from programs: see `hidden.rs`.

mod clauses;
mod compile;
mod directives;
mod expansion;
mod files;
mod hidden;
mod increments;
mod library;
mod lints;
mod load;
mod output;
mod terms;

pub use expansion::{Helper, Reply, StartHelper};
pub use increments::{Changes, History, Running};
pub use library::{Interface, Library};
pub use load::Loader;
pub use output::{Loaded, Start};
pub use terms::Indicator;
pub use wamgen_clause_compiler::UnitFlags;

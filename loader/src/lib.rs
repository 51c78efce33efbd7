//! The host's side of loading Prolog text.
//!
//! This crate is internal to wamgen and makes no promise of stability. The loader itself is Prolog, in
//! the library's `loader` folder, and `host.pl` there lists what it asks of this crate. It works in one
//! of two ways:
//!
//! - A [`Recorder`] runs it on an engine of its own, and makes a program of what it hands over. Static
//!   predicates are compiled whole. Whatever acts when the program starts becomes a fact of `'$step'/1`,
//!   and the goals to run then are facts of `'$goal'/1`; the library's `boot.pl` runs both.
//! - A [`Live`] service stands by an engine that loads into itself, compiles for it, and shows its messages.
//!
//! The library cannot load itself, so [`Library::compile`] reads its plain clauses.

mod compile;
mod hidden;
mod history;
mod job;
mod library;
mod live;
mod messages;
mod packing;
mod recording;
mod start;
mod terms;

pub use history::{Changes, History, Running};
pub use job::{Dialect, Input, Job};
pub use library::{Interface, Library};
pub use live::Live;
pub use recording::{Loaded, Recorder, Target};
pub use start::Start;
pub use terms::Indicator;
pub use wamgen_clause_compiler::UnitFlags;

//! An emulator generator for abstract machines, and a fast Prolog made with it.
//!
//! This crate puts that Prolog inside a Rust program. An [`Emulator`] is the code of a machine, and an
//! [`Engine`] is one running program on it. A [`Query`] gives its [`Solution`]s as [`Term`]s.
//!
//! ```
//! use wamgen::Emulator;
//!
//! let mut engine = Emulator::stock()?.engine_builder().memory_limit(64 << 20).build()?;
//! engine.load(
//!     "edge(a, b).  edge(b, c).
//!      path(X, X, [X]).
//!      path(X, Z, [X|Path]) :- edge(X, Y), path(Y, Z, Path).",
//! )?;
//! let solutions = engine.query("path(Start, End, Path)").bind("Start", "a").all()?;
//! assert_eq!(solutions.len(), 3);
//! assert_eq!(solutions[2]["End"].as_atom(), Some("c"));
//! assert_eq!(solutions[2]["Path"].to_string(), "[a,b,c]");
//! # Ok::<(), wamgen::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod backends;
#[doc(hidden)]
pub mod cli;
mod explore;
mod profile;
mod session;
mod stack;
mod stock;
mod timing;
mod tune;
mod watch;
mod workload;

pub use api::*;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;

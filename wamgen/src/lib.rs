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
// Some of what a session can do is only for the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod api;
mod backends;
mod session;
mod stack;
mod stock;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod explore;
#[cfg(feature = "cli")]
mod profile;
#[cfg(feature = "cli")]
mod timing;
#[cfg(feature = "cli")]
mod tune;
#[cfg(feature = "cli")]
mod watch;
#[cfg(feature = "cli")]
mod workload;

pub use api::*;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;

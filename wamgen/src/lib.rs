//! An emulator generator for abstract machines, and a fast Prolog made with it.

mod backends;
#[doc(hidden)]
pub mod cli;
mod session;
mod stock;

//! An emulator generator for abstract machines, and a fast Prolog made with it.

mod backends;
#[doc(hidden)]
pub mod cli;
mod explore;
mod profile;
mod session;
mod stock;
mod timing;
mod tune;
mod watch;
mod workload;

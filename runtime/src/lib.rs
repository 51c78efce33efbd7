//! The platform layer, and engines that run in this process.
//!
//! This crate is internal to wamgen and makes no promise of stability. It does not know how an
//! emulator was generated.

mod coroutine;
mod engine;
mod host;
#[macro_use]
pub mod platform;
pub mod boards;
mod protocol;
mod service;

pub use coroutine::{Coroutine, Handle, View, Word};
pub use engine::{Emulator, Engine, Interrupter, Launch, Patchable};
pub use host::{FileError, Host, System};
pub use protocol::{HostCommand as Command, HostEvent as Event, OpenMode as Mode};
pub use service::Service;

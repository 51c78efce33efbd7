//! The imProlog compiler and the emulator generator.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows no WAM and no back
//! end.

pub mod description;
mod front;
pub mod generator;

pub use description::Description;
pub use front::{Disk, Embedded, Files, Options, STOCK_FOLDER, compile};

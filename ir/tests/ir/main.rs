//! Tests of the IR crate.

mod interpreter;
mod targets;
mod text;
mod toolchain;
mod verifier;

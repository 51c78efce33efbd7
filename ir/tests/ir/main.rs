//! Tests of the IR crate.

mod interpreter;
mod passes;
mod random_passes;
mod targets;
mod text;
mod toolchain;
mod verifier;

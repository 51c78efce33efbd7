//! The WAM in imProlog and its library in Prolog, as text.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows no target.

/// The path and text of each file under `machine/`, whose root is `wam.ipl`, and under `library/`.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

//! Prolog clauses to symbolic WAM code.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows nothing of
//! encodings or merged instructions.

//! Passes over one function's body or a whole module, and the analyses that they share.
//!
//! The back ends optimise too. These passes do what a back end cannot know, or what a quick one
//! does not try, and they make code small before it is copied.

mod dead_code;
mod fields;
mod flow;
mod inline;
mod known;
mod outline;
mod pointers;
mod propagate;
mod slots;
mod split;
mod switches;
mod tidy;
mod unused_symbols;

pub use dead_code::remove_dead_code;
pub use fields::{FieldUse, forward_fields, remove_dead_stores};
pub use flow::cold_blocks;
pub use inline::{Slots, inline_calls, size, splice};
pub use outline::outline_calls;
pub use pointers::{Offset, Pointers};
pub use propagate::{Threading, propagate};
pub use slots::promote_slots;
pub use split::split_module;
pub use switches::{condense_switches, form_switches};
pub use tidy::tidy;
pub use unused_symbols::remove_unused_symbols;

use crate::{Body, Type};

/// What the passes need to know about the function that a body belongs to.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The type of addresses.
    pub word: Type,
    /// How many of the first locals are parameters.
    pub params: usize,
}

/// Propagates what is known, and removes what that leaves unused.
pub fn simplify(body: &mut Body, frame: Frame, threading: Threading) {
    propagate(body, frame, threading);
    remove_dead_code(body);
    tidy(body, frame);
}

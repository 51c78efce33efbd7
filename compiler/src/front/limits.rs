//! The bounds that keep compilation quick and its stack finite. `docs/limits.md` lists them.

/// Files that include each other, one inside the next.
pub const INCLUDE_DEPTH: usize = 100;

pub const ARITY: usize = 255;

/// Expressions and control constructs inside each other, in one clause.
pub const CLAUSE_NESTING: usize = 1_000;

/// The same, counted through the calls and declarations that analysis follows.
pub const ANALYSIS_DEPTH: usize = 4_000;

/// Goals and operators of one predicate, after unfolding.
pub const PREDICATE_SIZE: usize = 250_000;

/// Goals and operators of a whole program, after unfolding.
pub const PROGRAM_SIZE: usize = 3_000_000;

/// After this many errors, counting repeats, analysis stops.
pub const ERRORS: usize = 1_000;

/// The size of a struct, an array, a buffer or all the registers.
pub const OBJECT_BYTES: u64 = 1 << 30;

/// The predicates that one kind of operand can name in its 16 bits.
pub const KIND_MEMBERS: usize = 1 << 16;

/// The instructions that one entry merges.
pub const ENTRY_PARTS: usize = 1_000;

/// The members of a mode register. A handler may have code for each pair of them.
pub const MODES: usize = 16;

/// Enough for [`ANALYSIS_DEPTH`] in an unoptimised build. Only what is used takes memory.
pub const STACK_BYTES: usize = 128 << 20;

//! What code needs to know about the processor that it is for.

use crate::Type;

/// Word size and byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    /// The type of addresses: `I32` or `I64`.
    pub word: Type,
    pub big_endian: bool,
}

impl Layout {
    pub const HOST: Layout = Layout {
        word: if usize::BITS == 64 { Type::I64 } else { Type::I32 },
        big_endian: cfg!(target_endian = "big"),
    };
}

//! Images: programs as files that do not depend on the target, the opcodes or the tuning.
//!
//! `docs/images.md` defines the format. `compiler/prelude/image.ipl` reads it inside an engine.

mod read;
mod write;

use thiserror::Error;

pub use read::read_image;
pub use write::write_image;

use crate::Operand;

/// No text starts like this, and a transfer that mends line ends or drops the top bit spoils it.
const MAGIC: [u8; 8] = *b"\x89WAMG\r\n\x1a";

/// The newest format that this release reads, and the one that it writes.
const IMAGE_VERSION: u32 = 1;

/// The magic number, the version, the size of the whole image and the checksum of what follows.
const HEADER_BYTES: usize = 20;

/// In the code of a unit, stands in place of an instruction to put the next label there.
const LABEL_MARK: u64 = 0;

/// Whether `bytes` are meant as an image, sound or not.
pub fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC[..5]) || (!bytes.is_empty() && MAGIC.starts_with(bytes))
}

#[derive(Clone, Debug, PartialEq, Error)]
pub enum ImageError {
    #[error("this is not a wamgen image")]
    NotAnImage,
    #[error("the image is truncated: it ends after {0} bytes")]
    Truncated(usize),
    #[error("the image is damaged: {0}")]
    Damaged(&'static str),
    #[error(
        "the image is newer than this wamgen: its format is version {0}, and the last one known \
         here is {IMAGE_VERSION}"
    )]
    Newer(u32),
    #[error("the image was made for another machine: {found}, not {expected}")]
    OtherMachine { found: String, expected: String },
}

/// Says how an operand is written. The numbers are part of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    Integer = 0,
    Float = 1,
    Symbol = 2,
    Label = 3,
    Unit = 4,
    Bytes = 5,
    Cases = 6,
    Predicate = 7,
}

impl Tag {
    const ALL: [Tag; 8] = {
        use Tag::*;
        [Integer, Float, Symbol, Label, Unit, Bytes, Cases, Predicate]
    };

    fn of(operand: &Operand) -> Tag {
        match operand {
            Operand::Integer(_) => Tag::Integer,
            Operand::Float(_) => Tag::Float,
            Operand::Symbol(_) => Tag::Symbol,
            Operand::Label(_) => Tag::Label,
            Operand::Unit(_) => Tag::Unit,
            Operand::Bytes(_) => Tag::Bytes,
            Operand::Cases(_) => Tag::Cases,
            Operand::Predicate(_) => Tag::Predicate,
        }
    }
}

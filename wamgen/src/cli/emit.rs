//! The kinds of output.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use wamgen_ir::toolchain::FlashFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Emit {
    /// A static executable, or firmware for a board
    Exe,
    /// Firmware as the bytes of flash
    Bin,
    /// Firmware in Intel's hexadecimal format
    Hex,
    /// A static library, and for Prolog the header wamgen.h beside it
    Lib,
    /// One object file, with no main function
    Obj,
    /// The program's bytecode, for any emulator of the machine
    Image,
    /// C sources: one file if OUT ends in .c, or else a folder
    C,
    /// LLVM IR
    Llvm,
    /// Cranelift IR
    Clif,
    /// Assembly for the target
    Asm,
    /// wamgen's own IR
    Ir,
}

impl Emit {
    /// The one back end that has this kind of output.
    pub fn backend(self) -> Option<&'static str> {
        match self {
            Emit::C => Some("c"),
            Emit::Llvm => Some("llvm"),
            Emit::Clif => Some("cranelift"),
            _ => None,
        }
    }

    /// Whether it is generated code as text.
    pub fn is_text(self) -> bool {
        matches!(self, Emit::C | Emit::Llvm | Emit::Clif | Emit::Asm | Emit::Ir)
    }

    /// Whether it is linked whole, with a `main`.
    pub fn is_linked(self) -> bool {
        self == Emit::Exe || self.flash_format().is_some()
    }

    pub fn flash_format(self) -> Option<FlashFormat> {
        match self {
            Emit::Bin => Some(FlashFormat::Binary),
            Emit::Hex => Some(FlashFormat::IntelHex),
            _ => None,
        }
    }

    /// A file in the current folder, named after the first input.
    pub fn default_path(self, input: Option<&Path>, hosted: bool) -> PathBuf {
        let (prefix, suffix) = match self {
            Emit::Exe if hosted => ("", ""),
            Emit::Exe => ("", ".elf"),
            Emit::Bin => ("", ".bin"),
            Emit::Hex => ("", ".hex"),
            Emit::Lib => ("lib", ".a"),
            Emit::Obj => ("", ".o"),
            Emit::Image => ("", ".img"),
            Emit::C => ("", ".c"),
            Emit::Llvm => ("", ".ll"),
            Emit::Clif => ("", ".clif"),
            Emit::Asm => ("", ".s"),
            Emit::Ir => ("", ".ir"),
        };
        let stem = input.and_then(Path::file_stem).unwrap_or("wam".as_ref());
        [prefix.as_ref(), stem, suffix.as_ref()].into_iter().collect::<std::ffi::OsString>().into()
    }
}

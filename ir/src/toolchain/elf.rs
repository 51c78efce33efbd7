//! How much memory a linked file takes.

use object::elf::{SHF_ALLOC, SHF_WRITE};
use object::{Object, ObjectSection, SectionFlags, SectionKind};

/// Bytes of each kind of memory that firmware needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryUse {
    /// Code, constants and the initial values of variables.
    pub flash: u64,
    /// Variables and the stack that the linker script reserves.
    pub ram: u64,
    /// The part of `flash` that is code.
    pub code: u64,
}

impl MemoryUse {
    /// Measures an ELF executable or object. `None` if the bytes are neither.
    pub fn of(elf: &[u8]) -> Option<MemoryUse> {
        let mut total = MemoryUse::default();
        for section in object::File::parse(elf).ok()?.sections() {
            let SectionFlags::Elf { sh_flags } = section.flags() else { return None };
            // The heap is whatever memory is left over.
            if sh_flags & u64::from(SHF_ALLOC) == 0 || section.name() == Ok(".heap") {
                continue;
            }
            total.flash += section.file_range().map_or(0, |(_, size)| size);
            if sh_flags & u64::from(SHF_WRITE) != 0 {
                total.ram += section.size();
            }
            if section.kind() == SectionKind::Text {
                total.code += section.size();
            }
        }
        Some(total)
    }
}

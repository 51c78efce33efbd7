//! How much memory a linked file takes.

use object::elf::{SHF_ALLOC, SHF_WRITE};
use object::{Object, ObjectSection, ObjectSymbol, SectionFlags, SectionKind};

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

pub struct ElfSymbol {
    pub name: String,
    pub address: u64,
    /// How much of the file it takes, which is nothing for a variable that starts as zero.
    pub stored_bytes: u64,
}

/// None if the bytes are no ELF file.
pub fn elf_symbols(elf: &[u8]) -> Vec<ElfSymbol> {
    let Ok(file) = object::File::parse(elf) else { return Vec::new() };
    let symbols = file.symbols().filter_map(|symbol| {
        let section = symbol.section_index().and_then(|index| file.section_by_index(index).ok());
        let is_stored = section.is_some_and(|section| section.file_range().is_some());
        Some(ElfSymbol {
            name: symbol.name().ok()?.to_owned(),
            address: symbol.address(),
            stored_bytes: if is_stored { symbol.size() } else { 0 },
        })
    });
    symbols.collect()
}

//! What firmware takes of a board, and what its flash went on.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::Linked;
use wamgen_ir::toolchain::{MemoryUse, elf_symbols};
use wamgen_ir::{Module, Symbol, Symbols};
use wamgen_runtime::boards::SPARE_RAM;
use wamgen_shaker::Origins;

/// Smaller parts are not listed. This is about a hundredth of small firmware.
const LEAST_LISTED: u64 = 512;

/// A longer chain of causes is shown by its start and its end.
const MOST_CAUSES: usize = 3;

/// The kinds of thing that flash holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Program,
    Library,
    Symbols,
    Instructions,
    Machine,
    Tables,
    Support,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Kind::Program => "the program's bytecode",
            Kind::Library => "the library's bytecode",
            Kind::Symbols => "symbols",
            Kind::Instructions => "instructions",
            Kind::Machine => "built-ins and the rest of the machine",
            Kind::Tables => "the machine's tables and texts",
            Kind::Support => "start-up, drivers and the C library",
        }
    }
}

#[derive(Default)]
struct Tally {
    kinds: BTreeMap<Kind, u64>,
    /// By the index of a part of the [`Origins`].
    parts: BTreeMap<usize, u64>,
}

impl Tally {
    fn add(&mut self, kind: Kind, part: Option<usize>, bytes: u64) {
        *self.kinds.entry(kind).or_default() += bytes;
        part.into_iter().for_each(|part| *self.parts.entry(part).or_default() += bytes);
    }
}

fn kilobytes(bytes: u64) -> String {
    format!("{:.1} KB", bytes as f64 / 1024.0)
}

/// One line on flash and RAM. Unless the arena `is_sized`, it has the RAM that a board has left.
pub(crate) fn summary(firmware: &[u8], is_sized: bool) -> Option<String> {
    let MemoryUse { flash, ram, .. } = MemoryUse::of(firmware)?;
    let mut line = format!("flash {}, RAM {}", kilobytes(flash), kilobytes(ram));
    let symbols = elf_symbols(firmware);
    let address = |name| symbols.iter().find(|symbol| symbol.name == name).map(|it| it.address);
    if let ([Some(start), Some(end)], false) = (SPARE_RAM.map(address), is_sized) {
        line += &format!(" and an arena of the other {}", kilobytes(end.saturating_sub(start)));
    }
    Some(line)
}

/// `module` is the code that was generated for the firmware.
pub(crate) fn of(
    firmware: &[u8],
    module: &Module,
    contents: Option<(&Origins, &Linked)>,
) -> String {
    let mut tally = Tally::default();
    add_code(&mut tally, firmware, module, contents.map(|(origins, _)| origins));
    contents.into_iter().for_each(|(origins, program)| add_bytecode(&mut tally, origins, program));
    let flash = MemoryUse::of(firmware).map_or(0, |used| used.flash);
    tally.add(Kind::Support, None, flash.saturating_sub(tally.kinds.values().sum()));

    let line = |bytes, text: &str| format!("{:>9}  {text}\n", kilobytes(bytes));
    let mut text = "Flash:\n".to_owned();
    text.extend(tally.kinds.iter().map(|(kind, bytes)| line(*bytes, kind.name())));
    text += &line(flash, "in all");
    let Some((origins, _)) = contents else { return text };
    text += "\nThe largest parts, each with what it was the first to need:\n";
    for (part, bytes) in large_parts(origins, &tally.parts) {
        let mut causes = origins.chain(part);
        if causes.len() > MOST_CAUSES {
            causes.splice(MOST_CAUSES - 1..causes.len() - 1, ["..."]);
        }
        let reason = if causes.is_empty() { "" } else { ", pulled in by " };
        let name = &origins.parts[part].name;
        text += &line(bytes, &format!("{name}{reason}{}", causes.join(" < ")));
    }
    text
}

/// The largest first. A part that is too small to list counts toward the one that pulled it in.
fn large_parts(origins: &Origins, sizes: &BTreeMap<usize, u64>) -> Vec<(usize, u64)> {
    let (mut sizes, mut large) = (sizes.clone(), Vec::new());
    while let Some((part, bytes)) = sizes.pop_last() {
        match origins.parts[part].cause {
            _ if bytes >= LEAST_LISTED => large.push((part, bytes)),
            Some(cause) => *sizes.entry(cause).or_default() += bytes,
            None => {}
        }
    }
    large.sort_by_key(|(part, bytes)| (std::cmp::Reverse(*bytes), *part));
    large
}

fn add_code(tally: &mut Tally, firmware: &[u8], module: &Module, origins: Option<&Origins>) {
    let symbols = Symbols::new(module);
    let known: FxHashMap<_, _> = symbols.all().map(|it| (symbols.name(it), it)).collect();
    let mut seen = FxHashSet::default();
    for found in elf_symbols(firmware).into_iter().filter(|it| it.stored_bytes > 0) {
        // GCC names a changed copy of a function by adding to its name.
        let stem = found.name.split('.').next().unwrap_or_default();
        let Some(symbol) = known.get(stem).filter(|_| seen.insert(found.address)) else { continue };
        let (kind, name) = match *symbol {
            Symbol::Function(id) => (Kind::Machine, &module.functions[id].name),
            Symbol::Data(id) => (Kind::Tables, &module.data[id].name),
        };
        let part = origins.and_then(|origins| origins.of_code.get(name)).copied();
        let (kind, part) = match *symbol {
            _ if name == wamgen_pipeline::PROGRAM_SYMBOL => continue,
            Symbol::Function(id) if module.functions[id].body.is_none() => (Kind::Support, part),
            Symbol::Function(id) if holds_handlers(module, id, origins) => {
                (Kind::Instructions, None)
            }
            _ => (kind, part),
        };
        tally.add(kind, part, found.stored_bytes);
    }
}

/// Whether the generator made a function, or gave it its body.
fn holds_handlers(module: &Module, id: wamgen_ir::FuncId, origins: Option<&Origins>) -> bool {
    let function = &module.functions[id];
    let has_sections =
        function.body.iter().flat_map(|body| body.blocks.values()).any(|it| it.label.is_some());
    has_sections || origins.is_some_and(|origins| !origins.of_code.contains_key(&function.name))
}

/// A unit's tables follow its code, and the symbols follow all the units.
fn add_bytecode(tally: &mut Tally, origins: &Origins, program: &Linked) {
    let units: Vec<_> = program.units().zip(&origins.of_units).collect();
    let mut rest = program.bytes().len() as u64;
    for (at, (unit, part)) in units.iter().enumerate() {
        let next = units.get(at + 1).map_or(0, |(next, _)| next.code.start);
        let bytes =
            if unit.code.is_empty() { 0 } else { next.max(unit.code.end) - unit.code.start };
        let bytes = u64::from(bytes);
        let kind = if at < origins.library_units { Kind::Library } else { Kind::Program };
        tally.add(kind, Some(**part), bytes);
        rest -= bytes;
    }
    tally.add(Kind::Symbols, None, rest);
}

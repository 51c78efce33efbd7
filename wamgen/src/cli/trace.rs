//! `wamgen run --trace`

use std::io::Write;

use rustc_hash::FxHashMap;
use wamgen_bytecode::{Linked, LinkedListing};
use wamgen_pipeline::{Failure, Result};
use wamgen_runtime::Emulator;

use super::disasm::{is_name_of, require_names};
use super::options::GenerationOptions;
use crate::backends;
use crate::session::Custom;
use crate::watch::{Place, instrumented, watch};

/// A traced emulator is always generated, and by the quickest back end unless one is chosen.
pub(crate) fn prepare(options: &mut GenerationOptions) -> Result<()> {
    if !options.target()?.is_host() {
        return Err(Failure::new("--trace works only on the host; leave out --target"));
    }
    let is_free = options.dispatch.is_none() && options.cpu.is_none();
    let backend = if is_free { backends::quickest() } else { options.generation()?.backend };
    options.backend.get_or_insert_with(|| backend.name().to_owned());
    Ok(())
}

/// Gives `run` an emulator that prints each instruction of the units that `only` names, or of all.
pub(crate) fn run(
    custom: &Custom,
    linked: &Linked,
    only: &[String],
    run: impl FnOnce(&Emulator) -> u8,
) -> Result<u8> {
    let set = &custom.machine.set;
    require_names(
        only,
        &linked.units().filter_map(|unit| linked.symbol(unit.symbol)).collect::<Vec<_>>(),
    )?;
    let emulator = instrumented(&custom.generation, &custom.description)?;
    let listing = LinkedListing::new(set, linked);
    let describe = |place| match place {
        Place::Linked(offset) => {
            let (name, arity) = linked.symbol(listing.unit_at(offset)?.symbol)?;
            let is_wanted =
                only.is_empty() || only.iter().any(|text| is_name_of(text, name, arity));
            listing.line(offset).filter(|_| is_wanted)
        }
        Place::Elsewhere { opcode } => {
            let entry =
                set.entries.iter().find(|entry| entry.opcode == opcode && only.is_empty())?;
            Some(format!("{:<24} {}", "(elsewhere)", entry.name))
        }
    };
    let mut lines = FxHashMap::default();
    let print = |place| {
        if let Some(line) =
            lines.entry(place).or_insert_with(|| describe(place).map(|line| line + "\n"))
        {
            // Unbuffered, so that the last line before a crash is there.
            let _ = std::io::stderr().write_all(line.as_bytes());
        }
    };
    Ok(watch(linked, print, || run(&emulator)))
}

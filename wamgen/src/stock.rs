//! The emulator and the compiled library that the build script made.

use wamgen_pipeline::Machine;
use wamgen_runtime::Emulator;

pub(crate) struct Stock {
    pub machine: Machine,
    /// See [`wamgen_pipeline::library_key`].
    pub library_key: u128,
    pub emulator: Emulator,
    /// The same emulator, for linking into executables.
    pub object: &'static [u8],
}

#[cfg(stock)]
pub(crate) fn load() -> Option<Box<Stock>> {
    macro_rules! generated {
        ($name:literal) => {
            include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
        };
    }
    let exports = include!(concat!(env!("OUT_DIR"), "/exports.rs"));
    let address =
        |name: &str| exports.iter().find(|export| export.0 == name).map(|export| export.1);
    // SAFETY: these are the WAM's own exports, and they are part of this executable.
    let emulator = unsafe { Emulator::new(address, std::sync::Arc::new(())) }?;
    let (set, interface, library_key): (wamgen_bytecode::InstructionSet, _, _) =
        serde_json::from_slice(generated!("tables.json")).ok()?;
    let name = set.machine.clone();
    let read = move || {
        wamgen_bytecode::read_image(generated!("library.img"), &name)
            .expect("the build script wrote it")
    };
    let library = Some(wamgen_loader::Library::new(interface, read));
    let linked = wamgen_bytecode::Linked::from_bytes(&set, generated!("library.bin").to_vec());
    let machine =
        Machine { set, library, stock_library: Some(linked), dialect: Default::default() };
    Some(Box::new(Stock { machine, library_key, emulator, object: generated!("stock.o") }))
}

/// This wamgen was built with `WAMGEN_STOCK=off`.
#[cfg(not(stock))]
pub(crate) fn load() -> Option<Box<Stock>> {
    None
}

//! wamgen's loader and an engine's accept the same programs, and what they accept can be listed.
//!
//! The size and the checksum are mended first, so that changes reach the checks behind them. The
//! engine runs in the IR interpreter, which traps any access outside its memory.

#![no_main]

use std::sync::LazyLock;

use wamgen_bytecode::{Decoder, check, link, listing, read_image, write_image};
use wamgen_compiler::generator::{Emulator, Options, generate};
use wamgen_fuzz::{NARROW, describe};
use wamgen_ir::interpret::Interpreter;
use wamgen_ir::{Capabilities, Dispatch, Type};

const HEADER_BYTES: usize = 20;

/// A machine with every kind of operand.
static TOY: LazyLock<Emulator> = LazyLock::new(|| {
    let capabilities = Capabilities {
        dispatch: vec![Dispatch::Switch],
        handler_arguments: 4,
        pinned_registers: 4,
    };
    let description = describe("compiler/tests/generator/loader.ipl", NARROW);
    generate(&description, &Options::new(Dispatch::Switch, capabilities)).unwrap()
});

fn mended(bytes: &[u8]) -> Vec<u8> {
    let mut image = bytes.to_vec();
    if let Some((header, body)) = image.split_first_chunk_mut::<HEADER_BYTES>() {
        header[12..16].copy_from_slice(&(bytes.len() as u32).to_le_bytes());
        header[16..].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
    }
    image
}

/// The image as wamgen would write it, if wamgen accepts it.
fn rewritten(image: &[u8]) -> Option<Vec<u8>> {
    let set = &TOY.instruction_set;
    let program = read_image(image, &set.machine).ok()?;
    listing(&program, &set.machine);
    let linked = link(set, &[&program]);
    assert_eq!(check(set, &program).is_ok(), linked.is_ok());
    let linked = linked.ok()?;
    for unit in linked.units() {
        Decoder::new(set).unit(&linked, &unit);
    }
    let again = write_image(&program, &set.machine).unwrap();
    check(set, &read_image(&again, &set.machine).unwrap()).unwrap();
    Some(again)
}

fn engine_accepts(image: &[u8]) -> bool {
    let mut symbols = Vec::new();
    let mut engine = Interpreter::new(&TOY.module);
    engine.import("test_intern", |memory, arguments| {
        let symbol = (memory.read(arguments[0], arguments[1] as usize)?.to_vec(), arguments[2]);
        let number = symbols.iter().position(|known| *known == symbol).unwrap_or(symbols.len());
        symbols.push(symbol);
        Ok(TOY.instruction_set.symbol_encoding.value(number as u32).into())
    });
    engine.import("test_allocate", |memory, arguments| {
        Ok(memory.allocate_bytes(vec![0xA5; arguments[0] as usize]))
    });
    engine.import("test_release", |memory, arguments| {
        memory.free(arguments[0]);
        Ok(0)
    });
    let state = engine.call("machine_state_bytes", &[]).unwrap();
    let [state, program, problem] = [state as usize, 8, 8].map(|size| engine.memory.allocate(size));
    let bytes = engine.memory.allocate_bytes(image);
    engine.call("load", &[state, bytes, image.len() as u64, program, problem]).unwrap();
    engine.memory.load(Type::I32, problem).unwrap() == 0
}

libfuzzer_sys::fuzz_target!(init: { LazyLock::force(&TOY); }, |bytes: &[u8]| {
    let image = mended(bytes);
    // An engine also checks the forms that no instruction has, which wamgen never writes.
    match (engine_accepts(&image), rewritten(&image)) {
        (true, again) => assert!(again.is_some(), "only the engine accepts it"),
        (false, Some(again)) => assert!(engine_accepts(&again), "only wamgen accepts it"),
        (false, None) => {}
    }
});

//! The prelude's `load_image`, held to the linker. The interpreter checks each access to memory.

use std::cell::Cell;
use std::path::Path;

use wamgen_bytecode::*;
use wamgen_compiler::generator::Emulator;
use wamgen_compiler::{Embedded, compile};
use wamgen_ir::interpret::Interpreter;
use wamgen_ir::{Dispatch, Layout, Type};
use wamgen_syntax::Sources;

use crate::{NARROW, WIDE, generate, options};

const SAMPLE: &str = r#"
.unit main/0 flags 0x5
    move 1, 0
    a
    move 2, 15
    call other/2#2, "\x00\xffé", -1
    add -2
again:
    add 1
    add 1
    add -32768
    switch {-5: out, nil: again, pair/2: out}
    load -9223372036854775808
    real 1.5e-7
    name nil
    constant 'é€𝄞'/3
    a
out:
    b
    apply 'is odd', 3
    switch {}
    stop
.unit other/2
.unit other/2
    a
    b
    move 1, 2
    move 3, 4
    move 5, 6
    jump main/0
"#;

fn toy(layout: Layout) -> Emulator {
    let files = Embedded(&[("loader.ipl", include_str!("loader.ipl"))]);
    let (mut sources, front) = (Sources::new(), wamgen_compiler::Options::new(layout));
    let description = compile(&mut sources, Path::new("loader.ipl"), &files, &front);
    let description =
        description.unwrap_or_else(|errors| panic!("{}", sources.render_all(&errors, false)));
    generate(&description, &options("all", Dispatch::Switch, 4))
}

fn image(toy: &Emulator, text: &str) -> Vec<u8> {
    write_image(&assemble(&toy.instruction_set, text).unwrap(), "toy").unwrap()
}

fn linked_by_wamgen(toy: &Emulator, image: &[u8]) -> Option<Linked> {
    link(&toy.instruction_set, &[&read_image(image, "toy").ok()?]).ok()
}

/// Loads an image in an engine that can get `blocks` blocks of memory, and checks that none leaks.
/// Symbols get the numbers that wamgen's linker gives them.
fn load(toy: &Emulator, image: &[u8], blocks: usize) -> Result<Linked, String> {
    let (set, word) = (&toy.instruction_set, toy.module.layout.word);
    let reference = linked_by_wamgen(toy, image);
    let (taken, released) = (Cell::new(0), Cell::new(0));
    let mut engine = Interpreter::new(&toy.module);
    engine.import("test_intern", |memory, arguments| {
        let name = String::from_utf8_lossy(memory.read(arguments[0], arguments[1] as usize)?);
        let is_it = |linked: &Linked, n| linked.symbol(n) == Some((&name, arguments[2] as u32));
        let number = reference.iter().find_map(|it| (0..it.symbol_count()).find(|&n| is_it(it, n)));
        Ok(set.symbol_encoding.value(number.unwrap_or(1000)).into())
    });
    engine.import("test_allocate", |memory, arguments| {
        if taken.get() == blocks {
            return Ok(0);
        }
        taken.set(taken.get() + 1);
        Ok(memory.allocate_bytes(vec![0xA5; arguments[0] as usize]))
    });
    engine.import("test_release", |memory, arguments| {
        released.set(released.get() + 1);
        memory.free(arguments[0]);
        Ok(0)
    });
    let state = engine.call("machine_state_bytes", &[]).unwrap();
    let [state, program, problem] = [state as usize, 8, 8].map(|size| engine.memory.allocate(size));
    let bytes = engine.memory.allocate_bytes(image);
    engine.call("load", &[state, bytes, image.len() as u64, program, problem]).unwrap();

    let memory = &engine.memory;
    let [program, problem] = [program, problem].map(|place| memory.load(word, place).unwrap());
    assert_eq!(taken.get() - released.get(), usize::from(problem == 0));
    if problem != 0 {
        let bytes = (problem..).map(|address| memory.read(address, 1).unwrap()[0]);
        return Err(bytes.take_while(|&byte| byte != 0).map(char::from).collect());
    }
    let size = memory.load(Type::I32, program).unwrap() as usize;
    Ok(Linked::from_bytes(set, memory.read(program, size).unwrap().to_vec()))
}

fn decoded(toy: &Emulator, linked: &Linked) -> Vec<Encoded> {
    let decoder = Decoder::new(&toy.instruction_set);
    linked.units().flat_map(|unit| decoder.unit(linked, &unit)).collect()
}

/// The units and their basic instructions, with each offset as a count of instructions.
fn meaning(toy: &Emulator, linked: &Linked) -> Vec<String> {
    let code = decoded(toy, linked);
    let place = |offset: u32| -> usize {
        code.iter().filter(|it| it.offset < offset).map(|it| it.parts.len()).sum()
    };
    let target = |offset: u32| {
        assert!(code.iter().any(|it| it.offset == offset));
        place(offset)
    };
    let operand = |operand: &Resolved| match &operand.value {
        Value::Label(offset) => format!("to {}", target(*offset)),
        Value::Bytes(range) => {
            format!("{:?}", &linked.bytes()[range.start as usize..range.end as usize])
        }
        Value::Cases(cases) => cases
            .iter()
            .map(|(key, offset)| format!("{} to {}, ", key.stored, target(*offset)))
            .collect(),
        _ => operand.stored.to_string(),
    };
    let units = linked
        .units()
        .map(|it| format!("{:?}", (it.symbol, it.flags, place(it.code.start), place(it.code.end))));
    let parts = code.iter().flat_map(|encoded| &encoded.parts);
    let parts = parts.map(|it| {
        format!("{} {:?}", it.basic, it.operands.iter().map(operand).collect::<Vec<_>>())
    });
    units.chain(parts).collect()
}

fn run(toy: &Emulator, linked: &Linked) -> i32 {
    let mut engine = Interpreter::new(&toy.module);
    let state = engine.call("machine_state_bytes", &[]).unwrap();
    let [state, status] = [state as usize, 4].map(|size| engine.memory.allocate(size));
    let program = engine.memory.allocate_bytes(linked.bytes());
    engine.call("start", &[state, program, status]).unwrap();
    engine.memory.load(Type::I32, status).unwrap() as i32
}

#[test]
fn an_engine_chooses_the_entries_that_the_linker_does() {
    for toy in [WIDE, NARROW].map(toy) {
        let image = image(&toy, SAMPLE);
        let both = [load(&toy, &image, 2).unwrap(), linked_by_wamgen(&toy, &image).unwrap()];
        let [loaded, linked] = both.map(|linked| {
            let entries = decoded(&toy, &linked).into_iter().map(|encoded| encoded.entry);
            (entries.collect::<Vec<_>>(), meaning(&toy, &linked))
        });
        assert_eq!(loaded, linked);
    }
}

#[test]
fn cases_and_bytes_are_found_whoever_linked_them() {
    let keys = [-9, 0, 1, 2, 3, 64, 128, 4096, 77, 1 << 20];
    let cases = keys.map(|key| format!("{key}: at{}", i32::abs(key))).join(", ");
    let arms = keys.map(|key| format!("at{}: load {}\nstop\n", i32::abs(key), key + 1)).concat();
    for toy in [WIDE, NARROW].map(toy) {
        for key in keys.into_iter().chain(4..20) {
            let text = format!(
                ".unit f\nload {key}\nswitch {{{cases}}}\nmeasure \"\\x0aabc\"\nstop\n{arms}"
            );
            let (image, expected) =
                (image(&toy, &text), key + if keys.contains(&key) { 1 } else { 40 });
            assert_eq!(run(&toy, &load(&toy, &image, 2).unwrap()), expected);
            assert_eq!(run(&toy, &linked_by_wamgen(&toy, &image).unwrap()), expected);
        }
    }
}

#[test]
fn a_bad_image_is_refused_by_name() {
    let toy = toy(NARROW);
    let (sound, refusal) = (image(&toy, SAMPLE), |image: &[u8]| load(&toy, image, 2).unwrap_err());
    let changed = |position: usize| {
        [&sound[..position], &[sound[position] ^ 2], &sound[position + 1..]].concat()
    };
    for length in [1, 7, 19, 20, sound.len() - 1] {
        assert_eq!(refusal(&sound[..length]), "the image is truncated");
    }
    assert_eq!(refusal(b""), "this is not a wamgen image");
    assert_eq!(refusal(b"main :- write(hello), nl."), "this is not a wamgen image");
    assert_eq!(refusal(&changed(8)), "the image is newer than this emulator");
    assert_eq!(refusal(&changed(50)), "the image is damaged: its checksum does not match");
    let foreign = write_image(&Program::default(), "top").unwrap();
    assert_eq!(refusal(&foreign), "the image was made for another machine");
    for blocks in [0, 1] {
        assert_eq!(
            load(&toy, &sound, blocks).unwrap_err(),
            "there is not enough memory to load the image"
        );
    }
}

#[test]
fn code_that_does_not_fit_the_machine_is_refused_by_name() {
    let toy = toy(WIDE);
    let refusal = |name: &str, operands: &dyn Fn(&mut ProgramBuilder) -> Vec<Operand>| {
        let (mut builder, mut code) = (ProgramBuilder::new(), Code::new());
        let (label, operands) = (code.new_label(), operands(&mut builder));
        code.place(label);
        code.push(builder.instruction(name, operands));
        code.push(builder.instruction(if name == "stop" { "a" } else { "stop" }, []));
        let unit = builder.symbol("f", 0);
        builder.add_unit(unit, 0, code);
        builder.declare_unit(unit, 0);
        load(&toy, &write_image(&builder.finish(), "toy").unwrap(), 2).unwrap_err()
    };
    let twice = Operand::Cases(vec![(Operand::Integer(1), Label(0)); 2].into());
    assert!(refusal("subtract", &|_| vec![]).ends_with("an instruction that this machine lacks"));
    assert!(refusal("add", &|_| vec![]).ends_with("wrong kinds of operand"));
    assert!(refusal("add", &|_| vec![Operand::Float(1.0)]).ends_with("wrong kinds of operand"));
    assert!(refusal("add", &|_| vec![Operand::Integer(32768)]).ends_with("out of range"));
    assert!(refusal("jump", &|_| vec![Operand::Unit(1)]).ends_with("there is no instruction"));
    assert!(refusal("jump", &|_| vec![Operand::Unit(2)]).ends_with("there is no instruction"));
    assert!(refusal("switch", &|_| vec![twice.clone()]).ends_with("the same key"));
    assert!(refusal("stop", &|_| vec![]).ends_with("past its end"));
    let unknown =
        |builder: &mut ProgramBuilder| vec![builder.predicate_operand("even"), Operand::Integer(0)];
    assert!(refusal("apply", &unknown).ends_with("predicate that this machine lacks"));
}

fn mend_checksum(image: &mut [u8]) {
    let checksum = crc32fast::hash(&image[20..]);
    image[16..20].copy_from_slice(&checksum.to_le_bytes());
}

#[test]
fn a_number_of_more_than_64_bits_is_refused() {
    let toy = toy(WIDE);
    let mut image = image(&toy, ".unit f\nload -9223372036854775808\nstop");
    let tenth_byte = image.len() - 2;
    assert_eq!(image[tenth_byte - 1..=tenth_byte], [0xFF, 1]);
    image[tenth_byte] = 3;
    mend_checksum(&mut image);
    assert_eq!(read_image(&image, "toy"), Err(ImageError::Damaged("a number is too long")));
    assert!(load(&toy, &image, 2).unwrap_err().starts_with("the image is damaged"));
}

/// With its checksum mended, a changed image reaches every check that the two loaders have.
#[test]
fn both_loaders_agree_on_changed_images() {
    let toy = toy(NARROW);
    let sound = image(&toy, SAMPLE);
    for position in 20..sound.len() {
        for byte in [0, 1, sound[position].wrapping_add(1), 0x7F, 0xFF] {
            let mut image = sound.clone();
            image[position] = byte;
            mend_checksum(&mut image);
            let loaded = load(&toy, &image, 2).ok().map(|linked| meaning(&toy, &linked));
            let linked = linked_by_wamgen(&toy, &image).map(|linked| meaning(&toy, &linked));
            assert_eq!(loaded, linked, "byte {position} set to {byte}");
        }
    }
}

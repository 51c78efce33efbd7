//! Tests of the emulator generator, on a tiny machine that the IR interpreter runs.

mod entries;
mod loader;
mod native;
mod running;
mod transformations;

use std::path::Path;

use wamgen_bytecode::{InstructionSet, Linked, assemble, link};
use wamgen_compiler::generator::{self, Emulator, Options};
use wamgen_compiler::{Description, Embedded, compile};
use wamgen_ir::interpret::Interpreter;
use wamgen_ir::{Capabilities, Dispatch, Layout, Module, Type, verify};
use wamgen_syntax::Sources;

const WIDE: Layout = Layout { word: Type::I64, big_endian: false };
const NARROW: Layout = Layout { word: Type::I32, big_endian: true };

/// The machine of tally.ipl, with more declarations before its own.
fn tally_with(declarations: &str, layout: Layout) -> Description {
    let text = format!("{declarations}\n:- include(tally).\n");
    let files = Embedded(&[("main.ipl", &text), ("tally.ipl", include_str!("tally.ipl"))]);
    let (mut sources, options) = (Sources::new(), wamgen_compiler::Options::new(layout));
    let compiled = compile(&mut sources, Path::new("main.ipl"), &files, &options);
    compiled.unwrap_or_else(|errors| panic!("{}", sources.render_all(&errors, false)))
}

fn tally() -> Description {
    tally_with("", WIDE)
}

/// `registers` counts the state and the program counter.
fn options(transformations: &str, dispatch: Dispatch, registers: usize) -> Options {
    let capabilities = Capabilities {
        dispatch: vec![dispatch],
        handler_arguments: registers,
        pinned_registers: registers,
    };
    Options {
        transformations: transformations.parse().unwrap(),
        ..Options::new(dispatch, capabilities)
    }
}

fn generate(description: &Description, options: &Options) -> Emulator {
    let emulator = generator::generate(description, options).unwrap();
    verify(&emulator.module).unwrap();
    emulator
}

fn link_text(set: &InstructionSet, text: &str) -> Linked {
    link(set, &[&assemble(set, text).unwrap()]).unwrap()
}

/// Runs the unit `main`, and gives its status. `prepare` may define imports.
fn run_with<'a>(
    module: &'a Module,
    program: &Linked,
    prepare: impl FnOnce(&mut Interpreter<'a>),
) -> i32 {
    let mut interpreter = Interpreter::new(module);
    prepare(&mut interpreter);
    let bytes = interpreter.call("machine_state_bytes", &[]).unwrap();
    let state = interpreter.memory.allocate_bytes(vec![0; bytes as usize]);
    let status = interpreter.memory.allocate(4);
    let code = interpreter.address(generator::native::PROGRAM);
    let code = code.unwrap_or_else(|| interpreter.memory.allocate_bytes(program.bytes()));
    let start = code + u64::from(program.unit_named("main", 0).unwrap().code.start);
    interpreter
        .call("start", &[state, start, status])
        .unwrap_or_else(|trap| panic!("{trap}\n{module}"));
    interpreter.memory.load(Type::I32, status).unwrap() as i32
}

fn run(emulator: &Emulator, program: &Linked) -> i32 {
    run_with(&emulator.module, program, |_| {})
}

/// The text of each function whose name ends so.
fn functions(module: &Module, ending: &str) -> Vec<String> {
    let named = module.functions.values().filter(|function| function.name.ends_with(ending));
    named.map(|function| module.display_function(function).to_string()).collect()
}

/// Programs, each with the status that it stops with.
fn samples() -> Vec<(String, i32)> {
    let main = |code: &str| format!(".unit main\n{}\n", code.replace("; ", "\n"));
    let cases: Vec<_> = (0..30).map(|key| format!("{key}: {}", ["even", "odd"][key % 2])).collect();
    let wide = format!(
        "set 29; choose {{{}}}; stop; even: set 1; stop; odd: set 2; stop",
        cases.join(", ")
    );
    vec![
        (main("set 5; save 0; add 0; save 3; add 3; add 0; add 3; stop"), 35),
        // The mode lasts through steps, changes inside a run, and is gone after anything else.
        (
            main(
                "set 7; aim; step 1; step 2; step 3; step 0; step 40; step 0; step 5; save 2; step 100; stop",
            ),
            136,
        ),
        (main("set 8; aim; step 1; step 2; stop"), 11),
        (main("set 7; aim; here: step 1; save 0; count_down 4, here; step 1; stop"), 7),
        (
            main(
                "guard rescued; set 6; apply double; apply halve; apply halve; apply halve; stop; rescued: step 1; stop",
            ),
            1004,
        ),
        (main("set 4; save 1; set 9; save 2; apply swap; add 1; add 2; stop"), 22),
        (
            main(
                "set 4; save 0; set 0; again: classify; step 1; save 5; add 5; count_down 0, again; stop",
            ),
            160,
        ),
        (main("set 320; shrink; save 1; set 0; shrink; add 1; stop"), 5),
        (
            main(
                "set 3; save 0; again: visit bump; count_down 0, again; stop; .unit bump; apply double; step 1; return",
            ),
            31,
        ),
        (
            main(
                "set 2; next: choose {2: two, 3: three}; stop; two: set 3; save 0; count_down 0, next; three: set 50; count_down 0, next; stop",
            ),
            50,
        ),
        (main(&wide), 2),
    ]
}

//! Holds every back end, on every target, to the answers of the IR interpreter.

mod code;
mod execution;
mod flow;
mod jit;
mod operators;
mod refusals;
mod suite;

use wamgen_backend_c::C;
use wamgen_backend_cranelift::Cranelift;
use wamgen_backend_llvm::Llvm;
use wamgen_ir::{Backend, Module, Options, Target};

const BACKENDS: [&dyn Backend; 3] = [&Llvm, &Cranelift, &C];

fn options(target: &str) -> Options {
    Options::new(Target::parse(target).unwrap())
}

/// Reads and verifies IR text for `target`. In it, the type `word` stands for the target's.
fn module(text: &str, target: &Target) -> Module {
    let layout = target.layout();
    let order = if layout.big_endian { "big" } else { "little" };
    let text = format!("layout word {order}\n{text}").replace("word", layout.word.name());
    let module = wamgen_ir::parse(&text).unwrap();
    wamgen_ir::verify(&module).unwrap();
    module
}

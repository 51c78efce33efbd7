//! Random imProlog programs give the same results on the IR interpreter and on every back end as an
//! evaluation that shares no code with wamgen.
//!
//! `WAMGEN_SEEDS=N` tries N programs on each, for a longer search.

mod integers;
mod meaning;
mod programs;

use std::path::Path;

use meaning::{MEMORY_WORDS, Procedure, State};
use programs::{Generator, Random};
use wamgen_compiler::{Embedded, generator};
use wamgen_ir::interpret::Interpreter;
use wamgen_ir::{Backend, Layout, Module, Target, Type};
use wamgen_syntax::Sources;

const CASES: usize = 8;
const INPUTS: usize = 24;

/// The output, unless the predicate failed, and the memory afterwards.
type Outcome = (Option<u64>, [u64; MEMORY_WORDS]);

struct Program {
    seed: u64,
    text: String,
    module: Module,
    cases: Vec<(String, Procedure)>,
}

fn programs(first_seed: u64, count: u64, layout: Layout) -> impl Iterator<Item = Program> {
    let count = std::env::var("WAMGEN_SEEDS").map_or(count, |it| it.parse().unwrap());
    (first_seed..first_seed + count).map(move |seed| {
        let mut generator = Generator::new(seed, layout.word.bits());
        let names = (0..CASES).map(|index| format!("case{index}"));
        let cases = names.map(|name| (name.clone(), generator.case(&name))).collect();
        let text = generator.text;
        let (mut sources, options) = (Sources::new(), wamgen_compiler::Options::new(layout));
        let files = Embedded(&[("random.ipl", &text)]);
        let module =
            match wamgen_compiler::compile(&mut sources, Path::new("random.ipl"), &files, &options)
            {
                Ok(description) => description.module,
                Err(errors) => panic!("seed {seed}: {}", sources.render(&errors[0], false)),
            };
        Program { seed, text, module, cases }
    })
}

impl Program {
    /// The module as the front end made it, and after the IR passes.
    fn modules(&self) -> [Module; 2] {
        let modules = [self.module.clone(), generator::optimise(self.module.clone())];
        modules.iter().for_each(|module| wamgen_ir::verify(module).unwrap());
        modules
    }

    fn check(&self, mut run: impl FnMut(&str, [u64; MEMORY_WORDS], [u64; 3]) -> Outcome) {
        let mut random = Random(self.seed);
        for (name, procedure) in &self.cases {
            for _ in 0..INPUTS {
                let memory = [(); MEMORY_WORDS].map(|()| random.bits());
                let inputs = [(); 3].map(|()| random.bits());
                let mut state = State { memory, ..State::default() };
                let digest = procedure(&mut state, inputs.map(i128::from).to_vec());
                assert_eq!(
                    run(name, memory, inputs),
                    (digest.map(|digest| digest as u64), state.memory),
                    "seed {}: {name} of {memory:?} and {inputs:?} in\n{}",
                    self.seed,
                    self.text
                );
            }
        }
    }
}

#[test]
fn the_interpreter_agrees_for_both_word_sizes() {
    let narrow = Layout { word: Type::I32, big_endian: true };
    let wide = Layout { word: Type::I64, big_endian: false };
    for program in programs(0, 12, wide).chain(programs(1 << 20, 12, narrow)) {
        for module in program.modules() {
            let mut interpreter = Interpreter::new(&module);
            let block = interpreter.memory.allocate(8 * MEMORY_WORDS);
            let output = interpreter.memory.allocate(8);
            let words: [u64; MEMORY_WORDS] = std::array::from_fn(|index| block + 8 * index as u64);
            program.check(|name, memory, [a, b, c]| {
                for (address, value) in words.into_iter().zip(memory) {
                    interpreter.memory.store(Type::I64, address, value).unwrap();
                }
                let succeeded = interpreter.call(name, &[block, a, b, c, output]).unwrap() == 1;
                let load = |address| interpreter.memory.load(Type::I64, address).unwrap();
                (succeeded.then(|| load(output)), words.map(load))
            });
        }
    }
}

fn check_back_end(backend: &dyn Backend, first_seed: u64, count: u64) {
    type Case = extern "C" fn(&mut [u64; MEMORY_WORDS], u64, u64, u64, &mut u64) -> bool;
    let options = wamgen_ir::Options::new(Target::host());
    for program in programs(first_seed, count, Layout::HOST) {
        for module in program.modules() {
            let jit = backend.jit(&module, &options, &[]).unwrap();
            program.check(|name, mut memory, [a, b, c]| {
                // SAFETY: each case is exported with this signature, and `jit` outlives the call.
                let case =
                    unsafe { std::mem::transmute::<usize, Case>(jit.address(name).unwrap()) };
                let mut digest = 0;
                (case(&mut memory, a, b, c, &mut digest).then_some(digest), memory)
            });
        }
    }
}

#[test]
fn the_c_back_end_agrees() {
    check_back_end(&wamgen_backend_c::C, 2 << 20, 2);
}

#[test]
fn the_cranelift_back_end_agrees() {
    check_back_end(&wamgen_backend_cranelift::Cranelift, 3 << 20, 6);
}

#[cfg(feature = "llvm")]
#[test]
fn the_llvm_back_end_agrees() {
    check_back_end(&wamgen_backend_llvm::Llvm, 4 << 20, 3);
}

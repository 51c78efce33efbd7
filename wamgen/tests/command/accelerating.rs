//! A running program really is compiled, by every back end under each of its dispatch forms.

use std::time::{Duration, Instant};

use wamgen_accelerator::Accelerator;
use wamgen_bytecode::{Linked, assemble, link};
use wamgen_ir::{Backend, Target};
use wamgen_pipeline::{Generation, Spec};
use wamgen_runtime::{Engine, FileError, Host, Launch, Patchable};
use wamgen_syntax::Sources;

use crate::support::repository;

/// Counts down and prints 49, until it can print no more.
const PROGRAM: &str = ".unit main
round:\n push 1000000
again:\n push -1\n add\n duplicate\n jump_unless_zero again
    push 7\n add\n duplicate\n multiply\n print
    push 1\n jump_unless_zero round\n stop\n";

/// Lets the program go on for some rounds after its opcodes have been replaced by native ones.
struct Watcher<'a> {
    original: &'a Linked,
    memory: Patchable,
    deadline: Instant,
    since_patched: Vec<u8>,
}

const ENOUGH: &[u8] = b"49\n49\n49\n";

impl Host for Watcher<'_> {
    fn write(&mut self, _: i32, bytes: &[u8]) -> Result<(), FileError> {
        let program = self.memory.program().cast::<u8>();
        // SAFETY: the copy is at least as long as the original, and `memory` keeps it alive.
        let differs =
            |(at, byte): (usize, &u8)| unsafe { program.add(at).read_volatile() } != *byte;
        if self.original.bytes().iter().enumerate().any(differs) {
            self.since_patched.extend(bytes);
        }
        let is_done = self.since_patched.ends_with(ENOUGH) || Instant::now() > self.deadline;
        if is_done { Err(FileError::Failed) } else { Ok(()) }
    }
}

fn runs_patched(generation: Generation) -> bool {
    let spec = Spec::locate(&repository("wamgen/templates/tiny"), wamgen_wam_spec::FILES).unwrap();
    let description = spec.describe(&mut Sources::new(), &generation.target).unwrap();
    let emulator = generation.emulator(&description).unwrap();
    let set = &emulator.instruction_set;
    let program = &link(set, &[&assemble(set, PROGRAM).unwrap()]).unwrap();
    let mut engine = Engine::new(&generation.jit(&emulator.module, &[]).unwrap());
    let (memory, deadline) = (engine.patchable(program), Instant::now() + Duration::from_secs(120));
    let mut watcher = Watcher { original: program, memory, deadline, since_patched: Vec::new() };
    // SAFETY: the emulator was made from these, and the engine ends before the accelerator is stopped.
    let accelerator =
        unsafe { Accelerator::start(&mut engine, program, generation, || Ok(description)) };
    engine.run(&Launch { program, memory_limit: 1 << 20, arguments: &[] }, &mut watcher);
    accelerator.unwrap().stop().transpose().unwrap();
    watcher.since_patched.ends_with(ENOUGH)
}

#[test]
fn native_code_takes_over_under_each_dispatch() {
    let backends: &[&'static dyn Backend] = &[
        #[cfg(feature = "llvm")]
        &wamgen_backend_llvm::Llvm,
        &wamgen_backend_c::C,
        &wamgen_backend_cranelift::Cranelift,
    ];
    for &backend in backends {
        for dispatch in backend.capabilities(&Target::host()).unwrap().dispatch {
            let generation = Generation::new(backend, Target::host(), Some(dispatch)).unwrap();
            assert!(
                runs_patched(generation.open_to_native_code()),
                "{} {dispatch}",
                backend.name()
            );
        }
    }
}

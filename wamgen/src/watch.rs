//! Emulators that report each instruction before they run it, for the tracer and the profiler.

use std::cell::Cell;
use std::ffi::c_void;
use std::ops::Range;

use wamgen_bytecode::Linked;
use wamgen_compiler::Description;
use wamgen_compiler::generator::HOOK;
use wamgen_pipeline::{Generation, Result};
use wamgen_runtime::Emulator;

/// Where an instruction stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// At this offset in the linked program.
    Linked(u32),
    /// In code that the machine has made or loaded by itself.
    Elsewhere { opcode: u16 },
}

struct Watcher<'a> {
    program: Range<usize>,
    observe: &'a mut dyn FnMut(Place),
}

thread_local! {
    /// The [`Watcher`] of the innermost [`watch`] on this thread, or null.
    static WATCHER: Cell<*mut c_void> = const { Cell::new(std::ptr::null_mut()) };
}

/// An emulator in this process whose engines can be watched.
pub(crate) fn instrumented(generation: &Generation, description: &Description) -> Result<Emulator> {
    let mut generation = generation.clone();
    generation.options.hook = true;
    let hook: unsafe extern "C" fn(*mut c_void, *const u8) = hook;
    generation.jit(&generation.emulator(description)?.module, &[(HOOK, hook as usize)])
}

/// Calls `observe` for each instruction that an instrumented emulator runs during `run`.
pub(crate) fn watch<T>(
    program: &Linked,
    mut observe: impl FnMut(Place),
    run: impl FnOnce() -> T,
) -> T {
    struct Restore(*mut c_void);
    impl Drop for Restore {
        fn drop(&mut self) {
            WATCHER.set(self.0);
        }
    }
    let Range { start, end } = program.bytes().as_ptr_range();
    let mut watcher = Watcher { program: start.addr()..end.addr(), observe: &mut observe };
    let _restore = Restore(WATCHER.replace((&raw mut watcher).cast()));
    run()
}

unsafe extern "C" fn hook(_state: *mut c_void, instruction: *const u8) {
    // SAFETY: `watch` takes the pointer away before its watcher dies, and only this function uses it.
    let Some(watcher) = (unsafe { WATCHER.get().cast::<Watcher>().as_mut() }) else { return };
    let place = match watcher.program.contains(&instruction.addr()) {
        true => Place::Linked((instruction.addr() - watcher.program.start) as u32),
        // SAFETY: the emulator has just read an opcode from this address.
        false => Place::Elsewhere { opcode: unsafe { instruction.cast::<u16>().read_unaligned() } },
    };
    (watcher.observe)(place);
}

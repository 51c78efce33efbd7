//! Watches and patches an engine from another thread, while it runs.
//!
//! Every change is one aligned store that leaves the engine correct whether or not it sees it.
//! The engine reads with plain loads, so [`synchronise`] comes between a change and what it relies on.

use std::io;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicU16, AtomicUsize, fence};

use wamgen_ir::Dispatch;

use super::Batch;
use crate::generator::StateLayout;

/// The state of an engine, and the program that it runs.
pub struct Live {
    layout: StateLayout,
    state: NonNull<u8>,
    program: NonNull<[u8]>,
}

/// What the emulator ran in a short time.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// How many instructions.
    pub count: usize,
    /// The places in the program of the last of them.
    pub offsets: Vec<u32>,
}

// SAFETY: the memory is reached by atomic operations only.
unsafe impl Send for Live {}

impl Live {
    /// # Safety
    ///
    /// `state` must belong to an emulator of this layout in this process, and `program` must be
    /// writable and aligned. Both must outlive every call of a method. No other engine may run the
    /// program, and only one `Live` may be used for it.
    pub unsafe fn new(
        layout: StateLayout,
        state: NonNull<u8>,
        program: NonNull<[u8]>,
    ) -> io::Result<Self> {
        // x86-64 keeps loads in order, and fetches what has been stored, even on a kernel that cannot help.
        match membarrier(libc::MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED_SYNC_CORE) {
            Err(error) if !cfg!(target_arch = "x86_64") => Err(error),
            _ => Ok(Self { layout, state, program }),
        }
    }

    fn word(&self, offset: u32) -> &AtomicUsize {
        assert!(offset < self.layout.bytes && offset.is_multiple_of(self.layout.word_bytes));
        // SAFETY: this is an aligned word of the state, which outlives the call.
        unsafe { AtomicUsize::from_ptr(self.state.as_ptr().add(offset as usize).cast()) }
    }

    /// Whether the engine has started. Nothing else may be asked before that.
    pub fn is_ready(&self) -> bool {
        self.word(self.layout.ready).load(Acquire) != 0
    }

    /// Switch dispatch has no table to put the probe in.
    pub fn can_sample(&self) -> bool {
        self.layout.has_probe()
    }

    fn handlers(&self) -> impl Iterator<Item = (usize, u16)> + use<> {
        let (modes, probe) = (self.layout.modes, self.layout.probe);
        (0..modes).flat_map(move |mode| (0..probe).map(move |opcode| (mode, opcode)))
    }

    /// Notes what is emulated during `wait`.
    pub fn sample(&self, wait: impl FnOnce()) -> Sample {
        if !self.can_sample() {
            return Sample::default();
        }
        self.start_sampling();
        wait();
        self.stop_sampling()
    }

    fn start_sampling(&self) {
        let (layout, mut has_new_spares) = (&self.layout, false);
        for (mode, opcode) in self.handlers() {
            let handler = self.word(layout.handler(mode, opcode)).load(Relaxed);
            let spare = self.word(layout.spare_handler(mode, opcode));
            has_new_spares |=
                handler != 0 && spare.compare_exchange(0, handler, Relaxed, Relaxed).is_ok();
        }
        self.word(layout.samples).store(0, Relaxed);
        if has_new_spares {
            synchronise()
        } else {
            fence(SeqCst)
        }
        for (mode, opcode) in self.handlers() {
            let probe = self.word(layout.handler(mode, layout.probe)).load(Relaxed);
            self.word(layout.handler(mode, opcode)).store(probe, Relaxed);
        }
    }

    fn stop_sampling(&self) -> Sample {
        let layout = &self.layout;
        for (mode, opcode) in self.handlers() {
            let handler = self.word(layout.spare_handler(mode, opcode)).load(Relaxed);
            self.word(layout.handler(mode, opcode)).store(handler, Relaxed);
        }
        let count = self.word(layout.samples).load(Relaxed);
        let kept = count.min(StateLayout::SAMPLES as usize) as u32;
        let address = |index| self.word(layout.samples + index * layout.word_bytes).load(Relaxed);
        let offsets = (1..=kept)
            .map(|index| address(index).wrapping_sub(self.program.addr().get()))
            .filter(|&offset| offset < self.program.len());
        Sample { count, offsets: offsets.map(|offset| offset as u32).collect() }
    }

    /// Makes the engine use native code from now on.
    ///
    /// # Safety
    ///
    /// The batch must be for this engine's program. `entries` must be the address of
    /// [`ENTRIES`](super::ENTRIES) in its code, which must last as long as the engine runs.
    pub unsafe fn install(&self, batch: &Batch, entries: usize) {
        let layout = &self.layout;
        let entries = std::ptr::with_exposed_provenance(entries + size_of::<usize>());
        // SAFETY: after its count, the array has a function for each offset.
        let functions: &[usize] =
            unsafe { std::slice::from_raw_parts(entries, batch.offsets.len()) };
        for (&function, slot) in functions.iter().zip(batch.first_slot..) {
            let mut handler = function;
            if layout.has_trampoline() {
                self.word(layout.natives + u32::from(slot) * layout.word_bytes)
                    .store(function, Relaxed);
            }
            if layout.dispatch == Dispatch::Threaded {
                handler = self.word(layout.handler(0, layout.trampoline())).load(Relaxed);
            }
            for mode in (0..layout.modes).filter(|_| layout.dispatch != Dispatch::Switch) {
                let opcode = layout.first_native() + slot;
                self.word(layout.handler(mode, opcode)).store(handler, Relaxed);
                self.word(layout.spare_handler(mode, opcode)).store(handler, Relaxed);
            }
        }
        synchronise();
        for (&offset, opcode) in
            batch.offsets.iter().zip(layout.first_native() + batch.first_slot..)
        {
            assert!(offset as usize + 2 <= self.program.len());
            // SAFETY: an opcode is aligned, and this one is inside the program.
            let place = unsafe {
                AtomicU16::from_ptr(self.program.cast::<u8>().as_ptr().add(offset as usize).cast())
            };
            place.store(opcode, Release);
        }
    }
}

/// Makes every thread see the stores made so far, and drop the instructions that it has fetched.
/// AArch64 and POWER would otherwise be free to run what stood where new code is.
fn synchronise() {
    fence(SeqCst);
    // It cannot fail once the process has registered for it.
    _ = membarrier(libc::MEMBARRIER_CMD_PRIVATE_EXPEDITED_SYNC_CORE);
}

fn membarrier(command: libc::c_int) -> io::Result<()> {
    // SAFETY: no memory is involved.
    let status = unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

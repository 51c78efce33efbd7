//! Emulators that are loaded in this process, and the engines that run on them.

use std::cell::UnsafeCell;
use std::ffi::{CString, c_void};
use std::ptr::NonNull;
use std::sync::{Arc, OnceLock};

use wamgen_bytecode::Linked;

use crate::coroutine::Exports;
use crate::host::{Bridge, Host};
use crate::protocol::{self, machine_main as Main, wam_interrupt as Interrupt};
use crate::service::{Attach, Service, serve};

type StateBytes = unsafe extern "C" fn() -> usize;

/// The code of a machine. Clones share it.
#[derive(Clone)]
pub struct Emulator {
    main: Main,
    interrupt: Option<Interrupt>,
    attach: Option<Attach>,
    pub(crate) embedding: Option<Exports>,
    state_bytes: usize,
    _code: Arc<dyn Send + Sync>,
}

impl Emulator {
    /// Finds the functions of `machine.h` by name. `None` if there is no `machine_main`.
    ///
    /// # Safety
    ///
    /// Each address must be that of the function as the WAM declares it, for as long as `code` lives.
    pub unsafe fn new(
        address: impl Fn(&str) -> Option<usize>,
        code: Arc<dyn Send + Sync>,
    ) -> Option<Emulator> {
        let address = |name: &str| address(name).map(|address| address as *const c_void);
        let (main, state_bytes) = (address("machine_main")?, address("machine_state_bytes")?);
        // SAFETY: the caller vouches for the type of each function.
        unsafe {
            Some(Emulator {
                main: std::mem::transmute::<*const c_void, Main>(main),
                interrupt: address("wam_interrupt")
                    .map(|found| std::mem::transmute::<*const c_void, Interrupt>(found)),
                attach: address("wam_attach_host")
                    .map(|found| std::mem::transmute::<*const c_void, Attach>(found)),
                embedding: Exports::find(address),
                state_bytes: std::mem::transmute::<*const c_void, StateBytes>(state_bytes)(),
                _code: code,
            })
        }
    }

    /// Whether it can run a [`Coroutine`](crate::Coroutine).
    pub fn can_be_embedded(&self) -> bool {
        self.embedding.is_some() && self.interrupt.is_some()
    }
}

/// What an engine runs.
pub struct Launch<'a> {
    /// It must have been linked for the instruction set of the engine's emulator.
    pub program: &'a Linked,
    pub memory_limit: usize,
    /// The first is the program's name.
    pub arguments: &'a [CString],
}

/// The registers of one engine, and the code that they are for.
struct State {
    emulator: Emulator,
    registers: Box<[UnsafeCell<u128>]>,
    /// A copy of the program that may be patched, to be run in its place.
    program: OnceLock<Box<[UnsafeCell<u128>]>>,
}

// SAFETY: only the thread that owns the `Engine` runs it, and the machine allows an interrupt from any other.
unsafe impl Sync for State {}

impl State {
    fn address(&self) -> *mut c_void {
        UnsafeCell::raw_get(self.registers.as_ptr()).cast()
    }
}

/// One run of a machine.
pub struct Engine(Arc<State>);

/// Stops what an engine is doing, from another thread or a signal handler.
#[derive(Clone)]
pub struct Interrupter(Arc<State>);

/// Keeps the memory of an engine alive for a thread that patches it.
pub struct Patchable(Arc<State>);

impl Engine {
    pub fn new(emulator: &Emulator) -> Engine {
        let (registers, program) = (zeroed(emulator.state_bytes), OnceLock::new());
        Engine(Arc::new(State { emulator: emulator.clone(), registers, program }))
    }

    /// Makes the engine run a writable copy of `program`, which must be the one that it is launched with.
    pub fn patchable(&mut self, program: &Linked) -> Patchable {
        self.0.program.get_or_init(|| {
            let chunks = program.bytes().chunks(size_of::<u128>());
            let word =
                |chunk: &[u8]| std::array::from_fn(|index| chunk.get(index).copied().unwrap_or(0));
            chunks.map(|chunk| UnsafeCell::new(u128::from_ne_bytes(word(chunk)))).collect()
        });
        Patchable(self.0.clone())
    }

    pub(crate) fn state(&self) -> *mut c_void {
        self.0.address()
    }

    /// `None` if the machine cannot be interrupted.
    pub fn interrupter(&self) -> Option<Interrupter> {
        self.0.emulator.interrupt.map(|_| Interrupter(self.0.clone()))
    }

    /// Does nothing to a machine that never asks.
    ///
    /// # Safety
    ///
    /// The engine has not started. The pointer and the service last while it runs, and are its alone.
    pub(crate) unsafe fn attach(&self, service: *mut *mut (dyn Service + '_)) {
        if let Some(attach) = self.0.emulator.attach {
            // SAFETY: the function only stores into the state.
            unsafe { attach(self.state(), serve, service.cast()) }
        }
    }

    /// As [`Engine::run`], with a service for the engine to ask.
    pub fn run_served(
        self,
        launch: &Launch,
        host: &mut dyn Host,
        service: &mut dyn Service,
    ) -> i32 {
        let mut service: *mut dyn Service = service;
        // SAFETY: both outlast the run, which uses up the engine.
        unsafe { self.attach(&raw mut service) };
        self.run(launch, host)
    }

    /// Runs until the machine halts, and gives its exit status.
    pub fn run(self, launch: &Launch, host: &mut dyn Host) -> i32 {
        let mut spare = Vec::new();
        let argv: Vec<_> =
            launch.arguments.iter().map(|text| text.as_ptr()).chain([std::ptr::null()]).collect();
        let mut bridge = Bridge::new(host);
        let mut raw = protocol::Launch {
            program: match self.0.program.get() {
                Some(copy) => bytes_of(copy).as_ptr().cast(),
                None => aligned(launch.program.bytes(), &mut spare).cast_mut().cast(),
            },
            memory_limit: launch.memory_limit,
            argc: launch.arguments.len() as isize,
            argv: argv.as_ptr().cast_mut().cast(),
            context: (&raw mut bridge).cast(),
        };
        let mut status = 2;
        // SAFETY: the state is zeroed and of the size that the emulator asked for, and all that `raw`
        // points at outlives the call.
        unsafe { (self.0.emulator.main)(self.0.address(), &raw mut raw, &mut status) };
        status
    }
}

impl Interrupter {
    pub fn interrupt(&self) {
        if let Some(interrupt) = self.0.emulator.interrupt {
            // SAFETY: the function only stores into the state, which `self` keeps alive.
            unsafe { interrupt(self.0.address()) }
        }
    }
}

impl Patchable {
    pub fn state(&self) -> NonNull<u8> {
        bytes_of(&self.0.registers).cast()
    }

    pub fn program(&self) -> NonNull<[u8]> {
        bytes_of(self.0.program.get().map_or(&[], |copy| copy))
    }
}

fn zeroed(bytes: usize) -> Box<[UnsafeCell<u128>]> {
    // SAFETY: zero bytes are a number.
    unsafe { Box::new_zeroed_slice(bytes.div_ceil(size_of::<u128>())).assume_init() }
}

fn bytes_of(cells: &[UnsafeCell<u128>]) -> NonNull<[u8]> {
    NonNull::slice_from_raw_parts(NonNull::from(cells).cast(), size_of_val(cells))
}

/// The address of `bytes`, or of a copy in `spare` if the allocator did not align them.
pub(crate) fn aligned(bytes: &[u8], spare: &mut Vec<u8>) -> *const u8 {
    const ALIGNMENT: usize = wamgen_bytecode::ALIGNMENT as usize;
    if bytes.as_ptr().addr().is_multiple_of(ALIGNMENT) {
        return bytes.as_ptr();
    }
    spare.resize(bytes.len() + ALIGNMENT, 0);
    let padding = spare.as_ptr().addr().wrapping_neg() % ALIGNMENT;
    spare[padding..][..bytes.len()].copy_from_slice(bytes);
    spare[padding..].as_ptr()
}

//! Compiles the hot parts of a program to native code, in another thread, while it runs.
//!
//! This crate is internal to wamgen and makes no promise of stability. It names no back end and knows
//! no machine.

mod heat;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use wamgen_bytecode::{Linked, LinkedUnit};
use wamgen_compiler::Description;
use wamgen_compiler::generator::native::{ENTRIES, Live, Selection, SlowPaths, Specialiser};
use wamgen_ir::{Jit, Optimisation, Options};
use wamgen_pipeline::{Failure, Generation, Result};
use wamgen_runtime::{Engine, Patchable};

use heat::Heat;

/// A run that is shorter than this pays nothing.
const PATIENCE: Duration = Duration::from_millis(100);
/// How long the engine notes what it runs, each time.
const WINDOW: Duration = Duration::from_micros(10);
/// The pause between windows grows from the first to the second, as the run gets longer.
const PAUSES: (Duration, Duration) = (Duration::from_millis(2), Duration::from_millis(20));
const WINDOWS_PER_ROUND: usize = 8;
/// The engine is about this many times as slow while it notes what it runs.
const PROBE_SLOWDOWN: f64 = 5.0;
/// Without samples: the bytecode in a batch, and how many times as long as it took the next one waits.
const BLIND_PACE: (usize, u32) = (1000, 3);

pub struct Accelerator {
    thread: JoinHandle<Result<()>>,
    flags: Arc<Flags>,
}

#[derive(Default)]
struct Flags {
    engine_has_ended: AtomicBool,
    is_compiling: AtomicBool,
}

impl Accelerator {
    /// `describe` is called only if the run goes on for a while.
    ///
    /// # Safety
    ///
    /// The engine's emulator must have been made by `generation`, from what `describe` gives. The engine
    /// must have ended by the time that [`Accelerator::stop`] is called.
    pub unsafe fn start(
        engine: &mut Engine,
        program: &Linked,
        generation: Generation,
        describe: impl FnOnce() -> Result<Description> + Send + 'static,
    ) -> Result<Accelerator> {
        let flags = Arc::new(Flags::default());
        let (memory, program) = (engine.patchable(program), program.clone());
        let (started, installed) = (Instant::now(), Vec::new());
        let mut worker =
            Worker { generation, memory, program, started, flags: flags.clone(), installed };
        let work = move || {
            let compile =
                || if worker.pause(PATIENCE) { worker.work(&describe()?) } else { Ok(()) };
            let result = catch_unwind(AssertUnwindSafe(compile)).unwrap_or_else(|_| Err(crashed()));
            // The engine may be running the code that the worker owns, even after a panic.
            while worker.pause(Duration::from_secs(3600)) {}
            result
        };
        let thread = wamgen_ir::parallel::worker().name("native".into()).spawn(work);
        Ok(Accelerator { thread: thread.map_err(wamgen_ir::Error::io("start a thread"))?, flags })
    }

    /// Gives any error that kept the program from being compiled. `None` says that a back end is still
    /// at work, which is not waited for. The process must then end without running its destructors.
    pub fn stop(self) -> Option<Result<()>> {
        self.flags.engine_has_ended.store(true, Ordering::SeqCst);
        self.thread.thread().unpark();
        if self.flags.is_compiling.load(Ordering::SeqCst) {
            return None;
        }
        Some(self.thread.join().unwrap_or_else(|_| Err(crashed())))
    }
}

fn crashed() -> Failure {
    Failure::new("the native-code compiler crashed")
}

struct Worker {
    generation: Generation,
    memory: Patchable,
    /// As it was before any patch.
    program: Linked,
    started: Instant,
    flags: Arc<Flags>,
    installed: Vec<Jit>,
}

impl Worker {
    /// Sleeps, and says whether the engine is still running.
    fn pause(&self, time: Duration) -> bool {
        let is_running = || !self.flags.engine_has_ended.load(Ordering::SeqCst);
        self.flags.is_compiling.store(false, Ordering::SeqCst);
        if is_running() {
            thread::park_timeout(time);
        }
        self.flags.is_compiling.store(true, Ordering::SeqCst);
        is_running()
    }

    fn work(&mut self, description: &Description) -> Result<()> {
        let options = self.generation.options.clone();
        let mut specialiser = Specialiser::new(description, &options)?;
        // SAFETY: the caller of `start` vouched for the emulator, and `memory` is this engine's alone and
        // outlives `live`.
        let live =
            unsafe { Live::new(specialiser.layout(), self.memory.state(), self.memory.program()) };
        let live = live.map_err(wamgen_ir::Error::io("hand new code to a running thread"))?;
        while !live.is_ready() {
            if !self.pause(PAUSES.1) {
                return Ok(());
            }
        }
        if live.can_sample() {
            self.compile_what_is_hot(&mut specialiser, &live)
        } else {
            self.compile_everything(&mut specialiser, &live)
        }
    }

    fn compile_what_is_hot(&mut self, specialiser: &mut Specialiser, live: &Live) -> Result<()> {
        let mut heat = Heat::new(self.program.units());
        let mut counted_until = self.started;
        loop {
            for _ in 0..WINDOWS_PER_ROUND {
                let pause = (self.started.elapsed() / 200).clamp(PAUSES.0, PAUSES.1);
                if !self.pause(pause) {
                    return Ok(());
                }
                let opened = Instant::now();
                let sample = live.sample(|| thread::sleep(WINDOW));
                // A window stands for the time since the one before. The long wait before the first
                // is shared among several, since one alone says little.
                let stands_for = counted_until.elapsed().min(pause * 4);
                counted_until += stands_for;
                let scale = PROBE_SLOWDOWN * stands_for.div_duration_f64(opened.elapsed() + WINDOW);
                heat.add(&sample.offsets, sample.count as f64 * scale);
            }
            if let Some(due) = heat.take_due() {
                self.compile(
                    specialiser,
                    live,
                    &due.units,
                    Some(&due.instructions),
                    due.slow_paths,
                )?;
                counted_until = Instant::now();
            }
        }
    }

    /// The program's last units go first: they are the user's.
    fn compile_everything(&mut self, specialiser: &mut Specialiser, live: &Live) -> Result<()> {
        let mut waiting: Vec<_> = self.program.units().collect();
        loop {
            let (started, mut units, mut bytes) = (Instant::now(), Vec::new(), 0);
            while bytes < BLIND_PACE.0
                && let Some(unit) = waiting.pop()
            {
                bytes += unit.code.len();
                units.push(unit);
            }
            self.compile(specialiser, live, &units, None, SlowPaths::Rare)?;
            if waiting.is_empty() || !self.pause(started.elapsed() * BLIND_PACE.1) {
                return Ok(());
            }
        }
    }

    fn compile(
        &mut self,
        specialiser: &mut Specialiser,
        live: &Live,
        units: &[LinkedUnit],
        only: Option<&BTreeSet<u32>>,
        slow_paths: SlowPaths,
    ) -> Result<()> {
        let selection = Selection { linked: &self.program, units, only, slow_paths };
        let batch = specialiser.batch(selection, self.memory.program().addr().get());
        if batch.is_empty() {
            return Ok(());
        }
        let options =
            Options { optimisation: Optimisation::Quick, ..self.generation.backend_options(false) };
        let code = self.generation.backend.jit(&batch.module, &options, &[])?;
        let entries =
            code.address(ENTRIES).ok_or_else(|| Failure::new("native code has no entry points"))?;
        self.installed.push(code);
        // SAFETY: this is the batch's own code, which the worker keeps until the engine has ended.
        unsafe { live.install(&batch, entries) };
        Ok(())
    }
}

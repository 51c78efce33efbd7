//! Compiles the hot parts of a program to native code, in another thread, while it runs.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use wamgen_bytecode::{Linked, LinkedUnit};
use wamgen_compiler::Description;
use wamgen_compiler::generator::native::{Batch, ENTRIES, Live, Selection, SlowPaths, Specialiser};
use wamgen_ir::{Jit, Optimisation, Options};
use wamgen_runtime::{Engine, Patchable};

use crate::{Failure, Generation, Result};

/// A run that is shorter than this pays nothing.
const PATIENCE: Duration = Duration::from_millis(40);
/// How long the engine notes what it runs, each time.
const WINDOW: Duration = Duration::from_micros(30);
/// The pause between windows starts at the first, and grows to the second while nothing is hot.
const PAUSES: (Duration, Duration) = (Duration::from_millis(1), Duration::from_millis(50));
const WINDOWS_PER_ROUND: usize = 16;
/// How many samples make a unit hot.
const HOT: u32 = 24;
/// The same for one that has been compiled, and leaves its slow paths to the emulator.
const STILL_HOT: u32 = 200;
/// The bytecode in a batch starts at the first and grows to the second, so that the hottest units do
/// not wait for the others.
const BATCH_BYTES: (usize, usize) = (1000, 6000);
const STACK_BYTES: usize = 64 << 20;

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
        let mut worker =
            Worker { generation, memory, program, flags: flags.clone(), installed: Vec::new() };
        let work = move || {
            let result = if worker.pause(PATIENCE) {
                describe().and_then(|it| worker.work(&it))
            } else {
                Ok(())
            };
            // The engine may be running the code that the worker owns.
            while worker.pause(Duration::from_secs(3600)) {}
            result
        };
        let thread =
            thread::Builder::new().name("native".into()).stack_size(STACK_BYTES).spawn(work);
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
        Some(
            self.thread
                .join()
                .unwrap_or_else(|_| Err(Failure::new("the native-code compiler crashed"))),
        )
    }
}

struct Worker {
    generation: Generation,
    memory: Patchable,
    /// As it was before any patch.
    program: Linked,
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
        while !live.is_ready() {
            if !self.pause(PAUSES.1) {
                return Ok(());
            }
        }
        let mut heat = Heat::new(&self.program);
        if !live.can_sample() {
            // With no way to look, the program's last units go first: they are the user's.
            for (watched, rank) in heat.units.values_mut().zip(HOT..) {
                watched.samples = rank.saturating_mul(watched.unit.code.len() as u32);
            }
        }
        let (mut pause, mut bytes) = (PAUSES.0, BATCH_BYTES.0);
        loop {
            for _ in 0..WINDOWS_PER_ROUND {
                if !self.pause(pause) {
                    return Ok(());
                }
                heat.add(live.sample(|| thread::sleep(WINDOW)));
            }
            pause = PAUSES.1.min(pause * 2);
            for slow_paths in [SlowPaths::Rare, SlowPaths::Usual] {
                let units = heat.take_hottest(slow_paths, bytes);
                if !units.is_empty() {
                    let selection = Selection { linked: &self.program, units: &units, slow_paths };
                    let batch = specialiser.batch(selection, self.memory.program().addr().get());
                    self.install(&live, &batch)?;
                    (pause, bytes) = (PAUSES.0, BATCH_BYTES.1.min(bytes * 2));
                    break;
                }
            }
        }
    }

    fn install(&mut self, live: &Live, batch: &Batch) -> Result<()> {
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
        unsafe { live.install(batch, entries) };
        Ok(())
    }
}

/// How often each unit has been seen in the emulator, by the start of its code.
struct Heat {
    units: BTreeMap<u32, Watched>,
}

struct Watched {
    unit: LinkedUnit,
    samples: u32,
    /// How to compile it when it gets hot. If that happens again, its slow paths were not rare.
    next: Option<SlowPaths>,
}

impl Heat {
    fn new(program: &Linked) -> Heat {
        let units = program.units().filter(|unit| !unit.code.is_empty());
        let watch = |unit: LinkedUnit| {
            (unit.code.start, Watched { unit, samples: 0, next: Some(SlowPaths::Rare) })
        };
        Heat { units: units.map(watch).collect() }
    }

    fn add(&mut self, offsets: Vec<u32>) {
        for offset in offsets {
            if let Some((_, watched)) = self.units.range_mut(..=offset).next_back() {
                watched.samples =
                    watched.samples.saturating_add(watched.unit.code.contains(&offset).into());
            }
        }
    }

    /// Those that gain the most for their size, of the units that are due to be compiled in this way.
    fn take_hottest(&mut self, slow_paths: SlowPaths, most_bytes: usize) -> Vec<LinkedUnit> {
        let enough = if slow_paths == SlowPaths::Rare { HOT } else { STILL_HOT };
        let due = self
            .units
            .values_mut()
            .filter(|it| it.next == Some(slow_paths) && it.samples >= enough);
        let mut due: Vec<_> = due.collect();
        due.sort_by_key(|it| {
            std::cmp::Reverse(u64::from(it.samples) * 1000 / it.unit.code.len() as u64)
        });
        let (mut units, mut bytes) = (Vec::new(), 0);
        for watched in due {
            if bytes >= most_bytes {
                break;
            }
            bytes += watched.unit.code.len();
            watched.samples = 0;
            watched.next = (slow_paths == SlowPaths::Rare).then_some(SlowPaths::Usual);
            units.push(watched.unit.clone());
        }
        units
    }
}

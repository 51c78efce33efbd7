//! Profiles: how often each instruction of a program runs.
//!
//! They are taken on an emulator that merges nothing, so they hold for every tuning of a machine.

mod counts;
mod file;
mod report;

use std::ffi::CString;

use wamgen_bytecode::InstructionSet;
use wamgen_compiler::generator::Transformations;
use wamgen_ir::Target;
use wamgen_pipeline::{Failure, Generation, Result};
use wamgen_runtime::{Emulator, Engine, FileError, Host, Launch, System};

use crate::session::Custom;
use crate::workload::{Workload, failure_of};
use crate::{backends, watch};
use counts::Counts;
pub(crate) use counts::constant;
pub(crate) use file::{Constant, Executed, Profile, ProgramProfile};
pub(crate) use report::report;

pub(crate) struct Profiler<'a> {
    custom: &'a Custom,
    set: InstructionSet,
    emulator: Emulator,
}

impl<'a> Profiler<'a> {
    /// The machine must have been described for the host.
    pub fn new(custom: &'a Custom) -> Result<Self> {
        let generation = Generation::new(backends::quickest(), Target::host(), None)?;
        let generation = generation.with_transformations(Transformations::NONE);
        let set = generation.instruction_set(&custom.description)?;
        Ok(Profiler {
            custom,
            set,
            emulator: watch::instrumented(&generation, &custom.description)?,
        })
    }

    /// Runs a program on `input`, and throws its output away.
    pub fn profile(
        &self,
        workload: &Workload,
        input: &[u8],
        memory: u64,
    ) -> Result<ProgramProfile> {
        let program =
            &wamgen_bytecode::link(&self.set, &self.custom.machine.programs(&workload.compiled))?;
        let launch = Launch {
            program,
            memory_limit: memory as usize,
            arguments: &[CString::from(c"wamgen")],
        };
        let mut counts = Counts::new(program);
        let run = || Engine::new(&self.emulator).run(&launch, &mut Quiet { input });
        match failure_of(watch::watch(program, |place| counts.add(place), run)) {
            Some(how) => {
                Err(Failure::new(format!("{} {how}, so it has no profile", workload.name)))
            }
            None => Ok(counts.profile(&workload.name, &self.set, program)),
        }
    }
}

/// Standard input from memory, and no standard output.
struct Quiet<'a> {
    input: &'a [u8],
}

impl Host for Quiet<'_> {
    fn read(
        &mut self,
        descriptor: i32,
        buffer: &mut [u8],
    ) -> std::result::Result<usize, FileError> {
        match descriptor {
            0 => std::io::Read::read(&mut self.input, buffer).map_err(|_| FileError::Failed),
            _ => System.read(descriptor, buffer),
        }
    }

    fn write(&mut self, descriptor: i32, bytes: &[u8]) -> std::result::Result<(), FileError> {
        if descriptor == 1 { Ok(()) } else { System.write(descriptor, bytes) }
    }

    fn is_terminal(&mut self, _: i32) -> bool {
        false
    }
}

//! Recording a program: the loader runs on an engine of its own, and what it hands over is compiled.

mod images;
mod sandbox;
mod steps;
mod transcript;

use std::sync::Arc;

use wamgen_bytecode::{InstructionSet, Linked, Program};
use wamgen_runtime::{Emulator, Engine, Launch};
use wamgen_syntax::{Diagnostic, Sources};

use crate::packing::Packer;
use crate::{Changes, Dialect, History, Input, Job, Library, Running};
use sandbox::Sandbox;
use transcript::Transcript;

/// Address space costs nothing until it is used, so only an endless expansion should meet this limit.
const MEMORY_LIMIT: usize = 2 << 30;

/// The engine that records. Whatever machine a program is for, this is the built-in one on the host.
#[derive(Clone)]
pub struct Recorder {
    pub emulator: Emulator,
    /// It starts as [`Start::Loader`](crate::Start::Loader).
    pub program: Arc<Linked>,
}

/// What the program is for.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub set: &'a InstructionSet,
    pub library: &'a Library,
    /// Whether that is the recorder's own.
    pub is_recorders_library: bool,
    /// The engine that it will be added to, if that is already running.
    pub earlier: Option<(&'a Running, &'a History)>,
}

#[derive(Debug)]
pub struct Loaded {
    /// The code of the source files.
    pub program: Program,
    /// The images that it stands on.
    pub images: Vec<Program>,
    /// Whether it is known to halt after running goals of its own.
    pub has_goal: bool,
    pub warnings: Vec<Diagnostic>,
    pub changes: Changes,
}

impl Recorder {
    pub fn record(
        &self,
        mut job: Job,
        target: Target,
        sources: &mut Sources,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        let is_swi =
            |input: &Input| matches!(input, Input::Image(it) if Dialect::of(it) == Dialect::Swi);
        if job.inputs.iter().any(is_swi) {
            job.dialect = Dialect::Swi;
        }
        target.library.check_dialect(job.dialect).map_err(|error| vec![error])?;
        let (settings, order) = (settings(&job, target), job.pack("recording", sources));
        let mut transcript = Transcript::new(order, settings, target, sources);
        let mut sandbox = Sandbox::default();
        let launch = Launch { program: &self.program, memory_limit: MEMORY_LIMIT, arguments: &[] };
        Engine::new(&self.emulator).run_served(&launch, &mut sandbox, &mut transcript);
        let images = job.inputs.into_iter().filter_map(|input| match input {
            Input::Image(image) => Some(image),
            _ => None,
        });
        transcript.finish(images.collect(), &String::from_utf8_lossy(&sandbox.standard_error))
    }
}

/// The facts of `'$job'/1`.
fn settings(job: &Job, target: Target) -> Vec<u8> {
    let (mut packer, interface) = (Packer::default(), &target.library.interface);
    if interface.stores_data {
        packer.atom("stores_data");
    }
    if job.opens_top_level {
        packer.atom("top_level");
    }
    if let Some((running, history)) = target.earlier {
        let named = job.inputs.iter().filter_map(|input| match input {
            Input::File(path) => path.canonicalize().ok(),
            _ => None,
        });
        history.pack_settings(running, &named.collect::<Vec<_>>(), &mut packer);
    }
    if !target.is_recorders_library {
        packer
            .compound("libraries", 1)
            .list(&interface.libraries, |packer, name| packer.atom(name));
        let visible = interface.visible.iter().map(|(name, arity, _)| (name, arity));
        for (name, arity) in
            visible.chain(interface.dynamic.iter().map(|(name, arity)| (name, arity)))
        {
            packer.compound("visible", 2).atom(name).integer((*arity).into());
        }
    }
    for input in &job.inputs {
        let Input::Image(image) = input else { continue };
        for indicator in images::predicates(image, interface) {
            packer.compound("visible", 2).atom(&indicator.name).integer(indicator.arity.into());
        }
    }
    packer.0
}

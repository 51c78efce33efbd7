//! The third step: an emulator with its program, and the C around them.

use wamgen_bytecode::Linked;
use wamgen_ir::Module;
use wamgen_loader::Start;
use wamgen_pipeline::{BoardLayer, Compiled, Package, Result};
use wamgen_shaker::Origins;
use wamgen_syntax::{Diagnostic, Sources};

use super::firmware;
use super::order::{Order, Purpose};
use super::subject::exports;
use crate::cli::emit::Emit;
use crate::cli::output::tell;
use crate::session::{Inputs, Session};

pub(super) struct Emulator {
    pub session: Session,
    pub program: Linked,
    pub native: Option<Native>,
    /// `None` for a machine with no `machine_main`, which the user's own C starts.
    pub package: Option<Package>,
    /// Why each part is there, if it is firmware that has been cut down to its program.
    pub origins: Option<Origins>,
}

/// The program with its native code.
pub(super) enum Native {
    /// To be linked with the emulator's object, which is the same for every program.
    Apart(Module),
    WithEmulator(Module),
}

impl Emulator {
    pub fn new(order: &Order, mut session: Session, sources: &mut Sources) -> Result<Emulator> {
        let start = start(order, session.machine().library.is_some())?;
        let compiled = compile(order, &session, start, sources)?;
        if start == Start::Embedded && !order.arguments.program.goals.is_empty() {
            tell("Warning: a library runs no goal by itself; call it with wamgen_query");
        }
        let can_start = match &session {
            Session::Stock(_) => true,
            Session::Custom(custom) => exports(&custom.description.module, "machine_main"),
        };
        let package = can_start.then(|| package(order, compiled.start.as_ref().map(|it| it.0)));
        let mut program = session.machine().link(&compiled)?;
        let mut origins = None;
        if let Session::Custom(custom) = &mut session
            && !order.is_hosted()
            && (order.has_program() || start == Start::TopLevel)
        {
            let (linked, reasons) = firmware::cut_down(order, custom, &compiled, package.as_ref())?;
            (program, origins) = (linked, Some(reasons));
        }
        let native =
            order.arguments.native.then(|| native(order, &mut session, &compiled, &program));
        Ok(Emulator { native: native.transpose()?, session, program, package, origins })
    }
}

/// What the engine is to do when it starts. A program with a goal runs that in place of a top level.
fn start(order: &Order, runs_prolog: bool) -> Result<Start> {
    Ok(if order.emit() == Emit::Lib && runs_prolog {
        Start::Embedded
    } else if order.is_hosted() {
        if order.has_program() { Start::TopLevel } else { Start::CommandLine }
    } else if order.board.is_some() && !order.names_program() && runs_prolog {
        Start::TopLevel
    } else if order.has_program() || !order.emit().is_linked() {
        Start::Program
    } else {
        let error = Diagnostic::general("firmware needs a program");
        return Err(error.help("name its files, and a goal with -g").into());
    })
}

pub(super) fn compile(
    order: &Order,
    session: &Session,
    start: Start,
    sources: &mut Sources,
) -> Result<Compiled> {
    let inputs = Inputs { keep: &order.arguments.keep, ..order.arguments.program.inputs() };
    let compiled = session.compile(inputs, start, sources)?;
    sources.report(&compiled.warnings);
    Ok(compiled)
}

/// `start` is `None` for what does not run Prolog.
pub(super) fn package(order: &Order, start: Option<Start>) -> Package {
    let (program, target) = (&order.arguments.program, &order.generation.target);
    Package {
        hosted: order.is_hosted(),
        memory: program.memory_for(target),
        interactive: matches!(start, Some(Start::TopLevel | Start::CommandLine)),
        has_main: order.emit().is_linked() || order.emit() == Emit::C,
        has_api: start == Some(Start::Embedded),
        port: order.port.clone(),
        board: order.board.as_ref().map(|board| BoardLayer {
            files: board.files.clone(),
            has_c_library: target.has_c_library(),
            is_sized: program.memory.is_some(),
            is_relayed: order.purpose == Purpose::Run,
        }),
    }
}

fn native(
    order: &Order,
    session: &mut Session,
    compiled: &Compiled,
    program: &Linked,
) -> Result<Native> {
    if !order.is_hosted() || order.emit().is_text() {
        return Ok(Native::WithEmulator(session.native_module(compiled, program)?));
    }
    session.open_to_native_code();
    Ok(Native::Apart(session.native_module(compiled, program)?))
}

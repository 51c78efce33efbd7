//! `wamgen run`

use std::ffi::{CString, OsString};
use std::os::unix::ffi::OsStringExt;

use wamgen_bytecode::Linked;
use wamgen_loader::{Dialect, Input, Live, Start};
use wamgen_pipeline::{Failure, Result};
use wamgen_runtime::{Emulator, Engine, Host, Launch, System};
use wamgen_syntax::Sources;

use super::options::{GenerationOptions, ProgramOptions};
use super::output::tell;
use super::terminal::Terminal;
use super::{build, qemu, signals, trace};
use crate::session::{Custom, Session};

const EXAMPLES: &str = "\
Examples:
  wamgen run hello.pl -g main                       On the stock emulator, at once
  wamgen run family.pl                              Open the top level
  wamgen run script.pl -- one two                   Give arguments to the program
  wamgen run hello.pl -g main --native              Compile what gets hot to native code
  wamgen run hello.pl -g main --backend cranelift   Generate an emulator and JIT-compile it
  wamgen run hello.pl -g main --target powerpc      Build, and run under qemu
  wamgen run hello.pl -g main --board lm3s6965      Build firmware, and run it under qemu";

#[derive(clap::Args, Clone)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub program: ProgramOptions,
    /// Compile predicates to native code as they get hot
    #[arg(long, conflicts_with = "trace")]
    pub native: bool,
    /// For the program, as the flag argv
    #[arg(last = true, value_name = "ARG")]
    pub arguments: Vec<OsString>,
    /// Print each instruction on standard error as it runs, or only those of one predicate
    #[arg(long, value_name = "NAME[/ARITY]", num_args = 0..=1, require_equals = true)]
    pub trace: Option<Vec<String>>,
    #[command(flatten)]
    pub generation: GenerationOptions,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    let Arguments { mut program, native, arguments, trace, mut generation } = arguments.clone();
    generation.take_spec_from(&mut program)?;
    if trace.is_some() {
        trace::prepare(&mut generation)?;
    }
    if !generation.is_stock()? {
        signals::clean_up_when_ended();
    }
    let target = generation.target()?;
    if !target.is_host() {
        return qemu::run(
            build::Arguments { program, native, generation, ..Default::default() },
            &arguments,
            sources,
        );
    }
    let (mut session, emulator) = open(&generation, native || trace.is_some(), sources)?;
    let emulator = |session: &Session| emulator.unwrap_or_else(|| session.emulator());
    if native {
        session.open_to_native_code();
    }
    let (job, memory) =
        (session.job(program.inputs(), Start::TopLevel, sources)?, program.memory_for(&target));
    let has_image = job.inputs.iter().any(|input| matches!(input, Input::Image(_)));
    if job.dialect == Dialect::Swi
        && !native
        && trace.is_none()
        && !has_image
        && let Some(library) = &session.machine().library
    {
        // Each directive runs when it is read, so the engine that loads is the one that runs.
        library.check_dialect(job.dialect)?;
        let (engine, linked) =
            (Engine::new(&emulator(&session)?), session.machine().link_loader()?);
        let live = session.into_live().map(|live| live.with_job(&job, sources.clone()));
        return Ok(execute(engine, &linked, live, memory, arguments, job.goals.is_empty()));
    }
    let compiled = session.record(job, Start::TopLevel, sources)?;
    sources.report(&compiled.warnings);
    let interactive = matches!(compiled.start, Some((Start::TopLevel, _)));
    let linked = session.machine().link(&compiled)?;
    let run = |engine, live| execute(engine, &linked, live, memory, arguments, interactive);
    if let (Some(only), Session::Custom(custom)) = (&trace, &session) {
        return trace::run(custom, &linked, only, |emulator| run(Engine::new(emulator), None));
    }
    let mut engine = Engine::new(&emulator(&session)?);
    drop(compiled);
    if !native {
        return Ok(run(engine, session.into_live()));
    }
    // SAFETY: the emulator is this session's, and the engine has ended before the accelerator is stopped.
    let accelerator = unsafe { session.accelerate(&mut engine, &linked)? };
    let status = run(engine, session.into_live());
    match accelerator.stop() {
        None => signals::leave_at_once(status),
        Some(Ok(())) => {}
        Some(Err(Failure(causes))) => {
            let causes = sources.render_all(&causes, false);
            tell(&format!("warning: the program ran without native code:\n{}", causes.trim_end()));
        }
    }
    Ok(status)
}

/// Cranelift is for trying an edit, and is so quick that its emulator is made at once, beside the library.
/// The others wait until the program is known to load, and so does an emulator that will be `altered`.
fn open(
    options: &GenerationOptions,
    altered: bool,
    sources: &mut Sources,
) -> Result<(Session, Option<Result<Emulator>>)> {
    if altered || options.backend.as_deref() != Some("cranelift") {
        return Ok((options.session(sources)?, None));
    }
    let dialect = options.dialect()?;
    let (custom, emulator) =
        Custom::with_emulator(&options.spec()?, options.generation()?, sources)?;
    Ok((Session::Custom(Box::new(custom)).in_dialect(dialect), Some(emulator)))
}

/// Runs an engine on the standard streams of this process, and gives its exit status.
fn execute(
    engine: Engine,
    program: &Linked,
    live: Option<Live>,
    memory: u64,
    arguments: Vec<OsString>,
    interactive: bool,
) -> u8 {
    // The machine drops a first `--`, as it does for a built executable.
    let guard = arguments.first().filter(|first| *first == "--").cloned();
    let arguments = [OsString::from("wamgen")].into_iter().chain(guard).chain(arguments);
    let arguments: Vec<_> =
        arguments.filter_map(|argument| CString::new(argument.into_vec()).ok()).collect();
    let launch = Launch { program, memory_limit: memory as usize, arguments: &arguments };
    let interrupter = engine.interrupter().filter(|_| interactive);
    // The line editor takes Ctrl-C for itself when it opens, so the engine must ask for it afterwards.
    let mut terminal = interrupter.clone().and_then(Terminal::open);
    signals::prepare_to_run(interrupter);
    let host: &mut dyn Host = match &mut terminal {
        Some(terminal) => terminal,
        None => &mut System,
    };
    let status = match live {
        Some(mut live) => engine.run_served(&launch, host, &mut live),
        None => engine.run(&launch, host),
    };
    status as u8
}

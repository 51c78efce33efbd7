//! `wamgen run`

use std::ffi::{CString, OsString};
use std::os::unix::ffi::OsStringExt;

use wamgen_bytecode::Linked;
use wamgen_loader::Start;
use wamgen_pipeline::{Failure, Result};
use wamgen_runtime::{Engine, Launch, System};
use wamgen_syntax::Sources;

use super::options::{GenerationOptions, ProgramOptions};
use super::output::tell;
use super::terminal::Terminal;
use super::{build, qemu, signals, trace};
use crate::session::Session;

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
    let mut session = generation.session(sources)?;
    if native {
        session.open_to_native_code();
    }
    let compiled = session.compile(program.inputs(), Start::TopLevel, sources)?;
    sources.report(&compiled.warnings);
    let interactive = matches!(compiled.start, Some((Start::TopLevel, _)));
    let (linked, memory) = (session.machine().link(&compiled)?, program.memory_for(&target));
    let run = |engine| execute(engine, &linked, memory, arguments, interactive);
    if let (Some(only), Session::Custom(custom)) = (&trace, &session) {
        return trace::run(custom, &linked, only, |emulator| run(Engine::new(emulator)));
    }
    let mut engine = Engine::new(&session.emulator()?);
    drop(compiled);
    if !native {
        drop(session);
        return Ok(run(engine));
    }
    // SAFETY: the emulator is this session's, and the engine has ended before the accelerator is stopped.
    let accelerator = unsafe { session.accelerate(&mut engine, &linked)? };
    let status = run(engine);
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

/// Runs an engine on the standard streams of this process, and gives its exit status.
fn execute(
    engine: Engine,
    program: &Linked,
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
    let terminal = interrupter.clone().and_then(Terminal::open);
    signals::prepare_to_run(interrupter);
    let status = match terminal {
        Some(mut terminal) => engine.run(&launch, &mut terminal),
        None => engine.run(&launch, &mut System),
    };
    status as u8
}

//! The `wamgen` command. This module is not part of the public API.

mod board;
mod build;
mod c_sources;
mod check;
mod disasm;
mod emit;
mod explore;
mod new;
mod options;
mod output;
mod plan;
mod profile;
mod qemu;
mod relay;
mod run;
mod script;
mod signals;
mod size_report;
mod targets;
mod terminal;
mod trace;
mod tune;
mod workloads;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use wamgen_pipeline::{Failure, Result};
use wamgen_syntax::{Diagnostic, Sources};

/// The exit status for usage errors, rejected input and uncaught exceptions.
const ERROR: u8 = 2;

const EXAMPLES: &str = "\
Examples:
  wamgen run hello.pl -g main                 Run a Prolog program
  wamgen run family.pl                        Load a program and open the top level
  wamgen build hello.pl -g main -o hello      Make a static executable
  wamgen --backend llvm --target powerpc      Make ./wam, an emulator for PowerPC
  wamgen run --spec my-wam hello.pl -g main   Run on a changed machine description
  wamgen new tiny                             Start a machine of your own
  wamgen build lights.ipl --emit obj          Compile imProlog for a C program

Exit status: 0 on success, 1 if the goal fails, 2 after an error, N after halt(N).";

/// An emulator generator for abstract machines, and a fast Prolog made with it.
#[derive(Parser)]
#[command(name = "wamgen", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    build: build::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Make an executable, a library, an image or generated text (the default command)
    Build(build::Arguments),
    /// Run a program in this process
    Run(run::Arguments),
    /// Report the errors and warnings in files, and make nothing
    Check(check::Arguments),
    /// Show bytecode before and after rewriting
    Disasm(disasm::Arguments),
    /// Count the instructions, sequences and predicates that programs run
    Profile(profile::Arguments),
    /// Choose merged and specialised instructions that suit some programs
    Tune(tune::Arguments),
    /// Generate many variants of the emulator, check them and time them
    Explore(explore::Arguments),
    /// Write a small working machine to start from, or a copy of the WAM or of a board
    New(new::Arguments),
    /// List the targets and the boards, their back ends and their toolchains
    Targets,
    /// Print a script that completes wamgen's arguments in a shell
    #[command(after_help = "Example:\n  source <(wamgen completions bash)")]
    Completions { shell: clap_complete::Shell },
}

pub fn main() -> ExitCode {
    signals::ignore_file_size_limit();
    let mut sources = Sources::new();
    let outcome = match Arguments::try_parse_from(script::separated(std::env::args_os().collect()))
    {
        Ok(arguments) => crate::stack::with_large_stack(|| obey(arguments, &mut sources)),
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        Err(help) => output::status_after(help.print()),
    };
    let status = outcome.unwrap_or_else(|Failure(diagnostics)| {
        sources.report(&diagnostics);
        ERROR
    });
    ExitCode::from(status)
}

fn obey(arguments: Arguments, sources: &mut Sources) -> Result<u8> {
    match arguments.command {
        None => {
            refuse_misspelt_command(&arguments.build)?;
            build::run(&arguments.build, sources)
        }
        Some(Command::Build(arguments)) => build::run(&arguments, sources),
        Some(Command::Run(arguments)) => run::run(&arguments, sources),
        Some(Command::Check(arguments)) => check::run(&arguments, sources),
        Some(Command::Disasm(arguments)) => disasm::run(&arguments, sources),
        Some(Command::Profile(arguments)) => profile::run(&arguments, sources),
        Some(Command::Tune(arguments)) => tune::run(&arguments, sources),
        Some(Command::Explore(arguments)) => explore::run(&arguments, sources),
        Some(Command::New(arguments)) => new::run(&arguments),
        Some(Command::Targets) => output::print(targets::table().as_bytes()),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "wamgen", &mut script);
            output::print(&script)
        }
    }
}

/// A first word that is no command is taken for a file to build.
fn refuse_misspelt_command(arguments: &build::Arguments) -> Result<()> {
    let Some(word) = arguments.program.files.first() else { return Ok(()) };
    if word.exists()
        || word.with_added_extension("pl").exists()
        || word.to_string_lossy().contains(['.', '/'])
    {
        return Ok(());
    }
    let (word, command) = (word.to_string_lossy(), Arguments::command());
    let error = Diagnostic::general(format!("`{word}` is neither a command nor a file"))
        .help("see `wamgen --help`");
    Err(error.suggest(&word, command.get_subcommands().map(clap::Command::get_name)).into())
}

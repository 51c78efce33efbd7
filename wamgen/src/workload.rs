//! The programs that are profiled and timed: the user's, or the built-in benchmarks.

use std::path::{Path, PathBuf};

use wamgen_bytecode::{Operand, Program, Symbol};
use wamgen_ir::toolchain::Scratch;
use wamgen_loader::Start;
use wamgen_pipeline::{Compiled, Failure, Result};
use wamgen_syntax::{Diagnostic, Sources};

use crate::session::{Inputs, Session};

macro_rules! benchmarks {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../benchmarks/", $name, ".pl")))),*]
    };
}

/// Versions of the paper's programs. Each defines `benchmark/0` and `iterations/1`.
pub(crate) const BENCHMARKS: [(&str, &str); 15] = benchmarks![
    "boyer",
    "crypt",
    "deriv",
    "exp",
    "factorial",
    "fft",
    "fib",
    "knights",
    "nreverse",
    "poly",
    "primes",
    "qsort",
    "queens11",
    "query",
    "tak"
];

/// One program, ready to be linked for any emulator of its machine.
pub(crate) struct Workload {
    pub name: String,
    pub compiled: Compiled,
}

impl Workload {
    /// With no goals, a Prolog program that defines `main/0` and never mentions it is given that goal.
    pub fn compile(
        session: &Session,
        path: &Path,
        goals: &[String],
        sources: &mut Sources,
    ) -> Result<Workload> {
        let files = [path.to_owned()];
        let mut compile = |goals| {
            session.compile(Inputs { files: &files, goals, keep: &[] }, Start::Program, sources)
        };
        let main = ["main".to_owned()];
        let mut compiled = compile(goals)?;
        if goals.is_empty()
            && compiled.start.is_some()
            && compiled.programs.iter().any(has_idle_main)
        {
            compiled = compile(&main)?;
        }
        sources.report(&compiled.warnings);
        Ok(Workload {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            compiled,
        })
    }

    /// Each file is a program. Those whose names would be alike go by their paths.
    pub fn compile_all(
        session: &Session,
        paths: &[PathBuf],
        goals: &[String],
        sources: &mut Sources,
    ) -> Result<Vec<Workload>> {
        let compile = |path: &PathBuf| {
            let mut workload = Workload::compile(session, path, goals, sources)?;
            if paths.iter().filter(|other| other.file_stem() == path.file_stem()).count() > 1 {
                workload.name = path.display().to_string();
            }
            Ok(workload)
        };
        paths.iter().map(compile).collect()
    }

    /// A built-in benchmark, repeated `scale` times as often as it asks for.
    pub fn benchmark(
        session: &Session,
        name: &str,
        scale: f64,
        sources: &mut Sources,
    ) -> Result<Workload> {
        let names = || BENCHMARKS.iter().map(|benchmark| benchmark.0);
        let Some((_, text)) = BENCHMARKS.iter().find(|benchmark| benchmark.0 == name) else {
            let error = Diagnostic::general(format!("there is no benchmark `{name}`"))
                .suggest(name, names());
            return Err(error
                .note(format!("the benchmarks are {}", names().collect::<Vec<_>>().join(", ")))
                .into());
        };
        if session.machine().library.is_none() {
            let machine = &session.machine().set.machine;
            return Err(Failure::new(format!(
                "the benchmarks are Prolog, which the machine {machine} does not run; name some programs"
            )));
        }
        let main = format!(
            "main :- iterations(N), Count is max(1, round(N * {scale:.6})), benchmark_loop(Count).\n\
             benchmark_loop(0) :- !.\n\
             benchmark_loop(N) :- \\+ \\+ benchmark, M is N - 1, benchmark_loop(M).\n"
        );
        let scratch = Scratch::new()?;
        let path = scratch.write(&format!("{name}.pl"), format!("{text}\n{main}").as_bytes())?;
        Workload::compile(session, &path, &["main".to_owned()], sources)
    }
}

fn has_idle_main(program: &Program) -> bool {
    let main = Symbol::new("main", 0);
    let Some(index) = program.units.iter().position(|unit| *program.symbol(unit.name) == main)
    else {
        return false;
    };
    let others = program.units.iter().filter(|unit| *program.symbol(unit.name) != main);
    let mut operands = others.flat_map(|unit| unit.instructions()).flat_map(|it| &it.operands);
    !operands.any(|operand| match operand {
        Operand::Symbol(symbol) => *program.symbol(*symbol) == main,
        Operand::Unit(unit) => *unit as usize == index,
        _ => false,
    })
}

/// Says what an exit status means, if it means that the program did not do its work.
pub(crate) fn failure_of(status: i32) -> Option<&'static str> {
    match status {
        1 => Some("failed (exit status 1)"),
        2 => Some("ended with an error (exit status 2)"),
        _ => None,
    }
}

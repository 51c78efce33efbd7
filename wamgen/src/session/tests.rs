//! Sessions in this process, where a test can watch the engine.

use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};
use std::time::{Duration, Instant};

use wamgen_runtime::{FileError, Host, Launch, Patchable};

use super::*;

struct Console<'a> {
    input: &'a [u8],
    output: Vec<u8>,
}

impl Host for Console<'_> {
    fn read(&mut self, _: i32, buffer: &mut [u8]) -> std::result::Result<usize, FileError> {
        self.input.read(buffer).map_err(|_| FileError::Failed)
    }

    fn write(&mut self, _: i32, bytes: &[u8]) -> std::result::Result<(), FileError> {
        self.output.extend(bytes);
        Ok(())
    }
}

/// Gives a byte whenever asked, until some time after the program has been patched.
struct UntilPatched<'a> {
    memory: Patchable,
    original: &'a [u8],
    deadline: Instant,
    rounds_since: u32,
}

impl Host for UntilPatched<'_> {
    fn read(&mut self, _: i32, buffer: &mut [u8]) -> std::result::Result<usize, FileError> {
        let start = self.memory.program().cast::<u16>();
        // SAFETY: this is an aligned place in the program, which other threads reach atomically too.
        let opcode =
            |index| unsafe { AtomicU16::from_ptr(start.as_ptr().add(index)) }.load(Relaxed);
        let mut pairs = self.original.chunks_exact(2).enumerate();
        self.rounds_since += u32::from(pairs.any(|(index, it)| opcode(index).to_ne_bytes() != it));
        buffer[0] = b'x';
        Ok(usize::from(self.rounds_since < 10 && Instant::now() < self.deadline))
    }

    fn write(&mut self, _: i32, _: &[u8]) -> std::result::Result<(), FileError> {
        Ok(())
    }
}

#[test]
fn what_is_hot_is_replaced_while_it_runs() {
    const TEXT: &str = "
        main :- sum(500000, 0, 125000250000), ( get_code(-1) -> true ; main ).
        sum(0, Sum, Sum) :- !.
        sum(N, Sum0, Sum) :- Sum1 is Sum0 + N, M is N - 1, sum(M, Sum1, Sum).";
    let file = tempfile::NamedTempFile::with_suffix(".pl").unwrap();
    std::fs::write(&file, TEXT).unwrap();
    let mut sources = Sources::new();
    let mut session = Session::stock(&mut sources).unwrap();
    session.open_to_native_code();
    let inputs = Inputs { files: &[file.path().into()], goals: &["main".into()], keep: &[] };
    let compiled = session.compile(inputs, Start::Program, &mut sources).unwrap();
    let program = &session.machine().link(&compiled).unwrap();
    let mut engine = Engine::new(&session.emulator().unwrap());
    // SAFETY: the emulator is this session's, and the engine ends before the accelerator is stopped.
    let accelerator = unsafe { session.accelerate(&mut engine, program) }.unwrap();
    let mut host = UntilPatched {
        memory: engine.patchable(program),
        original: program.bytes(),
        deadline: Instant::now() + Duration::from_secs(300),
        rounds_since: 0,
    };
    let status = engine.run(&Launch { program, memory_limit: 1 << 28, arguments: &[] }, &mut host);
    accelerator.stop().transpose().unwrap();
    assert_eq!((status, host.rounds_since), (0, 10));
}

/// The command would compile the emulator again for each program.
#[test]
fn each_jit_runs_the_sample_programs() {
    let cases =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases/programs").read_dir().unwrap();
    let mut programs: Vec<_> = cases.map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    assert!(programs.len() >= 12);
    for &backend in backends::ALL {
        let mut sources = Sources::new();
        // Merged instructions take most of a C compiler's time.
        let chosen = if backend.name() == "c" { "ib,ts,cc,rw" } else { "all" };
        let generation = Generation::new(backend, Target::host(), None).unwrap();
        let generation = generation.with_transformations(chosen.parse().unwrap());
        let session = Session::Custom(Box::new(
            Custom::new(&built_in_spec(), generation, &mut sources).unwrap(),
        ));
        let emulator = session.emulator().unwrap();
        for path in &programs {
            let inputs =
                Inputs { files: std::slice::from_ref(path), goals: &["main".into()], keep: &[] };
            let compiled = session.compile(inputs, Start::Program, &mut sources).unwrap();
            let launch = Launch {
                program: &session.machine().link(&compiled).unwrap(),
                memory_limit: 1 << 28,
                arguments: &[],
            };
            let input = std::fs::read(path.with_extension("in")).unwrap_or_default();
            let mut console = Console { input: &input, output: Vec::new() };
            let status = Engine::new(&emulator).run(&launch, &mut console);
            let expected = std::fs::read_to_string(path.with_extension("out")).unwrap();
            let found = String::from_utf8(console.output).unwrap();
            assert_eq!(
                (status, found),
                (0, expected),
                "{} with {}",
                path.display(),
                backend.name()
            );
        }
    }
}

//! Every program on every board, through each back end that has it.

#[path = "../command/firmware/programs.rs"]
mod programs;
#[path = "../command/firmware/serial.rs"]
mod serial;

use programs::{programs, runs_abacus, runs_as_on_the_host};
use serial::{BOARDS, Serial};

use crate::support::{Run, repository};

fn runs_each_program(backend: &str) {
    let folder = programs();
    let satellite = repository("tests/cases/programs/satellite_diagnosis.out");
    for board in BOARDS {
        let options = format!("--board {board} --backend {backend}");
        for name in ["garbage", "input", "floats"] {
            runs_as_on_the_host(&folder, &format!("{name}.pl -g {name}"), &options);
        }
        runs_abacus(&options);

        let build = |program| folder.wamgen(&format!("build {program} -o out.elf {options}")).run();
        build("satellite_diagnosis.pl -g main").exits(0);
        let expected = std::fs::read_to_string(&satellite).unwrap();
        Serial::of_board(&folder, board, "out.elf").expect(&expected);
        build("input.pl -g input").exits(0);
        let mut serial = Serial::of_board(&folder, board, "out.elf");
        serial.expect("ready\n").send("1 + 1.\rstop.\r\na\x04").expect("1+1=2\n'\\n'a\n");
    }
}

#[test]
fn through_llvm() {
    runs_each_program("llvm");
}

#[test]
fn through_c() {
    runs_each_program("c");
}

#[test]
fn with_each_dispatch_and_with_native_code() {
    for options in ["--dispatch switch", "--dispatch tail", "--opt none", "--native"] {
        let options = format!("--board stm32f405 {options}");
        runs_as_on_the_host(&programs(), "satellite_diagnosis.pl -g main", &options);
    }
}

#[test]
fn top_levels() {
    programs().wamgen("build --board lm3s6965").run().refuses("a top level has the whole library");
    for board in ["ppce500", "riscv32-virt"] {
        let outcome = programs().wamgen(&format!("run --board {board}")).feed("X = f(y\x7fx).\n");
        outcome.prints("?- X = f(y\x08 \x08x).\nX = f(x).\n\n?- \n");
    }
}

/// They use much of the library, so anything that is wrongly left out is likely to show.
#[test]
fn the_sample_programs() {
    let files = repository("tests/cases/programs").read_dir().unwrap();
    let mut paths: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    assert!(paths.len() >= 12);
    for path in paths {
        let input = std::fs::read(path.with_extension("in")).unwrap_or_default();
        let expected = std::fs::read_to_string(path.with_extension("out")).unwrap();
        let folder = programs();
        folder.wamgen("run -g main --board ppce500").arg(path).feed(input).prints(&expected);
    }
}

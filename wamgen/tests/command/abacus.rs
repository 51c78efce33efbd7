//! The example machine, which gets every tool from its description alone.

use crate::support::{Folder, Run, repository};

const QUICK: &[&str] = &["sort", "roots"];
const ALL: &[&str] = &["fibonacci", "sieve", "integral", "sort", "roots"];

/// A folder with the machine in `abacus`, and its programs beside that.
fn abacus() -> Folder {
    let folder = Folder::new();
    folder.command("cp").arg("-r").arg(repository("examples/abacus")).arg(".").run().exits(0);
    folder.shell("cp abacus/programs/* .").run().exits(0);
    folder
}

fn answer(folder: &Folder, program: &str) -> String {
    String::from_utf8(folder.read(&format!("{program}.out"))).unwrap()
}

fn check_runs(programs: &[&str], options: &str) {
    let folder = abacus();
    for program in programs {
        let command = format!("run --spec abacus {program}.asm {options}");
        folder.wamgen(&command).run().prints(&answer(&folder, program));
    }
}

fn check_executables(programs: &[&str], target: &str, options: &str) {
    let folder = abacus();
    for program in programs {
        let command =
            format!("build --spec abacus {program}.asm -o built --target {target} {options}");
        folder.wamgen(&command).run().exits(0);
        folder.executable("built", target).run().prints(&answer(&folder, program));
    }
}

#[test]
fn each_back_end_runs_the_programs() {
    check_runs(ALL, "--backend cranelift");
    check_executables(ALL, "host", "--backend c");
    if cfg!(feature = "llvm") {
        check_executables(ALL, "host", "--backend llvm");
    }
}

#[test]
fn other_processors_run_the_programs() {
    check_executables(ALL, "powerpc", "");
    check_executables(QUICK, "cortex-m3", "");
}

#[test]
fn native_code_runs_the_programs() {
    check_executables(ALL, "host", "--native");
    check_executables(QUICK, "powerpc", "--native");
    check_runs(&["fibonacci"], "--native");
}

#[test]
fn wrong_programs_get_errors() {
    let folder = abacus();
    let array = "set 1, 3\n new_array 0, 1\n";
    for (code, message) in [
        ("call 0, main".to_owned(), "stack overflow"),
        ("call 255, main".to_owned(), "stack overflow"),
        ("divide 0, 0, 0".to_owned(), "division by zero"),
        ("remainder 0, 0, 0".to_owned(), "division by zero"),
        ("length 0, 0".to_owned(), "the register holds no array"),
        (format!("{array} load 2, 1, 0"), "the register holds no array"),
        (format!("{array} load 2, 0, 1"), "the index 3 is outside an array of length 3"),
        (format!("{array} set 1, -1\n store 0, 1, 1"), "the index -1 is outside"),
        ("set 0, -1\n new_array 0, 0".to_owned(), "negative length"),
        ("set 0, 0x2000000000000000\n new_array 0, 0".to_owned(), "no memory for the array"),
        ("again: new_array 1, 0\n jump again".to_owned(), "no memory for the array"),
        ("print 256".to_owned(), "wrong.asm:2:"),
    ] {
        folder.write("wrong.asm", format!(".unit main\n {code}\n stop\n"));
        let command = "run --spec abacus wrong.asm --backend cranelift --memory 1M";
        folder.wamgen(command).run().refuses(message);
    }
    folder.write("other.asm", ".unit other\n stop\n");
    folder.wamgen("run --spec abacus other.asm --backend cranelift").run().refuses("no unit named");
}

#[test]
fn a_listing_and_an_image_run_as_their_source_does() {
    let folder = abacus();
    let listing = folder.wamgen("disasm --spec abacus roots.asm --before").run().exits(0).stdout;
    folder.write("listed.asm", listing);
    folder.wamgen("build --spec abacus listed.asm --emit image").run().exits(0);
    let run = "run --spec abacus listed.img --backend cranelift";
    folder.wamgen(run).run().prints(&answer(&folder, "roots"));
}

#[test]
fn it_can_be_traced_profiled_tuned_and_explored() {
    let folder = abacus();
    let wamgen = |command: &str| {
        folder.wamgen(&format!("{command} --backend cranelift roots.asm")).run().exits(0)
    };
    wamgen("run --spec abacus --trace=newton").says("if_float_less");
    let profile = folder.wamgen("profile --spec abacus roots.asm").run().exits(0);
    assert!(profile.stdout.contains("float_divide"));
    wamgen("tune --spec abacus --no-timing -o tuned.ipl");
    assert!(String::from_utf8(folder.read("tuned.ipl")).unwrap().contains("if_float_less"));
    wamgen("run --spec tuned.ipl").prints(&answer(&folder, "roots"));
    assert!(wamgen("explore --spec abacus --vary im -n 1").stdout.contains("im"));
}

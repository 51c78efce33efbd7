//! Boards by name, and what their firmware leaves out. `tests/wide` has every program on every board.

mod float_abis;
mod ports;
mod programs;
mod reach;
mod serial;

use programs::{programs, runs_abacus, runs_as_on_the_host};
use serial::{BOARDS, Serial};

use crate::support::{Folder, HELLO, Run, repository};

/// Also uses the clock, standard error and the exit status.
fn runs_everything(options: &str) {
    let folder = programs();
    folder.write(
        "main.pl",
        "now(T) :- statistics(walltime, [T, _]).
        main :- now(T0), garbage, floats, input, repeat, now(T), T > T0 + 120, !,
            write(user_error, late), halt(5).",
    );
    runs_as_on_the_host(&folder, "garbage.pl floats.pl input.pl main.pl -g main", options);
    runs_abacus(options);
}

#[test]
fn stm32f405() {
    runs_everything("--board stm32f405");
}

#[test]
fn lm3s6965() {
    runs_everything("--board lm3s6965");
}

#[test]
fn ppce500() {
    runs_everything("--board ppce500");
}

#[test]
fn riscv32_virt_through_c() {
    runs_everything("--board riscv32-virt --backend c");
}

/// Links and runs a program on a copy of the board that has only so many kilobytes.
fn fits(program: &str, flash: u32, ram: u32, expected: &str) {
    let folder = programs();
    folder.wamgen("new small --from lm3s6965").run().exits(0);
    let map = String::from_utf8(folder.read("small/memory.ld")).unwrap();
    let small =
        map.replace("= 256K", &format!("= {flash}K")).replace("= 64K", &format!("= {ram}K"));
    assert!(!small.contains("256K") && !small.contains("64K"));
    folder.write("small/memory.ld", small);
    folder.wamgen(&format!("build {program} -g main --board small -o small.elf")).run().exits(0);
    Serial::of_board(&folder, "lm3s6965", "small.elf").expect(expected);
}

#[test]
fn hello_takes_56_kb_of_flash_and_16_of_ram() {
    fits("hello.pl", 56, 16, "hello\n");
}

#[test]
fn satellite_diagnosis_takes_112_kb_of_flash_and_48_of_ram() {
    let expected = repository("tests/cases/programs/satellite_diagnosis.out");
    fits("satellite_diagnosis.pl", 112, 48, &std::fs::read_to_string(expected).unwrap());
}

#[test]
fn files_to_flash_start_from_reset() {
    let folder = Folder::with(&[("hello.pl", HELLO)]);
    let build = "build hello.pl -g main --board stm32f405 --emit";
    folder.wamgen(build).arg("bin").run().exits(0).says("hello.bin: flash ");
    Serial::of_board(&folder, "stm32f405", "hello.bin").expect("hello\n");
    folder.wamgen(build).arg("hex").run().exits(0);
    assert!(folder.read("hello.hex").starts_with(b":020000040800F2"), "not at the start of flash");
    folder
        .shell("arm-none-eabi-objcopy -I ihex -O binary hello.hex again && cmp again hello.bin")
        .run()
        .exits(0);
}

#[test]
fn the_top_level_echoes_edits_and_takes_clauses() {
    let folder = Folder::new();
    folder.wamgen("build --board stm32f405").run().exits(0).says("wam.elf: flash ");
    folder.shell("arm-none-eabi-objcopy -O binary wam.elf flash").run().exits(0);
    // Tabling, the least of the parts that are left out, would add 20 KB.
    let kilobytes = folder.read("flash").len() / 1024;
    assert!(kilobytes < 405, "the top level takes {kilobytes} KB");
    let mut serial = Serial::of_board(&folder, "stm32f405", "wam.elf");
    serial
        .expect("?- ")
        .send("X is 6 * 8\x7f7.\r")
        .expect("X is 6 * 8\x08 \x087.\r\nX = 42.\r\n\r\n?- ");
    serial.send("[user].\r").expect("[user].\r\n");
    serial.send("p(é).\rp(X) :- X is sqrt(4).\r\x04").expect("p(é).\r\np(X) :- X is sqrt(4).\r\n");
    serial.expect("true.\r\n\r\n?- ").send("p(X).\r").expect("p(X).\r\nX = é ");
    serial.send(";").expect(";\r\nX = 2.0.\r\n\r\n?- ");
    serial.send("use_module(library(clpfd)).\r").expect("use_module(library(clpfd)).\r\n");
    serial.expect("Error: this firmware has no clpfd; build it with --keep '(#=)/2'");
}

#[test]
fn boards_are_listed_and_can_be_copied() {
    let folder = Folder::new();
    let listed = folder.wamgen("targets").run().exits(0).stdout;
    for board in BOARDS {
        assert!(listed.contains(&format!("\n{board} ")), "{listed}");
        folder.wamgen(&format!("new {board}-copy --from {board}")).run().says("a board").exits(0);
        assert!(folder.list(&format!("{board}-copy")).contains(&"memory.ld".to_owned()));
    }
    let readme = folder.path("lm3s6965-copy/README.md");
    assert_eq!(crate::manual::follow(&readme, &folder, "lm3s6965-copy"), 2);
}

#[test]
fn mistakes_are_explained() {
    let folder = Folder::with(&[("hello.pl", HELLO), ("empty/notes.txt", ""), ("port.c", "")]);
    let build = |options: &str| folder.wamgen(&format!("build hello.pl -g main {options}")).run();
    build("--board stm32f407").refuses("did you mean `stm32f405`");
    build("--board empty").refuses("empty is not a board: it has no board.toml");
    build("--board lm3s6965 --target powerpc").refuses("cannot be used with");
    build("--board lm3s6965 --platform port.c").refuses("takes no --platform");
    build("--board lm3s6965 --emit lib").refuses("whole firmware");
    build("--board lm3s6965 --emit c").refuses("name a folder with -o");
    build("--board lm3s6965 --memory 1M").refuses("does not fit: ram overflowed by");
    build("--emit hex").refuses("only firmware");
    build("--report-size").refuses("about linked firmware");

    folder.wamgen("new own --from lm3s6965").run().exits(0);
    build("--board own -o own/uart.c").refuses("would overwrite the input");
    folder.write("own/serial.c", "");
    build("--board own").refuses("serial.c has the name of one of wamgen's own");
    folder.write("own/board.toml", "target = \"cortex-m3\"\ncpus = \"cortex-m3\"\n");
    build("--board own").refuses("own/board.toml:2: unknown field `cpus`");
    folder.write("own/board.toml", "target = \"powerpc\"\n");
    build("--board own").refuses("has an operating system");
    folder.write("own/board.toml", "target = \"cortex-m3\"\n");
    folder.wamgen("run hello.pl -g main --board own").run().refuses("no emulator is known for own");
    assert_eq!(folder.list("."), ["empty", "hello.pl", "own", "port.c"]);
}

//! Firmware for the Cortex-M3.

use wamgen_ir::toolchain::MemoryUse;

use crate::support::{Folder, Outcome, Run, repository};

/// Builds `main.pl`, checks that it fits the board, and runs it.
fn run_firmware(folder: &Folder, options: &str) -> Outcome {
    folder
        .wamgen(&format!("build main.pl -g main --target cortex-m3 {options}"))
        .run()
        .exits(0)
        .says("main.elf: flash ");
    let used = MemoryUse::of(&folder.read("main.elf")).unwrap();
    assert!(used.flash <= 256 << 10 && used.ram <= 128 << 10, "{used:?}");
    folder.executable("main.elf", "cortex-m3").run()
}

#[test]
fn satellite_diagnosis() {
    let case = repository("tests/cases/programs/satellite_diagnosis.pl");
    let folder = Folder::with(&[("main.pl", &std::fs::read_to_string(&case).unwrap())]);
    let expected = std::fs::read_to_string(case.with_extension("out")).unwrap();
    run_firmware(&folder, "").prints(&expected);
    run_firmware(&folder, "--backend c").prints(&expected);
}

#[test]
fn native_code() {
    let case = repository("tests/cases/programs/satellite_diagnosis.pl");
    let expected = std::fs::read_to_string(case.with_extension("out")).unwrap();
    let folder = Folder::new();
    folder.wamgen("run -g main --native --target cortex-m3").arg(case).run().prints(&expected);
}

#[test]
fn garbage_is_collected_and_a_full_arena_is_an_error() {
    let text = "spin(0, Last, Last) :- !.
        spin(N, _, Last) :- M is N - 1, spin(M, f(N, [M, N]), Last).
        grow(List) :- grow([x|List]), List = [].
        :- dynamic(fact/1).
        store :- repeat, assertz(fact(f(1, 2, 3))), fail.
        survive(Goal) :- catch(Goal, error(resource_error(_), _), (retractall(fact(_)), write(caught), nl)).
        main :- survive(grow([])), survive(store), spin(300000, none, Last), write(Last), nl, halt(3).";
    let outcome = run_firmware(&Folder::with(&[("main.pl", text)]), "").exits(3);
    assert_eq!(outcome.stdout, "caught\ncaught\nf(1,[0,1])\n");
}

#[test]
fn computed_names_need_keeping() {
    let text = ":- public(sum_list/2).
        try(Prefix) :- atom_concat(Prefix, '_list', Name), catch(call(Name, [1, 2], X), _, X = gone), write(X), nl.
        main :- try(sum), try(max), try(min).";
    run_firmware(&Folder::with(&[("main.pl", text)]), "--keep max_list/2").prints("3\n2\ngone\n");
}

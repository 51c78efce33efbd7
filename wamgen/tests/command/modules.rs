//! Modules, and choosing the dialect that has them. `tests/cases/modules/main.out` is what SWI-Prolog prints.

use crate::support::{Folder, Run, repository};

fn program() -> (Folder, String) {
    let (folder, case) = (Folder::new(), repository("tests/cases/modules"));
    for name in ["main.pl", "stack.pl", "queue.pl", "tools.pl"] {
        folder.copy(&case.join(name));
    }
    (folder, std::fs::read_to_string(case.join("main.out")).unwrap())
}

#[test]
fn every_way_in_prints_what_swipl_prints() {
    let (folder, expected) = program();
    folder.wamgen("build").run().exits(0);
    for script in [
        "swipl -q -g main -t halt main.pl",
        "$WAMGEN run --dialect swi main.pl -g main",
        "$WAMGEN run --dialect swi main.pl -g main --native",
        "WAMGEN_DIALECT=swi $WAMGEN run -g 'consult(main), main'",
        "$WAMGEN build --dialect swi main.pl -g main 2>log && ./main",
        "$WAMGEN build --dialect swi main.pl -g main --native 2>log && ./main",
        "./wam --dialect swi main.pl -g main",
        "WAMGEN_DIALECT=swi ./wam main.pl -g main",
        "$WAMGEN build --dialect swi -o swi_wam 2>log && ./swi_wam main.pl -g main",
        "$WAMGEN build --dialect swi main.pl --emit image 2>log && ./wam main.img -g main",
        "$WAMGEN run main.img -g main",
    ] {
        eprintln!("{script}");
        folder.shell(script).run().exits(0).prints(&expected).quietly();
    }
}

#[test]
fn the_default_dialect_names_the_other_when_modules_clash() {
    program().0.wamgen("run main.pl -g main").run().refuses("--dialect swi");
}

#[test]
fn an_unknown_dialect_is_refused() {
    let folder = Folder::new();
    folder.wamgen("build").run().exits(0);
    for script in [
        "$WAMGEN run --dialect yap -g true",
        "WAMGEN_DIALECT=yap $WAMGEN run -g true",
        "./wam --dialect=yap -g true",
    ] {
        folder.shell(script).run().refuses("the dialects are iso and swi");
    }
    folder.shell("WAMGEN_DIALECT=yap $WAMGEN run --dialect iso -g true").run().exits(0);
}

#[test]
fn a_program_in_the_swi_dialect_runs_in_spite_of_an_error() {
    let folder = Folder::with(&[("main.pl", "a(1).\na(2 b).\na(4).")]);
    let outcome = folder.wamgen("run --dialect swi main.pl -g forall(a(X),print(X))").run();
    outcome.exits(0).prints("14").says("main.pl:2:");
}

#[test]
fn the_default_dialect_ignores_what_a_module_exports() {
    let folder = Folder::with(&[("main.pl", ":- module(m, [main, other/1]).\nmain :- write(ok).")]);
    folder.wamgen("run main.pl -g main").run().exits(0).prints("ok").quietly();
}

//! imProlog on its own, and changed machine descriptions.

use crate::support::{Folder, HELLO, Run, repository};

const BACKENDS: &[&str] = &[
    #[cfg(feature = "llvm")]
    "llvm",
    "c",
    "cranelift",
];

fn lights() -> (Folder, String) {
    let (folder, case) = (Folder::new(), repository("tests/cases/improlog/lights.ipl"));
    folder.copy(&case);
    folder.copy(&case.with_extension("c"));
    (folder, std::fs::read_to_string(case.with_extension("out")).unwrap())
}

#[test]
fn exports_link_with_c() {
    let (folder, expected) = lights();
    for backend in BACKENDS {
        folder.wamgen(&format!("build lights.ipl --emit obj --backend {backend}")).run().exits(0);
        folder.shell("cc lights.c lights.o && ./a.out").run().prints(&expected);
    }
    folder
        .shell("$WAMGEN lights.ipl --emit lib && cc lights.c liblights.a && ./a.out")
        .run()
        .prints(&expected);
    folder.wamgen("lights.ipl lights.c --target powerpc").run().exits(0);
    folder.executable("lights", "powerpc").run().prints(&expected);
    folder
        .wamgen("lights.ipl lights.c --emit c")
        .run()
        .refuses("would overwrite the input lights.c");
}

#[test]
fn code_for_this_very_processor() {
    let (folder, expected) = lights();
    for backend in BACKENDS {
        folder
            .wamgen(&format!("lights.ipl lights.c --cpu native --backend {backend}"))
            .run()
            .exits(0);
        folder.executable("lights", "host").run().prints(&expected);
    }
}

#[test]
fn every_kind_of_text() {
    let (folder, _) = lights();
    let kinds = [("c", "bool may_go("), ("clif", "block0"), ("asm", "may_go:"), ("ir", "may_go")];
    for (kind, expected) in
        kinds.into_iter().chain(cfg!(feature = "llvm").then_some(("llvm", "@may_go(")))
    {
        let text = folder.wamgen(&format!("lights.ipl -o - --emit {kind}")).run().exits(0).stdout;
        assert!(text.contains(expected), "{kind}:\n{text}");
    }
    folder
        .wamgen("lights.ipl --emit clif --backend c")
        .run()
        .refuses("only the cranelift back end");
}

#[test]
fn rejected_programs_are_refused_at_the_marked_line() {
    let paths: Vec<_> = repository("tests/cases/improlog/reject")
        .read_dir()
        .unwrap()
        .map(|it| it.unwrap().path())
        .collect();
    assert!(paths.len() >= 4);
    for path in paths {
        let line = std::fs::read_to_string(&path)
            .unwrap()
            .lines()
            .position(|line| line.contains("% error"))
            .unwrap()
            + 1;
        let folder = Folder::new();
        for command in ["check", "build --emit obj"] {
            folder.wamgen(command).arg(&path).run().refuses(&format!("{}:{line}:", path.display()));
        }
        assert_eq!(folder.list("."), [""; 0]);
    }
}

#[test]
fn an_edited_instruction_changes_the_behaviour() {
    const ALIAS: &str = ":- ins_alias(halt, halt).";
    const EDITED: &str =
        ":- pred halt_with_42.\nhalt_with_42 :- stop_ins(42).\n:- ins_alias(halt, halt_with_42).";
    let folder = Folder::with(&[("hello.pl", HELLO)]);
    for (name, text) in wamgen_wam_spec::FILES {
        folder.write(&format!("copy/{name}"), text.replace(ALIAS, EDITED));
    }
    folder.write("copy/library/extra.pl", ":- public([extra/0]).\nextra :- write(extra).");
    let outcome = folder.wamgen("run --spec copy --backend cranelift -g extra").run().exits(42);
    assert_eq!(outcome.stdout, "extra");
    folder
        .wamgen("run hello.pl -g main --spec copy/machine --backend cranelift --opt none")
        .run()
        .exits(42);
}

#[test]
fn a_file_may_extend_the_built_in_machine() {
    let text =
        ":- include(wam).\n:- pred answer(-Term) :: tagged + builtin.\nanswer := ~make_int(42).";
    let folder = Folder::with(&[("more.ipl", text), ("main.pl", "main :- answer(X), write(X).")]);
    folder
        .wamgen("run more.ipl main.pl -g main --backend cranelift --dispatch switch")
        .run()
        .prints("42");
}

#[test]
fn the_built_in_machine_and_library_have_no_warnings() {
    for target in ["host", "powerpc", "cortex-m3"] {
        Folder::new()
            .wamgen(&format!("check --target {target}"))
            .arg(repository("wam-spec"))
            .run()
            .prints("")
            .quietly();
    }
}

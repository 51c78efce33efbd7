//! The sample programs give their recorded output with every back end. The wide tests have more targets.

mod running;

use running::{check, check_images, check_pair, with_arguments};

use crate::support::{Folder, Run, repository};

#[test]
fn stock() {
    let folder = Folder::new();
    for set in ["programs", "hard"] {
        check(set, |program| with_arguments(folder.wamgen("run"), program));
    }
}

#[test]
fn stock_collecting_often() {
    let folder = Folder::new();
    for set in ["programs", "hard"] {
        check(set, |program| {
            with_arguments(folder.wamgen("run -g set_prolog_flag(gc_stress,true)"), program)
        });
    }
}

#[test]
fn garbage_takes_little_memory() {
    let folder = Folder::new();
    for case in ["gc_plain_loop", "gc_control_loops"] {
        let program = repository("tests/cases/hard").join(case).with_extension("pl");
        let expected = std::fs::read_to_string(program.with_extension("out")).unwrap();
        with_arguments(folder.wamgen("run --memory 8M"), &program).run().prints(&expected);
    }
}

#[test]
fn benchmarks_get_their_answers() {
    let folder = Folder::new();
    let sets = repository("benches/programs").read_dir().unwrap();
    let programs: Vec<_> = sets.flat_map(|set| set.unwrap().path().read_dir().unwrap()).collect();
    assert!(programs.len() >= 41);
    for program in programs {
        folder.wamgen("run -g benchmark").arg(program.unwrap().path()).run().prints("").quietly();
    }
}

#[test]
fn stock_executables() {
    let folder = Folder::new();
    check("programs", |program| {
        with_arguments(folder.wamgen("build -o case"), program).run().exits(0);
        folder.executable("case", "host")
    });
}

fn check_native(options: &str, target: &str, set: &str) {
    let folder = Folder::new();
    check(set, |program| {
        let build = folder.wamgen(&format!("build --native --target {target} -o case {options}"));
        with_arguments(build, program).run().exits(0);
        folder.executable("case", target)
    });
}

#[test]
fn native_code() {
    check_native("", "host", "programs");
    check_native("", "host", "hard");
    let folder = Folder::new();
    check("hard", |program| with_arguments(folder.wamgen("run --native"), program));
}

#[test]
#[cfg(feature = "llvm")]
fn native_code_on_powerpc() {
    check_native("--backend llvm", "powerpc", "programs");
}

#[test]
fn c_on_the_host() {
    check_pair("c", "host");
}

#[test]
fn cranelift_on_every_target() {
    check_pair("cranelift", "host");
    check_pair("cranelift", "aarch64");
    Folder::new().wamgen("--backend cranelift --target powerpc").run().refuses("llvm");
}

#[test]
#[cfg(feature = "llvm")]
fn llvm_on_the_host() {
    let folder = check_pair("llvm", "host");
    check("programs", |program| with_arguments(folder.executable("wam", "host"), program));
}

#[test]
#[cfg(feature = "llvm")]
fn llvm_on_powerpc() {
    let folder = check_pair("llvm", "powerpc");
    check_images(&folder, "powerpc", "hard");
    check("programs", |program| with_arguments(folder.executable("wam", "powerpc"), program));
    check("programs", |program| {
        with_arguments(folder.wamgen("build --backend llvm --target powerpc -o case"), program)
            .run()
            .exits(0);
        folder.executable("case", "powerpc")
    });
    folder
        .wamgen("--backend llvm --target powerpc --dispatch tail")
        .run()
        .refuses("no tail dispatch");
}

#[test]
fn emitted_c_is_clean() {
    let folder = Folder::new();
    folder.wamgen("build --emit c --dispatch switch -o wam.c").run().exits(0);
    for compiler in ["gcc", "clang"] {
        let flags = "-std=c11 -pedantic -Wall -Wextra -Werror -fsyntax-only";
        folder.shell(&format!("{compiler} {flags} wam.c")).run().exits(0).quietly();
    }
    folder
        .shell("clang -fsanitize=address,undefined -fno-sanitize-recover=all wam.c -lm -o wam")
        .run()
        .exits(0);
    check("programs", |program| with_arguments(folder.executable("wam", "host"), program));
}

#[test]
fn emitted_c_as_a_folder() {
    let folder = Folder::with(&[("hello.pl", crate::support::HELLO)]);
    folder.wamgen("build hello.pl -g main --emit c --opt none -o sources").run().exits(0);
    folder
        .shell("clang -Wall -Wextra -Werror sources/*.c -lm -o hello && ./hello")
        .run()
        .prints("hello\n");
}

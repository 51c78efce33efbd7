//! The user's choice of compiler, flags and processor.

use crate::support::{Folder, Run, repository};

fn tiny() -> Folder {
    let folder = Folder::new();
    folder.wamgen("new tiny").run().exits(0);
    folder
}

/// The compiler's name and flags stay the same, while what they stand for changes.
#[test]
fn the_cache_knows_what_a_compiler_stands_for() {
    let folder = tiny();
    let assembly = |compiler: &str| {
        folder.write("cc", format!("#!/bin/sh\nexec {compiler} \"$@\"\n"));
        let script = "chmod +x cc; CC=$PWD/cc WAMGEN_CACHE=cache $WAMGEN build tiny/machine.ipl --backend c --emit obj";
        folder.shell(&format!("{script} -o tiny.o")).run().exits(0);
        folder.list("cache").len()
    };
    let counts = ["gcc", "gcc", "clang", "gcc -march=native"].map(assembly);
    assert_eq!(counts, [1, 1, 2, 3]);
}

#[test]
fn tail_dispatch_needs_no_stack_whatever_the_flags() {
    let folder = tiny();
    let program = ".unit main\n push 3000000\nagain:\n push -1\n add\n duplicate\n jump_unless_zero again\n print\n stop\n";
    folder.write("long.asm", program);
    for flags in ["--coverage", "-fno-optimize-sibling-calls", "-finstrument-functions"] {
        let mut build =
            folder.wamgen("build tiny/machine.ipl long.asm --backend c --dispatch tail -o long");
        build.env("CC", "gcc").env("CFLAGS", flags).run().exits(0);
        folder.shell("ulimit -s 1024; GCOV_PREFIX=$PWD ./long").run().prints("0\n");
    }
}

#[test]
fn recursion_stays_in_one_function_without_tail_calls() {
    let folder = Folder::new();
    let abacus = repository("examples/abacus");
    let native = |options: &str| {
        let mut build = folder.wamgen(&format!("build --native --backend c {options} --spec"));
        build.arg(&abacus).arg(abacus.join("programs/fibonacci.asm")).run().exits(0).stdout
    };
    let text = native("--emit ir -o -");
    let functions = text.split("\nfunction ").filter(|it| it.starts_with("@\"native fibonacci/0"));
    let leaves_for_itself: Vec<_> =
        functions.map(|it| it.contains("return @wam_program")).collect();
    assert_eq!(leaves_for_itself, [false; 3]);
    native("-o fibonacci");
    folder.executable("fibonacci", "host").run().prints("9227465\n");
}

#[cfg(feature = "llvm")]
#[test]
fn a_processor_is_refused_with_the_reason() {
    let folder = Folder::new();
    folder.wamgen("--target powerpc --cpu e500").run().refuses("SPE");
    folder.wamgen("--target powerpc --cpu power9").run().refuses("is for powerpc64 targets");
}

//! Compiling, linking and running C for each named target.

use wamgen_ir::Target;
use wamgen_ir::toolchain::{Inputs, MemoryUse, Scratch, Source, Toolchain, write_atomically};

fn greeting() -> Inputs {
    let main = "#include \"status.h\"\nint main(void) { puts(\"hello\"); return STATUS; }\n";
    let header = Source::new("status.h", "#include <stdio.h>\n#define STATUS 7\n");
    Inputs { sources: vec![Source::new("main.c", main), header], ..Inputs::default() }
}

#[test]
fn every_target_runs_a_program() {
    let scratch = Scratch::new().unwrap();
    for target in Target::named() {
        let toolchain = Toolchain::new(&target);
        let (path, bytes) =
            (scratch.path().join("a b"), toolchain.executable(&greeting()).unwrap());
        write_atomically(&path, &bytes, true).unwrap();
        let output = toolchain.command(&path).unwrap().output().unwrap();
        assert_eq!((&*output.stdout, output.status.code()), (&b"hello\n"[..], Some(7)), "{target}");
        if !target.is_hosted() {
            let MemoryUse { flash, ram, code } = MemoryUse::of(&bytes).unwrap();
            assert!(
                code <= flash && flash < 16384 && (8192..16384).contains(&ram),
                "{flash} {ram}"
            );
        }
    }
}

#[test]
fn output_is_the_same_every_time() {
    let toolchain = Toolchain::new(&Target::host());
    let inputs = Inputs { compile_flags: vec!["-g".into()], ..greeting() };
    for make in [Toolchain::executable, Toolchain::archive, Toolchain::object] {
        assert!(make(&toolchain, &inputs).unwrap() == make(&toolchain, &inputs).unwrap());
    }
}

#[test]
fn failing_tools_are_explained() {
    let message = |target| Toolchain::new(&target).executable(&greeting()).unwrap_err().to_string();
    let absent = message(Target::host().with_linker("no-such-compiler -O1"));
    assert!(absent.starts_with("cannot run `no-such-compiler`"), "{absent}");
    assert_eq!(message(Target::host().with_linker("false")), "`false` failed (exit status: 1)");
    let packages = Toolchain::new(&Target::parse("powerpc64le").unwrap()).packages();
    assert_eq!(packages.unwrap(), "gcc-powerpc64le-linux-gnu libc6-dev-ppc64el-cross");
}

#[test]
fn writing_follows_links_and_leaves_nothing_behind() {
    let scratch = Scratch::new().unwrap();
    let (file, link) = (scratch.write("file", b"old").unwrap(), scratch.path().join("link"));
    std::os::unix::fs::symlink(&file, &link).unwrap();
    write_atomically(&link, b"new", false).unwrap();
    assert_eq!(std::fs::read(&file).unwrap(), b"new");
    let error = write_atomically(&scratch.path().join("absent/file"), b"", false).unwrap_err();
    assert!(error.to_string().contains("absent/file: No such file"), "{error}");
    assert!(write_atomically(scratch.path(), b"", false).is_err());
    assert_eq!(std::fs::read_dir(scratch.path()).unwrap().count(), 2);
}

//! Output is whole or absent, never replaces an input, and is the same every time.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::support::{Folder, HELLO, Run, eventually, wait};

/// A folder with an old output, and an empty `tmp` for temporary files.
fn workplace() -> Folder {
    let folder = Folder::with(&[("hello.pl", HELLO), ("old", "old")]);
    std::fs::create_dir(folder.path("tmp")).unwrap();
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(folder.read("old"), b"old");
    assert_eq!(folder.list("."), ["hello.pl", "old", "tmp"]);
    assert_eq!(folder.list("tmp"), [""; 0]);
}

#[test]
fn an_input_is_never_overwritten() {
    let folder =
        Folder::with(&[("main.pl", ":- include(hello)."), ("hello.pl", HELLO), ("script", HELLO)]);
    std::os::unix::fs::symlink("main.pl", folder.path("link")).unwrap();
    for arguments in
        ["main.pl -o ./main.pl", "main.pl -o hello.pl", "main.pl -o link --emit image", "script"]
    {
        folder.wamgen(arguments).run().refuses("would overwrite the input");
    }
    assert_eq!(folder.read("hello.pl"), HELLO.as_bytes());
}

#[test]
fn a_header_goes_only_beside_a_library_that_is_a_file() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("/dev/null", folder.path("null")).unwrap();
    folder.wamgen("build --emit lib -o null").run().exits(0);
    folder.wamgen("build --emit lib -o wamgen.h").run().refuses("as its header is");
    assert_eq!(folder.list("."), ["null"]);
}

#[test]
fn a_failing_or_missing_linker() {
    let folder = workplace();
    folder
        .wamgen("hello.pl -o old --linker false")
        .env("TMPDIR", folder.path("tmp"))
        .run()
        .refuses("`false` failed");
    folder
        .wamgen("hello.pl -o old")
        .env("TMPDIR", folder.path("tmp"))
        .env("PATH", "")
        .run()
        .refuses("apt install gcc");
    assert_untouched(&folder);
}

#[test]
fn a_full_disk() {
    let folder = workplace();
    let long = format!("main :- write('{}').", "a".repeat(5000));
    folder.write("hello.pl", long);
    folder
        .shell("ulimit -f 1; TMPDIR=tmp $WAMGEN hello.pl --emit image -o old")
        .run()
        .refuses("cannot write old");
    folder.wamgen("hello.pl --emit image -o /dev/full").run().refuses("No space left");
    folder.shell("$WAMGEN targets >/dev/full").run().refuses("No space left");
    folder.shell("$WAMGEN --help >/dev/full").run().refuses("No space left");
    folder.shell("$WAMGEN run hello.pl -g main >/dev/full").run().exits(2);
    assert_untouched(&folder);
}

#[test]
fn ctrl_c_while_linking() {
    let slow = "#!/bin/sh\ntouch \"$(dirname \"$0\")/started\"; exec sleep 5";
    let (folder, tools) = (workplace(), Folder::with(&[("slow", slow)]));
    // A copy, since another test's child may still hold the file that this process wrote.
    tools.shell("install slow linker").run().exits(0);
    let mut command = folder.wamgen("hello.pl -o old --linker");
    command.arg(tools.path("linker")).env("TMPDIR", folder.path("tmp"));
    let child = command.stdin(Stdio::null()).spawn().unwrap();
    assert!(eventually(|| tools.path("started").exists()));
    // A test run in the background inherits an ignored SIGINT, and wamgen treats both signals alike.
    folder.shell(&format!("kill -TERM {}", child.id())).run().exits(0);
    assert_eq!(wait(child).signal(), Some(libc::SIGTERM));
    assert_untouched(&folder);
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    let folder =
        Folder::with(&[("yes.pl", "main :- repeat, catch((write(y), nl), _, true), fail.")]);
    folder.wamgen("yes.pl -g main").run().exits(0);
    for command in ["$WAMGEN run yes.pl -g main", "./yes"] {
        folder
            .shell(&format!("{command} | head -n 1; echo ${{PIPESTATUS[0]}}"))
            .run()
            .prints("y\n2\n")
            .quietly();
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let text = "a --> [x], a.\n:- dynamic(b/1).\nb(f(_, 1.5)).\nmain :- b(X), write(X).";
    for kind in ["exe", "lib", "obj", "image", "ir"] {
        let [first, second] = [(); 2].map(|()| {
            let folder = Folder::with(&[("main.pl", text)]);
            folder.wamgen(&format!("main.pl -g main -o out --emit {kind}")).run().exits(0);
            folder.read("out")
        });
        assert!(first == second, "{kind}");
    }
}

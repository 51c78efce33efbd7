//! An engine shares its process: with signals, descriptors, limits and the code of a host.

use crate::support::{Folder, HELLO, Run, repository};

#[test]
fn a_c_host_keeps_its_signals_pipes_and_threads() {
    let folder = Folder::with(&[("host.c", include_str!("guest/host.c"))]);
    let script =
        "$WAMGEN build --emit lib && cc -Wall -Wextra -Werror -pthread host.c libwam.a -lm -o host";
    folder.shell(script).run().exits(0);
    for part in ["timer", "interrupt", "pipe", "size", "threads"] {
        folder.executable("host", "host").arg(part).run().prints(&format!("{part} passed\n"));
    }
}

#[test]
fn python_loads_an_engine_as_a_shared_library() {
    let page = std::fs::read_to_string(repository("docs/embedding.md")).unwrap();
    let block = |language| page.split_once(language).unwrap().1.split_once("```").unwrap().0;
    let folder = Folder::with(&[("split.py", block("```python\n"))]);
    let script = format!("set -e; wamgen() {{ \"$WAMGEN\" \"$@\"; }}\n{}", block("```shell\n"));
    folder.shell(&script).run().prints("a\nab\nabc\n");
}

#[test]
fn every_back_end_makes_code_for_a_shared_library() {
    let folder = Folder::new();
    folder.wamgen("new tiny").run().exits(0);
    let llvm = cfg!(feature = "llvm").then_some("llvm");
    for backend in ["c", "cranelift"].into_iter().chain(llvm) {
        let script = format!(
            "$WAMGEN build tiny/machine.ipl tiny/squares.asm --native --backend {backend} --emit obj -o tiny.o &&
             cc -shared -Wl,-z,text tiny.o -lm -o tiny.so"
        );
        folder.shell(&script).run().exits(0);
    }
}

#[test]
fn a_file_does_not_take_the_place_of_a_closed_standard_stream() {
    let text = "main :- open(data, write, S), write(S, kept),
        catch((write(lost), flush_output), error(io_error(_, _), _), write(S, ' and told')),
        catch((write(user_error, lost), flush_output(user_error)), _, true), close(S).";
    let folder = Folder::with(&[("main.pl", text)]);
    folder.wamgen("build main.pl -g main -o main").run().exits(0);
    for closing in [">&-", "<&- >&- 2>&-"] {
        folder.shell(&format!("./main {closing}")).run();
        assert_eq!(String::from_utf8(folder.read("data")).unwrap(), "kept and told");
    }
}

#[test]
fn a_limit_on_data_leaves_room_to_run() {
    let folder = Folder::with(&[("hello.pl", HELLO)]);
    folder.shell("ulimit -d 400000; $WAMGEN run hello.pl -g main").run().prints("hello\n");
    folder.shell("ulimit -d 20000; $WAMGEN targets").run().exits(0);
}

/// The kept file is the first release's `hosted.c`.
#[test]
fn a_platform_file_of_the_first_release_still_works() {
    let folder = Folder::with(&[("hello.pl", HELLO), ("port.c", include_str!("kept/port1.c"))]);
    folder.wamgen("build hello.pl -g main --platform port.c -o hello").run().exits(0);
    folder.executable("hello", "host").run().prints("hello\n");
}

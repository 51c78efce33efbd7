//! `--native` changes how fast a program runs, and nothing else. The sample programs are in `cases`.

use crate::support::{Folder, HELLO, Run};

/// Runs long enough to be compiled on the way, and meanwhile collects, throws and backtracks.
const BUSY: &str = "
main :- rounds(3000, 0, Sum), write(Sum), nl.
rounds(0, Sum, Sum) :- !.
rounds(N, Sum0, Sum) :-
    numlist(1, 300, List), reversed(List, [First|_]),
    catch(( member(X, List), X > 200, throw(found(X)) ), found(Found), true),
    Large is First * 4611686018427387904 // 4611686018427387904,
    Sum1 is Sum0 + Large + Found, M is N - 1,
    rounds(M, Sum1, Sum).
reversed([], []).
reversed([X|Xs], Ys) :- reversed(Xs, Zs), append(Zs, [X], Ys).
";

#[test]
fn a_running_program_is_compiled_under_each_dispatch() {
    let folder = Folder::with(&[("busy.pl", BUSY)]);
    for options in ["", "--backend cranelift", "--backend cranelift --dispatch switch"] {
        let command = format!("run busy.pl -g main --native --memory 8M {options}");
        folder.wamgen(&command).run().prints("1503000\n").quietly();
    }
}

#[test]
fn each_back_end_builds_native_code() {
    let folder = Folder::with(&[("busy.pl", BUSY)]);
    for options in ["", "--backend c --opt ib,rw", "--backend cranelift"] {
        folder.wamgen(&format!("build busy.pl -g main --native -o busy {options}")).run().exits(0);
        folder.executable("busy", "host").run().prints("1503000\n");
    }
}

#[test]
fn generated_text_has_the_emulator_and_the_native_code() {
    let folder = Folder::with(&[("busy.pl", BUSY)]);
    let text = folder.wamgen("build busy.pl -g main --native --emit ir -o -").run().exits(0).stdout;
    for name in ["native reversed/2", "native append/3", "@machine_main", "@wam_program"] {
        assert!(text.contains(name), "{name}");
    }
}

#[test]
fn a_native_caller_sees_a_reloaded_predicate() {
    let first =
        "main :- show, consult(second), show.\nshow :- word(W), write(W), nl.\nword(old).\n";
    let folder = Folder::with(&[("first.pl", first), ("second.pl", "word(new).\n")]);
    folder.wamgen("build first.pl -g main --native -o first").run().exits(0);
    folder.executable("first", "host").run().prints("old\nnew\n");
}

#[test]
fn there_must_be_a_program_and_an_emulator() {
    let folder = Folder::with(&[("hello.pl", HELLO)]);
    folder.wamgen("build --native").run().refuses("name the program's files");
    folder.wamgen("build hello.pl --native --emit image").run().refuses("anything but an image");
}

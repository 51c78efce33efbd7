//! Goals, exit statuses, arguments and options, the same under `run` and in what `build` makes.

use crate::support::{Folder, HELLO, Outcome, Run, repository, run_main};

/// The outcomes under `run`, in a built executable, and on a bare emulator from source and from an image.
fn every_way(text: &str, goal: &str, arguments: &str) -> Vec<Outcome> {
    let folder = Folder::with(&[("main.pl", text)]);
    let build =
        format!("$WAMGEN build && $WAMGEN main.pl {goal} -o built && $WAMGEN main.pl --emit image");
    folder.shell(&build).run().exits(0);
    let commands = [format!("$WAMGEN run main.pl {goal} --"), "./built".into()];
    let bare = ["main.pl", "main.img"].map(|file| format!("./wam {file} {goal} --"));
    commands
        .iter()
        .chain(&bare)
        .map(|command| folder.shell(&format!("{command} {arguments}")).run())
        .collect()
}

#[test]
fn exit_statuses() {
    let text = "main :- write(out), current_prolog_flag(argv, [Way]), end(Way).
                end(succeed).  end(halt) :- halt(7).  end(raise) :- atom_length(_, _).";
    for (way, status) in [("succeed", 0), ("fail", 1), ("raise", 2), ("halt", 7)] {
        for outcome in every_way(text, "-g main", way) {
            assert_eq!(outcome.stdout, "out");
            assert_eq!(outcome.stderr.is_empty(), matches!(status, 0 | 7), "{outcome:?}");
            outcome.exits(status);
        }
    }
}

#[test]
fn a_script_gets_its_arguments() {
    let text = ":- initialization(main, main).\nmain(Arguments) :- writeq(Arguments), nl.";
    for outcome in every_way(text, "", "1 'two words' -g") {
        outcome.prints("['1','two words','-g']\n").quietly();
    }
}

#[test]
fn directives_act_in_order_when_the_program_starts() {
    let text = ":- initialization(write(last)).\n:- dynamic(seen/1).\nseen(1).\n:- forall(seen(X), write(X)).
                seen(2).\n:- fail.\n:- throw(oops).\n:- forall(seen(X), write(X)).\nmain :- nl.";
    for outcome in every_way(text, "-g main", "") {
        outcome.prints("112last\n").says("main.pl:6").says("oops");
    }
}

#[test]
fn a_syntax_error_stops_the_goal() {
    let folder = Folder::with(&[("main.pl", "a(.\nmain :- write(ran).\nb :- .\n")]);
    folder.wamgen("run main.pl -g main").run().refuses("main.pl:1:").says("main.pl:3:");
    folder.wamgen("check main.pl").run().refuses("main.pl:1:");
    folder.shell("$WAMGEN build && ./wam main.pl -g main").run().refuses("main.pl:1");
    folder.wamgen("run -g write(").run().refuses("-g:1:");
}

#[test]
fn goals_use_the_operators_of_the_program() {
    let folder = Folder::with(&[("main.pl", ":- op(700, xfx, ===>).")]);
    folder.wamgen("run main.pl -g write(a===>b) -g nl.").run().prints("a===>b\n");
}

#[test]
fn memory_is_limited() {
    let text = "main :- catch((length(L, 2000000), L = [_|_], write(fits)), error(resource_error(_), _), write(full)).";
    let folder = Folder::with(&[("main.pl", text)]);
    folder.shell("ulimit -v 4000000; $WAMGEN run main.pl -g main").run().prints("fits");
    folder.wamgen("run main.pl -g main --memory 8M").run().prints("full");
    folder
        .shell("$WAMGEN main.pl -g main --memory 8MB && ./main && ./main --memory=0.5g")
        .run()
        .prints("fullfits");
    folder.shell("./main --memory lots").run().refuses("--memory takes a size");
    folder.wamgen("run --memory lots").run().refuses("expected a size");
}

#[test]
fn images_run_with_source_files_and_other_goals() {
    let folder = Folder::with(&[
        ("a.pl", ":- write(a).\nmain :- write(m).\nother :- b."),
        ("b.pl", "b :- write(b)."),
    ]);
    folder.wamgen("build a.pl -g main --emit image").run().exits(0);
    folder.wamgen("run a.img").run().prints("am");
    folder.wamgen("run a.img b.pl -g other").run().prints("ab").quietly();
    let image = folder.read("a.img");
    folder.write("a.img", &image[..image.len() - 1]);
    folder.wamgen("run a.img").run().refuses("a.img: the image is truncated");
    folder.shell("$WAMGEN build && ./wam a.img").run().refuses("a.img: the image is truncated");
    folder.write("a.img", "");
    folder.shell("./wam a.img").run().refuses("a.img: this is not a wamgen image");
}

#[test]
fn unknown_names_get_suggestions() {
    let folder = Folder::with(&[("hello.pl", HELLO)]);
    for (arguments, suggestion) in [
        ("rnu hello.pl", "`run`"),
        ("run helo.pl", "`hello.pl`"),
        ("run hello.pl --backedn c", "--backend"),
        ("run hello.pl --backend cranelfit", "`cranelift`"),
        ("run hello.pl --dispatch swich", "`switch`"),
        ("build hello.pl --target powrpc", "`powerpc`"),
        ("build hello.pl --emit imag", "image"),
        ("run hello.pl -g mian", "did you mean main/0?"),
    ] {
        folder.wamgen(arguments).run().refuses(suggestion);
    }
    run_main(":- use_module(library(list)).").refuses("no library `list`").says("`lists`");
}

#[test]
fn help_targets_and_completions() {
    let folder = Folder::new();
    for (arguments, expected) in [
        ("--help", "Examples:"),
        ("run --help", "--backend"),
        ("targets", "arm-none-eabi-gcc (installed)"),
        ("completions bash", "--dispatch"),
    ] {
        assert!(folder.wamgen(arguments).run().exits(0).stdout.contains(expected), "{arguments}");
    }
    let without_tools = folder.wamgen("targets").env("PATH", "").run();
    assert!(without_tools.stdout.contains("missing: apt install gcc-powerpc-linux-gnu"));
}

#[test]
fn examples() {
    let folder = Folder::new();
    folder
        .wamgen("run -g main")
        .arg(repository("examples/hello.pl"))
        .run()
        .prints("Hello, world!\n")
        .quietly();
    let queens = folder.wamgen("run").arg(repository("examples/queens.pl")).args(["--", "4"]).run();
    queens.prints(" . . Q .\n Q . . .\n . . . Q\n . Q . .\n").quietly();
}

//! Loading files with the engine's own reader, its messages, and its top level.

use crate::support::{Folder, Outcome, Run};

/// Consults `main.pl` in an emulator that has no program, and runs `main`.
fn consult(folder: &Folder) -> Outcome {
    if !folder.path("wam").exists() {
        folder.wamgen("build").run().exits(0);
    }
    folder.executable("wam", "host").args(["main.pl", "-g", "main"]).run()
}

fn top_level(input: &str) -> Outcome {
    Folder::new().wamgen("run").feed(input)
}

#[test]
fn directives() {
    let main = "
        :- module(top, [main/0, op(200, xfy, and)]).
        :- use_module(library(lists)).
        :- mode p(?).
        :- initialization(write(last)).
        :- ensure_loaded(parts/helper), ensure_loaded('./parts/helper.pl').
        p(1).
        :- include(parts/more).
        :- if(fail). p(a b). :- elif(p(1)). p(3). :- if(fail). :- else. p(4). :- endif.
        :- else. p(5). :- endif.
        append(own).
        main :- findall(X, p(X), L), append(A), print(L and A and \"s\").";
    let helper = ":- set_prolog_flag(double_quotes, atom). :- [inner].";
    let folder = Folder::with(&[
        ("main.pl", main),
        ("parts/helper.pl", helper),
        ("parts/inner.pl", ":- write(once)."),
        ("parts/more.pl", "p(2)."),
    ]);
    consult(&folder).prints("oncelast[1,2,3,4] and own and [115]").quietly();
}

#[test]
fn errors_keep_the_goal_from_running() {
    let folder = Folder::with(&[("other.pl", ":- module(other, []). p.")]);
    for (text, message) in [
        ("p :- q r.", "main.pl:2:8: syntax error: expected an operator"),
        ("p(‘a’).", "main.pl:2:3: syntax error: this is a typographic quote"),
        ("atom(_).", "main.pl:2: no permission to modify the static procedure atom/1"),
        ("p :- 1.", "main.pl:2: type error: expected callable, found 1"),
        (":- use_module(library(list)).", "there is no library list; did you mean lists?"),
        (":- [absent].", "cannot find the file absent"),
        (":- include(main).", "the file main.pl includes itself"),
        (":- [other]. p.", "p/0 is defined both in and outside the module other"),
        (":- if(true).", "this `if` has no `endif`"),
        (":- encoding(koi8).", "unknown encoding koi8"),
    ] {
        folder.write("main.pl", format!("main :- write(ran).\n{text}\n"));
        consult(&folder).refuses(message);
    }
}

#[test]
fn warnings_do_not() {
    let text =
        "p(X).\nq :- apend([], [], _), made.\np(_).\n:- fail.\nmain :- assertz(made), write(ran).";
    let outcome = consult(&Folder::with(&[("main.pl", text)])).prints("ran");
    assert_eq!(
        outcome.stderr,
        "Warning: main.pl:1: singleton variable X\n\
         Warning: main.pl:3: the clauses of p/1 are not together\n\
         Warning: main.pl:4: the directive failed: fail\n\
         Warning: main.pl:2: apend/3 is called but not defined; did you mean append/3?\n"
    );
}

#[test]
fn consulting_again_replaces_what_the_file_gave() {
    let main = "
        :- multifile(shared/1). shared(main).
        save(Text) :- tell('part.pl'), write(':- multifile(shared/1). '), write(Text), told, consult(part).
        main :- save('shared(old). p(old). gone.'), save('shared(new). p(new).'),
            findall(X, ( shared(X) ; call(p, X) ), L), \\+ current_predicate(gone/0), print(L).";
    consult(&Folder::with(&[("main.pl", main)])).prints("[main,new,new]").quietly();
}

#[test]
fn answers() {
    for (query, answer) in [
        ("true.", "true."),
        ("fail.", "false."),
        ("X = f(Y, _, 'A', \"b\"), Z = Y, _W = 1.", "X = f(Y, _, 'A', [98]),\nY = Z."),
        ("length(L, 1), M = L, X = (a :- b).", "L = [_A],\nM = [_A],\nX = (a:-b)."),
        ("between(1, 3, X).\n;\n;", "X = 1 ;\nX = 2 ;\nX = 3."),
        ("( X = 1 ; fail ).\n;", "X = 1 ;\nfalse."),
        ("between(1, 3, X).\nY = 1.", "X = 1 .\n\nY = 1."),
        ("write(a), read(X).\nb.", "a\nX = b."),
        ("X = [a|X].", "X = [a, a, a, a, a, a, a, a, a|...]."),
    ] {
        top_level(&format!("{query}\n")).prints(&format!("{answer}\n\n")).quietly();
    }
}

#[test]
fn the_top_level_outlives_errors() {
    for (query, message) in [
        ("a b.", "user_input:1:3: syntax error: expected an operator or a comma"),
        ("lenght([], _).", "unknown procedure lenght/2; did you mean length/2?"),
        ("atom_length(1, _).", "atom_length/2: type error: expected atom, found 1"),
        ("_ is 1 // 0.", "division by zero"),
        ("throw(ball).", "unhandled exception: ball"),
        ("throw('$aborted').", "interrupted"),
    ] {
        top_level(&format!("{query}\ntrue.\n")).prints("true.\n\n").says(message);
    }
}

#[test]
fn output_that_cannot_be_written() {
    let folder = Folder::new();
    let full = folder.shell("$WAMGEN run -g 'write(a)' > /dev/full").run();
    full.refuses("output failed on user_output");
    let endless = "$WAMGEN run -g 'repeat, catch(nl, _, true), fail'";
    folder.shell(&format!("{endless} | true; exit ${{PIPESTATUS[0]}}")).run().exits(2).quietly();
}

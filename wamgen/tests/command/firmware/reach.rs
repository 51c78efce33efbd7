//! What firmware leaves out, and that leaving it out changes nothing.

use super::programs::runs_as_on_the_host;
use crate::support::{Folder, HELLO, Run, repository};

/// The emulator for a program, as C.
fn emulator(program: &str) -> String {
    let folder = Folder::with(&[("main.pl", program)]);
    folder.wamgen("build main.pl -g main --board lm3s6965 --emit c -o out").run().exits(0);
    String::from_utf8(folder.read("out/generated.c")).unwrap()
}

#[test]
fn each_part_comes_only_with_what_needs_it() {
    let hello = emulator(HELLO);
    for (part, program) in [
        ("shortest_decimal", "main :- write(1.5)."),
        ("spell_digits", "main :- X is 2 ^ 99, write(X)."),
        ("cosh", "p(cosh(1)). main :- p(E), X is E, write(X)."),
        ("retry_clauses", "main :- assertz(p), p."),
        ("unicode_class", "main :- write(é)."),
        ("collect_symbols", "main :- atom_concat(a, b, X), write(X)."),
        ("format_float", "main :- format(\"~2f\", [1.5])."),
    ] {
        let other = emulator(program);
        assert!(other.contains(part) && !hello.contains(part), "{part}");
        assert!(!other.contains("sinh"), "{program}");
    }
}

/// Nothing here makes atoms, so every branch for a name that the program lacks is left out.
#[test]
fn errors_read_as_on_the_host() {
    let text = ":- dynamic(seen/1).
        try(Goal) :- catch((Goal -> true ; write(no), nl), Ball, print_message(error, Ball)).
        main :- forall(goal(Goal), try(Goal)), G =.. [seen, _], G, throw(done(- 1, 'A b', [x|y])).
        goal(_ is 1 / 0).                   goal(_ is apple + 1).
        goal(arg(x, f(a), _)).              goal(call(absent_altogether, 1)).
        goal(assertz((goal(_) :- 1))).      goal(format(\"~d and ~a~n\", [1])).
        goal(format('~q~t~12|~4d~n', ['A', 12345])).
        goal((T =.. [max, 1, 2], X is T, assertz(seen(X)), write(a = b:X), nl)).
        goal(call_cleanup(member(_, [1, 2]), write(cleaned))).";
    runs_as_on_the_host(&Folder::with(&[("main.pl", text)]), "main.pl -g main", "--board lm3s6965");
}

#[test]
fn a_query_that_is_read_can_be_called() {
    let folder = Folder::with(&[("main.pl", "main :- read(Query), Query, write(Query).")]);
    let query = "X is 2 + 1, ( X > 5 -> fail ; \\+ X == 4 ).";
    let outcome = folder.wamgen("run main.pl -g main --board ppce500").feed(query);
    outcome.prints("3 is 2+1,(3>5->fail;\\+3==4)");
}

#[test]
fn directives_that_are_put_together_are_kept() {
    let text = "main :- append(\"~3\", \"e~n\", Format), format(Format, [0.5]), call([]/write(x)).";
    runs_as_on_the_host(&Folder::with(&[("main.pl", text)]), "main.pl -g main", "--board lm3s6965");
}

#[test]
fn a_board_with_no_libm_refuses_a_function_by_name() {
    let text = "wave(X, Y) :- Y is sin(X). main :- wave(0, Y), write(Y).";
    let folder =
        Folder::with(&[("main.pl", text), ("own.c", "double sin(double x) { return x + 7; }")]);
    let refusal = folder.wamgen("build main.pl -g main --board ppce500").run();
    assert_eq!(
        refusal.refuses("the function `sin`").says("wave/2").stderr.matches("Error").count(),
        1
    );
    folder.wamgen("run main.pl own.c -g main --board ppce500").run().prints("7.0");
}

#[test]
fn the_report_adds_up_and_gives_causes() {
    let folder = Folder::with(&[("main.pl", "say(X) :- format(\"~2f~n\", [X]). main :- say(1).")]);
    let report =
        folder.wamgen("build main.pl -g main --board lm3s6965 --report-size").run().exits(0);
    let kinds = report.stdout.lines().skip(1).take_while(|line| !line.is_empty());
    let size = |line: &str| line.split_whitespace().next().unwrap().parse::<f64>().unwrap();
    let mut sizes: Vec<_> = kinds.map(size).collect();
    let total = sizes.pop().unwrap();
    assert!(
        sizes.len() > 5 && (sizes.iter().sum::<f64>() - total).abs() < 0.5,
        "{}",
        report.stdout
    );
    assert!(report.stdout.contains("format/2, pulled in by say/1"), "{}", report.stdout);
    report.says(&format!("flash {total:.1} KB"));
}

#[test]
fn what_stands_in_for_libm_agrees_with_it() {
    let folder = Folder::with(&[("main.c", include_str!("freestanding.c"))]);
    folder.copy(&repository("runtime/platform/freestanding.c"));
    let names =
        ["floor", "ldexp", "sqrt", "pow", "memmove", "memcpy", "memset", "memcmp", "strlen"];
    let renaming = names.map(|name| format!("-D{name}=own_{name}")).join(" ");
    let compile = format!("cc -O2 -c {renaming} freestanding.c && cc main.c freestanding.o -lm");
    folder.shell(&format!("{compile} && ./a.out")).run().prints("");
}

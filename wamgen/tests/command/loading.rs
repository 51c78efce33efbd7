//! What the loader does with directives, and what it warns of.

use crate::support::{Folder, Run, run_main};

#[test]
fn files_load_one_another_from_their_own_folder() {
    let folder = Folder::with(&[
        (
            "app/main.pl",
            ":- ensure_loaded(lib/a), [lib/a].\np(1).\n:- include('part.pl').\np(3).\nmain :- forall(p(X), write(X)).",
        ),
        ("app/part.pl", "p(2)."),
        ("app/lib/a.pl", ":- initialization(write(i)).\n:- consult('../main'), write(a)."),
    ]);
    folder.wamgen("run app/main -g main").run().prints("ai123").quietly();
    run_main(":- include(main).").refuses("includes itself");
    run_main(":- include(mian).").refuses("cannot find the file mian").says("`main`");
}

#[test]
fn modules_share_one_namespace() {
    let folder = Folder::with(&[
        (
            "m.pl",
            ":- module(m, [go/1, op(700, xfx, is_a)]).\ngo(X is_a Y) :- helper(X, Y).\nhelper(1, 2).",
        ),
        (
            "good.pl",
            ":- use_module(m).\n:- use_module(library(lists), [append/3]).\nmain :- m:go(X is_a _), write(X).",
        ),
        ("bad.pl", ":- use_module(m).\nhelper(3, 4)."),
    ]);
    folder.wamgen("run good.pl -g main").run().prints("1").quietly();
    folder
        .wamgen("check bad.pl")
        .run()
        .refuses("helper/2 is defined both in and outside the module m");
}

#[test]
fn a_later_file_replaces_a_predicate_unless_it_is_multifile() {
    let folder =
        Folder::with(&[("a.pl", ":- multifile(q/1).\np(1).\nq(1)."), ("b.pl", "p(2).\nq(2).")]);
    folder
        .wamgen("run a.pl b.pl -g forall((p(X);q(X)),write(X))")
        .run()
        .prints("212")
        .says("replaces the definition of p/1");
}

#[test]
fn library_predicates_may_be_redefined_but_not_iso_ones() {
    run_main("append(_, _, mine).\nsucc(_, mine).\nmain :- append([], [], X), succ(1, Y), flatten([[X], [Y]], L), write(L).")
        .prints("[mine,mine]")
        .quietly();
    run_main("write(_).").refuses("write/1 cannot be redefined");
    run_main("main :- a.\n  b, c.").refuses("','/2 cannot be defined");
    run_main("3 :- true.").refuses("cannot be the head");
}

#[test]
fn the_library_s_hidden_names_cannot_be_written() {
    run_main("main :- '$library solve'(!, 1).").refuses("are reserved");
    run_main("term_expansion(a, main(X)) :- atom_concat('$library', ' boot', X).\na.")
        .refuses("are reserved");
}

#[test]
fn conditional_compilation() {
    let text = "big(2).\n:- if(big(1)).\na(1 1).\n:- if(true).\na(2).\n:- endif.\n:- elif(current_op(_, _, mod)).\na(3).
                :- else.\na(4).\n:- endif.\nmain :- forall(a(X), write(X)).";
    run_main(text).prints("3").quietly();
    run_main(":- if(true).").refuses("has no `endif`");
    run_main(":- else.").refuses("has no `if`");
}

#[test]
fn expansion_sees_the_program_so_far_and_has_no_effects() {
    let text = ":- dynamic(factor/1).\n:- assertz(factor(3)), write(once), open(log, append, S), write(S, x), close(S).
                term_expansion(scaled(N), [value(M), (:- op(200, xf, !))]) :- write(noise), factor(F), M is N * F.
                scaled(2).\ngreeting --> \"hi\", [].\nmain :- value(X), phrase(greeting, L), write(X! - L).";
    let folder = Folder::with(&[("main.pl", text)]);
    folder.wamgen("build main.pl -g main -o main").run().prints("").quietly();
    assert_eq!(folder.list("."), ["main", "main.pl"]);
    folder.executable("main", "host").run().prints("once6!-[104,105]");
    assert_eq!(folder.read("log"), b"x");
    run_main("a --> 1.").refuses("main.pl:1:").says("callable");
    run_main("term_expansion(a, _) :- halt.\na.").refuses("halted");
}

#[test]
fn operators_may_be_computed() {
    run_main("infix(Name) :- op(700, xfx, Name).\n:- maplist(infix, [likes, owns]).\nmain :- write_canonical(a likes b).")
        .prints("likes(a,b)");
    run_main(":- halt.\n:- X = likes, op(700, xfx, likes), X == likes.\na --> [].\nmain.")
        .prints("");
}

#[test]
fn double_quotes_last_to_the_end_of_their_file() {
    let folder = Folder::with(&[
        ("a.pl", ":- set_prolog_flag(double_quotes, atom).\na(\"x\")."),
        ("b.pl", ":- [a].\nb(\"x\")."),
    ]);
    folder.wamgen("run b.pl -g a(A),b(B),write(A-B)").run().prints("x-[120]");
}

#[test]
fn warnings_do_not_stop_a_program() {
    run_main("p(Lonely, _Meant).\nmain :- write(ok).\np(1, 2).\nq :- lenght([], _).")
        .prints("ok")
        .says("singleton variable Lonely")
        .says("the clauses of p/2 are not together")
        .says("lenght/2 is called but not defined")
        .says("did you mean length/2?");
    run_main(":- discontiguous(d/0).\n:- mode main.\nmain :- assertz(made), made, \\+ d.")
        .prints("")
        .quietly();
}

#[test]
fn listing_shows_static_clauses() {
    let outcome = run_main("p(X) :- q(X).\nq(1).\nmain :- listing(p/1).").exits(0);
    assert!(outcome.stdout.contains("p(A) :-\n    q(A).\n"), "{outcome:?}");
}

#[test]
fn only_the_programs_predicates_are_current() {
    let main = "main :- setof(P, current_predicate(P), All), write(All).";
    run_main(main).prints("[main/0]");
    run_main(&format!("term_expansion(a, b).\n{main}")).prints("[main/0,term_expansion/2]");
}

#[test]
fn large_clauses() {
    run_main(&format!("t.\nmain :- {}write(done).", "t, ".repeat(100_000))).prints("done");
    let nested = format!("deep({}x{}).", "f(".repeat(9_000), ")".repeat(9_000));
    run_main(&format!("{nested}\nmain :- deep(X), deep(X), write(done).")).prints("done");
}

#[test]
fn a_predicate_that_is_only_asserted_takes_the_place_of_a_built_in() {
    let text = "main :- assertz(attvar(a)), assertz(get_attr(a, b, c)), \
        ( attvar(X), get_attr(X, b, Y) -> print(X-Y) ; print(none) ), nl.";
    crate::support::run_main(text).prints("a-c\n");
}

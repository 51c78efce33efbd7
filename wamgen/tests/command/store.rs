//! Clauses that are compiled while the program runs, and tables that stay data.

use crate::support::{Folder, Run};

/// Runs `main` under `wamgen run`, and on an emulator that has only the quick compiler.
fn both_print(text: &str, options: &str, expected: &str) {
    let folder = Folder::with(&[("main.pl", text)]);
    folder.wamgen("build").run().exits(0);
    for command in ["$WAMGEN run", "./wam"] {
        let script = format!("{command} main.pl -g main {options}");
        folder.shell(&script).run().exits(0).prints(expected).quietly();
    }
}

#[test]
fn the_code_of_a_rule_is_freed_with_it() {
    let text = "
        :- dynamic(rule/2).
        round(N) :-
            atomic_list_concat([key, N], Key),
            assertz((rule(X, Y) :- X > 0, Z is X + N, Y = f(Key, Z))),
            Head =.. [Key, A], assertz((Head :- rule(1, A))),
            forall(between(1, 50, _), call(Key, _)),
            retract((rule(_, _) :- _)), abolish(Key/1).
        main :- forall(between(1, 20000, N), round(N)), write(done).";
    both_print(text, "--memory 4M", "done");
}

#[test]
fn a_call_keeps_its_view_of_a_compiled_procedure() {
    let text = "
        :- dynamic(item/1).
        item(X) :- X = 1.
        item(X) :- member(X, [2, 3]).
        item(4).
        change(2) :- !, retractall(item(_)), assertz(item(5)), garbage_collect_atoms.
        change(_).
        main :- forall(between(1, 50000, _), once(item(4))),
                forall(item(X), ( change(X), write(X) )), forall(item(X), write(X)).";
    both_print(text, "", "12345");
}

#[test]
fn a_rule_that_retracts_itself_runs_to_its_end() {
    let text = "
        :- dynamic(step/1).
        step(N) :- ( N =:= 30000 -> retractall(step(_)), garbage_collect_atoms, write(gone) ; true ),
                   helper(N, M), ( M =:= 30001 -> write(M) ; true ).
        helper(N, M) :- M is N + 1.
        main :- forall(between(1, 30000, N), step(N)), \\+ step(1).";
    both_print(text, "", "gone30001");
}

#[test]
fn a_large_table_is_indexed_on_every_kind_of_key() {
    let row = |n| format!("row({n}, f([a, k{n}]), {n}.5, {n}00000000000000000000, \"\", _).\n");
    let rows: String = (1..=5000).map(row).collect();
    let main = "
        only(Goal) :- call_cleanup(Goal, Done = true), Done == true, arg(1, Goal, N), write(N), nl.
        main :- only(row(1, _, _, _, _, _)), only(row(_, f([_, k2|_]), _, _, _, _)),
                only(row(_, _, 3.5, _, _, _)), only(row(_, _, _, 400000000000000000000, _, x)),
                catch(assertz(row(0, 0, 0, 0, 0, 0)), error(permission_error(modify, _, _), _), write(static)).";
    let (text, expected) = (rows + main, "1\n2\n3\n4\nstatic");
    both_print(&text, "--memory 16M", expected);
    let folder = Folder::with(&[("main.pl", &text)]);
    folder.shell("$WAMGEN build main.pl -g main 2>log && ./main").run().prints(expected).quietly();
    assert!(folder.wamgen("build main.pl --emit image").run().exits(0).stdout.is_empty());
    assert!(folder.read("main.img").len() < 2 * text.len());
    folder.wamgen("run main.img -g main").run().prints(expected).quietly();
}

#[test]
fn the_memory_of_a_table_comes_back() {
    let text = "
        round :- forall(between(1, 20000, N), assertz(fact(N, f(N)))),
                 forall(( fact(N, _), N mod 3 =:= 0 ), retract(fact(N, _))), retractall(fact(_, _)).
        main :- round, statistics(heapused, Before), round, round, statistics(heapused, After),
                After =< Before, Before < 1000000, write(done).";
    both_print(text, "", "done");
}

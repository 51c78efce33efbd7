//! `library(clpfd)`, where it meets the loader, memory and boards. `tests/prolog/clpfd.pl` has the rest.

use crate::support::{Folder, Run, repository};

const IMPORT: &str = ":- use_module(library(clpfd)).\n";

#[test]
fn operators_come_only_with_the_library() {
    let folder = Folder::with(&[("with.pl", IMPORT), ("without.pl", "p.\n")]);
    let goal = "( current_op(700, xfx, in) -> write(yes) ; write(no) )";
    for dialect in ["iso", "swi"] {
        for (file, expected) in [("with.pl", "yes"), ("without.pl", "no")] {
            let mut command = folder.wamgen(&format!("run --dialect {dialect} {file} -g"));
            command.arg(goal).run().prints(expected);
        }
    }
    folder.wamgen("run with.pl -g").arg("6 #= 2 * X, print(X in 1..3)").run().prints("3 in 1..3");
}

#[test]
fn a_programs_own_predicates_win() {
    let text = format!(
        "{IMPORT}sum(_, _, mine).\ntranspose(_, mine).\n_ #< mine.
        main :- sum([], #=, A), transpose([], B), 1 #< C, \\+ 1 #< 2,
            global_cardinality([_], [1-1], [cost(D, [[3]])]), print([A, B, C, D])."
    );
    let folder = Folder::with(&[("main.pl", &text)]);
    for dialect in ["iso", "swi"] {
        let command = format!("run --dialect {dialect} main.pl -g main");
        folder.wamgen(&command).run().prints("[mine,mine,mine,3]");
    }
}

#[test]
fn a_module_keeps_the_operators_to_itself() {
    let module = format!(":- module(steps, [next/2]).\n{IMPORT}next(X, Y) :- Y #= X + 1.\n");
    let main = ":- use_module(steps).
        main :- next(1, A), next(B, 1), \\+ current_op(_, _, #=),
            next(X, _), copy_term(X, _, [Module:_]), print([A, B, Module]).";
    let folder = Folder::with(&[("steps.pl", &module), ("main.pl", main)]);
    folder.wamgen("run --dialect swi main.pl -g main").run().prints("[2,0,clpfd]");
}

#[test]
fn a_long_propagation_takes_little_memory() {
    let text = format!("{IMPORT}main :- \\+ ( [X, Y] ins 0..3000000, X #> Y, Y #> X ), write(no).");
    let folder = Folder::with(&[("main.pl", &text)]);
    folder.wamgen("run main.pl -g main --memory 2M").run().prints("no");
}

#[test]
fn a_board_solves_a_sudoku() {
    let folder = Folder::new();
    let mut run = folder.wamgen("run -g main --board stm32f405");
    let rows = run.arg(repository("examples/sudoku.pl")).run().exits(0).stdout;
    assert!(rows.starts_with("8 1 2 7 5 3 6 4 9\n") && rows.ends_with("7 9 6 3 1 8 4 5 2\n"));
}

//! Whole programs in the dialect `swi`: scripts, directives that go wrong, and what is left out.

use crate::support::{Folder, Run};

const WAYS: [&str; 3] = [
    "$WAMGEN run --dialect swi main.pl -g main",
    "$WAMGEN run --dialect swi main.pl -g main --native",
    "$WAMGEN build --dialect swi main.pl -g main && ./main",
];

#[test]
fn a_script_gets_its_own_arguments() {
    let folder = Folder::with(&[(
        "show",
        "#!/usr/bin/env -S wamgen run --dialect swi
         :- initialization(main, main).
         main([fail]) :- !, fail.
         main([throw]) :- !, throw(up).
         main(Arguments) :- print(Arguments), nl.",
    )]);
    let run = |arguments: &str| {
        let script = format!("chmod +x show && PATH=$(dirname $WAMGEN):$PATH ./show {arguments}");
        folder.shell(&script).run()
    };
    run("").prints("[]\n");
    run("-g a --help b.pl -- c").prints("['-g',a,'--help','b.pl',--,c]\n");
    run("-- -x").prints("['-x']\n");
    run("fail").exits(1);
    run("throw").exits(2);
    folder.wamgen("run --dialect swi -g write(first) show -- a").run().prints("first[a]\n");
}

#[test]
fn loading_goes_on_after_a_directive_goes_wrong() {
    let text = ":- use_module(library(pcre)).
                :- fail.
                :- atom_length(_, _).
                :- set_prolog_flag(optimise, true).
                :- det(size/2).
                size([], N) => N = 0.
                size([_|T], N) => size(T, M), N is M + 1.
                main :- size([a, b], N), print(N), catch(size(_, _), error(E, _), (functor(E, F, _), print(F))).
                unused :- thread_create(main, _, []).";
    let folder = Folder::with(&[("main.pl", text)]);
    for way in WAYS {
        let outcome = folder.shell(way).run().prints("2existence_error");
        let outcome = outcome.says("`library(pcre)` is a foreign package").says("main.pl:1:");
        let outcome = outcome.says("thread_create/3 needs threads").says("main.pl:9:");
        outcome.says("main.pl:2: the directive failed").says("in the directive at main.pl:3");
    }
}

#[test]
fn building_changes_no_file() {
    let text = ":- delete_file(kept), make_directory(made), shell('touch touched').
                :- if(\\+ current_prolog_flag(bounded, true)).
                main.
                :- endif.";
    let folder = Folder::with(&[("main.pl", text), ("kept", "")]);
    folder.wamgen("build --dialect swi main.pl -g main").run().exits(0);
    assert_eq!(folder.list("."), ["kept", "main", "main.pl"]);
    folder.executable("main", "host").run().exits(0);
    assert_eq!(folder.list("."), ["made", "main", "main.pl", "touched"]);
}

#[test]
fn modules_strings_a_grammar_and_constraints_build_for_every_target() {
    let orders = r#":- module(orders, [orders/2]).
        :- use_module(library(dcg/basics)).
        orders(File, Orders) :- phrase_from_file(lines(Orders), File).
        lines([]) --> eos, !.
        lines([Name-Price|Rest]) -->
            string_without(",", Codes), ",", integer(Price), eol, { string_codes(Name, Codes) }, lines(Rest)."#;
    let main = r#":- use_module(orders).
        :- use_module(library(clpfd)).
        main :- orders("prices.csv", Orders), pairs_keys_values(Orders, Names, Prices),
            same_length(Prices, Counts), Counts ins 1..9, scalar_product(Prices, Counts, #=, 100),
            forall(label(Counts), ( maplist(string_upper, Names, Loud), format("~q ~w~n", [Loud, Counts]) ))."#;
    let folder = Folder::with(&[
        ("orders.pl", orders),
        ("main.pl", main),
        ("prices.csv", "\u{feff}café,17\r\nbun,7\r\n"),
    ]);
    let expected = "[\"CAFÉ\",\"BUN\"] [3,7]\n";
    folder.wamgen("run --dialect swi main.pl -g main").run().prints(expected);
    for (options, target) in [("--native", "host"), ("--target powerpc", "powerpc")] {
        folder.wamgen(&format!("build --dialect swi main.pl -g main {options}")).run().exits(0);
        folder.executable("main", target).run().prints(expected);
    }
}

#[test]
fn a_lazy_list_takes_constant_memory() {
    let text = "lines(N0, N) --> \"line\\n\", !, { N1 is N0 + 1 }, lines(N1, N).
                lines(N, N) --> [].
                main :- phrase_from_file(lines(0, N), long), print(N).";
    let folder = Folder::with(&[("main.pl", text), ("long", &"line\r\n".repeat(500_000))]);
    folder.wamgen("run --dialect swi main.pl -g main --memory 4M").run().prints("500000");
}

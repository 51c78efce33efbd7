//! The predicates by which a program steers its own loading, through each way in.

use crate::support::{Folder, Run};

fn every_way_prints(files: &[(&str, &str)], expected: &str) {
    let folder = Folder::with(files);
    for script in [
        "$WAMGEN run main.pl -g main",
        "$WAMGEN run -g 'consult(main), main'",
        "$WAMGEN run main.pl -g main --dialect swi",
        "$WAMGEN build main.pl -g main --dialect swi 2>log && ./main",
    ] {
        eprintln!("{script}");
        folder.shell(script).run().exits(0).prints(expected).quietly();
    }
}

#[test]
fn goals_are_expanded_inside_control_constructs_and_meta_calls() {
    let text = "
        goal_expansion(square(X, Y), Y is X * X).
        goal_expansion(fourth(X, Z), ( square(X, Y), square(Y, Z) )).
        main :- ( fourth(2, A) -> true ), findall(B, square(3, B), Bs), print(A-Bs).";
    every_way_prints(&[("main.pl", text)], "16-[9]");
}

#[test]
fn files_are_found_by_alias_and_by_any_extension() {
    let main = "
        :- multifile file_search_path/2.
        file_search_path(home, lib).
        file_search_path(deep, home(inner)).
        :- ensure_loaded(home(one)).
        :- load_files([deep(two), absent], [if(exists)]).
        main :- one, two.";
    let files = [
        ("main.pl", main),
        ("lib/one.prolog", "one :- write(1)."),
        ("lib/inner/two.pro", "two :- write(2)."),
    ];
    every_way_prints(&files, "12");
}

#[test]
fn an_expansion_knows_where_it_is() {
    let main = "
        term_expansion(here, found(Name, Names)) :-
            prolog_load_context(file, Path), sub_atom(Path, _, 7, 0, Name),
            prolog_load_context(variable_names, Names).
        :- include(part).
        main :- found(Name, Names), print(Name-Names).";
    every_way_prints(&[("main.pl", main), ("part.pl", "here.")], "'part.pl'-[]");
}

#[test]
fn make_loads_again_what_has_changed() {
    let main = "
        :- ensure_loaded(data).
        main :- show, tell('data.pl'), write('value(new).'), told, make, show.
        show :- forall(value(Value), writeln(Value)).";
    let folder = Folder::with(&[("main.pl", main)]);
    for way in ["main.pl", "-g 'consult(main)'", "main.pl --dialect swi"] {
        folder.write("data.pl", "value(old).");
        let script = format!("touch -d yesterday data.pl && $WAMGEN run {way} -g main");
        folder.shell(&script).run().exits(0).prints("old\nnew\n").quietly();
    }
}

#[test]
fn a_fault_in_a_grammar_rule_is_shown_where_it_is() {
    let folder = Folder::with(&[("main.pl", "greeting -->\n    [hello],\n    42,\n    [world].")]);
    folder.wamgen("check main.pl").run().refuses("main.pl:3:5");
    folder.write("main.pl", "greeting -->\n\t[hello], nmae.\nname --> [].");
    folder.wamgen("check main.pl").run().says("main.pl:2:11").says("did you mean name/2?");
}

#[test]
fn a_bad_declaration_comes_with_its_remedy() {
    for (text, remedy) in [
        (":- op(1300, xfx, a).", "an integer from 0 to 1200"),
        (":- op(700, xfz, a).", "one of xfx, xfy"),
        (":- dynamic(a).", "write Name/Arity"),
        (":- set_prolog_flag(double_quotes, text).", "codes, chars or atom"),
        (":- include(main).", "main.pl includes main.pl"),
    ] {
        Folder::with(&[("main.pl", text)]).wamgen("check main.pl").run().refuses(remedy);
    }
}

//! Adding to a running program.

use std::fs;
use std::process::Command;

use wamgen::Error;

use crate::{answers, ball, engine};

#[test]
fn a_load_sees_earlier_ones_and_replaces_what_it_defines() {
    let engine = &mut engine();
    engine.load(":- op(200, xfy, of). part(1 of 2). last(_, mine).").unwrap();
    answers(engine, "op(700, xfx, ===)");
    assert!(engine.load("X === Y :- part(X of Y). end(X) :- last([1], X).").unwrap().is_empty());
    assert_eq!(answers(engine, "X === Y, end(Z)"), "X = 1, Y = 2, Z = mine");
    engine.load("part(3 of 4). part(5 of 6).").unwrap();
    assert_eq!(answers(engine, "X === _"), "X = 3 ; X = 5");
}

#[test]
fn dynamic_clauses_are_added_unless_the_text_declares_them() {
    let engine = &mut engine();
    for (text, expected) in [
        ("fact(0).", "[0]"),
        (":- dynamic(fact/1). fact(1).", "[1]"),
        (":- dynamic(fact/1). fact(2).", "[2]"),
        ("fact(3).", "[2,3]"),
        (":- dynamic(fact/1). :- assertz(fact(4)).", "[2,3,4]"),
    ] {
        engine.load(text).unwrap();
        assert_eq!(
            answers(engine, "findall(_F, fact(_F), X)"),
            format!("X = {expected}"),
            "{text}"
        );
    }
    engine.load(":- multifile(hook/1). hook(1).").unwrap();
    engine.load(":- multifile(hook/1). hook(2).").unwrap();
    assert_eq!(answers(engine, "hook(X)"), "X = 1 ; X = 2");
}

#[test]
fn expansion_uses_earlier_loads() {
    let engine = &mut engine();
    engine
        .load("double(X, Y) :- Y is 2 * X. term_expansion(twice(X), got(Y)) :- double(X, Y).")
        .unwrap();
    engine.load("twice(4). ab --> [a], [b]. :- if(double(1, 2)). seen. :- endif.").unwrap();
    assert_eq!(answers(engine, "got(X), phrase(ab, Y), seen"), "X = 8, Y = [a,b]");
}

#[test]
fn a_text_with_errors_changes_nothing() {
    let engine = &mut engine();
    engine.load("a(1).").unwrap();
    let outcome = engine.load("a(2).\n:- write(ran).\nb :- c d.\nnl.\n");
    let Err(Error::Syntax(errors)) = outcome else { panic!("{outcome:?}") };
    let lines: Vec<_> = errors.iter().map(|error| error.place().unwrap().line).collect();
    assert_eq!(lines, [3, 4]);
    assert_eq!(answers(engine, "a(X)"), "X = 1");
    assert_eq!(engine.take_output(), "");
    let warnings = engine.load("c(X) :- a(_).").unwrap();
    assert!(warnings[0].to_string().starts_with("<text>:1:3: singleton variable X"));
}

#[test]
fn the_first_bad_directive_is_the_error_and_the_others_run() {
    let engine = &mut engine();
    let error = engine.load(":- write(a).\n:- throw(first).\n:- fail.\n:- write(b).").unwrap_err();
    assert_eq!(error.to_string(), "<text>:2: unhandled exception: first");
    assert_eq!((ball(error), engine.take_output()), ("first".into(), "ab".into()));
    assert!(
        engine.load(":- 1 > 2.").unwrap_err().to_string().contains("the directive failed: 1>2")
    );
    engine.load(":- initialization(late). late :- write(c).").unwrap();
    engine.load("").unwrap();
    assert_eq!(engine.take_output(), "c");
}

#[test]
fn files_and_images_load() {
    let (engine, folder) = (&mut engine(), tempfile::tempdir().unwrap());
    let path = |name| folder.path().join(name);
    fs::write(path("base.pl"), ":- write(base). size(1).").unwrap();
    fs::write(path("main.pl"), ":- ensure_loaded(base). :- write(main). get(X) :- size(X).")
        .unwrap();
    engine.load_file(path("main.pl")).unwrap();
    engine.load_file(path("main.pl")).unwrap();
    assert_eq!(
        (answers(engine, "get(X)"), engine.take_output()),
        ("X = 1".into(), "basemainmain".into())
    );

    fs::write(path("other.pl"), ":- write(image). size(2).").unwrap();
    let mut build = Command::new(env!("CARGO_BIN_EXE_wamgen"));
    build.current_dir(&folder).args(["build", "other.pl", "--emit", "image", "-o", "other.img"]);
    assert!(build.status().unwrap().success());
    engine.load_file(path("other.img")).unwrap();
    assert_eq!((answers(engine, "get(X)"), engine.take_output()), ("X = 2".into(), "image".into()));

    fs::write(path("short.img"), &fs::read(path("other.img")).unwrap()[..40]).unwrap();
    for name in ["short.img", "missing.pl"] {
        let outcome = engine.load_file(path(name));
        assert!(
            matches!(&outcome, Err(Error::File(why)) if why.message().contains(name)),
            "{outcome:?}"
        );
    }
}

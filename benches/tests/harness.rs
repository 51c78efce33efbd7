//! Runs the harness as a user does, on the peers that Debian packages.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status and all the output of a quick run in `folder`.
fn bench(folder: impl AsRef<Path>, arguments: &str) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_bench"))
        .args(["--runs", "1", "--scale", "0"])
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn every_program_gives_its_answer_on_swipl() {
    let (status, text) = bench(".", "--system swipl --with-startup");
    assert_eq!(status, 0, "{text}");
    for name in ["queens11", "call_n", "huffman"] {
        assert!(text.contains(name), "{text}");
    }
}

#[test]
fn a_peer_without_big_integers_is_reported_as_not_run() {
    let (status, text) = bench(".", "--system gplc --program exp,tak");
    assert_eq!(status, 0, "{text}");
    assert!(text.contains("- exp on gplc: not run, for lack of big integers"), "{text}");
    assert!(!text.contains("tak on gplc"), "{text}");
}

#[test]
fn a_wrong_answer_fails_the_run() {
    let checkout = tempfile::tempdir().unwrap();
    let classic = checkout.path().join("benches/programs/classic");
    fs::create_dir_all(&classic).unwrap();
    fs::write(classic.join("wrong.pl"), "iterations(1).\nbenchmark :- 1 > 2.\n").unwrap();
    let (status, text) = bench(&checkout, "--system swipl --set classic");
    assert_eq!(status, 1, "{text}");
    assert!(text.contains("- wrong on swipl: wrong output: wrong_answer"), "{text}");
}

#[test]
fn gnu_prolog_runs_a_twin_and_is_left_out_of_tabling() {
    let checkout = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("constraints/sum.pl", "held_out.\niterations(1).\nbenchmark :- string(\"a\").\n"),
        ("../gprolog/sum.pl", "benchmark :- X + 1 #= 3, X == 2.\n"),
        ("constraints/alone.pl", "iterations(1).\nbenchmark.\n"),
        ("tabling/loop.pl", ":- table p/0.\niterations(1).\np :- p.\nbenchmark :- \\+ p.\n"),
    ] {
        let path = checkout.path().join("benches/programs").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let (status, text) = bench(&checkout, "--system gplc,swipl --set tabling,constraints");
    assert_eq!(status, 0, "{text}");
    let (tabling, constraints) = text.split_once("### constraints").unwrap();
    assert!(tabling.contains("tabling: peak memory") && !tabling.contains("gplc"), "{text}");
    assert!(constraints.contains("held out of tuning (sum)"), "{text}");
    assert!(constraints.contains("- alone on gplc: not run"), "{text}");
    assert!(!constraints.contains("sum on gplc") && !constraints.contains("gprolog"), "{text}");
}

#[test]
fn generated_facts_load() {
    let (status, text) = bench(".", "load --system swipl");
    assert_eq!(status, 0, "{text}");
    assert!(text.contains("| 1 facts |") && !text.contains("Not measured"), "{text}");
}

#[test]
fn unknown_names_are_refused_with_the_known_ones() {
    for (arguments, known) in [("--system swi", "swipl"), ("--program queens", "queens11")] {
        let (status, text) = bench(".", arguments);
        assert_eq!(status, 2, "{text}");
        assert!(text.contains(known), "{text}");
    }
}

//! Refused programs get the right errors, all in one run.

use wamgen_compiler::Options;

use crate::{WIDE, compile_files, refused, samples};

fn marked(text: &str) -> Vec<(usize, String)> {
    let message = |line: &str| Some(line.split_once("% error: ")?.1.to_owned());
    (1..).zip(text.lines()).filter_map(|(number, line)| Some((number, message(line)?))).collect()
}

#[test]
fn errors_are_those_that_are_marked() {
    let mut differences = String::new();
    for (name, text) in samples("fail") {
        let (found, wanted) = (refused(&[(&name, &text)]), marked(&text));
        for (kind, these, those) in [("unexpected", &found, &wanted), ("missing", &wanted, &found)]
        {
            for (line, message) in these.iter().filter(|error| !those.contains(error)) {
                differences += &format!("{name}:{line}: {kind}: {message}\n");
            }
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn the_acceptance_samples_are_refused_at_their_lines() {
    for (name, text) in samples("../../../tests/cases/improlog/reject") {
        let lines =
            |errors: Vec<(usize, String)>| errors.into_iter().map(|it| it.0).collect::<Vec<_>>();
        assert_eq!(lines(refused(&[(&name, &text)])), lines(marked(&text)), "{name}");
    }
}

fn rendered(text: &str) -> String {
    let (sources, errors) = compile_files(&[("test.ipl", text)], &Options::new(WIDE)).unwrap_err();
    errors.iter().map(|error| sources.render(error, false)).collect()
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let declarations = "
        :- struct(node, [next: ptr(node)]).
        :- const(limit, 3).
        :- regtype colour/1.
        colour := red | green.
        advance(_).
        :- pred test(+, +) :: ptr(node) * colour.";
    for (body, suggestion) in [
        ("advnace(P)", "`advance`"),
        ("advance(P, C)", "`advance/1`"),
        ("P^nxet <- null", "`next`"),
        ("limt > 0", "`limit`"),
        ("C = gren", "`green`"),
        ("_ = cast(unit8, C)", "`uint8`"),
        ("_ = szieof(node)", "`sizeof`"),
    ] {
        let report = rendered(&format!("{declarations}\ntest(P, C) :- {body}."));
        assert!(report.contains(&format!("did you mean {suggestion}?")), "{report}");
    }
}

#[test]
fn an_error_in_a_helper_shows_the_call() {
    let program = ":- pred test(+) :: float64.\ntest(X) :- odd(X).\nodd(N) :- N /\\ 1 =:= 1.\n";
    assert!(rendered(program).contains("called here"));
    assert!(rendered(&format!(":- pred odd/1 + unfold.\n{program}")).contains("unfolded here"));
}

//! Listings and the assembler.

use wamgen_bytecode::*;

use crate::toy;

#[test]
fn a_listing_reads_back() {
    assert_eq!(listing(&toy::program(toy::SAMPLE), "toy"), toy::SAMPLE);
}

#[test]
fn linked_code_shows_what_was_merged() {
    let set = toy::tuned(true);
    let linked = link(&set, &[&toy::program(toy::SAMPLE)]).unwrap();
    let listing = LinkedListing::new(&set, &linked);
    let units: Vec<_> = linked.units().map(|unit| listing.unit(&unit)).collect();
    insta::assert_snapshot!(units.join("\n"));
    let last = linked.units().last().unwrap().code.start;
    assert_eq!(listing.line(last).unwrap(), "'hello, world'/2@0       a + b");
}

#[test]
fn text_may_be_written_loosely() {
    let loose = "\u{feff}% a comment\r\n.unit main % another\r\n\r\ntop: add 0x1_0\r\treal 2\n\
                 switch {\n  1: top, % one\n  x: top,\n}\njump next\n.unit next/3\nstop";
    let tidy = ".unit main/0\nL0:\n    add 16\n    real 2.0\n    switch {1: L0, x: L0}\n    \
                jump next/3\n\n.unit next/3\n    stop\n";
    assert_eq!(unit_listing(&toy::program(loose), |_| true), tidy);
}

fn errors(text: &str) -> String {
    let errors = assemble(&toy::set(false), text).unwrap_err();
    errors.iter().map(|error| format!("{error}\n")).collect()
}

#[test]
fn each_faulty_line_is_reported() {
    let text = r#"stop
.machine wam
.unti f
.unit f/1
again: mvoe 1, 2
again: a
  move 1
  move 1 2
  move 1, 16
  add 1, 2
  add é
  load 9223372036854775808
  real 1e999
  real 1.2.3
  jump agian
  jump f
  jump f/3
  apply sun, 0
  call again, "open, 1
  name ‘x’
  switch {1: nowhere}
.unit f/2
"#;
    insta::assert_snapshot!(errors(text));
}

#[test]
fn faults_that_checking_finds_have_places_too() {
    assert_eq!(
        errors(".unit f\r\n  a\r\n  b"),
        "3:3: control would run past the end of the unit\n"
    );
    assert_eq!(
        errors(".unit f\n  jump end\nend:"),
        "2:8: the label is not placed before any instruction\n"
    );
    assert_eq!(
        errors(".unit f\nx: switch {1: x, 1: x}\nstop"),
        "2:11: two cases have the same key\n"
    );
}

#[test]
fn every_prefix_of_a_program_is_read_or_refused() {
    let set = toy::set(false);
    for (end, _) in toy::SAMPLE.char_indices() {
        let lines = toy::SAMPLE[..end].lines().count() + 1;
        let errors = assemble(&set, &toy::SAMPLE[..end]).err().unwrap_or_default();
        assert!(errors.iter().all(|error| error.line <= lines && error.span.end <= end));
    }
}

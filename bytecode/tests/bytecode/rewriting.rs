//! Which entries are chosen.

use wamgen_bytecode::{Rewriter, Step, link};

use crate::toy;

/// The entries chosen for instructions that are separated by semicolons, and then `stop`.
fn chosen(entries: &[&str], code: &str) -> String {
    let set = toy::with_entries(false, entries);
    let program = toy::program(&format!(".unit main\n{}\nstop", code.replace(';', "\n")));
    let decoded = toy::decoded(&set, &link(&set, &[&program]).unwrap());
    let names = decoded[..decoded.len() - 1].iter().map(|encoded| {
        let entry = &set.entries[encoded.entry];
        let count =
            if entry.repeated { format!(" x{}", encoded.parts.len()) } else { String::new() };
        format!("{}{count}", entry.name)
    });
    names.collect::<Vec<_>>().join("; ")
}

#[test]
fn the_fewest_dispatches_beat_the_longest_first_match() {
    assert_eq!(chosen(&["a + b", "b + a + a"], "a; b; a; a"), "a; b + a + a");
}

#[test]
fn the_most_specific_entry_breaks_a_tie() {
    let entries = ["move 8 0", "move _ 0", "move + move"];
    assert_eq!(
        chosen(&entries, "move 1, 0; a; move 2, 0; a; move 1, 1"),
        "move 8 0; a; move _ 0; a; move"
    );
    assert_eq!(chosen(&entries, "move 1, 0; move 1, 0"), "move + move");
}

#[test]
fn only_a_label_that_is_used_ends_a_run() {
    assert_eq!(chosen(&["a + b"], "a; here: b"), "a + b");
    assert_eq!(chosen(&["a + b"], "a; here: b; branch here"), "a; b; branch");
    assert_eq!(
        chosen(&["many a"], "a; a; here: a; a; a; switch {1: here}"),
        "many a x2; many a x3; switch"
    );
}

#[test]
fn a_return_point_ends_a_run_and_keeps_its_last_operand() {
    let entries = ["a + call", "call + a", "many call", "call _ _ 0", "a + call _ _ 0"];
    let call = r#"call main, "", 0"#;
    assert_eq!(
        chosen(&entries, &format!("a; {call}; {call}; {call}; a")),
        "a + call; call; call; a"
    );
}

#[test]
fn a_run_leaves_its_end_to_a_merged_entry_when_that_pays() {
    assert_eq!(
        chosen(&["many a", "a + a + b + b"], "a; a; a; a; a; b; b"),
        "many a x3; a + a + b + b"
    );
    assert_eq!(chosen(&["many a", "a + a"], "a; b; a; a; b; a; a; a"), "a; b; a + a; b; many a x3");
    assert_eq!(chosen(&["many add 1"], "add 1; add 1; add 2; add 1"), "many add 1 x2; add; add");
}

#[test]
fn a_run_too_long_for_its_count_is_split() {
    assert_eq!(chosen(&["many a"], &"a;".repeat(70_000)), "many a x65535; many a x4465");
}

#[test]
fn an_entry_on_trial_leaves_no_trace() {
    let set = toy::with_entries(false, &["a + b"]);
    let trials = toy::with_entries(false, &["a + b + a + a", "many a"]);
    let steps = [0, 1, 0, 0].map(|basic| Step { basic, values: 0, is_target: false });
    let dispatches = |rewriter: &mut Rewriter| rewriter.tile(&steps, &[]).count();
    let mut rewriter = Rewriter::new(&set);
    for (entry, expected) in trials.entries.iter().rev().zip([2, 1]) {
        assert_eq!(rewriter.with_entry(&set, 99, entry, dispatches), expected);
        assert_eq!(dispatches(&mut rewriter), 3);
    }
}

//! Options, and the numbering and checking of entries.

use wamgen_compiler::generator::{Transformations, instruction_set};
use wamgen_ir::Dispatch;

use crate::{WIDE, generate, options, tally, tally_with};

#[test]
fn sets_of_transformations_read_back() {
    for set in Transformations::valid_sets() {
        assert_eq!(set.to_string().parse(), Ok(set));
    }
    let error = |text: &str| text.parse::<Transformations>().unwrap_err().message;
    assert_eq!(error("ie,cc"), "the transformation `ie` needs `im`");
    assert!(error("im,xx").starts_with("unknown transformation `xx` (give"));
    assert!(error("nome").contains("did you mean `none`"));
}

#[test]
fn opcodes_and_placement_are_obeyed() {
    let emulator = generate(&tally(), &options("all", Dispatch::Tail, 8));
    let stop = emulator.instruction_set.entries.iter().find(|entry| entry.name == "stop");
    assert_eq!(stop.unwrap().opcode, 97);
    let handlers = emulator.module.functions.values().filter(|it| it.name.starts_with("handler"));
    let handlers: Vec<_> = handlers.collect();
    assert!(handlers[1].name.ends_with("add + count_down"));
    assert!(handlers.last().is_some_and(|last| last.name.ends_with("stop") && last.cold));
}

#[test]
fn an_entry_that_is_declared_twice_is_made_once() {
    let count = |more| {
        instruction_set(&tally_with(more, WIDE), Transformations::ALL).unwrap().entries.len()
    };
    assert_eq!(count(":- ins_entry(save + add)."), count(""));
}

#[test]
fn impossible_entries_are_refused_at_their_declaration() {
    for (declaration, message) in [
        ("ins_entry(set, opcode(97))", "`set` already has the opcode 97"),
        ("ins_entry(stop, opcode(5))", "this entry already has the opcode 5"),
        ("ins_entry(set, opcode(65000))", "an opcode must be below 49152"),
        ("ins_entry(visit + set)", "after `visit`, because control may return"),
        ("ins_entry(many(return))", "after `return`, because it never goes on"),
    ] {
        let description = tally_with(&format!(":- {declaration}."), WIDE);
        let error = instruction_set(&description, Transformations::ALL).unwrap_err();
        assert!(error.message.contains(message) && error.span.is_some(), "{error}");
    }
}

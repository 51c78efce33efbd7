//! Every emulator of a machine must run its programs alike.

use std::cell::RefCell;

use wamgen_bytecode::assemble;
use wamgen_compiler::generator::{self, HOOK, Options, Transformations};
use wamgen_ir::{Dispatch, Type};

use crate::{
    NARROW, WIDE, generate, link_text, options, run, run_with, samples, tally, tally_with,
};

#[test]
fn all_96_sets_agree_under_every_dispatch() {
    let descriptions = [tally_with("", WIDE), tally_with("", NARROW)];
    let sets: Vec<_> = Transformations::valid_sets().collect();
    assert_eq!(sets.len(), 96);
    for (index, set) in sets.into_iter().enumerate() {
        for (form, dispatch) in Dispatch::ALL.into_iter().enumerate() {
            let options = options(&set.to_string(), dispatch, [2, 3, 4, 5, 8][index % 5]);
            let emulator = generate(&descriptions[(index / 5 + form) % 2], &options);
            for (text, status) in samples() {
                let program = link_text(&emulator.instruction_set, &text);
                assert_eq!(run(&emulator, &program), status, "{options:?}\n{text}");
            }
        }
    }
}

#[test]
fn the_same_description_gives_the_same_module() {
    let options = options("all", Dispatch::Threaded, 8);
    assert_eq!(generate(&tally(), &options).module, generate(&tally(), &options).module);
}

#[test]
fn the_hook_sees_each_instruction_once() {
    for dispatch in Dispatch::ALL {
        let emulator = generate(&tally(), &Options { hook: true, ..options("all", dispatch, 8) });
        let set = &emulator.instruction_set;
        let program = link_text(set, ".unit main\nset 1\nclassify\nstep 1\nsave 0\nstop");
        let seen = RefCell::new(Vec::new());
        let status = run_with(&emulator.module, &program, |interpreter| {
            interpreter.import(HOOK, |memory, args| {
                let opcode = memory.load(Type::I16, args[1])? as u16;
                seen.borrow_mut().extend(set.entries.iter().find(|entry| entry.opcode == opcode));
                Ok(0)
            });
        });
        let names: Vec<_> = seen.take().into_iter().map(|entry| &*entry.name).collect();
        assert_eq!((status, names), (4, vec!["set", "classify + step + save", "stop"]));
    }
}

#[test]
fn a_trimmed_machine_keeps_only_what_its_program_uses() {
    let (full, options) = (tally(), options("all", Dispatch::Switch, 8));
    let text = ".unit main\nset 6\napply halve\nsave 1\nadd 1\nstop";
    let program = assemble(&generate(&full, &options).instruction_set, text).unwrap();
    let emulator = generate(&generator::trim(&full, &[&program]), &options);
    let set = &emulator.instruction_set;
    assert_eq!(run(&emulator, &link_text(set, text)), 6);

    let has = |name| set.entries.iter().any(|entry| entry.name == name);
    assert!(has("apply(halve)") && has("save + add") && has("step"));
    assert!(!has("apply(double)") && !has("aim + step + step") && !has("many(add)"));
    assert!(!emulator.module.to_string().contains("swap"));
    assert!(assemble(set, ".unit main\napply swap\nstop").is_err());
}

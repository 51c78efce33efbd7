//! Native code must do what the emulator does, and less work.

use std::collections::BTreeSet;

use wamgen_bytecode::Linked;
use wamgen_compiler::Description;
use wamgen_compiler::generator::native::{Selection, SlowPaths};
use wamgen_compiler::generator::{Emulator, Options, instruction_set, native};
use wamgen_ir::{Dispatch, verify};

use crate::{NARROW, WIDE, link_text, options, run, samples, tally, tally_with};

/// Compiles the units in these positions.
fn compile(
    description: &Description,
    options: &Options,
    text: &str,
    chosen: &[usize],
) -> (Emulator, Linked) {
    compile_only(description, options, text, chosen, None)
}

fn compile_only(
    description: &Description,
    options: &Options,
    text: &str,
    chosen: &[usize],
    only: Option<&BTreeSet<u32>>,
) -> (Emulator, Linked) {
    let program = link_text(&instruction_set(description, options.transformations).unwrap(), text);
    let units: Vec<_> = chosen.iter().filter_map(|&index| program.units().nth(index)).collect();
    let selection =
        Selection { linked: &program, units: &units, only, slow_paths: SlowPaths::Rare };
    let emulator = native::generate(description, options, selection).unwrap();
    verify(&emulator.module).unwrap();
    (emulator, program)
}

/// The text of the native functions of a program.
fn native_code(text: &str) -> Vec<String> {
    let text = format!(".unit main\n{}", text.replace("; ", "\n"));
    let module = compile(&tally(), &options("all", Dispatch::Tail, 8), &text, &[0, 1]).0.module;
    let natives = module.functions.values().filter(|function| function.name.starts_with("native "));
    natives.map(|function| module.display_function(function).to_string()).collect()
}

#[test]
fn native_and_emulated_units_agree_and_call_each_other() {
    for description in [tally_with("", WIDE), tally_with("", NARROW)] {
        for (transformations, registers) in [("all", 8), ("none", 8), ("im,ie,cc", 3), ("rw", 2)] {
            for dispatch in Dispatch::ALL {
                let options = options(transformations, dispatch, registers);
                for (text, status) in samples() {
                    let has_two = text.matches(".unit").count() == 2;
                    for chosen in [&[0, 1][..], &[0], &[1]].iter().take(if has_two { 3 } else { 1 })
                    {
                        let (emulator, program) = compile(&description, &options, &text, chosen);
                        assert_eq!(run(&emulator, &program), status, "{options:?}\n{text}");
                    }
                }
            }
        }
    }
}

#[test]
fn any_part_of_a_unit_may_be_left_to_the_emulator() {
    let description = tally();
    for dispatch in Dispatch::ALL {
        let options = options("all", dispatch, 8);
        let set = instruction_set(&description, options.transformations).unwrap();
        for (text, status) in samples() {
            let bytes = link_text(&set, &text).bytes().len() as u32;
            for left_out in 0..3 {
                let only = (0..bytes).filter(|offset| offset / 2 % 3 != left_out).collect();
                let (emulator, program) =
                    compile_only(&description, &options, &text, &[0, 1], Some(&only));
                assert_eq!(run(&emulator, &program), status, "{dispatch:?} {left_out}\n{text}");
            }
        }
    }
    let options = options("all", Dispatch::Tail, 8);
    let none = compile_only(&description, &options, ".unit main\nstop", &[0], Some(&[].into())).0;
    assert!(!none.module.to_string().contains("native main"));
}

#[test]
fn constants_modes_and_members_fold_away() {
    let code = native_code("set 7; aim; step 2; save 3; apply double; add 3; stop");
    assert!(
        code.len() == 1 && code[0].contains("return 15:i32") && !code[0].contains("branch"),
        "{code:?}"
    );
}

#[test]
fn a_loop_keeps_its_counter_in_a_local() {
    let code = native_code("again: add 1; count_down 0, again; stop");
    insta::assert_snapshot!(code.concat());
}

#[test]
fn a_small_table_becomes_a_switch_and_a_call_a_direct_jump() {
    let code = native_code(
        "choose {1: one, 2: two}; stop; one: visit other; two: stop; .unit other; return",
    );
    assert!(
        code[0].contains("switch") && code[0].contains("tail_call @\"native other/0"),
        "{}",
        code[0]
    );
}

#[test]
fn a_description_may_have_its_own_case_label() {
    let own = ":- pred case_label(+, +, -) :: cases * intptr * code.
        case_label(Table, Key, cast(code, Table)) :- Key > 100.";
    let text = ".unit main\nset 1\nchoose {1: one}\nstop\none: set 5\nstop";
    let options = options("all", Dispatch::Tail, 8);
    let (emulator, program) = compile(&tally_with(own, WIDE), &options, text, &[0]);
    assert_eq!(run(&emulator, &program), 1);
}

#[test]
fn a_large_table_of_facts_stays_bytecode() {
    assert!(native_code(&format!("{}stop", "set 1; ".repeat(2000))).is_empty());
    let rows = |count| {
        let rows: String = (0..count).map(|n| format!("guard at{n}; stop; at{n}: ")).collect();
        native_code(&format!("{rows}stop")).len()
    };
    assert!(rows(5) > 5);
    assert_eq!(rows(40), 0);
}

#[test]
fn shared_code_is_not_copied_for_every_entry() {
    let products = |entries: usize| {
        let guards: String = (0..entries).map(|n| format!("guard at{n}; ")).collect();
        let jumps: String =
            (0..entries).map(|n| format!("at{n}: count_down 0, shared; stop; ")).collect();
        let code =
            native_code(&format!("{guards}stop; {jumps}shared: {}stop", "classify; ".repeat(50)));
        code.concat().matches(" mul ").count()
    };
    assert!(products(4) > 0);
    assert_eq!(products(20), products(4));
}

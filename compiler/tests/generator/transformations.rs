//! The change that each transformation makes, in the IR or in the bytecode.

use wamgen_bytecode::Decoder;
use wamgen_ir::Dispatch;

use crate::{WIDE, functions, generate, link_text, options, tally, tally_with};

/// The entries that some code is rewritten to.
fn rewritten(transformations: &str, code: &str) -> Vec<String> {
    let set = generate(&tally(), &options(transformations, Dispatch::Tail, 8)).instruction_set;
    let program = link_text(&set, &format!(".unit main\n{}\nstop", code.replace("; ", "\n")));
    let code = Decoder::new(&set).unit(&program, &program.unit_named("main", 0).unwrap());
    code[..code.len() - 1].iter().map(|encoded| set.entries[encoded.entry].name.clone()).collect()
}

fn handler(transformations: &str, name: &str) -> String {
    let module = generate(&tally(), &options(transformations, Dispatch::Tail, 8)).module;
    functions(&module, &format!(": {name}")).pop().unwrap_or_else(|| panic!("{name}\n{module}"))
}

#[test]
fn im_merges_sequences_and_fixes_operands() {
    assert_eq!(rewritten("none", "save 1; add 1; set 0; add 0"), ["save", "add", "set", "add"]);
    assert_eq!(rewritten("im", "save 1; add 1; set 0; add 0"), ["save + add", "set", "add(0)"]);
    assert_eq!(rewritten("im", "save 1; here: add 1; set 0; guard here")[..2], ["save", "add"]);
    insta::assert_snapshot!(handler("im,rw", "save + add"));
}

#[test]
fn ie_counts_a_run() {
    assert_eq!(rewritten("im", "add 1; add 2; add 3"), ["add"; 3]);
    assert_eq!(rewritten("im,ie", "add 1; add 2; add 3"), ["many(add)"]);
}

#[test]
fn ib_inlines_a_member_or_calls_it_directly() {
    assert_eq!(rewritten("im", "apply double"), ["apply"]);
    assert_eq!(rewritten("ib", "apply double"), ["apply(double)"]);
    assert!(handler("ib", "apply").contains(" = call *"));
    let inlined = handler("ib", "apply(double)");
    assert!(!inlined.contains(" call ") && !inlined.contains("slot"), "{inlined}");
    assert!(handler("ib", "apply(halve)").contains(" = call @\"halve"));
}

#[test]
fn ur_shares_the_rest_of_a_sequence() {
    let jumps_to_rest = |text: String| {
        text.lines().any(|line| line.contains("tail_call @") && line.contains("step + save"))
    };
    assert!(!jumps_to_rest(handler("im", "classify + step + save")));
    assert!(jumps_to_rest(handler("im,ur", "classify + step + save")));
}

#[test]
fn ts_switches_on_a_tag() {
    assert_eq!(handler("none", "classify").matches("branch").count(), 3);
    let switched = handler("ts", "classify");
    assert!(
        !switched.contains("branch")
            && switched.contains("switch")
            && switched.contains("unreachable")
    );
}

#[test]
fn cc_does_not_repeat_a_test() {
    assert_eq!(handler("none", "shrink").matches("branch").count(), 3);
    assert_eq!(handler("cc", "shrink").matches("branch").count(), 2);
}

#[test]
fn rw_leaves_no_mode_to_test() {
    assert!(handler("none", "step").contains("way"));
    let (up, down) = (handler("rw", "step in up"), handler("rw", "step in down"));
    assert!(!up.contains("way") && !up.contains(" sub ") && down.contains(" sub "), "{up}{down}");
}

#[test]
fn a_call_spills_only_the_registers_that_it_uses() {
    let stores = |name| handler("im,ib,rw", name).matches("store [state").count();
    assert_eq!(stores("apply(halve)"), 0);
    assert_eq!(stores("save + apply(swap) + add"), 1);
}

#[test]
fn each_threaded_handler_has_its_own_jump_and_label() {
    let text = |dispatch| generate(&tally(), &options("none", dispatch, 8)).module.to_string();
    let (threaded, switched) = (text(Dispatch::Threaded), text(Dispatch::Switch));
    assert!(threaded.matches("jump_indirect").count() >= 14 && threaded.contains("\"classify\":"));
    assert!(!switched.contains("jump_indirect") && !switched.contains("tail_call"));
}

#[test]
fn foreign_code_sees_the_registers_only_if_it_is_given_the_state() {
    let stores = |argument: &str| {
        let more = format!(
            ":- pred tell(+P) :: ptr(uint8) + foreign.\n:- pred ask.\nask :- tell({argument}).\n\
            :- ins_alias(ask, ask)."
        );
        let module = generate(&tally_with(&more, WIDE), &options("rw", Dispatch::Tail, 8)).module;
        functions(&module, ": ask").concat().matches("store [state").count()
    };
    assert_eq!((stores("null"), stores("machine_state")), (0, 2));
}

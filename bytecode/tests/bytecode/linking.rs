//! The layout of linked programs, their errors, and dropping what cannot be reached.

use wamgen_bytecode::*;

use crate::toy;

#[test]
fn operands_follow_the_opcode_in_the_targets_byte_order() {
    let program = toy::program(".unit main\nback: move 1, 2\nadd -2\njump back");
    let code = |big_endian| {
        let linked = link(&toy::set(big_endian), &[&program]).unwrap();
        let code = linked.unit_named("main", 0).unwrap().code;
        linked.bytes()[code.start as usize..code.end as usize].to_vec()
    };
    assert_eq!(code(false), [6, 0, 8, 0, 16, 0, 9, 0, 254, 255, 39, 0, 244, 255, 255, 255]);
    assert_eq!(code(true), [0, 6, 0, 8, 0, 16, 0, 9, 255, 254, 0, 39, 255, 255, 255, 244]);
}

#[test]
fn symbols_are_unified_and_every_unit_is_listed() {
    let library = toy::program(".unit f/1\nname g/2\nname pair/2\nstop");
    let user = toy::program(".unit g/2 flags 7\nname nil\nstop\n.unit f/1");
    let linked = link(&toy::set(true), &[&library, &user]).unwrap();
    let symbols: Vec<_> = (0..linked.symbol_count()).map(|n| linked.symbol(n).unwrap()).collect();
    let described = [("nil", 0), ("pair", 0), ("pair", 2)];
    assert_eq!(symbols, [&described[..], &[("f", 0), ("f", 1), ("g", 0), ("g", 2)]].concat());
    let units: Vec<_> = linked.units().map(|u| (u.symbol, u.flags, u.code.len())).collect();
    assert_eq!(units, [(4, 0, 14), (6, 7, 8), (4, 0, 0)]);
}

#[test]
fn linking_onto_a_block_is_linking_after_its_programs() {
    let library = toy::program(".unit f/1\nname g/2\nname pair/2\nstop\n.unit odd\nstop");
    let user = toy::program(".unit g/2 flags 7\nname h/1\nname f/1\nstop\n.unit f/1");
    for set in [toy::set(false), toy::set(true)] {
        let contents = |linked: Linked| {
            let symbols = (0..linked.symbol_count()).map(|n| format!("{:?}", linked.symbol(n)));
            let code = |at: std::ops::Range<u32>| {
                linked.bytes()[at.start as usize..at.end as usize].to_vec()
            };
            let units = linked.units().map(|unit| (unit.symbol, unit.flags, code(unit.code)));
            (symbols.collect::<Vec<_>>(), units.collect::<Vec<_>>())
        };
        let onto = link_onto(&set, &link(&set, &[&library]).unwrap(), &[&user]).unwrap();
        assert_eq!(contents(onto), contents(link(&set, &[&library, &user]).unwrap()));
    }
}

#[test]
fn equal_bytes_are_stored_once_across_programs() {
    let program = toy::program(".unit f\ncall f, \"needle\", 0\ncall f, \"needle\", 0\nstop");
    let linked = link(&toy::set(false), &[&program, &program]).unwrap();
    assert_eq!(linked.bytes().windows(6).filter(|window| window == b"needle").count(), 1);
}

/// Why a unit of one instruction, then `stop`, then a label, is refused.
fn refusal(
    name: &str,
    operands: impl FnOnce(&mut ProgramBuilder, [Label; 2]) -> Vec<Operand>,
) -> String {
    let (mut builder, mut code) = (ProgramBuilder::new(), Code::new());
    let [start, end] = [code.new_label(), code.new_label()];
    let operands = operands(&mut builder, [start, end]);
    code.place(start);
    code.push(builder.instruction(name, operands));
    code.push(builder.instruction("stop", []));
    code.place(end);
    let unit = builder.symbol("my unit", 2);
    builder.add_unit(unit, 0, code);
    builder.declare_unit(unit, 0);
    let (set, program) = (toy::set(false), builder.finish());
    let error = link(&set, &[&program]).unwrap_err();
    assert_eq!(check(&set, &program), Err(error.clone()));
    error.to_string()
}

#[test]
fn an_error_names_the_unit_the_instruction_and_the_operand() {
    use Operand::{Cases, Float, Integer, Unit};
    let errors = [
        refusal("move", |_, _| vec![Integer(0), Integer(16)]),
        refusal("move", |_, _| vec![Integer(-1), Integer(0)]),
        refusal("add", |_, _| vec![Integer(32768)]),
        refusal("constant", |_, _| vec![Integer(1 << 28)]),
        refusal("add", |_, _| vec![Float(1.0)]),
        refusal("add", |_, _| vec![]),
        refusal("subtract", |_, _| vec![]),
        refusal("apply", |b, _| vec![b.predicate_operand("product"), Integer(0)]),
        refusal("branch", |_, [_, end]| vec![Operand::Label(end)]),
        refusal("branch", |_, _| vec![Operand::Label(Label(9))]),
        refusal("branch", |_, _| vec![Unit(1)]),
        refusal("branch", |_, _| vec![Unit(2)]),
        refusal("switch", |_, [l, _]| vec![Cases([(Integer(1), l), (Integer(1), l)].into())]),
        refusal("switch", |_, [l, _]| vec![Cases([(Float(1.0), l)].into())]),
        refusal("wide_switch", |_, [l, _]| vec![Cases([(Integer(1 << 32), l)].into())]),
    ];
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn symbols_that_the_encoding_cannot_number_are_refused() {
    let mut set = toy::set(false);
    set.symbol_encoding.shift = 29;
    let error = link(&set, &[&toy::program(".unit f\nname g\nstop")]).unwrap_err();
    assert_eq!(error.fault, Fault::TooManySymbols(4));
}

#[test]
fn unreachable_units_and_their_symbols_are_dropped() {
    let library = ".unit unused\nname lost\nstop\n.unit used/1\njump helper\n\
                   .unit data/1\nstop\n.unit helper\nstop";
    let user = ".unit main flags 1\nname used/1\nconstant data/1\nstop\n.unit spare\njump main";
    let mut programs = [library, user].map(toy::program);
    let calls = |instruction: &str, symbol: &Symbol| match instruction {
        "name" => vec![symbol.clone()],
        _ => vec![],
    };
    keep_reachable(&mut programs, |_, _, flags| flags == 1, calls);
    let kept = ".unit used/1\n    jump helper/0\n\n.unit helper/0\n    stop\n";
    assert_eq!(unit_listing(&programs[0], |_| true), kept);
    assert_eq!(programs[1].units.len(), 1);
    let linked = link(&toy::set(false), &[&programs[0], &programs[1]]).unwrap();
    assert!(!linked.bytes().windows(4).any(|window| window == b"lost"));
}

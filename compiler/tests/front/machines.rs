//! The declarations of a machine reach its description.

use wamgen_bytecode::Encoding;
use wamgen_compiler::description::{Description, Machine, Placement};
use wamgen_ir::{Convention, Exit, FuncId, Terminator, Type};

use crate::accepted;

fn described() -> (Description, Machine) {
    let mut description = accepted(include_str!("pass/machine.ipl"));
    let machine = description.machine.take().unwrap();
    (description, machine)
}

fn template(machine: &Machine, name: &str) -> FuncId {
    machine.instructions.iter().find(|instruction| instruction.name == name).unwrap().template
}

#[test]
fn registers_are_laid_out_in_order() {
    let (_, machine) = described();
    let registers = machine.registers.iter().map(|it| (&*it.name, it.offset, it.scalar, it.pinned));
    let expected = [
        ("mode", 0, Some(Type::I8), false),
        ("total", 8, Some(Type::I64), true),
        ("back", 16, Some(Type::I64), false),
        ("r", 24, None, false),
    ];
    assert_eq!(registers.collect::<Vec<_>>(), expected);
    assert_eq!(machine.register_bytes, 24 + 4 * 8);
    let mode = machine.mode.unwrap();
    assert_eq!((mode.register, mode.members), (0, vec!["up".to_owned(), "down".to_owned()]));
}

#[test]
fn templates_take_stored_operands_and_end_in_exits() {
    let (description, machine) = described();
    let word = Type::I64;
    for (name, operands, exits) in [
        ("add", &[Type::I16][..], "next"),
        ("load", &[Type::I16, Type::I32], "next"),
        ("positive", &[], "fail next"),
        ("call", &[word], "goto"),
        ("switch", &[word], "goto next"),
        ("apply", &[word, Type::I16], "fail next"),
        ("stop", &[], "stop"),
    ] {
        let function = &description.module.functions[template(&machine, name)];
        assert_eq!(function.signature.convention, Convention::Template);
        assert_eq!(function.signature.params, [&[word, word], operands].concat(), "{name}");
        let blocks = function.body.iter().flat_map(|body| body.blocks.values());
        let mut found: Vec<&str> = blocks
            .filter_map(|block| match block.terminator {
                Terminator::Exit(Exit::Next) => Some("next"),
                Terminator::Exit(Exit::Fail) => Some("fail"),
                Terminator::Exit(Exit::Goto(_)) => Some("goto"),
                Terminator::Exit(Exit::Stop(_)) => Some("stop"),
                _ => None,
            })
            .collect();
        found.sort_unstable();
        assert_eq!(found.join(" "), exits, "{name}");
    }
    assert_eq!(description.module.functions[machine.failure.unwrap()].signature.params, [word]);
}

#[test]
fn members_join_the_kinds_of_their_type() {
    let (description, machine) = described();
    let members = |name: &str| {
        let kind = machine.kinds.iter().find(|kind| kind.operand.name == name).unwrap();
        let Encoding::Predicate { members } = &kind.operand.encoding else { panic!("{name}") };
        let describe = |(member, code): (
            &wamgen_bytecode::Member,
            &wamgen_compiler::description::MemberCode,
        )| {
            assert_eq!(
                description.module.functions[code.function].signature.result,
                Some(Type::Bool)
            );
            (member.name.clone(), code.unfold)
        };
        members.iter().zip(&kind.members).map(describe).collect::<Vec<_>>()
    };
    assert_eq!(
        members("operator(2)"),
        [("+".into(), true), ("plus".into(), true), ("divide".into(), false)]
    );
    assert_eq!(members("operator(1)"), [("-".into(), false)]);
}

#[test]
fn a_name_is_numbered_before_its_functors() {
    let (_, machine) = described();
    let symbols: Vec<_> = machine.symbols.iter().map(|it| (&*it.name, it.arity)).collect();
    assert_eq!(symbols, [("pair", 0), ("pair", 2), ("[]", 0)]);
    assert_eq!((machine.symbol_encoding.shift, machine.symbol_encoding.tag), (2, 1));
}

#[test]
fn entries_hold_encoded_operands_and_options() {
    let (_, machine) = described();
    let fixed = |index: usize| {
        machine.requests[index].parts.iter().map(|it| it.fixed.clone()).collect::<Vec<_>>()
    };
    assert_eq!(fixed(0), [vec![Some(-1)], vec![None]]);
    assert_eq!(fixed(1), [vec![Some(3 * 8), Some(5 << 2 | 2)]]);
    assert_eq!(fixed(2), [vec![None, Some(2 << 2 | 1)]]);
    assert_eq!(fixed(3), [vec![Some(2), None]]);
    let [first, .., last] = &machine.requests[..] else { panic!() };
    assert_eq!((first.unfold, first.opcode, first.placement), (Some(1), Some(97), Placement::Cold));
    assert!(last.repeated && !first.repeated);
}

#[test]
fn generated_predicates_are_listed_when_reached() {
    let (_, machine) = described();
    let mut names: Vec<&str> = machine.generated.iter().map(|(name, _)| &**name).collect();
    names.sort_unstable();
    assert_eq!(names, ["emulate", "instruction_code"]);
}

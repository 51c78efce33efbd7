//! The instruction set that the tests use.

use wamgen_bytecode::*;

/// Has every kind of operand, a repeated name and a unit without code.
pub const SAMPLE: &str = include_str!("data/sample.asm");

pub fn set(big_endian: bool) -> InstructionSet {
    let integer = |bytes, signed, scale, limit| Encoding::Integer { bytes, signed, scale, limit };
    let members = ["sum", "is odd"].map(|name| Member { name: name.into() }).to_vec();
    let kinds = [
        ("reg", integer(2, false, 8, Some(16))),
        ("small", integer(2, true, 1, None)),
        ("wide", integer(8, true, 1, None)),
        ("real", Encoding::Float),
        ("name", Encoding::Symbol),
        ("constant", Encoding::SymbolOrInteger { shift: 3, tag: 1 }),
        ("target", Encoding::Label),
        ("data", Encoding::Bytes),
        ("table", Encoding::Cases { key: 5 }),
        ("builtin", Encoding::Predicate { members }),
        ("wide_table", Encoding::Cases { key: 2 }),
    ];
    let basics: [(&str, &[KindId]); 15] = [
        ("a", &[]),
        ("b", &[]),
        ("move", &[0, 0]),
        ("add", &[1]),
        ("load", &[2]),
        ("real", &[3]),
        ("name", &[4]),
        ("constant", &[5]),
        ("branch", &[6]),
        ("apply", &[9, 0]),
        ("switch", &[8]),
        ("wide_switch", &[10]),
        ("call", &[6, 7, 1]),
        ("jump", &[6]),
        ("stop", &[]),
    ];
    let mut set = InstructionSet {
        machine: "toy".into(),
        big_endian,
        symbol_encoding: SymbolEncoding { shift: 3, tag: 2 },
        symbols: vec![Symbol::new("nil", 0), Symbol::new("pair", 0), Symbol::new("pair", 2)],
        kinds: kinds.map(|(name, encoding)| OperandKind { name: name.into(), encoding }).to_vec(),
        basics: Vec::new(),
        entries: Vec::new(),
    };
    for (name, operands) in basics {
        set.basics.push(Basic {
            name: name.into(),
            operands: operands.to_vec(),
            falls_through: !["call", "jump", "stop"].contains(&name),
            is_returned_to: name == "call",
        });
        add_entry(&mut set, name);
    }
    set
}

/// Adds an entry written as in `move _ 8 + a` or `many move`, with encoded values.
pub fn add_entry(set: &mut InstructionSet, text: &str) {
    let part = |text: &str| {
        let mut words = text.split_whitespace();
        let name = words.next().unwrap();
        let basic = set.basics.iter().position(|basic| basic.name == name).unwrap();
        let mut fixed: Vec<_> = words.map(|word| word.parse().ok()).collect();
        fixed.resize(set.basics[basic].operands.len(), None);
        Part { basic, fixed }
    };
    let parts = text.trim_start_matches("many ").split('+').map(part).collect();
    let opcode = 3 * set.entries.len() as u16;
    set.entries.push(Entry {
        name: text.into(),
        opcode,
        parts,
        repeated: text.starts_with("many"),
    });
}

pub fn with_entries(big_endian: bool, entries: &[&str]) -> InstructionSet {
    let mut set = set(big_endian);
    entries.iter().for_each(|entry| add_entry(&mut set, entry));
    set
}

pub fn tuned(big_endian: bool) -> InstructionSet {
    let entries = [
        "a + b",
        "b + a + a",
        "a + a",
        "many a",
        "many move",
        "many add 1",
        "move _ 0",
        "move + call",
        "move 8 + branch + add",
        "name 2",
        "apply 1",
        "add + switch",
        "call + a",
        "call _ _ 0",
    ];
    with_entries(big_endian, &entries)
}

pub fn program(text: &str) -> Program {
    assemble(&set(false), text).unwrap()
}

pub fn decoded(set: &InstructionSet, linked: &Linked) -> Vec<Encoded> {
    let decoder = Decoder::new(set);
    linked.units().flat_map(|unit| decoder.unit(linked, &unit)).collect()
}

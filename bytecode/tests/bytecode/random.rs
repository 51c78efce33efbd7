//! Random programs keep their meaning through linking, images and text.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use wamgen_bytecode::*;

use crate::toy;

const LABELS: usize = 4;

fn instruction() -> impl Strategy<Value = String> {
    let label = || (0..LABELS).prop_map(|n| format!("l{n}"));
    let name =
        || prop_oneof![Just("nil".to_owned()), "\\PC{0,3}".prop_map(|s| Name(&s).to_string())];
    prop_oneof![
        8 => prop::sample::select(vec!["a", "a", "b", "add 1", "apply sum, 1"]).prop_map(String::from),
        4 => (0..3, 0..2).prop_map(|(to, from)| format!("move {to}, {from}")),
        1 => any::<i64>().prop_map(|n| format!("load {n}")),
        1 => any::<f64>().prop_map(|x| format!("real {x:?}")),
        1 => (name(), 0..2).prop_map(|(name, arity)| format!("name {name}/{arity}")),
        1 => (-(1 << 28)..1 << 28).prop_map(|n| format!("constant {n}")),
        2 => label().prop_map(|label| format!("branch {label}")),
        1 => ("[a-c]{0,3}", 0..2).prop_map(|(data, n)| format!("call main, \"{data}\", {n}")),
        1 => prop::collection::btree_map(-40..40, label(), 0..20).prop_map(|cases| {
            let cases: Vec<_> = cases.iter().map(|(key, label)| format!("{key}: {label}")).collect();
            format!("switch {{{}}}", cases.join(", "))
        }),
    ]
}

fn program() -> impl Strategy<Value = Program> {
    let stretches = prop::collection::vec(prop::collection::vec(instruction(), 0..8), LABELS);
    stretches.prop_map(|stretches| {
        let text =
            stretches.iter().enumerate().map(|(n, code)| format!("l{n}: {}\n", code.join("\n")));
        toy::program(&format!(".unit main\n{}stop", text.collect::<String>()))
    })
}

/// The linked code as assembler text, with a label at every encoded instruction.
fn reassembled(set: &InstructionSet, linked: &Linked) -> Program {
    let text = LinkedListing::new(set, linked).unit(&linked.units().next().unwrap());
    let lines = text.lines().skip(1).map(|line| match line[..6].trim() {
        "" => format!("{}\n", &line[16..]),
        offset => format!("at{offset}: {}\n", &line[16..]),
    });
    let lines = lines.map(|line| match line.contains("branch") || line.contains("switch") {
        true => line.replace('@', "at").replace("main/0", "at0"),
        false => line,
    });
    toy::program(&format!(".unit main\n{}", lines.collect::<String>()))
}

/// The fewest dispatches, by trying every entry at every position.
fn fewest(set: &InstructionSet, plain: &[Encoded]) -> usize {
    let targets: Vec<u32> = plain.iter().flat_map(|encoded| encoded.parts[0].targets()).collect();
    let fits = |part: &Part, encoded: &Encoded| {
        let Decoded { basic, operands } = &encoded.parts[0];
        let mut pairs = part.fixed.iter().zip(operands);
        part.basic == *basic
            && pairs.all(|(fixed, operand)| fixed.is_none_or(|v| v == operand.stored))
    };
    let mut best = vec![0; plain.len() + 1];
    for start in (0..plain.len()).rev() {
        let covers = |end: usize, entry: &Entry| {
            let run = &plain[start..end];
            set.is_usable(entry)
                && if entry.repeated { run.len() > 1 } else { run.len() == entry.parts.len() }
                && entry.parts.iter().cycle().zip(run).all(|(part, encoded)| fits(part, encoded))
                && run[1..].iter().all(|encoded| !targets.contains(&encoded.offset))
        };
        let ends =
            (start + 1..=plain.len()).filter(|&end| set.entries.iter().any(|e| covers(end, e)));
        best[start] = 1 + ends.map(|end| best[end]).min().unwrap();
    }
    best[0]
}

fn linked_plainly(program: &Program) -> Linked {
    link(&toy::set(false), &[program]).unwrap()
}

proptest! {
    #![proptest_config(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn rewritten_code_decodes_to_the_same_program(program in program(), big_endian: bool) {
        let set = toy::tuned(big_endian);
        let linked = link(&set, &[&program]).unwrap();
        prop_assert_eq!(linked_plainly(&reassembled(&set, &linked)), linked_plainly(&program));
    }

    #[test]
    fn no_choice_takes_fewer_dispatches(program in program()) {
        let set = toy::tuned(false);
        let plain = toy::decoded(&toy::set(false), &linked_plainly(&program));
        let rewritten = toy::decoded(&set, &link(&set, &[&program]).unwrap());
        prop_assert_eq!(rewritten.len(), fewest(&set, &plain));
    }

    #[test]
    fn images_and_listings_keep_a_program(program in program()) {
        let read = read_image(&write_image(&program, "toy").unwrap(), "toy").unwrap();
        prop_assert_eq!(linked_plainly(&read), linked_plainly(&program));
        let assembled = toy::program(&listing(&program, "toy"));
        prop_assert_eq!(linked_plainly(&assembled), linked_plainly(&program));
    }
}

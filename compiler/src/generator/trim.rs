//! Leaves out of a machine what given programs do not need, for a board with little memory.

use rustc_hash::FxHashSet;
use wamgen_bytecode::{Encoding, Item, Operand, Program};

use crate::description::{Description, Machine, PartRequest};

/// Drops the members of families that the programs never name, and so their code, and the entries
/// for sequences that they never contain. The result refuses other programs that need such members.
pub fn trim(description: &Description, programs: &[&Program]) -> Description {
    let mut description = description.clone();
    if let Some(machine) = &mut description.machine {
        let used = Used::of(programs);
        trim_members(machine, &used);
        let name = |part: &PartRequest| &*machine.instructions[part.basic].name;
        machine.requests.retain(|request| {
            let names: Vec<_> = request.parts.iter().map(name).collect();
            let names = if request.repeated { names.repeat(2) } else { names };
            used.code.windows(names.len()).any(|window| window == names)
        });
    }
    description
}

struct Used<'a> {
    /// The names of all instructions in order, with an empty one wherever none can be merged.
    code: Vec<&'a str>,
    /// An instruction, the position of an operand, and a member that stands there.
    members: FxHashSet<(&'a str, usize, &'a str)>,
}

impl<'a> Used<'a> {
    fn of(programs: &[&'a Program]) -> Self {
        let mut used = Self { code: Vec::new(), members: FxHashSet::default() };
        for program in programs {
            let name = |id| &*program.symbol(id).name;
            for unit in &program.units {
                used.code.push("");
                for item in &unit.code {
                    let Item::Instruction(instruction) = item else {
                        used.code.push("");
                        continue;
                    };
                    used.code.push(name(instruction.name));
                    for (position, operand) in instruction.operands.iter().enumerate() {
                        if let Operand::Predicate(member) = *operand {
                            used.members.insert((name(instruction.name), position, name(member)));
                        }
                    }
                }
            }
        }
        used
    }
}

fn trim_members(machine: &mut Machine, used: &Used) {
    // For each kind, the old numbers of the members that stay.
    let mut kept = vec![Vec::new(); machine.kinds.len()];
    for (id, kind) in machine.kinds.iter_mut().enumerate() {
        let Encoding::Predicate { members } = &mut kind.operand.encoding else { continue };
        let is_used = |member: &str| {
            machine.instructions.iter().any(|instruction| {
                let mut operands = instruction.operands.iter().enumerate();
                operands.any(|(at, &kind)| {
                    kind == id && used.members.contains(&(&*instruction.name, at, member))
                })
            })
        };
        kept[id] = (0..members.len()).filter(|&index| is_used(&members[index].name)).collect();
        *members = kept[id].iter().map(|&index| members[index].clone()).collect();
        kind.members = kept[id].iter().map(|&index| kind.members[index]).collect();
    }
    machine.requests.retain_mut(|request| {
        request.parts.iter_mut().all(|part| {
            let kinds = &machine.instructions[part.basic].operands;
            part.fixed.iter_mut().zip(kinds).all(|(fixed, &kind)| {
                match (*fixed, &machine.kinds[kind].operand.encoding) {
                    (Some(old), Encoding::Predicate { .. }) => {
                        *fixed = kept[kind]
                            .iter()
                            .position(|&it| it as i64 == old)
                            .map(|new| new as i64);
                        fixed.is_some()
                    }
                    _ => true,
                }
            })
        })
    });
}

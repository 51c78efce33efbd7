//! What an instruction does with each operand, found by following the operand through its definition.

use rustc_hash::FxHashSet;
use wamgen_compiler::description::{Instruction, Machine};
use wamgen_ir::{Body, Entity, Exit, LocalId, Module, Operand, Statement, Terminator};

/// A template's parameters are the state, the address of the next instruction, and the operands.
const STATE: Operand = Operand::Local(LocalId(0));
pub const NEXT_ADDRESS: Operand = Operand::Local(LocalId(1));

pub fn parameter(operand: usize) -> LocalId {
    LocalId::new(2 + operand)
}

#[derive(Default)]
pub struct Use {
    /// It decides where control goes, by way of a table.
    pub calls: bool,
    /// It is written into a term.
    pub stores: bool,
    /// It is given to a function, which may do anything with it.
    pub passes: bool,
    pub compares: bool,
    /// It is noted in a register, to be blamed for an error or to say how many arguments are live.
    pub notes: bool,
    copies: FxHashSet<LocalId>,
}

impl Use {
    /// Whether this operand of the template is the instruction's operand.
    pub fn is(&self, operand: Operand) -> bool {
        holds(&self.copies, operand)
    }

    /// Whether it may become part of a term.
    pub fn builds(&self) -> bool {
        self.stores || self.passes
    }

    pub fn only_notes(&self) -> bool {
        self.notes && !self.calls && !self.builds()
    }
}

pub fn uses(module: &Module, machine: &Machine, instruction: &Instruction) -> Vec<Use> {
    let body = module.functions[instruction.template].body.as_ref();
    let follow = |operand| body.map_or_else(Use::default, |body| follow(machine, body, operand));
    (0..instruction.operands.len()).map(follow).collect()
}

fn follow(machine: &Machine, body: &Body, operand: usize) -> Use {
    let is_copy = |it: &Statement| matches!(it, Statement::Copy { .. } | Statement::Convert { .. });
    let computes = |it: &Statement| {
        !matches!(it, Statement::Compare { .. } | Statement::Load { .. } | Statement::Call { .. })
    };
    let copies = spread(body, operand, is_copy);
    let computed = spread(body, operand, computes);
    let looked_up = spread(body, operand, |it| !matches!(it, Statement::Compare { .. }));
    let is_register = |offset: i32| {
        machine.registers.iter().any(|it| it.scalar.is_some() && it.offset as i32 == offset)
    };
    let mut found = Use { copies, ..Use::default() };
    for block in body.blocks.values() {
        for statement in &block.statements {
            match statement {
                Statement::Store { address, value } if holds(&computed, *value) => {
                    let notes = address.base == STATE && is_register(address.offset);
                    *(if notes { &mut found.notes } else { &mut found.stores }) = true;
                }
                Statement::Call { args, .. } => {
                    found.passes |= args.iter().any(|argument| holds(&computed, *argument));
                }
                Statement::Compare { left, right, .. } => {
                    found.compares |= found.is(*left) || found.is(*right);
                }
                _ => {}
            }
        }
        if let Terminator::Exit(Exit::Goto(address)) = block.terminator {
            found.calls |= holds(&looked_up, address);
        }
    }
    found
}

/// The locals that an operand flows to, through the statements that pass it on.
fn spread(body: &Body, operand: usize, passes: impl Fn(&Statement) -> bool) -> FxHashSet<LocalId> {
    let mut locals = FxHashSet::from_iter([parameter(operand)]);
    loop {
        let before = locals.len();
        let statements = body.blocks.values().flat_map(|block| &block.statements);
        for statement in statements.filter(|it| passes(it)) {
            let mut flows = false;
            statement.for_each_use(|local| flows |= locals.contains(&local));
            statement.for_each_def(|to| locals.extend(flows.then_some(to)));
        }
        if locals.len() == before {
            return locals;
        }
    }
}

fn holds(locals: &FxHashSet<LocalId>, operand: Operand) -> bool {
    operand.as_local().is_some_and(|local| locals.contains(&local))
}

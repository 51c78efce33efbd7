//! What an entry costs in space and saves in time, as far as the definitions can tell.
//!
//! Time is counted in dispatches.

use rustc_hash::FxHashSet;
use wamgen_bytecode::{Encoding, Entry, Part};
use wamgen_compiler::Description;
use wamgen_ir::{Body, Callee, Entity, FuncId, LocalId, Module, Operand, Statement, Terminator};

/// Fixing a predicate turns an indirect call into inline code, or into a direct call.
const PREDICATE_SAVING: f64 = 1.5;
/// Fixing an operand that decides a branch removes the branch, or unrolls a loop.
const STEERING_SAVING: f64 = 1.0;
/// Fixing any other operand saves a load.
const LOAD_SAVING: f64 = 0.06;

/// A repeated entry ends in a branch that is hard to predict, and counts each turn.
const LOOP_COST: f64 = 1.0;
const TURN_COST: f64 = 0.4;

/// Rough sizes on x86-64: of an IR statement, and of a handler's dispatch and table slots.
const STATEMENT_BYTES: usize = 3;
const HANDLER_BYTES: usize = 40;

/// A template takes the state and the next address before its operands.
const FIRST_OPERAND: usize = 2;

pub struct Costs {
    /// By basic instruction.
    basics: Vec<BasicCosts>,
}

struct BasicCosts {
    bytes: usize,
    operands: Vec<Role>,
}

/// What an operand does in its instruction.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// For each member, the bytes that it adds where it is unfolded.
    Predicate(Vec<Option<usize>>),
    /// Some branch depends on it and on nothing that varies.
    Steering,
    /// One of few values, such as the number of a register.
    Index,
    Data,
}

impl Costs {
    pub fn of(description: &Description) -> Self {
        let module = &description.module;
        let Some(machine) = &description.machine else { return Costs { basics: Vec::new() } };
        let basics = machine.instructions.iter().map(|instruction| {
            let roles = instruction.operands.iter().enumerate().map(|(position, &kind)| {
                let kind = &machine.kinds[kind];
                let members = kind.members.iter();
                match kind.operand.encoding {
                    Encoding::Predicate { .. } => Role::Predicate(
                        members.map(|m| m.unfold.then(|| bytes(module, m.function))).collect(),
                    ),
                    Encoding::Integer { limit: Some(_), .. } => Role::Index,
                    Encoding::Integer { .. }
                        if steers(module, instruction.template, FIRST_OPERAND + position, 2) =>
                    {
                        Role::Steering
                    }
                    _ => Role::Data,
                }
            });
            BasicCosts { bytes: bytes(module, instruction.template), operands: roles.collect() }
        });
        Costs { basics: basics.collect() }
    }

    pub fn roles(&self, basic: usize) -> &[Role] {
        &self.basics[basic].operands
    }

    fn fixed<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = (&'a Role, i64)> {
        self.roles(part.basic)
            .iter()
            .zip(&part.fixed)
            .filter_map(|(role, value)| Some((role, (*value)?)))
    }

    /// An estimate of the machine code for these parts in one handler.
    pub fn bytes(&self, parts: &[Part]) -> usize {
        let unfolded = parts.iter().flat_map(|part| self.fixed(part)).map(|fixed| match fixed {
            (Role::Predicate(members), member) => members[member as usize].unwrap_or(0),
            _ => 0,
        });
        let bodies = parts.iter().map(|part| self.basics[part.basic].bytes);
        HANDLER_BYTES + bodies.chain(unfolded).sum::<usize>()
    }

    /// The time that an entry's first step takes, and then each further step, beyond the work that
    /// the steps do in any handler. A repeated entry's second figure holds for all further steps.
    pub fn times(&self, entry: &Entry) -> Vec<f64> {
        let saving = |part| -> f64 {
            let savings = self.fixed(part).map(|(role, _)| match role {
                Role::Predicate(_) => PREDICATE_SAVING,
                Role::Steering => STEERING_SAVING,
                Role::Index | Role::Data => LOAD_SAVING,
            });
            savings.sum()
        };
        let mut times: Vec<f64> = entry.parts.iter().map(|part| -saving(part)).collect();
        if entry.repeated {
            times = vec![times[0] + TURN_COST + LOOP_COST, times[0] + TURN_COST];
        }
        times[0] += 1.0;
        times
    }
}

fn bytes(module: &Module, function: FuncId) -> usize {
    let blocks = module.functions[function].body.iter().flat_map(|body| body.blocks.iter());
    let sizes = blocks.map(|(_, block)| {
        let work = block.statements.iter().filter(|s| !matches!(s, Statement::Copy { .. }));
        work.count() + usize::from(!matches!(block.terminator, Terminator::Jump(_)))
    });
    STATEMENT_BYTES * sizes.sum::<usize>()
}

/// Whether knowing a parameter would decide a branch, here or within `depth` calls.
fn steers(module: &Module, function: FuncId, parameter: usize, depth: u32) -> bool {
    let function = &module.functions[function];
    let Some(body) = function.body.as_ref().filter(|_| !function.cold) else { return false };
    let others = (0..function.signature.params.len()).filter(|&other| other != parameter);
    let loaded = statements(body).filter(|statement| {
        matches!(
            statement,
            Statement::Load { .. } | Statement::Call { .. } | Statement::SlotAddress { .. }
        )
    });
    let mut sources: FxHashSet<LocalId> = others.map(LocalId::new).collect();
    loaded.for_each(|statement| statement.for_each_def(|local| _ = sources.insert(local)));
    let varying = dependents(body, sources);
    let derived = dependents(body, [LocalId::new(parameter)].into_iter().collect());
    let is_known = |operand: &Operand| {
        operand
            .as_local()
            .is_some_and(|local| derived.contains(&local) && !varying.contains(&local))
    };

    let decides = body.blocks.iter().any(|(_, block)| match &block.terminator {
        Terminator::Branch { condition: value, .. } | Terminator::Switch { value, .. } => {
            is_known(value)
        }
        _ => false,
    });
    decides
        || statements(body).any(|statement| match statement {
            Statement::Call { callee: Callee::Direct(callee), args, .. } if depth > 0 => {
                let mut args = args.iter().enumerate();
                args.any(|(index, arg)| is_known(arg) && steers(module, *callee, index, depth - 1))
            }
            _ => false,
        })
}

fn statements(body: &Body) -> impl Iterator<Item = &Statement> {
    body.blocks.iter().flat_map(|(_, block)| &block.statements)
}

/// `locals`, and all that is computed from any of them.
fn dependents(body: &Body, mut locals: FxHashSet<LocalId>) -> FxHashSet<LocalId> {
    loop {
        let before = locals.len();
        for statement in statements(body) {
            let mut depends = false;
            statement.for_each_use(|local| depends |= locals.contains(&local));
            if depends {
                statement.for_each_def(|local| _ = locals.insert(local));
            }
        }
        if locals.len() == before {
            return locals;
        }
    }
}

//! Runs a body on symbolic values, and writes down what has to be left for run time.
//!
//! This propagates constants and copies, reuses equal expressions, and drops the tests that the
//! tests before them decide. With [`Threading`] it also keeps paths apart, by copying a few
//! statements, when they know different things about a test that comes soon, and it unrolls a short
//! loop whose every test is decided.
//!
//! Blocks are visited once, in reverse postorder. In the result a local is assigned once, or else on
//! each edge into a block where paths meet.

mod fold;
mod paths;
mod values;

use crate::{
    BlockId, Body, CheckedOp, Entity, Hint, LocalId, Operand, Statement, Terminator, Type, UnaryOp,
};

use super::Frame;
use super::flow::Flow;
use super::known::Known;
use paths::{Header, Path};
use values::{Expression, Values};

/// How much code may be copied in order to decide tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threading {
    /// Statements between the place where paths meet and the test.
    pub reach: usize,
    /// Statements in all the turns of an unrolled loop.
    pub unrolling: usize,
}

impl Threading {
    pub const NONE: Self = Self { reach: 0, unrolling: 0 };
    /// Just enough for a test of a flag that each path has set.
    pub const FLAGS: Self = Self { reach: 1, unrolling: 0 };
    pub const NEAR: Self = Self { reach: 10, unrolling: 40 };
    pub const FAR: Self = Self { reach: 16, unrolling: 200 };

    pub fn at_least(self, other: Self) -> Self {
        Self { reach: self.reach.max(other.reach), unrolling: self.unrolling.max(other.unrolling) }
    }
}

pub fn propagate(body: &mut Body, frame: Frame, threading: Threading) {
    if super::tidy::takes_block_addresses(body) {
        return;
    }
    let flow = Flow::new(body);
    let mut values = Values::new(frame.word);
    values.body.slots = body.slots.clone();
    let mut env: Vec<Operand> =
        body.locals.values().map(|local| Operand::Const(local.ty, 0)).collect();
    for (value, param) in env.iter_mut().zip(body.locals.values()).take(frame.params) {
        *value = values.new_value(param.ty, param.name.clone(), Known::any(param.ty)).into();
    }
    let mut assigned = vec![false; body.locals.len()];
    for statement in body.blocks.values().flat_map(|block| &block.statements) {
        statement.for_each_def(|to| assigned[to.index()] = true);
    }
    let mut live_in = flow.live_in(body);
    live_in.iter_mut().for_each(|live| live.retain(|local| assigned[local.index()]));
    let mut slot_addresses = Vec::new();
    for slot in body.slots.keys() {
        let to = values.new_value(frame.word, None, Known::any(frame.word));
        values.push(Statement::SlotAddress { to, slot });
        slot_addresses.push(to);
    }

    let mut pass = Pass {
        source: body,
        flow: &flow,
        live_in: &live_in,
        threading,
        values,
        env,
        slot_addresses,
        arrivals: body.blocks.keys().map(|_| Vec::new()).collect(),
        headers: body.blocks.keys().map(|_| None).collect(),
    };
    pass.go_to(Body::ENTRY);
    flow.order.iter().for_each(|&block| pass.visit(block));
    *body = pass.values.body;
}

struct Pass<'a> {
    source: &'a Body,
    flow: &'a Flow,
    live_in: &'a [Vec<LocalId>],
    threading: Threading,
    values: Values,
    /// The value of each local of the source, on the current path.
    env: Vec<Operand>,
    slot_addresses: Vec<LocalId>,
    /// For each block of the source, the paths that have reached it.
    arrivals: Vec<Vec<Path>>,
    headers: Vec<Option<Header>>,
}

impl Pass<'_> {
    fn value(&self, operand: Operand) -> Operand {
        match operand {
            Operand::Local(local) => self.values.resolve(self.env[local.index()]),
            _ => operand,
        }
    }

    fn assign(&mut self, to: LocalId, value: Operand) {
        self.env[to.index()] = value;
        if let (Operand::Local(local), Some(name)) = (value, &self.source.locals[to].name) {
            self.values.body.locals[local].name.get_or_insert_with(|| name.clone());
        }
    }

    /// Gives a local of the source a value that is known only at run time.
    fn define(&mut self, to: LocalId, known: Option<Known>) -> LocalId {
        let local = &self.source.locals[to];
        let known = known.unwrap_or(Known::any(local.ty));
        let value = self.values.new_value(local.ty, local.name.clone(), known);
        self.env[to.index()] = value.into();
        value
    }

    fn run_statements(&mut self, block: BlockId) {
        for statement in &self.source.blocks[block].statements {
            let mut statement = statement.clone();
            statement.for_each_operand_mut(|operand| *operand = self.value(*operand));
            self.run(statement);
        }
    }

    /// The operands of the statement are values already; its results are locals of the source.
    fn run(&mut self, mut statement: Statement) {
        let values = &mut self.values;
        let (to, value) = match statement {
            Statement::Copy { to, from } => (to, from),
            Statement::Unary { to, op, value } => (to, values.unary(op, value)),
            Statement::Binary { to, op, left, right } => (to, values.binary(op, left, right)),
            Statement::Compare { to, op, left, right } => (to, values.compare(op, left, right)),
            Statement::Convert { to, op, value } => {
                (to, values.convert(op, self.source.locals[to].ty, value))
            }
            Statement::Select { to, condition, then, otherwise } => {
                (to, values.select(condition, then, otherwise))
            }
            Statement::SlotAddress { to, slot } => (to, self.slot_addresses[slot.index()].into()),
            Statement::Checked { to, overflow, op, left, right } => {
                return self.run_checked(to, overflow, op, left, right);
            }
            _ => {
                if let Statement::Load { address, .. } | Statement::Store { address, .. } =
                    &mut statement
                {
                    *address = values.address(*address);
                }
                statement.for_each_def_mut(|to| *to = self.define(*to, None));
                return self.values.push(statement);
            }
        };
        self.assign(to, value);
    }

    fn run_checked(
        &mut self,
        to: LocalId,
        flag: LocalId,
        op: CheckedOp,
        left: Operand,
        right: Operand,
    ) {
        let ty = self.values.type_of(left);
        if let (Some(a), Some(b)) = (left.as_const(), right.as_const()) {
            let (bits, overflows) = op.evaluate(ty, a, b);
            self.assign(to, Operand::Const(ty, bits));
            return self.assign(flag, Operand::Const(Type::Bool, overflows.into()));
        }
        let known =
            Known::binary(op.wrapping(), ty, self.values.known(left), self.values.known(right));
        let (to, overflow) = (self.define(to, Some(known)), self.define(flag, None));
        self.values.push(Statement::Checked { to, overflow, op, left, right });
    }

    /// Where the block goes on the current path, if that is certain.
    fn decide(&self, block: BlockId) -> Option<BlockId> {
        match self.source.blocks[block].terminator {
            Terminator::Jump(to) => Some(to),
            Terminator::Branch { condition, then, otherwise, .. } => {
                Some(if self.value(condition).as_const()? == 0 { otherwise } else { then })
            }
            Terminator::Switch { value, ref cases, default } => {
                match self.switch_ways(self.value(value), cases, default)[..] {
                    [(only, _)] => Some(only),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The blocks that a switch can go to, each with what is then known of the value.
    fn switch_ways(
        &self,
        value: Operand,
        cases: &[(u64, BlockId)],
        default: BlockId,
    ) -> Vec<(BlockId, Known)> {
        let known = self.values.known(value);
        let listed = cases.iter().map(|&(case, to)| (to, known.and(Known::exactly(case))));
        let rest = known.passing(|value| cases.iter().all(|case| case.0 != value));
        let ways = listed.chain([(default, rest)]).filter_map(|(to, known)| Some((to, known?)));
        let mut ways: Vec<_> = ways.collect();
        ways.sort_by_key(|way| way.0);
        ways.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 = if same { kept.1.or(next.1) } else { kept.1 };
            same
        });
        ways
    }

    fn run_block(&mut self, block: BlockId) {
        self.run_statements(block);
        if let Some(to) = self.decide(block) {
            return self.go_to(to);
        }
        let here = self.values.block;
        let mut terminator = self.source.blocks[block].terminator.clone();
        terminator.for_each_operand_mut(|operand| *operand = self.value(*operand));
        match &mut terminator {
            Terminator::Branch { condition, then, otherwise, hint } => {
                if let Some(Expression::Unary(UnaryOp::Not, opposite)) =
                    self.values.expression(*condition)
                {
                    *condition = opposite;
                    std::mem::swap(then, otherwise);
                    *hint = match hint {
                        Hint::None => Hint::None,
                        Hint::Likely => Hint::Unlikely,
                        Hint::Unlikely => Hint::Likely,
                    };
                }
                for (taken, other, outcome) in [(*then, *otherwise, 1), (*otherwise, *then, 0)] {
                    let other = &self.source.blocks[other];
                    if other.statements.is_empty() && other.terminator == Terminator::Unreachable {
                        self.values.learn(*condition, Known::exactly(outcome));
                        return self.go_to(taken);
                    }
                }
                *then = self.fork(*then, *condition, Known::exactly(1));
                *otherwise = self.fork(*otherwise, *condition, Known::exactly(0));
            }
            Terminator::Switch { value, cases, default } => {
                let known = self.values.known(*value);
                let ways = self.switch_ways(*value, cases, *default).into_iter();
                let ways: Vec<_> =
                    ways.map(|(to, fact)| (to, self.fork(to, *value, fact))).collect();
                let way = |to| Some(ways[ways.binary_search_by_key(&to, |way| way.0).ok()?].1);
                let possible =
                    cases.iter().filter(|case| known.and(Known::exactly(case.0)).is_some());
                *cases = possible.filter_map(|&(case, to)| Some((case, way(to)?))).collect();
                *default = way(*default).unwrap_or_else(|| self.values.new_block(here));
            }
            _ => {}
        }
        self.values.body.blocks[here].terminator = terminator;
    }

    /// Starts a block for the edge to `to`, on which `fact` holds of `value`.
    fn fork(&mut self, to: BlockId, value: Operand, fact: Known) -> BlockId {
        let (here, facts) = (self.values.block, self.values.facts.clone());
        let edge = self.values.new_block(here);
        self.values.block = edge;
        self.values.learn(value, fact);
        self.go_to(to);
        (self.values.block, self.values.facts) = (here, facts);
        edge
    }
}

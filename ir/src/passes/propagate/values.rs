//! The body under construction, whose locals stand for values, and what a path knows about them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::passes::known::Known;
use crate::{
    BinaryOp, Block, BlockId, Body, Comparison, Conversion, Entity, Local, LocalId, Operand,
    Statement, Terminator, Type, UnaryOp,
};

/// A path forgets its oldest facts beyond this many, which keeps the pass linear.
const MOST_FACTS: usize = 48;
/// How far up the dominator tree an equal value is looked for.
const FARTHEST_REUSE: u32 = 64;
/// How many definitions a fact is followed back through.
const DEEPEST_FACT: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    Unary(UnaryOp, Operand),
    Binary(BinaryOp, Operand, Operand),
    Compare(Comparison, Operand, Operand),
    Convert(Conversion, Type, Operand),
    Select(Operand, Operand, Operand),
}

struct Value {
    expression: Option<Expression>,
    /// What holds wherever the value exists.
    known: Known,
    block: BlockId,
    /// An earlier value of the same expression.
    twin: Option<LocalId>,
}

/// What the tests on a path have shown.
#[derive(Clone, Default)]
pub(super) struct Facts(Vec<(LocalId, Known)>);

impl Facts {
    fn get(&self, local: LocalId) -> Option<Known> {
        self.0.iter().find(|fact| fact.0 == local).map(|fact| fact.1)
    }

    fn set(&mut self, local: LocalId, known: Known) {
        self.0.retain(|fact| fact.0 != local);
        if self.0.len() == MOST_FACTS {
            self.0.remove(0);
        }
        self.0.push((local, known));
    }

    /// Keeps what holds on the other path too.
    pub fn join(&mut self, other: &Facts) {
        self.0.retain_mut(|(local, known)| {
            other.get(*local).map(|it| *known = known.or(it)).is_some()
        });
    }
}

pub(super) struct Values {
    pub body: Body,
    pub word: Type,
    /// Where statements go, and what is known there.
    pub block: BlockId,
    pub facts: Facts,
    values: Vec<Value>,
    /// The immediate dominator of each block, and its depth in that tree.
    dominators: Vec<(BlockId, u32)>,
    computed: FxHashMap<Expression, LocalId>,
}

impl Values {
    pub fn new(word: Type) -> Self {
        let mut body = Body::default();
        let block = body.blocks.push(Block::new(Vec::new(), Terminator::Unreachable));
        let (facts, values, computed) = Default::default();
        Self { body, word, block, facts, values, dominators: vec![(block, 0)], computed }
    }

    pub fn new_block(&mut self, dominator: BlockId) -> BlockId {
        self.dominators.push((dominator, self.depth(dominator) + 1));
        self.body.blocks.push(Block::new(Vec::new(), Terminator::Unreachable))
    }

    fn depth(&self, block: BlockId) -> u32 {
        self.dominators[block.index()].1
    }

    pub fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            let deeper = if self.depth(a) > self.depth(b) { &mut a } else { &mut b };
            *deeper = self.dominators[deeper.index()].0;
        }
        a
    }

    fn is_available(&self, local: LocalId) -> bool {
        let home = self.values[local.index()].block;
        let climb = self.depth(self.block).wrapping_sub(self.depth(home));
        climb <= FARTHEST_REUSE
            && (0..climb).fold(self.block, |block, _| self.dominators[block.index()].0) == home
    }

    /// Goes on in a block that nothing jumps to. Gives the mark that [`Values::forget`] takes.
    pub fn rehearse(&mut self) -> usize {
        self.block = self.new_block(self.block);
        self.values.len()
    }

    /// Ends a rehearsal, and makes sure that none of its values is used again.
    pub fn forget(&mut self, mark: usize) {
        self.body.blocks[self.block].statements.clear();
        for value in self.values[mark..].iter().rev() {
            match (value.expression, value.twin) {
                (Some(expression), Some(twin)) => self.computed.insert(expression, twin),
                (Some(expression), None) => self.computed.remove(&expression),
                (None, _) => None,
            };
        }
    }

    pub fn new_value(&mut self, ty: Type, name: Option<Arc<str>>, known: Known) -> LocalId {
        self.values.push(Value { expression: None, known, block: self.block, twin: None });
        self.body.locals.push(Local { ty, name })
    }

    pub fn push(&mut self, statement: Statement) {
        self.body.blocks[self.block].statements.push(statement);
    }

    pub fn type_of(&self, operand: Operand) -> Type {
        self.body.type_of(operand, self.word)
    }

    pub fn expression(&self, operand: Operand) -> Option<Expression> {
        self.values[operand.as_local()?.index()].expression
    }

    pub fn known(&self, operand: Operand) -> Known {
        self.known_given(operand, &self.facts)
    }

    pub fn known_given(&self, operand: Operand, facts: &Facts) -> Known {
        match operand {
            Operand::Local(local) => facts.get(local).unwrap_or(self.values[local.index()].known),
            Operand::Const(_, bits) => Known::exactly(bits),
            Operand::Symbol(..) => Known::any(self.word),
        }
    }

    /// The operand, or the constant that it is known to be.
    pub fn resolve(&self, operand: Operand) -> Operand {
        let constant = self.known(operand).constant();
        constant.map_or(operand, |bits| Operand::Const(self.type_of(operand), bits))
    }

    /// The value of an expression of which `known` holds, computed now unless it already was.
    pub fn compute(&mut self, expression: Expression, ty: Type, known: Known) -> Operand {
        if let Some(bits) = known.constant() {
            return Operand::Const(ty, bits);
        }
        let latest = self.computed.get(&expression).copied();
        let twins = std::iter::successors(latest, |twin| self.values[twin.index()].twin);
        if let Some(earlier) = twins.take(8).find(|&twin| self.is_available(twin)) {
            self.learn_to(earlier.into(), known, 0);
            return self.resolve(earlier.into());
        }
        let to = self.new_value(ty, None, known);
        self.values[to.index()].expression = Some(expression);
        self.values[to.index()].twin = latest;
        self.computed.insert(expression, to);
        self.push(match expression {
            Expression::Unary(op, value) => Statement::Unary { to, op, value },
            Expression::Binary(op, left, right) => Statement::Binary { to, op, left, right },
            Expression::Compare(op, left, right) => Statement::Compare { to, op, left, right },
            Expression::Convert(op, _, value) => Statement::Convert { to, op, value },
            Expression::Select(condition, then, otherwise) => {
                Statement::Select { to, condition, then, otherwise }
            }
        });
        to.into()
    }

    /// Notes a fact, and what follows from it for the values that this one was computed from.
    pub fn learn(&mut self, operand: Operand, fact: Known) {
        self.learn_to(operand, fact, DEEPEST_FACT);
    }

    fn learn_to(&mut self, operand: Operand, fact: Known, depth: u32) {
        let Operand::Local(local) = operand else { return };
        let old = self.known(operand);
        let Some(new) = old.and(fact).filter(|&new| new != old) else { return };
        self.facts.set(local, new);
        let (ty, Some(depth)) = (self.type_of(operand), depth.checked_sub(1)) else { return };
        match self.expression(operand) {
            Some(Expression::Unary(UnaryOp::Not, value)) => {
                self.learn_to(value, new.not(ty), depth)
            }
            Some(Expression::Binary(op, left, right)) => {
                self.learn_to(left, new.before_binary(op, ty, self.known(right), true), depth);
                self.learn_to(right, new.before_binary(op, ty, self.known(left), false), depth);
            }
            Some(Expression::Convert(
                Conversion::ZeroExtend | Conversion::SignExtend | Conversion::Truncate,
                _,
                value,
            )) => self.learn_to(value, new.resized(ty, self.type_of(value)), depth),
            Some(Expression::Compare(op, left, right)) if self.type_of(left) != Type::F64 => {
                let (ty, outcome) = (self.type_of(left), new.constant() == Some(1));
                let (a, b) = (self.known(left), self.known(right));
                let holds = |left, right| op.evaluate(ty, left, right) == outcome;
                let (for_left, for_right) = match (a.constant(), b.constant()) {
                    _ if op == Comparison::Equal && outcome => (Some(b), Some(a)),
                    (_, Some(right)) => (a.passing(|left| holds(left, right)), None),
                    (Some(left), _) => (None, b.passing(|right| holds(left, right))),
                    _ => (None, None),
                };
                self.learn_to(left, for_left.unwrap_or(a), depth);
                self.learn_to(right, for_right.unwrap_or(b), depth);
            }
            _ => {}
        }
    }
}

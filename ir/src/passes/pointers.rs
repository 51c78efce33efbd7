//! Which locals may point into the block of memory that a parameter points to.
//!
//! What is loaded from memory or returned by a call is taken to point elsewhere.

use crate::{Address, BinaryOp, Body, Entity, LocalId, Operand, Statement};

use super::Frame;

/// The distance from the start of the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    Exact(i64),
    /// Any, though it was computed from this one.
    Near(i64),
}

impl Offset {
    pub fn bytes(self) -> i64 {
        let (Offset::Exact(bytes) | Offset::Near(bytes)) = self;
        bytes
    }

    fn plus(self, more: i64) -> Self {
        match self {
            Offset::Exact(bytes) => Offset::Exact(bytes.wrapping_add(more)),
            Offset::Near(0) => Offset::Near(more),
            near => near,
        }
    }

    fn blurred(self) -> Self {
        Offset::Near(self.bytes())
    }
}

pub struct Pointers(Vec<Option<Offset>>);

impl Pointers {
    pub fn new(body: &Body, frame: Frame, base: LocalId) -> Self {
        let mut pointers = Self(vec![None; body.locals.len()]);
        pointers.0[base.index()] = Some(Offset::Exact(0));
        // Only once every pointer is found is it clear which of them may hold something else too.
        for all_found in [false, true] {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for statement in body.blocks.values().flat_map(|block| &block.statements) {
                    let value = pointers.result(statement);
                    statement.for_each_def(|to| {
                        let old = pointers.0[to.index()];
                        let new = match (old, value) {
                            (None, Some(new)) if to.index() < frame.params => Some(new.blurred()),
                            (None, new) => new,
                            (Some(_), None) if !all_found => old,
                            _ if old == value => old,
                            _ => old.map(Offset::blurred),
                        };
                        changed |= new != old;
                        pointers.0[to.index()] = new;
                    });
                }
            }
        }
        pointers
    }

    pub fn offset(&self, operand: Operand) -> Option<Offset> {
        *self.0.get(operand.as_local()?.index())?
    }

    pub fn target(&self, address: Address) -> Option<Offset> {
        Some(self.offset(address.base)?.plus(address.offset.into()))
    }

    /// Whether a call with these arguments gets a pointer, other than the base as its first.
    pub fn are_passed(&self, args: &[Operand]) -> bool {
        let mut offsets = args.iter().map(|&argument| self.offset(argument)).enumerate();
        offsets.any(|found| !matches!(found, (_, None) | (0, Some(Offset::Exact(0)))))
    }

    fn result(&self, statement: &Statement) -> Option<Offset> {
        match *statement {
            Statement::Copy { from, .. } => self.offset(from),
            Statement::Binary {
                op: BinaryOp::Add, left: at, right: Operand::Const(ty, n), ..
            }
            | Statement::Binary {
                op: BinaryOp::Add, left: Operand::Const(ty, n), right: at, ..
            } => Some(self.offset(at)?.plus(ty.signed(n))),
            Statement::Binary { op: BinaryOp::Sub, right, .. } if self.offset(right).is_some() => {
                None
            }
            Statement::Binary { left, right, .. }
            | Statement::Checked { left, right, .. }
            | Statement::Select { then: left, otherwise: right, .. } => {
                self.offset(left).or(self.offset(right)).map(Offset::blurred)
            }
            Statement::Convert { value, .. } => self.offset(value).map(Offset::blurred),
            _ => None,
        }
    }
}

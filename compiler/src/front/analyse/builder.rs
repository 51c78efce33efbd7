//! The state of the analysis of one body: the steps so far, and what is known at their end.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use wamgen_syntax::{Atom, Diagnostic, Span};

use super::unfold::Unfolding;
use super::value::Value;
use crate::front::tree::{Body, Callee, CellId, Computation, Effects, Mutable, Operand, Operation};
use crate::front::tree::{Step, Temporary, TemporaryId, TestId};
use crate::front::types::Ty;

#[derive(Default)]
pub struct Builder {
    pub body: Body,
    /// The steps of the innermost sequence that is being made.
    pub steps: Vec<Step>,
    pub frame: Frame,
    pub memory: Memory,
    /// The predicates being unfolded, outermost first.
    pub unfoldings: Vec<Unfolding>,
    /// Every assignment to a mutable so far, for the conditions around it to undo.
    pub assigned: Vec<Mutable>,
    /// What the body does to memory that its caller can see.
    pub effects: Option<Effects>,
    /// Errors that stand only if a recursive call turns out to have effects.
    pub if_recursion_has_effects: Vec<Diagnostic>,
    /// An error that stands only if a type is still unknown after another try.
    pub postponed: Option<Diagnostic>,
    /// Whether a postponed path will get another try in any case.
    pub is_first_try: bool,
    /// How many paths ended in an error, postponed or not.
    pub abandoned: usize,
    /// The call that this body is specialised for, if that call fixed its types.
    pub called_at: Option<Span>,
    pub size: usize,
    /// The first temporary for each computation, with the epoch if it reads memory.
    computed: FxHashMap<(Computation, usize), TemporaryId>,
    /// The first of each call that is only a test, with its epoch.
    asked: FxHashMap<(usize, Vec<Operand>, usize), TestId>,
    epochs: usize,
}

/// The variables of one clause or predicate being run.
#[derive(Default)]
pub struct Frame {
    pub bindings: Vec<Binding>,
    /// The variables that have been bound, in order.
    pub trail: Vec<usize>,
    /// The types that the assertion gives to the arguments.
    pub declared: Vec<Option<Ty>>,
}

#[derive(Clone)]
pub enum Binding {
    Free,
    /// With the place where it got the value.
    Bound(Value, Span),
    /// Bound by some alternatives of a choice, but not by the one at this place.
    Partial(Span),
}

impl Frame {
    pub fn bind(&mut self, variable: usize, binding: Binding) {
        self.bindings[variable] = binding;
        self.trail.push(variable);
    }

    /// Frees the variables bound since the trail had this length, and returns what they held.
    pub fn unwind(&mut self, length: usize) -> Vec<(usize, Binding)> {
        let free = |it| (it, std::mem::replace(&mut self.bindings[it], Binding::Free));
        self.trail.drain(length..).map(free).collect()
    }
}

/// What is known of mutables and memory on one path.
#[derive(Clone, Default)]
pub struct Memory {
    /// Changes whenever anything may have been written.
    pub epoch: usize,
    /// The local mutables that exist, each with its value if that is known.
    pub cells: Vec<(CellId, Option<Operand>)>,
}

impl Memory {
    pub fn known(&self, cell: CellId) -> Option<Operand> {
        self.cells.iter().rfind(|(id, _)| *id == cell).and_then(|(_, value)| *value)
    }

    pub fn set(&mut self, cell: CellId, value: Option<Operand>) {
        match self.cells.iter_mut().rfind(|(id, _)| *id == cell) {
            Some((_, known)) => *known = value,
            None => self.cells.push((cell, value)),
        }
    }

    pub fn forget_cells(&mut self) {
        self.cells.iter_mut().for_each(|(_, value)| *value = None);
    }
}

impl Builder {
    pub fn temporary(&mut self, ty: Ty) -> TemporaryId {
        let id = self.body.temporaries.len();
        self.body.temporaries.push(Temporary { ty, name: None, same_as: id, local_origin: None });
        id
    }

    pub fn test(&mut self) -> TestId {
        self.body.verdicts.push(None);
        self.body.verdicts.len() - 1
    }

    pub fn compute(&mut self, operation: Operation, operands: &[Operand], ty: Ty) -> TemporaryId {
        let id = self.temporary(ty);
        let epoch = match operation {
            Operation::Load { .. } | Operation::Read(_) => self.memory.epoch,
            Operation::Buffer { .. } => id,
            _ => 0,
        };
        let representatives = operands.iter().map(|it| self.body.representative(*it)).collect();
        let key = (Computation { operation, operands: representatives, ty }, epoch);
        self.body.temporaries[id].same_as = *self.computed.entry(key).or_insert(id);
        let operands = SmallVec::from_slice(operands);
        self.steps.push(Step::Compute(id, Computation { operation, operands, ty }));
        id
    }

    /// The first call that asks the same of the same memory, where this one is numbered `id`.
    pub fn first_asked(
        &mut self,
        callee: Callee,
        inputs: &[Operand],
        id: TestId,
    ) -> Option<TestId> {
        let Callee::Specialisation(callee) = callee else { return None };
        let inputs = inputs.iter().map(|it| self.body.representative(*it)).collect();
        Some(*self.asked.entry((callee, inputs, self.memory.epoch)).or_insert(id))
    }

    pub fn new_epoch(&mut self) {
        self.epochs += 1;
        self.memory.epoch = self.epochs;
    }

    pub fn add_effects(&mut self, effects: Effects) {
        if effects != Effects::None {
            self.effects = self.effects.max(Some(effects));
            self.new_epoch();
        }
    }

    /// Keeps what holds on all of several paths that meet.
    pub fn meet<'m>(&mut self, mut paths: impl Iterator<Item = &'m Memory>) {
        self.memory = paths.next().cloned().unwrap_or_default();
        for path in paths {
            if path.epoch != self.memory.epoch {
                self.new_epoch();
            }
            for (cell, value) in &mut self.memory.cells {
                *value = value.filter(|value| path.known(*cell) == Some(*value));
            }
            for &(cell, value) in &path.cells {
                if value.is_none() || self.memory.known(cell) != value {
                    self.memory.set(cell, None);
                }
            }
        }
    }

    /// Lets readable output call a value after the first variable that holds it.
    pub fn name(&mut self, value: &Value, name: &Option<Atom>) {
        let slot = match *value {
            Value::Scalar { operand: Operand::Temporary(id), offset: 0, .. } => {
                &mut self.body.temporaries[id].name
            }
            Value::Cell(id) => &mut self.body.cells[id].name,
            _ => return,
        };
        if slot.is_none() {
            slot.clone_from(name);
        }
    }

    /// The place in the predicate's own clauses that stands for `span`, which may be unfolded into them.
    pub fn outermost(&self, span: Span) -> Span {
        self.unfoldings.iter().find_map(|unfolding| unfolding.site).unwrap_or(span)
    }

    /// Adds the innermost and outermost calls that led here.
    pub fn with_callers(&self, mut error: Diagnostic) -> Diagnostic {
        let sites: Vec<Span> = self.unfoldings.iter().rev().filter_map(|it| it.site).collect();
        let shown =
            sites.iter().enumerate().filter(|(index, _)| *index < 2 || index + 1 == sites.len());
        let callers = shown.map(|(_, site)| (*site, "unfolded here"));
        for (site, remark) in callers.chain(self.called_at.map(|site| (site, "called here"))) {
            if error.labels.iter().all(|(span, _)| *span != site) {
                error = error.also(site, remark);
            }
        }
        error
    }
}

//! Replaces a call by the body of its predicate. One that calls itself last becomes a loop.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use wamgen_syntax::{Diagnostic, Span};

use super::builder::{Binding, Frame};
use super::call::Actuals;
use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::loops::for_each_last_step;
use crate::front::normal::Definition;
use crate::front::program::{Mode, PredicateId};
use crate::front::tree::{
    CellId, Operand, Origin, Repeat, Scope, ScopeId, Step, TemporaryId, might_fail, might_finish,
};
use crate::front::types::{Class, Ty};

/// A predicate whose clauses are being run.
pub struct Unfolding {
    predicate: PredicateId,
    /// `None` for the predicate that the body is made for.
    pub site: Option<Span>,
    as_loop: Option<Loop>,
}

struct Loop {
    scope: ScopeId,
    modes: Rc<[Mode]>,
    /// What holds each input that changes from one turn to the next.
    counters: Vec<Option<TemporaryId>>,
    /// The cells from this one on are made inside the loop.
    first_cell: CellId,
    /// Where it calls itself.
    calls: Vec<Span>,
}

impl Analyser<'_> {
    /// The modes of the loop that a call to this predicate would go back to.
    pub(super) fn loop_modes(&self, id: PredicateId) -> Option<Rc<[Mode]>> {
        let innermost = self.builder.unfoldings.last().filter(|it| it.predicate == id)?;
        Some(innermost.as_loop.as_ref()?.modes.clone())
    }

    /// Runs the clauses of a predicate here, and returns its outputs.
    pub(super) fn unfold(
        &mut self,
        id: PredicateId,
        actuals: Actuals,
        site: Option<Span>,
    ) -> Flow<Vec<Located>> {
        let predicate = &self.program.predicates[id];
        let span = site.unwrap_or(predicate.span());
        if self.builder.unfoldings.iter().any(|unfolding| unfolding.predicate == id) {
            let message =
                format!("`{predicate}` is unfolded into itself through another predicate");
            let error = Diagnostic::error(span, message);
            return self.report(error.help("drop `unfold` from one of them"));
        }
        let definition = self.definition(id, span)?;
        let declared_det = (predicate.properties.det && site.is_some()).then_some(id);
        match &definition.varying {
            Some(varying) => self.unfold_loop(id, &definition, varying, actuals, site),
            None if declared_det.is_none() => {
                self.run_clauses(id, &definition, actuals, site, None).0
            }
            None => {
                let before = std::mem::take(&mut self.builder.steps);
                let outputs = self.run_clauses(id, &definition, actuals, site, None).0;
                let steps = std::mem::replace(&mut self.builder.steps, before);
                if might_fail(&steps) {
                    let id = self.new_scope();
                    self.builder.steps.push(Step::Scope(Scope { id, steps, declared_det }));
                } else {
                    self.builder.steps.extend(steps);
                }
                outputs
            }
        }
    }

    /// Runs the clauses of the function being made. Its calls to itself stay calls.
    pub(super) fn run_function(&mut self, id: PredicateId, actuals: Actuals) -> Flow<Vec<Located>> {
        let definition = self.definition(id, self.program.predicates[id].span())?;
        self.run_clauses(id, &definition, actuals, None, None).0
    }

    fn run_clauses(
        &mut self,
        id: PredicateId,
        definition: &Definition,
        actuals: Actuals,
        site: Option<Span>,
        as_loop: Option<Loop>,
    ) -> (Flow<Vec<Located>>, Option<Loop>) {
        self.visited[id] = true;
        let Ok(declared) = self.declared_types(id) else { return (Err(Stop::Error), None) };
        self.builder.unfoldings.push(Unfolding { predicate: id, site, as_loop });
        let outputs = self.run(definition, actuals, declared.to_vec());
        (outputs, self.builder.unfoldings.pop().and_then(|unfolding| unfolding.as_loop))
    }

    /// Runs a body in a frame of its own.
    pub(super) fn run(
        &mut self,
        definition: &Definition,
        actuals: Actuals,
        declared: Vec<Option<Ty>>,
    ) -> Flow<Vec<Located>> {
        let outputs: Vec<usize> = (0..actuals.len()).filter(|it| actuals[*it].is_none()).collect();
        let mut bindings = Vec::with_capacity(definition.variables);
        let bind = |it: Option<Located>| {
            it.map_or(Binding::Free, |(value, span)| Binding::Bound(value, span))
        };
        bindings.extend(actuals.into_iter().map(bind));
        bindings.resize(definition.variables, Binding::Free);
        let caller = std::mem::replace(
            &mut self.builder.frame,
            Frame { bindings, trail: Vec::new(), declared },
        );
        let outcome = self.goals(&definition.body);
        let frame = std::mem::replace(&mut self.builder.frame, caller);
        outcome?;
        let output = |index: usize| match &frame.bindings[index] {
            Binding::Bound(value, span) => Ok((value.clone(), *span)),
            _ => unreachable!("every clause ends by giving a value to each output"),
        };
        outputs.into_iter().map(output).collect()
    }

    fn unfold_loop(
        &mut self,
        id: PredicateId,
        definition: &Definition,
        varying: &[bool],
        mut actuals: Actuals,
        site: Option<Span>,
    ) -> Flow<Vec<Located>> {
        let modes: Rc<[Mode]> =
            actuals.iter().map(|it| if it.is_some() { Mode::In } else { Mode::Out }).collect();
        let counters = self.start_counters(&mut actuals, varying)?;
        self.builder.memory.forget_cells();
        self.builder.new_epoch();
        let scope = self.new_scope();

        let before = std::mem::take(&mut self.builder.steps);
        let (entry, abandoned) = (self.builder.memory.clone(), self.builder.abandoned);
        let postponed = self.builder.postponed.take();
        let (outputs, calls) = loop {
            let unknown = self.open_counters(&counters);
            let first_cell = self.builder.body.cells.len();
            let as_loop = Loop {
                scope,
                modes: modes.clone(),
                counters: counters.clone(),
                first_cell,
                calls: Vec::new(),
            };
            let (outputs, as_loop) =
                self.run_clauses(id, definition, actuals.clone(), site, Some(as_loop));
            // A counter that starts as `null` shows its type only where the loop goes round.
            if self.builder.postponed.is_none() || self.open_counters(&counters) == unknown {
                break (outputs, as_loop.map_or(Vec::new(), |it| it.calls));
            }
            self.builder.steps.clear();
            self.builder.postponed = None;
            (self.builder.memory, self.builder.abandoned) = (entry.clone(), abandoned);
        };
        self.builder.postponed = postponed.or(self.builder.postponed.take());
        let mut steps = std::mem::replace(&mut self.builder.steps, before);

        let stray =
            first_stray_call(&mut steps, scope, outputs.as_deref().unwrap_or_default(), &calls);
        let predicate = &self.program.predicates[id];
        if let Some(call) = stray.filter(|_| self.builder.abandoned == abandoned) {
            let message = format!("`{predicate}` is unfolded, so it can call itself only last");
            let help =
                "pass the outputs straight on, with nothing after the call, or drop `unfold`";
            return self.report(Diagnostic::error(call, message).help(help));
        }
        let declared_det = (predicate.properties.det && site.is_some()).then_some(id);
        let is_endless = !might_finish(&steps);
        self.builder.steps.push(Step::Scope(Scope { id: scope, steps, declared_det }));
        if is_endless { Err(Stop::Left) } else { outputs }
    }

    /// Moves each input that varies into a temporary. The others stay as they are known.
    fn start_counters(
        &mut self,
        actuals: &mut Actuals,
        varying: &[bool],
    ) -> Flow<Vec<Option<TemporaryId>>> {
        let mut counters = vec![None; actuals.len()];
        let cell_origin = actuals.iter().flatten().find_map(|(value, _)| match *value {
            Value::Cell(cell) => Some(Origin::Cell(cell)),
            _ => None,
        });
        for (index, actual) in actuals.iter_mut().enumerate().filter(|(index, _)| varying[*index]) {
            let Some((value, span)) = actual else { continue };
            let (first, ty) = self.typed(value.clone(), *span)?;
            let first = self.operand(first, ty, *span)?;
            let counter = self.builder.temporary(ty);
            let origin = self
                .builder
                .body
                .local_origin(first)
                .max(cell_origin.filter(|_| self.types.is_mutable(ty)));
            self.builder.body.temporaries[counter].local_origin = origin;
            self.builder.steps.push(Step::Move(counter, first));
            *value = Value::temporary(counter, ty);
            counters[index] = Some(counter);
        }
        Ok(counters)
    }

    fn open_counters(&self, counters: &[Option<TemporaryId>]) -> usize {
        let types = counters.iter().flatten().map(|id| self.builder.body.temporaries[*id].ty);
        types.filter(|ty| self.types.class(*ty).is_some()).count()
    }

    /// A call of the innermost unfolded predicate to itself.
    pub(super) fn repeat(&mut self, actuals: Actuals, span: Span) -> Flow<Vec<Located>> {
        let Some(Unfolding { predicate, as_loop: Some(as_loop), .. }) =
            self.builder.unfoldings.last_mut()
        else {
            unreachable!("the caller has seen the loop's modes");
        };
        as_loop.calls.push(span);
        let (id, scope, first_cell, counters) =
            (*predicate, as_loop.scope, as_loop.first_cell, as_loop.counters.clone());
        let declared = self.declared_types(id)?;
        let mut repeat = Repeat { scope, moves: Vec::new(), outputs: Vec::new(), span };
        let mut outputs = Vec::new();
        for ((actual, counter), declared) in actuals.into_iter().zip(counters).zip(declared.iter())
        {
            match (actual, counter) {
                (Some((value, at)), Some(counter)) => {
                    let next =
                        self.operand(value, self.builder.body.temporaries[counter].ty, at)?;
                    if self.builder.body.frame_reference(next, &self.types)
                        >= Some(Origin::Cell(first_cell))
                    {
                        let error = Diagnostic::error(
                            at,
                            "this mutable would outlive its turn of the loop",
                        );
                        return self
                            .report(error.help("make it before the loop, or drop `unfold`"));
                    }
                    repeat.moves.push((counter, next));
                }
                (Some(_), None) => {}
                (None, _) => {
                    let ty = declared.unwrap_or_else(|| self.types.open(Class::Any));
                    let output = self.builder.temporary(ty);
                    repeat.outputs.push(Operand::Temporary(output));
                    outputs.push((Value::temporary(output, ty), span));
                }
            }
        }
        self.builder.steps.push(Step::Repeat(repeat));
        Ok(outputs)
    }

    fn new_scope(&mut self) -> ScopeId {
        self.builder.body.scopes += 1;
        self.builder.body.scopes - 1
    }
}

/// The first of a loop's calls to itself after which something is left to do.
fn first_stray_call(
    steps: &mut [Step],
    scope: ScopeId,
    outputs: &[Located],
    calls: &[Span],
) -> Option<Span> {
    let as_operand = |(value, _): &Located| match *value {
        Value::Scalar { operand, offset: 0, .. } => operand,
        _ => Operand::State,
    };
    let outputs: Vec<Operand> = outputs.iter().map(as_operand).collect();
    let mut last = FxHashSet::default();
    for_each_last_step(steps, &outputs, &mut |step, outputs| {
        if let Step::Repeat(repeat) = step
            && repeat.scope == scope
            && repeat.outputs == outputs
        {
            last.insert(repeat.span);
        }
    });
    calls.iter().copied().find(|call| !last.contains(call))
}

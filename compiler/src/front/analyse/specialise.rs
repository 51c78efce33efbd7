//! Analyses a predicate once for each pattern of modes and types that it is called with.
//!
//! Specialisations that call each other form a group, which stays *open* until its first member is
//! done. Inside a group all calls share the callee's types, so a recursive call learns them from the
//! other clauses. A path that needs a type sooner is postponed, and its body is tried again. Once a
//! group is closed, each caller gets its own copy of the types that are still open.

use rustc_hash::FxHashMap;
use wamgen_syntax::{Diagnostic, Span};

use super::builder::Builder;
use super::call::Actuals;
use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::front::limits;
use crate::front::program::{Mode, PredicateId};
use crate::front::tree::{Body, Effects, Origin, Role, Specialisation, SpecialisationId};
use crate::front::types::{Class, Ty};

/// How often the bodies of a group are tried again.
const RETRIES: usize = 4;

type CallPattern = (PredicateId, Role, Vec<(Mode, Shape)>);

#[derive(Default)]
pub struct Specialiser {
    all: Vec<(Specialisation, Progress)>,
    by_pattern: FxHashMap<CallPattern, SpecialisationId>,
    /// The members of the open groups, oldest first.
    open: Vec<SpecialisationId>,
    /// The lowest position in `open` that the current group has called.
    lowest: usize,
    /// Fully asserted predicates that were met too deep in other calls, to be analysed afterwards.
    waiting: Vec<SpecialisationId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Settled(Ty),
    Open(Class),
}

#[derive(Default)]
struct Progress {
    /// Its position among the open ones.
    open: Option<usize>,
    effects: Option<Effects>,
    never_succeeds: bool,
    has_errors: bool,
    postponed: Option<Diagnostic>,
    if_recursion_has_effects: Vec<Diagnostic>,
}

/// What a caller needs to know.
pub struct Summary {
    pub types: Vec<Ty>,
    pub effects: Effects,
    pub succeeds: bool,
}

impl Specialiser {
    pub fn is_open(&self, predicate: PredicateId) -> bool {
        self.open.iter().any(|id| self.all[*id].0.predicate == predicate)
    }

    pub fn finish(self) -> Vec<Specialisation> {
        self.all.into_iter().map(|(specialisation, _)| specialisation).collect()
    }
}

impl Analyser<'_> {
    /// The specialisation for the modes and types of a full assertion.
    pub(super) fn as_asserted(&mut self, id: PredicateId, role: Role) -> Flow<SpecialisationId> {
        let pattern = self.asserted_parameters(id)?;
        Ok(self.specialise(id, role, &pattern, None))
    }

    pub(super) fn asserted_parameters(&mut self, id: PredicateId) -> Flow<Vec<(Mode, Ty)>> {
        let modes =
            self.program.predicates[id].arguments.iter().filter_map(|argument| argument.mode);
        Ok(modes.zip(self.declared_types(id)?.iter().flatten().copied()).collect())
    }

    pub(super) fn specialise(
        &mut self,
        predicate: PredicateId,
        role: Role,
        pattern: &[(Mode, Ty)],
        called_at: Option<Span>,
    ) -> SpecialisationId {
        let (types, specialiser) = (&mut self.types, &mut self.specialiser);
        let fits = |id: &SpecialisationId| {
            let other = &specialiser.all[*id].0;
            (other.predicate, other.role) == (predicate, role)
                && (other.parameters.iter().zip(pattern))
                    .all(|(own, given)| own.0 == given.0 && types.can_unify(own.1, given.1))
        };
        if let Some(position) = specialiser.open.iter().rposition(fits) {
            specialiser.lowest = specialiser.lowest.min(position);
            return specialiser.open[position];
        }
        let shape = |ty| types.class(ty).map_or(Shape::Settled(types.resolve(ty)), Shape::Open);
        let shapes: Vec<_> = pattern.iter().map(|&(mode, ty)| (mode, shape(ty))).collect();
        let key = (predicate, role, shapes);
        if let Some(&id) =
            specialiser.by_pattern.get(&key).filter(|id| specialiser.all[**id].1.open.is_none())
        {
            return id;
        }

        let own_type = |&(mode, shape): &(Mode, Shape)| match shape {
            Shape::Settled(ty) => (mode, ty),
            Shape::Open(class) => (mode, types.open(class)),
        };
        let parameters = key.2.iter().map(own_type).collect();
        let id = specialiser.all.len();
        let body = Body::default();
        let specialisation =
            Specialisation { predicate, role, parameters, body, called_at, can_fail: false };
        specialiser.all.push((
            specialisation,
            Progress { effects: Some(Effects::Some), ..Progress::default() },
        ));
        specialiser.by_pattern.insert(key, id);

        let is_asserted = self.program.predicates[predicate].is_fully_asserted();
        if is_asserted && (self.depth > limits::ANALYSIS_DEPTH / 2 || self.declarations.is_busy()) {
            specialiser.waiting.push(id);
        } else {
            self.analyse_group(id);
        }
        if self.depth == 0 && !self.declarations.is_busy() {
            self.analyse_waiting();
        }
        id
    }

    pub(super) fn analyse_waiting(&mut self) {
        while let Some(id) = self.specialiser.waiting.pop() {
            self.analyse_group(id);
        }
    }

    /// Tells a caller with this pattern about its callee.
    pub(super) fn summary(
        &mut self,
        id: SpecialisationId,
        pattern: &[(Mode, Ty)],
    ) -> Flow<Summary> {
        let (specialisation, progress) = &self.specialiser.all[id];
        let mut types: Vec<Ty> =
            specialisation.parameters.iter().map(|(_, ty)| self.types.resolve(*ty)).collect();
        if progress.open.is_some() {
            return Ok(Summary { types, effects: Effects::Pending, succeeds: true });
        }
        // No clause gave a value to an output of which nothing is known.
        let lacks_output = (types.iter().zip(pattern))
            .any(|(ty, (mode, _))| *mode == Mode::Out && self.types.class(*ty) == Some(Class::Any));
        if lacks_output && progress.has_errors {
            return Err(Stop::Error);
        }
        let mut copies = FxHashMap::default();
        for ty in &mut types {
            if let Some(class) = self.types.class(*ty) {
                *ty = *copies.entry(*ty).or_insert_with(|| self.types.open(class));
            }
        }
        let succeeds = progress.has_errors || !(progress.never_succeeds || lacks_output);
        Ok(Summary { types, effects: progress.effects.unwrap_or(Effects::None), succeeds })
    }

    /// Analyses a specialisation, and closes its group if it is the first member.
    fn analyse_group(&mut self, id: SpecialisationId) {
        let position = self.specialiser.open.len();
        self.specialiser.open.push(id);
        self.specialiser.all[id].1.open = Some(position);
        let callers_lowest = std::mem::replace(&mut self.specialiser.lowest, position);
        self.analyse_body(id, true);
        for _ in 0..RETRIES {
            let specialiser = &self.specialiser;
            if specialiser.lowest < position {
                break;
            }
            let mut postponed = specialiser.open[position..].to_vec();
            postponed.retain(|member| specialiser.all[*member].1.postponed.is_some());
            postponed.into_iter().rev().for_each(|member| self.analyse_body(member, false));
        }
        if self.specialiser.lowest >= position {
            self.close_group(position);
        }
        self.specialiser.lowest = self.specialiser.lowest.min(callers_lowest);
    }

    fn close_group(&mut self, position: usize) {
        let Specialiser { all, open, .. } = &mut self.specialiser;
        let members = open.split_off(position);
        let has_effects = members.iter().any(|id| all[*id].1.effects == Some(Effects::Some));
        let has_errors =
            members.iter().any(|id| all[*id].1.has_errors && all[*id].1.postponed.is_none());
        for id in members {
            let progress = &mut all[id].1;
            progress.open = None;
            progress.effects = has_effects.then_some(Effects::Some);
            // A type that stayed unknown after an error is no news.
            self.errors.extend(progress.postponed.take().filter(|_| !has_errors));
            self.errors.extend(progress.if_recursion_has_effects.drain(..).filter(|_| has_effects));
        }
    }

    fn analyse_body(&mut self, id: SpecialisationId, is_first_try: bool) {
        let Specialisation { predicate, role, ref parameters, called_at, .. } =
            self.specialiser.all[id].0;
        let parameters = parameters.clone();
        let mut builder = Builder::default();
        builder.is_first_try = is_first_try;
        builder.called_at =
            called_at.filter(|_| !self.program.predicates[predicate].is_fully_asserted());
        let caller = std::mem::replace(&mut self.builder, builder);
        let earlier_errors = self.errors.len();
        let outcome = self.fill_body(predicate, role, &parameters);
        let outcome = self.close_path(outcome);
        let mut builder = std::mem::replace(&mut self.builder, caller);

        builder.body.steps = builder.steps;
        let (specialisation, progress) = &mut self.specialiser.all[id];
        specialisation.body = builder.body;
        *progress = Progress {
            open: progress.open,
            effects: builder.effects,
            never_succeeds: outcome.is_err(),
            has_errors: builder.abandoned > 0,
            postponed: builder
                .postponed
                .filter(|_| is_first_try || self.errors.len() == earlier_errors),
            if_recursion_has_effects: builder.if_recursion_has_effects,
        };
    }

    fn fill_body(&mut self, id: PredicateId, role: Role, parameters: &[(Mode, Ty)]) -> Flow<()> {
        let predicate = &self.program.predicates[id];
        let span = predicate.span();
        let mut actuals = Actuals::new();
        for &(mode, ty) in parameters {
            let input = (mode == Mode::In).then(|| self.builder.temporary(ty));
            self.builder.body.inputs.extend(input);
            actuals.push(input.map(|input| (Value::temporary(input, ty), span)));
        }
        let outputs = match role {
            Role::Instruction(alias) => {
                let operands = self.decode_operands(alias, id, actuals)?;
                self.unfold(id, operands, None)?
            }
            Role::Function if predicate.is_imported() => self.invoke(id, actuals, span)?,
            Role::Function if !predicate.properties.unfold => self.run_function(id, actuals)?,
            _ => self.unfold(id, actuals, None)?,
        };
        if role == Role::Function {
            let types = parameters.iter().filter(|(mode, _)| *mode == Mode::Out);
            for (output, (_, ty)) in outputs.into_iter().zip(types) {
                self.give_output(output, *ty, id)?;
            }
        }
        Ok(())
    }

    /// Escape analysis: nothing that lives in the predicate's frame may be among its outputs.
    fn give_output(&mut self, (value, span): Located, ty: Ty, id: PredicateId) -> Flow<()> {
        let operand = self.operand(value, ty, span)?;
        let body = &mut self.builder.body;
        let (what, origin) = match body.frame_reference(operand, &self.types) {
            Some(Origin::Cell(cell)) => ("a local mutable", body.cells[cell].origin),
            Some(Origin::Buffer(origin)) => ("a buffer", origin),
            None => {
                body.outputs.push(operand);
                return Ok(());
            }
        };
        let predicate = &self.program.predicates[id];
        let error = Diagnostic::error(origin, format!("{what} outlives its predicate"))
            .label(format!("made here, and given to the caller of `{predicate}`"));
        self.report(
            error.help("let the caller make it and pass it in, or mark the predicate `unfold`"),
        )
    }
}

//! Calls: finds the mode of each argument, and unfolds the callee or emits a call to it.

use std::rc::Rc;

use wamgen_syntax::{Diagnostic, Span};

use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow};
use crate::front::counted;
use crate::front::normal::Expression;
use crate::front::program::{Indicator, Mode, Name, PredicateId};
use crate::front::tree::{Argument, Call, Callee, Effects, Mutable, Operand, Role, Step};
use crate::front::types::{Class, Ty, TypeKind};

/// The value of each input, and `None` for each output.
pub type Actuals = Vec<Option<Located>>;

const BUILT_IN_GOALS: &[(&str, usize)] = &[
    ("checked_add", 3),
    ("checked_mul", 3),
    ("checked_sub", 3),
    ("fail_ins", 0),
    ("jump_ins", 1),
    ("likely", 1),
    ("next_ins", 0),
    ("stop_ins", 1),
    ("store_unaligned", 2),
    ("unlikely", 1),
    ("unreachable", 0),
];

impl Analyser<'_> {
    pub(super) fn call_by_name(
        &mut self,
        name: &Name,
        arguments: &[Expression],
        span: Span,
    ) -> Flow<()> {
        let found = self.program.predicates.find(name, arguments.len());
        match (found, &*name.atom, arguments) {
            (Some(id), _, [member])
                if self.is_regtype(name) && self.program.predicates[id].assertion.is_none() =>
            {
                let ty = self.named_type(name, span)?;
                self.check_type(member, ty)
            }
            (Some(id), ..) => self.call(id, arguments, span),
            (None, "mut", [content, mutable]) => {
                let content = self.located(content)?;
                let content = self.as_type(content)?;
                let ty = self.types.intern(TypeKind::Mutable(content));
                self.check_type(mutable, ty)
            }
            _ => self.undefined(&Indicator { name: name.clone(), arity: arguments.len(), span }),
        }
    }

    /// A type as a goal, which holds or is an error.
    fn check_type(&mut self, expression: &Expression, ty: Ty) -> Flow<()> {
        let value = self.evaluate(expression)?;
        self.accept(value, ty, expression.span).map(drop)
    }

    fn call(&mut self, id: PredicateId, arguments: &[Expression], span: Span) -> Flow<()> {
        let declared = &self.program.predicates[id].arguments;
        let loop_modes = self.loop_modes(id);
        let mode =
            |index: usize| loop_modes.as_ref().map_or(declared[index].mode, |it| Some(it[index]));
        self.with_arguments(arguments, mode, span, |this, actuals| this.invoke(id, actuals, span))
    }

    /// Evaluates the arguments, has `run` make the outputs, and delivers them. An argument with no mode
    /// is an output if it is a free variable.
    fn with_arguments(
        &mut self,
        arguments: &[Expression],
        mode: impl Fn(usize) -> Option<Mode>,
        span: Span,
        run: impl FnOnce(&mut Self, Actuals) -> Flow<Vec<Located>>,
    ) -> Flow<()> {
        let mut actuals = Vec::with_capacity(arguments.len());
        let mut targets = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            if mode(index).map_or(self.free_variable(argument).is_some(), |it| it == Mode::Out) {
                targets.push(self.target(argument)?);
                actuals.push(None);
            } else {
                actuals.push(Some(self.located(argument)?));
            }
        }
        let outputs = run(self, actuals)?;
        let mut results = targets.into_iter().zip(outputs);
        results.try_for_each(|(target, (output, _))| self.deliver(target, (output, span), span))
    }

    /// Calls or unfolds a predicate, and returns its outputs.
    pub(super) fn invoke(
        &mut self,
        id: PredicateId,
        actuals: Actuals,
        span: Span,
    ) -> Flow<Vec<Located>> {
        let predicate = &self.program.predicates[id];
        let declared = self.declared_types(id)?;
        let actuals = self.accept_all(actuals, &declared)?;
        if self.loop_modes(id).is_some() {
            return self.repeat(actuals, span);
        } else if predicate.properties.unfold {
            return self.unfold(id, actuals, Some(span));
        } else if predicate.properties.cold {
            self.builder.steps.push(Step::Seldom);
        }
        if predicate.is_imported() {
            let callee = Callee::Imported { predicate: id, can_fail: predicate.properties.semidet };
            let types: Vec<Ty> = declared.iter().flatten().copied().collect();
            return self.emit_call(callee, actuals, &types, Effects::Some, span);
        }

        self.definition(id, span)?;
        let (actuals, pattern) = self.call_pattern(id, actuals, &declared)?;
        let callee = self.specialise(id, Role::Function, &pattern, Some(span));
        let summary = self.summary(callee, &pattern)?;
        let outputs = self.emit_call(
            Callee::Specialisation(callee),
            actuals,
            &summary.types,
            summary.effects,
            span,
        )?;
        if summary.succeeds { Ok(outputs) } else { self.leave(Step::Unreachable) }
    }

    pub(super) fn accept_all(
        &mut self,
        mut actuals: Actuals,
        types: &[Option<Ty>],
    ) -> Flow<Actuals> {
        for (actual, ty) in actuals.iter_mut().zip(types) {
            if let (Some((value, span)), Some(ty)) = (actual, ty) {
                *value = self.accept(value.clone(), *ty, *span)?;
            }
        }
        Ok(actuals)
    }

    /// Gives every input a type. A pointer that stands for a mutable keeps its own, since what the callee
    /// writes through it must stay.
    fn call_pattern(
        &mut self,
        id: PredicateId,
        mut actuals: Actuals,
        declared: &[Option<Ty>],
    ) -> Flow<(Actuals, Vec<(Mode, Ty)>)> {
        let mut pattern = Vec::with_capacity(actuals.len());
        for (actual, declared) in actuals.iter_mut().zip(declared) {
            let Some((value, span)) = actual else {
                pattern.push((Mode::Out, declared.unwrap_or_else(|| self.types.open(Class::Any))));
                continue;
            };
            let was_typed = self.type_of(value).is_some();
            let (typed, ty) = self.typed(value.clone(), *span)?;
            let may_learn_more = match self.types.class(ty) {
                Some(Class::Any) => true,
                Some(Class::Address) => was_typed && self.builder.is_first_try,
                _ => false,
            };
            if may_learn_more && !self.specialiser.is_open(id) {
                return self.postpone(*span);
            }
            *value = typed;
            pattern.push((Mode::In, ty));
        }
        Ok((actuals, pattern))
    }

    fn emit_call(
        &mut self,
        callee: Callee,
        actuals: Actuals,
        types: &[Ty],
        effects: Effects,
        span: Span,
    ) -> Flow<Vec<Located>> {
        let mut arguments = Vec::with_capacity(actuals.len());
        let mut mutables = Vec::new();
        let mut origin = None;
        for (actual, &ty) in actuals.into_iter().zip(types) {
            let Some((value, at)) = actual else {
                let operand = Operand::Temporary(self.builder.temporary(ty));
                arguments.push(Argument { mode: Mode::Out, ty, operand });
                continue;
            };
            let is_mutable = self.type_of(&value).is_some_and(|own| self.types.is_mutable(own));
            let operand = self.operand(value.clone(), ty, at)?;
            arguments.push(Argument { mode: Mode::In, ty, operand });
            match (value, operand) {
                (Value::Cell(cell), _) => mutables.push(Mutable::Cell(cell)),
                (_, Operand::Temporary(id)) if is_mutable => mutables.push(Mutable::Through(id)),
                _ => continue,
            }
            origin = origin.max(self.builder.body.local_origin(operand));
        }

        let mut outputs = Vec::new();
        for argument in arguments.iter().filter(|argument| argument.mode == Mode::Out) {
            let (Operand::Temporary(id), mut ty) = (argument.operand, argument.ty) else {
                continue;
            };
            // A mutable that comes out is one of those that went in, or else it is memory.
            match *self.types.kind(ty) {
                TypeKind::Mutable(content) if mutables.is_empty() => {
                    ty = self.types.address_of(content)
                }
                TypeKind::Mutable(_) | TypeKind::Open(Class::Any, _) => {
                    self.builder.body.temporaries[id].local_origin = origin;
                }
                _ => {}
            }
            outputs.push((Value::temporary(id, ty), span));
        }

        let id = self.builder.test();
        let mut call = Call { id, callee, arguments, effects, same_as: None, span };
        if effects != Effects::None {
            self.builder.add_effects(effects);
            mutables.into_iter().for_each(|mutable| self.may_assign(mutable));
        } else if outputs.is_empty() {
            let inputs: Vec<Operand> = call.operands(Mode::In).collect();
            call.same_as = self.builder.first_asked(callee, &inputs, id);
        }
        self.builder.steps.push(Step::Call(call));
        Ok(outputs)
    }

    /// `pred(Name/Arity)`
    pub(super) fn reference(&mut self, indicator: &Indicator) -> Flow<Value> {
        let id = self.fully_asserted(indicator, "to be used as a value")?;
        let specialisation = self.as_asserted(id, Role::Function)?;
        let parameters = self.asserted_parameters(id)?;
        let ty = self.types.intern(TypeKind::Predicate(parameters.into()));
        Ok(Value::of(Operand::Predicate(specialisation), ty))
    }

    pub(super) fn call_reference(&mut self, arguments: &[Expression], span: Span) -> Flow<()> {
        let (value, at) = self.located(&arguments[0])?;
        let arguments = &arguments[1..];
        let (value, ty) = self.typed(value, at)?;
        let parameters = match self.types.kind(ty) {
            TypeKind::Predicate(parameters) if parameters.len() == arguments.len() => {
                Rc::clone(parameters)
            }
            TypeKind::Predicate(parameters) => {
                let (ty, wanted, found) =
                    (self.types.show(ty), counted(parameters.len(), "argument"), arguments.len());
                return self.refuse(span, format!("a `{ty}` takes {wanted}, not {found}"));
            }
            TypeKind::Open(Class::Any | Class::Address, _) => return self.postpone(at),
            _ => {
                let found = self.types.describe(ty);
                return self.refuse(at, format!("expected a predicate reference, found {found}"));
            }
        };
        let callee = Callee::Reference(self.operand(value, ty, at)?);
        let types: Vec<Ty> = parameters.iter().map(|(_, ty)| *ty).collect();
        self.with_arguments(
            arguments,
            |index| Some(parameters[index].0),
            span,
            |this, actuals| this.emit_call(callee, actuals, &types, Effects::Some, span),
        )
    }

    pub(super) fn find_predicate(&mut self, indicator: &Indicator) -> Flow<PredicateId> {
        let found = self.program.predicates.find(&indicator.name, indicator.arity);
        found.map_or_else(|| self.undefined(indicator), Ok)
    }

    pub(super) fn fully_asserted(
        &mut self,
        indicator: &Indicator,
        purpose: &str,
    ) -> Flow<PredicateId> {
        let id = self.find_predicate(indicator)?;
        let predicate = &self.program.predicates[id];
        if predicate.is_fully_asserted() {
            return Ok(id);
        }
        let message = format!("`{predicate}` needs a mode and a type for each argument {purpose}");
        let help = format!("add `:- pred {}(+In, -Out) :: Type * Type.`", predicate.name);
        self.report(Diagnostic::error(indicator.span, message).help(help))
    }

    fn undefined<T>(&mut self, Indicator { name, arity, span }: &Indicator) -> Flow<T> {
        let error = Diagnostic::error(*span, format!("`{name}/{arity}` is not defined"));
        let defined =
            self.program.predicates.iter().map(|(_, it)| (&*it.name.atom, it.arguments.len()));
        let known: Vec<(&str, usize)> = defined.chain(BUILT_IN_GOALS.iter().copied()).collect();
        self.report(match known.iter().find(|(other, _)| **other == *name.atom) {
            Some((_, other)) => error.help(format!("did you mean `{name}/{other}`?")),
            None => error.suggest(&name.atom, known.iter().map(|(name, _)| name)),
        })
    }
}

//! `:- pred` assertions: modes, types and properties.

use wamgen_syntax::{Atom, Diagnostic, Kind, Term};

use super::{Loader, Result, atom, expected};
use crate::front::counted;
use crate::front::program::{Argument, Indicator, Membership, Mode, Predicate, Program, Scope};

const PROPERTIES: [&str; 6] = ["unfold", "cold", "det", "semidet", "foreign", "returns"];

impl Loader<'_> {
    pub(super) fn assertion(&mut self, assertion: &Term, variables: &[Atom]) -> Result<()> {
        let (head, types, properties) = match assertion.matching("::") {
            Some([head, rest]) => {
                let (types, properties) = split_properties(rest);
                (head, Some(types), properties)
            }
            None => {
                let (head, properties) = split_properties(assertion);
                (head, None, properties)
            }
        };
        let (indicator, written) = match self.indicator(head) {
            Ok(indicator) => (indicator, &[][..]),
            Err(_) => {
                let name = self.functor(head, "`name(+In, -Out)` or `Name/Arity`")?;
                (
                    Indicator { name, arity: head.arguments().len(), span: head.span },
                    head.arguments(),
                )
            }
        };
        // The paper states the types of the operations on mutables, which are built in here.
        if matches!((&*indicator.name.atom, indicator.arity), ("@" | "<-", 2) | ("initmut", 3)) {
            return Ok(());
        }

        let scope = self.scope;
        let predicate = self.predicate(indicator)?;
        let mut arguments = vec![Argument::default(); predicate.arguments.len()];
        if !written.is_empty() && written.iter().all(is_operand_kind) {
            predicate.kinds = Some(written.to_vec());
            arguments.iter_mut().for_each(|argument| argument.mode = Some(Mode::In));
        } else {
            for (argument, term) in arguments.iter_mut().zip(written) {
                *argument = head_argument(term, variables)?;
            }
        }
        if let Some(types) = types {
            add_types(&mut arguments, types, predicate)?;
        }
        merge(predicate, arguments, head)?;
        properties.into_iter().try_for_each(|property| add_property(predicate, property, scope))
    }
}

/// Takes `Subject + Property + Property` apart.
fn split_properties(mut term: &Term) -> (&Term, Vec<&Term>) {
    let mut properties = Vec::new();
    while let Some([rest, last]) = term.matching("+") {
        properties.extend(last.operands(",").into_iter().rev());
        term = rest;
    }
    properties.reverse();
    (term, properties)
}

fn is_operand_kind(term: &Term) -> bool {
    term.functor().is_some_and(|functor| !matches!(functor, ("+" | "-" | "?", 0 | 1)))
}

/// `+`, `+Name`, `+type` or a variable alone.
fn head_argument(term: &Term, variables: &[Atom]) -> Result<Argument> {
    let (mode, inner) = match (term.as_atom(), Mode::of(term), &term.kind) {
        (Some("+"), ..) => return Ok(Argument { mode: Some(Mode::In), ..Argument::default() }),
        (Some("-"), ..) => return Ok(Argument { mode: Some(Mode::Out), ..Argument::default() }),
        (_, Some((mode, inner)), _) => (Some(mode), inner),
        (.., Kind::Variable(_)) => (None, term),
        _ => return Err(expected(term, "a mode: `+Input` or `-Output`")),
    };
    Ok(match inner.kind {
        Kind::Variable(index) => {
            Argument { mode, ty: None, name: Some(variables[index as usize].clone()) }
        }
        _ => Argument { mode, ty: Some(inner.clone()), name: None },
    })
}

fn add_types(arguments: &mut [Argument], product: &Term, predicate: &Predicate) -> Result<()> {
    let types = product.operands("*");
    if types.len() != arguments.len() {
        let message = format!(
            "`{predicate}` needs {}, not {}",
            counted(arguments.len(), "type"),
            types.len()
        );
        return Err(Diagnostic::error(product.span, message));
    }
    for (argument, ty) in arguments.iter_mut().zip(types) {
        if !matches!(ty.kind, Kind::Variable(_)) {
            argument.ty = Some(ty.clone());
        }
    }
    Ok(())
}

/// A second assertion may add to the first, but not contradict it.
fn merge(predicate: &mut Predicate, arguments: Vec<Argument>, head: &Term) -> Result<()> {
    fn differ<T: PartialEq>(old: &Option<T>, new: &Option<T>) -> bool {
        old.is_some() && new.is_some() && old != new
    }
    let first = *predicate.assertion.get_or_insert(head.span);
    let mut pairs = predicate.arguments.iter().zip(&arguments);
    if pairs.any(|(old, new)| differ(&old.mode, &new.mode) || differ(&old.ty, &new.ty)) {
        let message = format!("the assertions of `{predicate}` disagree");
        return Err(Diagnostic::error(head.span, message)
            .also(first, "the first is here")
            .help("a predicate with no assertion is compiled for each way that it is called"));
    }
    for (old, new) in predicate.arguments.iter_mut().zip(arguments) {
        old.mode = old.mode.or(new.mode);
        old.ty = old.ty.take().or(new.ty);
        old.name = old.name.take().or(new.name);
    }
    Ok(())
}

fn add_property(predicate: &mut Predicate, property: &Term, scope: Scope) -> Result<()> {
    let own_name = predicate.name.atom.clone();
    let properties = &mut predicate.properties;
    let (keyword, _) = property.functor().ok_or_else(|| expected(property, "a property"))?;
    let name = match property.arguments() {
        [] => own_name,
        [name] => atom(name, "a name")?,
        _ => return Err(expected(property, "a property")),
    };
    match (keyword, property.arguments().len()) {
        ("unfold", 0) => properties.unfold = true,
        ("cold", 0) => properties.cold = true,
        ("det", 0) => properties.det = true,
        ("semidet", 0) => properties.semidet = true,
        ("returns", 0) => properties.returns = true,
        ("generated", 0) if scope == Scope::Prelude => properties.generated = true,
        ("foreign", _) => properties.foreign = Some(name),
        _ => {
            let family = keyword.into();
            properties.families.push(Membership { family, name, span: property.span });
        }
    }
    Ok(())
}

/// Reports properties that are unknown or do not go together, once all families are declared.
pub(super) fn check_properties(program: &Program, errors: &mut Vec<Diagnostic>) {
    let families = &program.machine.families;
    for (_, predicate) in program.predicates.iter() {
        for Membership { family, span, .. } in &predicate.properties.families {
            if !families.contains(family) {
                let known = families.iter().map(|family| &**family).chain(PROPERTIES);
                let message = format!("`{family}` is neither a property nor a family");
                errors.push(Diagnostic::error(*span, message).suggest(family, known));
            }
        }
        if let Some(problem) = contradiction(predicate) {
            errors.push(Diagnostic::error(predicate.span(), format!("`{predicate}` {problem}")));
        }
    }
}

fn contradiction(predicate: &Predicate) -> Option<&'static str> {
    let properties = &predicate.properties;
    let imported = predicate.is_imported();
    let ends_in_output = predicate.arguments.last().is_some_and(|it| it.mode == Some(Mode::Out));
    let needs_types = imported || !properties.families.is_empty();
    let problems = [
        (properties.det && properties.semidet, "cannot be both det and semidet"),
        (properties.unfold && properties.cold, "cannot be both unfolded and cold"),
        (properties.unfold && imported, "is foreign, so it cannot be unfolded"),
        (imported && !predicate.clauses.is_empty(), "is foreign, so it cannot have clauses"),
        (
            needs_types && !predicate.is_fully_asserted(),
            "needs a mode and a type for each argument",
        ),
        (properties.returns && !imported, "is not foreign, so `returns` does not apply"),
        (
            properties.returns && !ends_in_output,
            "returns its last argument, which must be an output",
        ),
        (properties.returns && properties.semidet, "cannot return both a value and its success"),
    ];
    problems.into_iter().find(|(found, _)| *found).map(|(_, problem)| problem)
}

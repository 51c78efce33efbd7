//! The declarations of operands and instructions.

use wamgen_syntax::{Diagnostic, Term, canonical};

use super::{Loader, Result, atom, declared_twice, expected, one_or_many};
use crate::front::program::{Alias, Entry, Indicator, OperandKind, Program};

/// The newest version that `:- tuning(Machine, Version).` may give.
const TUNING_VERSION: i64 = 1;

impl Loader<'_> {
    /// Returns whether the directive is one of these declarations.
    pub(super) fn machine_declaration(&mut self, keyword: &str, directive: &Term) -> Result<bool> {
        let span = directive.span;
        let once = |repeated: bool| match repeated {
            true => Err(Diagnostic::error(span, format!("a machine has only one `{keyword}`"))),
            false => Ok(()),
        };
        match (keyword, directive.arguments()) {
            ("machine", [name]) => {
                let name = atom(name, "the name of the machine")?;
                once(self.program.machine.name.replace(name).is_some())?;
            }
            ("symbols", [ty, shift, tag]) => {
                let encoding = [ty, shift, tag].map(Term::clone);
                once(self.program.machine.symbols.replace(encoding).is_some())?;
                return Ok(true);
            }
            ("failure", [predicate]) => {
                let predicate = self.predicate_name(predicate, 0)?;
                once(self.program.machine.failure.replace(predicate).is_some())?;
            }
            ("ins_mode", [register]) => {
                once(self.program.machine.mode.replace(register.clone()).is_some())?;
            }
            ("tuning", [machine, version]) => self.tuning(machine, version)?,
            ("family", [name]) => self.program.machine.families.push(atom(name, "a name")?),
            ("operand", [kind, encoding]) => self.operand(kind, encoding, None)?,
            ("operand", [kind, encoding, decoder]) => {
                self.operand(kind, encoding, Some(decoder))?
            }
            ("ins_alias", [name, definition]) => self.alias(name, definition)?,
            ("ins_entry", [pattern, options @ ..]) if options.len() <= 1 => {
                let options = options.iter().flat_map(one_or_many).cloned().collect();
                self.program.machine.entries.push(Entry { pattern: pattern.clone(), options });
            }
            _ => return Ok(false),
        }
        self.program.machine.first_use.get_or_insert(span);
        Ok(true)
    }

    fn tuning(&mut self, machine: &Term, version: &Term) -> Result<()> {
        match version.as_integer() {
            Some(1..=TUNING_VERSION) => {}
            Some(newer @ 1..) => {
                let message =
                    format!("this tuning has version {newer}, which is newer than this wamgen");
                return Err(Diagnostic::error(version.span, message));
            }
            _ => return Err(expected(version, "the number of a version")),
        }
        self.program.machine.tuned.push((atom(machine, "the name of a machine")?, machine.span));
        Ok(())
    }

    fn operand(&mut self, name: &Term, encoding: &Term, decoder: Option<&Term>) -> Result<()> {
        self.functor(name, "the name of a kind of operand")?;
        let decoder = decoder.map(|decoder| self.predicate_name(decoder, 2)).transpose()?;
        let kind = OperandKind { encoding: encoding.clone(), decoder, span: name.span };
        let text = canonical(name);
        match self.program.machine.operands.insert(text.clone(), kind) {
            Some(first) => Err(declared_twice(format!("the kind `{text}`"), name.span, first.span)),
            None => Ok(()),
        }
    }

    fn alias(&mut self, name: &Term, definition: &Term) -> Result<()> {
        let span = name.span;
        let name = atom(name, "the name of an instruction")?;
        let kinds = definition.arguments().to_vec();
        let predicate = Indicator {
            name: self.functor(definition, "`predicate(Kind, ...)`")?,
            arity: kinds.len(),
            span: definition.span,
        };
        match self.program.machine.aliases.insert(name.clone(), Alias { predicate, kinds, span }) {
            Some(first) => {
                Err(declared_twice(format!("the instruction `{name}`"), span, first.span))
            }
            None => Ok(()),
        }
    }

    /// `Name`, or `Name/Arity`, where the place fixes the arity.
    fn predicate_name(&self, term: &Term, arity: usize) -> Result<Indicator> {
        match self.indicator(term) {
            Ok(indicator) if indicator.arity == arity => Ok(indicator),
            _ => {
                let name = self.name(term, &format!("the name of a predicate of arity {arity}"))?;
                Ok(Indicator { name, arity, span: term.span })
            }
        }
    }
}

/// Completes the declarations once all are read.
pub(super) fn finish(program: &mut Program, errors: &mut Vec<Diagnostic>) {
    add_implied_aliases(program);
    if let (None, Some(span)) = (&program.machine.name, program.machine.first_use) {
        let error = Diagnostic::error(span, "only a machine description can declare this");
        errors.push(error.help("add `:- machine(Name).`"));
    }
    let Some(name) = &program.machine.name else { return };
    for (other, span) in program.machine.tuned.iter().filter(|(tuned, _)| tuned != name) {
        let message = format!("this tuning was made for another machine: `{other}`, not `{name}`");
        errors.push(Diagnostic::error(*span, message));
    }
}

/// A predicate whose assertion lists operand kinds is an instruction under its own name.
fn add_implied_aliases(program: &mut Program) {
    for (_, predicate) in program.predicates.iter() {
        if let Some(kinds) = &predicate.kinds {
            let (name, span) = (predicate.name.clone(), predicate.span());
            program.machine.first_use.get_or_insert(span);
            program.machine.aliases.entry(name.atom.clone()).or_insert_with(|| Alias {
                predicate: Indicator { name, arity: kinds.len(), span },
                kinds: kinds.clone(),
                span,
            });
        }
    }
}

//! Analyses the instructions of a machine, and gathers its other declarations.

use std::collections::BTreeMap;

use wamgen_bytecode::{KindId, OperandKind, Symbol, SymbolEncoding};
use wamgen_syntax::{Atom, Diagnostic, Span, Term, canonical};

use super::operands::Kind;
use super::value::Value;
use super::{Analyser, Flow, Stop};
use crate::description::{EntryRequest, Mode as ModeRegister};
use crate::front::limits;
use crate::front::program::{Alias, Indicator, Mode, Name, PredicateId, Scope, ValueDefinition};
use crate::front::tree::{Role, SpecialisationId};
use crate::front::types::TypeKind;

/// A [`crate::description::Machine`] whose code is still trees. It is whole only if there was no error.
#[derive(Debug, Default)]
pub struct MachineAnalysis {
    pub constants: BTreeMap<String, i64>,
    pub symbol_encoding: SymbolEncoding,
    pub symbols: Vec<Symbol>,
    pub can_renumber: bool,
    /// Each kind, with the members of its family.
    pub kinds: Vec<(OperandKind, Vec<SpecialisationId>)>,
    /// The operands and the definition of each alias.
    pub instructions: Vec<(Vec<KindId>, SpecialisationId)>,
    pub failure: Option<SpecialisationId>,
    pub mode: Option<ModeRegister>,
    pub requests: Vec<EntryRequest>,
}

impl Analyser<'_> {
    pub(super) fn machine(&mut self) -> MachineAnalysis {
        let declared = &self.program.machine;
        self.resolve_kinds();
        let kinds =
            self.kinds.clone().into_iter().flatten().map(|kind| self.describe_kind(kind)).collect();
        let aliases = declared.aliases.values().enumerate();
        MachineAnalysis {
            constants: self.integer_constants(),
            symbol_encoding: self
                .symbol_encoding(Span::default())
                .map(|it| it.1)
                .unwrap_or_default(),
            symbols: Vec::new(),
            can_renumber: false,
            kinds,
            instructions: aliases
                .filter_map(|(index, alias)| self.instruction(index, alias).ok())
                .collect(),
            failure: declared.failure.as_ref().and_then(|it| self.failure(it).ok()),
            mode: declared.mode.as_ref().and_then(|it| self.mode_register(it).ok()),
            requests: self.entry_requests(),
        }
    }

    /// The description's own and the predefined ones, as far as they fit.
    fn integer_constants(&mut self) -> BTreeMap<String, i64> {
        let values = &self.program.values;
        let mut constants = BTreeMap::new();
        for (index, declared) in values.iter() {
            let name = values.name(index);
            let is_wanted = match declared.definition {
                ValueDefinition::Constant(_) => name.scope == Scope::User,
                ValueDefinition::Predefined(_) => true,
                ValueDefinition::Register(_) => false,
            };
            if is_wanted
                && let Ok(Some(value)) = self.named_value(name, declared.span)
                && let Some(Ok(number)) = self.constant(&value).map(i64::try_from)
            {
                constants.insert(name.atom.to_string(), number);
            }
        }
        constants
    }

    fn describe_kind(&mut self, kind: Kind) -> (OperandKind, Vec<SpecialisationId>) {
        let members =
            kind.members.iter().filter_map(|id| self.as_asserted(*id, Role::Function).ok());
        (kind.operand, members.collect())
    }

    fn instruction(
        &mut self,
        index: usize,
        alias: &Alias,
    ) -> Flow<(Vec<KindId>, SpecialisationId)> {
        let id = self.definition_of_instruction(&alias.predicate)?;
        let kinds = self.operand_kinds(alias)?;
        let mut pattern = Vec::new();
        for kind in &kinds {
            pattern.push((Mode::In, self.kinds[*kind].as_ref().map_err(|stop| *stop)?.stored));
        }
        Ok((kinds, self.specialise(id, Role::Instruction(index), &pattern, None)))
    }

    fn failure(&mut self, indicator: &Indicator) -> Flow<SpecialisationId> {
        let id = self.definition_of_instruction(indicator)?;
        Ok(self.specialise(id, Role::Failure, &[], None))
    }

    fn definition_of_instruction(&mut self, indicator: &Indicator) -> Flow<PredicateId> {
        let id = self.find_predicate(indicator)?;
        let predicate = &self.program.predicates[id];
        self.instructions.insert(id);
        if predicate.arguments.iter().any(|argument| argument.mode == Some(Mode::Out)) {
            let message = format!("`{predicate}` has an output, but operands are inputs");
            let error = Diagnostic::error(indicator.span, message);
            return self.report(error.help("let the operand be a mutable, and assign to it"));
        } else if predicate.is_imported() {
            return self.refuse(
                indicator.span,
                format!("`{predicate}` is foreign, so it cannot be an instruction"),
            );
        }
        Ok(id)
    }

    pub(super) fn operand_kinds(&mut self, alias: &Alias) -> Flow<Vec<KindId>> {
        alias.kinds.iter().map(|kind| self.find_kind(kind)).collect()
    }

    pub(super) fn find_kind(&mut self, term: &Term) -> Flow<KindId> {
        let (operands, name) = (&self.program.machine.operands, canonical(term));
        operands.get_index_of(&name).map_or_else(
            || {
                let error =
                    Diagnostic::error(term.span, format!("`{name}` is not a kind of operand"));
                let error = error.help("declare it with `:- operand(Kind, Encoding).`");
                self.report(error.suggest(&name, operands.keys()))
            },
            Ok,
        )
    }

    pub(super) fn find_alias(&mut self, name: &str, span: Span) -> Flow<usize> {
        let aliases = &self.program.machine.aliases;
        aliases.get_index_of(name).map_or_else(
            || {
                let error = Diagnostic::error(span, format!("`{name}` is not an instruction"));
                let error =
                    error.help("declare it with `:- ins_alias(Name, Predicate(Kind, ...)).`");
                self.report(error.suggest(name, aliases.keys()))
            },
            Ok,
        )
    }

    /// The argument of `instruction_code`.
    pub(super) fn lone_instruction(&mut self, name: &Atom, span: Span) -> Flow<usize> {
        let index = self.find_alias(name, span)?;
        if !self.program.machine.aliases[index].kinds.is_empty() {
            return self.refuse(span, format!("`{name}` has operands, so it cannot stand alone"));
        }
        Ok(index)
    }

    fn mode_register(&mut self, term: &Term) -> Flow<ModeRegister> {
        let values = &self.program.values;
        let name = Name { atom: term.as_atom().unwrap_or_default().into(), scope: Scope::User };
        let Some(&ValueDefinition::Register(register)) =
            values.find(&name, 0).map(|it| &values[it].definition)
        else {
            let error = Diagnostic::error(term.span, "expected the name of a register");
            return self.report(
                error.suggest(&name.atom, self.program.registers.iter().map(|it| &it.name.atom)),
            );
        };
        let content = match self.named_value(&name, term.span)? {
            Some(Value::Pinned { content, .. }) => content,
            Some(Value::Scalar { ty, .. }) => self.types.pointee(ty).ok_or(Stop::Error)?,
            _ => return Err(Stop::Error),
        };
        let is_array = self.describe_registers().0[register].scalar.is_none();
        match self.types.kind(content) {
            TypeKind::Regtype { members, .. } if members.len() > limits::MODES => {
                let message = format!("a mode register can have at most {} members", limits::MODES);
                self.refuse(term.span, message)
            }
            TypeKind::Regtype { members, .. } if !is_array => Ok(ModeRegister {
                register,
                members: members.iter().map(ToString::to_string).collect(),
            }),
            _ => self.refuse(term.span, "a mode register must have a regtype"),
        }
    }
}

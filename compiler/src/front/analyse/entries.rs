//! Reads `ins_entry` declarations into requests for the emulator generator.

use wamgen_bytecode::{Encoding, KindId};
use wamgen_syntax::{Diagnostic, Kind, Term};

use super::{Analyser, Flow};
use crate::description::{EntryRequest, PartRequest, Placement};
use crate::front::normalise::indicator;
use crate::front::program::{Entry, Scope};
use crate::front::types::Ty;
use crate::front::{counted, limits};

impl Analyser<'_> {
    pub(super) fn entry_requests(&mut self) -> Vec<EntryRequest> {
        self.program
            .machine
            .entries
            .iter()
            .filter_map(|entry| self.entry_request(entry).ok())
            .collect()
    }

    fn entry_request(&mut self, entry: &Entry) -> Flow<EntryRequest> {
        let is_alias = self.program.machine.aliases.contains_key("many");
        let repeated = entry.pattern.matching("many").filter(|_| !is_alias);
        let pattern = repeated.map_or(&entry.pattern, |[part]| part);
        let parts = pattern.operands("+");
        if parts.len() > limits::ENTRY_PARTS {
            let message =
                format!("an entry can merge at most {} instructions", limits::ENTRY_PARTS);
            return self.refuse(pattern.span, message);
        }
        let parts = parts.into_iter().map(|part| self.part(part)).collect::<Flow<Vec<_>>>()?;
        if repeated.is_some() && parts.len() > 1 {
            return self.refuse(pattern.span, "`many` repeats one instruction, not a sequence");
        }
        let mut request = EntryRequest {
            parts,
            repeated: repeated.is_some(),
            unfold: None,
            opcode: None,
            placement: Placement::Normal,
            span: entry.pattern.span,
        };
        for option in &entry.options {
            match (option.as_atom(), option.as_integer(), option.matching("opcode")) {
                (Some("all"), ..) => request.unfold = None,
                (Some("hot"), ..) => request.placement = Placement::Hot,
                (Some("cold"), ..) => request.placement = Placement::Cold,
                (_, Some(count @ 1..), _) => request.unfold = usize::try_from(count).ok(),
                (.., Some([number])) => match self.static_integer(number)?.try_into() {
                    Ok(opcode) => request.opcode = Some(opcode),
                    Err(_) => {
                        return self.refuse(number.span, "an opcode is a number from 0 to 65535");
                    }
                },
                _ => {
                    let message =
                        "expected a number of parts to unfold, `all`, `opcode(N)`, `hot` or `cold`";
                    return self.refuse(option.span, message);
                }
            }
        }
        Ok(request)
    }

    fn part(&mut self, term: &Term) -> Flow<PartRequest> {
        let Some((name, arity)) = term.functor() else {
            return self.refuse(term.span, "expected the name of an instruction");
        };
        let basic = self.find_alias(name, term.span)?;
        let kinds = self.operand_kinds(&self.program.machine.aliases[basic])?;
        if arity != 0 && arity != kinds.len() {
            return self.refuse(
                term.span,
                format!("`{name}` has {}, not {arity}", counted(kinds.len(), "operand")),
            );
        }
        let mut fixed = vec![None; kinds.len()];
        for (index, operand) in term.arguments().iter().enumerate() {
            if !matches!(operand.kind, Kind::Variable(_)) {
                fixed[index] = Some(self.encode(operand, kinds[index])?);
            }
        }
        Ok(PartRequest { basic, fixed })
    }

    /// What is stored for an operand with this value.
    fn encode(&mut self, term: &Term, kind: KindId) -> Flow<i64> {
        let operand = self.kinds[kind].clone()?.operand;
        let stored = match operand.encoding {
            Encoding::Integer { .. } => self.encode_integer(term, &operand.encoding)?,
            Encoding::SymbolOrInteger { .. } if term.as_integer().is_some() => {
                self.encode_integer(term, &operand.encoding)?
            }
            Encoding::Symbol | Encoding::SymbolOrInteger { .. } => {
                self.encode_symbol(term)?.try_into().ok()
            }
            Encoding::Float => {
                let (value, span) = self.static_value(term, Scope::User)?;
                let value = self.accept(value, Ty::FLOAT64, span)?;
                return Ok(value.as_float().unwrap_or_default().to_bits() as i64);
            }
            Encoding::Predicate { members } => {
                let name = term.as_atom().unwrap_or_default();
                let Some(index) = members.iter().position(|member| member.name == name) else {
                    let error = Diagnostic::error(
                        term.span,
                        format!("this is not a member of `{}`", operand.name),
                    );
                    return self
                        .report(error.suggest(name, members.iter().map(|member| &member.name)));
                };
                return Ok(index as i64);
            }
            Encoding::Label | Encoding::Bytes | Encoding::Cases { .. } => {
                return self.refuse(
                    term.span,
                    format!("an entry cannot fix an operand of kind `{}`", operand.name),
                );
            }
        };
        let misfit = || format!("this does not fit an operand of kind `{}`", operand.name);
        stored.map_or_else(|| self.refuse(term.span, misfit()), Ok)
    }

    fn encode_integer(&mut self, term: &Term, encoding: &Encoding) -> Flow<Option<i64>> {
        let integer = i64::try_from(self.static_integer(term)?).ok();
        Ok(encoding.integers().and_then(|integers| integers.encode(integer?)))
    }

    /// `#name/arity`, where the `#` may be left out.
    fn encode_symbol(&mut self, term: &Term) -> Flow<i128> {
        let term = term.matching("#").map_or(term, |[symbol]| symbol);
        let with_arity = indicator(term, Scope::User)
            .and_then(|it| Some((it.name.atom, it.arity.try_into().ok()?)));
        let Some((name, arity)) = with_arity.or(term.as_atom().map(|name| (name.into(), 0))) else {
            return self.refuse(term.span, "expected a symbol: `#name` or `#name/2`");
        };
        let symbol = self.symbol(&name, arity, term.span)?;
        self.known_integer((symbol, term.span))
    }
}

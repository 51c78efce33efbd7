//! Numbers the symbols that a description mentions.

use wamgen_bytecode::{Symbol, SymbolEncoding};
use wamgen_syntax::{Span, Term};

use super::value::Value;
use super::{Analyser, Flow};
use crate::front::program::Scope;
use crate::front::tree::Operand;
use crate::front::types::Ty;

impl Analyser<'_> {
    /// The type of symbols, and how they are numbered.
    pub(super) fn symbol_encoding(&mut self, span: Span) -> Flow<(Ty, SymbolEncoding)> {
        let Some([ty, shift, tag]) = &self.program.machine.symbols else {
            return Ok((Ty::UINT32, SymbolEncoding::default()));
        };
        self.lazily(
            |it| &mut it.symbol_encoding,
            span,
            |this| {
                let symbol = this.integer_type(ty, Scope::User)?;
                if this.extent(symbol, ty.span)?.bytes < 4 {
                    return this.refuse(ty.span, "a symbol needs a type of at least 32 bits");
                }
                let (shift, tag) = this.shift_and_tag(shift, tag)?;
                Ok((symbol, SymbolEncoding { shift, tag }))
            },
        )
    }

    pub(super) fn shift_and_tag(&mut self, shift: &Term, tag: &Term) -> Flow<(u32, u32)> {
        let (bits, value) = (self.static_integer(shift)?, self.static_integer(tag)?);
        if !(0..=24).contains(&bits) {
            return self.refuse(shift.span, "the shift must be from 0 to 24");
        } else if !(0..1 << bits).contains(&value) {
            return self.refuse(tag.span, format!("the tag {value} does not fit in {bits} bits"));
        }
        Ok((bits as u32, value as u32))
    }

    /// `#name/arity`. A symbol with an arity is numbered after the symbol of its name alone.
    pub(super) fn symbol(&mut self, name: &str, arity: u32, span: Span) -> Flow<Value> {
        let (ty, SymbolEncoding { shift, tag }) = self.symbol_encoding(span)?;
        let symbols = &mut self.declarations.symbols;
        let [_, number] =
            [0, arity].map(|arity| symbols.insert_full(Symbol { name: name.to_owned(), arity }).0);
        let value = (number as i128) << shift | i128::from(tag);
        if value > i32::MAX.into() {
            return self
                .refuse(span, "there are too many symbols for the shift that `symbols` gives");
        }
        let operand = if self.program.hosted { Operand::Integer } else { Operand::Symbol };
        Ok(Value::of(operand(value, ty), ty))
    }

    /// The value of an operand, if it is known and may be computed with. A declaration has no code to
    /// leave that to, so by computing with a symbol it fixes the numbering.
    pub(super) fn foldable(&self, operand: Operand) -> Option<i128> {
        if let Operand::Symbol(..) = operand {
            self.declarations.is_busy().then(|| self.declarations.numbering_is_fixed.set(true))?;
        }
        self.builder.body.integer(operand, &self.types)
    }

    /// As [`Analyser::constant`], and the value of a symbol too.
    pub(super) fn known(&self, value: &Value) -> Option<i128> {
        match *value {
            Value::Scalar { operand: Operand::Symbol(number, _), .. } => Some(number),
            _ => self.constant(value),
        }
    }
}

//! Sizes and offsets in memory, of structs, arrays and the registers.

use std::rc::Rc;

use wamgen_syntax::{Atom, Span, Term};

use super::{Analyser, Flow};
use crate::description::Register;
use crate::front::limits;
use crate::front::program::{self, Scope, TypeDefinition};
use crate::front::types::{Ty, TypeKind};

#[derive(Clone, Copy)]
pub struct Extent {
    pub bytes: u64,
    alignment: u64,
}

pub struct StructLayout {
    pub fields: Vec<FieldLayout>,
    extent: Extent,
}

pub struct FieldLayout {
    pub name: Atom,
    pub ty: Ty,
    pub offset: u32,
    bytes: u32,
}

impl Analyser<'_> {
    /// The size and alignment of a type in memory.
    pub(super) fn extent(&mut self, ty: Ty, span: Span) -> Flow<Extent> {
        match (self.types.encoding(ty), self.types.kind(ty)) {
            (Some(encoding), _) => {
                let bytes = encoding.scalar.bytes().into();
                Ok(Extent { bytes, alignment: bytes })
            }
            (_, &TypeKind::Array(element, length)) => {
                let Extent { bytes, alignment } =
                    self.nested(span, |this| this.extent(element, span))?;
                self.bounded(bytes.saturating_mul(length.unwrap_or(0)), alignment, span)
            }
            _ => Ok(self.struct_layout(ty, span)?.extent),
        }
    }

    fn bounded(&mut self, bytes: u64, alignment: u64, span: Span) -> Flow<Extent> {
        if bytes > limits::OBJECT_BYTES {
            return self.refuse(span, "this takes more than the limit of 1 GB");
        }
        Ok(Extent { bytes, alignment })
    }

    pub(super) fn struct_layout(&mut self, ty: Ty, span: Span) -> Flow<Rc<StructLayout>> {
        let program = self.program;
        let TypeKind::Struct(name) = self.types.kind(ty) else {
            unreachable!("only a struct has fields")
        };
        let scope = name.scope;
        let definition = program.types.find(name, 0).map(|index| &program.types[index].definition);
        let Some(TypeDefinition::Struct(fields)) = definition else {
            unreachable!("a struct is declared")
        };
        self.lazily(
            |it| it.layouts.entry(ty).or_default(),
            span,
            |this| {
                this.lay_out(
                    fields.iter().map(|field| (&field.name, &field.ty, scope)).collect(),
                    true,
                )
            },
        )
    }

    pub(super) fn register_layout(&mut self, span: Span) -> Flow<Rc<StructLayout>> {
        let registers = &self.program.registers;
        self.lazily(
            |it| &mut it.registers,
            span,
            |this| {
                let fields =
                    registers.iter().map(|it| (&it.name.atom, &it.ty, it.name.scope)).collect();
                let layout = this.lay_out(fields, false)?;
                for (register, field) in registers.iter().zip(&layout.fields) {
                    if register.pinned && this.types.encoding(field.ty).is_none() {
                        return this
                            .refuse(register.ty.span, "only a scalar register can be pinned");
                    }
                }
                Ok(layout)
            },
        )
    }

    /// Places fields as C would.
    fn lay_out(
        &mut self,
        written: Vec<(&Atom, &Term, Scope)>,
        may_end_open: bool,
    ) -> Flow<Rc<StructLayout>> {
        let mut resolve = |&(_, term, scope): &(&Atom, &Term, Scope)| {
            let written = self.static_value(term, scope)?;
            self.storable_type(written)
        };
        let types: Vec<Flow<Ty>> = written.iter().map(&mut resolve).collect();
        let mut fields = Vec::new();
        let mut whole = Extent { bytes: 0, alignment: 1 };
        for (&(name, term, _), ty) in written.iter().zip(types) {
            let ty = ty?;
            let is_last = may_end_open && fields.len() + 1 == written.len();
            if !is_last && matches!(self.types.kind(ty), TypeKind::Array(_, None)) {
                return self.refuse(term.span, "only the last field of a struct may lack a length");
            }
            let Extent { bytes, alignment } = self.extent(ty, term.span)?;
            let offset = whole.bytes.next_multiple_of(alignment);
            whole = self.bounded(offset + bytes, whole.alignment.max(alignment), term.span)?;
            fields.push(FieldLayout {
                name: name.clone(),
                ty,
                offset: offset as u32,
                bytes: bytes as u32,
            });
        }
        whole.bytes = whole.bytes.next_multiple_of(whole.alignment);
        Ok(Rc::new(StructLayout { fields, extent: whole }))
    }

    /// The registers, and their size together.
    pub(super) fn describe_registers(&mut self) -> (Vec<Register>, u32) {
        let Ok(layout) = self.register_layout(Span::default()) else { return (Vec::new(), 0) };
        let describe = |(field, declared): (&FieldLayout, &program::Register)| Register {
            name: field.name.to_string(),
            offset: field.offset,
            bytes: field.bytes,
            scalar: self.types.encoding(field.ty).map(|encoding| encoding.scalar),
            pinned: declared.pinned,
        };
        (
            layout.fields.iter().zip(&self.program.registers).map(describe).collect(),
            layout.extent.bytes as u32,
        )
    }
}

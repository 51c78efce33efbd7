//! Mutables and pointers: making them, reading and assigning them, and what a failure must undo.

use wamgen_syntax::{Diagnostic, Span};

use super::builder::Memory;
use super::expression::Located;
use super::value::Value;
use super::{Analyser, Flow};
use crate::front::normal::Binary;
use crate::front::tree::{
    Address, Cell, CellId, Effects, Mutable, Operand, Operation, Origin, Step,
};
use crate::front::types::{Class, Ty, TypeKind};

/// Something that can be read and assigned.
enum Place {
    Cell(CellId),
    /// The flag says that it is a reference to a mutable, not a pointer.
    Memory(Address, bool),
}

/// A pointer, taken apart.
struct Pointer {
    base: Operand,
    offset: i32,
    ty: Ty,
    pointee: Ty,
}

impl Analyser<'_> {
    pub(super) fn new_cell(
        &mut self,
        content: Ty,
        (value, at): Located,
        span: Span,
    ) -> Flow<Value> {
        let value = self.operand(value, content, at)?;
        let origin = self.builder.outermost(span);
        let cells = &mut self.builder.body.cells;
        cells.push(Cell { content, name: None, origin, addressed: false });
        let id = cells.len() - 1;
        self.builder.steps.push(Step::Assign(id, value));
        self.builder.memory.cells.push((id, Some(value)));
        Ok(Value::Cell(id))
    }

    pub(super) fn buffer(&mut self, element: Located, count: Located, span: Span) -> Flow<Value> {
        let element = self.storable_type(element)?;
        let count = self.count(count)?;
        let array = self.types.intern(TypeKind::Array(element, Some(count)));
        let bytes = self.extent(array, span)?.bytes.max(1) as u32;
        let ty = self.types.address_of(array);
        let id = self.builder.compute(Operation::Buffer { bytes }, &[], ty);
        self.builder.body.temporaries[id].local_origin =
            Some(Origin::Buffer(self.builder.outermost(span)));
        Ok(Value::temporary(id, ty))
    }

    pub(super) fn read(&mut self, place: Located, aligned: bool) -> Flow<Value> {
        let (place, ty) = self.place(place, aligned)?;
        let id = match place {
            Place::Cell(cell) => {
                if let Some(known) = self.builder.memory.known(cell) {
                    return Ok(Value::of(known, ty));
                }
                let id = self.builder.compute(Operation::Read(cell), &[], ty);
                self.builder.memory.set(cell, Some(Operand::Temporary(id)));
                id
            }
            Place::Memory(Address { base, offset, aligned }, _) => {
                self.builder.compute(Operation::Load { offset, aligned }, &[base], ty)
            }
        };
        Ok(Value::temporary(id, ty))
    }

    pub(super) fn assign(
        &mut self,
        place: Located,
        (value, at): Located,
        aligned: bool,
    ) -> Flow<()> {
        let (place, content) = self.place(place, aligned)?;
        let value = self.operand(value, content, at)?;
        match place {
            Place::Cell(cell) => {
                self.builder.steps.push(Step::Assign(cell, value));
                self.may_assign(Mutable::Cell(cell));
                self.builder.memory.set(cell, Some(value));
            }
            Place::Memory(address, is_mutable) => {
                self.builder.steps.push(Step::Store(address, value));
                self.builder.add_effects(Effects::Some);
                if let (true, Operand::Temporary(reference)) = (is_mutable, address.base) {
                    self.may_assign(Mutable::Through(reference));
                }
            }
        }
        Ok(())
    }

    /// Notes that a mutable may have changed, here or in a callee.
    pub(super) fn may_assign(&mut self, mutable: Mutable) {
        let builder = &mut self.builder;
        builder.assigned.push(mutable);
        builder.new_epoch();
        match mutable {
            Mutable::Cell(cell) => builder.memory.set(cell, None),
            Mutable::Through(id) if builder.body.inputs.contains(&id) => {}
            Mutable::Through(_) => builder.memory.forget_cells(),
        }
    }

    /// The mutables that existed at `entry` and that the assignments from number `first` on may change.
    ///
    /// A reference that was computed may lead to any mutable of its type.
    pub(super) fn mutables_to_undo(&mut self, first: usize, entry: &Memory) -> Vec<Mutable> {
        let body = &mut self.builder.body;
        let mut undo = Vec::new();
        let mut add = |mutable| {
            if !undo.contains(&mutable) {
                undo.push(mutable);
            }
        };
        for &mutable in &self.builder.assigned[first..] {
            match mutable {
                Mutable::Cell(cell) if entry.cells.iter().all(|(id, _)| *id != cell) => {}
                Mutable::Through(reference) if !body.inputs.contains(&reference) => {
                    let kind = self.types.kind(body.temporaries[reference].ty);
                    for &(cell, _) in &entry.cells {
                        if *kind == TypeKind::Mutable(body.cells[cell].content) {
                            // It may have no value yet, and then only memory is safe to read.
                            body.cells[cell].addressed = true;
                            add(Mutable::Cell(cell));
                        }
                    }
                    let inputs = body.inputs.iter().copied();
                    let alike =
                        inputs.filter(|id| self.types.kind(body.temporaries[*id].ty) == kind);
                    alike.map(Mutable::Through).for_each(&mut add);
                }
                _ => add(mutable),
            }
        }
        undo
    }

    /// The place, and the type of what it holds.
    fn place(&mut self, (value, span): Located, aligned: bool) -> Flow<(Place, Ty)> {
        let memory =
            |base, offset, is_mutable| Place::Memory(Address { base, offset, aligned }, is_mutable);
        let value = self.resolve_name(value, None)?;
        match value {
            Value::Cell(id) => return Ok((Place::Cell(id), self.builder.body.cells[id].content)),
            Value::Pinned { offset, content } => {
                return Ok((memory(Operand::State, offset, false), content));
            }
            Value::Scalar { operand, ty, offset } => {
                if let TypeKind::Mutable(content) = *self.types.kind(ty) {
                    return Ok((memory(operand, offset, true), content));
                }
            }
            _ => {}
        }
        let Pointer { base, offset, pointee, .. } =
            self.pointer((value, span), "a mutable or a pointer")?;
        if self.types.encoding(pointee).is_none() {
            let message =
                format!("a whole `{}` cannot be read or assigned", self.types.show(pointee));
            return self.report(Diagnostic::error(span, message).help("reach its parts with `^`"));
        }
        Ok((memory(base, offset, false), pointee))
    }

    fn pointer(&mut self, (value, span): Located, expected: &str) -> Flow<Pointer> {
        let (value, ty) = self.typed(value, span)?;
        match (value, self.types.pointee(ty), self.types.class(ty)) {
            (Value::Pinned { .. }, ..) => self.pinned_has_no_address(span),
            (Value::Scalar { operand, offset, .. }, Some(pointee), _) => {
                Ok(Pointer { base: operand, offset, ty, pointee })
            }
            (.., Some(Class::Any | Class::Address)) => self.postpone(span),
            _ => {
                self.refuse(span, format!("expected {expected}, found {}", self.types.describe(ty)))
            }
        }
    }

    pub(super) fn is_pointer(&mut self, value: &Value) -> bool {
        self.type_of(value).is_some_and(|ty| {
            self.types.pointee(ty).is_some() || self.types.class(ty) == Some(Class::Address)
        })
    }

    /// `P^field` or `P^Index`.
    pub(super) fn select(&mut self, base: Located, selector: Located) -> Flow<Value> {
        let span = base.1;
        let pointer = self.pointer(base, "a pointer")?;
        if let (Value::Name(name, at), TypeKind::Struct(_)) =
            (&selector.0, self.types.kind(pointer.pointee))
        {
            let layout = self.struct_layout(pointer.pointee, span)?;
            if let Some(field) = layout.fields.iter().find(|field| field.name == name.atom) {
                let ty = self.types.address_of(field.ty);
                return Ok(self.displace(&pointer, field.offset.into(), ty));
            } else if !self.names_value(name) && self.regtypes_with(name).is_empty() {
                let message =
                    format!("`{}` has no field `{name}`", self.types.show(pointer.pointee));
                let fields = layout.fields.iter().map(|field| &field.name);
                return self.report(Diagnostic::error(*at, message).suggest(&name.atom, fields));
            }
        }
        let ty = match self.types.kind(pointer.pointee) {
            TypeKind::Array(..) => self.types.address_of(pointer.pointee),
            _ => pointer.ty,
        };
        self.index(Binary::Add, &pointer, selector, ty)
    }

    pub(super) fn pointer_arithmetic(
        &mut self,
        op: Binary,
        left: Located,
        right: Located,
        span: Span,
    ) -> Flow<Value> {
        let pointer = self.pointer(left.clone(), "a pointer")?;
        if !(op == Binary::Subtract && self.is_pointer(&right.0)) {
            return self.index(op, &pointer, right, pointer.ty);
        }
        let ends = [
            self.operand(left.0, pointer.ty, left.1)?,
            self.operand(right.0, pointer.ty, right.1)?,
        ];
        let bytes = self.builder.compute(Operation::Binary(op), &ends, Ty::INTPTR);
        let (op, by) = match self.extent(pointer.pointee, span)?.bytes {
            1 => return Ok(Value::temporary(bytes, Ty::INTPTR)),
            size if size.is_power_of_two() => (Binary::ShiftRight, size.ilog2().into()),
            size => (Binary::Quotient, size.into()),
        };
        Ok(self.integer_binary(
            op,
            Ty::INTPTR,
            Operand::Temporary(bytes),
            Operand::Integer(by, Ty::INTPTR),
        ))
    }

    /// Moves a pointer by a number of elements, and gives the result the type `ty`.
    fn index(
        &mut self,
        op: Binary,
        pointer: &Pointer,
        (index, span): Located,
        ty: Ty,
    ) -> Flow<Value> {
        let size = self.extent(pointer.pointee, span)?.bytes;
        let index = self.resolve_name(index, None)?;
        if let Some(count) = self.constant(&index) {
            let count = if op == Binary::Add { count } else { count.wrapping_neg() };
            return Ok(self.displace(pointer, count.wrapping_mul(size.into()), ty));
        }
        let mut bytes = self.any_integer((index, span), Ty::INTPTR)?;
        if size != 1 {
            let (scale, by) = match size.is_power_of_two() {
                true => (Binary::ShiftLeft, size.ilog2().into()),
                false => (Binary::Multiply, size.into()),
            };
            let operands = [bytes, Operand::Integer(by, Ty::INTPTR)];
            bytes = Operand::Temporary(self.builder.compute(
                Operation::Binary(scale),
                &operands,
                Ty::INTPTR,
            ));
        }
        let operand = self.offset_address(op, pointer.base, bytes, ty);
        Ok(Value::Scalar { operand, ty, offset: pointer.offset })
    }

    fn displace(&mut self, pointer: &Pointer, bytes: i128, ty: Ty) -> Value {
        let word = self.types.layout.word;
        let bytes = word.signed(bytes.wrapping_add(pointer.offset.into()) as u64);
        match (pointer.base, i32::try_from(bytes)) {
            (Operand::Integer(address, _), _) => {
                Value::integer(word.wrap((address + i128::from(bytes)) as u64).into(), ty)
            }
            (operand, Ok(offset)) => Value::Scalar { operand, ty, offset },
            (base, Err(_)) => {
                Value::of(self.add_bytes(base, Operand::Integer(bytes.into(), Ty::INTPTR), ty), ty)
            }
        }
    }
}

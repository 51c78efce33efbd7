//! Translates the body of a function.
//!
//! A local that lives from one block into another gets a stack cell, which LLVM's `mem2reg` pass
//! turns into SSA form. The many that live within one block are LLVM values from the start.

use std::sync::Arc;

use inkwell::AddressSpace;
use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::builder::{Builder, BuilderError};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValue, BasicValueEnum, CallSiteValue, FunctionValue,
    InstructionValue, IntValue, LLVMTailCallKind, PhiValue, PointerValue,
};
use rustc_hash::FxHashMap;
use wamgen_ir::{
    Address, BlockId, Body, Callee, Conversion, Entity, Hint, LocalId, Operand, Signature,
    Statement, Symbol, Terminator, Type, passes,
};

use crate::unit::Unit;

pub type Built<T = ()> = Result<T, BuilderError>;

/// How many times more often a hinted branch goes its usual way. Clang says the same.
const LIKELY_WEIGHT: u64 = 2000;

pub struct Translator<'a, 'ctx> {
    pub unit: &'a Unit<'a, 'ctx>,
    pub builder: Builder<'ctx>,
    pub function: FunctionValue<'ctx>,
    body: &'a Body,
    blocks: Vec<BasicBlock<'ctx>>,
    slots: Vec<PointerValue<'ctx>>,
    cells: Vec<Option<PointerValue<'ctx>>>,
    /// What the current block has assigned or read so far.
    values: FxHashMap<LocalId, BasicValueEnum<'ctx>>,
    /// For each list of targets, the one block that jumps to them and its choice of address.
    dispatchers: Vec<(Arc<[BlockId]>, BasicBlock<'ctx>, PhiValue<'ctx>)>,
}

impl<'a, 'ctx> Translator<'a, 'ctx> {
    pub fn translate(
        unit: &'a Unit<'a, 'ctx>,
        function: FunctionValue<'ctx>,
        signature: &Signature,
        body: &'a Body,
    ) -> Built {
        let block =
            |label: &Option<Arc<str>>| unit.context.append_basic_block(function, &readable(label));
        let mut this = Translator {
            unit,
            builder: unit.context.create_builder(),
            function,
            body,
            blocks: body.blocks.values().map(|b| block(&b.label)).collect(),
            slots: Vec::new(),
            cells: vec![None; body.locals.len()],
            values: FxHashMap::default(),
            dispatchers: Vec::new(),
        };
        this.move_cold_blocks_last();
        this.prologue(signature)?;
        for (id, block) in body.blocks.iter() {
            this.builder.position_at_end(this.blocks[id.index()]);
            block.statements.iter().try_for_each(|statement| this.statement(statement))?;
            this.terminator(&block.terminator)?;
            this.values.clear();
        }
        Ok(())
    }

    /// LLVM's own layout cannot part a conditional tail call from the block that follows it.
    fn move_cold_blocks_last(&self) {
        let cold = passes::cold_blocks(self.body, |id| self.unit.module.functions[id].cold);
        for (block, _) in self.blocks.iter().zip(cold).skip(1).filter(|(_, is_cold)| *is_cold) {
            let last = self.function.get_last_basic_block().filter(|last| last != block);
            last.into_iter().for_each(|last| block.move_after(last).expect("both have a function"));
        }
    }

    fn prologue(&mut self, signature: &Signature) -> Built {
        let (unit, body) = (self.unit, self.body);
        self.builder.position_at_end(self.blocks[0]);
        for slot in body.slots.values() {
            let bytes = unit.context.i8_type().array_type(slot.bytes);
            let place = self.builder.build_alloca(bytes, "slot")?;
            align(place.as_instruction(), 2 * unit.module.layout.word.bytes());
            self.slots.push(place);
        }
        for (id, crosses) in body.locals.keys().zip(body.crossing_locals()) {
            if crosses {
                let local = &body.locals[id];
                let cell = self.builder.build_alloca(unit.ty(local.ty), &readable(&local.name))?;
                self.cells[id.index()] = Some(cell);
            }
        }
        let params = body.locals.iter().take(signature.params.len());
        for ((id, local), value) in params.zip(self.function.get_param_iter()) {
            value.set_name(&readable(&local.name));
            self.assign(id, self.recast(value, local.ty, Conversion::Truncate)?)?;
        }
        Ok(())
    }

    /// Converts between a parameter's own type and the word that a handler passes it in.
    fn recast(
        &self,
        value: BasicValueEnum<'ctx>,
        to: Type,
        resize: Conversion,
    ) -> Built<BasicValueEnum<'ctx>> {
        match value.get_type() {
            same if same == self.unit.ty(to) => Ok(value),
            _ if to == Type::F64 || value.is_float_value() => {
                self.convert(Conversion::Reinterpret, value, to)
            }
            _ => self.convert(resize, value, to),
        }
    }

    fn assign(&mut self, to: LocalId, value: impl BasicValue<'ctx>) -> Built {
        let value = value.as_basic_value_enum();
        self.values.insert(to, value);
        self.cells[to.index()]
            .map_or(Ok(()), |cell| self.builder.build_store(cell, value).map(drop))
    }

    fn value(&mut self, operand: Operand) -> Built<BasicValueEnum<'ctx>> {
        let unit = self.unit;
        Ok(match operand {
            Operand::Local(id) if self.values.contains_key(&id) => self.values[&id],
            Operand::Local(id) => {
                let cell = self.cells[id.index()].expect("a local that is read first has a cell");
                let value = self.builder.build_load(unit.ty(self.body.locals[id].ty), cell, "")?;
                *self.values.entry(id).or_insert(value)
            }
            Operand::Const(Type::F64, bits) => {
                let bits = unit.integer(Type::I64).const_int(bits, false);
                self.builder.build_bit_cast(bits, unit.ty(Type::F64), "")?
            }
            Operand::Const(ty, bits) => unit.integer(ty).const_int(bits, false).into(),
            Operand::Symbol(..) => self.pointer(operand, 0)?.const_to_int(unit.word()).into(),
        })
    }

    fn integer(&mut self, operand: Operand) -> Built<IntValue<'ctx>> {
        Ok(self.value(operand)?.into_int_value())
    }

    /// The offset is applied to the pointer, so that LLVM can tell fields of one base apart.
    fn pointer(&mut self, base: Operand, offset: i32) -> Built<PointerValue<'ctx>> {
        let unit = self.unit;
        let (base, offset) = match base {
            Operand::Symbol(symbol, more) => {
                (unit.globals[&symbol].as_pointer_value(), i64::from(offset) + i64::from(more))
            }
            _ => {
                let (base, ty) =
                    (self.integer(base)?, unit.context.ptr_type(AddressSpace::default()));
                (self.builder.build_int_to_ptr(base, ty, "")?, offset.into())
            }
        };
        if offset == 0 {
            return Ok(base);
        }
        let offset = unit.word().const_int(unit.module.layout.word.wrap(offset as u64), false);
        // SAFETY: one integer index is right for a pointer to bytes.
        unsafe { self.builder.build_gep(unit.context.i8_type(), base, &[offset], "") }
    }

    fn alignment(&self, address: Address, ty: Type) -> u32 {
        if address.aligned { ty.bytes().min(self.unit.module.layout.word.bytes()) } else { 1 }
    }

    fn type_of(&self, operand: impl Into<Operand>) -> Type {
        self.body.type_of(operand.into(), self.unit.module.layout.word)
    }

    fn statement(&mut self, statement: &Statement) -> Built {
        let (to, value) = match *statement {
            Statement::Copy { to, from } => (to, self.value(from)?),
            Statement::Unary { to, op, value } => {
                let value = self.value(value)?;
                (to, self.unary(op, value)?)
            }
            Statement::Binary { to, op, left, right } => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                (to, self.binary(op, left, right)?)
            }
            Statement::Checked { to, overflow, op, left, right } => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                let (result, overflowed) = self.checked(op, left, right)?;
                self.assign(overflow, overflowed)?;
                (to, result)
            }
            Statement::Compare { to, op, left, right } => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                (to, self.compare(op, left, right)?.into())
            }
            Statement::Convert { to, op, value } => {
                let value = self.value(value)?;
                (to, self.convert(op, value, self.type_of(to))?)
            }
            Statement::Select { to, condition, then, otherwise } => {
                let condition = self.integer(condition)?;
                let (then, otherwise) = (self.value(then)?, self.value(otherwise)?);
                (to, self.builder.build_select(condition, then, otherwise, "")?)
            }
            Statement::Load { to, address } => {
                let (ty, place) = (self.type_of(to), self.pointer(address.base, address.offset)?);
                let value = self.builder.build_load(self.unit.ty(ty), place, "")?;
                align(value.as_instruction_value(), self.alignment(address, ty));
                (to, value)
            }
            Statement::Store { address, value } => {
                let alignment = self.alignment(address, self.type_of(value));
                let (place, value) =
                    (self.pointer(address.base, address.offset)?, self.value(value)?);
                align(Some(self.builder.build_store(place, value)?), alignment);
                return Ok(());
            }
            // LLVM's own fence is an instruction on some targets, even for a single thread.
            Statement::Fence => {
                let (context, clobbers) = (self.unit.context, "~{memory}".to_owned());
                let ty = context.void_type().fn_type(&[], false);
                let empty = context.create_inline_asm(
                    ty,
                    String::new(),
                    clobbers,
                    true,
                    false,
                    None,
                    false,
                );
                return self.builder.build_indirect_call(ty, empty, &[], "").map(drop);
            }
            Statement::SlotAddress { to, slot } => {
                let slot = self.slots[slot.index()];
                (to, self.builder.build_ptr_to_int(slot, self.unit.word(), "")?.into())
            }
            Statement::BlockAddress { to, block } => {
                // SAFETY: the address is only jumped to, from within this function.
                let address = unsafe { self.blocks[block.index()].get_address() };
                let address = address.expect("the verifier refuses the entry block's address");
                (to, address.const_to_int(self.unit.word()).into())
            }
            Statement::Call { to, ref callee, ref args } => {
                match (to, self.call(callee, args)?.try_as_basic_value().basic()) {
                    (Some(to), Some(result)) => (to, result),
                    _ => return Ok(()),
                }
            }
        };
        self.assign(to, value)
    }

    fn call(&mut self, callee: &Callee, args: &[Operand]) -> Built<CallSiteValue<'ctx>> {
        let unit = self.unit;
        let (target, signature, signed) = match callee {
            Callee::Direct(id) => {
                let function = &unit.module.functions[*id];
                (
                    Operand::Symbol(Symbol::Function(*id), 0),
                    &function.signature,
                    &function.signs.params[..],
                )
            }
            Callee::Indirect(target, signature) => (*target, &**signature, &[][..]),
        };
        let mut values = Vec::<BasicMetadataValueEnum>::new();
        for (index, ty) in unit.passed_types(signature).into_iter().enumerate() {
            values.push(match args.get(index).map(|arg| self.value(*arg)) {
                Some(value) => self.recast(value?, ty, Conversion::ZeroExtend)?.into(),
                None => unit.integer(ty).get_poison().into(),
            });
        }
        let (ty, target) = (unit.function_type(signature), self.pointer(target, 0)?);
        let call = self.builder.build_indirect_call(ty, target, &values, "")?;
        call.set_call_convention(unit.convention(signature));
        for (index, ty) in (0..).zip(&signature.params) {
            if let Some(extension) =
                unit.extension(signature, *ty, signed.contains(&(index as usize)))
            {
                call.add_attribute(AttributeLoc::Param(index), extension);
            }
        }
        Ok(call)
    }

    fn terminator(&mut self, terminator: &Terminator) -> Built {
        match terminator {
            Terminator::Jump(to) => self.builder.build_unconditional_branch(self.block(to))?,
            Terminator::Branch { condition, then, otherwise, hint } => {
                let condition = self.integer(*condition)?;
                return self.branch(condition, self.block(then), self.block(otherwise), *hint);
            }
            Terminator::Switch { value, cases, default } => {
                let value = self.integer(*value)?;
                let case =
                    |(key, to): &_| (value.get_type().const_int(*key, false), self.block(to));
                let cases: Vec<_> = cases.iter().map(case).collect();
                self.builder.build_switch(value, self.block(default), &cases)?
            }
            Terminator::JumpIndirect { target, blocks } => {
                return self.jump_indirect(*target, blocks);
            }
            Terminator::Return(None) => self.builder.build_return(None)?,
            Terminator::Return(Some(value)) => {
                let value = self.value(*value)?;
                self.builder.build_return(Some(&value))?
            }
            Terminator::TailCall { callee, args } => {
                let call = self.call(callee, args)?;
                call.set_tail_call_kind(LLVMTailCallKind::LLVMTailCallKindMustTail);
                let result = call.try_as_basic_value().basic();
                self.builder.build_return(result.as_ref().map(|value| value as _))?
            }
            Terminator::Exit(_) | Terminator::Unreachable => self.builder.build_unreachable()?,
        };
        Ok(())
    }

    fn block(&self, id: &BlockId) -> BasicBlock<'ctx> {
        self.blocks[id.index()]
    }

    pub fn branch(
        &self,
        condition: IntValue<'ctx>,
        then: BasicBlock<'ctx>,
        otherwise: BasicBlock<'ctx>,
        hint: Hint,
    ) -> Built {
        let branch = self.builder.build_conditional_branch(condition, then, otherwise)?;
        let weights = match hint {
            Hint::None => return Ok(()),
            Hint::Likely => [LIKELY_WEIGHT, 1],
            Hint::Unlikely => [1, LIKELY_WEIGHT],
        };
        let context = self.unit.context;
        let [first, second] = weights.map(|n| context.i32_type().const_int(n, false).into());
        let node = [context.metadata_string("branch_weights").into(), first, second];
        let attached =
            branch.set_metadata(context.metadata_node(&node), context.get_kind_id("prof"));
        attached.expect("a node can be attached to any instruction");
        Ok(())
    }

    /// The same pointer, by way of an empty instruction that LLVM cannot see through.
    fn opaque(&self, pointer: PointerValue<'ctx>) -> Built<PointerValue<'ctx>> {
        let ty = pointer.get_type().fn_type(&[pointer.get_type().into()], false);
        let (text, constraints) = (String::new(), "=r,0".to_owned());
        let empty =
            self.unit.context.create_inline_asm(ty, text, constraints, false, false, None, false);
        let call = self.builder.build_indirect_call(ty, empty, &[pointer.into()], "")?;
        Ok(call.try_as_basic_value().unwrap_basic().into_pointer_value())
    }

    /// All jumps to one list of blocks go through one `indirectbr`, which keeps the number of
    /// edges linear. The code generator copies it back into each handler.
    fn jump_indirect(&mut self, target: Operand, blocks: &Arc<[BlockId]>) -> Built {
        // LLVM would merge the handlers' loads of the address, and then their last instructions.
        let target = self.pointer(target, 0).and_then(|target| self.opaque(target))?;
        let here = self.builder.get_insert_block().expect("the builder is in a block");
        let same = |list: &Arc<[BlockId]>| Arc::ptr_eq(list, blocks) || list == blocks;
        let (dispatcher, choice) = match self.dispatchers.iter().find(|known| same(&known.0)) {
            Some(&(_, dispatcher, choice)) => (dispatcher, choice),
            None => {
                let dispatcher = self.unit.context.append_basic_block(self.function, "dispatch");
                self.builder.position_at_end(dispatcher);
                let choice = self.builder.build_phi(target.get_type(), "")?;
                let mut targets = blocks.to_vec();
                targets.sort();
                targets.dedup();
                let targets: Vec<_> = targets.iter().map(|id| self.block(id)).collect();
                self.builder.build_indirect_branch(choice.as_basic_value(), &targets)?;
                self.builder.position_at_end(here);
                self.dispatchers.push((blocks.clone(), dispatcher, choice));
                (dispatcher, choice)
            }
        };
        choice.add_incoming(&[(&target, here)]);
        self.builder.build_unconditional_branch(dispatcher).map(drop)
    }
}

fn align(access: Option<InstructionValue>, bytes: u32) {
    let aligned = access.map(|access| access.set_alignment(bytes));
    assert!(matches!(aligned, Some(Ok(()))), "an access to memory has an alignment");
}

/// A name for LLVM's text. It comes out in comments of the assembly too, so it is kept plain.
fn readable(name: &Option<Arc<str>>) -> String {
    name.as_deref().unwrap_or_default().replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}

//! Translates the body of a function. A `Bool` is an `i8` that holds 0 or 1.

use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::{
    self, ExtFuncData, ExternalName, GlobalValueData, InstBuilder, MemFlagsData, StackSlotData,
    StackSlotKind, TrapCode, UserFuncName, Value, types,
};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Switch, Variable};
use rustc_hash::FxHashMap;
use wamgen_ir::{
    Address, BlockId, Body, Callee, Entity, FuncId, Linkage, LocalId, Operand, Signs, Statement,
    Symbol, Terminator, Type, passes,
};

use crate::operator;
use crate::unit::Unit;

const WORD: ir::Type = types::I64;
const SLOT_ALIGNMENT_LOG2: u8 = 4;
/// The most missing cases in a row that a jump table holds, rather than being split.
const LONGEST_GAP: u64 = 8;
const FEWEST_IN_TABLE: usize = 5;

pub fn machine_type(ty: Type) -> ir::Type {
    match ty {
        Type::Bool | Type::I8 => types::I8,
        Type::I16 => types::I16,
        Type::I32 => types::I32,
        Type::I64 => types::I64,
        Type::F64 => types::F64,
    }
}

pub fn translate(
    unit: &Unit,
    id: FuncId,
    code: &mut ir::Function,
    scratch: &mut FunctionBuilderContext,
) {
    let function = &unit.module.functions[id];
    let mut body = function.body.clone().expect("only definitions are translated");
    passes::condense_switches(&mut body);
    let body = &body;
    code.name = UserFuncName::User(unit.external_name(Symbol::Function(id)));
    code.signature = unit.signature(&function.signature, &function.signs);
    let mut builder = FunctionBuilder::new(code, scratch);
    let slot = |bytes| StackSlotData::new(StackSlotKind::ExplicitSlot, bytes, SLOT_ALIGNMENT_LOG2);
    let locals = body.locals.values().zip(body.crossing_locals());
    let mut translator = Translator {
        unit,
        body,
        blocks: body.blocks.values().map(|_| builder.create_block()).collect(),
        slots: body
            .slots
            .values()
            .map(|s| builder.create_sized_stack_slot(slot(s.bytes)))
            .collect(),
        variables: locals
            .map(|(local, crosses)| crosses.then(|| builder.declare_var(machine_type(local.ty))))
            .collect(),
        values: vec![None; body.locals.len()],
        functions: FxHashMap::default(),
        builder,
    };
    translator.body();
    translator.builder.finalize(unit.isa.frontend_config());
}

struct Translator<'a> {
    unit: &'a Unit<'a>,
    body: &'a Body,
    builder: FunctionBuilder<'a>,
    blocks: Vec<ir::Block>,
    slots: Vec<ir::StackSlot>,
    /// For the locals that live from one block into another.
    variables: Vec<Option<Variable>>,
    /// For the others.
    values: Vec<Option<Value>>,
    functions: FxHashMap<FuncId, ir::FuncRef>,
}

impl Translator<'_> {
    fn body(&mut self) {
        let entry = self.blocks[0];
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);
        for (index, value) in self.builder.block_params(entry).to_vec().into_iter().enumerate() {
            self.assign(LocalId::new(index), value);
        }
        let cold = passes::cold_blocks(self.body, |id| self.unit.module.functions[id].cold);
        for id in self.body.reverse_postorder() {
            let block = &self.body.blocks[id];
            if id != Body::ENTRY {
                self.builder.switch_to_block(self.block(id));
            }
            if cold[id.index()] && !cold[0] {
                self.builder.set_cold_block(self.block(id));
            }
            block.statements.iter().for_each(|statement| self.statement(statement));
            self.terminator(&block.terminator);
        }
        self.builder.seal_all_blocks();
    }

    fn block(&self, id: BlockId) -> ir::Block {
        self.blocks[id.index()]
    }

    fn assign(&mut self, to: LocalId, value: Value) {
        match self.variables[to.index()] {
            Some(variable) => self.builder.def_var(variable, value),
            None => self.values[to.index()] = Some(value),
        }
    }

    fn value(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Local(id) => match self.variables[id.index()] {
                Some(variable) => self.builder.use_var(variable),
                None => self.values[id.index()].expect("its block assigned it"),
            },
            Operand::Const(Type::F64, bits) => self.builder.ins().f64const(Ieee64::with_bits(bits)),
            Operand::Const(ty, bits) => self.builder.ins().iconst(machine_type(ty), bits as i64),
            Operand::Symbol(symbol, 0) => {
                let (name, colocated) = self.external(symbol);
                let data =
                    GlobalValueData::Symbol { name, offset: 0.into(), colocated, tls: false };
                let global = self.builder.create_global_value(data);
                self.builder.ins().symbol_value(WORD, global)
            }
            Operand::Symbol(symbol, offset) => {
                let start = self.value(Operand::Symbol(symbol, 0));
                self.builder.ins().iadd_imm_s(start, i64::from(offset))
            }
        }
    }

    /// The symbol's name in this function, and whether a relative address reaches it.
    fn external(&mut self, symbol: Symbol) -> (ExternalName, bool) {
        let name =
            self.builder.func.declare_imported_user_function(self.unit.external_name(symbol));
        (ExternalName::user(name), self.unit.module.linkage(symbol) != Linkage::Import)
    }

    fn function(&mut self, id: FuncId) -> ir::FuncRef {
        if let Some(known) = self.functions.get(&id) {
            return *known;
        }
        let (name, colocated) = self.external(Symbol::Function(id));
        let function = &self.unit.module.functions[id];
        let signature = self.unit.signature(&function.signature, &function.signs);
        let signature = self.builder.import_signature(signature);
        let data = ExtFuncData { name, signature, colocated, patchable: false };
        *self.functions.entry(id).or_insert(self.builder.import_function(data))
    }

    fn statement(&mut self, statement: &Statement) {
        let body = self.body;
        let ty = |local: LocalId| body.locals[local].ty;
        let (to, value) = match *statement {
            Statement::Copy { to, from } => (to, self.value(from)),
            Statement::Unary { to, op, value } => {
                let value = self.value(value);
                (to, operator::unary(&mut self.builder, op, ty(to), value))
            }
            Statement::Binary { to, op, left, right } => {
                let known = right.as_const().map(|bits| ty(to).signed(bits));
                let (left, right) = (self.value(left), self.value(right));
                (to, operator::binary(&mut self.builder, op, left, right, known))
            }
            Statement::Checked { to, overflow, op, left, right } => {
                let (left, right) = (self.value(left), self.value(right));
                let (result, overflowed) = operator::checked(&mut self.builder, op, left, right);
                self.assign(overflow, overflowed);
                (to, result)
            }
            Statement::Compare { to, op, left, right } => {
                let (left, right) = (self.value(left), self.value(right));
                (to, operator::compare(&mut self.builder, op, left, right))
            }
            Statement::Convert { to, op, value } => {
                let value = self.value(value);
                (to, operator::convert(&mut self.builder, op, value, ty(to)))
            }
            Statement::Select { to, condition, then, otherwise } => {
                let [condition, then, otherwise] =
                    [condition, then, otherwise].map(|o| self.value(o));
                (to, self.builder.ins().select(condition, then, otherwise))
            }
            Statement::Load { to, address } => {
                let (base, ty) = (self.value(address.base), machine_type(ty(to)));
                (to, self.builder.ins().load(ty, flags(address), base, address.offset))
            }
            Statement::Store { address, value } => {
                let (base, value) = (self.value(address.base), self.value(value));
                self.builder.ins().store(flags(address), value, base, address.offset);
                return;
            }
            // This makes no code, and keeps an earlier load from standing in for a later one.
            Statement::Fence => {
                self.builder.ins().sequence_point();
                return;
            }
            Statement::SlotAddress { to, slot } => {
                (to, self.builder.ins().stack_addr(WORD, self.slots[slot.index()], 0))
            }
            // Nothing can jump to it, so any distinct number serves.
            Statement::BlockAddress { to, block } => {
                (to, self.builder.ins().iconst(WORD, i64::from(block.0)))
            }
            Statement::Call { to, ref callee, ref args } => {
                let call = self.call(callee, args, false);
                let Some(to) = to else { return };
                (to, self.builder.inst_results(call)[0])
            }
        };
        self.assign(to, value);
    }

    fn call(&mut self, callee: &Callee, args: &[Operand], is_tail: bool) -> ir::Inst {
        let args: Vec<_> = args.iter().map(|arg| self.value(*arg)).collect();
        match callee {
            Callee::Direct(id) => match (self.function(*id), self.builder.ins()) {
                (function, ins) if is_tail => ins.return_call(function, &args),
                (function, ins) => ins.call(function, &args),
            },
            Callee::Indirect(target, signature) => {
                let target = self.value(*target);
                let signature = self
                    .builder
                    .import_signature(self.unit.signature(signature, &Signs::default()));
                match self.builder.ins() {
                    ins if is_tail => ins.return_call_indirect(signature, target, &args),
                    ins => ins.call_indirect(signature, target, &args),
                }
            }
        }
    }

    fn terminator(&mut self, terminator: &Terminator) {
        match *terminator {
            Terminator::Jump(to) => _ = self.builder.ins().jump(self.blocks[to.index()], &[]),
            Terminator::Branch { condition, then, otherwise, .. } => {
                let condition = self.value(condition);
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            }
            Terminator::Switch { value, ref cases, default } => self.switch(value, cases, default),
            Terminator::Return(value) => {
                let value = value.map(|value| self.value(value));
                self.builder.ins().return_(value.as_slice());
            }
            Terminator::TailCall { ref callee, ref args } => _ = self.call(callee, args, true),
            // The first two are not admitted.
            Terminator::JumpIndirect { .. } | Terminator::Exit(_) | Terminator::Unreachable => {
                self.builder.ins().trap(TrapCode::unwrap_user(1));
            }
        }
    }

    fn switch(&mut self, value: Operand, cases: &[(u64, BlockId)], default: BlockId) {
        let (value, default) = (self.value(value), self.block(default));
        let mut cases = cases.to_vec();
        cases.sort();
        let mut switch = Switch::new();
        for &(key, block) in &cases {
            switch.set_entry(key.into(), self.block(block));
        }
        let fills = |pair: &&[(u64, _)]| {
            cases.len() >= FEWEST_IN_TABLE && pair[1].0 - pair[0].0 <= LONGEST_GAP
        };
        for pair in cases.windows(2).filter(fills) {
            (pair[0].0 + 1..pair[1].0).for_each(|key| switch.set_entry(key.into(), default));
        }
        switch.emit(&mut self.builder, value, default);
    }
}

fn flags(address: Address) -> MemFlagsData {
    if address.aligned { MemFlagsData::trusted() } else { MemFlagsData::new().with_notrap() }
}

//! Runs a module of any layout without a back end. Tests use it as the reference.
//!
//! Values are bits, zero-extended. What would be undefined in compiled code is a [`Trap`] here: an
//! access outside an allocation, a false claim of alignment, a call with the wrong signature.

mod memory;

use rustc_hash::FxHashMap;

pub use memory::Memory;

use crate::{
    Address, BlockId, Body, Callee, Entity, FuncId, Linkage, LocalId, Module, Operand, Statement,
    Symbol, Terminator, Type,
};

/// What unassigned locals and fresh slots hold, so that code which relies on zero goes wrong.
const JUNK: u8 = 0xa5;
const DEEPEST_CALL: usize = 100_000;
const FIRST_FUNCTION: u64 = 0x1000;
/// The spacing of functions' addresses.
const FUNCTION_BYTES: u64 = 16;

/// Why the interpreter stopped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Trap(pub String);

type Import<'a> = Box<dyn FnMut(&mut Memory, &[u64]) -> Result<u64, Trap> + 'a>;

pub struct Interpreter<'a> {
    pub memory: Memory,
    /// How many more blocks may run, so that a faulty loop ends.
    pub fuel: u64,
    module: &'a Module,
    data: Vec<u64>,
    imports: FxHashMap<String, Import<'a>>,
}

struct Frame<'a> {
    name: &'a str,
    body: &'a Body,
    locals: Vec<u64>,
    slots: Vec<u64>,
    block: BlockId,
    next_statement: usize,
    /// Where the result of the call in progress goes.
    awaiting: Option<LocalId>,
}

/// Why a frame stops running.
enum Transfer {
    Call(FuncId, Vec<u64>),
    TailCall(FuncId, Vec<u64>),
    Return(u64),
}

impl<'a> Interpreter<'a> {
    /// The module must pass the verifier.
    pub fn new(module: &'a Module) -> Self {
        let mut memory = Memory::new(module.layout);
        let data = module.data.values().map(|data| memory.allocate_bytes(&*data.bytes)).collect();
        let mut this = Self { memory, fuel: 100_000_000, module, data, imports: <_>::default() };
        for (id, data) in module.data.iter() {
            let start = this.data[id.index()];
            for relocation in &data.relocations {
                let (place, value) = (relocation.offset.into(), this.symbol(relocation.symbol));
                let stored =
                    this.memory.store(module.layout.word, start.wrapping_add(place), value);
                stored.expect("the verifier keeps relocations inside their data");
            }
            this.memory.protect(start);
        }
        this
    }

    /// Defines an imported function. If it has no result, the one it gives is ignored.
    pub fn import(
        &mut self,
        name: &str,
        function: impl FnMut(&mut Memory, &[u64]) -> Result<u64, Trap> + 'a,
    ) {
        self.imports.insert(name.to_owned(), Box::new(function));
    }

    /// The address of any function or data object.
    pub fn address(&self, name: &str) -> Option<u64> {
        let data = || self.module.data.iter().find(|(_, data)| data.name == name);
        let symbol = self.function(name).map(Symbol::Function);
        Some(self.symbol(symbol.or_else(|| Some(Symbol::Data(data()?.0)))?))
    }

    /// Calls any function. One that has no result gives zero.
    pub fn call(&mut self, name: &str, args: &[u64]) -> Result<u64, Trap> {
        let id =
            self.function(name).ok_or_else(|| Trap(format!("there is no function @{name}")))?;
        let mut stack = Vec::new();
        let result = self.run(&mut stack, Transfer::Call(id, args.to_vec()));
        let place = stack.last().map(|top| format!("@{}, {}: ", top.name, top.block));
        stack.into_iter().for_each(|frame| self.leave(frame));
        result.map_err(|Trap(message)| Trap(place.unwrap_or_default() + &message))
    }

    fn function(&self, name: &str) -> Option<FuncId> {
        self.module.functions.iter().find(|(_, function)| function.name == name).map(|(id, _)| id)
    }

    fn run(&mut self, stack: &mut Vec<Frame<'a>>, mut transfer: Transfer) -> Result<u64, Trap> {
        loop {
            if !matches!(transfer, Transfer::Call(..)) {
                stack.pop().into_iter().for_each(|frame| self.leave(frame));
            }
            let result = match transfer {
                Transfer::Return(value) => Some(value),
                Transfer::Call(id, args) | Transfer::TailCall(id, args) => {
                    self.enter(stack, id, args)?
                }
            };
            let Some(frame) = stack.last_mut() else { return Ok(result.unwrap_or(0)) };
            if let (Some(value), Some(to)) = (result, frame.awaiting) {
                frame.locals[to.index()] = value;
            }
            transfer = self.resume(frame)?;
        }
    }

    /// Pushes a frame, or gives the result if the function is imported.
    fn enter(
        &mut self,
        stack: &mut Vec<Frame<'a>>,
        id: FuncId,
        args: Vec<u64>,
    ) -> Result<Option<u64>, Trap> {
        let function = &self.module.functions[id];
        let (name, signature) = (&function.name, &function.signature);
        if args.len() != signature.params.len() {
            return Err(Trap(format!("@{name} takes {} arguments", signature.params.len())));
        }
        if stack.len() == DEEPEST_CALL {
            return Err(Trap(format!("calls are nested over {DEEPEST_CALL} deep")));
        }
        let Some(body) = &function.body else {
            let missing = || Trap(format!("the import @{name} is not defined"));
            let result = self.imports.get_mut(name).ok_or_else(missing)?(&mut self.memory, &args)?;
            return Ok(Some(signature.result.map_or(0, |ty| ty.wrap(result))));
        };
        let values = args.into_iter().chain(std::iter::repeat(u64::from_ne_bytes([JUNK; 8])));
        let locals = body.locals.values().zip(values).map(|(local, bits)| local.ty.wrap(bits));
        let slots = body.slots.values().map(|slot| vec![JUNK; slot.bytes as usize]);
        stack.push(Frame {
            name,
            body,
            locals: locals.collect(),
            slots: slots.map(|bytes| self.memory.allocate_bytes(bytes)).collect(),
            block: Body::ENTRY,
            next_statement: 0,
            awaiting: None,
        });
        Ok(None)
    }

    fn leave(&mut self, frame: Frame) {
        frame.slots.into_iter().for_each(|slot| self.memory.free(slot));
    }

    fn resume(&mut self, frame: &mut Frame<'a>) -> Result<Transfer, Trap> {
        loop {
            self.fuel = self.fuel.checked_sub(1).ok_or_else(|| Trap("out of fuel".to_owned()))?;
            let block = &frame.body.blocks[frame.block];
            for statement in &block.statements[frame.next_statement..] {
                frame.next_statement += 1;
                if let Some(call) = self.execute(frame, statement)? {
                    return Ok(call);
                }
            }
            let value = |operand: &Operand| self.value(frame, *operand);
            frame.block = match &block.terminator {
                Terminator::Jump(next) => *next,
                Terminator::Branch { condition, then, otherwise, .. } => {
                    *if value(condition) != 0 { then } else { otherwise }
                }
                Terminator::Switch { value: key, cases, default } => {
                    let key = value(key);
                    cases.iter().find(|case| case.0 == key).map_or(*default, |case| case.1)
                }
                Terminator::JumpIndirect { target, blocks } => {
                    let target = value(target);
                    let found = blocks.iter().find(|block| u64::from(block.0) == target);
                    *found.ok_or_else(|| Trap(format!("{target:#x} is none of the blocks")))?
                }
                Terminator::Return(result) => {
                    return Ok(Transfer::Return(result.as_ref().map_or(0, value)));
                }
                Terminator::TailCall { callee, args } => {
                    let args = args.iter().map(value).collect();
                    return Ok(Transfer::TailCall(self.callee(frame, callee)?, args));
                }
                Terminator::Exit(_) => return Err(Trap("a template cannot be run".to_owned())),
                Terminator::Unreachable => return Err(Trap("reached `unreachable`".to_owned())),
            };
            frame.next_statement = 0;
        }
    }

    fn execute(
        &mut self,
        frame: &mut Frame,
        statement: &Statement,
    ) -> Result<Option<Transfer>, Trap> {
        let body = frame.body;
        let word = self.module.layout.word;
        let ty = |operand| body.type_of(operand, word);
        let get = |operand| self.value(frame, operand);
        let (to, result) = match *statement {
            Statement::Copy { to, from } => (to, get(from)),
            Statement::Unary { to, op, value } => (to, op.evaluate(ty(value), get(value))),
            Statement::Binary { to, op, left, right } => {
                (to, op.evaluate(ty(left), get(left), get(right)))
            }
            Statement::Checked { to, overflow, op, left, right } => {
                let (result, overflowed) = op.evaluate(ty(left), get(left), get(right));
                frame.locals[overflow.index()] = overflowed.into();
                (to, result)
            }
            Statement::Compare { to, op, left, right } => {
                (to, op.evaluate(ty(left), get(left), get(right)).into())
            }
            Statement::Convert { to, op, value } => {
                (to, op.evaluate(ty(value), ty(to.into()), get(value)))
            }
            Statement::Select { to, condition, then, otherwise } => {
                (to, get(if get(condition) != 0 { then } else { otherwise }))
            }
            Statement::Load { to, address } => {
                let ty = ty(to.into());
                (to, self.memory.load(ty, self.place(frame, address, ty)?)?)
            }
            Statement::Store { address, value } => {
                let (place, bits) = (self.place(frame, address, ty(value))?, get(value));
                return self.memory.store(ty(value), place, bits).map(|()| None);
            }
            Statement::Fence => return Ok(None),
            Statement::SlotAddress { to, slot } => (to, frame.slots[slot.index()]),
            Statement::BlockAddress { to, block } => (to, block.0.into()),
            Statement::Call { to, ref callee, ref args } => {
                let args = args.iter().copied().map(get).collect();
                frame.awaiting = to;
                return Ok(Some(Transfer::Call(self.callee(frame, callee)?, args)));
            }
        };
        frame.locals[to.index()] = result;
        Ok(None)
    }

    fn callee(&self, frame: &Frame, callee: &Callee) -> Result<FuncId, Trap> {
        let (address, wanted) = match callee {
            Callee::Direct(id) => return Ok(*id),
            Callee::Indirect(target, signature) => (self.value(frame, *target), &**signature),
        };
        let id = FuncId((address.wrapping_sub(FIRST_FUNCTION) / FUNCTION_BYTES) as u32);
        match self.module.functions.get(id) {
            Some(found) if self.symbol(Symbol::Function(id)) == address => {
                let mismatch = || Trap(format!("@{} is not a {wanted}", found.name));
                (found.signature == *wanted).then_some(id).ok_or_else(mismatch)
            }
            _ => Err(Trap(format!("{address:#x} is not a function"))),
        }
    }

    fn place(&self, frame: &Frame, address: Address, ty: Type) -> Result<u64, Trap> {
        let word = self.module.layout.word;
        let place = word.wrap(self.value(frame, address.base).wrapping_add(address.offset as u64));
        if address.aligned && !place.is_multiple_of(ty.bytes().min(word.bytes()).into()) {
            return Err(Trap(format!("{place:#x} is not aligned for {ty}")));
        }
        Ok(place)
    }

    fn value(&self, frame: &Frame, operand: Operand) -> u64 {
        match operand {
            Operand::Local(local) => frame.locals[local.index()],
            Operand::Const(_, bits) => bits,
            Operand::Symbol(symbol, offset) => {
                self.module.layout.word.wrap(self.symbol(symbol).wrapping_add(offset as u64))
            }
        }
    }

    /// Imported data is at address zero, where any access traps.
    fn symbol(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Function(id) => FIRST_FUNCTION + u64::from(id.0) * FUNCTION_BYTES,
            Symbol::Data(id) if self.module.data[id].linkage == Linkage::Import => 0,
            Symbol::Data(id) => self.data[id.index()],
        }
    }
}

//! Writes IR by hand, for the code that no description supplies.

use wamgen_ir::{
    Address, BinaryOp, Block, BlockId, Body, Callee, Comparison, Conversion, Hint, Local, LocalId,
    Operand, Statement, Terminator, Type,
};

/// The first parameter of every function of a machine.
pub(super) const STATE: Operand = Operand::Local(LocalId(0));

pub(super) fn aligned(base: Operand, offset: u32) -> Address {
    Address { base, offset: offset as i32, aligned: true }
}

/// A body, and the block of it that statements are added to.
pub(super) struct Emitter {
    pub body: Body,
    pub block: BlockId,
    pub word: Type,
}

impl Emitter {
    pub fn new(word: Type) -> Self {
        let mut body = Body::default();
        let block = body.blocks.push(Block::new(Vec::new(), Terminator::Unreachable));
        Self { body, block, word }
    }

    /// Starts a function with these parameters, of which the first is the state.
    pub fn with_params(word: Type, params: &[Type]) -> Self {
        let mut emitter = Self::new(word);
        for (index, &ty) in params.iter().enumerate() {
            emitter.body.locals.push(Local { ty, name: (index == 0).then(|| "state".into()) });
        }
        emitter
    }

    pub fn local(&mut self, ty: Type, name: &str) -> LocalId {
        self.body.locals.push(Local { ty, name: Some(name.into()) })
    }

    pub fn new_block(&mut self) -> BlockId {
        self.body.blocks.push(Block::new(Vec::new(), Terminator::Unreachable))
    }

    pub fn push(&mut self, statement: Statement) {
        self.body.blocks[self.block].statements.push(statement);
    }

    pub fn end(&mut self, terminator: Terminator) {
        self.body.blocks[self.block].terminator = terminator;
    }

    /// Ends the block with a jump, and goes on at its target.
    pub fn continue_at(&mut self, block: BlockId) {
        self.end(Terminator::Jump(block));
        self.block = block;
    }

    /// Leaves for `then` if the condition holds, and otherwise goes on in a new block.
    pub fn leave_if(&mut self, condition: Operand, then: BlockId, hint: Hint) {
        let otherwise = self.new_block();
        self.end(Terminator::Branch { condition, then, otherwise, hint });
        self.block = otherwise;
    }

    pub fn word(&self, value: impl Into<i64>) -> Operand {
        Operand::integer(self.word, value.into())
    }

    fn result(&mut self, ty: Type, statement: impl FnOnce(LocalId) -> Statement) -> Operand {
        let to = self.body.add_local(ty);
        self.push(statement(to));
        to.into()
    }

    pub fn copy(&mut self, to: LocalId, from: Operand) {
        self.push(Statement::Copy { to, from });
    }

    /// A local that keeps the value that `from` has now.
    pub fn saved(&mut self, from: Operand) -> Operand {
        self.result(self.body.type_of(from, self.word), |to| Statement::Copy { to, from })
    }

    pub fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        let ty = self.body.type_of(left, self.word);
        self.result(ty, |to| Statement::Binary { to, op, left, right })
    }

    pub fn add(&mut self, address: Operand, bytes: impl Into<i64>) -> Operand {
        self.binary(BinaryOp::Add, address, self.word(bytes))
    }

    /// The address of an element of an array.
    pub fn element(&mut self, base: Operand, index: Operand, ty: Type) -> Operand {
        let offset = self.binary(BinaryOp::ShiftLeft, index, self.word(ty.bytes().ilog2()));
        self.binary(BinaryOp::Add, base, offset)
    }

    pub fn compare(&mut self, op: Comparison, left: Operand, right: Operand) -> Operand {
        self.result(Type::Bool, |to| Statement::Compare { to, op, left, right })
    }

    /// Converts an integer to another width; `widen` says how, if that is greater.
    pub fn resize(&mut self, value: Operand, ty: Type, widen: Conversion) -> Operand {
        let op = match self.body.type_of(value, self.word).bits().cmp(&ty.bits()) {
            std::cmp::Ordering::Less => widen,
            std::cmp::Ordering::Equal => return value,
            std::cmp::Ordering::Greater => Conversion::Truncate,
        };
        self.result(ty, |to| Statement::Convert { to, op, value })
    }

    pub fn load(&mut self, ty: Type, address: Address) -> Operand {
        self.result(ty, |to| Statement::Load { to, address })
    }

    pub fn store(&mut self, address: Address, value: Operand) {
        self.push(Statement::Store { address, value });
    }

    pub fn call(&mut self, ty: Type, callee: Callee, args: Vec<Operand>) -> Operand {
        self.result(ty, |to| Statement::Call { to: Some(to), callee, args })
    }

    /// Runs what `each` writes for every index from zero up to `count`.
    pub fn repeat(&mut self, count: Operand, each: impl FnOnce(&mut Self, Operand)) {
        let (index, test, done) =
            (self.local(self.word, "index"), self.new_block(), self.new_block());
        self.copy(index, self.word(0));
        self.continue_at(test);
        let is_done = self.compare(Comparison::Equal, index.into(), count);
        self.leave_if(is_done, done, Hint::None);
        each(self, index.into());
        let next = self.add(index.into(), 1);
        self.copy(index, next);
        self.end(Terminator::Jump(test));
        self.block = done;
    }
}

//! What a statement or terminator reads, writes and jumps to.

use smallvec::{SmallVec, smallvec};

use crate::{
    Block, BlockId, Body, Callee, Entity, Exit, Local, LocalId, Operand, Statement, Symbol,
    Terminator, Type,
};

/// Each visitor comes in a shared and a mutable form, which differ only in their references.
macro_rules! statement_operands {
    ($statement:expr, $visit:ident, $($reference:tt)+) => {
        match $statement {
            Statement::Copy { from: value, .. }
            | Statement::Unary { value, .. }
            | Statement::Convert { value, .. } => $visit(value),
            Statement::Binary { left, right, .. }
            | Statement::Checked { left, right, .. }
            | Statement::Compare { left, right, .. } => {
                $visit(left);
                $visit(right);
            }
            Statement::Select { condition, then, otherwise, .. } => {
                $visit(condition);
                $visit(then);
                $visit(otherwise);
            }
            Statement::Load { address, .. } => $visit($($reference)+ address.base),
            Statement::Store { address, value } => {
                $visit($($reference)+ address.base);
                $visit(value);
            }
            Statement::SlotAddress { .. } | Statement::BlockAddress { .. } | Statement::Fence => {}
            Statement::Call { callee, args, .. } => call_operands!(callee, args, $visit),
        }
    };
}

macro_rules! call_operands {
    ($callee:ident, $args:ident, $visit:ident) => {{
        if let Callee::Indirect(target, _) = $callee {
            $visit(target);
        }
        for argument in $args {
            $visit(argument);
        }
    }};
}

macro_rules! terminator_operands {
    ($terminator:expr, $visit:ident) => {
        match $terminator {
            Terminator::Branch { condition: value, .. }
            | Terminator::Switch { value, .. }
            | Terminator::JumpIndirect { target: value, .. }
            | Terminator::Return(Some(value))
            | Terminator::Exit(Exit::Goto(value) | Exit::Stop(value)) => $visit(value),
            Terminator::TailCall { callee, args } => call_operands!(callee, args, $visit),
            Terminator::Jump(_)
            | Terminator::Return(None)
            | Terminator::Exit(Exit::Next | Exit::Fail)
            | Terminator::Unreachable => {}
        }
    };
}

macro_rules! statement_results {
    ($statement:expr, $visit:ident) => {
        match $statement {
            Statement::Copy { to, .. }
            | Statement::Unary { to, .. }
            | Statement::Binary { to, .. }
            | Statement::Compare { to, .. }
            | Statement::Convert { to, .. }
            | Statement::Select { to, .. }
            | Statement::Load { to, .. }
            | Statement::SlotAddress { to, .. }
            | Statement::BlockAddress { to, .. }
            | Statement::Call { to: Some(to), .. } => $visit(to),
            Statement::Checked { to, overflow, .. } => {
                $visit(to);
                $visit(overflow);
            }
            Statement::Store { .. } | Statement::Call { to: None, .. } | Statement::Fence => {}
        }
    };
}

impl Operand {
    pub fn as_local(self) -> Option<LocalId> {
        match self {
            Operand::Local(local) => Some(local),
            _ => None,
        }
    }

    pub fn as_const(self) -> Option<u64> {
        match self {
            Operand::Const(_, bits) => Some(bits),
            _ => None,
        }
    }

    /// The constant of type `ty` that has the low bits of `value`.
    pub fn integer(ty: Type, value: i64) -> Self {
        Operand::Const(ty, ty.wrap(value as u64))
    }
}

impl From<LocalId> for Operand {
    fn from(local: LocalId) -> Self {
        Operand::Local(local)
    }
}

impl Statement {
    /// Visits what the statement reads, address bases and indirect callees included.
    pub fn for_each_operand(&self, mut visit: impl FnMut(&Operand)) {
        statement_operands!(self, visit, &)
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        statement_operands!(self, visit, &mut)
    }

    /// Visits the locals that the statement reads.
    pub fn for_each_use(&self, mut visit: impl FnMut(LocalId)) {
        self.for_each_operand(|operand| operand.as_local().into_iter().for_each(&mut visit));
    }

    /// Visits the locals that the statement assigns.
    pub fn for_each_def(&self, mut visit: impl FnMut(LocalId)) {
        let mut visit = |local: &LocalId| visit(*local);
        statement_results!(self, visit)
    }

    pub fn for_each_def_mut(&mut self, mut visit: impl FnMut(&mut LocalId)) {
        statement_results!(self, visit)
    }

    /// Whether it must run even if nothing reads its result.
    pub fn has_effect(&self) -> bool {
        matches!(self, Statement::Store { .. } | Statement::Call { .. } | Statement::Fence)
    }
}

impl Terminator {
    pub fn for_each_operand(&self, mut visit: impl FnMut(&Operand)) {
        terminator_operands!(self, visit)
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        terminator_operands!(self, visit)
    }

    /// Visits the locals that the terminator reads.
    pub fn for_each_use(&self, mut visit: impl FnMut(LocalId)) {
        self.for_each_operand(|operand| operand.as_local().into_iter().for_each(&mut visit));
    }

    /// One block for each edge, so a block may come more than once.
    pub fn successors(&self) -> SmallVec<[BlockId; 4]> {
        match self {
            Terminator::Jump(target) => smallvec![*target],
            Terminator::Branch { then, otherwise, .. } => smallvec![*then, *otherwise],
            Terminator::Switch { cases, default, .. } => {
                cases.iter().map(|&(_, block)| block).chain([*default]).collect()
            }
            Terminator::JumpIndirect { blocks, .. } => SmallVec::from_slice(blocks),
            _ => SmallVec::new(),
        }
    }

    /// Visits the edges in the order of [`Terminator::successors`].
    pub fn for_each_successor_mut(&mut self, mut visit: impl FnMut(&mut BlockId)) {
        match self {
            Terminator::Jump(target) => visit(target),
            Terminator::Branch { then, otherwise, .. } => {
                visit(then);
                visit(otherwise);
            }
            Terminator::Switch { cases, default, .. } => {
                cases.iter_mut().for_each(|(_, block)| visit(block));
                visit(default);
            }
            Terminator::JumpIndirect { blocks, .. } => {
                std::sync::Arc::make_mut(blocks).iter_mut().for_each(visit);
            }
            _ => {}
        }
    }
}

impl Block {
    pub fn new(statements: Vec<Statement>, terminator: Terminator) -> Self {
        Self { label: None, statements, terminator }
    }

    /// Visits the operands of every statement and of the terminator.
    pub fn for_each_operand(&self, mut visit: impl FnMut(&Operand)) {
        self.statements.iter().for_each(|statement| statement.for_each_operand(&mut visit));
        self.terminator.for_each_operand(visit);
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        self.statements.iter_mut().for_each(|statement| statement.for_each_operand_mut(&mut visit));
        self.terminator.for_each_operand_mut(visit);
    }
}

impl Body {
    pub const ENTRY: BlockId = BlockId(0);

    /// Adds a local without a name.
    pub fn add_local(&mut self, ty: Type) -> LocalId {
        self.locals.push(Local { ty, name: None })
    }

    /// The type of an operand, where addresses have the type `word`.
    pub fn type_of(&self, operand: Operand, word: Type) -> Type {
        match operand {
            Operand::Local(local) => self.locals[local].ty,
            Operand::Const(ty, _) => ty,
            Operand::Symbol(..) => word,
        }
    }

    /// The blocks that the entry reaches, each before its successors except along loops.
    pub fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut seen = vec![false; self.blocks.len()];
        let successors = |block: BlockId| self.blocks[block].terminator.successors();
        let mut stack = vec![(Self::ENTRY, successors(Self::ENTRY))];
        seen[0] = true;
        while let Some((block, pending)) = stack.last_mut() {
            match pending.pop() {
                Some(next) if !seen[next.index()] => {
                    seen[next.index()] = true;
                    stack.push((next, successors(next)));
                }
                Some(_) => {}
                None => {
                    order.push(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// For each local, by index, whether some block reads it before assigning it.
    pub fn crossing_locals(&self) -> Vec<bool> {
        let mut crossing = vec![false; self.locals.len()];
        let mut assigned_in = vec![None; self.locals.len()];
        for (id, block) in self.blocks.iter() {
            for statement in &block.statements {
                statement
                    .for_each_use(|v| crossing[v.index()] |= assigned_in[v.index()] != Some(id));
                statement.for_each_def(|v| assigned_in[v.index()] = Some(id));
            }
            let read = |v: LocalId| crossing[v.index()] |= assigned_in[v.index()] != Some(id);
            block.terminator.for_each_use(read);
        }
        crossing
    }

    /// Visits every function that is called directly, and every symbol whose address is used.
    pub fn for_each_symbol_mut(&mut self, mut visit: impl FnMut(&mut Symbol)) {
        for block in self.blocks.values_mut() {
            block.for_each_operand_mut(|operand| {
                if let Operand::Symbol(symbol, _) = operand {
                    visit(symbol);
                }
            });
            let calls = block.statements.iter_mut().filter_map(|statement| match statement {
                Statement::Call { callee, .. } => Some(callee),
                _ => None,
            });
            let tail_call = match &mut block.terminator {
                Terminator::TailCall { callee, .. } => Some(callee),
                _ => None,
            };
            for callee in calls.chain(tail_call) {
                if let Callee::Direct(id) = callee {
                    let mut symbol = Symbol::Function(*id);
                    visit(&mut symbol);
                    if let Symbol::Function(renamed) = symbol {
                        *id = renamed;
                    }
                }
            }
        }
    }
}

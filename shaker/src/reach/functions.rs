//! Follows the machine's own code.

use wamgen_compiler::generator::Generated;
use wamgen_ir::{Callee, Comparison, FuncId, Operand, Statement, Symbol, Terminator, Type};

use super::{Node, Reach};
use crate::facts::Verdict;

impl<'a> Reach<'a> {
    /// `owner` is the function, or the instruction that it defines.
    pub(super) fn follow_function(&mut self, id: FuncId, owner: Node<'a>) {
        let Some(body) = &self.index.module.functions[id].body else { return };
        for visit in self.facts.walk(id, |_| false) {
            let block = &body.blocks[visit.block];
            let causes = visit.through.into_iter().chain([owner]);
            let cause = causes.max_by_key(|cause| self.causes.get_index_of(cause));
            for statement in &block.statements {
                let only_tests = match statement {
                    Statement::Compare { op, .. } => *op == Comparison::Equal,
                    Statement::Call { callee: Callee::Direct(callee), args, .. } => {
                        self.follow_call(*callee, args, cause);
                        self.index.generated(*callee) == Some(Generated::IsMentioned)
                    }
                    _ => false,
                };
                statement.for_each_operand(|it| self.follow_operand(id, *it, only_tests, cause));
            }
            block.terminator.for_each_operand(|it| self.follow_operand(id, *it, false, cause));
            if let Terminator::Return(result) = block.terminator
                && result != Some(Operand::Const(Type::Bool, 0))
            {
                self.facts.succeeding.insert(id);
            }
        }
    }

    fn follow_operand(
        &mut self,
        function: FuncId,
        operand: Operand,
        only_tests: bool,
        cause: Option<Node<'a>>,
    ) {
        match (operand, self.index.symbol(function, operand)) {
            (Operand::Symbol(Symbol::Function(id), _), _) => self.add(Node::Function(id), cause),
            (Operand::Symbol(Symbol::Data(id), _), _) => self.add(Node::Data(id), cause),
            (_, Some(symbol)) if !only_tests => self.build(symbol, cause),
            _ => {}
        }
    }

    fn follow_call(&mut self, callee: FuncId, args: &[Operand], cause: Option<Node<'a>>) {
        self.add(Node::Function(callee), cause);
        let all = 0..self.index.machine.instructions.len();
        let instructions = match self.index.generated(callee) {
            Some(Generated::InstructionTable) => all,
            Some(Generated::InstructionCode) => {
                args[1].as_const().map_or(all, |basic| basic as usize..basic as usize + 1)
            }
            Some(Generated::MakeAnyName) => {
                self.facts.any_name = Verdict::Through(Node::Function(callee));
                return;
            }
            generated => {
                self.facts.makes_any_arity |= generated == Some(Generated::MakeAnyArity);
                return;
            }
        };
        instructions.for_each(|basic| self.add(Node::Instruction(basic), cause));
    }
}

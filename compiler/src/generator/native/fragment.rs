//! One instruction of a program: its template, with the operands as constants.

use wamgen_bytecode::{Decoded, Part, Resolved, Value};
use wamgen_ir::passes::{self, Frame, Slots, Threading};
use wamgen_ir::{
    BlockId, Body, Callee, Conversion, DataId, Entity, FuncId, LocalId, Operand, Statement, Symbol,
    Terminator, Type,
};

use super::SlowPaths;
use crate::generator::emit::{Emitter, STATE, aligned};
use crate::generator::operands::stored_type;
use crate::generator::templates::{Templates, is_case_lookup};

/// With more cases than this, hashing beats a tree of comparisons.
const MOST_CASES: usize = 24;

/// A template that takes only the state.
pub(super) struct Fragment {
    pub body: Body,
    /// For each block, whether a cold call has been made by the end of it. No path from such a block
    /// joins one that has made none.
    pub after_cold_call: Vec<bool>,
}

pub(super) struct Fragments<'a> {
    pub templates: Templates<'a>,
    program: DataId,
    slow_paths: SlowPaths,
}

impl<'a> Fragments<'a> {
    pub fn new(mut templates: Templates<'a>, program: DataId, slow_paths: SlowPaths) -> Self {
        let functions = templates.plan.module.functions.values();
        for (inlined, function) in templates.inlined.iter_mut().zip(functions) {
            *inlined &= !is_case_lookup(function);
        }
        Self { templates, program, slow_paths }
    }

    pub fn address(&self, offset: u32) -> Operand {
        Operand::Symbol(Symbol::Data(self.program), offset as i32)
    }

    /// The offset in the program that an operand is the address of.
    pub fn offset(&self, operand: Operand) -> Option<u32> {
        match operand {
            Operand::Symbol(Symbol::Data(id), offset) if id == self.program => Some(offset as u32),
            _ => None,
        }
    }

    fn part(instruction: &Decoded) -> Part {
        let fixed = instruction.operands.iter().map(|operand| Some(operand.stored));
        Part { basic: instruction.basic, fixed: fixed.collect() }
    }

    pub fn depends_on_mode(&mut self, instruction: &Decoded) -> bool {
        self.templates.of_part(&Self::part(instruction)).depend_on_mode()
    }

    /// `next` is the offset of the instruction that follows.
    pub fn specialise(&mut self, instruction: &Decoded, next: u32, mode: usize) -> Fragment {
        let plan = self.templates.plan;
        let mut args = vec![STATE, self.address(next)];
        for (operand, &kind) in
            instruction.operands.iter().zip(&plan.set.basics[instruction.basic].operands)
        {
            args.push(match operand.value {
                Value::Label(_) | Value::Bytes(_) | Value::Cases(_) => {
                    self.address(operand.stored as u32)
                }
                Value::Predicate(member) => Operand::Symbol(
                    Symbol::Function(plan.machine.kinds[kind].members[member].function),
                    0,
                ),
                _ => Operand::integer(stored_type(&plan.set.kinds[kind].encoding), operand.stored),
            });
        }
        let variants = self.templates.of_part(&Self::part(instruction));
        let mut code = Emitter::with_params(plan.word, &[plan.word]);
        let start =
            passes::splice(&mut code.body, variants.in_mode(mode), &args, Slots::Separate).start;
        code.end(Terminator::Jump(BlockId::new(start)));
        let (mut body, frame) = (code.body, Frame { word: plan.word, params: 1 });
        passes::simplify(&mut body, frame, Threading::FAR);
        if self.inline_case_lookups(&mut body, instruction) {
            passes::simplify(&mut body, frame, Threading::FAR);
            passes::promote_slots(&mut body, frame);
            passes::simplify(&mut body, frame, Threading::FAR);
        }
        self.part_at_cold_calls(body)
    }

    /// Gives the code that follows cold calls its own copy of every block.
    fn part_at_cold_calls(&self, mut body: Body) -> Fragment {
        let functions = &self.templates.plan.module.functions;
        let unlikely = passes::cold_blocks(&body, |id| functions[id].cold);
        let is_cold = |block: BlockId, statement: &Statement| match statement {
            Statement::Call { callee: Callee::Direct(id), .. } if functions[*id].cold => true,
            Statement::Call { .. } => self.slow_paths == SlowPaths::Rare && unlikely[block.index()],
            _ => false,
        };
        let original = body.blocks.clone();
        let calls =
            original.iter().map(|(id, block)| block.statements.iter().any(|it| is_cold(id, it)));
        let mut after_cold_call: Vec<_> = calls.collect();
        let mut pending: Vec<_> =
            original.keys().filter(|id| after_cold_call[id.index()]).collect();
        let mut copies: Vec<_> =
            original.keys().map(|id| pending.contains(&id).then_some(id)).collect();
        while let Some(id) = pending.pop() {
            let mut terminator = body.blocks[id].terminator.clone();
            terminator.for_each_successor_mut(|to| {
                *to = *copies[to.index()].get_or_insert_with(|| {
                    let copy = body.blocks.push(original[*to].clone());
                    pending.push(copy);
                    copy
                });
            });
            body.blocks[id].terminator = terminator;
        }
        after_cold_call.resize(body.blocks.len(), true);
        Fragment { body, after_cold_call }
    }

    /// A lookup in a small table of this instruction becomes a switch.
    fn inline_case_lookups(&self, body: &mut Body, instruction: &Decoded) -> bool {
        let functions = &self.templates.plan.module.functions;
        // Each switch is called by a number past those of the module, until it is inlined.
        let mut switches = Vec::new();
        for statement in body.blocks.values_mut().flat_map(|block| &mut block.statements) {
            if let Statement::Call { callee: Callee::Direct(id), args, .. } = statement
                && is_case_lookup(&functions[*id])
                && let Some(cases) =
                    instruction.operands.iter().find_map(|operand| match &operand.value {
                        Value::Cases(cases) if args[1] == self.address(operand.stored as u32) => {
                            Some(cases)
                        }
                        _ => None,
                    })
                && cases.len() <= MOST_CASES
            {
                switches.push(self.switch(&functions[*id].signature.params, cases));
                *id = FuncId::new(functions.len() + switches.len() - 1);
            }
        }
        passes::inline_calls(body, |id| match functions.get(id) {
            Some(function) => function.body.as_ref().filter(|_| is_case_lookup(function)),
            None => switches.get(id.index() - functions.len()),
        })
    }

    /// A body for `case_label(Table, Key, Label)` that knows its table.
    fn switch(&self, params: &[Type], cases: &[(Resolved, u32)]) -> Body {
        let mut code = Emitter::with_params(self.templates.plan.word, params);
        let value = code.resize(LocalId(2).into(), Type::I32, Conversion::ZeroExtend);
        let cases = cases.iter().map(|&(ref key, target)| {
            code.block = code.new_block();
            code.store(aligned(LocalId(3).into(), 0), self.address(target));
            code.end(Terminator::Return(Some(Operand::Const(Type::Bool, 1))));
            (Type::I32.wrap(key.stored as u64), code.block)
        });
        let cases = cases.collect();
        let default = code.new_block();
        code.body.blocks[default].terminator =
            Terminator::Return(Some(Operand::Const(Type::Bool, 0)));
        code.body.blocks[Body::ENTRY].terminator = Terminator::Switch { value, cases, default };
        code.body
    }
}

//! Translates the statements of a block, folding temporaries into the expressions that read them.

use rustc_hash::FxHashSet;
use wamgen_ir::{
    Address, BinaryOp, Callee, CheckedOp, LocalId, Operand, Signs, Statement, Symbol, Type,
};

use crate::control::Writer;
use crate::expression::{Expression, c_type};
use crate::operator::compare;
use crate::unit::function_type;
use crate::variables::Declaration;

/// A longer expression keeps its variable.
const LONGEST_FOLDED: usize = 64;
/// Bounds the work for each statement of a very long block.
const MOST_WAITING: usize = 32;

/// The block that is being translated.
#[derive(Default)]
pub struct Statements {
    lines: Vec<String>,
    waiting: Vec<Waiting>,
    /// What the operands of the current statement depend on.
    inputs: Inputs,
    declared: FxHashSet<LocalId>,
}

/// The value of a temporary, held back until it is read or its inputs are about to change.
struct Waiting {
    local: LocalId,
    value: Expression,
    inputs: Inputs,
}

#[derive(Default)]
struct Inputs {
    locals: Vec<LocalId>,
    memory: bool,
}

impl Writer<'_> {
    /// Temporaries that the terminator reads are left waiting for it.
    pub fn statements(&mut self, statements: &[Statement]) -> Vec<String> {
        for statement in statements {
            self.block.inputs = Inputs::default();
            self.statement(statement);
        }
        std::mem::take(&mut self.block.lines)
    }

    pub fn value(&mut self, operand: Operand) -> Expression {
        match operand {
            Operand::Local(local) => {
                let block = &mut self.block;
                let Some(index) = block.waiting.iter().position(|found| found.local == local)
                else {
                    block.inputs.locals.push(local);
                    return self.variable(local);
                };
                let Waiting { value, inputs, .. } = block.waiting.remove(index);
                block.inputs.locals.extend(inputs.locals);
                block.inputs.memory |= inputs.memory;
                value
            }
            Operand::Const(ty, bits) => self.helpers.constant(ty, bits),
            Operand::Symbol(symbol, offset) => {
                let start = self.address_of(&format!("&{}", self.unit.name(symbol)));
                let amount = Expression::literal(start.ty, start.ty.wrap(offset as u64));
                if offset == 0 {
                    start
                } else {
                    self.helpers.binary(BinaryOp::Add, &start, &amount)
                }
            }
        }
    }

    fn variable(&self, local: LocalId) -> Expression {
        Expression::tight(self.body.locals[local].ty, &self.variables[local].name)
    }

    fn address_of(&self, pointer: &str) -> Expression {
        Expression::tight(self.unit.module.layout.word, format!("(uintptr_t){pointer}"))
    }

    /// The start of a use of the macro `LOAD` or `STORE`.
    fn access(&mut self, name: &str, ty: Type, address: Address) -> String {
        let base = self.value(address.base);
        let suffix = if address.aligned || ty == Type::I8 { "" } else { "_UNALIGNED" };
        // Given an integer sum instead of an offset, GCC would keep such sums in registers.
        format!("{name}{suffix}({}, {}, {}", c_type(ty), base.text, address.offset)
    }

    fn statement(&mut self, statement: &Statement) {
        let body = self.body;
        let (to, value) = match *statement {
            Statement::Copy { to, from } => (to, self.value(from)),
            Statement::Unary { to, op, value } => {
                let value = self.value(value);
                (to, self.helpers.unary(op, &value))
            }
            Statement::Binary { to, op, left, right } => {
                let (left, right) = (self.value(left), self.value(right));
                (to, self.helpers.binary(op, &left, &right))
            }
            Statement::Checked { to, overflow, op, left, right } => {
                return self.checked(to, overflow, op, [left, right]);
            }
            Statement::Compare { to, op, left, right } => {
                (to, compare(op, &self.value(left), &self.value(right)))
            }
            Statement::Convert { to, op, value } => {
                let value = self.value(value);
                (to, self.helpers.convert(op, &value, body.locals[to].ty))
            }
            Statement::Select { to, condition, then, otherwise } => {
                let [condition, then, otherwise] =
                    [condition, then, otherwise].map(|o| self.value(o));
                (to, Expression::conditional(&condition, &then, &otherwise))
            }
            Statement::Load { to, address } => {
                let ty = body.locals[to].ty;
                self.block.inputs.memory = true;
                (to, Expression::tight(ty, self.access("LOAD", ty, address) + ")"))
            }
            Statement::Store { address, value } => {
                let value = self.value(value);
                let start = self.access("STORE", value.ty, address);
                self.release(|inputs| inputs.memory);
                return self.block.lines.push(format!("{start}, {});", value.text));
            }
            Statement::Fence => {
                self.release(|inputs| inputs.memory);
                return self.block.lines.push("FENCE();".to_owned());
            }
            Statement::SlotAddress { to, slot } => {
                self.used_slots.insert(slot);
                (to, self.address_of(&self.slots[slot]))
            }
            Statement::BlockAddress { to, block } => {
                let label = self.label(block);
                (to, self.address_of(&format!("&&{label}")))
            }
            Statement::Call { to, ref callee, ref args } => {
                let call =
                    format!("{}({})", self.callee(callee), self.arguments(callee, args).join(", "));
                self.release(|inputs| inputs.memory);
                return match to.filter(|to| self.variables[*to].reads > 0) {
                    Some(to) => self.assign(to, &call),
                    None => self.block.lines.push(call + ";"),
                };
            }
        };
        if !self.variables[to].can_fold || value.text.len() > LONGEST_FOLDED {
            return self.assign(to, &value.text);
        }
        if self.block.waiting.len() == MOST_WAITING {
            self.release(|_| true);
        }
        let inputs = std::mem::take(&mut self.block.inputs);
        self.block.waiting.push(Waiting { local: to, value, inputs });
    }

    fn checked(&mut self, to: LocalId, overflow: LocalId, op: CheckedOp, operands: [Operand; 2]) {
        let [left, right] = operands.map(|operand| self.value(operand));
        self.release(|inputs| inputs.locals.contains(&to));
        let target = self.target(to);
        if target != self.variables[to].name {
            self.block.lines.push(target + ";");
        }
        let result = Expression::tight(left.ty, format!("&{}", self.variables[to].name));
        let call = self.helpers.call(op.name(), left.ty, &[&left, &right, &result], Type::Bool);
        self.assign(overflow, &call.text);
    }

    pub fn callee(&mut self, callee: &Callee) -> String {
        match callee {
            Callee::Direct(id) => self.unit.name(Symbol::Function(*id)).to_owned(),
            Callee::Indirect(target, signature) => {
                let ty = function_type(signature, &Signs::default(), "(*)", &[]);
                format!("(({ty})(uintptr_t){})", self.value(*target).operand())
            }
        }
    }

    pub fn arguments(&mut self, callee: &Callee, args: &[Operand]) -> Vec<String> {
        let signed = match callee {
            Callee::Direct(id) => &self.unit.module.functions[*id].signs.params[..],
            Callee::Indirect(..) => &[],
        };
        let argument = |(index, arg): (usize, &Operand)| match self.value(*arg) {
            value if signed.contains(&index) => value.signed().text,
            value => value.text,
        };
        args.iter().enumerate().map(argument).collect()
    }

    /// The left side of an assignment, which is a declaration if none has been made.
    fn target(&mut self, local: LocalId) -> String {
        let variable = &self.variables[local];
        if variable.declaration == Declaration::WhenAssigned && self.block.declared.insert(local) {
            format!("{} {}", c_type(self.body.locals[local].ty), variable.name)
        } else {
            variable.name.clone()
        }
    }

    fn assign(&mut self, to: LocalId, value: &str) {
        self.release(|inputs| inputs.locals.contains(&to));
        let line = match &self.variables[to] {
            variable if variable.reads == 0 || variable.name == value => {
                format!("(void)({value});")
            }
            _ => format!("{} = {value};", self.target(to)),
        };
        self.block.lines.push(line);
    }

    /// Gives variables after all to the waiting values whose inputs are about to change.
    fn release(&mut self, changes: impl Fn(&Inputs) -> bool) {
        let waiting = self.block.waiting.extract_if(.., |waiting| changes(&waiting.inputs));
        for Waiting { local, value, .. } in waiting.collect::<Vec<_>>() {
            let line = format!("{} = {};", self.target(local), value.text);
            self.block.lines.push(line);
        }
    }
}

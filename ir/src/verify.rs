//! Checks the invariants that passes and back ends rely on:
//!
//! - Names are unique, and those that the linker sees are identifiers.
//! - Exactly the imports have no definition. A relocation is a whole, aligned word of its data.
//! - Every function, data object, block, local and slot that is mentioned exists.
//! - A body has an entry block that nothing jumps to, and its first locals are its parameters.
//! - Operands and results have the types that their operation needs, and constants fit theirs.
//! - A call matches the signature of what it calls.
//! - A tail call goes from one handler to another of the same signature.
//! - A template is left by an exit and never called, and nothing else has an exit.
//! - The cases of a switch are distinct.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::text::{Printer, is_identifier};
use crate::{
    Address, BinaryOp, BlockId, Body, Callee, Comparison, Convention, Conversion, Data, Exit,
    Function, Linkage, LocalId, Module, Operand, Signature, Statement, Symbol, Terminator, Type,
    UnaryOp,
};

/// Every broken invariant of a module, one to a line, each naming the entity at fault.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.join("\n"))]
pub struct VerifyError(pub Vec<String>);

impl std::fmt::Debug for VerifyError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

type Checked<T = ()> = Result<T, String>;

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}

pub fn verify(module: &Module) -> Result<(), VerifyError> {
    let mut errors = Vec::new();
    if !matches!(module.layout.word, Type::I32 | Type::I64) {
        errors.push(format!("layout: a word is i32 or i64, not {}", module.layout.word));
    }
    let mut names = FxHashSet::default();
    for data in module.data.values() {
        let result = check_name(&data.name, data.linkage, &mut names).and(check_data(module, data));
        errors.extend(result.err().map(|message| format!("@{}: {message}", data.name)));
    }
    for function in module.functions.values() {
        let name = &function.name;
        let result = check_name(name, function.linkage, &mut names).and(check_outline(function));
        match (result, &function.body) {
            (Err(message), _) => errors.push(format!("@{name}: {message}")),
            (Ok(()), Some(body)) => {
                Verifier { module, function, body, last_targets: None }.body(&mut errors);
            }
            (Ok(()), None) => {}
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(VerifyError(errors)) }
}

fn check_name<'a>(name: &'a str, linkage: Linkage, seen: &mut FxHashSet<&'a str>) -> Checked {
    ensure!(seen.insert(name), "the name is used twice");
    ensure!(linkage == Linkage::Private || is_identifier(name), "the name is no C identifier");
    Ok(())
}

fn check_symbol(module: &Module, symbol: Symbol) -> Checked {
    match symbol {
        Symbol::Data(id) => ensure!(module.data.get(id).is_some(), "{id} does not exist"),
        Symbol::Function(id) => {
            let function =
                module.functions.get(id).ok_or_else(|| format!("{id} does not exist"))?;
            let is_template = function.signature.convention == Convention::Template;
            ensure!(!is_template, "the template @{} has no address", function.name);
        }
    }
    Ok(())
}

fn check_data(module: &Module, data: &Data) -> Checked {
    ensure!(data.linkage != Linkage::Import || data.bytes.is_empty(), "imported data has bytes");
    let word = module.layout.word.bytes();
    let mut offsets = FxHashSet::default();
    for relocation in &data.relocations {
        let offset = relocation.offset;
        let inside = offset as usize + word as usize <= data.bytes.len();
        ensure!(offset % word == 0, "the relocation at {offset} is not aligned");
        ensure!(inside, "the relocation at {offset} is past the end");
        ensure!(offsets.insert(offset), "there are two relocations at {offset}");
        check_symbol(module, relocation.symbol)?;
    }
    Ok(())
}

fn check_outline(function: &Function) -> Checked {
    let (signature, signs) = (&function.signature, &function.signs);
    let signed = signs.params.iter().map(|index| signature.params.get(*index).copied());
    let mut signed = signed.chain(signs.result.then_some(signature.result));
    ensure!(signed.all(|ty| ty.is_some_and(is_integer)), "only an integer can be signed");
    let imported = function.linkage == Linkage::Import;
    let Some(body) = &function.body else {
        ensure!(imported, "it has no body, but is not imported");
        return Ok(());
    };
    ensure!(!imported, "it is imported, but has a body");
    ensure!(!body.blocks.is_empty(), "it has no entry block");
    let params = &function.signature.params;
    let locals = body.locals.values().take(params.len()).map(|local| &local.ty);
    ensure!(locals.eq(params), "its first locals are not its parameters");
    Ok(())
}

fn is_integer(ty: Type) -> bool {
    !matches!(ty, Type::Bool | Type::F64)
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
    body: &'a Body,
    /// The handlers of a threaded emulator share one long list, which is checked once.
    last_targets: Option<&'a Arc<[BlockId]>>,
}

impl<'a> Verifier<'a> {
    fn body(mut self, errors: &mut Vec<String>) {
        let printer = Printer { module: self.module, body: self.body };
        let name = &self.function.name;
        for (id, block) in self.body.blocks.iter() {
            for statement in &block.statements {
                if let Err(message) = self.statement(statement) {
                    let text = printer.statement(statement);
                    errors.push(format!("@{name}, {id}, `{text}`: {message}"));
                }
            }
            if let Err(message) = self.terminator(&block.terminator) {
                let text = printer.terminator(&block.terminator);
                errors.push(format!("@{name}, {id}, `{text}`: {message}"));
            }
        }
    }

    fn statement(&self, statement: &'a Statement) -> Checked {
        match *statement {
            Statement::Copy { to, from } => self.expect(from, self.local(to)?),
            Statement::Unary { to, op, value } => {
                let ty = self.local(to)?;
                let applies = match op {
                    UnaryOp::FloatNegate => ty == Type::F64,
                    UnaryOp::Not => ty != Type::F64,
                    _ => is_integer(ty),
                };
                ensure!(applies, "{op} does not apply to {ty}");
                self.expect(value, ty)
            }
            Statement::Binary { to, op, left, right } => {
                use BinaryOp::*;
                let ty = self.local(to)?;
                let applies = match op {
                    FloatAdd | FloatSub | FloatMul | FloatDiv => ty == Type::F64,
                    And | Or | Xor => ty != Type::F64,
                    _ => is_integer(ty),
                };
                ensure!(applies, "{op} does not apply to {ty}");
                self.expect(left, ty).and(self.expect(right, ty))
            }
            Statement::Checked { to, overflow, op, left, right } => {
                let ty = self.local(to)?;
                ensure!(is_integer(ty), "{op} does not apply to {ty}");
                self.expect(overflow.into(), Type::Bool)?;
                self.expect(left, ty).and(self.expect(right, ty))
            }
            Statement::Compare { to, op, left, right } => {
                use Comparison::*;
                let ty = self.operand(left)?;
                let applies = match op {
                    FloatEqual | FloatNotEqual | FloatLess | FloatLessOrEqual => ty == Type::F64,
                    Equal | NotEqual => ty != Type::F64,
                    _ => is_integer(ty),
                };
                ensure!(applies, "{op} does not apply to {ty}");
                self.expect(right, ty).and(self.expect(to.into(), Type::Bool))
            }
            Statement::Convert { to, op, value } => {
                conversion(op, self.operand(value)?, self.local(to)?)
            }
            Statement::Select { to, condition, then, otherwise } => {
                let ty = self.local(to)?;
                self.expect(condition, Type::Bool)?;
                self.expect(then, ty).and(self.expect(otherwise, ty))
            }
            Statement::Load { to, address } => self.access(address, self.local(to)?),
            Statement::Store { address, value } => self.access(address, self.operand(value)?),
            Statement::Fence => Ok(()),
            Statement::SlotAddress { to, slot } => {
                ensure!(self.body.slots.get(slot).is_some(), "{slot} does not exist");
                self.address(to.into())
            }
            Statement::BlockAddress { to, block } => self.edge(block).and(self.address(to.into())),
            Statement::Call { to, ref callee, ref args } => {
                match (to, self.call(callee, args)?.result) {
                    (Some(to), Some(result)) => self.expect(to.into(), result),
                    (Some(_), None) => Err("the callee has no result".to_owned()),
                    (None, _) => Ok(()),
                }
            }
        }
    }

    fn terminator(&mut self, terminator: &'a Terminator) -> Checked {
        let signature = &self.function.signature;
        match terminator {
            Terminator::Jump(_) | Terminator::Unreachable => {}
            Terminator::Branch { condition, .. } => self.expect(*condition, Type::Bool)?,
            Terminator::Switch { value, cases, .. } => {
                let ty = self.operand(*value)?;
                ensure!(ty != Type::F64, "switch does not apply to {ty}");
                let mut seen = FxHashSet::default();
                for &(case, _) in cases {
                    ensure!(ty.wrap(case) == case, "case {case} is no value of {ty}");
                    ensure!(seen.insert(case), "case {case} comes twice");
                }
            }
            Terminator::JumpIndirect { target, blocks } => {
                self.address(*target)?;
                if self.last_targets.replace(blocks).is_some_and(|last| Arc::ptr_eq(last, blocks)) {
                    return Ok(());
                }
            }
            Terminator::Return(value) => {
                ensure!(signature.convention != Convention::Template, "a template cannot return");
                match (*value, signature.result) {
                    (Some(value), Some(result)) => self.expect(value, result)?,
                    (None, None) => {}
                    (Some(_), None) => return Err("the function has no result".to_owned()),
                    (None, Some(result)) => return Err(format!("a result of {result} is needed")),
                }
            }
            Terminator::TailCall { callee, args } => {
                let is_handler = signature.convention == Convention::Handler;
                ensure!(is_handler, "only a handler makes tail calls");
                let other = self.call(callee, args)?;
                ensure!(other == signature, "the callee is a {other}, not a {signature}");
            }
            Terminator::Exit(exit) => {
                ensure!(signature.convention == Convention::Template, "only a template has exits");
                match *exit {
                    Exit::Goto(address) => self.address(address)?,
                    Exit::Stop(status) => self.expect(status, Type::I32)?,
                    Exit::Next | Exit::Fail => {}
                }
            }
        }
        terminator.successors().into_iter().try_for_each(|block| self.edge(block))
    }

    fn call(&self, callee: &'a Callee, args: &[Operand]) -> Checked<&'a Signature> {
        let signature = match callee {
            Callee::Direct(id) => match self.module.functions.get(*id) {
                Some(function) => &function.signature,
                None => return Err(format!("{id} does not exist")),
            },
            Callee::Indirect(target, signature) => self.address(*target).map(|()| &**signature)?,
        };
        let (given, wanted) = (args.len(), signature.params.len());
        ensure!(signature.convention != Convention::Template, "a template cannot be called");
        ensure!(given == wanted, "the callee takes {wanted} arguments, not {given}");
        args.iter().zip(&signature.params).try_for_each(|(arg, ty)| self.expect(*arg, *ty))?;
        Ok(signature)
    }

    fn edge(&self, block: BlockId) -> Checked {
        ensure!(self.body.blocks.get(block).is_some(), "{block} does not exist");
        ensure!(block != Body::ENTRY, "nothing may jump to the entry block");
        Ok(())
    }

    fn access(&self, address: Address, ty: Type) -> Checked {
        ensure!(ty != Type::Bool, "a bool is never loaded or stored");
        self.address(address.base)
    }

    fn address(&self, operand: Operand) -> Checked {
        self.expect(operand, self.module.layout.word)
    }

    fn expect(&self, operand: Operand, wanted: Type) -> Checked {
        let ty = self.operand(operand)?;
        let text = Printer { module: self.module, body: self.body }.operand(operand);
        ensure!(ty == wanted, "{text} has type {ty}, not {wanted}");
        Ok(())
    }

    fn operand(&self, operand: Operand) -> Checked<Type> {
        match operand {
            Operand::Local(local) => self.local(local),
            Operand::Const(ty, bits) if ty.wrap(bits) == bits => Ok(ty),
            Operand::Const(ty, bits) => Err(format!("{bits:#x} is no value of {ty}")),
            Operand::Symbol(symbol, _) => {
                check_symbol(self.module, symbol).map(|()| self.module.layout.word)
            }
        }
    }

    fn local(&self, id: LocalId) -> Checked<Type> {
        self.body.locals.get(id).map(|local| local.ty).ok_or_else(|| format!("{id} does not exist"))
    }
}

fn conversion(op: Conversion, from: Type, to: Type) -> Checked {
    use Conversion::*;
    let applies = match op {
        ZeroExtend => is_integer(to) && from.bits() < to.bits(),
        SignExtend => is_integer(from) && is_integer(to) && from.bits() < to.bits(),
        Truncate => is_integer(from) && from.bits() > to.bits(),
        SignedToFloat | UnsignedToFloat => is_integer(from) && to == Type::F64,
        FloatToSigned | FloatToUnsigned => from == Type::F64 && is_integer(to),
        Reinterpret => matches!((from, to), (Type::I64, Type::F64) | (Type::F64, Type::I64)),
    };
    ensure!(applies, "{op} does not convert {from} to {to}");
    Ok(())
}

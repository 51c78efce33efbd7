//! Reads the body of a function.

use std::collections::BTreeMap;

use super::lex::{Line, Parsed, integer};
use super::parse::{SymbolsByName, signature, ty};
use crate::{
    Address, BinaryOp, Block, BlockId, Body, Callee, CheckedOp, Comparison, Convention, Conversion,
    Entity, Exit, Hint, Local, LocalId, Operand, Slot, SlotId, Statement, Symbol, Terminator, Type,
    UnaryOp,
};

/// The numbers of locals may have gaps, which take memory.
const MOST_LOCALS: u32 = 1 << 22;

pub(super) struct BodyParser<'a> {
    symbols: &'a SymbolsByName,
    declared: BTreeMap<LocalId, Local>,
    /// Where each local is first read.
    used: BTreeMap<LocalId, Line<'a>>,
}

impl<'a> BodyParser<'a> {
    pub fn new(symbols: &'a SymbolsByName) -> Self {
        Self { symbols, declared: BTreeMap::new(), used: BTreeMap::new() }
    }

    pub fn parameter(&mut self, line: &mut Line<'a>) -> Parsed<Type> {
        let expected = LocalId::new(self.declared.len());
        match self.declaration(line)? {
            id if id == expected => Ok(self.declared[&id].ty),
            _ => line.error("parameters are numbered in order, from 0"),
        }
    }

    pub fn body(mut self, head: Line, lines: &[Line<'a>]) -> Parsed<Body> {
        let mut body = Body::default();
        let mut open: Option<Block> = None;
        for mut line in lines.iter().copied() {
            if let Some(block) = &mut open {
                if let Some(terminator) = self.terminator(&mut line)? {
                    block.terminator = terminator;
                    open.take().map(|block| body.blocks.push(block));
                } else {
                    block.statements.push(self.statement(&mut line)?);
                }
            } else if line.keyword("local") {
                self.declaration(&mut line)?;
            } else if let Some(slot) = line.entity("slot") {
                line.expect(":")?;
                if body.slots.push(Slot { bytes: line.integer()? }) != SlotId(slot) {
                    return line.error("slots are numbered in order, from 0");
                }
            } else {
                if block(&mut line)?.index() != body.blocks.len() {
                    return line.error("blocks are numbered in order, from 0");
                }
                let label = if line.at("\"") { Some(line.string()?.into()) } else { None };
                line.expect(":")?;
                open = Some(Block { label, ..Block::new(Vec::new(), Terminator::Unreachable) });
            }
            line.end()?;
        }
        if open.is_some() {
            return lines.last().unwrap_or(&head).error("the last block has no terminator");
        }
        if let Some((id, line)) = self.used.iter().find(|(id, _)| !self.declared.contains_key(id)) {
            return line.error(format!("{id} is neither assigned nor declared"));
        }
        for (id, local) in self.declared {
            while body.locals.len() < id.index() {
                body.add_local(Type::Bool);
            }
            body.locals.push(local);
        }
        Ok(body)
    }

    /// `local: type`.
    fn declaration(&mut self, line: &mut Line) -> Parsed<LocalId> {
        let (id, name) = local(line)?;
        line.expect(":")?;
        let ty = ty(line)?;
        let known = self.declared.entry(id).or_insert(Local { ty, name: name.map(Into::into) });
        if known.ty == ty { Ok(id) } else { line.error(format!("{id} has type {}", known.ty)) }
    }

    fn statement(&mut self, line: &mut Line<'a>) -> Parsed<Statement> {
        if line.keyword("store") {
            return Ok(Statement::Store { address: self.address(line)?, value: self.next(line)? });
        }
        if line.keyword("fence") {
            return Ok(Statement::Fence);
        }
        if line.keyword("call") {
            let (callee, args) = self.call(line)?;
            return Ok(Statement::Call { to: None, callee, args });
        }
        if { *line }.entity("block").is_some() {
            return line.error("the block before this one has no terminator");
        }
        let to = self.declaration(line)?;
        if line.eat(",") {
            let overflow = self.declaration(line)?;
            line.expect("=")?;
            let Some(op) = line.word(CheckedOp::from_name) else {
                return line.expected("a checked operator");
            };
            let (left, right) = (self.operand(line)?, self.next(line)?);
            return Ok(Statement::Checked { to, overflow, op, left, right });
        }
        line.expect("=")?;
        self.assignment(to, line)
    }

    fn assignment(&mut self, to: LocalId, line: &mut Line<'a>) -> Parsed<Statement> {
        Ok(if let Some(op) = line.word(UnaryOp::from_name) {
            Statement::Unary { to, op, value: self.operand(line)? }
        } else if let Some(op) = line.word(BinaryOp::from_name) {
            Statement::Binary { to, op, left: self.operand(line)?, right: self.next(line)? }
        } else if let Some(op) = line.word(Comparison::from_name) {
            Statement::Compare { to, op, left: self.operand(line)?, right: self.next(line)? }
        } else if let Some(op) = line.word(Conversion::from_name) {
            Statement::Convert { to, op, value: self.operand(line)? }
        } else if line.keyword("copy") {
            Statement::Copy { to, from: self.operand(line)? }
        } else if line.keyword("select") {
            let condition = self.operand(line)?;
            Statement::Select { to, condition, then: self.next(line)?, otherwise: self.next(line)? }
        } else if line.keyword("load") {
            Statement::Load { to, address: self.address(line)? }
        } else if line.keyword("address") {
            match line.entity("slot") {
                Some(slot) => Statement::SlotAddress { to, slot: SlotId(slot) },
                None => Statement::BlockAddress { to, block: block(line)? },
            }
        } else if line.keyword("call") {
            let (callee, args) = self.call(line)?;
            Statement::Call { to: Some(to), callee, args }
        } else {
            return line.expected("an operator");
        })
    }

    fn terminator(&mut self, line: &mut Line<'a>) -> Parsed<Option<Terminator>> {
        Ok(Some(if line.keyword("jump") {
            Terminator::Jump(block(line)?)
        } else if line.keyword("branch") {
            let hint = line.word(|word| match word {
                "likely" => Some(Hint::Likely),
                "unlikely" => Some(Hint::Unlikely),
                _ => None,
            });
            let condition = self.operand(line)?;
            let (then, otherwise) = (block_after(",", line)?, block_after(",", line)?);
            Terminator::Branch { condition, then, otherwise, hint: hint.unwrap_or(Hint::None) }
        } else if line.keyword("switch") {
            let value = self.operand(line)?;
            line.expect(",")?;
            let cases =
                line.list("[", "]", |line| Ok((line.integer()?, block_after(":", line)?)))?;
            Terminator::Switch { value, cases, default: block_after(",", line)? }
        } else if line.keyword("jump_indirect") {
            let target = self.operand(line)?;
            line.expect(",")?;
            Terminator::JumpIndirect { target, blocks: line.list("[", "]", block)?.into() }
        } else if line.keyword("return") {
            Terminator::Return(if line.is_empty() { None } else { Some(self.operand(line)?) })
        } else if line.keyword("tail_call") {
            let (callee, args) = self.call(line)?;
            Terminator::TailCall { callee, args }
        } else if line.keyword("exit") {
            Terminator::Exit(self.exit(line)?)
        } else if line.keyword("unreachable") {
            Terminator::Unreachable
        } else {
            return Ok(None);
        }))
    }

    fn exit(&mut self, line: &mut Line<'a>) -> Parsed<Exit> {
        if line.keyword("next") {
            Ok(Exit::Next)
        } else if line.keyword("fail") {
            Ok(Exit::Fail)
        } else if line.keyword("goto") {
            self.operand(line).map(Exit::Goto)
        } else if line.keyword("stop") {
            self.operand(line).map(Exit::Stop)
        } else {
            line.expected("`next`, `fail`, `goto` or `stop`")
        }
    }

    fn call(&mut self, line: &mut Line<'a>) -> Parsed<(Callee, Vec<Operand>)> {
        let indirect = line.eat("*");
        let target = self.operand(line)?;
        let args = line.list("(", ")", |line| self.operand(line))?;
        if !indirect {
            let Operand::Symbol(Symbol::Function(id), 0) = target else {
                return line.error("a call needs the name of a function, or `*` and an address");
            };
            return Ok((Callee::Direct(id), args));
        }
        match line.keyword("as").then(|| line.word(Convention::from_name)).flatten() {
            Some(convention) => {
                Ok((Callee::Indirect(target, Box::new(signature(line, convention, ty)?.0)), args))
            }
            None => line.expected("`as` and a signature"),
        }
    }

    fn address(&mut self, line: &mut Line<'a>) -> Parsed<Address> {
        let aligned = !line.keyword("unaligned");
        line.expect("[")?;
        let base = self.operand(line)?;
        let offset = if line.eat(",") { line.integer()? } else { 0 };
        line.expect("]").map(|()| Address { base, offset, aligned })
    }

    /// An operand after a comma.
    fn next(&mut self, line: &mut Line<'a>) -> Parsed<Operand> {
        line.expect(",").and_then(|()| self.operand(line))
    }

    fn operand(&mut self, line: &mut Line<'a>) -> Parsed<Operand> {
        if line.at("@") {
            let symbol = self.symbols.read(line)?;
            return Ok(Operand::Symbol(symbol, if line.at_number() { line.integer()? } else { 0 }));
        }
        if line.at_number() {
            return constant(line);
        }
        if let Some(truth) = line.word(|word| word.parse::<bool>().ok()) {
            return Ok(Operand::Const(Type::Bool, truth.into()));
        }
        let (id, _) = local(line)?;
        self.used.entry(id).or_insert(*line);
        Ok(id.into())
    }
}

fn constant(line: &mut Line) -> Parsed<Operand> {
    let numeral = line.numeral();
    line.expect(":")?;
    let ty = ty(line)?;
    let bits = if ty == Type::F64 && !numeral.starts_with("0x") {
        numeral.parse().ok().map(f64::to_bits)
    } else {
        let range = -(1 << (ty.bits() - 1))..1 << ty.bits();
        integer(numeral).filter(|value| range.contains(value)).map(|value| ty.wrap(value as u64))
    };
    match bits {
        Some(bits) => Ok(Operand::Const(ty, bits)),
        None => line.error(format!("`{numeral}` is no value of {ty}")),
    }
}

/// `v3`, `name.3` or `"any name".3`.
fn local(line: &mut Line) -> Parsed<(LocalId, Option<String>)> {
    let quoted = if line.at("\"") { Some(line.string()?) } else { None };
    let found = line.word(|word| match word.split_once('.') {
        Some((name, number)) => Some((number.parse().ok()?, quoted.or(Some(name.to_owned())))),
        None => Some((word.strip_prefix('v')?.parse().ok()?, None)),
    });
    match found {
        Some((number, name)) if number < MOST_LOCALS => Ok((LocalId(number), name)),
        Some(_) => line.error(format!("a function has at most {MOST_LOCALS} locals")),
        None => line.expected("a local such as `v1` or `count.1`"),
    }
}

fn block(line: &mut Line) -> Parsed<BlockId> {
    line.entity("block").map_or_else(|| line.expected("a block"), |number| Ok(BlockId(number)))
}

fn block_after(punctuation: &str, line: &mut Line) -> Parsed<BlockId> {
    line.expect(punctuation).and_then(|()| block(line))
}

//! Writes a module as text. It copes with modules that the verifier rejects, to show what is wrong.

use std::fmt::{Display, Formatter, Result, Write, from_fn};

use super::is_identifier;
use crate::{
    Address, Body, Callee, Data, Entity, Exit, FuncId, Function, Hint, Linkage, LocalId, Module,
    Operand, Signature, Statement, Symbol, Terminator, Type,
};

const BYTES_PER_LINE: usize = 32;

impl Display for Module {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let order = if self.layout.big_endian { "big" } else { "little" };
        writeln!(f, "layout {} {order}", self.layout.word)?;
        for data in self.data.values() {
            write!(f, "\n{}", self.display_data(data))?;
        }
        for function in self.functions.values() {
            write!(f, "\n{}", self.display_function(function))?;
        }
        Ok(())
    }
}

impl Module {
    /// The text of one function, which refers to this module's symbols.
    pub fn display_function(&self, function: &Function) -> impl Display {
        from_fn(move |f| {
            let Signature { convention, params, result } = &function.signature;
            let cold = if function.cold { "cold " } else { "" };
            write!(f, "{}{cold}{convention} @{}", prefix(function.linkage), name(&function.name))?;
            let printer = function.body.as_ref().map(|body| Printer { module: self, body });
            let sign = |is_signed| if is_signed { "signed " } else { "" };
            let param = |index| {
                let sign = sign(function.signs.params.contains(&index));
                match printer {
                    Some(printer) => format!("{sign}{}", printer.typed(LocalId::new(index))),
                    None => format!("{sign}{}", params[index]),
                }
            };
            write!(f, "({})", list((0..params.len()).map(param)))?;
            if let Some(result) = result {
                write!(f, " -> {}{result}", sign(function.signs.result))?;
            }
            let Some(printer) = printer else { return writeln!(f) };
            writeln!(f, " {{")?;
            printer.body(f, params.len())?;
            writeln!(f, "}}")
        })
    }

    fn display_data(&self, data: &Data) -> impl Display {
        from_fn(move |f| {
            write!(f, "{}data @{}", prefix(data.linkage), name(&data.name))?;
            if data.linkage == Linkage::Import {
                return writeln!(f);
            }
            writeln!(f, " {{")?;
            for line in data.bytes.chunks(BYTES_PER_LINE) {
                writeln!(f, "    {}", quoted(line))?;
            }
            for relocation in &data.relocations {
                let symbol = self.display_symbol(relocation.symbol);
                writeln!(f, "    {}: {symbol}", relocation.offset)?;
            }
            writeln!(f, "}}")
        })
    }

    fn display_symbol(&self, symbol: Symbol) -> impl Display {
        let text = match symbol {
            Symbol::Function(id) => self.functions.get(id).map(|function| &function.name),
            Symbol::Data(id) => self.data.get(id).map(|data| &data.name),
        };
        from_fn(move |f| match (text, symbol) {
            (Some(text), _) => write!(f, "@{}", name(text)),
            (None, Symbol::Function(id)) => id.fmt(f),
            (None, Symbol::Data(id)) => id.fmt(f),
        })
    }
}

/// Prints the parts of one function.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub module: &'a Module,
    pub body: &'a Body,
}

impl Printer<'_> {
    fn body(self, f: &mut Formatter, params: usize) -> Result {
        for (id, slot) in self.body.slots.iter() {
            writeln!(f, "    {id}: {}", slot.bytes)?;
        }
        for local in self.never_assigned(params) {
            writeln!(f, "    local {}", self.typed(local))?;
        }
        for (id, block) in self.body.blocks.iter() {
            match &block.label {
                Some(label) => writeln!(f, "{id} {}:", quoted(label.as_bytes()))?,
                None => writeln!(f, "{id}:")?,
            }
            for statement in &block.statements {
                writeln!(f, "    {}", self.statement(statement))?;
            }
            writeln!(f, "    {}", self.terminator(&block.terminator))?;
        }
        Ok(())
    }

    /// The locals that are read, but whose type no parameter or assignment would show.
    fn never_assigned(self, params: usize) -> std::collections::BTreeSet<LocalId> {
        let mut locals = std::collections::BTreeSet::new();
        for block in self.body.blocks.values() {
            block.for_each_operand(|operand| locals.extend(operand.as_local()));
        }
        for statement in self.body.blocks.values().flat_map(|block| &block.statements) {
            statement.for_each_def(|local| _ = locals.remove(&local));
        }
        locals.split_off(&LocalId::new(params))
    }

    pub fn statement(self, statement: &Statement) -> impl Display {
        from_fn(move |f| {
            let mut results = Vec::new();
            statement.for_each_def(|local| results.push(local));
            if !results.is_empty() {
                write!(f, "{} = ", list(results.iter().map(|local| self.typed(*local))))?;
            }
            let mut apply = |op: &str, operands: &[&Operand]| {
                write!(f, "{op} {}", list(operands.iter().map(|operand| self.operand(**operand))))
            };
            match statement {
                Statement::Copy { from, .. } => apply("copy", &[from]),
                Statement::Unary { op, value, .. } => apply(op.name(), &[value]),
                Statement::Binary { op, left, right, .. } => apply(op.name(), &[left, right]),
                Statement::Checked { op, left, right, .. } => apply(op.name(), &[left, right]),
                Statement::Compare { op, left, right, .. } => apply(op.name(), &[left, right]),
                Statement::Convert { op, value, .. } => apply(op.name(), &[value]),
                Statement::Select { condition, then, otherwise, .. } => {
                    apply("select", &[condition, then, otherwise])
                }
                Statement::Load { address, .. } => write!(f, "load {}", self.address(*address)),
                Statement::Store { address, value } => {
                    write!(f, "store {}, {}", self.address(*address), self.operand(*value))
                }
                Statement::Fence => f.write_str("fence"),
                Statement::SlotAddress { slot, .. } => write!(f, "address {slot}"),
                Statement::BlockAddress { block, .. } => write!(f, "address {block}"),
                Statement::Call { callee, args, .. } => {
                    write!(f, "call {}", self.call(callee, args))
                }
            }
        })
    }

    pub fn terminator(self, terminator: &Terminator) -> impl Display {
        from_fn(move |f| match terminator {
            Terminator::Jump(block) => write!(f, "jump {block}"),
            Terminator::Branch { condition, then, otherwise, hint } => {
                let hint = match hint {
                    Hint::None => "",
                    Hint::Likely => "likely ",
                    Hint::Unlikely => "unlikely ",
                };
                write!(f, "branch {hint}{}, {then}, {otherwise}", self.operand(*condition))
            }
            Terminator::Switch { value, cases, default } => {
                let cases = list(cases.iter().map(|(case, block)| format!("{case}: {block}")));
                write!(f, "switch {}, [{cases}], {default}", self.operand(*value))
            }
            Terminator::JumpIndirect { target, blocks } => {
                write!(f, "jump_indirect {}, [{}]", self.operand(*target), list(blocks.iter()))
            }
            Terminator::Return(None) => f.write_str("return"),
            Terminator::Return(Some(value)) => write!(f, "return {}", self.operand(*value)),
            Terminator::TailCall { callee, args } => {
                write!(f, "tail_call {}", self.call(callee, args))
            }
            Terminator::Exit(Exit::Next) => f.write_str("exit next"),
            Terminator::Exit(Exit::Fail) => f.write_str("exit fail"),
            Terminator::Exit(Exit::Goto(to)) => write!(f, "exit goto {}", self.operand(*to)),
            Terminator::Exit(Exit::Stop(code)) => write!(f, "exit stop {}", self.operand(*code)),
            Terminator::Unreachable => f.write_str("unreachable"),
        })
    }

    fn call(self, callee: &Callee, args: &[Operand]) -> impl Display {
        let args = list(args.iter().map(move |arg| self.operand(*arg)));
        from_fn(move |f| match callee {
            Callee::Direct(id) => write!(f, "{}({args})", self.function(*id)),
            Callee::Indirect(target, signature) => {
                write!(f, "*{}({args}) as {signature}", self.operand(*target))
            }
        })
    }

    fn function(self, id: FuncId) -> impl Display {
        self.module.display_symbol(Symbol::Function(id))
    }

    fn address(self, Address { base, offset, aligned }: Address) -> impl Display {
        let (base, unaligned) = (self.operand(base), if aligned { "" } else { "unaligned " });

        from_fn(move |f| match offset {
            0 => write!(f, "{unaligned}[{base}]"),
            _ => write!(f, "{unaligned}[{base}, {offset}]"),
        })
    }

    pub fn operand(self, operand: Operand) -> impl Display {
        from_fn(move |f| match operand {
            Operand::Local(id) => match self.body.locals.get(id).and_then(|l| l.name.as_ref()) {
                Some(text) => write!(f, "{}.{}", name(text), id.0),
                None => id.fmt(f),
            },
            Operand::Const(Type::Bool, bits @ (0 | 1)) => (bits == 1).fmt(f),
            Operand::Const(Type::F64, bits) => match f64::from_bits(bits) {
                value if value.is_finite() => write!(f, "{value:?}:f64"),
                _ => write!(f, "{bits:#x}:f64"),
            },
            Operand::Const(ty, bits) if ty.wrap(bits) != bits => write!(f, "{bits:#x}:{ty}"),
            Operand::Const(ty, bits) => write!(f, "{}:{ty}", ty.signed(bits)),
            Operand::Symbol(symbol, 0) => self.module.display_symbol(symbol).fmt(f),
            Operand::Symbol(symbol, offset) => {
                write!(f, "{}{offset:+}", self.module.display_symbol(symbol))
            }
        })
    }

    fn typed(self, id: LocalId) -> impl Display {
        let ty = self.body.locals.get(id).map_or("?", |local| local.ty.name());
        from_fn(move |f| write!(f, "{}: {ty}", self.operand(id.into())))
    }
}

impl Display for Signature {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{}({})", self.convention, list(&self.params))?;
        self.result.map_or(Ok(()), |ty| write!(f, " -> {ty}"))
    }
}

fn prefix(linkage: Linkage) -> String {
    if linkage == Linkage::Private { String::new() } else { format!("{linkage} ") }
}

fn list(items: impl IntoIterator<Item: Display> + Clone) -> impl Display {
    from_fn(move |f| {
        for (index, item) in items.clone().into_iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    })
}

fn name(text: &str) -> impl Display {
    from_fn(move |f| if is_identifier(text) { text.fmt(f) } else { quoted(text.as_bytes()).fmt(f) })
}

fn quoted(bytes: &[u8]) -> impl Display {
    from_fn(move |f| {
        f.write_char('"')?;
        for &byte in bytes {
            match byte {
                b' '..=b'~' if byte != b'"' && byte != b'\\' => f.write_char(byte.into())?,
                _ => write!(f, "\\{byte:02x}")?,
            }
        }
        f.write_char('"')
    })
}

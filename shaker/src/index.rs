//! A description, arranged for looking things up.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{BasicId, Encoding, KindId, Program, Symbol};
use wamgen_compiler::description::Machine;
use wamgen_compiler::generator::Generated;
use wamgen_ir::{Body, Exit, FuncId, Linkage, LocalId, Module, Operand, Statement, Terminator};

use crate::Whole;
use crate::roles::{self, Use};

pub struct Index<'a> {
    pub whole: &'a Whole<'a>,
    pub module: &'a Module,
    pub machine: &'a Machine,
    /// The library, if there is one, and then the programs.
    pub programs: Vec<&'a Program>,
    /// For each instruction, what it does with each operand.
    pub uses: Vec<Vec<Use>>,
    /// An instruction that only fails, which can stand where control never comes.
    pub failing: Option<BasicId>,
    /// Whether the description marks all the code that makes symbols, so that others cannot occur.
    pub accounts_for_symbols: bool,
    instructions: FxHashMap<&'a str, BasicId>,
    members: FxHashMap<(KindId, &'a str), FuncId>,
    symbols: FxHashMap<(FuncId, LocalId), &'a Symbol>,
    generated: FxHashMap<FuncId, Generated>,
    missing: Vec<FuncId>,
}

impl<'a> Index<'a> {
    pub fn new(whole: &'a Whole<'a>) -> Option<Self> {
        let (module, machine) = (&whole.description.module, whole.description.machine.as_ref()?);
        let generated: FxHashMap<_, _> = (machine.generated.iter())
            .filter_map(|(name, id)| Some((*id, Generated::named(name)?)))
            .collect();
        let missing = module.functions.iter().filter(|(id, function)| {
            function.linkage == Linkage::Import
                && !generated.contains_key(id)
                && (whole.is_missing)(&function.name)
        });
        let instructions = || machine.instructions.iter();
        let library = whole.library.iter().map(|library| library.program);
        Some(Index {
            whole,
            module,
            machine,
            programs: library.chain(whole.programs.iter().copied()).collect(),
            uses: instructions().map(|it| roles::uses(module, machine, it)).collect(),
            failing: instructions().position(|it| {
                it.operands.is_empty()
                    && module.functions[it.template].body.as_ref().is_some_and(only_fails)
            }),
            accounts_for_symbols: machine.symbol_locals.is_some()
                && generated.values().any(|it| *it == Generated::MakeAnyName),
            instructions: instructions().map(|it| &*it.name).zip(0..).collect(),
            members: members(machine),
            symbols: symbols(module, machine),
            missing: missing.map(|(id, _)| id).collect(),
            generated,
        })
    }

    pub fn is_library(&self, program: usize) -> bool {
        program == 0 && self.whole.library.is_some()
    }

    pub fn instruction(&self, name: &str) -> Option<BasicId> {
        self.instructions.get(name).copied()
    }

    /// The code of the predicate that an operand of an instruction names.
    pub fn member(&self, instruction: BasicId, operand: usize, name: &'a str) -> Option<FuncId> {
        let kind = *self.machine.instructions[instruction].operands.get(operand)?;
        self.members.get(&(kind, name)).copied()
    }

    pub fn members(&self) -> impl Iterator<Item = (&'a str, FuncId)> {
        self.members.iter().map(|((_, name), function)| (*name, *function))
    }

    /// The symbol that an operand of a function is, if it is one.
    pub fn symbol(&self, function: FuncId, operand: Operand) -> Option<&'a Symbol> {
        self.symbols.get(&(function, operand.as_local()?)).copied()
    }

    pub fn generated(&self, function: FuncId) -> Option<Generated> {
        self.generated.get(&function).copied()
    }

    pub fn lacks_functions(&self) -> bool {
        !self.missing.is_empty()
    }

    pub fn is_missing(&self, function: FuncId) -> bool {
        self.missing.contains(&function)
    }
}

fn members(machine: &Machine) -> FxHashMap<(KindId, &str), FuncId> {
    let mut functions = FxHashMap::default();
    for (id, kind) in machine.kinds.iter().enumerate() {
        if let Encoding::Predicate { members } = &kind.operand.encoding {
            let pairs = members.iter().zip(&kind.members);
            functions.extend(pairs.map(|(member, code)| ((id, &*member.name), code.function)));
        }
    }
    functions
}

fn symbols<'a>(module: &Module, machine: &'a Machine) -> FxHashMap<(FuncId, LocalId), &'a Symbol> {
    let mut values = FxHashMap::default();
    for (id, function) in module.functions.iter() {
        for block in function.body.iter().flat_map(|body| body.blocks.values()) {
            for statement in &block.statements {
                if let Statement::Copy { to, from: Operand::Const(_, value) } = *statement {
                    values.insert((id, to), value as u32);
                }
            }
        }
    }
    let symbol = |value| &machine.symbols[machine.symbol_encoding.number(value) as usize];
    let places = machine.symbol_locals.iter().flatten();
    places.filter_map(|place| Some((*place, symbol(*values.get(place)?)))).collect()
}

fn only_fails(body: &Body) -> bool {
    body.blocks.values().all(|block| {
        block.statements.is_empty()
            && matches!(block.terminator, Terminator::Jump(_) | Terminator::Exit(Exit::Fail))
    })
}

//! The description without what is not reached.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use wamgen_bytecode::{BasicId, Encoding, Instruction, Item, Operand, Program, Symbol, Unit};
use wamgen_compiler::Description;
use wamgen_compiler::description::{Machine, PartRequest};
use wamgen_compiler::generator::{self, Generated};
use wamgen_ir as ir;
use wamgen_ir::{Block, Body, Callee, FuncId, Linkage, Statement, Terminator, Type};

use crate::facts::final_test;
use crate::reach::{Node, Reach};

/// `programs` are those that will be linked, and `units` says what each of their units was.
pub fn shake<'a>(reach: &Reach<'a>, programs: &[Program], units: &[Node<'a>]) -> Description {
    let index = reach.index;
    let all = 0..index.machine.instructions.len();
    let kept: Vec<BasicId> = all.filter(|basic| reach.has(Node::Instruction(*basic))).collect();
    let templates = kept.iter().map(|basic| index.machine.instructions[*basic].template);
    let functions = index.module.functions.keys().filter(|id| reach.has(Node::Function(*id)));
    let functions: IndexSet<FuncId> = functions.chain(templates).collect();
    let symbols = index.accounts_for_symbols.then(|| symbol_table(reach, &functions, programs));
    let numbering = Numbering { reach, instructions: &kept, symbols: symbols.as_ref() };

    let mut module = index.module.clone();
    for id in module.functions.keys() {
        let function = &mut module.functions[id];
        let Some(body) = &mut function.body else { continue };
        if functions.contains(&id) {
            numbering.cut_function(id, body);
        } else {
            function.linkage = Linkage::Private;
            body.blocks = [Block::new(Vec::new(), Terminator::Unreachable)].into_iter().collect();
        }
    }
    let mut machine = index.machine.clone();
    let all = programs.iter().flat_map(|it| it.units.iter().map(move |unit| (it, unit)));
    let working = all.zip(units).filter(|(_, node)| may_be_hot(reach, **node));
    keep_entries_for(&mut machine, &working.map(|(unit, _)| unit).collect::<Vec<_>>());
    keep_instructions(&mut machine, &kept);
    machine.symbol_locals = None;
    if let Some(symbols) = symbols {
        machine.symbols = symbols.into_iter().collect();
    }
    let programs: Vec<&Program> = programs.iter().collect();
    generator::trim(&Description { module, machine: Some(machine) }, &programs)
}

/// All that the firmware has. Those of one name stand together, so that each is near its atom.
fn symbol_table(
    reach: &Reach,
    functions: &IndexSet<FuncId>,
    programs: &[Program],
) -> IndexSet<Symbol> {
    let mut arities: IndexMap<&str, BTreeSet<u32>> = IndexMap::new();
    let mut symbols: Vec<&Symbol> = Vec::new();
    for &id in functions {
        let Some(body) = &reach.index.module.functions[id].body else { continue };
        for visit in reach.facts.walk(id, |_| false) {
            let futile = visit.only_way.and(final_test(body, visit.block)).map(|(test, ..)| test);
            let block = &body.blocks[visit.block];
            let mut note = |it: &ir::Operand| symbols.extend(reach.index.symbol(id, *it));
            for statement in &block.statements {
                let is_dropped = match statement {
                    Statement::Call { callee: Callee::Direct(callee), .. } => {
                        marker_result(reach, *callee).is_some()
                    }
                    Statement::Compare { .. } => futile == Some(statement),
                    _ => false,
                };
                if !is_dropped {
                    statement.for_each_operand(&mut note);
                }
            }
            block.terminator.for_each_operand(note);
        }
    }
    for program in programs {
        for unit in &program.units {
            let operands = unit.instructions().flat_map(|it| &it.operands).flat_map(with_keys);
            let ids = operands.filter_map(|operand| match operand {
                Operand::Symbol(id) => Some(*id),
                _ => None,
            });
            symbols.extend([unit.name].into_iter().chain(ids).map(|id| program.symbol(id)));
        }
    }
    for symbol in symbols {
        arities.entry(&symbol.name).or_default().extend([0, symbol.arity]);
    }
    let namesakes = |(name, arities): (&str, BTreeSet<u32>)| -> Vec<Symbol> {
        arities.into_iter().map(|arity| Symbol::new(name, arity)).collect()
    };
    arities.into_iter().flat_map(namesakes).collect()
}

fn with_keys(operand: &Operand) -> impl Iterator<Item = &Operand> {
    let cases = if let Operand::Cases(cases) = operand { &cases[..] } else { &[] };
    [operand].into_iter().chain(cases.iter().map(|(key, _)| key))
}

/// What a call gives if it is only there to guide the shaking. A test that never holds has lost its
/// branch already.
fn marker_result(reach: &Reach, callee: FuncId) -> Option<ir::Operand> {
    match reach.index.generated(callee)? {
        Generated::Emulate | Generated::InstructionTable | Generated::InstructionCode => None,
        _ => Some(ir::Operand::Const(Type::Bool, 1)),
    }
}

/// The instructions and the symbols that stay, in their new order.
struct Numbering<'r, 'a> {
    reach: &'r Reach<'a>,
    instructions: &'r [BasicId],
    symbols: Option<&'r IndexSet<Symbol>>,
}

impl Numbering<'_, '_> {
    fn cut_function(&self, id: FuncId, body: &mut Body) {
        let emptied = body.blocks.keys().map(|_| Block::new(Vec::new(), Terminator::Unreachable));
        let emptied = emptied.collect();
        let whole = std::mem::replace(&mut body.blocks, emptied);
        for visit in self.reach.facts.walk(id, |_| false) {
            let mut block = whole[visit.block].clone();
            block.terminator = visit.only_way.map_or(block.terminator, Terminator::Jump);
            block.statements.retain_mut(|statement| self.renumber(id, statement));
            body.blocks[visit.block] = block;
        }
    }

    /// Says whether the statement is still needed.
    fn renumber(&self, function: FuncId, statement: &mut Statement) -> bool {
        let index = self.reach.index;
        match statement {
            Statement::Copy { to, from: ir::Operand::Const(_, value) } => {
                let symbol = index.symbol(function, (*to).into());
                if let Some(number) = symbol.and_then(|it| self.symbols?.get_index_of(it)) {
                    *value = index.machine.symbol_encoding.value(number as u32).into();
                }
            }
            Statement::Call { to, callee: Callee::Direct(callee), args } => {
                if let Some(from) = marker_result(self.reach, *callee) {
                    let Some(to) = *to else { return false };
                    *statement = Statement::Copy { to, from };
                } else if index.generated(*callee) == Some(Generated::InstructionCode)
                    && let ir::Operand::Const(_, basic) = &mut args[1]
                {
                    *basic = self.instructions.partition_point(|it| (*it as u64) < *basic) as u64;
                }
            }
            _ => {}
        }
        true
    }
}

/// The program's own code may be, and the library's loops that are not only for starting and reporting.
fn may_be_hot<'a>(reach: &Reach<'a>, node: Node<'a>) -> bool {
    let Node::Unit(at, number) = node else { return false };
    let code = reach.index.programs[at].units[number].instructions();
    let is_loop = code.flat_map(|it| &it.operands).any(|it| *it == Operand::Unit(number as u32));
    !reach.index.is_library(at) || (is_loop && !reach.is_for_any_program(node))
}

/// A merged or specialised instruction takes flash, so it must serve one of these units.
fn keep_entries_for(machine: &mut Machine, units: &[(&Program, &Unit)]) {
    let mut requests = std::mem::take(&mut machine.requests);
    requests.retain(|request| {
        let parts = request.parts.iter().cycle();
        let parts: Vec<_> =
            parts.take(request.parts.len() * if request.repeated { 2 } else { 1 }).collect();
        units.iter().any(|(program, unit)| {
            unit.code.windows(parts.len()).any(|run| {
                run.iter().map(Item::instruction).zip(&parts).all(|(instruction, part)| {
                    instruction.is_some_and(|it| fits(machine, program, it, part))
                })
            })
        })
    });
    machine.requests = requests;
}

/// A part that fixes a symbol fits nothing, since symbols are about to get other numbers.
fn fits(
    machine: &Machine,
    program: &Program,
    instruction: &Instruction,
    part: &PartRequest,
) -> bool {
    let wanted = &machine.instructions[part.basic];
    let stored = |operand: &Operand, encoding: &Encoding| match (operand, encoding) {
        (Operand::Integer(value), _) => encoding.integers()?.encode(*value),
        (Operand::Float(value), _) => Some(value.to_bits() as i64),
        (Operand::Predicate(name), Encoding::Predicate { members }) => {
            let name = &program.symbol(*name).name;
            members.iter().position(|member| member.name == *name).map(|at| at as i64)
        }
        _ => None,
    };
    let mut operands = instruction.operands.iter().zip(&wanted.operands).zip(&part.fixed);
    program.symbol(instruction.name).name == wanted.name
        && operands.all(|((operand, kind), fixed)| {
            fixed.is_none() || *fixed == stored(operand, &machine.kinds[*kind].operand.encoding)
        })
}

fn keep_instructions(machine: &mut Machine, kept: &[BasicId]) {
    machine.instructions = kept.iter().map(|basic| machine.instructions[*basic].clone()).collect();
    machine.requests.retain_mut(|request| {
        let renumber = |part: &mut PartRequest| {
            kept.binary_search(&part.basic).map(|basic| part.basic = basic).is_ok()
        };
        request.parts.iter_mut().all(renumber)
    });
}

//! The bytecode without what is not reached.

use rustc_hash::{FxHashMap, FxHashSet};
use wamgen_bytecode::{Instruction, Item, Label, Operand, Program, Symbol, SymbolId, Unit};

use crate::idle::{drop_idle, idle_instructions};
use crate::library::{self, Library};
use crate::reach::{Node, Reach};

/// Stands for names that are never shown or called. Only their arities matter.
const NAMELESS: &str = "$private";
/// Stands in tests for symbols that no term can hold. A running program cannot spell it.
const ABSENT: &str = "$library absent";

/// The programs, and what each of their units was, in the order of linking.
pub fn shake<'a>(reach: &Reach<'a>) -> (Vec<Program>, Vec<Node<'a>>) {
    let index = reach.index;
    let mut programs: Vec<Program> = index.programs.iter().map(|it| (*it).clone()).collect();
    let (mut units, idle) = (Vec::new(), idle_instructions(reach));
    for (at, program) in programs.iter_mut().enumerate() {
        let all = (0..program.units.len()).map(|unit| Node::Unit(at, unit));
        units.extend(all.filter(|unit| reach.has(*unit)));
        let mut symbols = NewSymbols { all: &mut program.symbols, made: FxHashMap::default() };
        for (number, unit) in program.units.iter_mut().enumerate() {
            if let Some(library) = index.whole.library.filter(|_| index.is_library(at)) {
                let Some(reached) = reach.items.get(&number) else { continue };
                cut_unreached(reach, library, unit, reached, &mut symbols);
                forget_own_name(reach, library, unit, &mut symbols);
            }
            drop_idle(reach, &idle, index.programs[at], unit);
            if index.whole.library.is_some() {
                forget_operand_names(reach, index.programs[at], unit, &mut symbols);
            }
        }
        wamgen_bytecode::retain_units(program, |unit| reach.has(Node::Unit(at, unit)));
    }
    (programs, units)
}

/// Whether the name of a symbol that an instruction only notes can go: it is never shown if it is
/// internal, or if the instruction finds its unit by a label.
pub fn needs_no_name(instruction: &Instruction, symbol: &Symbol) -> bool {
    let is_label = |operand: &Operand| matches!(operand, Operand::Unit(_) | Operand::Label(_));
    library::is_internal(symbol) || instruction.operands.iter().any(is_label)
}

struct NewSymbols<'p> {
    all: &'p mut Vec<Symbol>,
    made: FxHashMap<Symbol, SymbolId>,
}

impl NewSymbols<'_> {
    fn get(&mut self, name: &str, arity: u32) -> SymbolId {
        *self.made.entry(Symbol::new(name, arity)).or_insert_with_key(|symbol| {
            self.all.push(symbol.clone());
            SymbolId(self.all.len() as u32 - 1)
        })
    }
}

/// Leaves a failure in place of each stretch of code that other code still seems to lead to.
fn cut_unreached<'a>(
    reach: &Reach<'a>,
    library: Library<'a>,
    unit: &mut Unit,
    reached: &[bool],
    symbols: &mut NewSymbols,
) {
    let Some(failing) = reach.index.failing else { return };
    let name = symbols.get(&reach.index.machine.instructions[failing].name, 0);
    let mut targets: FxHashSet<Label> = FxHashSet::default();
    for (item, _) in unit.code.iter_mut().zip(reached).filter(|(_, reached)| **reached) {
        let Item::Instruction(instruction) = item else { continue };
        for operand in &mut instruction.operands {
            drop_absent_cases(reach, library.program, operand, symbols);
            targets.extend(operand.labels());
        }
    }
    let (mut code, mut is_led_to) = (Vec::new(), true);
    for (item, reached) in std::mem::take(&mut unit.code).into_iter().zip(reached) {
        match item {
            Item::Label(label) if targets.contains(&label) => {
                code.push(item);
                is_led_to = true;
            }
            Item::Label(_) => {}
            Item::Instruction(ref instruction) if *reached => {
                is_led_to = may_go_on(reach, library.program, instruction);
                code.push(item);
            }
            Item::Instruction(_) if std::mem::take(&mut is_led_to) => {
                code.push(Item::Instruction(Instruction { name, operands: Default::default() }));
            }
            Item::Instruction(_) => {}
        }
    }
    unit.code = code;
}

fn may_go_on(reach: &Reach, program: &Program, instruction: &Instruction) -> bool {
    let basic = reach.index.instruction(&program.symbol(instruction.name).name);
    basic.is_none_or(|basic| reach.find_exits(basic, 0).goes_on)
}

fn drop_absent_cases<'a>(
    reach: &Reach<'a>,
    program: &'a Program,
    operand: &mut Operand,
    symbols: &mut NewSymbols,
) {
    let Operand::Cases(cases) = operand else { return };
    let mut open = cases.to_vec();
    open.retain(|(key, _)| !reach.is_absent(program, key));
    if let (None, Some((_, label))) = (open.first(), cases.first()) {
        open.push((Operand::Symbol(symbols.get(ABSENT, 0)), *label));
    }
    *cases = open.into();
}

fn forget_own_name<'a>(
    reach: &Reach<'a>,
    library: Library<'a>,
    unit: &mut Unit,
    symbols: &mut NewSymbols,
) {
    let name = library.program.symbol(unit.name);
    if !library.is_visible(unit) || (library::is_internal(name) && !reach.wanted.contains(name)) {
        unit.name = symbols.get(NAMELESS, 0);
        unit.flags &= !library.visible_flag;
    }
}

/// Every symbol takes flash and RAM, so those whose names do not matter share a few.
fn forget_operand_names<'a>(
    reach: &Reach<'a>,
    program: &'a Program,
    unit: &mut Unit,
    symbols: &mut NewSymbols,
) {
    for item in &mut unit.code {
        let Item::Instruction(instruction) = item else { continue };
        let name = program.symbols.get(instruction.name.0 as usize);
        let Some(basic) = name.and_then(|name| reach.index.instruction(&name.name)) else {
            continue;
        };
        for (at, role) in reach.index.uses[basic].iter().enumerate() {
            let Some(&Operand::Symbol(id)) = instruction.operands.get(at) else { continue };
            let symbol = program.symbol(id);
            if role.only_notes() && needs_no_name(instruction, symbol) {
                instruction.operands[at] = Operand::Symbol(symbols.get(NAMELESS, symbol.arity));
            } else if !reach.facts.can_occur(symbol) {
                instruction.operands[at] = Operand::Symbol(symbols.get(ABSENT, 0));
            }
        }
    }
}

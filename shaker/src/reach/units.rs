//! Follows bytecode: all of a program's, and what control can get to in the library's.

use rustc_hash::FxHashMap;
use wamgen_bytecode::{BasicId, Instruction, Item, Label, Operand, Program, Unit};
use wamgen_ir::{Callee, Comparison, Exit, Statement, Terminator};

use super::{Node, Reach};
use crate::library::{self, Library};
use crate::literals::{Directive, Literals};
use crate::roles::{NEXT_ADDRESS, parameter};

/// The ways out of an instruction.
#[derive(Clone, Copy)]
pub struct Exits {
    /// Control may come to the next instruction, at once or by returning.
    pub goes_on: bool,
    /// The operands that may be used.
    operands: u64,
}

/// A set of operands has a bit for each of the first 64. Nothing is assumed of any others.
fn bit(operand: usize) -> u64 {
    1u64.checked_shl(operand as u32).unwrap_or(0)
}

impl Exits {
    fn uses(self, operand: usize) -> bool {
        self.operands & bit(operand) == bit(operand)
    }
}

impl<'a> Reach<'a> {
    pub(super) fn follow_unit(&mut self, program: usize, number: usize) {
        let (index, owner) = (self.index, Node::Unit(program, number));
        let Some(unit) = index.programs[program].units.get(number) else { return };
        match index.whole.library.filter(|_| index.is_library(program)) {
            Some(library) => {
                let items = self.follow_flow(library, unit, owner);
                let code = unit.code.iter().zip(&items).filter(|(_, reached)| **reached);
                let code = code.filter_map(|(item, _)| item.instruction());
                let mut directives = Literals::of(index, library.program, code).directives();
                // The library spells tildes only to explain or to parse directives.
                directives.retain(|directive| matches!(directive, Directive::Whole { .. }));
                self.mention_directives(&directives, owner);
                self.items.insert(number, items);
            }
            None => {
                self.mention(index.programs[program].symbol(unit.name), Some(owner));
                unit.instructions().for_each(|it| self.follow_instruction(program, it, owner));
                self.follow_literals(index.programs[program], unit, owner);
            }
        }
    }

    fn follow_literals(&mut self, program: &'a Program, unit: &'a Unit, owner: Node<'a>) {
        let literals = Literals::of(self.index, program, unit.instructions());
        self.mention_directives(&literals.directives(), owner);
        if let Some(slash) = literals.symbols().find(|symbol| library::is_slash(symbol))
            && !literals.builds_only_indicators(slash)
        {
            self.lead_to(slash, Some(owner), library::program_may_call);
        }
    }

    fn mention_directives(&mut self, directives: &[Directive], owner: Node<'a>) {
        for symbol in self.index.machine.symbols.iter().filter(|_| !directives.is_empty()) {
            if directives.iter().any(|directive| directive.may_be(symbol)) {
                self.mention(symbol, Some(owner));
            }
        }
    }

    /// Says which items of a unit of the library are needed.
    fn follow_flow(&mut self, library: Library<'a>, unit: &'a Unit, owner: Node<'a>) -> Vec<bool> {
        let label = |(at, item): (usize, &Item)| match item {
            Item::Label(label) => Some((*label, at)),
            Item::Instruction(_) => None,
        };
        let labels: FxHashMap<Label, usize> =
            unit.code.iter().enumerate().filter_map(label).collect();
        // Code can be cut out only if there is an instruction to leave in its place.
        let mut pending = match self.index.failing {
            Some(_) => vec![0],
            None => (0..unit.code.len()).collect(),
        };
        let mut reached = vec![false; unit.code.len()];
        while let Some(at) = pending.pop() {
            if reached.get(at) != Some(&false) || self.is_idle_declaration(library, unit, at) {
                continue;
            }
            reached[at] = true;
            let Item::Instruction(instruction) = &unit.code[at] else {
                pending.push(at + 1);
                continue;
            };
            self.follow_instruction(0, instruction, owner);
            let exits = self.exits(library.program, instruction);
            pending.extend(exits.goes_on.then_some(at + 1));
            for (position, operand) in instruction.operands.iter().enumerate() {
                if exits.uses(position) {
                    let open = self.open_labels(library.program, operand);
                    pending.extend(open.iter().filter_map(|label| labels.get(label)));
                }
            }
        }
        for (at, instruction) in read_from_labels(unit, &reached) {
            reached[at] = true;
            self.follow_instruction(0, instruction, owner);
        }
        reached
    }

    fn is_idle_declaration(&self, library: Library<'a>, unit: &Unit, at: usize) -> bool {
        let is_wanted = |name| self.predicates.named(name).any(|it| self.wanted.contains(it.name));
        self.index.failing.is_some()
            && library.declared_at(unit, at).is_some_and(|it| !is_wanted(it))
    }

    fn open_labels(&self, program: &'a Program, operand: &Operand) -> Vec<Label> {
        let Operand::Cases(cases) = operand else { return operand.labels().collect() };
        let open = cases.iter().filter(|(key, _)| !self.is_absent(program, key));
        open.map(|(_, label)| *label).collect()
    }

    /// Whether the operand is a symbol that no term can hold.
    pub fn is_absent(&self, program: &'a Program, operand: &Operand) -> bool {
        matches!(operand, Operand::Symbol(id) if !self.facts.can_occur(program.symbol(*id)))
    }

    fn follow_instruction(&mut self, number: usize, instruction: &'a Instruction, owner: Node<'a>) {
        let (index, program, cause) = (self.index, self.index.programs[number], Some(owner));
        let Some(basic) = index.instruction(&program.symbol(instruction.name).name) else { return };
        self.add(Node::Instruction(basic), cause);
        for (at, (operand, role)) in instruction.operands.iter().zip(&index.uses[basic]).enumerate()
        {
            match operand {
                Operand::Unit(unit) => self.add(Node::Unit(number, *unit as usize), cause),
                Operand::Predicate(name) => {
                    let member = index.member(basic, at, &program.symbol(*name).name);
                    member.into_iter().for_each(|id| self.add(Node::Function(id), cause));
                }
                Operand::Symbol(id) => {
                    let symbol = program.symbol(*id);
                    if role.calls {
                        self.lead_to(symbol, cause, |called, predicate| called == predicate);
                    }
                    if role.only_notes() {
                        if !crate::programs::needs_no_name(instruction, symbol) {
                            self.mention(symbol, cause);
                        }
                    } else if index.is_library(number) {
                        role.builds().then(|| self.build(symbol, cause));
                    } else if library::is_slash(symbol) {
                        self.mention(symbol, cause);
                    } else if role.builds() || !role.calls {
                        self.facts.named_by_program.insert(symbol);
                        self.lead_to(symbol, cause, library::program_may_call);
                    }
                }
                _ => {}
            }
        }
    }

    fn exits(&mut self, program: &'a Program, instruction: &Instruction) -> Exits {
        let index = self.index;
        let Some(basic) = index.instruction(&program.symbol(instruction.name).name) else {
            return Exits { goes_on: true, operands: u64::MAX };
        };
        let is_futile = |(at, operand): &(usize, &Operand)| match operand {
            Operand::Predicate(name) => (index.member(basic, *at, &program.symbol(*name).name))
                .is_some_and(|member| !self.facts.succeeding.contains(&member)),
            _ => self.is_absent(program, operand),
        };
        let futile = instruction.operands.iter().enumerate().filter(is_futile);
        let futile = futile.fold(0, |set, (at, _)| set | bit(at));
        if !self.exits.contains_key(&(basic, futile)) {
            self.exits.insert((basic, futile), self.find_exits(basic, futile));
        }
        self.exits[&(basic, futile)]
    }

    /// Nothing equals a `futile` operand that is a symbol, and one that is a predicate always fails.
    pub fn find_exits(&self, basic: BasicId, futile: u64) -> Exits {
        let (uses, template) =
            (&self.index.uses[basic], self.index.machine.instructions[basic].template);
        let is_futile = |operand| {
            uses.iter().enumerate().any(|(at, role)| futile & bit(at) != 0 && role.is(operand))
        };
        let never_holds = |test: &Statement| match test {
            Statement::Compare { op: Comparison::Equal, left, right, .. } => {
                is_futile(*left) || is_futile(*right)
            }
            Statement::Call { callee: Callee::Indirect(callee, _), .. } => is_futile(*callee),
            _ => false,
        };
        let mut exits = Exits { goes_on: false, operands: 0 };
        let body = self.index.module.functions[template].body.iter();
        for body in body {
            for visit in self.facts.walk(template, never_holds) {
                let block = &body.blocks[visit.block];
                exits.goes_on |= block.terminator == Terminator::Exit(Exit::Next);
                block.for_each_operand(|operand| {
                    exits.goes_on |= *operand == NEXT_ADDRESS;
                    let used = (0..uses.len()).find(|at| *operand == parameter(*at).into());
                    exits.operands |= used.map_or(0, bit);
                });
            }
        }
        exits
    }
}

/// The instructions that are never run, but whose last operand may be read from a label after them.
pub fn read_from_labels<'u>(unit: &'u Unit, reached: &[bool]) -> Vec<(usize, &'u Instruction)> {
    let precedes_target = |at: usize| {
        let mut labels =
            (at + 1..).take_while(|it| matches!(unit.code.get(*it), Some(Item::Label(_))));
        labels.any(|label| reached[label])
    };
    let instructions =
        unit.code.iter().enumerate().filter_map(|(at, item)| Some((at, item.instruction()?)));
    instructions
        .filter(|(at, it)| {
            !reached[*at] && matches!(it.operands[..], [Operand::Bytes(_)]) && precedes_target(*at)
        })
        .collect()
}

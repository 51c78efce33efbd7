//! Which registers each function may read or write, itself or through what it calls.

use wamgen_ir::passes::{FieldUse, Offset, Pointers};
use wamgen_ir::{
    Callee, Entity, FuncId, Function, LocalId, Module, Operand, Statement, Symbol, Terminator,
};

use super::plan::frame_of;
use crate::description::Machine;

/// A bit for each register. The mode has the first to itself, and the last may stand for many.
type Registers = u128;
const MODE: Registers = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Summary {
    reads: Registers,
    writes: Registers,
}

impl Summary {
    /// Code that has the state may call back into the machine, though never to use the mode.
    const FOREIGN: Self = Self { reads: !MODE, writes: !MODE };

    fn add(&mut self, other: Self) {
        self.reads |= other.reads;
        self.writes |= other.writes;
    }
}

pub(super) struct Effects {
    /// The offset and the bit of each register, by offset.
    bits: Vec<(i64, Registers)>,
    /// Those that a computed address may lead to.
    addressable: Registers,
    /// Those whose address is somewhere stored or returned.
    exposed: Registers,
    /// Whether the address of the whole state may reach foreign code.
    state_escapes: bool,
    functions: Vec<Summary>,
    indirect: Summary,
    cold: Vec<bool>,
}

impl Effects {
    pub fn new(module: &Module, machine: &Machine) -> Self {
        let mode = machine.mode.as_ref().map(|mode| mode.register);
        let (mut bits, mut addressable) = (Vec::new(), 0);
        // Bits may run out, so they go first to the registers for which precision matters most.
        let mut registers: Vec<_> = machine.registers.iter().enumerate().collect();
        registers.sort_by_key(|(_, register)| (!register.pinned, register.scalar.is_some()));
        for (rank, (index, register)) in registers.into_iter().enumerate() {
            let bit = if Some(index) == mode { MODE } else { 2 << rank.min(126) };
            addressable |= if register.pinned { 0 } else { bit & !MODE };
            bits.push((register.offset.into(), bit));
        }
        bits.sort_unstable();
        let cold = module.functions.values().map(|function| function.cold).collect();
        let indirect = Summary::FOREIGN;
        let mut effects = Self {
            bits,
            addressable,
            exposed: 0,
            state_escapes: false,
            functions: Vec::new(),
            indirect,
            cold,
        };

        let (mut calls, mut taken) = (Vec::new(), Vec::new());
        for (id, function) in module.functions.iter() {
            let own = effects.own(function, module, machine, |callee| calls.push((id, callee)));
            effects.functions.push(own);
            for block in function.body.iter().flat_map(|body| body.blocks.values()) {
                block.for_each_operand(|operand| {
                    if let Operand::Symbol(Symbol::Function(id), _) = *operand {
                        taken.push(id);
                    }
                });
            }
        }
        taken.extend(machine.kinds.iter().flat_map(|kind| &kind.members).map(|it| it.function));
        for (id, _) in module.functions.iter().filter(|(_, function)| function.body.is_none()) {
            if effects.state_escapes || !is_foreign(id, module, machine) {
                effects.functions[id.index()] = Summary::FOREIGN;
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            taken.iter().for_each(|id| effects.indirect.add(effects.functions[id.index()]));
            for &(caller, callee) in &calls {
                let theirs = callee.map_or(effects.indirect, |id| effects.functions[id.index()]);
                let before = effects.functions[caller.index()];
                effects.functions[caller.index()].add(theirs);
                changed |= effects.functions[caller.index()] != before;
            }
        }
        effects
    }

    /// What a function does without its calls. `call` gets `None` for an indirect one.
    fn own(
        &mut self,
        function: &Function,
        module: &Module,
        machine: &Machine,
        mut call: impl FnMut(Option<FuncId>),
    ) -> Summary {
        let mut summary = Summary::default();
        let frame = frame_of(function, module.layout.word);
        let Some(body) = function.body.as_ref().filter(|_| frame.params > 0) else {
            return summary;
        };
        let pointers = Pointers::new(body, frame, LocalId(0));
        for block in body.blocks.values() {
            for statement in &block.statements {
                match statement {
                    Statement::Load { address, .. } => {
                        summary.reads |= self.reached(pointers.target(*address))
                    }
                    Statement::Store { address, value } => {
                        summary.writes |= self.reached(pointers.target(*address));
                        self.expose(pointers.offset(*value));
                    }
                    Statement::Call { callee, args, .. } => {
                        if pointers.are_passed(args) {
                            summary
                                .add(Summary { reads: self.addressable, writes: self.addressable });
                        }
                        let is_foreign = matches!(*callee, Callee::Direct(id) if is_foreign(id, module, machine));
                        let mut passed = args.iter().skip(usize::from(!is_foreign));
                        self.state_escapes |=
                            passed.any(|&it| pointers.offset(it) == Some(Offset::Exact(0)));
                        call(match callee {
                            Callee::Direct(id) => Some(*id),
                            Callee::Indirect(..) => None,
                        });
                    }
                    _ => {}
                }
            }
            if let Terminator::Return(Some(value)) = block.terminator {
                self.expose(pointers.offset(value));
            }
        }
        summary
    }

    fn bit(&self, offset: i64) -> Registers {
        let after = self.bits.partition_point(|&(start, _)| start <= offset);
        after.checked_sub(1).map_or(0, |index| self.bits[index].1)
    }

    fn reached(&self, offset: Option<Offset>) -> Registers {
        match offset {
            None => 0,
            Some(Offset::Exact(offset)) => self.bit(offset),
            Some(Offset::Near(_)) => self.addressable,
        }
    }

    fn expose(&mut self, pointer: Option<Offset>) {
        self.state_escapes |= pointer == Some(Offset::Exact(0));
        self.exposed |= pointer.map_or(0, |pointer| self.bit(pointer.bytes()));
    }

    /// Whether a call may read the register at this offset, and whether it may write it.
    pub fn of_call(&self, callee: &Callee, offset: i32) -> (bool, bool) {
        let summary = match callee {
            Callee::Direct(id) => self.functions.get(id.index()).unwrap_or(&Summary::FOREIGN),
            Callee::Indirect(..) => &self.indirect,
        };
        let bit = self.bit(offset.into());
        (summary.reads & bit != 0, summary.writes & bit != 0)
    }
}

fn is_foreign(id: FuncId, module: &Module, machine: &Machine) -> bool {
    module.functions[id].body.is_none() && machine.generated.iter().all(|it| it.1 != id)
}

impl FieldUse for Effects {
    fn is_private(&self, offset: i32) -> bool {
        self.bit(offset.into()) & self.exposed & self.addressable == 0
    }

    fn may_read(&self, callee: &Callee, offset: i32) -> bool {
        self.of_call(callee, offset).0
    }

    fn may_write(&self, callee: &Callee, offset: i32) -> bool {
        self.of_call(callee, offset).1
    }

    fn is_cold(&self, function: FuncId) -> bool {
        self.cold.get(function.index()) == Some(&true)
    }
}

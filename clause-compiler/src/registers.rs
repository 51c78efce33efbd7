//! Register allocation.
//!
//! Each temporary is assigned once, so one scan forward is enough: a temporary gets the register
//! that it is later moved to if that is free, and then the move disappears.

use crate::code::{Code, Destination, Operand, Source, Step, Temp};
use crate::liveness::{Change, Liveness};

/// Gives the register of each temporary, and turns parallel moves into instructions. The error is a
/// temporary that finds no room in `limit` registers.
pub(crate) fn allocate(code: &mut Code, limit: u32) -> Result<Registers, Temp> {
    let steps = std::mem::take(&mut code.steps);
    let mut liveness = Liveness::of(&steps, code, limit)?;
    let mut allocator = Allocator::new(&steps, code);
    code.steps.reserve(steps.len());
    for (index, mut step) in steps.into_iter().enumerate() {
        allocator.start_step(std::iter::from_fn(|| liveness.next_change(index)));
        if let Step::Moves(moves) = step {
            allocator.moves(moves, code);
            continue;
        }
        if let Step::Instruction(instruction) = &mut step {
            for temp in instruction.definitions() {
                allocator.assign(temp, None);
            }
            if let &[ref before @ .., Operand::Site { has_frame }, slots] = instruction.operands {
                let site = allocator.registers.site(has_frame, &liveness.next_site());
                let site = Operand::Registers(code.arena.alloc_slice_copy(&site));
                instruction.operands =
                    code.arena.alloc_slice_copy(&[before, &[site, slots]].concat());
            }
        }
        code.steps.push(step);
    }
    // The last register is left for breaking cycles of moves.
    let is_beyond = |register: &Option<u32>| register.is_some_and(|number| number >= limit - 1);
    match allocator.registers.0.iter().position(is_beyond) {
        Some(temp) => Err(Temp(temp as u32)),
        None => Ok(allocator.registers),
    }
}

pub(crate) struct Registers(Vec<Option<u32>>);

impl Registers {
    fn get(&self, temp: Temp) -> Option<u32> {
        self.0[temp.0 as usize]
    }

    /// A byte that tells whether there is a frame, and a bit for each register that is in use.
    fn site(&self, has_frame: bool, in_use: &[Temp]) -> Vec<u8> {
        let mut bytes = vec![u8::from(has_frame)];
        for register in in_use.iter().map(|&temp| self.of(temp) as usize) {
            bytes.resize(bytes.len().max(register / 8 + 2), 0);
            bytes[register / 8 + 1] |= 1 << (register % 8);
        }
        bytes
    }

    pub fn of(&self, temp: Temp) -> u32 {
        self.get(temp).expect("a temporary is assigned before it is used")
    }
}

struct Allocator {
    registers: Registers,
    /// Where each temporary is first moved to.
    wishes: Vec<Option<Destination>>,
    /// No call has an argument from this register on.
    first_spare: u32,
    /// For each temporary, whether it is needed after the current step.
    is_needed: Vec<bool>,
    /// The registers that the current step itself uses.
    taken: Vec<u32>,
    /// For each register, how often it is `taken` or holds a temporary that is needed.
    claims: Vec<u32>,
}

impl Allocator {
    fn new(steps: &[Step], code: &Code) -> Self {
        let mut registers = vec![None; code.temps as usize];
        (0..=code.arity).for_each(|number| registers[number as usize] = Some(number));
        let mut wishes = vec![None; code.temps as usize];
        let mut first_spare = code.arity + 1;
        for step in steps {
            let Step::Moves(moves) = step else { continue };
            for &(source, destination) in *moves {
                if let Source::Temp(temp) = source {
                    wishes[temp.0 as usize].get_or_insert(destination);
                }
                if let Destination::Argument(number) = destination {
                    first_spare = first_spare.max(number + 1);
                }
            }
        }
        let (is_needed, taken, claims) = (vec![false; code.temps as usize], Vec::new(), Vec::new());
        Self { registers: Registers(registers), wishes, first_spare, is_needed, taken, claims }
    }

    fn start_step(&mut self, changes: impl Iterator<Item = Change>) {
        self.taken.drain(..).for_each(|register| self.claims[register as usize] -= 1);
        for Change { temp, is_needed, .. } in changes {
            self.is_needed[temp.0 as usize] = is_needed;
            match self.registers.get(temp) {
                Some(register) if is_needed => self.claim(register),
                Some(register) => self.claims[register as usize] -= 1,
                None => {}
            }
        }
    }

    fn claim(&mut self, register: u32) {
        self.claims.resize(self.claims.len().max(register as usize + 1), 0);
        self.claims[register as usize] += 1;
    }

    fn wish(&self, temp: Temp) -> Option<u32> {
        match self.wishes[temp.0 as usize]? {
            Destination::Argument(number) => Some(number),
            Destination::Temp(joined) => self.registers.get(joined).or_else(|| self.wish(joined)),
        }
    }

    fn is_free(&self, register: u32) -> bool {
        self.claims.get(register as usize).is_none_or(|&claims| claims == 0)
    }

    fn spare(&self) -> u32 {
        (self.first_spare..).find(|&register| self.is_free(register)).unwrap_or(u32::MAX)
    }

    fn take(&mut self, register: u32) {
        self.claim(register);
        self.taken.push(register);
    }

    fn assign(&mut self, temp: Temp, second_choice: Option<u32>) -> u32 {
        let register = self.registers.get(temp).unwrap_or_else(|| {
            let mut choices = self.wish(temp).into_iter().chain(second_choice);
            let register = choices.find(|&it| self.is_free(it)).unwrap_or_else(|| self.spare());
            self.registers.0[temp.0 as usize] = Some(register);
            if self.is_needed[temp.0 as usize] {
                self.claim(register);
            }
            register
        });
        self.take(register);
        register
    }

    fn moves(&mut self, moves: &[(Source, Destination)], code: &mut Code) {
        let (mut copies, mut loads) = (Vec::new(), Vec::new());
        for &(source, destination) in moves {
            let from = match source {
                Source::Temp(temp) => Some(self.registers.of(temp)),
                _ => None,
            };
            let to = match destination {
                Destination::Argument(number) => number,
                Destination::Temp(temp) => self.assign(temp, from),
            };
            match from {
                Some(from) if from == to => {}
                Some(from) => copies.push((from, to)),
                None => loads.push((source, to)),
            }
        }
        copies.iter().for_each(|&(from, _)| self.take(from));
        copy_in_order(copies, self.spare(), code);
        // Keeping like instructions together makes sequences that are worth merging recur.
        loads.sort_by_key(|(source, _)| match source {
            Source::Slot(_) => 0,
            Source::Constant(_) | Source::Temp(_) => 1,
            Source::Variable(_) => 2,
        });
        for (source, to) in loads {
            match source {
                Source::Slot(slot) => code.emit("move_yx", &[slot.into(), to.into()]),
                Source::Constant(constant) => {
                    code.emit("put_constant", &[constant.into(), to.into()])
                }
                Source::Variable(Some(slot)) => {
                    code.emit("put_variable_yx", &[slot.into(), to.into()])
                }
                Source::Variable(None) => code.emit("put_variable_x", &[to.into()]),
                Source::Temp(_) => {}
            }
        }
    }
}

/// No register is overwritten before it has been read. A cycle is broken through `scratch`.
fn copy_in_order(mut copies: Vec<(u32, u32)>, scratch: u32, code: &mut Code) {
    while !copies.is_empty() {
        let ready = copies.iter().position(|&(_, to)| copies.iter().all(|&(from, _)| from != to));
        let (from, to) = ready.map_or((copies[0].1, scratch), |index| copies.remove(index));
        if ready.is_none() {
            copies.iter_mut().filter(|copy| copy.0 == from).for_each(|copy| copy.0 = scratch);
        }
        code.emit("move_xx", &[from.into(), to.into()]);
    }
}

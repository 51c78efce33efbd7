//! Register allocation.
//!
//! Each temporary is assigned once, so one scan forward is enough: a temporary gets the register
//! that it is later moved to if that is free, and then the move disappears.

use crate::code::{Arguments, Code, Destination, Instruction, Operand, Source, Step, Temp};

/// Gives the register of each temporary, and turns parallel moves into instructions. The error is a
/// temporary that finds no room in `limit` registers.
pub(crate) fn allocate(code: &mut Code, limit: u32) -> Result<Registers, Temp> {
    let steps = std::mem::take(&mut code.steps);
    let liveness = Liveness::of(&steps, code, limit)?;
    let mut allocator = Allocator::new(&steps, code);
    code.steps.reserve(steps.len());
    for (index, step) in steps.into_iter().enumerate() {
        allocator.occupy(liveness.after(index));
        if let Step::Moves(moves) = step {
            allocator.moves(moves, code);
            continue;
        }
        if let Step::Instruction(instruction) = step {
            for temp in definitions(&instruction) {
                allocator.assign(temp, None);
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

    pub fn of(&self, temp: Temp) -> u32 {
        self.get(temp).expect("a temporary is assigned before it is used")
    }
}

/// The temporaries that are needed after each step, on the path that falls through.
struct Liveness {
    temps: Vec<Temp>,
    ranges: Vec<(u32, u32)>,
}

impl Liveness {
    fn of(steps: &[Step], code: &Code, limit: u32) -> Result<Self, Temp> {
        let mut liveness = Self { temps: Vec::new(), ranges: vec![(0, 0); steps.len()] };
        let mut at_label = vec![(0, 0); code.labels as usize];
        let mut live: Vec<Temp> = Vec::new();
        for (index, step) in steps.iter().enumerate().rev() {
            if matches!(step, Step::Instruction(instruction) if !instruction.falls_through()) {
                live.clear();
            }
            live.sort_unstable();
            live.dedup();
            if let Some(&temp) = live.get(limit as usize) {
                return Err(temp);
            }
            // Only a step that assigns needs to know, and a label for the jumps to it.
            if !matches!(step, Step::Instruction(instruction) if definitions(instruction).next().is_none())
            {
                let start = liveness.temps.len() as u32;
                liveness.temps.extend(&live);
                liveness.ranges[index] = (start, liveness.temps.len() as u32);
            }
            match step {
                Step::Label(label) => at_label[label.0 as usize] = liveness.ranges[index],
                Step::Instruction(instruction) => {
                    live.retain(|&temp| !instruction.operands.contains(&Operand::Def(temp)));
                    match instruction.arguments {
                        Arguments::Untouched => {}
                        Arguments::Read(count) => live.extend((0..count).map(Temp)),
                        Arguments::Restored => live.clear(),
                    }
                    live.extend(instruction.operands.iter().filter_map(|operand| match operand {
                        Operand::Use(temp) => Some(*temp),
                        _ => None,
                    }));
                    instruction.for_each_label(|label| {
                        live.extend(liveness.slice(at_label[label.0 as usize]));
                    });
                }
                Step::Moves(moves) => {
                    for (_, destination) in *moves {
                        live.retain(
                            |temp| !matches!(destination, Destination::Temp(to) if to == temp),
                        );
                    }
                    live.extend(moves.iter().filter_map(|(source, _)| match source {
                        Source::Temp(temp) => Some(*temp),
                        _ => None,
                    }));
                }
            }
        }
        Ok(liveness)
    }

    fn slice(&self, (start, end): (u32, u32)) -> &[Temp] {
        &self.temps[start as usize..end as usize]
    }

    fn after(&self, step: usize) -> &[Temp] {
        self.slice(self.ranges[step])
    }
}

fn definitions<'a>(instruction: &Instruction<'a>) -> impl Iterator<Item = Temp> + use<'a> {
    instruction.operands.iter().filter_map(|operand| match operand {
        Operand::Def(temp) => Some(*temp),
        _ => None,
    })
}

struct Allocator {
    registers: Registers,
    /// Where each temporary is first moved to.
    wishes: Vec<Option<Destination>>,
    /// No call has an argument from this register on.
    first_spare: u32,
    /// The registers that hold something which is needed after the current step.
    occupied: Vec<u32>,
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
        Self { registers: Registers(registers), wishes, first_spare, occupied: Vec::new() }
    }

    fn occupy(&mut self, live: &[Temp]) {
        self.occupied.clear();
        self.occupied.extend(live.iter().filter_map(|temp| self.registers.get(*temp)));
        self.occupied.sort_unstable();
    }

    fn wish(&self, temp: Temp) -> Option<u32> {
        match self.wishes[temp.0 as usize]? {
            Destination::Argument(number) => Some(number),
            Destination::Temp(joined) => self.registers.get(joined).or_else(|| self.wish(joined)),
        }
    }

    fn is_free(&self, register: u32) -> bool {
        self.occupied.binary_search(&register).is_err()
    }

    fn spare(&self) -> u32 {
        (self.first_spare..).find(|&register| self.is_free(register)).unwrap_or(u32::MAX)
    }

    fn take(&mut self, register: u32) {
        if let Err(place) = self.occupied.binary_search(&register) {
            self.occupied.insert(place, register);
        }
    }

    fn assign(&mut self, temp: Temp, second_choice: Option<u32>) -> u32 {
        let register = self.registers.get(temp).unwrap_or_else(|| {
            let mut choices = self.wish(temp).into_iter().chain(second_choice);
            choices.find(|&register| self.is_free(register)).unwrap_or_else(|| self.spare())
        });
        self.registers.0[temp.0 as usize] = Some(register);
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

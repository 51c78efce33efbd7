//! Linking programs into one block of bytes that can stand at any address.
//!
//! Each unit is checked and lowered to numbers, rewritten, and written out, followed by the bytes
//! and case tables that it is the first to need. The tables of units and symbols come last.

mod cases;
mod emit;
mod lower;
mod symbols;

pub(crate) use cases::read_cases;

use crate::encoding::Block;
use crate::linked::HEADER_WORDS;
use crate::{CodeError, Fault, InstructionSet, Linked, Packing, Program};
use emit::{Emitter, Misfits};
use lower::Lowering;
use symbols::SymbolTable;

/// Distances are signed 32-bit numbers.
const LARGEST_BLOCK: usize = i32::MAX as usize;

/// Links `programs`, whose units keep their order.
pub fn link(set: &InstructionSet, programs: &[&Program]) -> Result<Linked, CodeError> {
    Ok(link_with(set, &Packing::standard(set), None, programs)?.0)
}

/// As [`link`], after the programs that `base` was linked from. It does not go through their code again.
pub fn link_onto(
    set: &InstructionSet,
    base: &Linked,
    programs: &[&Program],
) -> Result<Linked, CodeError> {
    Ok(link_with(set, &Packing::standard(set), Some(base), programs)?.0)
}

/// Links them as tightly as they allow, for an emulator that is made to read just that.
pub fn link_packed(
    set: &InstructionSet,
    programs: &[&Program],
) -> Result<(Linked, Packing), CodeError> {
    let mut packing = Packing::least(set);
    loop {
        let (linked, misfits) = link_with(set, &packing, None, programs)?;
        if misfits.is_empty() {
            return Ok((linked, packing));
        }
        misfits.into_iter().for_each(|(basic, operand)| packing.widen(basic, operand));
    }
}

/// The result is of use only if there are no misfits.
fn link_with(
    set: &InstructionSet,
    packing: &Packing,
    base: Option<&Linked>,
    programs: &[&Program],
) -> Result<(Linked, Misfits), CodeError> {
    let mut block = Block::new(set.big_endian);
    block.push_words(&[0; HEADER_WORDS]);
    let expected = programs.iter().map(|program| program.symbols.len()).sum::<usize>();
    let mut symbols = match base {
        Some(base) => SymbolTable::after(set, base, programs),
        None => SymbolTable::new(set, expected),
    };
    let mut units: Vec<[u32; 4]> = Vec::new();
    if let Some(base) = base {
        // With room for the tables and a small program, the code is copied only once.
        block.bytes = Vec::with_capacity(base.bytes().len() + base.bytes().len() / 8);
        block.bytes.extend_from_slice(base.before_tables());
        units.extend(base.units().map(|unit| {
            [set.symbol_encoding.value(unit.symbol), unit.flags, unit.code.start, unit.code.end]
        }));
    }
    let mut emitter = Emitter::new(set, packing, block);
    for program in programs {
        let mut lowering = Lowering::new(set, program, &mut symbols);
        let first_unit = units.len();
        for (index, unit) in program.units.iter().enumerate() {
            let lowered = lowering.unit(unit).map_err(|fault| fault.of(program, index))?;
            let code = emitter.unit(lowered);
            units.push([lowered.name, unit.flags, code.start, code.end]);
            if emitter.block.bytes.len() + 16 * units.len() + lowering.symbol_bytes()
                > LARGEST_BLOCK
            {
                return Err(Fault::TooLarge.in_unit().of(program, index));
            }
        }
        emitter.resolve_units(|unit| units[first_unit + unit as usize][2]);
    }

    let mut block = emitter.block;
    block.align(4);
    let unit_table = block.here();
    block.push_words(units.as_flattened());
    let symbol_table = block.here();
    let symbol_count = symbols.write(&mut block);
    let header: [u32; HEADER_WORDS] =
        [block.here(), symbol_count, symbol_table, units.len() as u32, unit_table];
    for (offset, word) in (0..).step_by(4).zip(header) {
        block.set_word(offset, word);
    }
    Ok((Linked::new(set, block), emitter.misfits))
}

/// Checks the names, operand kinds, ranges and labels of `program`, and that control cannot run
/// past the end of a unit.
pub fn check(set: &InstructionSet, program: &Program) -> Result<(), CodeError> {
    let mut symbols = SymbolTable::new(set, program.symbols.len());
    let mut lowering = Lowering::new(set, program, &mut symbols);
    for (index, unit) in program.units.iter().enumerate() {
        lowering.unit(unit).map_err(|fault| fault.of(program, index))?;
    }
    Ok(())
}

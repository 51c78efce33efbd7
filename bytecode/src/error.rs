//! Why a program does not fit an instruction set.

use std::fmt;

use thiserror::Error;

use crate::text::Name;
use crate::{Item, Program, Symbol};

/// A fault in symbolic code, and where it is.
#[derive(Clone, Debug, PartialEq, Error)]
#[error("{place}: {fault}")]
pub struct CodeError {
    pub place: Box<Place>,
    pub fault: Fault,
}

/// Positions count from zero, and print from one.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub unit: usize,
    pub unit_name: Symbol,
    /// The position among the unit's instructions, labels aside, and the instruction's name.
    pub instruction: Option<(usize, String)>,
    pub operand: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Error)]
pub enum Fault {
    #[error("the machine has no such instruction")]
    UnknownInstruction,
    #[error("the instruction takes {expected} operand{}, not {found}", plural(*.expected))]
    OperandCount { expected: usize, found: usize },
    #[error("an operand of kind {kind} is {expected}, not {found}")]
    OperandKind { kind: String, expected: &'static str, found: &'static str },
    #[error("{value} is outside the range of {kind}, which is {min} to {max}")]
    OutOfRange { kind: String, value: i64, min: i64, max: i64 },
    #[error("{name} is not one of the predicates of kind {kind}")]
    UnknownPredicate { kind: String, name: String },
    #[error("the label is not placed before any instruction")]
    DanglingLabel,
    #[error("a label is placed twice")]
    RepeatedLabel,
    #[error("the unit that it refers to has no code")]
    DanglingUnit,
    #[error("two cases have the same key")]
    RepeatedKey,
    #[error("a key of a case table is an integer or a symbol, not {0}")]
    KeyKind(&'static str),
    #[error("control would run past the end of the unit")]
    FallsOffTheEnd,
    #[error("the program has more symbols than the {0} that the machine can number")]
    TooManySymbols(u64),
    #[error("the linked program would be larger than 2 GiB")]
    TooLarge,
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// A [`Fault`] inside a unit that is still to be named. Boxed, to keep results small.
#[derive(Debug)]
pub(crate) struct UnitFault(Box<(Fault, Option<usize>, Option<usize>)>);

impl Fault {
    #[cold]
    pub(crate) fn in_unit(self) -> UnitFault {
        UnitFault(Box::new((self, None, None)))
    }

    #[cold]
    pub(crate) fn in_instruction(self, instruction: usize) -> UnitFault {
        UnitFault(Box::new((self, Some(instruction), None)))
    }

    #[cold]
    pub(crate) fn in_operand(self, instruction: usize, operand: usize) -> UnitFault {
        UnitFault(Box::new((self, Some(instruction), Some(operand))))
    }
}

impl UnitFault {
    pub(crate) fn of(self, program: &Program, unit: usize) -> CodeError {
        let (fault, position, operand) = *self.0;
        let code = &program.units[unit].code;
        let instruction = position.and_then(|position| {
            let instruction = code.iter().filter_map(Item::instruction).nth(position)?;
            Some((position, program.symbol(instruction.name).name.clone()))
        });
        let unit_name = program.symbol(program.units[unit].name).clone();
        CodeError { place: Box::new(Place { unit, unit_name, instruction, operand }), fault }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "in {}/{}", Name(&self.unit_name.name), self.unit_name.arity)?;
        if let Some((position, name)) = &self.instruction {
            write!(f, ", instruction {} ({})", position + 1, Name(name))?;
        }
        if let Some(operand) = self.operand {
            write!(f, ", operand {}", operand + 1)?;
        }
        Ok(())
    }
}

//! The code of one procedure, over temporaries that have no register yet.
//!
//! A temporary is assigned once on any path, and jumps go forward, except to code that needs only
//! the arguments. The first temporaries are the arguments, which are in their registers already.

use bumpalo::Bump;
use wamgen_bytecode::{Label, SymbolId};

use crate::machine::Machine;
use crate::term::Constant;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Temp(pub u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operand<'a> {
    Use(Temp),
    /// An instruction reads all its operands before it writes this one.
    Def(Temp),
    Integer(i64),
    Float(f64),
    Symbol(SymbolId),
    Label(Label),
    Unit(u32),
    Bytes(&'a [u8]),
    Cases(&'a [(Constant, Label)]),
    /// A member of a family, by name.
    Member(&'a str),
    /// The number of slots in the frames of a clause, which is known only at the end.
    FrameSize(usize),
    /// What must be kept while hooks run. It becomes bytes once the registers in use are known.
    Site {
        has_frame: bool,
    },
    /// Those bytes.
    Registers(&'a [u8]),
}

impl From<Constant> for Operand<'_> {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::Atom(name) => Operand::Symbol(name),
            Constant::Small(value) => Operand::Integer(value.into()),
        }
    }
}

impl From<u32> for Operand<'_> {
    fn from(number: u32) -> Self {
        Operand::Integer(number.into())
    }
}

impl From<Label> for Operand<'_> {
    fn from(label: Label) -> Self {
        Operand::Label(label)
    }
}

/// What an instruction does to the argument registers without naming them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arguments {
    Untouched,
    /// Needs this many, as when it saves them.
    Read(u32),
    Restored,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction<'a> {
    pub name: &'static str,
    pub operands: &'a [Operand<'a>],
    pub arguments: Arguments,
    /// Whether control can reach the next step, at once or by returning.
    pub falls_through: bool,
}

impl Instruction<'_> {
    pub fn definitions(&self) -> impl Iterator<Item = Temp> {
        self.operands.iter().filter_map(|operand| match operand {
            Operand::Def(temp) => Some(*temp),
            _ => None,
        })
    }

    pub fn has_site(&self) -> bool {
        matches!(self.operands, [.., Operand::Site { .. } | Operand::Registers(_), _])
    }

    pub fn for_each_label(&self, mut visit: impl FnMut(Label)) {
        for operand in self.operands {
            match *operand {
                Operand::Label(label) => visit(label),
                Operand::Cases(cases) => cases.iter().for_each(|&(_, label)| visit(label)),
                _ => {}
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Temp(Temp),
    Slot(u32),
    Constant(Constant),
    /// A new variable, which may go to a slot as well.
    Variable(Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Destination {
    /// An argument register of the call that follows.
    Argument(u32),
    /// A temporary that several branches assign before they join.
    Temp(Temp),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Label(Label),
    Instruction(Instruction<'a>),
    /// Moves that happen at once.
    Moves(&'a [(Source, Destination)]),
}

pub(crate) struct Code<'a> {
    pub arena: &'a Bump,
    pub machine: &'a Machine<'a>,
    pub arity: u32,
    pub steps: Vec<Step<'a>>,
    pub labels: u32,
    pub temps: u32,
    /// For each clause.
    pub frame_sizes: Vec<u32>,
    /// Each time that a clause is written: the next temporary, and the clause.
    pub first_temps: Vec<(u32, usize)>,
    /// The first clause that went past [`MAX_LOAD`](crate::limits::MAX_LOAD).
    pub overloaded: Option<usize>,
}

impl<'a> Code<'a> {
    /// Where a test that has no alternative goes.
    pub const FAIL: Label = Label(0);

    pub fn new(arena: &'a Bump, machine: &'a Machine, arity: u32, clauses: usize) -> Self {
        Self {
            arena,
            machine,
            arity,
            steps: Vec::new(),
            labels: 1,
            temps: arity + 1,
            frame_sizes: vec![0; clauses],
            first_temps: Vec::new(),
            overloaded: None,
        }
    }

    /// Follows the arguments, and brings the cut level to a clause that several paths share.
    pub fn level(&self) -> Temp {
        Temp(self.arity)
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn new_temp(&mut self) -> Temp {
        self.temps += 1;
        Temp(self.temps - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.steps.push(Step::Label(label));
    }

    pub fn instruction(&self, name: &'static str, operands: &[Operand<'a>]) -> Instruction<'a> {
        Instruction {
            name,
            operands: self.arena.alloc_slice_copy(operands),
            arguments: Arguments::Untouched,
            falls_through: self.machine.goes_on(name).unwrap_or(true),
        }
    }

    pub fn emit(&mut self, name: &'static str, operands: &[Operand<'a>]) {
        self.emit_touching(name, operands, Arguments::Untouched);
    }

    pub fn emit_touching(
        &mut self,
        name: &'static str,
        operands: &[Operand<'a>],
        arguments: Arguments,
    ) {
        self.steps
            .push(Step::Instruction(Instruction { arguments, ..self.instruction(name, operands) }));
    }

    /// Emits the last instruction of a path.
    pub fn leave(&mut self, name: &'static str, operands: &[Operand<'a>]) {
        self.leave_touching(name, operands, Arguments::Untouched);
    }

    pub fn leave_touching(
        &mut self,
        name: &'static str,
        operands: &[Operand<'a>],
        arguments: Arguments,
    ) {
        let falls_through = self.machine.goes_on(name).unwrap_or(false);
        let instruction =
            Instruction { arguments, falls_through, ..self.instruction(name, operands) };
        self.steps.push(Step::Instruction(instruction));
    }

    /// Emits an instruction whose last operand is a new temporary.
    pub fn define(&mut self, name: &'static str, operands: &[Operand<'a>]) -> Temp {
        let temp = self.new_temp();
        let operands: smallvec::SmallVec<[_; 6]> =
            operands.iter().copied().chain([Operand::Def(temp)]).collect();
        self.emit(name, &operands);
        temp
    }

    pub fn moves(&mut self, moves: &[(Source, Destination)]) {
        self.steps.push(Step::Moves(self.arena.alloc_slice_copy(moves)));
    }
}

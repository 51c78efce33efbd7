//! Writing the code of a clause.
//!
//! A variable stays in a temporary for as long as it can. It is saved to the frame just before a
//! call that it must survive, and the frame is allocated only when the first one is.

mod arithmetic;
mod body;
mod branches;
mod frame;
mod head;
mod terms;
mod waking;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use wamgen_bytecode::{Label, SymbolId};

pub(crate) use head::{Argument, Established};

use crate::catalogue::Catalogue;
use crate::code::{Code, Operand, Temp};
use crate::goal::{Clause, Goal, Positions};
use crate::limits::MAX_LOAD;
use crate::term::{Symbols, Var};

/// Where the value of a variable is. One that is nowhere has not occurred yet.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    temp: Option<Temp>,
    /// The slot that is reserved for it.
    slot: Option<u32>,
    /// Whether the slot holds it.
    saved: bool,
    /// For a cut level: what [`State::choices`] was when it was the newest choice point.
    level: Option<i32>,
}

impl Place {
    fn is_seen(self) -> bool {
        self.temp.is_some() || self.saved || self.level.is_some()
    }
}

/// What is known at one point of a clause.
#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Only of the variables in use, so that a long clause costs no more at each goal.
    places: BTreeMap<Var, Place>,
    has_frame: bool,
    slots: u32,
    /// Counts the choice points that the code has made, less those it has removed.
    choices: i32,
    /// Cells pushed since the heap was last checked.
    pushed: u32,
    has_called: bool,
    /// A call may have left a choice point with a clean-up goal.
    may_clean: bool,
    /// An attributed variable may have been bound since hooks last ran.
    may_wake: bool,
}

/// The goals that may still run: a range, and then whatever follows the construct around it.
#[derive(Clone, Copy)]
struct Future<'f> {
    goals: Positions,
    then: Option<&'f Future<'f>>,
}

impl<'f> Future<'f> {
    fn ranges(&self) -> SmallVec<[Positions; 8]> {
        let parts = std::iter::successors(Some(self), |future| future.then);
        parts.map(|future| future.goals).filter(|range| range.start < range.end).collect()
    }

    /// These goals, and then this future.
    fn after(&'f self, goals: &[Goal]) -> Self {
        if goals.is_empty() {
            *self
        } else {
            Future { goals: Positions::of(goals), then: Some(self) }
        }
    }
}

/// How a sequence of goals ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// By leaving the clause.
    Return,
    /// By going on with what follows.
    Continue,
}

/// The return points that have code already: by clause, goal and the slots of the live variables.
type Tails = FxHashMap<(usize, u32, Vec<u32>), Label>;

/// What lasts from one clause of a procedure to the next.
pub(crate) struct Writer<'a> {
    pub code: Code<'a>,
    pub procedure: SymbolId,
    pub catalogue: &'a Catalogue,
    pub symbols: &'a Symbols,
    /// The compound term that the machine's `s` points into, if nothing has moved it.
    pub open: Option<Temp>,
    tails: Tails,
}

impl<'a> Writer<'a> {
    pub fn new(
        code: Code<'a>,
        procedure: SymbolId,
        catalogue: &'a Catalogue,
        symbols: &'a Symbols,
    ) -> Self {
        Self { code, procedure, catalogue, symbols, open: None, tails: Tails::default() }
    }
}

/// Writes code for the terms and goals of one clause.
pub(crate) struct Lowering<'w, 'a> {
    writer: &'w mut Writer<'a>,
    clause: &'w Clause<'a>,
    index: usize,
    state: State,
    /// See [`MAX_LOAD`].
    load: usize,
}

impl<'w, 'a> Lowering<'w, 'a> {
    /// `pushed` is how many cells the code before the clause may have pushed.
    pub fn new(
        writer: &'w mut Writer<'a>,
        clause: &'w Clause<'a>,
        index: usize,
        pushed: u32,
    ) -> Self {
        writer.code.first_temps.push((writer.code.temps, index));
        Self { writer, clause, index, state: State { pushed, ..State::default() }, load: 0 }
    }

    pub fn pushed(&self) -> u32 {
        self.state.pushed
    }

    fn emit(&mut self, name: &'static str, operands: &[Operand<'a>]) {
        self.writer.code.emit(name, operands);
    }

    fn leave(&mut self, name: &'static str, operands: &[Operand<'a>]) {
        self.writer.code.leave(name, operands);
    }

    fn define(&mut self, name: &'static str, operands: &[Operand<'a>]) -> Temp {
        self.writer.code.define(name, operands)
    }

    fn place(&self, var: Var) -> Place {
        self.state.places.get(&var).copied().unwrap_or_default()
    }

    fn place_mut(&mut self, var: Var) -> &mut Place {
        self.state.places.entry(var).or_default()
    }

    /// Forgets the variables that occur only before a goal. False once the clause is past a limit,
    /// and so is not worth finishing.
    fn advance_to(&mut self, goal: &Goal) -> bool {
        let (clause, places) = (self.clause, &mut self.state.places);
        places.retain(|&var, _| var == clause.level || clause.occurs_from(var, goal.at.start));
        self.load += places.len();
        if self.load > MAX_LOAD {
            self.writer.code.overloaded.get_or_insert(self.index);
        }
        self.writer.code.overloaded.is_none() && self.state.slots <= self.writer.code.machine.slots
    }

    fn is_seen(&self, var: Var) -> bool {
        self.place(var).is_seen()
    }

    /// Says that a variable is in a temporary.
    pub fn bind(&mut self, var: Var, temp: Temp) {
        self.place_mut(var).temp = Some(temp);
    }

    /// The variables that have a value which the future needs.
    fn live(&self, future: &Future) -> Vec<Var> {
        let ranges = future.ranges();
        let seen = self.state.places.iter().filter(|(_, place)| place.is_seen());
        seen.map(|(&var, _)| var).filter(|&var| self.clause.occurs_in(var, &ranges)).collect()
    }

    /// Accounts for cells that are about to be pushed.
    fn make_room(&mut self, cells: u32) {
        self.state.pushed += cells;
        if self.state.pushed > self.writer.code.machine.unchecked_cells {
            self.emit("reserve", &[cells.into()]);
            self.state.pushed = 1;
        }
    }
}

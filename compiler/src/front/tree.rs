//! What analysis makes of a predicate for one way of calling it: a tree of steps with known modes
//! and types, in which every unfolded call has been replaced and every choice is an if-then-else.

use smallvec::SmallVec;
use wamgen_syntax::{Atom, Span};

use super::normal::{Binary, Relation, Unary};
use super::program::{Mode, PredicateId};
use super::types::{Ty, Types};

/// An index into [`Body::temporaries`].
pub type TemporaryId = usize;
/// An index into [`Body::cells`].
pub type CellId = usize;
/// An index into [`Body::verdicts`].
pub type TestId = usize;
/// Tells apart the [`Scope`]s of a body.
pub type ScopeId = usize;
/// An index into the specialisations of an analysis.
pub type SpecialisationId = usize;

#[derive(Debug)]
pub struct Specialisation {
    pub predicate: PredicateId,
    pub role: Role,
    /// Types that are still open here are settled anew by each caller.
    pub parameters: Vec<(Mode, Ty)>,
    pub body: Body,
    /// The call that asked for it first.
    pub called_at: Option<Span>,
    /// Known once determinism has been inferred.
    pub can_fail: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Function,
    /// The definition of the alias with this index. Its parameters are the stored operands.
    Instruction(usize),
    Failure,
    /// A predicate that nothing unfolds, analysed only for its errors.
    Unused,
}

#[derive(Debug, Default)]
pub struct Body {
    pub inputs: Vec<TemporaryId>,
    pub steps: Vec<Step>,
    /// Valid after the last step. Empty if control never gets there.
    pub outputs: Vec<Operand>,
    pub temporaries: Vec<Temporary>,
    pub cells: Vec<Cell>,
    /// Literals whose types were open when they were met.
    pub deferred: Vec<Deferred>,
    /// For each test, its outcome if that is always the same.
    pub verdicts: Vec<Option<bool>>,
    pub scopes: usize,
    /// The first thing that only an instruction may do.
    pub needs_instruction: Option<Span>,
    pub uses_next_address: Option<Span>,
}

impl Body {
    /// The value of an integer, an address or a member that is known.
    pub fn integer(&self, operand: Operand, types: &Types) -> Option<i128> {
        match operand {
            Operand::Integer(value, ty) | Operand::Symbol(value, ty) => {
                Some(types.encoding(ty).map_or(value, |it| it.wrap(value)))
            }
            Operand::Member(index) => match &self.deferred[index] {
                Deferred { literal: Untyped::Member(atom), ty, .. } => types.member(*ty, atom),
                _ => None,
            },
            _ => None,
        }
    }

    /// One operand for all that are sure to have the same value.
    pub fn representative(&self, operand: Operand) -> Operand {
        match operand {
            Operand::Temporary(id) => Operand::Temporary(self.temporaries[id].same_as),
            _ => operand,
        }
    }

    /// Where the memory was made, if the operand may point into the predicate's own frame.
    pub fn local_origin(&self, operand: Operand) -> Option<Origin> {
        match operand {
            Operand::Temporary(id) => self.temporaries[id].local_origin,
            _ => None,
        }
    }

    /// The same once types are known: what a call gave is one of its mutables only if it is a mutable.
    pub fn frame_reference(&self, operand: Operand, types: &Types) -> Option<Origin> {
        let Operand::Temporary(id) = operand else { return None };
        let Temporary { ty, local_origin, .. } = self.temporaries[id];
        local_origin.filter(|origin| matches!(origin, Origin::Buffer(_)) || types.is_mutable(ty))
    }
}

/// A value computed at run time. Only [`Step::Move`] and [`Step::Repeat`] set one twice.
#[derive(Debug)]
pub struct Temporary {
    pub ty: Ty,
    pub name: Option<Atom>,
    /// The first temporary that was computed in the same way from the same values.
    pub same_as: TemporaryId,
    pub local_origin: Option<Origin>,
}

/// Memory in a predicate's own frame. Of two that a value may point into, the greater is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Buffer(Span),
    Cell(CellId),
}

/// A local mutable.
#[derive(Debug)]
pub struct Cell {
    pub content: Ty,
    pub name: Option<Atom>,
    pub origin: Span,
    /// Whether it is ever reached through a reference.
    pub addressed: bool,
}

/// An integer that has no type yet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    pub value: i128,
    /// It stands for bits, so it fits an unsigned type even if it is negative.
    pub is_mask: bool,
}

#[derive(Debug)]
pub struct Deferred {
    pub literal: Untyped,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Debug)]
pub enum Untyped {
    Integer(Literal),
    Member(Atom),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Temporary(TemporaryId),
    /// An address or a member of a regtype too.
    Integer(i128, Ty),
    /// The value of a `#name` on bare metal, where it may be renumbered, and so is not computed with.
    Symbol(i128, Ty),
    /// IEEE 754 bits.
    Float(u64),
    /// An index into [`Body::deferred`].
    Member(usize),
    /// An index into the texts of an analysis.
    Text(usize),
    Predicate(SpecialisationId),
    /// The address of the registers.
    State,
    NextAddress,
}

#[derive(Debug)]
pub enum Step {
    Compute(TemporaryId, Computation),
    /// Carries a value to where alternatives meet, or into a loop.
    Move(TemporaryId, Operand),
    Store(Address, Operand),
    Assign(CellId, Operand),
    Test(Test),
    /// A binary operation that fails if its result does not fit.
    Checked(TemporaryId, Computation, Span),
    Call(Call),
    /// Tries the arms in turn, and then runs the steps.
    Choice(Vec<Arm>, Vec<Step>),
    Scope(Scope),
    Repeat(Repeat),
    /// Control seldom gets here.
    Seldom,
    Fail(Span),
    Exit(Exit, Span),
    Unreachable,
    /// Analysis stopped here, at an error.
    Invalid,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Computation {
    pub operation: Operation,
    pub operands: SmallVec<[Operand; 2]>,
    /// The type of the result.
    pub ty: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Unary(Unary),
    Binary(Binary),
    /// From this type.
    Cast(Ty),
    Load {
        offset: i32,
        aligned: bool,
    },
    Read(CellId),
    AddressOf(CellId),
    Buffer {
        bytes: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub base: Operand,
    pub offset: i32,
    pub aligned: bool,
}

/// A constant operand is on the right.
#[derive(Debug)]
pub struct Test {
    pub id: TestId,
    pub relation: Relation,
    pub left: Operand,
    pub right: Operand,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Debug)]
pub struct Call {
    pub id: TestId,
    pub callee: Callee,
    /// An output is the temporary that receives it.
    pub arguments: Vec<Argument>,
    pub effects: Effects,
    /// For a call that is only a test, the first call that is sure to have the same outcome.
    pub same_as: Option<TestId>,
    pub span: Span,
}

impl Call {
    pub fn operands(&self, mode: Mode) -> impl Iterator<Item = Operand> {
        self.arguments.iter().filter(move |it| it.mode == mode).map(|it| it.operand)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub mode: Mode,
    pub ty: Ty,
    pub operand: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Specialisation(SpecialisationId),
    Imported { predicate: PredicateId, can_fail: bool },
    Reference(Operand),
}

/// Whether something changes memory or a mutable, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    None,
    /// Only if a recursive call does.
    Pending,
    Some,
}

#[derive(Debug)]
pub struct Arm {
    pub condition: Vec<Step>,
    /// What gets its old value back if the condition fails.
    pub undo: Vec<Mutable>,
    pub body: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mutable {
    Cell(CellId),
    /// A reference to one.
    Through(TemporaryId),
}

/// The body of a predicate that loops, or that was unfolded and must not fail.
#[derive(Debug)]
pub struct Scope {
    pub id: ScopeId,
    pub steps: Vec<Step>,
    pub declared_det: Option<PredicateId>,
}

/// Goes back to the start of a scope.
#[derive(Debug)]
pub struct Repeat {
    pub scope: ScopeId,
    /// Made all at once.
    pub moves: Vec<(TemporaryId, Operand)>,
    /// The outputs of the call that it stands for. They never get a value.
    pub outputs: Vec<Operand>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Exit {
    Next,
    Fail,
    Jump(Operand),
    Stop(Operand),
}

impl Step {
    pub fn effects(&self) -> Effects {
        match self {
            Step::Call(call) => call.effects,
            Step::Choice(arms, otherwise) => (arms.iter())
                .map(|arm| effects(&arm.condition).max(effects(&arm.body)))
                .fold(effects(otherwise), Effects::max),
            Step::Scope(scope) => effects(&scope.steps),
            Step::Store(..) | Step::Assign(..) | Step::Exit(..) => Effects::Some,
            Step::Unreachable | Step::Invalid => Effects::Some,
            _ => Effects::None,
        }
    }
}

pub fn effects(steps: &[Step]) -> Effects {
    let mut most = Effects::None;
    for step in steps {
        most = most.max(step.effects());
        if most == Effects::Some {
            break;
        }
    }
    most
}

/// Whether control might get past the steps, judged by their form alone.
pub fn might_finish(steps: &[Step]) -> bool {
    steps.iter().all(|step| match step {
        Step::Choice(arms, otherwise) => {
            might_finish(otherwise)
                || arms.iter().any(|arm| might_finish(&arm.condition) && might_finish(&arm.body))
        }
        Step::Scope(scope) => might_finish(&scope.steps),
        Step::Repeat(_) | Step::Fail(_) | Step::Exit(..) | Step::Unreachable => false,
        _ => true,
    })
}

/// Whether the steps might fail, judged by their form alone.
pub fn might_fail(steps: &[Step]) -> bool {
    steps.iter().any(|step| match step {
        Step::Call(Call { callee: Callee::Imported { can_fail, .. }, .. }) => *can_fail,
        Step::Test(_) | Step::Checked(..) | Step::Call(_) | Step::Fail(_) | Step::Invalid => true,
        Step::Choice(arms, otherwise) => {
            might_fail(otherwise) || arms.iter().any(|arm| might_fail(&arm.body))
        }
        Step::Scope(scope) => might_fail(&scope.steps),
        _ => false,
    })
}

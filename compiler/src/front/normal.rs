//! The normal form of a predicate: one body, with no functional notation, negation or cut.
//!
//! It knows no modes or types, so one normal form serves every way that the predicate is called.

use wamgen_syntax::{Atom, Span};

use super::program::{Indicator, Mode, Name};

/// The first variables of a body are the arguments. Clauses share the numbers of the others.
#[derive(Debug)]
pub struct Definition {
    pub body: Vec<Goal>,
    pub variables: usize,
    /// If it calls itself: for each argument, whether some such call passes another value.
    pub varying: Option<Vec<bool>>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub index: usize,
    /// `None` for one that the text does not have.
    pub name: Option<Atom>,
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub kind: GoalKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum GoalKind {
    /// Matches the inputs against a clause's head.
    Enter(Vec<Expression>),
    /// Gives the outputs the values in a clause's head.
    Leave(Vec<Expression>),
    Unify(Expression, Expression),
    Compare(Relation, Expression, Expression),
    Assign {
        place: Expression,
        value: Expression,
        aligned: bool,
    },
    /// Two operands and the result.
    Checked(Binary, Vec<Expression>),
    Call(Name, Vec<Expression>),
    /// The reference, then its arguments.
    CallReference(Vec<Expression>),
    Choice(Choice),
    /// Control seldom gets here.
    Seldom,
    Fail,
    Unreachable,
    NextIns,
    FailIns,
    JumpIns(Expression),
    StopIns(Expression),
    /// Stands for text that was reported as wrong.
    Invalid,
}

/// Clauses, a disjunction or an if-then-else.
#[derive(Clone, Debug)]
pub struct Choice {
    pub alternatives: Vec<Alternative>,
    /// The variables that are mentioned after it.
    pub used_later: VariableSet,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// What stands before the arrow or the cut. Where there is neither, analysis has to find one.
    pub condition: Option<Vec<Goal>>,
    pub body: Vec<Goal>,
    /// A cut that stands inside a branch of this alternative, before any cut of its own, with the number
    /// of goals of the body that come before that branch.
    pub nested_cut: Option<(usize, Span)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

/// Types are expressions too, since an unfolded predicate may take them as arguments.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Variable(Variable),
    Integer(i128),
    Float(f64),
    Text(Atom),
    Name(Name),
    Symbol(Atom, u32),
    Reference(Indicator),
    Apply(Operator, Vec<Expression>),
    PredicateType(Vec<(Mode, Expression)>),
    /// The value that the goals give to a variable: all that is left of functional notation.
    After(Vec<Goal>, Variable),
    /// Stands for text that was reported as wrong.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Unary(Unary),
    Binary(Binary),
    Read {
        aligned: bool,
    },
    /// `^`
    Select,
    Cast,
    SizeOf,
    InitMut,
    Buffer,
    PointerType,
    MutableType,
    ArrayType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Complement,
    Absolute,
    LeadingZeros,
    TrailingZeros,
    CountOnes,
    FloatBits,
    BitsFloat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// `/`
    Divide,
    /// `//`
    Quotient,
    Remainder,
    Modulo,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    HighProduct,
    Minimum,
    Maximum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// The relation that holds with the operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Relation::Less => Relation::Greater,
            Relation::LessOrEqual => Relation::GreaterOrEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterOrEqual => Relation::LessOrEqual,
            symmetric => symmetric,
        }
    }

    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Relation::Equal => left == right,
            Relation::NotEqual => left != right,
            Relation::Less => left < right,
            Relation::LessOrEqual => left <= right,
            Relation::Greater => left > right,
            Relation::GreaterOrEqual => left >= right,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct VariableSet(smallvec::SmallVec<[u64; 2]>);

impl VariableSet {
    pub fn insert(&mut self, index: usize) {
        self.0.resize(self.0.len().max(index / 64 + 1), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    pub fn add_all(&mut self, other: &VariableSet) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }
}

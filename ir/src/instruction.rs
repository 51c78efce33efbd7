//! Statements and terminators. Every operation has a result for all operands, the same on every
//! target.

use crate::{BlockId, FuncId, LocalId, Signature, SlotId, Symbol, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Local(LocalId),
    /// The bits of a value, zero-extended; IEEE 754 bits for `F64`.
    Const(Type, u64),
    /// The address of a function or of data, plus a number of bytes.
    Symbol(Symbol, i32),
}

/// `base + offset`, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub base: Operand,
    pub offset: i32,
    /// Whether the address is known to be a multiple of the access size, or of the word size if
    /// that is smaller.
    pub aligned: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Copy {
        to: LocalId,
        from: Operand,
    },
    Unary {
        to: LocalId,
        op: UnaryOp,
        value: Operand,
    },
    /// The operands and the result have one type.
    Binary {
        to: LocalId,
        op: BinaryOp,
        left: Operand,
        right: Operand,
    },
    /// The wrapped result, and whether it differs from the exact one.
    Checked {
        to: LocalId,
        overflow: LocalId,
        op: CheckedOp,
        left: Operand,
        right: Operand,
    },
    Compare {
        to: LocalId,
        op: Comparison,
        left: Operand,
        right: Operand,
    },
    Convert {
        to: LocalId,
        op: Conversion,
        value: Operand,
    },
    Select {
        to: LocalId,
        condition: Operand,
        then: Operand,
        otherwise: Operand,
    },
    Load {
        to: LocalId,
        address: Address,
    },
    Store {
        address: Address,
        value: Operand,
    },
    /// Loads after this see what other threads and signal handlers have stored. It makes no code.
    Fence,
    SlotAddress {
        to: LocalId,
        slot: SlotId,
    },
    /// An address for [`Terminator::JumpIndirect`] in this function.
    BlockAddress {
        to: LocalId,
        block: BlockId,
    },
    Call {
        to: Option<LocalId>,
        callee: Callee,
        args: Vec<Operand>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Direct(FuncId),
    Indirect(Operand, Box<Signature>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Terminator {
    Jump(BlockId),
    Branch {
        condition: Operand,
        then: BlockId,
        otherwise: BlockId,
        hint: Hint,
    },
    /// Case values are distinct and zero-extended.
    Switch {
        value: Operand,
        cases: Vec<(u64, BlockId)>,
        default: BlockId,
    },
    /// Goes to the block whose address is `target`, which is one of `blocks`.
    JumpIndirect {
        target: Operand,
        blocks: std::sync::Arc<[BlockId]>,
    },
    Return(Option<Operand>),
    /// From one handler to another of the same signature, without growing the stack.
    TailCall {
        callee: Callee,
        args: Vec<Operand>,
    },
    Exit(Exit),
    /// Control never gets here.
    Unreachable,
}

/// How an instruction's template ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exit {
    /// Go on with the instruction that follows.
    Next,
    /// Run the failure instruction.
    Fail,
    /// Go on with the instruction at this address.
    Goto(Operand),
    /// Leave the emulator with this `I32` status.
    Stop(Operand),
}

/// Which way a branch usually goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hint {
    None,
    Likely,
    Unlikely,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// Flips every bit, of an integer or a `Bool`.
    Not,
    /// The count for zero is the width of the type.
    LeadingZeros,
    /// The count for zero is the width of the type.
    TrailingZeros,
    CountOnes,
    FloatNegate,
}

/// Integer arithmetic wraps. A shift count is taken modulo the width. Dividing by zero gives zero
/// and leaves the dividend as remainder; the least integer divided by -1 is itself, remainder zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// The upper half of the double-width product.
    UnsignedMulHigh,
    SignedDiv,
    UnsignedDiv,
    SignedRem,
    UnsignedRem,
    And,
    Or,
    Xor,
    ShiftLeft,
    SignedShiftRight,
    UnsignedShiftRight,
    FloatAdd,
    FloatSub,
    FloatMul,
    FloatDiv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CheckedOp {
    SignedAdd,
    SignedSub,
    SignedMul,
    UnsignedAdd,
    UnsignedSub,
    UnsignedMul,
}

/// Of the float comparisons, only `FloatNotEqual` holds for a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    SignedLess,
    SignedLessOrEqual,
    UnsignedLess,
    UnsignedLessOrEqual,
    FloatEqual,
    FloatNotEqual,
    FloatLess,
    FloatLessOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    /// From a `Bool` too.
    ZeroExtend,
    SignExtend,
    Truncate,
    SignedToFloat,
    UnsignedToFloat,
    /// Rounds toward zero and saturates; a NaN gives zero.
    FloatToSigned,
    /// Rounds toward zero and saturates; a NaN gives zero.
    FloatToUnsigned,
    /// The same 64 bits, between `I64` and `F64`.
    Reinterpret,
}

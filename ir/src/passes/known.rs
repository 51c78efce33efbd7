//! What may be known about an integer: some of its bits, and the patterns that its lowest four can
//! have. The patterns make it possible to know that a tag is *not* this or that.

use crate::{BinaryOp, Comparison, Conversion, Type};

/// For each of the low bits, the patterns in which it is set.
const PATTERNS_WITH_BIT: [u16; 4] = [0xAAAA, 0xCCCC, 0xF0F0, 0xFF00];
const LOW: u64 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Known {
    /// These include the bits beyond the width of the type.
    zeros: u64,
    ones: u64,
    patterns: u16,
}

impl Known {
    fn new(mut zeros: u64, mut ones: u64, mut patterns: u16) -> Self {
        for (bit, with) in PATTERNS_WITH_BIT.into_iter().enumerate() {
            patterns &= if zeros >> bit & 1 == 1 { !with } else { !0 };
            patterns &= if ones >> bit & 1 == 1 { with } else { !0 };
        }
        for (bit, with) in PATTERNS_WITH_BIT.into_iter().enumerate() {
            zeros |= u64::from(patterns & with == 0) << bit;
            ones |= u64::from(patterns & !with == 0) << bit;
        }
        Self { zeros, ones, patterns }
    }

    fn of_type(ty: Type, zeros: u64, ones: u64, patterns: u16) -> Self {
        Self::new(zeros | !ty.wrap(!0), ty.wrap(ones), patterns)
    }

    pub fn any(ty: Type) -> Self {
        Self { zeros: !ty.wrap(!0), ones: 0, patterns: if ty == Type::Bool { 0b11 } else { !0 } }
    }

    pub fn exactly(bits: u64) -> Self {
        Self { zeros: !bits, ones: bits, patterns: 1 << (bits & LOW) }
    }

    pub fn constant(self) -> Option<u64> {
        (self.zeros == !self.ones).then_some(self.ones)
    }

    /// What is known if both hold, or `None` if they cannot.
    pub fn and(self, other: Self) -> Option<Self> {
        let both = Self::new(
            self.zeros | other.zeros,
            self.ones | other.ones,
            self.patterns & other.patterns,
        );
        (both.zeros & both.ones == 0).then_some(both)
    }

    /// What is known if either holds.
    pub fn or(self, other: Self) -> Self {
        Self {
            zeros: self.zeros & other.zeros,
            ones: self.ones & other.ones,
            patterns: self.patterns | other.patterns,
        }
    }

    /// The bits that may be set.
    pub fn greatest(self) -> u64 {
        !self.zeros
    }

    /// The bits that are set.
    pub fn least(self) -> u64 {
        self.ones
    }

    fn each_pattern(self) -> impl Iterator<Item = u64> {
        (0..=LOW).filter(move |pattern| self.patterns >> pattern & 1 == 1)
    }

    /// What is known if the value passes `test`, or `None` if it cannot. This learns nothing unless
    /// the possible values are few enough to try.
    pub fn passing(self, test: impl Fn(u64) -> bool) -> Option<Self> {
        let unknown = !(self.zeros | self.ones);
        if unknown <= LOW {
            let passed = self.each_pattern().filter(|pattern| test(self.ones | pattern));
            self.and(Self { patterns: passed.map(|pattern| 1 << pattern).sum(), ..self })
        } else if unknown.is_power_of_two() {
            let passed = [self.ones, self.ones | unknown].into_iter().filter(|&value| test(value));
            passed.map(Self::exactly).reduce(Self::or)
        } else {
            Some(self)
        }
    }

    pub fn not(self, ty: Type) -> Self {
        let patterns = if ty == Type::Bool { !0 } else { self.patterns.reverse_bits() };
        Self::of_type(ty, self.ones, self.zeros, patterns)
    }

    pub fn binary(op: BinaryOp, ty: Type, left: Self, right: Self) -> Self {
        let count = right.constant().map(|count| count % u64::from(ty.bits()));
        let (zeros, ones) = match (op, count) {
            (BinaryOp::And, _) => (left.zeros | right.zeros, left.ones & right.ones),
            (BinaryOp::Or, _) => (left.zeros & right.zeros, left.ones | right.ones),
            (BinaryOp::Xor, _) => (
                left.zeros & right.zeros | left.ones & right.ones,
                left.zeros & right.ones | left.ones & right.zeros,
            ),
            (BinaryOp::ShiftLeft, Some(count)) => (!(!left.zeros << count), left.ones << count),
            (BinaryOp::UnsignedShiftRight, Some(count)) => {
                (!(!left.zeros >> count), left.ones >> count)
            }
            _ => (0, 0),
        };
        let mut patterns = !0;
        if keeps_low_bits(op) && (left.patterns != !0 || right.patterns != !0) {
            patterns = 0;
            for a in left.each_pattern() {
                for b in right.each_pattern() {
                    patterns |= 1 << (op.evaluate(ty, a, b) & LOW);
                }
                if patterns == !0 {
                    break;
                }
            }
        }
        Self::of_type(ty, zeros, ones, patterns)
    }

    /// What this result of an operation says about one operand, given the other.
    pub fn before_binary(self, op: BinaryOp, ty: Type, other: Self, is_left: bool) -> Self {
        let count = other.constant().filter(|_| is_left).map(|count| count % u64::from(ty.bits()));
        let (zeros, ones) = match (op, count) {
            (BinaryOp::And, _) => (self.zeros & other.ones, self.ones),
            (BinaryOp::Or, _) => (self.zeros, self.ones & other.zeros),
            (BinaryOp::Xor, _) => return Self::binary(op, ty, self, other),
            (BinaryOp::UnsignedShiftRight, Some(count)) => {
                (self.zeros << count, self.ones << count)
            }
            _ => (0, 0),
        };
        let mut patterns = !0;
        if let Some(right) = other.constant().filter(|_| is_left && keeps_low_bits(op)) {
            let possible =
                |&left: &u64| self.patterns >> (op.evaluate(ty, left, right) & LOW) & 1 == 1;
            patterns = Self::any(ty).each_pattern().filter(possible).map(|left| 1 << left).sum();
        }
        Self::of_type(ty, zeros, ones, patterns)
    }

    /// The same low bits in another integer type, with nothing known of any that are new.
    pub fn resized(self, from: Type, to: Type) -> Self {
        let patterns = if from == Type::Bool || to == Type::Bool { !0 } else { self.patterns };
        Self::of_type(to, from.wrap(self.zeros), self.ones, patterns)
    }

    pub fn convert(self, op: Conversion, from: Type, to: Type) -> Self {
        match op {
            Conversion::ZeroExtend => self,
            Conversion::SignExtend | Conversion::Truncate => self.resized(from, to),
            _ => Self::any(to),
        }
    }

    /// The outcome of an integer comparison, if there can be only one.
    pub fn compare(op: Comparison, ty: Type, left: Self, right: Self) -> Option<bool> {
        let only = |known: Self, test: &dyn Fn(u64) -> bool| {
            [true, false]
                .into_iter()
                .find(|&outcome| known.passing(|v| test(v) != outcome).is_none())
        };
        let tried = match (left.constant(), right.constant()) {
            (_, Some(right)) => only(left, &|left| op.evaluate(ty, left, right)),
            (Some(left), _) => only(right, &|right| op.evaluate(ty, left, right)),
            _ => None,
        };
        tried.or(match op {
            Comparison::Equal if left.and(right).is_none() => Some(false),
            Comparison::UnsignedLess if left.greatest() < right.least() => Some(true),
            Comparison::UnsignedLess if left.least() >= right.greatest() => Some(false),
            Comparison::UnsignedLessOrEqual if left.greatest() <= right.least() => Some(true),
            Comparison::UnsignedLessOrEqual if left.least() > right.greatest() => Some(false),
            _ => None,
        })
    }
}

/// Whether the low bits of the result depend on the low bits of the operands alone.
fn keeps_low_bits(op: BinaryOp) -> bool {
    use BinaryOp::{Add, And, Mul, Or, Sub, Xor};
    matches!(op, Add | Sub | Mul | And | Or | Xor)
}

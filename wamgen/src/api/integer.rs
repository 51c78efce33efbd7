//! Integers of any size.

use std::fmt;

use num_bigint::{BigInt, Sign};

use crate::Term;

/// An integer that does not fit `i64`. It prints in decimal, and its bytes lead to any crate for
/// arithmetic.
///
/// ```
/// use wamgen::Term;
///
/// let Term::BigInteger(big) = Term::from(u64::MAX) else { panic!() };
/// assert_eq!(big.to_string(), "18446744073709551615");
/// assert_eq!(Term::integer_from_signed_bytes_le(&big.to_signed_bytes_le()), Term::from(u64::MAX));
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BigInteger(Box<BigInt>);

impl BigInteger {
    /// Two's complement, with the least significant byte first.
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        self.0.to_signed_bytes_le()
    }

    /// Whether it is negative, and its magnitude with the least significant byte first.
    pub(super) fn parts(&self) -> (bool, Vec<u8>) {
        let (sign, magnitude) = self.0.to_bytes_le();
        (sign == Sign::Minus, magnitude)
    }
}

impl fmt::Display for BigInteger {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for BigInteger {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Term {
    /// An integer of any size, from two's complement with the least significant byte first.
    pub fn integer_from_signed_bytes_le(bytes: &[u8]) -> Term {
        integer(BigInt::from_signed_bytes_le(bytes))
    }
}

pub(super) fn from_limbs(negative: bool, limbs: &[usize]) -> Term {
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    integer(BigInt::from_bytes_le(if negative { Sign::Minus } else { Sign::Plus }, &bytes))
}

fn integer(value: BigInt) -> Term {
    i64::try_from(&value).map_or_else(|_| Term::BigInteger(BigInteger(value.into())), Term::Integer)
}

impl From<BigInteger> for Term {
    fn from(value: BigInteger) -> Term {
        Term::BigInteger(value)
    }
}

macro_rules! from_integers {
    ($($kind:ty)*) => {$(
        impl From<$kind> for Term {
            fn from(value: $kind) -> Term {
                num_traits::cast(value).map_or_else(|| integer(value.into()), Term::Integer)
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

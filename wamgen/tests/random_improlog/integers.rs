//! What imProlog's integer operators mean, stated with Rust's own integer types.

/// An imProlog integer type. Its values are held as `i128`.
#[derive(Clone, Copy, PartialEq)]
pub struct Integer {
    pub name: &'static str,
    pub bits: u32,
    pub signed: bool,
}

pub const UINT8: Integer = Integer { name: "uint8", bits: 8, signed: false };
pub const UINT64: Integer = Integer { name: "uint64", bits: 64, signed: false };

pub const BINARY: [&str; 11] =
    ["+", "-", "*", "//", "rem", "mod", "/\\", "\\/", "xor", "min", "max"];
pub const UNARY: [&str; 6] = ["-", "\\", "abs", "leading_zeros", "trailing_zeros", "count_ones"];
pub const RELATIONS: [&str; 8] = ["=", "\\=", "=:=", "=\\=", "<", "=<", ">", ">="];
pub const CHECKED: [&str; 3] = ["checked_add", "checked_sub", "checked_mul"];

/// Evaluates `$body` with `$t` as the Rust type that matches `$ty`.
macro_rules! as_native {
    ($ty:expr, $t:ident => $body:expr) => {
        as_native!($ty, $t, $body, (8, true, i8), (8, false, u8), (16, true, i16), (16, false, u16),
            (32, true, i32), (32, false, u32), (64, true, i64), (64, false, u64))
    };
    ($ty:expr, $t:ident, $body:expr, $(($bits:literal, $signed:literal, $native:ty)),*) => {
        match ($ty.bits, $ty.signed) {
            $(($bits, $signed) => {
                type $t = $native;
                $body
            })*
            _ => unreachable!(),
        }
    };
}

impl Integer {
    pub fn all(word_bits: u32) -> Vec<Integer> {
        let widths = [
            ("int8", "uint8", 8),
            ("int16", "uint16", 16),
            ("int32", "uint32", 32),
            ("int64", "uint64", 64),
            ("intptr", "uintptr", word_bits),
        ];
        let both = |(signed, unsigned, bits)| {
            [
                Integer { name: signed, bits, signed: true },
                Integer { name: unsigned, bits, signed: false },
            ]
        };
        widths.into_iter().flat_map(both).collect()
    }

    pub fn cast(self, value: i128) -> i128 {
        as_native!(self, T => (value as T).into())
    }

    pub fn unary(self, op: &str, value: i128) -> i128 {
        as_native!(self, T => {
            let x = value as T;
            match op {
                "-" => x.wrapping_neg().into(),
                "\\" => (!x).into(),
                "abs" => if value < 0 { x.wrapping_neg() } else { x }.into(),
                "leading_zeros" => x.leading_zeros().into(),
                "trailing_zeros" => x.trailing_zeros().into(),
                _ => x.count_ones().into(),
            }
        })
    }

    pub fn binary(self, op: &str, left: i128, right: i128) -> i128 {
        as_native!(self, T => {
            let (x, y) = (left as T, right as T);
            i128::from(match op {
                "+" => x.wrapping_add(y),
                "-" => x.wrapping_sub(y),
                "*" => x.wrapping_mul(y),
                "//" if y == 0 => 0,
                "rem" | "mod" if y == 0 => x,
                "//" => x.wrapping_div(y),
                "rem" => x.wrapping_rem(y),
                "mod" => match x.wrapping_rem_euclid(y) {
                    positive if right < 0 && positive != 0 => positive.wrapping_add(y),
                    positive => positive,
                },
                "/\\" => x & y,
                "\\/" => x | y,
                "xor" => x ^ y,
                "min" => x.min(y),
                "max" => x.max(y),
                "<<" => x.wrapping_shl(right as u32),
                _ => x.wrapping_shr(right as u32),
            })
        })
    }

    pub fn checked(self, op: &str, left: i128, right: i128) -> Option<i128> {
        as_native!(self, T => {
            let (x, y) = (left as T, right as T);
            match op {
                "checked_add" => x.checked_add(y),
                "checked_sub" => x.checked_sub(y),
                _ => x.checked_mul(y),
            }
            .map(i128::from)
        })
    }
}

pub fn holds(relation: &str, left: i128, right: i128) -> bool {
    match relation {
        "=" | "=:=" => left == right,
        "\\=" | "=\\=" => left != right,
        "<" => left < right,
        "=<" => left <= right,
        ">" => left > right,
        _ => left >= right,
    }
}

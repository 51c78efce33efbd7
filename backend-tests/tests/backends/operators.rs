//! A program that applies every operator at every type to all pairs of edge values.
//!
//! Each operator gets a function that sums a hash of its results. Back ends translate a constant
//! operand in other ways than a variable one, so both are tried.

use std::fmt::Write;

use wamgen_ir::{BinaryOp, CheckedOp, Comparison, Conversion, Layout, Type, UnaryOp};

const INTEGERS: [Type; 4] = [Type::I8, Type::I16, Type::I32, Type::I64];

fn edges(ty: Type) -> Vec<u64> {
    let (bits, least) = (u64::from(ty.bits()), 1u64 << (ty.bits() - 1));
    let root = 1u64 << (bits / 2);
    match ty {
        Type::Bool => vec![0, 1],
        Type::F64 => {
            let limits = [7, 8, 15, 16, 31, 32, 63, 64].map(|power| 2f64.powi(power));
            let around = limits.into_iter().flat_map(|at| [at, at.next_down(), -at, -at - 1.0]);
            let others = [0.0, -0.0, 0.1, -0.9, -1.0, 5e-324, f64::MAX, f64::INFINITY, f64::NAN];
            others.into_iter().chain([f64::NEG_INFINITY]).chain(around).map(f64::to_bits).collect()
        }
        _ => [0, 1, 2, 7, bits - 1, bits, bits + 1, root - 1, root, least - 1, least, least + 1]
            .into_iter()
            .chain([
                u64::MAX,
                u64::MAX - 1,
                root.wrapping_neg() / 2,
                0x9e37_79b9_7f4a_7c15,
                (1 << 53) + 1,
            ])
            .map(|value| ty.wrap(value))
            .collect(),
    }
}

/// The operands to try: `v5` and `v6` go through all pairs.
fn operand_pairs(ty: Type) -> Vec<String> {
    let constants = match ty {
        Type::Bool => vec!["true".to_owned()],
        Type::F64 => vec!["-0.0:f64".to_owned(), "0x7ff8000000000000:f64".to_owned()],
        _ => [0, -1, -7, 67, ty.signed(1 << (ty.bits() - 1))].map(|n| format!("{n}:{ty}")).into(),
    };
    let last = constants.last().unwrap();
    let others = ["v5, v6".to_owned(), format!("{last}, v6"), format!("{last}, {}", constants[0])];
    constants.iter().map(|constant| format!("v5, {constant}")).chain(others).collect()
}

/// The text of a function of `v5` and `v6` that keeps a hash in `v2`.
struct Test {
    body: String,
    next_local: usize,
}

impl Test {
    fn local(&mut self, ty: Type, expression: &str) -> String {
        self.next_local += 1;
        writeln!(self.body, "v{}: {ty} = {expression}", self.next_local).unwrap();
        format!("v{}", self.next_local)
    }

    fn observe(&mut self, ty: Type, expression: &str) {
        let value = self.local(ty, expression);
        let bits = match ty {
            Type::I64 => value,
            Type::F64 => {
                let bits = self.local(Type::I64, &format!("reinterpret {value}"));
                let is_number = self.local(Type::Bool, &format!("feq {value}, {value}"));
                self.local(Type::I64, &format!("select {is_number}, {bits}, 1:i64"))
            }
            _ => self.local(Type::I64, &format!("zext {value}")),
        };
        writeln!(self.body, "v2: i64 = call @mix(v2, {bits})").unwrap();
    }
}

pub fn program(layout: Layout) -> String {
    let mut text = include_str!("operators.ir").to_owned();
    for &ty in Type::ALL {
        let bytes =
            |bits: u64| if layout.big_endian { bits.to_be_bytes() } else { bits.to_le_bytes() };
        let escaped = edges(ty).into_iter().flat_map(bytes).map(|byte| format!("\\{byte:02x}"));
        writeln!(text, "data @edges_{ty} {{\n\"{}\"\n}}", escaped.collect::<String>()).unwrap();
        let mut define = |name: &str, fill: &dyn Fn(&mut Test)| text += &function(name, ty, fill);
        let applies = |name: &str, to_bool: bool| match ty {
            Type::F64 => name.starts_with('f'),
            Type::Bool => to_bool,
            _ => !name.starts_with('f'),
        };
        let pairs = &operand_pairs(ty);
        for op in UnaryOp::ALL.iter().filter(|op| applies(op.name(), **op == UnaryOp::Not)) {
            define(op.name(), &|test| {
                test.observe(ty, &format!("{op} v5"));
                test.observe(ty, &format!("{op} {}", &pairs[0]["v5, ".len()..]));
            });
        }
        let is_logical = |op| matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor);
        for op in BinaryOp::ALL.iter().filter(|op| applies(op.name(), is_logical(**op))) {
            define(op.name(), &|test| {
                pairs.iter().for_each(|p| test.observe(ty, &format!("{op} {p}")))
            });
        }
        let is_equality = |op| matches!(op, Comparison::Equal | Comparison::NotEqual);
        for op in Comparison::ALL.iter().filter(|op| applies(op.name(), is_equality(**op))) {
            define(op.name(), &|test| {
                pairs.iter().for_each(|pair| test.observe(Type::Bool, &format!("{op} {pair}")));
                let holds = test.local(Type::Bool, &format!("{op} v5, v6"));
                test.observe(Type::Bool, &format!("not {holds}"));
            });
        }
        for op in CheckedOp::ALL.iter().filter(|op| applies(op.name(), false)) {
            define(op.name(), &|test| {
                for pair in pairs {
                    writeln!(test.body, "v3: {ty}, v4: bool = {op} {pair}").unwrap();
                    test.observe(ty, "copy v3");
                    test.observe(Type::Bool, "copy v4");
                }
            });
        }
        define("convert", &|test| {
            conversions(ty).into_iter().for_each(|(op, to)| test.observe(to, &format!("{op} v5")));
        });
    }
    text
}

fn conversions(from: Type) -> Vec<(Conversion, Type)> {
    use Conversion::*;
    let with = |ops: &[Conversion], to| ops.iter().map(|op| (*op, to)).collect::<Vec<_>>();
    let to_integers = INTEGERS.into_iter().flat_map(|to| match from {
        Type::Bool => with(&[ZeroExtend], to),
        Type::F64 => with(&[FloatToSigned, FloatToUnsigned], to),
        _ if from.bits() < to.bits() => with(&[ZeroExtend, SignExtend], to),
        _ if from.bits() > to.bits() => with(&[Truncate], to),
        _ => [with(&[SignedToFloat, UnsignedToFloat], Type::F64), with(&[Truncate], Type::Bool)]
            .concat(),
    });
    to_integers.collect()
}

fn function(name: &str, ty: Type, fill: &dyn Fn(&mut Test)) -> String {
    let mut test = Test { body: String::new(), next_local: 10 };
    fill(&mut test);
    // Where floats are emulated, GCC's library for ARM misrounds a sum whose exponents differ by 33.
    // So sums get only the edges up to 2^16.
    let count = if matches!(name, "fadd" | "fsub") { 26 } else { edges(ty).len() };
    let narrow = match ty {
        Type::I64 => "copy",
        Type::F64 => "reinterpret",
        _ => "trunc",
    };
    format!(
        "; run: @all_pairs(@{name}_{ty}, @edges_{ty}, {}:word)
        function @{name}_{ty}(a.0: i64, b.1: i64, v2: i64) -> i64 {{
        block0:
        v5: {ty} = {narrow} a.0
        v6: {ty} = {narrow} b.1
        {}return v2
        }}\n",
        count * 8,
        test.body,
    )
}

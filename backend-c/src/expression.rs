//! C expressions as text, with enough of their shape to place parentheses.

use wamgen_ir::Type;

/// An expression's value is always one of its IR type. Its C type is [`c_type`], or `int` for a
/// narrower one. A literal is the exception: it takes its type from the operand beside it.
#[derive(Clone, Debug)]
pub struct Expression {
    pub text: String,
    pub ty: Type,
    shape: Shape,
    /// A plainer way to say `!(text)`.
    opposite: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Literal(u64),
    /// Binds at least as tightly as a cast.
    Tight,
    Infix(&'static str),
}

pub fn c_type(ty: Type) -> &'static str {
    match ty {
        Type::Bool => "bool",
        Type::I8 => "uint8_t",
        Type::I16 => "uint16_t",
        Type::I32 => "uint32_t",
        Type::I64 => "uint64_t",
        Type::F64 => "double",
    }
}

pub fn signed_type(ty: Type) -> &'static str {
    c_type(ty).trim_start_matches('u')
}

impl Expression {
    /// A name, a call, a cast or a prefix operator.
    pub fn tight(ty: Type, text: impl Into<String>) -> Self {
        Self { text: text.into(), ty, shape: Shape::Tight, opposite: None }
    }

    /// An integer or a truth value.
    pub fn literal(ty: Type, bits: u64) -> Self {
        let text = match bits {
            _ if ty == Type::Bool => (bits != 0).to_string(),
            ..0x10000 => bits.to_string(),
            _ => format!("{bits:#x}u"),
        };
        Self { text, ty, shape: Shape::Literal(bits), opposite: None }
    }

    pub fn infix(ty: Type, left: &Self, operator: &'static str, right: &Self) -> Self {
        // Only sums and chains of one operator go without parentheses, as compilers prefer.
        let chains = match left.shape {
            Shape::Infix("+" | "-") => matches!(operator, "+" | "-"),
            Shape::Infix(inner @ ("|" | "&&" | "||")) => inner == operator,
            _ => false,
        };
        let first = if chains { left.text.clone() } else { left.operand() };
        let text = format!("{first} {operator} {}", right.operand());
        Self { text, ty, shape: Shape::Infix(operator), opposite: None }
    }

    pub fn conditional(condition: &Self, then: &Self, otherwise: &Self) -> Self {
        let [first, second] = [then, otherwise].map(|arm| arm.typed().operand());
        let text = format!("{} ? {first} : {second}", condition.operand());
        Self { text, ty: then.ty, shape: Shape::Infix("?"), opposite: None }
    }

    pub fn with_opposite(self, opposite: Self) -> Self {
        Self { opposite: Some(opposite.text), ..self }
    }

    pub fn bits(&self) -> Option<u64> {
        if let Shape::Literal(bits) = self.shape { Some(bits) } else { None }
    }

    /// The text, fit to stand beside any operator.
    pub fn operand(&self) -> String {
        match self.shape {
            Shape::Infix(_) => format!("({})", self.text),
            _ if self.text.starts_with(['!', '-']) => format!("({})", self.text),
            _ => self.text.clone(),
        }
    }

    pub fn cast(&self, ty: Type) -> Self {
        Self::tight(ty, format!("({}){}", c_type(ty), self.operand()))
    }

    /// The same, with its C type even if it is a literal.
    pub fn typed(&self) -> Self {
        if self.bits().is_some() && self.ty != Type::Bool {
            self.cast(self.ty)
        } else {
            self.clone()
        }
    }

    /// The same bits in C's signed type. The result is only for the operator that asked.
    pub fn signed(&self) -> Self {
        let text = match self.bits().map(|bits| self.ty.signed(bits)) {
            Some(number) if number.unsigned_abs() < 1 << 31 => number.to_string(),
            _ => format!("({}){}", signed_type(self.ty), self.operand()),
        };
        Self::tight(self.ty, text)
    }

    pub fn negated(&self) -> Self {
        let opposite = Some(self.text.clone());
        match (&self.opposite, self.shape) {
            (Some(text), Shape::Infix(_)) => Self { text: text.clone(), opposite, ..*self },
            (Some(text), _) => Self::tight(Type::Bool, text),
            (None, Shape::Infix(_)) => Self::tight(Type::Bool, format!("!{}", self.operand())),
            (None, _) => Self { opposite, ..Self::tight(Type::Bool, format!("!{}", self.text)) },
        }
    }
}

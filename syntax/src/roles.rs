//! Decides which names of a sentence are operators, functors or plain atoms.

use num_bigint::BigInt;

use crate::token::{Class, Token};
use crate::{Dialect, Fixity, Kind, Operator, Syntax};

/// Prefix operators only at the start of a directive, so that programs can use these names freely.
const DECLARATIONS: [&str; 6] =
    ["mode", "public", "table", "meta_predicate", "module_transparent", "thread_local"];

pub(crate) fn assign(tokens: &mut Vec<Token>, syntax: &Syntax) {
    let mut wants_operand = true;
    let mut kept = 0;
    let mut index = 0;
    while index < tokens.len() {
        if wants_operand && negate(&mut tokens[index..]) {
            index += 1;
        } else if let Some(class) = role(tokens, index, wants_operand, syntax) {
            tokens[index].class = class;
        }
        wants_operand = tokens[index].wants_operand();
        if kept != index {
            tokens.swap(kept, index);
        }
        kept += 1;
        index += 1;
    }
    tokens.truncate(kept);
}

/// Moves a minus sign into the number that it touches.
fn negate(tokens: &mut [Token]) -> bool {
    let [sign, number, ..] = tokens else { return false };
    if !matches!(&sign.class, Class::Name(name) if &**name == "-") || !sign.touches(number) {
        return false;
    }
    number.class = Class::Value(match &number.class {
        Class::Value(Kind::Integer(value)) => Kind::Integer(-value),
        Class::Value(Kind::Float(value)) => Kind::Float(-value),
        Class::Value(Kind::BigInteger(value)) if **value == -BigInt::from(i64::MIN) => {
            Kind::Integer(i64::MIN)
        }
        Class::Value(Kind::BigInteger(value)) => Kind::BigInteger(Box::new(-&**value)),
        _ => return false,
    });
    number.span = sign.span.to(number.span);
    true
}

fn role(tokens: &[Token], index: usize, wants_operand: bool, syntax: &Syntax) -> Option<Class> {
    let (operators, improlog) = (&syntax.operators, syntax.dialect == Dialect::ImProlog);
    match &tokens[index].class {
        Class::Name(name) if !wants_operand => {
            let operator = operators
                .get(name, Fixity::Infix)
                .or_else(|| operators.get(name, Fixity::Postfix))?;
            Some(Class::Operator(name.clone(), operator))
        }
        Class::Name(name)
            if has_arguments(&tokens[index..]) && !(improlog && matches!(&**name, "#" | "~")) =>
        {
            Some(Class::Functor(name.clone()))
        }
        Class::Name(name) => {
            let declares = index == 1
                && matches!(&tokens[0].class, Class::Operator(neck, _) if &**neck == ":-")
                && DECLARATIONS.contains(&&**name);
            let operator = operators
                .get(name, Fixity::Prefix)
                .or(declares.then(|| Operator::new(1150, "fx")))?;
            has_operand(operator, &tokens[index + 1..], syntax)
                .then(|| Class::Operator(name.clone(), operator))
        }
        Class::Value(variable @ Kind::Variable(_))
            if improlog && has_arguments(&tokens[index..]) =>
        {
            Some(Class::Callee(variable.clone()))
        }
        _ => None,
    }
}

fn has_arguments(tokens: &[Token]) -> bool {
    matches!(tokens, [name, next, ..] if next.is(b'(') && name.touches(next))
}

/// Whether a prefix operator applies to what follows, rather than standing as an atom.
///
/// Infix names must alternate with operands, so the length of a run of them settles it: `dynamic = x`
/// compares an atom, and `dynamic mod/2` declares a predicate.
fn has_operand(prefix: Operator, following: &[Token], syntax: &Syntax) -> bool {
    /// Looking further would make a hostile run of names take quadratic time.
    const LOOKAHEAD: usize = 16;
    let operators = &syntax.operators;
    let is_declaration = prefix.priority == 1150 && syntax.dialect != Dialect::Swi;
    let is_infix = |index: usize| match &following[index].class {
        Class::Name(name) if operators.get(name, Fixity::Infix).is_some() => {
            let starts_operand =
                has_arguments(&following[index..]) || operators.get(name, Fixity::Prefix).is_some();
            !starts_operand || (is_declaration && index == 0 && matches!(&**name, "-" | "+"))
        }
        _ => false,
    };
    let run = (0..following.len().min(LOOKAHEAD)).take_while(|&index| is_infix(index)).count();
    let operand_follows = following.get(run).is_some_and(|token| match token.class {
        Class::Mark(mark) => matches!(mark, b'(' | b'[' | b'{'),
        _ => true,
    });
    operand_follows == (run % 2 == 0)
}

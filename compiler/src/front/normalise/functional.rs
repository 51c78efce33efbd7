//! Expressions. Functional notation and conditional expressions become goals that give a value to a
//! new variable.

use num_traits::ToPrimitive;
use wamgen_syntax::{Atom, Diagnostic, Kind, Term};

use super::control::{branch, choice, disjuncts};
use super::{Normaliser, indicator, mention};
use crate::front::normal::{Binary, Expression, ExpressionKind, Goal, Operator, Unary, Variable};
use crate::front::program::Mode;

const OPERATORS: &[(&str, usize, Operator)] = &[
    ("@", 1, Operator::Read { aligned: true }),
    ("^", 2, Operator::Select),
    ("cast", 2, Operator::Cast),
    ("+", 2, Operator::Binary(Binary::Add)),
    ("-", 2, Operator::Binary(Binary::Subtract)),
    ("*", 2, Operator::Binary(Binary::Multiply)),
    ("/", 2, Operator::Binary(Binary::Divide)),
    ("//", 2, Operator::Binary(Binary::Quotient)),
    ("rem", 2, Operator::Binary(Binary::Remainder)),
    ("mod", 2, Operator::Binary(Binary::Modulo)),
    ("/\\", 2, Operator::Binary(Binary::And)),
    ("\\/", 2, Operator::Binary(Binary::Or)),
    ("xor", 2, Operator::Binary(Binary::Xor)),
    ("<<", 2, Operator::Binary(Binary::ShiftLeft)),
    (">>", 2, Operator::Binary(Binary::ShiftRight)),
    ("high_product", 2, Operator::Binary(Binary::HighProduct)),
    ("min", 2, Operator::Binary(Binary::Minimum)),
    ("max", 2, Operator::Binary(Binary::Maximum)),
    ("-", 1, Operator::Unary(Unary::Negate)),
    ("\\", 1, Operator::Unary(Unary::Complement)),
    ("abs", 1, Operator::Unary(Unary::Absolute)),
    ("leading_zeros", 1, Operator::Unary(Unary::LeadingZeros)),
    ("trailing_zeros", 1, Operator::Unary(Unary::TrailingZeros)),
    ("count_ones", 1, Operator::Unary(Unary::CountOnes)),
    ("float_bits", 1, Operator::Unary(Unary::FloatBits)),
    ("bits_float", 1, Operator::Unary(Unary::BitsFloat)),
    ("unaligned", 1, Operator::Read { aligned: false }),
    ("sizeof", 1, Operator::SizeOf),
    ("initmut", 2, Operator::InitMut),
    ("buffer", 2, Operator::Buffer),
    ("ptr", 1, Operator::PointerType),
    ("mut", 1, Operator::MutableType),
    ("array", 1, Operator::ArrayType),
    ("array", 2, Operator::ArrayType),
];

type Result = std::result::Result<ExpressionKind, Diagnostic>;

impl Normaliser<'_> {
    pub(super) fn expressions(&mut self, terms: &[Term]) -> Vec<Expression> {
        terms.iter().map(|term| self.expression(term)).collect()
    }

    pub(super) fn expression(&mut self, term: &Term) -> Expression {
        let kind = match self.nested(term.span, |this| this.expression_kind(term)) {
            Some(Ok(kind)) => kind,
            Some(Err(error)) => {
                self.errors.push(error);
                ExpressionKind::Invalid
            }
            None => ExpressionKind::Invalid,
        };
        Expression { kind, span: term.span }
    }

    fn expression_kind(&mut self, term: &Term) -> Result {
        let error = |message: &str| Diagnostic::error(term.span, message);
        Ok(match &term.kind {
            Kind::Variable(index) => {
                let owner =
                    self.owner.ok_or_else(|| error("a declaration cannot use a variable"))?;
                let name = Some(self.names[*index as usize].clone());
                let index = owner.arguments.len() + *index as usize;
                ExpressionKind::Variable(Variable { index, name })
            }
            Kind::Atom(atom) => ExpressionKind::Name(self.name(atom)),
            Kind::Integer(value) => ExpressionKind::Integer((*value).into()),
            Kind::BigInteger(value) => ExpressionKind::Integer(
                value.to_i128().ok_or_else(|| error("this integer is too large for any type"))?,
            ),
            Kind::Float(value) => ExpressionKind::Float(*value),
            Kind::Text(text) => ExpressionKind::Text(text.clone()),
            Kind::List(..) => {
                return Err(error("imProlog has no lists").help("keep the items in an array"));
            }
            Kind::Compound(atom, arguments) => return self.compound(term, atom, arguments),
        })
    }

    fn compound(&mut self, term: &Term, atom: &Atom, arguments: &[Term]) -> Result {
        let is_it = |name: &str, arity| name == &**atom && arity == arguments.len();
        if let Some((.., operator)) = OPERATORS.iter().find(|(name, arity, _)| is_it(name, *arity))
        {
            return Ok(ExpressionKind::Apply(*operator, self.expressions(arguments)));
        }
        match (&**atom, arguments) {
            ("+", [operand]) => Ok(self.expression(operand).kind),
            ("~", [call]) => self.result_of(call),
            ("#", [symbol]) => self.symbol(symbol),
            (";" | "|" | "->", [_, _]) => Ok(self.conditional(term)),
            ("pred", [only]) if let Some(predicate) = indicator(only, self.scope) => {
                Ok(ExpressionKind::Reference(predicate))
            }
            ("pred", _) => self.predicate_type(arguments),
            _ => Err(self.unknown_operator(term, atom, arguments.len())),
        }
    }

    fn result_of(&mut self, call: &Term) -> Result {
        let (Kind::Atom(atom) | Kind::Compound(atom, _)) = &call.kind else {
            return Err(Diagnostic::error(call.span, "expected a call after `~`"));
        };
        let result = self.new_variable();
        let mut arguments = self.expressions(call.arguments());
        arguments.push(mention(&result, call.span));
        let goal = Goal { kind: self.simple_goal(atom, arguments, call.span), span: call.span };
        Ok(ExpressionKind::After(vec![goal], result))
    }

    fn conditional(&mut self, term: &Term) -> ExpressionKind {
        let result = self.new_variable();
        let mut alternatives = Vec::new();
        for disjunct in disjuncts(term) {
            let (condition, value) = match disjunct.matching("->") {
                Some([test, value]) => (Some(self.condition(test)), value),
                None => (None, disjunct),
            };
            alternatives.push(branch(condition, vec![self.give(&result, value)], disjunct.span));
        }
        ExpressionKind::After(choice(alternatives, term.span), result)
    }

    fn symbol(&self, term: &Term) -> Result {
        if let Kind::Atom(name) = &term.kind {
            return Ok(ExpressionKind::Symbol(name.clone(), 0));
        }
        indicator(term, self.scope)
            .and_then(|it| Some(ExpressionKind::Symbol(it.name.atom, it.arity.try_into().ok()?)))
            .ok_or_else(|| {
                Diagnostic::error(term.span, "expected `Name` or `Name/Arity` after `#`")
            })
    }

    fn predicate_type(&mut self, arguments: &[Term]) -> Result {
        let mut parameters = Vec::new();
        for argument in arguments {
            let Some((mode, ty)) = Mode::of(argument) else {
                let message =
                    "expected `pred(Name/Arity)`, or `+Type` or `-Type` for each argument";
                return Err(Diagnostic::error(argument.span, message));
            };
            parameters.push((mode, self.expression(ty)));
        }
        Ok(ExpressionKind::PredicateType(parameters))
    }

    fn unknown_operator(&self, term: &Term, atom: &Atom, arity: usize) -> Diagnostic {
        let name = self.name(atom);
        let error = Diagnostic::error(term.span, format!("`{name}/{arity}` is not an operator"));
        if &**atom == "call" || self.program.predicates.find(&name, arity + 1).is_some() {
            return error.help("put `~` before a call to use its last argument as a value");
        }
        let words = OPERATORS.iter().filter(|(name, count, _)| name.len() > 2 && *count == arity);
        error
            .help("imProlog has no compound terms: every value is a number or an address")
            .suggest(atom, words.map(|(name, ..)| name))
    }
}

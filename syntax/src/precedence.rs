//! Shapes a run of operators and operands into a term, with a stack and no recursion.

use std::cell::OnceCell;

use crate::token::{Class, Token};
use crate::{Atom, Diagnostic, Fixity, Operator, Operators, Span, Term};

pub(crate) struct Unit<'t> {
    pub prefixes: &'t [Token],
    pub operand: Term,
    pub postfixes: &'t [Token],
}

pub(crate) struct Chain<'t> {
    pub first: Unit<'t>,
    pub rest: Vec<(&'t Token, Unit<'t>)>,
}

/// The names that punctuation stands for.
#[derive(Debug)]
pub(crate) struct Punctuation {
    pub nil: Atom,
    pub braces: Atom,
    pub call: Atom,
    comma: Atom,
    bar: Atom,
    semicolon: Atom,
}

impl Default for Punctuation {
    fn default() -> Self {
        let [nil, braces, call, comma, bar, semicolon] =
            ["[]", "{}", "call", ",", "|", ";"].map(Atom::from);
        Punctuation { nil, braces, call, comma, bar, semicolon }
    }
}

pub(crate) struct Resolver<'a> {
    pub atoms: &'a Punctuation,
    pub operators: &'a Operators,
    /// The first pair of operators that needed parentheses.
    pub clash: OnceCell<Diagnostic>,
}

#[derive(Clone, Copy)]
struct Occurrence<'t> {
    name: &'t Atom,
    operator: Operator,
    span: Span,
}

/// An operator that waits for its right operand, and its left operand if it is infix.
type Pending<'t> = (Occurrence<'t>, Option<Term>);

/// A term, and its principal operator unless it is in parentheses.
type Operand<'t> = (Term, Option<Occurrence<'t>>);

impl Resolver<'_> {
    pub fn resolve(&self, Chain { first, rest }: Chain) -> Term {
        if rest.is_empty() && first.prefixes.is_empty() && first.postfixes.is_empty() {
            return first.operand;
        }
        let mut stack = Vec::new();
        let mut operand = self.unit(first, &mut stack);
        for (token, unit) in rest {
            let infix = self.occurrence(token);
            let left = self.left_operand(infix, operand, &mut stack);
            stack.push((infix, Some(left)));
            operand = self.unit(unit, &mut stack);
        }
        stack.into_iter().rfold(operand, reduce).0
    }

    fn unit<'t>(&'t self, unit: Unit<'t>, stack: &mut Vec<Pending<'t>>) -> Operand<'t> {
        for token in unit.prefixes {
            // ISO refuses `X = \+ a`. Here a prefix operator takes the priority that its place allows.
            let mut prefix = self.occurrence(token);
            let allowed = stack.last().map_or(1200, |(waiting, _)| waiting.operator.right);
            prefix.operator.priority = prefix.operator.priority.min(allowed);
            prefix.operator.right = prefix.operator.right.min(allowed);
            stack.push((prefix, None));
        }
        unit.postfixes.iter().fold((unit.operand, None), |operand, token| {
            let postfix = self.occurrence(token);
            let left = self.left_operand(postfix, operand, stack);
            let span = left.span.to(postfix.span);
            (Term::compound(postfix.name.clone(), vec![left], span), Some(postfix))
        })
    }

    /// Completes the waiting operators that bind more tightly than `next`.
    fn left_operand<'t>(
        &self,
        next: Occurrence,
        mut operand: Operand<'t>,
        stack: &mut Vec<Pending<'t>>,
    ) -> Term {
        while let Some(pending) =
            stack.pop_if(|(waiting, _)| waiting.operator.right < next.operator.priority)
        {
            operand = reduce(operand, pending);
        }
        if let Some(inner) = operand.1.filter(|inner| inner.operator.priority > next.operator.left)
        {
            self.clash.get_or_init(|| clash(inner, next));
        }
        operand.0
    }

    fn occurrence<'t>(&'t self, token: &'t Token) -> Occurrence<'t> {
        let (name, operator) = match &token.class {
            Class::Operator(name, operator) => (name, *operator),
            Class::Mark(b'|') => match self.operators.get("|", Fixity::Infix) {
                Some(operator) => (&self.atoms.bar, operator),
                None => (&self.atoms.semicolon, Operator::new(1100, "xfy")),
            },
            _ => (&self.atoms.comma, const { Operator::new(1000, "xfy") }),
        };
        Occurrence { name, operator, span: token.span }
    }
}

fn reduce<'t>((right, _): Operand<'t>, (waiting, left): Pending<'t>) -> Operand<'t> {
    let span = left.as_ref().map_or(waiting.span, |left| left.span).to(right.span);
    let arguments = match left {
        Some(left) => vec![left, right],
        None => vec![right],
    };
    (Term::compound(waiting.name.clone(), arguments, span), Some(waiting))
}

fn clash(first: Occurrence, second: Occurrence) -> Diagnostic {
    let describe =
        |at: Occurrence| format!("priority {}, {}", at.operator.priority, at.operator.specifier());
    let help = if [first, second].iter().all(|at| at.operator.priority == 1200) {
        "is the full stop of the previous clause missing?"
    } else {
        "add parentheses"
    };
    Diagnostic::error(
        second.span,
        format!("the priorities of `{}` and `{}` clash", first.name, second.name),
    )
    .label(describe(second))
    .also(first.span, describe(first))
    .help(help)
}

//! Tokens.

use crate::{Atom, Fixity, Kind, Operator, Span};

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub class: Class,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Class {
    /// A variable, a number or quoted text.
    Value(Kind),
    /// An atom, unless `roles` finds it to be an operator or a functor.
    Name(Atom),
    Operator(Atom, Operator),
    /// A name whose arguments follow.
    Functor(Atom),
    /// A variable whose arguments follow, in imProlog.
    Callee(Kind),
    /// One of `( ) [ ] { } , |`, or `.` for the full stop.
    Mark(u8),
}

impl Token {
    pub fn is(&self, mark: u8) -> bool {
        matches!(self.class, Class::Mark(found) if found == mark)
    }

    /// Whether a term must come next.
    pub fn wants_operand(&self) -> bool {
        match &self.class {
            Class::Operator(_, operator) => operator.fixity != Fixity::Postfix,
            Class::Mark(mark) => !matches!(mark, b')' | b']' | b'}'),
            _ => false,
        }
    }

    pub fn touches(&self, next: &Token) -> bool {
        self.span.end == next.span.start
    }
}

pub(crate) fn closer(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

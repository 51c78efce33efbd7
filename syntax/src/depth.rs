//! Refuses a sentence that nests too deeply, before any term is built.

use crate::Diagnostic;
use crate::token::{Class, Token};

pub const MAX_BRACKET_DEPTH: usize = 10_000;

/// Each operator of a chain counts as a level. The items of a list do not.
pub const MAX_TERM_DEPTH: usize = 250_000;

/// An open bracket, with a bound on the depth of what it holds so far.
#[derive(Default)]
struct Level {
    commas_separate: bool,
    operators: usize,
    deepest_operand: usize,
    deepest_argument: usize,
}

impl Level {
    fn depth(&self) -> usize {
        self.deepest_argument.max(self.operators + self.deepest_operand)
    }
}

/// The tokens have their roles.
pub(crate) fn check(tokens: &[Token]) -> Result<(), Diagnostic> {
    if tokens.len() <= MAX_BRACKET_DEPTH {
        return Ok(());
    }
    let (mut level, mut outer) = (Level::default(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.class {
            Class::Mark(opener @ (b'(' | b'[' | b'{')) => {
                let applied = index > 0
                    && matches!(tokens[index - 1].class, Class::Functor(_) | Class::Callee(_));
                let inner =
                    Level { commas_separate: applied || opener == b'[', ..Level::default() };
                outer.push(std::mem::replace(&mut level, inner));
            }
            Class::Mark(b')' | b']' | b'}') => {
                let inner = std::mem::replace(&mut level, outer.pop().unwrap_or_default());
                level.deepest_operand = level.deepest_operand.max(inner.depth() + 1);
            }
            Class::Mark(b',') if level.commas_separate => {
                level = Level {
                    commas_separate: true,
                    deepest_argument: level.depth(),
                    ..Level::default()
                };
            }
            Class::Mark(b',' | b'|') | Class::Operator(..) => level.operators += 1,
            _ => {}
        }
        if outer.len() > MAX_BRACKET_DEPTH {
            return Err(Diagnostic::error(
                token.span,
                format!("brackets nest more than {MAX_BRACKET_DEPTH} deep"),
            ));
        }
        if level.depth() > MAX_TERM_DEPTH {
            let error = Diagnostic::error(
                token.span,
                format!("this term is more than {MAX_TERM_DEPTH} levels deep"),
            );
            return Err(error.help("a list may be of any length"));
        }
    }
    Ok(())
}

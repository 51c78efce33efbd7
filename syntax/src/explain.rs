//! Names the likely cause when the grammar cannot go on.

use crate::characters::{is_symbol, is_typographic_dash};
use crate::token::{Class, Token, closer};
use crate::{Diagnostic, Span};

/// `tokens` is not empty, and `index` is the first that does not fit, or their number.
pub(crate) fn explain(text: &str, tokens: &[Token], index: usize) -> Diagnostic {
    let spelling = |token: &Token| -> String {
        text[token.span.start as usize..token.span.end as usize].chars().take(40).collect()
    };
    let (before, found) = (&tokens[..index.min(tokens.len())], tokens.get(index));
    let Some(previous) = before.last() else {
        return Diagnostic::error(
            tokens[0].span,
            format!("a clause cannot start with `{}`", spelling(&tokens[0])),
        );
    };
    let open = innermost_open(before);
    let Some(found) = found else {
        return open.map_or_else(
            || missing_stop(previous),
            |open| unclosed(open, previous.span, "the text ends here"),
        );
    };
    if previous.wants_operand() {
        let error = Diagnostic::error(
            found.span,
            format!("expected a term after `{}`", spelling(previous)),
        );
        return match (&previous.class, &found.class) {
            (Class::Mark(b'('), Class::Mark(b')')) => {
                error.help("a name without arguments takes no parentheses")
            }
            (Class::Mark(b','), Class::Mark(b')' | b']' | b'}' | b'.')) => {
                error.help("remove the comma")
            }
            _ => error,
        };
    }
    if let Some(error) = typographic_dash(found).or_else(|| typographic_dash(previous)) {
        return error;
    }
    let gap = &text[previous.span.end as usize..found.span.start as usize];
    match (&found.class, open) {
        (Class::Mark(b'.'), Some(open)) => unclosed(open, found.span, "the clause ends here"),
        (Class::Mark(b')' | b']' | b'}'), Some(open)) => {
            unclosed(open, found.span, "this does not match it")
        }
        (Class::Mark(b')' | b']' | b'}'), None) => {
            Diagnostic::error(found.span, format!("`{}` closes nothing", spelling(found)))
        }
        (Class::Mark(b',' | b'|'), _) => {
            Diagnostic::error(found.span, "expected `]` after the tail of a list")
        }
        (Class::Name(name), None) if name.starts_with('.') => {
            Diagnostic::error(found.span, "a full stop must be followed by a space or a new line")
        }
        _ if gap.contains('\n')
            && matches!(&previous.class, Class::Name(name) if name.ends_with('.')) =>
        {
            Diagnostic::error(previous.span, "this full stop is read as part of a name")
                .help("put a space before it")
        }
        (_, None) if gap.ends_with('\n') => {
            missing_stop(previous).also(found.span, "the next clause starts here")
        }
        _ => {
            let message = format!("expected an operator or a comma before `{}`", spelling(found));
            let error = Diagnostic::error(found.span, message);
            match &previous.class {
                _ if gap.contains('\n') => {
                    error.also(previous.span, "is a comma or a full stop missing after this?")
                }
                Class::Name(_) if found.is(b'(') => {
                    error.help("no space may come between a name and its arguments")
                }
                Class::Value(_) if found.is(b'(') => {
                    error.help("only an atom takes arguments; call/N calls a variable")
                }
                _ => error,
            }
        }
    }
}

fn typographic_dash(token: &Token) -> Option<Diagnostic> {
    let Class::Name(name) = &token.class else { return None };
    let dash = name.chars().take_while(|&c| is_symbol(c)).find(|&c| is_typographic_dash(c))?;
    let message = format!("{dash} is a typographic dash (U+{:04X})", u32::from(dash));
    Some(Diagnostic::error(token.span, message).help("write - instead"))
}

fn innermost_open(tokens: &[Token]) -> Option<(u8, Span)> {
    let mut open = Vec::new();
    for token in tokens {
        match token.class {
            Class::Mark(mark @ (b'(' | b'[' | b'{')) => open.push((mark, token.span)),
            Class::Mark(b')' | b']' | b'}') => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

fn unclosed((opener, span): (u8, Span), end: Span, remark: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this `{}` is not closed", char::from(opener)))
        .label(format!("needs a `{}`", char::from(closer(opener))))
        .also(end, remark)
}

fn missing_stop(last: &Token) -> Diagnostic {
    Diagnostic::error(last.span, "missing full stop").label("expected `.` after this")
}

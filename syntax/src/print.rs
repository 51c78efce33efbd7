//! Terms as text: with operators for messages, and without for other programs to read.

use std::borrow::Cow;

use crate::characters::{is_alphanumeric, is_invisible, is_symbol};
use crate::{Atom, Fixity, Kind, Operators, Syntax, Term};

/// A message shows about this many bytes of a term.
const LONGEST_SHOWN: usize = 200;

impl Syntax {
    /// A term as a person would write it, cut short if it is long.
    pub fn show(&self, term: &Term, variables: &[Atom]) -> String {
        Printer { operators: Some(&self.operators), variables, limit: LONGEST_SHOWN }.print(term)
    }
}

/// A term that reads back the same under any operators. Variables are `_0`, `_1` and so on.
pub fn canonical(term: &Term) -> String {
    Printer { operators: None, variables: &[], limit: usize::MAX }.print(term)
}

/// The name, in quotes unless every Prolog reads it without.
pub fn quote_atom(name: &str) -> Cow<'_, str> {
    let is_word =
        name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(is_alphanumeric);
    let is_symbols =
        !matches!(name, "" | ".") && !name.starts_with("/*") && name.chars().all(is_symbol);
    if (name.is_ascii() && (is_word || is_symbols)) || matches!(name, "[]" | "{}" | "!" | ";") {
        name.into()
    } else {
        quote(name, '\'').into()
    }
}

fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for c in text.chars() {
        match c {
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ if c == mark || c == '\\' => quoted.extend(['\\', c]),
            _ if c.is_control() || is_invisible(c) => quoted += &format!("\\x{:x}\\", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

fn float(value: f64) -> String {
    let text = format!("{value:?}").replace("inf", "1.0Inf");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

struct Printer<'a> {
    operators: Option<&'a Operators>,
    variables: &'a [Atom],
    limit: usize,
}

enum Piece<'t> {
    Text(Cow<'t, str>),
    /// A term and the highest priority that it may have without parentheses.
    Term(&'t Term, u16),
}

fn text<'t>(text: impl Into<Cow<'t, str>>) -> Piece<'t> {
    Piece::Text(text.into())
}

impl Printer<'_> {
    fn print(&self, term: &Term) -> String {
        let mut output = String::new();
        let mut pending = vec![Piece::Term(term, 1200)];
        while let Some(piece) = pending.pop() {
            match piece {
                _ if output.len() > self.limit => return output + "...",
                Piece::Term(term, priority) => {
                    let first = pending.len();
                    self.split(term, priority, &mut pending);
                    pending[first..].reverse();
                }
                Piece::Text(text) => {
                    let joins = |class: fn(char) -> bool| {
                        output.ends_with(class) && text.starts_with(class)
                    };
                    if joins(is_symbol) || joins(is_alphanumeric) {
                        output.push(' ');
                    }
                    output += &text;
                }
            }
        }
        output
    }

    fn split<'t>(&self, term: &'t Term, priority: u16, pieces: &mut Vec<Piece<'t>>) {
        match &term.kind {
            Kind::Variable(index) => {
                let name = self.variables.get(*index as usize);
                pieces
                    .push(text(name.map_or_else(|| format!("_{index}"), |name| name.to_string())));
            }
            Kind::Atom(name) => pieces.push(text(quote_atom(name))),
            Kind::Integer(value) => pieces.push(text(value.to_string())),
            Kind::BigInteger(value) => pieces.push(text(value.to_string())),
            Kind::Float(value) => pieces.push(text(float(*value))),
            Kind::Text(contents) => pieces.push(text(quote(contents, '"'))),
            Kind::List(items, tail) => {
                self.sequence("[", items, pieces);
                if tail.as_atom() != Some("[]") {
                    pieces.extend([text("|"), Piece::Term(tail, 999)]);
                }
                pieces.push(text("]"));
            }
            Kind::Compound(name, arguments) => match self.operation(name, arguments) {
                Some((own, parts)) if own <= priority => pieces.extend(parts),
                Some((_, parts)) => {
                    pieces.extend([text("(")].into_iter().chain(parts).chain([text(")")]))
                }
                None => {
                    pieces.push(text(if matches!(&**name, "[]" | "{}") {
                        quote(name, '\'').into()
                    } else {
                        quote_atom(name)
                    }));
                    self.sequence("(", arguments, pieces);
                    pieces.push(text(")"));
                }
            },
        }
    }

    fn sequence<'t>(&self, opener: &'static str, terms: &'t [Term], pieces: &mut Vec<Piece<'t>>) {
        let separator = if self.operators.is_some() { ", " } else { "," };
        for (index, term) in terms.iter().enumerate() {
            pieces.extend([
                text(if index == 0 { opener } else { separator }),
                Piece::Term(term, 999),
            ]);
        }
    }

    /// The priority and pieces of a term that is written with an operator or in braces.
    fn operation<'t>(&self, name: &'t str, arguments: &'t [Term]) -> Option<(u16, Vec<Piece<'t>>)> {
        let operators = self.operators?;
        match arguments {
            [inside] if name == "{}" => {
                Some((0, vec![text("{"), Piece::Term(inside, 1200), text("}")]))
            }
            [left, right] => {
                let infix = operators.get(name, Fixity::Infix)?;
                let name = match name {
                    "," => text(", "),
                    "|" => text(" | "),
                    "/" | "^" | ":" => text(name),
                    _ => text(format!(" {} ", quote_atom(name))),
                };
                Some((
                    infix.priority,
                    vec![Piece::Term(left, infix.left), name, Piece::Term(right, infix.right)],
                ))
            }
            [Term { kind: Kind::Integer(_) | Kind::BigInteger(_) | Kind::Float(_), .. }] => None,
            [operand] => {
                let operator = operators
                    .get(name, Fixity::Prefix)
                    .or_else(|| operators.get(name, Fixity::Postfix))?;
                let gap = text(if operator.priority > 500 { " " } else { "" });
                let parts = match operator.fixity {
                    Fixity::Prefix => {
                        vec![text(quote_atom(name)), gap, Piece::Term(operand, operator.right)]
                    }
                    _ => vec![Piece::Term(operand, operator.left), gap, text(quote_atom(name))],
                };
                Some((operator.priority, parts))
            }
            _ => None,
        }
    }
}

//! Cuts a text into the tokens of one sentence after another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::characters::*;
use crate::token::{Class, Token};
use crate::{Atom, Diagnostic, Dialect, DoubleQuotes, FileId, Kind, Span, Syntax, Term};

/// What the sentences of a text share, and the variables of the current one.
#[derive(Debug, Default)]
pub(crate) struct Names {
    atoms: FxHashSet<Atom>,
    pub variables: Vec<Atom>,
    indices: FxHashMap<Atom, u32>,
}

impl Names {
    pub fn atom(&mut self, name: &str) -> Atom {
        if let Some(atom) = self.atoms.get(name) {
            return atom.clone();
        }
        let atom = Atom::from(name);
        self.atoms.insert(atom.clone());
        atom
    }

    fn variable(&mut self, name: &str) -> u32 {
        if let Some(&index) = self.indices.get(name) {
            return index;
        }
        let (index, name) = (self.variables.len() as u32, self.atom(name));
        if &*name != "_" {
            self.indices.insert(name.clone(), index);
        }
        self.variables.push(name);
        index
    }
}

pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub file: FileId,
    pub position: usize,
    pub syntax: &'a Syntax,
    pub names: &'a mut Names,
}

impl<'a> Lexer<'a> {
    /// Fills `tokens` up to and with the next full stop, or to the end of the text. It goes as far after
    /// an error, and returns the first.
    pub fn sentence(&mut self, tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
        tokens.clear();
        self.names.variables.clear();
        self.names.indices.clear();
        let mut outcome = Ok(());
        loop {
            if let Err(error) = self.skip_layout() {
                return outcome.and(Err(error));
            }
            let (start, Some(first)) = (self.position, self.peek()) else { return outcome };
            match self.token(first) {
                Ok(class) => self.push(tokens, class, start),
                Err(error) => outcome = outcome.and(Err(error)),
            }
            if tokens.last().is_some_and(|token| token.is(b'.')) {
                return outcome;
            }
        }
    }

    fn push(&mut self, tokens: &mut Vec<Token>, class: Class, start: usize) {
        let span = self.span_from(start);
        if let (Class::Mark(b')'), [.., name, open]) = (&class, &mut tokens[..])
            && self.is_swi()
            && matches!(name.class, Class::Name(_))
            && open.is(b'(')
            && name.touches(open)
        {
            name.span = name.span.to(span);
            return drop(tokens.pop());
        }
        let (name, opener) = match (&class, tokens.last_mut()) {
            (Class::Mark(b']'), Some(last)) if last.is(b'[') => ("[]", last),
            (Class::Mark(b'}'), Some(last)) if last.is(b'{') => ("{}", last),
            _ => return tokens.push(Token { class, span }),
        };
        *opener = Token { class: Class::Name(self.names.atom(name)), span: opener.span.to(span) };
    }

    fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(is_layout);
            let (start, rest) = (self.position, self.rest());
            match rest.as_bytes() {
                [b'%', ..] => self.position += rest.find('\n').unwrap_or(rest.len()),
                [b'#', b'!', ..] if start == 0 => {
                    self.position += rest.find('\n').unwrap_or(rest.len())
                }
                [b'/', b'*', ..] => match self.comment_length() {
                    Some(length) => self.position += length,
                    None => {
                        self.position = self.text.len();
                        let error = Diagnostic::error(
                            self.span(start, start + 2),
                            "this comment is never closed",
                        );
                        return Err(error.help("end it with `*/`"));
                    }
                },
                _ => return Ok(()),
            }
        }
    }

    pub fn is_swi(&self) -> bool {
        self.syntax.dialect == Dialect::Swi
    }

    /// `None` if the block comment that starts here is never closed.
    fn comment_length(&self) -> Option<usize> {
        let (bytes, mut length, mut depth) = (self.rest().as_bytes(), 2, 1);
        while depth > 0 {
            (length, depth) = match bytes.get(length..length + 2)? {
                b"*/" => (length + 2, depth - 1),
                b"/*" if self.is_swi() => (length + 1, depth + 1),
                _ => (length + 1, depth),
            };
        }
        Some(length)
    }

    /// Always moves on.
    fn token(&mut self, first: char) -> Result<Class, Diagnostic> {
        let start = self.position;
        let improlog = self.syntax.dialect == Dialect::ImProlog;
        let is_solo = |c| matches!(c, '!' | ';') || (improlog && matches!(c, '@' | '#' | '~'));
        let name = match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => {
                self.position += 1;
                return Ok(Class::Mark(first as u8));
            }
            '0'..='9' => return self.number().map(Class::Value),
            '\'' | '"' | '`' => return self.quoted_token(first),
            _ if starts_name(first) => self.take_while(is_alphanumeric),
            _ if starts_variable(first) => {
                let name = self.take_while(is_alphanumeric);
                return Ok(Class::Value(Kind::Variable(self.names.variable(name))));
            }
            _ if is_solo(first) => {
                self.position += 1;
                &self.text[start..self.position]
            }
            _ if is_symbol(first) => self.take_while(|c| is_symbol(c) && !is_solo(c)),
            _ => {
                self.position += first.len_utf8();
                return Err(stray(first, self.span_from(start)));
            }
        };
        if name == "." && self.peek().is_none_or(|next| is_layout(next) || next == '%') {
            return Ok(Class::Mark(b'.'));
        }
        Ok(Class::Name(self.names.atom(name)))
    }

    fn quoted_token(&mut self, quote: char) -> Result<Class, Diagnostic> {
        let start = self.position;
        let text = self.quoted(quote)?;
        let span = self.span_from(start);
        let items: Vec<Kind> = match (quote, self.syntax.double_quotes) {
            ('\'', _) => return Ok(Class::Name(self.names.atom(&text))),
            ('"', _) if self.syntax.dialect == Dialect::ImProlog => {
                return Ok(Class::Value(Kind::Text(self.names.atom(&text))));
            }
            ('"', DoubleQuotes::Atom) => {
                return Ok(Class::Value(Kind::Atom(self.names.atom(&text))));
            }
            ('"', DoubleQuotes::Chars) => text
                .chars()
                .map(|c| Kind::Atom(self.names.atom(c.encode_utf8(&mut [0; 4]))))
                .collect(),
            _ => text.chars().map(|c| Kind::Integer(c as i64)).collect(),
        };
        let items = items.into_iter().map(|kind| Term { kind, span }).collect();
        Ok(Class::Value(Term::list(items, Term::atom(self.names.atom("[]"), span), span).kind))
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn peek(&self) -> Option<char> {
        match self.text.as_bytes().get(self.position) {
            Some(&byte) if byte.is_ascii() => Some(char::from(byte)),
            _ => self.rest().chars().next(),
        }
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.position;
        while let Some(c) = self.peek().filter(|&c| wanted(c)) {
            self.position += c.len_utf8();
        }
        &self.text[start..self.position]
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    pub fn span_from(&self, start: usize) -> Span {
        self.span(start, self.position)
    }
}

fn stray(c: char, span: Span) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(c));
    if is_typographic_quote(c) {
        let plain = if matches!(c, '\u{201c}'..='\u{201f}') { '"' } else { '\'' };
        Diagnostic::error(span, format!("{c} is a typographic quote ({code})"))
            .help(format!("write {plain} instead"))
    } else if is_invisible(c) && c.is_whitespace() {
        Diagnostic::error(span, format!("this is a no-break space ({code})"))
            .help("write an ordinary space instead")
    } else if is_invisible(c) {
        Diagnostic::error(span, format!("there is an invisible character ({code}) here"))
            .help("delete it")
    } else {
        Diagnostic::error(span, format!("the character {code} cannot start a token"))
    }
}

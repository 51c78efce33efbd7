//! The tokens that need decoding: numbers and quoted text.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::characters::{is_layout, is_typographic_quote};
use crate::lexer::Lexer;
use crate::{Diagnostic, Kind};

/// Converting digits takes quadratic time.
const MAX_DIGITS: usize = 1_000_000;

impl<'a> Lexer<'a> {
    pub(crate) fn number(&mut self) -> Result<Kind, Diagnostic> {
        let start = self.position;
        let radix = match self.rest().as_bytes() {
            [b'0', b'\'', b'\\', b'\n', ..] => None,
            [b'0', b'\'', ..] => return self.character_code(),
            [b'0', b'x', ..] => Some(16),
            [b'0', b'o', ..] => Some(8),
            [b'0', b'b', ..] => Some(2),
            _ => None,
        };
        if let Some(radix) = radix.filter(|&radix| self.digit_at(2, radix)) {
            self.position += 2;
            return self.integer(radix);
        }
        let digits = self.take_while(|c| c.is_ascii_digit());
        if self.peek() == Some('\'')
            && let Ok(radix @ 2..=36) = digits.parse()
            && self.digit_at(1, radix)
        {
            self.position += 1;
            return self.integer(radix);
        }
        let has_fraction = self.peek() == Some('.') && self.digit_at(1, 10);
        if has_fraction {
            self.position += 1;
            self.take_while(|c| c.is_ascii_digit());
        }
        if &self.text[start..self.position] == "1.0" && self.rest().starts_with("Inf") {
            self.position += "Inf".len();
            return Ok(Kind::Float(f64::INFINITY));
        }
        if !self.exponent() && !has_fraction {
            self.position = start;
            return self.integer(10);
        }
        match self.text[start..self.position].parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Kind::Float(value)),
            _ => Err(Diagnostic::error(
                self.span_from(start),
                "this number is too large for a float",
            )),
        }
    }

    fn digit_at(&self, offset: usize, radix: u32) -> bool {
        self.text
            .as_bytes()
            .get(self.position + offset)
            .is_some_and(|&byte| char::from(byte).is_digit(radix))
    }

    fn exponent(&mut self) -> bool {
        match self.rest().as_bytes() {
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] | [b'e' | b'E', b'0'..=b'9', ..] => {
                self.position += 2
            }
            _ => return false,
        }
        self.take_while(|c| c.is_ascii_digit());
        true
    }

    /// The length of what stands here between two groups of digits.
    fn group_gap(&self, radix: u32) -> Option<usize> {
        let gap = match self.rest().as_bytes() {
            [b'_', after @ ..] if self.is_swi() => {
                1 + after.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
            }
            [b' ', b'0'..=b'9', ..] if self.is_swi() => 1,
            [b'_', ..] => 1,
            _ => return None,
        };
        self.digit_at(gap, radix).then_some(gap)
    }

    fn integer(&mut self, radix: u32) -> Result<Kind, Diagnostic> {
        let start = self.position;
        let mut digits = Cow::from(self.take_while(|c| c.is_digit(radix)));
        while let Some(gap) = self.group_gap(radix) {
            self.position += gap;
            digits.to_mut().push_str(self.take_while(|c| c.is_digit(radix)));
        }
        if let Ok(value) = i64::from_str_radix(&digits, radix) {
            return Ok(Kind::Integer(value));
        }
        (digits.len() <= MAX_DIGITS)
            .then(|| BigInt::parse_bytes(digits.as_bytes(), radix))
            .flatten()
            .map(|value| Kind::BigInteger(Box::new(value)))
            .ok_or_else(|| {
                Diagnostic::error(
                    self.span_from(start),
                    format!("an integer has at most {MAX_DIGITS} digits"),
                )
            })
    }

    fn character_code(&mut self) -> Result<Kind, Diagnostic> {
        let start = self.position;
        self.position += 2;
        let character = match self.peek() {
            Some('\\') => self.escape()?,
            Some('\'') if self.rest().starts_with("''") => {
                self.position += 2;
                Some('\'')
            }
            other => other
                .filter(|&c| c != '\n' || self.is_swi())
                .inspect(|c| self.position += c.len_utf8()),
        };
        let missing = || Diagnostic::error(self.span_from(start), "a character must follow `0'`");
        character.map(|c| Kind::Integer(c as i64)).ok_or_else(missing)
    }

    /// The text between a pair of quotes.
    pub(crate) fn quoted(&mut self, quote: char) -> Result<Cow<'a, str>, Diagnostic> {
        let start = self.position;
        self.position += 1;
        let spans_lines = self.is_swi();
        let is_plain = |c| c != quote && c != '\\' && (c != '\n' || spans_lines);
        let mut text = Cow::from(self.take_while(is_plain));
        let mut outcome = Ok(());
        loop {
            match self.peek() {
                Some('\\') => match self.escape() {
                    Ok(character) => text.to_mut().extend(character),
                    Err(error) => outcome = outcome.and(Err(error)),
                },
                Some(c) if c == quote => {
                    self.position += 1;
                    if self.peek() != Some(quote) {
                        return outcome.map(|()| text);
                    }
                    self.position += 1;
                    text.to_mut().push(quote);
                }
                _ => return Err(self.unclosed(start, quote)),
            }
            text.to_mut().push_str(self.take_while(is_plain));
        }
    }

    /// Goes back to the end of the line's text, where the sentence may have its full stop.
    fn unclosed(&mut self, start: usize, quote: char) -> Diagnostic {
        if self.is_swi() {
            return Diagnostic::error(self.span(start, start + 1), "this quote is never closed");
        }
        let inside = &self.text[start + 1..self.position];
        self.position = start + 1 + inside.trim_end().trim_end_matches('.').len();
        let error =
            Diagnostic::error(self.span(start, start + 1), "this quote is not closed on its line");
        match inside.char_indices().find(|&(_, c)| is_typographic_quote(c)) {
            Some((offset, c)) => {
                let at = start + 1 + offset;
                error
                    .also(self.span(at, at + c.len_utf8()), "a typographic quote does not close it")
            }
            None => error.help(format!(
                "write {quote}{quote} for a quote inside the text, and \\n for a new line"
            )),
        }
    }

    /// What the escape sequence here stands for: a character, or nothing if it continues a line.
    fn escape(&mut self) -> Result<Option<char>, Diagnostic> {
        let start = self.position;
        self.position += 1;
        let Some(letter) = self.peek() else { return Ok(None) };
        self.position += letter.len_utf8();
        let character = match letter {
            '\n' | 'c' if self.is_swi() => {
                self.take_while(|c| is_layout(c) && (letter == 'c' || c != '\n'));
                return Ok(None);
            }
            '\n' => return Ok(None),
            'a' => Some('\x07'),
            'b' => Some('\x08'),
            'e' => Some('\x1b'),
            'f' => Some('\x0c'),
            'n' => Some('\n'),
            'r' => Some('\r'),
            's' => Some(' '),
            't' => Some('\t'),
            'v' => Some('\x0b'),
            '\\' | '\'' | '"' | '`' => Some(letter),
            'x' => self.delimited_code(16),
            '0'..='7' => {
                self.position -= 1;
                self.delimited_code(8)
            }
            'u' => self.fixed_code(4),
            'U' => self.fixed_code(8),
            _ => {
                let error = Diagnostic::error(self.span_from(start), "unknown escape sequence");
                return Err(error.help("write \\\\ for a backslash"));
            }
        };
        let invalid = || {
            Diagnostic::error(
                self.span_from(start),
                "this escape sequence names no Unicode character",
            )
        };
        character.map(Some).ok_or_else(invalid)
    }

    fn delimited_code(&mut self, radix: u32) -> Option<char> {
        let digits = self.take_while(|c| c.is_digit(radix));
        if self.peek() == Some('\\') {
            self.position += 1;
        }
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }

    fn fixed_code(&mut self, length: usize) -> Option<char> {
        let digits = self
            .rest()
            .get(..length)
            .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        self.position += length;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }
}

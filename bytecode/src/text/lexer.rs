//! The tokens of assembler text.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Name(String),
    /// A name after a dot.
    Directive(String),
    Integer(i64),
    Float(f64),
    Bytes(Vec<u8>),
    Punctuation(char),
    EndOfLine,
    /// What is wrong with the text here.
    Invalid(String),
}

pub(super) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The tokens of `text` and their ranges. The last is an [`Token::EndOfLine`].
pub(super) fn tokens(text: &str) -> Vec<(Token, Range<usize>)> {
    let mut lexer = Lexer { text, position: 0 };
    lexer.eat("\u{feff}");
    if lexer.eat("#!") {
        lexer.rest_of_line();
    }
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(|c| c.is_whitespace() && !ends_line(c));
        if lexer.eat("%") {
            lexer.rest_of_line();
        }
        let start = lexer.position;
        let Some(first) = lexer.peek() else {
            tokens.push((Token::EndOfLine, start..start));
            return tokens;
        };
        let token = lexer.token(first).unwrap_or_else(Token::Invalid);
        tokens.push((token, start..lexer.position));
    }
}

fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, mut test: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !test(character)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn rest_of_line(&mut self) {
        self.take_while(|character| !ends_line(character));
    }

    fn next_in_line(&mut self) -> Option<char> {
        let character = self.peek().filter(|&character| !ends_line(character))?;
        self.position += character.len_utf8();
        Some(character)
    }

    fn token(&mut self, first: char) -> Result<Token, String> {
        if starts_name(first) {
            return Ok(Token::Name(self.take_while(continues_name).to_owned()));
        }
        if first.is_ascii_digit() || first == '-' {
            return self.number();
        }
        self.position += first.len_utf8();
        match first {
            '\n' | '\r' => Ok(Token::EndOfLine),
            '.' => Ok(Token::Directive(self.take_while(continues_name).to_owned())),
            ',' | ':' | '/' | '#' | '{' | '}' => Ok(Token::Punctuation(first)),
            '"' => self.quoted('"').map(Token::Bytes),
            '\'' => String::from_utf8(self.quoted('\'')?)
                .map(Token::Name)
                .map_err(|_| "the escapes in this name do not spell UTF-8".to_owned()),
            '‘' | '’' | '“' | '”' => {
                Err(format!("{first} is a typographic quote: use ' or \""))
            }
            ';' => Err("a comment starts with %, not ;".to_owned()),
            _ => Err(format!("unexpected character {first:?}")),
        }
    }

    fn number(&mut self) -> Result<Token, String> {
        let start = self.position;
        let sign = if self.eat("-") { "-" } else { "" };
        let radix = if self.eat("0x") { 16 } else { 10 };
        let mut previous = ' ';
        let digits = self.take_while(|character| {
            let is_exponent_sign = matches!((previous, character), ('e' | 'E', '+' | '-'));
            previous = character;
            continues_name(character) || character == '.' || is_exponent_sign
        });
        let plain = format!("{sign}{}", digits.replace('_', ""));
        let written = &self.text[start..self.position];
        if !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix) || c == '_') {
            let integer = i64::from_str_radix(&plain, radix);
            return integer
                .map(Token::Integer)
                .map_err(|_| format!("{written} does not fit 64 bits"));
        }
        match plain.parse::<f64>() {
            Ok(float) if radix == 10 && (float.is_finite() || digits == "inf") => {
                Ok(Token::Float(float))
            }
            Ok(float) if float.is_infinite() => Err(format!("{written} is too large for a float")),
            _ => Err(format!("{written} is not a number")),
        }
    }

    fn quoted(&mut self, quote: char) -> Result<Vec<u8>, String> {
        let unclosed = || format!("the quote {quote} is not closed on its line");
        let mut bytes = Vec::new();
        loop {
            let character = match self.next_in_line().ok_or_else(unclosed)? {
                character if character == quote => return Ok(bytes),
                '\\' => match self.next_in_line().ok_or_else(unclosed)? {
                    'n' => '\n',
                    't' => '\t',
                    'r' => '\r',
                    'x' => {
                        bytes.push(self.hex_byte().ok_or("\\x takes two hexadecimal digits")?);
                        continue;
                    }
                    character @ ('\\' | '\'' | '"') => character,
                    other => return Err(format!("unknown escape \\{other}")),
                },
                character => character,
            };
            bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    fn hex_byte(&mut self) -> Option<u8> {
        let mut digit = || self.next_in_line()?.to_digit(16);
        Some((digit()? * 16 + digit()?) as u8)
    }
}

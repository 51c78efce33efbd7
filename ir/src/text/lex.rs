//! Reads the tokens of one line.

use super::ParseError;

pub(super) type Parsed<T> = Result<T, ParseError>;

/// What is left of a line. A `;` begins a comment.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    rest: &'a str,
}

impl<'a> Line<'a> {
    /// The lines of `text` that hold anything.
    pub fn all(text: &'a str) -> Vec<Line<'a>> {
        let lines = text.lines().zip(1..).map(|(rest, number)| Line { number, rest: rest.trim() });
        lines.filter(|line| !line.is_empty()).collect()
    }

    pub fn error<T>(&self, message: impl Into<String>) -> Parsed<T> {
        Err(ParseError { line: self.number, message: message.into() })
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        match self.rest.split_whitespace().next().filter(|_| !self.is_empty()) {
            Some(found) => self.error(format!("expected {what}, found `{found}`")),
            None => self.error(format!("expected {what} before the end of the line")),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty() || self.at(";")
    }

    pub fn end(&self) -> Parsed<()> {
        if self.is_empty() { Ok(()) } else { self.expected("the end of the line") }
    }

    pub fn at(&self, punctuation: &str) -> bool {
        self.rest.starts_with(punctuation)
    }

    pub fn at_number(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+')
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        token
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        self.at(punctuation) && !self.take(punctuation.len()).is_empty()
    }

    pub fn expect(&mut self, punctuation: &str) -> Parsed<()> {
        if self.eat(punctuation) { Ok(()) } else { self.expected(&format!("`{punctuation}`")) }
    }

    /// Takes the next word if `meaning` makes something of it. A word may have dots inside.
    pub fn word<T>(&mut self, meaning: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let inside = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
        let length = self.rest.find(|c| !inside(c)).unwrap_or(self.rest.len());
        let result = meaning(&self.rest[..length]).filter(|_| length > 0)?;
        self.take(length);
        Some(result)
    }

    pub fn keyword(&mut self, keyword: &str) -> bool {
        self.word(|word| (word == keyword).then_some(())).is_some()
    }

    /// A word such as `block3`.
    pub fn entity(&mut self, prefix: &str) -> Option<u32> {
        self.word(|word| word.strip_prefix(prefix)?.parse().ok())
    }

    /// The characters of a number of any kind.
    pub fn numeral(&mut self) -> &'a str {
        let inside = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
        self.take(self.rest.find(|c| !inside(c)).unwrap_or(self.rest.len()))
    }

    pub fn integer<T: TryFrom<i128>>(&mut self) -> Parsed<T> {
        let start = *self;
        let value = integer(self.numeral()).and_then(|value| value.try_into().ok());
        value.map_or_else(|| start.expected("an integer in range"), Ok)
    }

    /// Bytes in double quotes, where `\` and two hexadecimal digits stand for any byte.
    pub fn bytes(&mut self) -> Parsed<Vec<u8>> {
        let Some((inside, _)) = self.rest.strip_prefix('"').and_then(|rest| rest.split_once('"'))
        else {
            return self.expected("text in double quotes");
        };
        let mut pieces = inside.split('\\');
        let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
        for piece in pieces {
            match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
                Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
                None => return self.error("`\\` needs two hexadecimal digits after it"),
            }
        }
        self.take(inside.len() + 2);
        Ok(bytes)
    }

    pub fn string(&mut self) -> Parsed<String> {
        String::from_utf8(self.bytes()?).or_else(|_| self.error("a name must be UTF-8"))
    }

    /// `@name` or `@"any name"`.
    pub fn symbol(&mut self) -> Parsed<String> {
        self.expect("@")?;
        self.word(|word| Some(word.to_owned())).map_or_else(|| self.string(), Ok)
    }

    /// Items with commas between them, inside brackets.
    pub fn list<T>(
        &mut self,
        open: &str,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}

pub(super) fn integer(numeral: &str) -> Option<i128> {
    match numeral.strip_prefix("0x") {
        Some(digits) => i128::from_str_radix(digits, 16).ok(),
        None => numeral.parse().ok(),
    }
}

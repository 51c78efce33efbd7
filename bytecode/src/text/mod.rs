//! Code as text: listings before and after rewriting, and an assembler that reads the first kind.

mod assemble;
mod lexer;
mod linked;
mod listing;

use std::fmt::{self, Display, Write};

pub use assemble::{AssemblyError, assemble};
pub use linked::LinkedListing;
pub use listing::{listing, unit_listing};

/// A name, in quotes unless it is an identifier.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a>(pub &'a str);

impl Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.0.starts_with(lexer::starts_name) && self.0.chars().all(lexer::continues_name) {
            return f.write_str(self.0);
        }
        write_quoted(f, self.0.as_bytes(), '\'')
    }
}

/// A symbol as an operand, where an arity of zero goes without saying.
struct SymbolText<'a>(&'a str, u32);

impl Display for SymbolText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.1 {
            0 => Name(self.0).fmt(f),
            arity => write!(f, "{}/{arity}", Name(self.0)),
        }
    }
}

struct BytesText<'a>(&'a [u8]);

impl Display for BytesText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_quoted(f, self.0, '"')
    }
}

/// A float that reads back as the same bits.
struct FloatText(f64);

impl Display for FloatText {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0.is_nan() {
            true => write!(f, "nan/{}", self.0.to_bits() as i64),
            false => write!(f, "{:?}", self.0),
        }
    }
}

fn write_quoted(f: &mut fmt::Formatter, bytes: &[u8], quote: char) -> fmt::Result {
    let escape = |f: &mut fmt::Formatter, bytes: &[u8]| {
        bytes.iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))
    };
    f.write_char(quote)?;
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => f.write_str("\\n")?,
                '\t' => f.write_str("\\t")?,
                _ if character == quote || character == '\\' => write!(f, "\\{character}")?,
                _ if character.is_control() => {
                    escape(f, character.encode_utf8(&mut [0; 4]).as_bytes())?;
                }
                _ => f.write_char(character)?,
            }
        }
        escape(f, chunk.invalid())?;
    }
    f.write_char(quote)
}

/// An instruction's name and its operands, as one line without an ending.
fn instruction_text(name: &str, operands: impl Iterator<Item = String>) -> String {
    let operands = operands.collect::<Vec<_>>().join(", ");
    let gap = if operands.is_empty() { "" } else { " " };
    format!("{}{gap}{operands}", Name(name))
}

fn cases_text(cases: impl Iterator<Item = (String, String)>) -> String {
    let cases: Vec<_> = cases.map(|(key, label)| format!("{key}: {label}")).collect();
    format!("{{{}}}", cases.join(", "))
}

fn unit_heading(name: &str, arity: u32, flags: u32) -> String {
    let flags = if flags == 0 { String::new() } else { format!(" flags {flags:#x}") };
    format!(".unit {}/{arity}{flags}\n", Name(name))
}

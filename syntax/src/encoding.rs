//! From the bytes that an editor saved to text.

use std::borrow::Cow;
use std::sync::Arc;

use crate::characters::WINDOWS_1252;
use crate::lexer::{Lexer, Names};
use crate::token::{Class, Token};
use crate::{FileId, Syntax};

/// What `:- encoding/1` may name.
pub(crate) const ENCODINGS: [&str; 10] = [
    "utf8",
    "iso_latin_1",
    "ascii",
    "octet",
    "text",
    "default",
    "utf16le",
    "utf16be",
    "unicode_le",
    "unicode_be",
];

/// Those in which each byte is a character.
const LATIN_1: [&str; 2] = ["iso_latin_1", "octet"];

/// A mark selects UTF-16 or UTF-8 for the whole text, and a directive Latin-1 for what follows it.
/// Otherwise the text is UTF-8, in which a stray byte stands for its Windows-1252 character.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, &'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err("it is UTF-32; save it as UTF-8"),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, 1..=255, 0, 1..=255, ..] | [1..=255, 0, 1..=255, 0, ..] => {
            Err("it looks like UTF-16 without a byte-order mark; save it as UTF-8")
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok(utf8(rest)),
        _ if bytes.is_ascii() => Ok(utf8(bytes)),
        _ => Ok(as_declared(bytes)),
    }
}

fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.into();
    }
    let stray = |&byte: &u8| {
        let windows = WINDOWS_1252.chars().nth(usize::from(byte.wrapping_sub(0x80)));
        windows.unwrap_or(char::from(byte))
    };
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(stray)))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, &'static str> {
    let (pairs, rest) = bytes.as_chunks();
    match char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>() {
        Ok(text) if rest.is_empty() => Ok(text.into()),
        _ => Err("it has a UTF-16 byte-order mark but is not valid UTF-16"),
    }
}

/// Decodes each stretch of the text as the `:- encoding/1` before it says.
fn as_declared(bytes: &[u8]) -> Cow<'_, str> {
    let whole = utf8(bytes);
    if !LATIN_1.iter().any(|name| whole.contains(name)) {
        return whole;
    }
    let (mut text, mut start, mut is_latin_1) = (String::new(), 0, false);
    for (end, goes_on_in_latin_1) in directives(bytes).into_iter().chain([(bytes.len(), false)]) {
        match &bytes[start..end] {
            stretch if is_latin_1 => text.extend(stretch.iter().copied().map(char::from)),
            stretch => text += &utf8(stretch),
        }
        (start, is_latin_1) = (end, goes_on_in_latin_1);
    }
    text.into()
}

/// Where each `:- encoding/1` ends, and whether it names Latin-1.
fn directives(bytes: &[u8]) -> Vec<(usize, bool)> {
    // Comments, quotes and full stops are ASCII, so a letter can stand in for any other byte.
    let stand_in = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { 'x' };
    let text: String = bytes.iter().map(stand_in).collect();
    // Line ends keep their length, so that offsets hold for `bytes`.
    let text = &text.replace("\r\n", "\n ").replace('\r', "\n");
    let (syntax, names) = (&Syntax::prolog(), &mut Names::default());
    let mut lexer = Lexer { text, file: FileId::default(), position: 0, syntax, names };
    let (mut tokens, mut found) = (Vec::new(), Vec::new());
    while lexer.position < text.len() {
        // The reader reports the errors later.
        if lexer.sentence(&mut tokens).is_ok()
            && let [neck, functor, _, argument, _, _] = &tokens[..]
            && let [Some(":-"), Some("encoding"), Some(name)] =
                [neck, functor, argument].map(name_of)
        {
            found.push((lexer.position, LATIN_1.contains(&name)));
        }
    }
    found
}

fn name_of(token: &Token) -> Option<&str> {
    match &token.class {
        Class::Name(name) => Some(name),
        _ => None,
    }
}

pub(crate) fn normalise(text: &str) -> Arc<str> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

//! From the bytes that an editor saved to text.

use std::borrow::Cow;
use std::sync::Arc;

use crate::characters::WINDOWS_1252;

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

/// A mark selects UTF-16 or UTF-8, and a directive Latin-1. Otherwise the text is UTF-8, in which a
/// stray byte stands for its Latin-1 character.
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
        _ if declares_latin1(bytes) => Ok(bytes.iter().map(|&byte| char::from(byte)).collect()),
        _ => Ok(utf8(bytes)),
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

fn declares_latin1(bytes: &[u8]) -> bool {
    bytes.split(|byte| matches!(byte, b'\n' | b'\r')).any(|line| {
        let significant =
            || line.iter().filter(|byte| !byte.is_ascii_whitespace() && **byte != b'\'');
        [&b":-encoding(iso_latin_1)"[..], b":-encoding(octet)"]
            .iter()
            .any(|directive| significant().take(directive.len()).eq(directive.iter()))
    })
}

pub(crate) fn normalise(text: &str) -> Arc<str> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

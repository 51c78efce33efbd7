//! The classes of characters that tokens are made of.

/// Windows saves these in the bytes 0x80 to 0x9f, which Latin-1 leaves to control characters.
pub const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Editors put these in place of `'` and `"`.
pub(crate) fn is_typographic_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201f}' | '´')
}

/// Word processors and PDF files put these in place of `-`. They are symbol characters all the same.
pub(crate) fn is_typographic_dash(c: char) -> bool {
    matches!(c, '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// Looks like a space or like nothing, but is not layout.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{ad}' | '\u{2007}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202f}' | '\u{2060}')
}

/// A byte-order mark counts, since joining files leaves one in the middle.
pub fn is_layout(c: char) -> bool {
    (c.is_whitespace() && !is_invisible(c)) || c == '\u{feff}'
}

pub fn is_alphanumeric(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || c == '_'
        || (!c.is_ascii() && (c.is_alphanumeric() || is_combining(c)))
}

/// The accents that decomposed text uses, and the marks of Indic, Thai and Japanese scripts.
fn is_combining(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{963}' | '\u{981}'..='\u{e4e}' | '\u{3099}' | '\u{309a}')
}

pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase()
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

pub fn is_symbol(c: char) -> bool {
    if c.is_ascii() {
        matches!(
            c,
            '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<'..='@' | '\\' | '^' | '~'
        )
    } else {
        !(is_alphanumeric(c)
            || is_layout(c)
            || c.is_control()
            || is_invisible(c)
            || is_typographic_quote(c))
    }
}

//! Prints constant data: an array of bytes, or a structure if it holds addresses.

use wamgen_ir::{Data, Linkage, Piece, Symbol};

use crate::unit::Unit;

/// C11 promises string literals no longer than this.
const LONGEST_STRING: usize = 4095;
const BYTES_PER_LINE: usize = 24;

/// A member of the structure. Addresses of one kind that follow each other make one array.
struct Member {
    /// Its declaration, with `@` for the name and the length.
    pattern: &'static str,
    lines: Vec<String>,
    length: usize,
}

impl Unit<'_> {
    /// The declaration of the data, and its definition unless it is imported.
    pub fn data(&self, symbol: Symbol, data: &Data) -> (String, String) {
        let (name, label) = (self.name(symbol), self.linker_label(symbol));
        if data.linkage == Linkage::Import {
            return (format!("extern unsigned char {name}[]{label};\n"), String::new());
        }
        let (storage, forward) = match data.linkage {
            Linkage::Private => ("static ", "static "),
            _ => ("", "extern "),
        };
        let aligned = format!("_Alignas({}) const", 2 * self.module.layout.word.bytes());
        if data.relocations.is_empty() {
            let (length, value) = match string(&data.bytes) {
                Some(string) => (data.bytes.len() + 1, string),
                None => (data.bytes.len(), list(&numbers(&data.bytes), "")),
            };
            let object = format!("{aligned} unsigned char {name}[{length}]");
            return (format!("{storage}{object}{label} = {value};\n"), String::new());
        }
        let (mut fields, mut values) = (String::new(), Vec::new());
        for (index, Member { pattern, lines, length }) in self.members(data).iter().enumerate() {
            fields += &format!("    {};\n", pattern.replace('@', &format!("ir_{index}[{length}]")));
            values.push(list(lines, "    "));
        }
        let object = format!("{aligned} struct {name} {name}");
        (
            format!("struct {name} {{\n{fields}}};\n{forward}{object}{label};\n"),
            format!("{storage}{object} = {};\n", list(&values, "")),
        )
    }

    fn members(&self, data: &Data) -> Vec<Member> {
        let mut members: Vec<Member> = Vec::new();
        for piece in data.pieces(self.module.layout) {
            let (pattern, lines, length) = match piece {
                Piece::Bytes(bytes) => ("unsigned char @", numbers(bytes), bytes.len()),
                Piece::Address(symbol @ Symbol::Function(_)) => {
                    ("void (*@)(void)", vec![format!("(void (*)(void))&{}", self.name(symbol))], 1)
                }
                Piece::Address(symbol) => {
                    ("const void *@", vec![format!("&{}", self.name(symbol))], 1)
                }
            };
            match members.last_mut() {
                Some(last) if last.pattern == pattern => {
                    last.lines.extend(lines);
                    last.length += length;
                }
                _ => members.push(Member { pattern, lines, length }),
            }
        }
        members
    }
}

fn list(lines: &[String], indent: &str) -> String {
    let items: String = lines.iter().map(|line| format!("{indent}    {line},\n")).collect();
    format!("{{\n{items}{indent}}}")
}

fn numbers(bytes: &[u8]) -> Vec<String> {
    let line = |bytes: &[u8]| bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(", ");
    bytes.chunks(BYTES_PER_LINE).map(line).collect()
}

/// A string literal, if the bytes are mostly text.
fn string(bytes: &[u8]) -> Option<String> {
    let is_text = |byte: u8| matches!(byte, b' '..=b'~');
    let others = bytes.iter().filter(|byte| !is_text(**byte)).count();
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", byte as char),
        b'\n' => "\\n".to_owned(),
        _ if is_text(byte) => (byte as char).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    (bytes.len() <= LONGEST_STRING && others <= 1 + bytes.len() / 4)
        .then(|| format!("\"{}\"", bytes.iter().map(escape).collect::<String>()))
}

//! Prints `machine/text/unicode_tables.ipl`, from the classes that the Rust reader uses.

use wamgen_syntax::characters::{is_alphanumeric, is_layout, is_symbol, starts_name};

const HEADER: &str = "\
% Unicode's classes and simple case mappings. Do not edit: `cargo run --example unicode_tables`
% prints this file.
%
% A table is a text of numbers in base 64, whose digits are the characters from `0` on. A run of a
% class is 4 digits: its first code times 8, plus the class. A run of a mapping is 10 digits: its
% first code times 8, plus its stride; the distance to its last code, in 2; and the first image.
";

/// In the order of `character_class`.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Unusable,
    Layout,
    Symbol,
    Numeral,
    Caseless,
    Lower,
    Upper,
    Alternating,
    Solo,
}

fn class(code: u32) -> Class {
    match char::from_u32(code) {
        Some(c) if is_layout(c) => Class::Layout,
        Some(c) if is_symbol(c) => Class::Symbol,
        Some(c) if c.is_uppercase() || c == '_' => Class::Upper,
        Some(c) if c.is_lowercase() => Class::Lower,
        Some(c) if starts_name(c) => Class::Caseless,
        Some(c) if is_alphanumeric(c) => Class::Numeral,
        Some(c) if c.is_ascii_punctuation() => Class::Solo,
        _ => Class::Unusable,
    }
}

fn digits(number: u32, count: u32) -> String {
    (0..count).rev().map(|place| char::from(b'0' + (number >> (6 * place) & 63) as u8)).collect()
}

fn class_runs() -> Vec<String> {
    let (mut runs, mut first) = (Vec::new(), 127);
    while first <= u32::from(char::MAX) {
        let length = |wanted: &dyn Fn(u32) -> Class| {
            (first..=char::MAX.into()).take_while(|&code| class(code) == wanted(code)).count()
                as u32
        };
        let alternating = length(&|code| [Class::Upper, Class::Lower][(code - first) as usize % 2]);
        let (class, length) = match alternating {
            2.. => (Class::Alternating, alternating),
            _ => (class(first), length(&|_| class(first))),
        };
        runs.push(digits(first * 8 + class as u32, 4));
        first += length;
    }
    runs
}

fn case_runs<Image: ExactSizeIterator<Item = char>>(change: fn(char) -> Image) -> Vec<String> {
    let image = |c| change(c).next().filter(|&image| image != c && change(c).len() == 1);
    let pairs: Vec<(u32, u32)> =
        ('\0'..=char::MAX).filter_map(|c| Some((c.into(), image(c)?.into()))).collect();
    let (mut runs, mut rest) = (Vec::new(), &pairs[..]);
    while let [(first, image), ..] = *rest {
        let length = |stride| {
            let expected = (0..).map(|index| (first + index * stride, image + index * stride));
            expected.zip(rest).take_while(|(expected, found)| expected == *found).count() as u32
        };
        let stride = if length(2) > 1 { 2 } else { 1 };
        let span = (length(stride) - 1) * stride;
        runs.push(digits(first * 8 + stride, 4) + &digits(span, 2) + &digits(image, 4));
        rest = &rest[length(stride) as usize..];
    }
    runs
}

fn print_table(name: &str, entries: &[String]) {
    let lines =
        entries.chunks(80 / entries[0].len()).map(|line| line.concat().replace('\\', "\\\\"));
    println!(":- pred {name}(-Table) :: bytes + unfold.");
    println!("{name} := \"\\\n{}\".", lines.collect::<Vec<_>>().join("\\\n"));
}

fn main() {
    print!("{HEADER}");
    println!("\n% One digit for each character.");
    let ascii: Vec<_> = (0..128).map(|code| digits(class(code) as u32, 1)).collect();
    print_table("ascii_classes", &ascii);
    let tables = [
        ("class", class_runs()),
        ("upper", case_runs(char::to_uppercase)),
        ("lower", case_runs(char::to_lowercase)),
    ];
    for (name, runs) in tables {
        println!("\n:- const({name}_run_count, {}).", runs.len());
        print_table(&format!("{name}_runs"), &runs);
    }
    let windows = wamgen_syntax::characters::WINDOWS_1252.chars().map(|c| digits(c.into(), 3));
    println!("\n% The characters of the bytes 0x80 to 0x9f, in 3 digits each.");
    print_table("windows_1252", &windows.collect::<Vec<_>>());
}

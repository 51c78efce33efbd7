//! Each mistake gets one message that points at its cause, and reading goes on.

use crate::read;

#[test]
fn messages_point_at_the_cause() {
    for (text, expected) in [
        ("a(‘b’).", "1:3 ‘ is a typographic quote (U+2018)"),
        ("a :-\u{a0}b.", "1:5 this is a no-break space (U+00A0)"),
        ("a :– b.", "1:3 – is a typographic dash (U+2013)"),
        ("a(−1).", "1:3 − is a typographic dash (U+2212)"),
        ("a('b).", "1:3 this quote is not closed on its line"),
        ("a('\\q').", "1:4 unknown escape sequence"),
        ("a('\\xd800\\').", "1:4 this escape sequence names no Unicode character"),
        ("a(1)\nb(2).", "1:4 missing full stop"),
        ("a.b.", "1:2 a full stop must be followed by a space or a new line"),
        ("a :- b\n  c.", "2:3 expected an operator or a comma before `c`"),
        ("a(b.", "1:2 this `(` is not closed"),
        ("a([b).", "1:3 this `[` is not closed"),
        ("a).", "1:2 `)` closes nothing"),
        ("a :- b, .", "1:9 expected a term after `,`"),
        ("a().", "1:3 expected a term after `(`"),
        ("[a|b,c].", "1:5 expected `]` after the tail of a list"),
        ("a = b = c.", "1:7 the priorities of `=` and `=` clash"),
        ("a(1.0e999).", "1:3 this number is too large for a float"),
        (":- op(1201, xfx, a).", "1:7 an operator's priority is an integer from 0 to 1200"),
        (":- op(200, xf, +).", "1:16 a name cannot be both infix and postfix"),
    ] {
        assert_eq!(read(format!("{text}\nnext.")), ["next", expected], "{text}");
    }
}

#[test]
fn the_text_ends_too_soon() {
    assert_eq!(read("a. /* b."), ["a", "1:4 this comment is never closed"]);
    assert_eq!(read("a. b"), ["a", "1:4 missing full stop"]);
}

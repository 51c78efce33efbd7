//! What well-formed text means.

use wamgen_syntax::{DoubleQuotes, MAX_BRACKET_DEPTH, MAX_TERM_DEPTH, Sources, Syntax, read_all};

use crate::{read, read_in};

fn check(syntax: Syntax, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(read_in(syntax.clone(), format!("{text} .").as_bytes()), [*expected], "{text}");
    }
}

#[test]
fn tokens() {
    check(
        Syntax::prolog(),
        &[
            ("f(X, _, Y, _, X)", "f(_0,_1,_2,_3,_0)"),
            ("[0'a, 0''', 0'', 0' , 0'\\n, 0'é]", "[97,39,39,32,10,233]"),
            ("[0xff, 0o17, 0b11, 36'z, 1_000_000]", "[255,15,3,35,1000000]"),
            ("[1.5, 1e10, 1.0E-7, 1.0e100]", "[1.5,10000000000.0,1.0e-7,1.0e100]"),
            (
                "[-9223372036854775808, 9223372036854775808]",
                "[-9223372036854775808,9223372036854775808]",
            ),
            ("'a''b\\x41\\\\101\\\\u00e9\\s\\e\\\nc'", "'a\\'bAAé \\x1b\\c'"),
            ("[\"ab\", `c`, \"\"]", "[[97,98],[99],[]]"),
            ("f(été, Été, 日本, →)", "f('été',_0,'日本','→')"),
            ("[[ ], '[]', { }, {a, b}, {}(x)]", "[[],[],{},'{}'(','(a,b)),'{}'(x)]"),
            ("'.'(a, [b|[c|T]])", "[a,b,c|_0]"),
            ("a /* . */ + % .\n b", "+(a,b)"),
        ],
    );
}

#[test]
fn operators() {
    check(
        Syntax::prolog(),
        &[
            ("a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"),
            ("1 - 2 - 3 ^ 4 ^ 5", "-(-(1,2),^(3,^(4,5)))"),
            (
                "[-1, - 1, -(1), -a, a-1, a - -1, -(-(1)), -1^2]",
                "[-1,-(1),-(1),-(a),-(a,1),-(a,-1),-(-(1)),^(-1,2)]",
            ),
            ("a:-(b,c;d)", ":-(a,;(','(b,c),d))"),
            ("[\\+(a,b), \\+ (a,b)]", "[\\+(a,b),\\+(','(a,b))]"),
            ("f(a:-b, c)", "f(:-(a,b),c)"),
            ("f(-, [+|*], - = +, \\+)", "f(-,[+|*],=(-,+),\\+)"),
            ("X = \\+ a, b", "','(=(_0,\\+(a)),b)"),
            ("(a | b)", ";(a,b)"),
            (":- op(1105, xfy, '|'). (a | b)", "'|'(a,b)"),
            (":- dynamic mod/2, a/1", ":-(dynamic(','(/(mod,2),/(a,1))))"),
            ("[dynamic-1, dynamic = x, table-a]", "[-(dynamic,1),=(dynamic,x),-(table,a)]"),
            (":- mode f(+, ?)", ":-(mode(f(+,?)))"),
            (":- op(200, xf, [!]). - 3 ! + 1", "+(-(!(3)),1)"),
        ],
    );
}

#[test]
fn improlog() {
    check(
        Syntax::improlog(),
        &[
            ("P^a@^b<-A@", "<-(^(@(^(_0,a)),b),@(_1))"),
            ("A@<B@ -1", "<(@(_0),-(@(_1),1))"),
            ("X=~f(Y)^g", "=(_0,^(~(f(_1)),g))"),
            ("f(#[], #(+)/2, #'.'/2)", "f(#([]),#(/(+,2)),#(/('.',2)))"),
            ("c := a | b", ":=(c,'|'(a,b))"),
            ("F(X, \"hi\")", "call(_0,_1,\"hi\")"),
        ],
    );
    assert_eq!(read_in(Syntax::improlog(), b"f := A@.\n"), [":=(f,@(_0))"]);
}

#[test]
fn double_quotes() {
    check(
        Syntax { double_quotes: DoubleQuotes::Chars, ..Syntax::prolog() },
        &[("\"ab\"", "[a,b]")],
    );
    check(
        Syntax { double_quotes: DoubleQuotes::Atom, ..Syntax::prolog() },
        &[("\"a b\"", "'a b'")],
    );
}

#[test]
fn messages_show_terms_as_written() {
    let text = "p(X, [a, 'B'|T]) :- \\+ q(X), X is (1 + 2) * -Y, {T}";
    let (mut sources, mut syntax) = (Sources::new(), Syntax::prolog());
    let file = sources.add("test.pl", format!("{text}."));
    let sentence = &read_all(&sources, file, &mut syntax).0[0];
    assert_eq!(syntax.show(&sentence.term, &sentence.variables), text);
    assert_eq!(sources.snippet(sentence.term.span), text);
}

#[test]
fn depth_is_limited() {
    let nested = |depth| format!("{}a{}.", "f(".repeat(depth), ")".repeat(depth));
    let test = move || {
        assert_eq!(read(nested(MAX_BRACKET_DEPTH))[0].len(), 3 * MAX_BRACKET_DEPTH + 1);
        assert_eq!(read(nested(1_000_000)), ["1:20002 brackets nest more than 10000 deep"]);
        assert!(read("a,".repeat(100_000) + "a.")[0].starts_with("','(a,"));
        assert!(read("a,".repeat(MAX_TERM_DEPTH + 1) + "a.")[0].ends_with("levels deep"));
        assert!(
            read(format!("[{}a].", "a-b,".repeat(MAX_TERM_DEPTH + 1)))[0].starts_with("[-(a,b),")
        );
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

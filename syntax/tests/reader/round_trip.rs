//! Properties of the reader on generated input.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wamgen_syntax::{Kind, Span, Term, canonical};

use crate::read;

fn terms() -> impl Strategy<Value = Term> {
    let name = || prop_oneof!["[-+*=.:|,;\\[\\]{}\\\\/]{1,2}", "(?s).{0,3}", "dynamic|mod|a"];
    let span = Span::default();
    let leaf = prop_oneof![
        name().prop_map(|name| Kind::Atom(name.into())),
        any::<i64>().prop_map(Kind::Integer),
        prop::num::f64::NORMAL.prop_map(Kind::Float),
    ];
    leaf.prop_map(move |kind| Term { kind, span }).prop_recursive(4, 30, 3, move |inner| {
        let several = prop::collection::vec(inner.clone(), 1..4);
        prop_oneof![
            (name(), several.clone())
                .prop_map(move |(name, arguments)| Term::compound(name, arguments, span)),
            (several, inner).prop_map(move |(items, tail)| Term::list(items, tail, span)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn canonical_text_reads_back(term in terms()) {
        let text = canonical(&term);
        prop_assert_eq!(read(format!("{text} .")), [text]);
    }

    #[test]
    fn any_text_gives_a_sentence_or_an_error(text in "a[-+a-cX01_ ()\\[\\]{},|.'\"\\\\\n%/*é’\u{a0}]{0,24}") {
        prop_assert!(!read(text).is_empty());
    }
}

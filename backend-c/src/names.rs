//! Makes any text into a C identifier or a comment.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

/// Whether C, its compilers, <stdint.h> or the generated prelude may give `name` a meaning.
pub fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let lines = include_str!("reserved.txt").lines().filter(|line| !line.starts_with('#'));
        lines.flat_map(str::split_whitespace).collect()
    });
    let types = ["", "f", "l", "f16", "f32", "f64", "f128", "f32x", "f64x", "d32", "d64", "d128"];
    let is_limit = ["_MIN", "_MAX", "_WIDTH", "_C"].iter().any(|end| name.ends_with(end));
    types.iter().filter_map(|end| name.strip_suffix(end)).any(|stem| WORDS.contains(stem))
        || ["_", "ir_", "IR_"].iter().any(|start| name.starts_with(start))
        || name.ends_with("_t")
        || is_limit
}

/// The identifiers of one scope, which hide none of the scope around it.
#[derive(Default)]
pub struct Scope<'a> {
    outer: Option<&'a Scope<'a>>,
    taken: FxHashSet<String>,
    /// How many names have needed a number.
    numbered: usize,
}

impl<'a> Scope<'a> {
    pub fn inside(outer: &'a Scope) -> Self {
        Self { outer: Some(outer), ..Self::default() }
    }

    /// Records a name that is already known to be safe.
    pub fn keep(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    fn has(&self, name: &str) -> bool {
        self.taken.contains(name) || self.outer.is_some_and(|outer| outer.has(name))
    }

    /// A new identifier that is as like `wanted` as it can be.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let words = wanted.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
        let mut stem = words.collect::<Vec<_>>().join("_");
        let is_ours = matches!(stem.split('_').next(), Some("ir" | "IR"));
        if is_ours || !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'v');
        }
        let mut name = if is_reserved(&stem) { format!("{stem}_") } else { stem.clone() };
        while self.has(&name) {
            self.numbered += 1;
            name = format!("{stem}_{}", self.numbered);
        }
        self.keep(&name);
        name
    }
}

/// A comment that shows `text` in ASCII, and in which it can neither close, nest nor continue.
pub fn comment(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars() {
        match (safe.chars().next_back(), c) {
            (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?') => safe.extend([' ', c]),
            (_, ' '..='~') => safe.push(c),
            _ => safe.extend(c.escape_default()),
        }
    }
    format!("/* {safe} */")
}

//! Warnings about a library that compiles, but probably does not say what was meant.

use rustc_hash::FxHashSet;
use wamgen_syntax::{Diagnostic, Kind, Sentence, Span, nearest};

use crate::terms::Indicator;

pub(crate) fn singletons(sentence: &Sentence) -> Option<Diagnostic> {
    if sentence.variables.iter().all(|name| name.starts_with('_')) {
        return None;
    }
    let mut uses = vec![(0, Span::default()); sentence.variables.len()];
    for term in sentence.term.subterms() {
        if let Kind::Variable(index) = term.kind {
            uses[index as usize] = (uses[index as usize].0 + 1, term.span);
        }
    }
    let named = sentence
        .variables
        .iter()
        .zip(uses)
        .filter(|(name, (count, _))| *count == 1 && !name.starts_with('_'));
    let (names, spans): (Vec<&str>, Vec<Span>) =
        named.take(8).map(|(name, (_, span))| (&**name, span)).unzip();
    let plural = if names.len() > 1 { "s" } else { "" };
    let warning = Diagnostic::warning(
        *spans.first()?,
        format!("singleton variable{plural} {}", names.join(", ")),
    );
    let warning = spans[1..].iter().fold(warning.label("used only here"), |warning, span| {
        warning.also(*span, "used only here")
    });
    Some(warning.help(format!("if that is meant, write _{}", names[0])))
}

/// Finds the calls that nothing defines.
#[derive(Default)]
pub(crate) struct Calls {
    /// The first call of each predicate, in order.
    first: Vec<(Indicator, Span)>,
    seen: FxHashSet<Indicator>,
}

impl Calls {
    pub fn add_rule(&mut self, rule: &Sentence) {
        for (indicator, span) in crate::compile::called(rule) {
            if self.seen.insert(indicator.clone()) {
                self.first.push((indicator, span));
            }
        }
    }

    pub fn contains(&self, indicator: &Indicator) -> bool {
        self.seen.contains(indicator)
    }

    pub fn undefined(self, defined: &FxHashSet<&Indicator>) -> Vec<Diagnostic> {
        /// Finding a suggestion looks at every name, and only the first warnings are shown.
        const MOST_SUGGESTIONS: usize = 25;
        let missing = self.first.iter().filter(|(indicator, _)| !defined.contains(indicator));
        let warn = |(rank, (indicator, span)): (usize, &(Indicator, Span))| {
            let warning =
                Diagnostic::warning(*span, format!("{indicator} is called but not defined"));
            match (rank < MOST_SUGGESTIONS).then(|| likely_meant(indicator, defined)).flatten() {
                Some(meant) => warning.help(format!("did you mean {meant}?")),
                None => warning,
            }
        };
        missing.enumerate().map(warn).collect()
    }
}

fn likely_meant<'a>(
    wanted: &Indicator,
    defined: &FxHashSet<&'a Indicator>,
) -> Option<&'a Indicator> {
    let name = nearest(
        &wanted.name,
        defined.iter().map(|known| &*known.name).filter(|name| !name.starts_with('$')),
    )?;
    let namesakes = defined.iter().copied().filter(|known| &*known.name == name);
    namesakes.min_by_key(|known| (known.arity.abs_diff(wanted.arity), known.arity))
}

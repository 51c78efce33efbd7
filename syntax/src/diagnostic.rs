//! Errors and warnings about a text, and how they are shown.

use std::io::{IsTerminal, Write};
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

use crate::{Sources, Span};

/// A run shows this many errors and this many warnings, and counts the rest.
const MOST_SHOWN: usize = 25;

/// A longer line is named but not quoted.
const LONGEST_QUOTED_LINE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The places involved, the main one first, each with a remark that may be empty.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error that has no place in a text.
    pub fn general(message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic {
            severity: Severity::Error,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic::general(message).also(span, "")
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    /// Puts a remark under the main place.
    pub fn label(mut self, remark: impl Into<String>) -> Self {
        if let Some((_, label)) = self.labels.first_mut() {
            *label = remark.into();
        }
        self
    }

    /// Points at one more place.
    pub fn also(mut self, span: Span, remark: impl Into<String>) -> Self {
        self.labels.push((span, remark.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Suggests the candidate nearest to a misspelt name, if one is near.
    pub fn suggest<S: AsRef<str>>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Self {
        match nearest(name, candidates) {
            Some(nearest) => self.help(format!("did you mean `{}`?", nearest.as_ref())),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }
}

/// The candidate that `name` is most likely a misspelling of. Ties go to the first in the alphabet.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let name = name.to_lowercase();
    let tolerance = name.chars().count().div_ceil(3).min(4);
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().len().abs_diff(name.len()) <= 2 * tolerance)
        .map(|candidate| {
            (strsim::osa_distance(&name, &candidate.as_ref().to_lowercase()), candidate)
        })
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, candidate)| candidate)
}

/// Whether standard error is a terminal whose user has not turned colour off.
pub fn use_colour() -> bool {
    std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|value| value != "dumb")
}

impl Sources {
    /// Shows diagnostics on standard error.
    pub fn report(&self, diagnostics: &[Diagnostic]) {
        // With standard error closed there is nobody to tell.
        let _ = std::io::stderr().write_all(self.render_all(diagnostics, use_colour()).as_bytes());
    }

    /// Renders the first diagnostics of each severity and counts the others.
    pub fn render_all(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        let mut text = String::new();
        let (mut errors, mut warnings) = (0, 0);
        for diagnostic in diagnostics {
            let count = if diagnostic.is_error() { &mut errors } else { &mut warnings };
            *count += 1;
            if *count <= MOST_SHOWN {
                text += &self.render(diagnostic, colour);
            }
        }
        for (count, kind) in [(warnings, "warnings"), (errors, "errors")] {
            if count > MOST_SHOWN {
                text += &format!("{count} {kind} in all; the first {MOST_SHOWN} are shown\n");
            }
        }
        text
    }

    /// The diagnostic with the lines that it points at. The text ends in a newline.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        self.render_quoting(diagnostic, colour).unwrap_or_else(|| self.render_briefly(diagnostic))
    }

    fn render_briefly(&self, diagnostic: &Diagnostic) -> String {
        let kind = if diagnostic.is_error() { "Error" } else { "Warning" };
        let mut text = format!("{kind}: {}\n", diagnostic.message);
        for (span, remark) in diagnostic.labels.iter().filter(|(span, _)| self.contains(*span)) {
            let separator = if remark.is_empty() { "" } else { ": " };
            text += &format!("  at {}{separator}{remark}\n", self.place(*span));
        }
        text.extend(diagnostic.notes.iter().map(|note| format!("  Note: {note}\n")));
        text.extend(diagnostic.help.iter().map(|help| format!("  Help: {help}\n")));
        text
    }

    fn render_quoting(&self, diagnostic: &Diagnostic, colour: bool) -> Option<String> {
        let (kind, main_colour) = match diagnostic.severity {
            Severity::Error => (ReportKind::Error, Color::Red),
            Severity::Warning => (ReportKind::Warning, Color::Yellow),
        };
        let mut report = Report::build(kind, self.quotable(diagnostic.span()?)?)
            .with_config(Config::new().with_color(colour).with_index_type(IndexType::Byte))
            .with_message(&diagnostic.message);
        for (index, (span, remark)) in diagnostic.labels.iter().enumerate() {
            let label = Label::new(self.quotable(*span)?);
            let label = label.with_message(if remark.is_empty() { "here" } else { remark });
            report.add_label(label.with_color(if index == 0 { main_colour } else { Color::Blue }));
        }
        report.with_notes(&diagnostic.notes);
        report.with_helps(&diagnostic.help);
        let mut bytes = Vec::new();
        report.finish().write(self, &mut bytes).ok()?;
        String::from_utf8(bytes).ok()
    }

    /// The part of a span on its first line, unless that line would swamp the message.
    fn quotable(&self, span: Span) -> Option<(crate::FileId, Range<usize>)> {
        if !self.contains(span) {
            return None;
        }
        let (text, start) = (self.text(span.file), span.start as usize);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let line = &text[line_start..line_end];
        let printable = !line.chars().any(|c| c.is_control() && c != '\t');
        (printable && !line.is_empty() && line.len() <= LONGEST_QUOTED_LINE)
            .then(|| (span.file, start..line_end.min(span.end as usize)))
    }
}

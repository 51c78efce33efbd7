//! Shows diagnostics, with the lines that they point at.

use std::io::{IsTerminal, Write};
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

use crate::{Diagnostic, FileId, Severity, Sources, Span};

/// A run shows this many errors and this many warnings, and counts the rest.
const MOST_SHOWN: usize = 25;

/// A longer line is named but not quoted.
const LONGEST_QUOTED_LINE: usize = 400;

/// Whether standard error is a terminal whose user has not turned colour off.
fn use_colour() -> bool {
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

    pub fn render_for_standard_error(&self, diagnostic: &Diagnostic) -> String {
        self.render(diagnostic, use_colour())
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
    fn quotable(&self, span: Span) -> Option<(FileId, Range<usize>)> {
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

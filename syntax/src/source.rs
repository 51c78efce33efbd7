//! The texts that were read, which spans point into.

use std::fmt::{Debug, Display};
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::{Diagnostic, FileId, Span, encoding};

/// Decoding at most triples a file, so every offset fits a [`Span`].
const MAX_FILE_BYTES: usize = 1 << 30;

/// Stops just past the size that [`Sources::add_bytes`] refuses, since a file may be endless.
pub fn read_bounded(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: Arc<str>,
    line_starts: OnceLock<Vec<u32>>,
    /// Made when a diagnostic first quotes the file.
    lines: OnceLock<ariadne::Source<String>>,
}

impl File {
    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(newline, _)| newline as u32 + 1);
            [0].into_iter().chain(later).collect()
        })
    }
}

impl Sources {
    pub fn new() -> Self {
        Sources::default()
    }

    /// Adds a text, dropping a byte-order mark and making every line end a newline.
    pub fn add(&mut self, name: impl Into<String>, text: impl AsRef<str>) -> FileId {
        let text = encoding::normalise(text.as_ref());
        self.files.push(File {
            name: name.into(),
            text,
            line_starts: OnceLock::new(),
            lines: OnceLock::new(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds the contents of a file, in whichever encoding it was saved.
    pub fn add_bytes(
        &mut self,
        name: impl Into<String>,
        bytes: &[u8],
    ) -> Result<FileId, Diagnostic> {
        let name = name.into();
        let text = if bytes.len() > MAX_FILE_BYTES {
            Err("it is larger than the limit of 1 GB")
        } else {
            encoding::decode(bytes)
        };
        match text {
            Ok(text) => Ok(self.add(name, text)),
            Err(reason) => Err(Diagnostic::general(format!("cannot read {name}: {reason}"))),
        }
    }

    pub fn load(&mut self, path: &Path) -> Result<FileId, Diagnostic> {
        let bytes = read_bounded(path).map_err(|error| {
            Diagnostic::general(format!("cannot read {}: {error}", path.display()))
        })?;
        self.add_bytes(path.display().to_string(), &bytes)
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].name
    }

    pub fn text(&self, file: FileId) -> &Arc<str> {
        &self.files[file.0 as usize].text
    }

    /// The text under a span.
    pub fn snippet(&self, span: Span) -> &str {
        self.get(span).unwrap_or_default()
    }

    /// Where a span starts, both counted from 1.
    pub fn line_column(&self, span: Span) -> (usize, usize) {
        let Some(file) = self.files.get(span.file.0 as usize) else { return (1, 1) };
        let starts = file.line_starts();
        let line = starts.partition_point(|&start| start <= span.start);
        let before = self.snippet(Span { start: starts[line - 1], end: span.start, ..span });
        (line, before.chars().count() + 1)
    }

    /// The offset of a place as a Prolog stream counts: both from 1, and with a tab stop every 8 columns.
    pub fn offset(&self, file: FileId, line: usize, column: usize) -> Option<u32> {
        let file = self.files.get(file.0 as usize)?;
        let Some(&start) = file.line_starts().get(line.checked_sub(1)?) else {
            return Some(file.text.len() as u32);
        };
        let mut reached = 0;
        let rest = &file.text[start as usize..];
        let length = rest.find(|character| {
            let is_there = reached + 1 >= column || character == '\n';
            reached = if character == '\t' { (reached | 7) + 1 } else { reached + 1 };
            is_there
        });
        Some(start + length.unwrap_or(rest.len()) as u32)
    }

    /// The character at an offset, or nothing at the end of the text.
    pub fn character_at(&self, file: FileId, start: u32) -> Span {
        let rest = self.text(file).get(start as usize..).unwrap_or_default();
        Span { file, start, end: start + rest.chars().next().map_or(0, char::len_utf8) as u32 }
    }

    /// `file:line:column`
    pub fn place(&self, span: Span) -> String {
        let (line, column) = self.line_column(span);
        format!("{}:{line}:{column}", self.name(span.file))
    }

    pub(crate) fn contains(&self, span: Span) -> bool {
        self.get(span).is_some()
    }

    fn get(&self, span: Span) -> Option<&str> {
        self.files.get(span.file.0 as usize)?.text.get(span.start as usize..span.end as usize)
    }
}

impl ariadne::Cache<FileId> for &Sources {
    type Storage = String;

    fn fetch(&mut self, id: &FileId) -> Result<&ariadne::Source<String>, impl Debug> {
        // ariadne would count these as line ends, which editors do not. Each gives way to as many bytes.
        let one_line = |text: &str| {
            let text = text.replace(['\x0b', '\x0c'], " ").replace('\u{85}', "\u{a0}");
            text.replace(['\u{2028}', '\u{2029}'], "\u{2002}")
        };
        let file = self.files.get(id.0 as usize).ok_or("an unknown file");
        file.map(|file| file.lines.get_or_init(|| one_line(&file.text).into()))
    }

    fn display<'a>(&self, id: &'a FileId) -> Option<impl Display + 'a> {
        Some(self.name(*id).to_owned())
    }
}

//! Finding files, and loading them by consulting or including.

use std::path::{Path, PathBuf};

use wamgen_syntax::{Diagnostic, DoubleQuotes, FileId, Span, Term, canonical};

use crate::Loader;
use crate::load::{Consult, Event, OpenFile};

impl Loader<'_> {
    /// Loads a file named by the user, unless it is loaded already.
    pub fn load_file(&mut self, path: &Path, bytes: &[u8]) {
        if !self.is_loaded(path) {
            match self.sources.add_bytes(path.display().to_string(), bytes) {
                Ok(file) => self.consult(file, Some(path)),
                Err(error) => self.diagnostics.push(error),
            }
        }
    }

    /// Loads a text that is not on disk. The files that it names are looked for from the current folder.
    pub fn load_text(&mut self, name: &str, text: &str) {
        let file = self.sources.add(name, text);
        self.consult(file, None);
    }

    /// Obeys `consult/1`, `ensure_loaded/1` or `use_module/1,2`. A file is loaded once.
    pub(crate) fn load_named(&mut self, name: &Term) -> Result<(), Diagnostic> {
        if let Some([library]) = name.matching("library") {
            let known = &self.library.interface.libraries;
            let wanted = relative_path(library).unwrap_or_else(|| canonical(library));
            if known.contains(&wanted) {
                return Ok(());
            }
            let error = Diagnostic::error(name.span, format!("there is no library `{wanted}`"));
            return Err(error
                .note(format!("the libraries are {}", known.join(", ")))
                .suggest(&wanted, known));
        }
        let path = self.find(name)?;
        if !self.is_loaded(&path) {
            let file = self.sources.load(&path).map_err(|error| error.also(name.span, ""))?;
            let quotes = self.syntax.double_quotes;
            self.consult(file, Some(&path));
            self.restore_double_quotes(quotes, name.span);
        }
        Ok(())
    }

    pub(crate) fn include(&mut self, name: &Term) -> Result<(), Diagnostic> {
        let path = self.find(name)?;
        let wanted = Some(identity(&path));
        if let Some(first) =
            self.open.iter().position(|open| open.path.as_deref().map(identity) == wanted)
        {
            let cycle = self.open[first..].iter().chain(&self.open[first..=first]);
            let cycle: Vec<_> = cycle.map(|open| self.sources.name(open.file)).collect();
            return Err(Diagnostic::error(name.span, "this file includes itself")
                .note(cycle.join(" includes ")));
        }
        let file = self.sources.load(&path).map_err(|error| error.also(name.span, ""))?;
        self.read(OpenFile { file, path: Some(path), consult: self.consult_index() });
        Ok(())
    }

    fn consult(&mut self, file: FileId, path: Option<&Path>) {
        if self.open.is_empty() {
            self.restore_double_quotes(DoubleQuotes::Codes, Span { file, start: 0, end: 0 });
        }
        let consult = self.consults.len();
        self.consults.push(Consult { path: path.map(identity), ..Consult::default() });
        self.read(OpenFile { file, path: path.map(Path::to_owned), consult });
        self.events
            .extend(self.consults[consult].initializations.drain(..).map(Event::Initialization));
    }

    fn is_loaded(&self, path: &Path) -> bool {
        let path = Some(identity(path));
        self.consults.iter().any(|consult| consult.path == path)
    }

    /// The file that a directive names: beside the one being read, and with `.pl` added if that exists.
    fn find(&self, name: &Term) -> Result<PathBuf, Diagnostic> {
        let text = relative_path(name)
            .ok_or_else(|| Diagnostic::error(name.span, "expected the name of a file"))?;
        let folder =
            self.open.last().and_then(|open| open.path.as_ref()?.parent()).unwrap_or(Path::new(""));
        let candidates = [folder.join(format!("{text}.pl")), folder.join(&text)];
        candidates.into_iter().find(|path| path.is_file()).ok_or_else(|| {
            let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
            let stems = entries.filter_map(|entry| {
                Some(entry.file_name().to_str()?.strip_suffix(".pl")?.to_owned())
            });
            let message = format!("cannot find the file {}", folder.join(&text).display());
            Diagnostic::error(name.span, message).suggest(text.trim_end_matches(".pl"), stems)
        })
    }
}

pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// A path written as an atom, in double quotes or as `folder/name`.
pub(crate) fn relative_path(term: &Term) -> Option<String> {
    let character = |item: &Term| match item.as_atom() {
        Some(name) => name.parse::<char>().ok(),
        None => char::from_u32(item.as_integer()?.try_into().ok()?),
    };
    let segment = |term: &Term| match term.as_atom() {
        Some(name) => Some(name.to_owned()),
        None => term.as_list()?.iter().map(character).collect(),
    };
    Some(term.operands("/").into_iter().map(segment).collect::<Option<Vec<_>>>()?.join("/"))
}

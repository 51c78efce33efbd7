//! From the loader's messages to diagnostics that point into sources.

use std::path::Path;
use std::time::SystemTime;

use rustc_hash::FxHashMap;
use wamgen_syntax::{
    Diagnostic, Dialect, FileId, Kind, Operators, Reader, Severity, Sources, Span, Syntax, Term,
    read_bounded,
};

use crate::packing::{Unpacker, Unreadable};

/// The files that messages have pointed at. Each is read only then, and again if it has changed.
#[derive(Default)]
pub(crate) struct Messages {
    files: FxHashMap<(String, Option<SystemTime>), Option<FileId>>,
}

impl Messages {
    /// The arguments of `diagnostic/5` or `syntax_error/3`.
    pub fn diagnostic(
        &mut self,
        name: &str,
        arguments: &mut Unpacker,
        sources: &mut Sources,
    ) -> Result<Diagnostic, Unreadable> {
        let text = |term: &Term| term.as_atom().unwrap_or_default().to_owned();
        if name == "syntax_error" {
            let [message, place, operators] =
                [arguments.term()?, arguments.term()?, arguments.term()?];
            return Ok(self.syntax_error(text(&message), &place, &operators, sources));
        }
        let severity = match arguments.term()?.as_atom() {
            Some("error") => Severity::Error,
            _ => Severity::Warning,
        };
        let mut diagnostic =
            Diagnostic { severity, ..Diagnostic::general(text(&arguments.term()?)) };
        for label in items(&arguments.term()?) {
            let Some([place, remark]) = label.matching("-") else { continue };
            match self.span(place, sources) {
                Some(span) => diagnostic.labels.push((span, text(remark))),
                None => diagnostic.notes.extend(unread_place(place)),
            }
        }
        diagnostic.notes.extend(items(&arguments.term()?).iter().map(text));
        diagnostic.help = items(&arguments.term()?).last().map(text);
        Ok(diagnostic)
    }

    /// The engine's reader must be small, and only says what stopped it. This one can say why.
    ///
    /// Among the operators is the atom `swi` in that dialect, or else `in_swi(Operator)` for each
    /// that it would add.
    fn syntax_error(
        &mut self,
        message: String,
        place: &Term,
        operators: &Term,
        sources: &mut Sources,
    ) -> Diagnostic {
        let Some(span) = self.span(place, sources) else {
            return Diagnostic {
                notes: Vec::from_iter(unread_place(place)),
                ..Diagnostic::general(message)
            };
        };
        let mut syntax = Syntax { operators: Operators::default(), ..Syntax::prolog() };
        let mut swi_operators = Vec::new();
        for item in items(operators) {
            match (item.as_atom(), item.matching("in_swi")) {
                (Some("swi"), _) => syntax.dialect = Dialect::Swi,
                (_, Some([operator])) => swi_operators.push(operator),
                _ => _ = syntax.declare(item),
            }
        }
        let read = |syntax: &Syntax| Reader::starting_at(sources, span).next(syntax);
        let Some(Err(explained)) = read(&syntax) else {
            return Diagnostic::error(sources.character_at(span.file, span.end), message);
        };
        swi_operators.iter().for_each(|operator| _ = syntax.declare(operator));
        match read(&Syntax { dialect: Dialect::Swi, ..syntax }) {
            Some(Ok(_)) if !swi_operators.is_empty() => {
                explained.note("if this is written for SWI-Prolog, add `--dialect swi`")
            }
            _ => explained,
        }
    }

    /// `place(File, Path, span(Line, Column, EndLine, EndColumn))`
    pub fn span(&mut self, place: &Term, sources: &mut Sources) -> Option<Span> {
        let [name, path, span] = place.matching("place")?;
        let file = match &path.kind {
            Kind::Integer(number) => FileId((*number).try_into().ok()?),
            _ => self.file(name.as_atom()?, path.as_atom()?, sources)?,
        };
        let [line, column, end_line, end_column] = span.matching("span")?;
        let offset = |line: &Term, column: &Term| {
            sources.offset(file, line.as_integer()? as usize, column.as_integer()? as usize)
        };
        let start = offset(line, column)?;
        Some(Span { file, start, end: offset(end_line, end_column)?.max(start) })
    }

    fn file(&mut self, name: &str, path: &str, sources: &mut Sources) -> Option<FileId> {
        let modified = Path::new(path).metadata().and_then(|it| it.modified()).ok();
        *self.files.entry((path.to_owned(), modified)).or_insert_with(|| {
            let path = Some(Path::new(path)).filter(|path| path.is_absolute() && path.is_file())?;
            sources.add_bytes(name, &read_bounded(path).ok()?).ok()
        })
    }
}

fn items(list: &Term) -> &[Term] {
    list.as_list().unwrap_or_default()
}

/// Names a place whose text cannot be had.
fn unread_place(place: &Term) -> Option<String> {
    let [name, _, span] = place.matching("place")?;
    Some(format!("at {}:{}", name.as_atom()?, span.arguments().first()?.as_integer()?))
}

//! Reads a text one sentence at a time, so that the syntax may change between sentences.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::encoding::ENCODINGS;
use crate::explain::explain;
use crate::lexer::{Lexer, Names};
use crate::precedence::{Punctuation, Resolver};
use crate::token::Token;
use crate::{Diagnostic, FileId, Operators, Sentence, Sources, Span, Term, depth, grammar, roles};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Prolog,
    /// What the engine's reader accepts in the dialect `swi`. Only errors are taken from it, so
    /// `f()` is just an atom.
    Swi,
    ImProlog,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoubleQuotes {
    Codes,
    Chars,
    Atom,
}

/// Everything that decides how a sentence is read.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub dialect: Dialect,
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
}

impl Syntax {
    pub fn prolog() -> Self {
        Syntax {
            dialect: Dialect::Prolog,
            operators: Operators::prolog(),
            double_quotes: DoubleQuotes::Codes,
        }
    }

    pub fn improlog() -> Self {
        Syntax {
            dialect: Dialect::ImProlog,
            operators: Operators::improlog(),
            double_quotes: DoubleQuotes::Codes,
        }
    }

    /// Obeys `op(Priority, Specifier, Names)`.
    pub fn declare(&mut self, declaration: &Term) -> Result<(), Diagnostic> {
        self.operators.declare(declaration)
    }
}

#[derive(Debug)]
pub struct Reader {
    text: Arc<str>,
    file: FileId,
    position: usize,
    names: Names,
    punctuation: Punctuation,
    tokens: Vec<Token>,
}

impl Reader {
    pub fn new(sources: &Sources, file: FileId) -> Self {
        let text = sources.text(file).clone();
        let (names, punctuation) = Default::default();
        Reader { text, file, position: 0, names, punctuation, tokens: Vec::new() }
    }

    /// Reads on from the start of a span.
    pub fn starting_at(sources: &Sources, span: Span) -> Self {
        Reader { position: span.start as usize, ..Reader::new(sources, span.file) }
    }

    /// The next sentence, or `None` at the end. After an error, reading goes on from the next full stop.
    /// `:- encoding/1` took effect when the text was decoded, so it is only checked.
    pub fn next(&mut self, syntax: &Syntax) -> Option<Result<Sentence, Diagnostic>> {
        loop {
            let sentence = self.sentence(syntax).transpose()?;
            let directive =
                sentence.as_ref().ok().and_then(|sentence| sentence.term.matching(":-"));
            let Some([encoding]) = directive.and_then(|[goal]| goal.matching("encoding")) else {
                return Some(sentence);
            };
            let name = encoding.as_atom().unwrap_or_default();
            if !ENCODINGS.contains(&name) && !name.eq_ignore_ascii_case("utf-8") {
                let written = &self.text[encoding.span.start as usize..encoding.span.end as usize];
                let message =
                    format!("unknown encoding `{}`", encoding.as_atom().unwrap_or(written));
                let error = Diagnostic::error(encoding.span, message);
                return Some(Err(error.help("use utf8 or iso_latin_1").suggest(name, ENCODINGS)));
            }
        }
    }

    fn sentence(&mut self, syntax: &Syntax) -> Result<Option<Sentence>, Diagnostic> {
        let Reader { text, file, position, names, punctuation, tokens } = self;
        let mut lexer = Lexer { text, file: *file, position: *position, syntax, names };
        let outcome = lexer.sentence(tokens);
        *position = lexer.position;
        outcome?;
        if tokens.is_empty() {
            return Ok(None);
        }
        roles::assign(tokens, syntax);
        depth::check(tokens)?;
        let resolver =
            Resolver { atoms: punctuation, operators: &syntax.operators, clash: OnceCell::new() };
        let term =
            grammar::parse(tokens, &resolver).map_err(|index| explain(text, tokens, index))?;
        match resolver.clash.into_inner() {
            Some(clash) => Err(clash),
            None => Ok(Some(Sentence { term, variables: std::mem::take(&mut names.variables) })),
        }
    }
}

/// Reads a whole text, obeying its `op/3` directives and leaving them out.
pub fn read_all(
    sources: &Sources,
    file: FileId,
    syntax: &mut Syntax,
) -> (Vec<Sentence>, Vec<Diagnostic>) {
    let (mut sentences, mut errors) = (Vec::new(), Vec::new());
    let mut reader = Reader::new(sources, file);
    while let Some(next) = reader.next(syntax) {
        match next {
            Ok(sentence) => match sentence.term.matching(":-") {
                Some([goal]) if goal.functor() == Some(("op", 3)) => {
                    errors.extend(syntax.declare(goal).err())
                }
                _ => sentences.push(sentence),
            },
            Err(error) => errors.push(error),
        }
    }
    (sentences, errors)
}

//! Reads the files of a program, following includes and conditions, and sorts what they say into a
//! [`Program`].

mod assertion;
mod declaration;
mod machine;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use wamgen_syntax::{Atom, Diagnostic, Kind, Reader, Sentence, Sources, Span, Syntax, Term};

use super::files::{Files, PRELUDE, STOCK_FOLDER};
use super::program::{Declared, Indicator, Name, Predicate, Program, Scope, ValueDefinition};
use super::{Options, analyse, limits, normalise};

type Result<T> = std::result::Result<T, Diagnostic>;

pub fn read(
    sources: &mut Sources,
    root: &Path,
    files: &dyn Files,
    options: &Options,
) -> std::result::Result<Program, Vec<Diagnostic>> {
    let mut program = Program { hosted: options.hosted, ..Program::default() };
    let mut errors = Vec::new();
    predefine(&mut program, options);
    for (scope, files, root) in
        [(Scope::User, files, root), (Scope::Prelude, &PRELUDE, Path::new(PRELUDE.0[0].0))]
    {
        if scope == Scope::Prelude && program.machine.name.is_none() {
            break;
        }
        let mut loader = Loader {
            program: &mut program,
            errors: &mut errors,
            sources,
            files,
            options,
            scope,
            syntax: Syntax::improlog(),
            open: Vec::new(),
            finished: FxHashSet::default(),
        };
        if let Err(error) = loader.file(root, None) {
            errors.push(error);
        }
    }
    if errors.is_empty() {
        assertion::check_properties(&program, &mut errors);
        machine::finish(&mut program, &mut errors);
    }
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

fn predefine(program: &mut Program, options: &Options) {
    let layout = options.layout;
    let target = [
        ("word_bits", layout.word.bits().into()),
        ("word_bytes", layout.word.bytes().into()),
        ("big_endian", layout.big_endian.into()),
        ("hosted", options.hosted.into()),
    ];
    for (name, value) in target {
        let definition = ValueDefinition::Predefined(value);
        let name = Name { atom: name.into(), scope: Scope::Prelude };
        program.values.entry(name, 0).insert_entry(Declared { definition, span: Span::default() });
    }
}

struct Loader<'a> {
    program: &'a mut Program,
    errors: &'a mut Vec<Diagnostic>,
    sources: &'a mut Sources,
    files: &'a dyn Files,
    options: &'a Options,
    scope: Scope,
    syntax: Syntax,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    finished: FxHashSet<PathBuf>,
}

/// An `:- if` whose `:- endif` is still to come.
struct Conditional {
    span: Span,
    reading: bool,
    /// No later branch is to be read.
    decided: bool,
    in_else: bool,
}

impl Loader<'_> {
    fn file(&mut self, path: &Path, included_at: Option<Span>) -> Result<()> {
        let error = |message: String| match included_at {
            Some(span) => Diagnostic::error(span, message),
            None => Diagnostic::general(message),
        };
        let identity = self.files.identity(path);
        if self.finished.contains(&identity) {
            return Ok(());
        }
        if self.open.contains(&identity) {
            return Err(error(format!("{} includes itself", path.display()))
                .help("remove this include: a name may be used before it is declared"));
        }
        if self.open.len() == limits::INCLUDE_DEPTH {
            return Err(error(format!("includes nest more than {} deep", limits::INCLUDE_DEPTH)));
        }
        let bytes = (self.files.read(path))
            .map_err(|cause| error(format!("cannot read {}: {cause}", path.display())))?;
        let file = self.sources.add_bytes(path.display().to_string(), &bytes)?;

        self.open.push(identity);
        let mut reader = Reader::new(self.sources, file);
        let mut conditionals = Vec::new();
        while let Some(sentence) = reader.next(&self.syntax) {
            if let Err(error) = sentence.and_then(|it| self.sentence(it, path, &mut conditionals)) {
                self.errors.push(error);
            }
        }
        self.finished.extend(self.open.pop());
        match conditionals.pop() {
            Some(Conditional { span, .. }) => {
                Err(Diagnostic::error(span, "this `if` has no `endif` in its file"))
            }
            None => Ok(()),
        }
    }

    fn sentence(
        &mut self,
        sentence: Sentence,
        path: &Path,
        conditionals: &mut Vec<Conditional>,
    ) -> Result<()> {
        let reading = conditionals.last().is_none_or(|conditional| conditional.reading);
        let Some([directive]) = sentence.term.matching(":-") else {
            return if reading { self.clause(sentence) } else { Ok(()) };
        };
        match directive.functor() {
            Some(("if", 1)) => {
                let span = directive.span;
                conditionals.push(Conditional {
                    span,
                    reading: false,
                    decided: !reading,
                    in_else: false,
                });
                self.branch(directive, conditionals)
            }
            Some(("elif", 1) | ("else", 0)) => self.branch(directive, conditionals),
            Some(("endif", 0)) => conditionals.pop().map(drop).ok_or_else(|| stray(directive)),
            _ if !reading => Ok(()),
            Some(("op", 3)) => self.syntax.declare(directive),
            Some(("encoding", 1)) => Ok(()),
            Some(("include", 1)) => self.include(&directive.arguments()[0], path),
            _ => self.declaration(directive, &sentence.variables),
        }
    }

    /// Starts the branch that `if`, `elif` or `else` opens.
    fn branch(&mut self, directive: &Term, conditionals: &mut [Conditional]) -> Result<()> {
        let conditional = conditionals.last_mut().filter(|conditional| !conditional.in_else);
        let conditional = conditional.ok_or_else(|| stray(directive))?;
        let test = directive.arguments().first();
        conditional.in_else = test.is_none();
        conditional.reading = !conditional.decided
            && test.is_none_or(|test| {
                analyse::holds(self.program, self.options.layout, test, self.scope, self.errors)
            });
        conditional.decided |= conditional.reading;
        Ok(())
    }

    fn include(&mut self, name: &Term, from: &Path) -> Result<()> {
        let (folder, name) = match name.matching("stock") {
            Some([name]) => (Path::new(STOCK_FOLDER), name),
            None => (from.parent().unwrap_or(Path::new("")), name),
        };
        let mut parts = Vec::new();
        for part in name.operands("/") {
            match &part.kind {
                Kind::Atom(text) | Kind::Text(text) => parts.push(&**text),
                _ => return Err(expected(part, "the name of a file, such as `folder/name`")),
            }
        }
        let relative = parts.join("/");
        let extension = if relative.ends_with(".ipl") { "" } else { ".ipl" };
        self.file(&folder.join(relative + extension), Some(name.span))
    }

    fn clause(&mut self, sentence: Sentence) -> Result<()> {
        let clause = normalise::Clause::of(&sentence.term);
        let name = self.functor(clause.head, "the head of a clause")?;
        let arity = clause.head.arguments().len() + usize::from(clause.result.is_some());
        if normalise::is_reserved(&name.atom, arity) {
            let message = format!("`{name}/{arity}` is built in and cannot be defined");
            return Err(Diagnostic::error(clause.head.span, message));
        }
        let span = clause.head.span;
        self.predicate(Indicator { name, arity, span })?.clauses.push(sentence);
        Ok(())
    }

    fn predicate(&mut self, Indicator { name, arity, span }: Indicator) -> Result<&mut Predicate> {
        if arity > limits::ARITY {
            let message = format!("a predicate may have at most {} arguments", limits::ARITY);
            return Err(Diagnostic::error(span, message));
        }
        let entry = self.program.predicates.entry(name.clone(), arity);
        Ok(entry.or_insert_with(|| Predicate::new(name, arity)))
    }

    fn name(&self, term: &Term, what: &str) -> Result<Name> {
        Ok(Name { atom: atom(term, what)?, scope: self.scope })
    }

    /// The name of an atom or of a compound term.
    fn functor(&self, term: &Term, what: &str) -> Result<Name> {
        match &term.kind {
            Kind::Atom(atom) | Kind::Compound(atom, _) => {
                Ok(Name { atom: atom.clone(), scope: self.scope })
            }
            _ => Err(expected(term, what)),
        }
    }

    fn indicator(&self, term: &Term) -> Result<Indicator> {
        normalise::indicator(term, self.scope).ok_or_else(|| expected(term, "`Name/Arity`"))
    }
}

fn atom(term: &Term, what: &str) -> Result<Atom> {
    match &term.kind {
        Kind::Atom(atom) => Ok(atom.clone()),
        _ => Err(expected(term, what)),
    }
}

fn expected(term: &Term, what: &str) -> Diagnostic {
    Diagnostic::error(term.span, format!("expected {what}"))
}

fn stray(directive: &Term) -> Diagnostic {
    let name = directive.functor().map_or("", |(name, _)| name);
    Diagnostic::error(directive.span, format!("this `{name}` belongs to no `if`"))
}

fn declared_twice(what: impl std::fmt::Display, span: Span, first: Span) -> Diagnostic {
    Diagnostic::error(span, format!("{what} is declared twice")).also(first, "first here")
}

/// The items of a list, or else the term alone.
fn one_or_many(term: &Term) -> &[Term] {
    term.as_list().unwrap_or(std::slice::from_ref(term))
}

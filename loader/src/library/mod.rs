//! The Prolog library: files that share one namespace and declare what programs may see.

mod lints;

use std::ffi::OsStr;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use wamgen_bytecode::{InstructionSet, Program};
use wamgen_syntax::{
    Atom, Diagnostic, FileId, Kind, Sentence, Sources, Span, Syntax, Term, read_all,
};

use crate::compile::{self, Predicates};
use crate::terms::{self, Indicator};
use crate::{Dialect, UnitFlags, hidden, job};
use lints::Calls;

#[derive(Clone, Debug)]
pub struct Library {
    /// A short run on the stock machine never needs it, and reading it would take a good part of the run.
    program: Arc<LazyLock<Program, Box<dyn FnOnce() -> Program + Send>>>,
    pub interface: Interface,
}

/// What loading a program needs to know about the library.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    /// The name, arity and flags of each predicate that programs can call.
    pub visible: Vec<(String, u32, u32)>,
    pub dynamic: Vec<(String, u32)>,
    /// The positions in `visible` of the predicates that a board's top level does without.
    pub extras: Vec<usize>,
    /// What `use_module(library(Name))` accepts: the facts of `library_name/1`.
    pub libraries: Vec<String>,
    /// The built-ins that programs cannot call.
    pub private: Vec<Indicator>,
    /// The machine's flags for a visible unit, and for a protected one.
    pub visible_flag: u32,
    pub protected_flag: u32,
    /// Whether a program may keep clauses as data, and have them compiled while it runs. A board has no
    /// room for that, and an older copy of the machine no means.
    pub stores_data: bool,
    pub has_modules: bool,
}

impl Interface {
    /// Whether the library has this predicate, and a program may have its own instead.
    pub(crate) fn may_replace(&self, name: &str, arity: u32) -> bool {
        let is_it = |it: &&(String, u32, u32)| it.1 == arity && it.0 == name;
        self.visible.iter().find(is_it).is_some_and(|(.., flags)| flags & self.protected_flag == 0)
    }
}

#[derive(Default)]
struct Contents {
    bits: UnitFlags,
    predicates: Predicates,
    declared: FxHashMap<Indicator, (u32, Span)>,
    dynamic: Vec<Indicator>,
    /// Predicates that need no definition: they come to be as the library runs, or some machines lack them.
    private_dynamic: Vec<Indicator>,
    optional: Vec<Indicator>,
    /// Names to hide, besides those of predicates.
    hidden: Vec<Atom>,
    /// The names of the files and folders that have the extras.
    extras: Vec<Atom>,
    clauses: Vec<Sentence>,
    diagnostics: Vec<Diagnostic>,
}

impl Library {
    pub fn new(
        interface: Interface,
        program: impl FnOnce() -> Program + Send + 'static,
    ) -> Library {
        Library { program: Arc::new(LazyLock::new(Box::new(program))), interface }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The library and any warnings, or the errors.
    pub fn compile(
        sources: &Sources,
        files: &[FileId],
        set: &InstructionSet,
    ) -> Result<(Library, Vec<Diagnostic>), Vec<Diagnostic>> {
        let bits = UnitFlags::of(set);
        let mut contents = Contents { bits, ..Contents::default() };
        for &file in files {
            let (sentences, errors) = read_all(sources, file, &mut Syntax::prolog());
            contents.diagnostics.extend(errors);
            for sentence in sentences {
                contents.diagnostics.extend(lints::singletons(&sentence));
                match terms::directive(&sentence.term).map(|goal| contents.declare(goal)) {
                    Some(outcome) => contents.diagnostics.extend(outcome.err()),
                    None => contents.clauses.push(sentence),
                }
            }
        }
        let libraries =
            contents.clauses.iter().filter_map(|clause| clause.term.matching("library_name"));
        let libraries = libraries.filter_map(|[name]| terms::path(name)).collect();
        let builtins = compile::builtins(set);
        let external = [&compile::supplied_by_programs()[..], &compile::intrinsics(set)].concat();
        contents.hide_names(&external);
        contents.collect(&builtins, &external);
        if contents.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(contents.diagnostics);
        }
        let predicates = std::mem::take(&mut contents.predicates);
        let defines = |stem, arity| {
            let name = hidden::name(stem);
            predicates.indicators().any(|it| it.is(&name, arity))
        };
        let has_modules = defines(job::ENTER_SWI, 0);
        let stores_data =
            defines("apply_packed", 2) && builtins.contains(&Indicator::new("$withhold_code", 1));
        let is_private =
            |it: &&Indicator| contents.flags(it) & bits.visible == 0 || hidden::is_hidden(&it.name);
        let private =
            builtins.iter().chain(&compile::intrinsics(set)).filter(is_private).cloned().collect();
        let visible: Vec<_> = (predicates.indicators().chain(&builtins))
            .map(|it| (it.name.to_string(), it.arity, contents.flags(it)))
            .filter(|(name, _, flags)| flags & bits.visible != 0 && !hidden::is_hidden(name))
            .collect();
        let is_extra = |&at: &usize| contents.is_extra(&visible[at].0, visible[at].1, sources);
        let extras = (0..visible.len()).filter(is_extra).collect();
        let program = predicates.compile_library(set, |indicator| contents.flags(indicator))?;
        let dynamic = contents.dynamic.iter().map(|it| (it.name.to_string(), it.arity)).collect();
        let (visible_flag, protected_flag) = (bits.visible, bits.protected);
        let interface = Interface {
            visible,
            dynamic,
            extras,
            libraries,
            private,
            stores_data,
            has_modules,
            visible_flag,
            protected_flag,
        };
        Ok((Library::new(interface, || program), contents.diagnostics))
    }

    pub fn check_dialect(&self, dialect: Dialect) -> Result<(), Diagnostic> {
        if dialect == Dialect::Iso || self.interface.has_modules {
            return Ok(());
        }
        Err(Diagnostic::general("this machine's library has only the dialect iso")
            .help("make a new copy with `wamgen new --from wam`, and carry your changes over"))
    }
}

/// `library_meta(Name, Arity, Kinds)`
fn meta_fact(head: &Term) -> Result<Sentence, Diagnostic> {
    let (span, kinds) = (head.span, head.arguments().to_vec());
    let indicator =
        Indicator::of(head).ok_or_else(|| Diagnostic::error(span, "expected a head"))?;
    let arity = Term { kind: Kind::Integer(indicator.arity.into()), span };
    let kinds = Term::list(kinds, Term::atom("[]", span), span);
    let term =
        Term::compound("library_meta", vec![Term::atom(indicator.name, span), arity, kinds], span);
    Ok(Sentence { term, variables: Vec::new() })
}

impl Contents {
    fn declare(&mut self, goal: &Term) -> Result<(), Diagnostic> {
        let refusal = || {
            let known = "iso/1, public/1, dynamic/1, private_dynamic/1, optional/1, hidden/1, extras/1 and meta_predicate/1";
            Diagnostic::error(goal.span, format!("a library's directives are {known}"))
        };
        let (Some((directive, _)), [items]) = (goal.functor(), goal.arguments()) else {
            return Err(refusal());
        };
        let UnitFlags { visible, protected, .. } = self.bits;
        for item in terms::items(items) {
            let list = match directive {
                "iso" | "public" => {
                    let flags = if directive == "iso" { visible | protected } else { visible };
                    self.declared.insert(Indicator::parse(item)?, (flags, item.span));
                    continue;
                }
                "hidden" => {
                    self.hidden.extend(item.as_atom().map(Atom::from));
                    continue;
                }
                "extras" => {
                    self.extras.extend(item.as_atom().map(Atom::from));
                    continue;
                }
                "meta_predicate" => {
                    self.clauses.push(meta_fact(item)?);
                    continue;
                }
                "dynamic" => &mut self.dynamic,
                "private_dynamic" => &mut self.private_dynamic,
                "optional" => &mut self.optional,
                _ => return Err(refusal()),
            };
            let indicator = Indicator::parse(item)?;
            if !list.contains(&indicator) {
                list.push(indicator);
            }
        }
        Ok(())
    }

    /// Whether the predicate is declared in a file that `extras/1` names, or in such a folder.
    fn is_extra(&self, name: &str, arity: u32, sources: &Sources) -> bool {
        let declaration = self.declared.get(&Indicator::new(name, arity));
        let Some((_, span)) = declaration.filter(|(_, span)| *span != Span::default()) else {
            return false;
        };
        let path = Path::new(sources.name(span.file));
        let names = [path.file_stem(), path.parent().and_then(Path::file_name)];
        self.extras.iter().any(|extra| names.contains(&Some(OsStr::new(&**extra))))
    }

    fn flags(&self, indicator: &Indicator) -> u32 {
        let undeclared = if hidden::is_hidden(&indicator.name) {
            self.bits.visible | self.bits.protected
        } else {
            0
        };
        self.bits.library | self.declared.get(indicator).map_or(undeclared, |(flags, _)| *flags)
    }

    /// Hides the names that start with `$`: those of the library's predicates that it does not declare
    /// public, and those of the `external` ones. Built-ins are compiled inline, and need no hiding.
    fn hide_names(&mut self, external: &[Indicator]) {
        let heads = self.clauses.iter().filter_map(|it| Indicator::of(terms::head(&it.term)));
        let dynamic = self.dynamic.iter().chain(&self.private_dynamic).cloned();
        let own = heads.chain(dynamic).filter(|it| !self.declared.contains_key(it));
        let names: FxHashSet<Atom> = (own.map(|it| it.name).chain(self.hidden.clone()))
            .filter_map(|name| Some(hidden::name(name.strip_prefix('$')?).into()))
            .chain(external.iter().map(|it| it.name.clone()))
            .collect();
        for clause in &mut self.clauses {
            terms::change_each(&mut clause.term, |term| {
                if let Kind::Atom(name) | Kind::Compound(name, _) = &mut term.kind {
                    hidden::hide(name, &names);
                }
            });
        }
        let dynamic = self.dynamic.iter_mut().chain(&mut self.private_dynamic);
        dynamic.chain(&mut self.optional).for_each(|it| hidden::hide(&mut it.name, &names));
    }

    /// Sorts the clauses into predicates, and checks that each has one home.
    fn collect(&mut self, builtins: &[Indicator], external: &[Indicator]) {
        let step = |name, term| terms::wrap("library_step", terms::wrap(name, term));
        let steps = Indicator::new("library_step", 1);
        self.predicates.declare(&steps);
        for indicator in &self.dynamic {
            let term = step("dynamic", indicator.to_term(Span::default()));
            self.predicates.add(&steps, Sentence { term, variables: Vec::new() });
        }
        let (mut homes, mut calls) = (FxHashMap::default(), Calls::default());
        for clause in std::mem::take(&mut self.clauses) {
            let head = terms::head(&clause.term);
            let list = matches!(head.kind, Kind::List(..)).then(|| Indicator::new(".", 2));
            let Some(indicator) = Indicator::of(head).or(list).filter(|it| !it.is("-->", 2)) else {
                self.diagnostics
                    .push(Diagnostic::error(head.span, "a library has only facts and rules"));
                continue;
            };
            calls.add_rule(&clause);
            if self.dynamic.contains(&indicator) {
                self.predicates
                    .add(&steps, Sentence { term: step("assertz", clause.term), ..clause });
                continue;
            }
            let home: Span = *homes.entry(indicator.clone()).or_insert(head.span);
            if home.file != head.span.file {
                let error = Diagnostic::error(
                    head.span,
                    format!("{indicator} is defined in two library files"),
                );
                self.diagnostics.push(error.also(home, "also defined here"));
            } else if home == head.span && builtins.contains(&indicator) {
                self.diagnostics.push(Diagnostic::error(
                    home,
                    format!("{indicator} is built into the machine"),
                ));
            }
            self.predicates.add(&indicator, clause);
        }
        // A built-in that the library neither declares nor calls can only be meant for programs.
        for builtin in builtins {
            if !builtin.name.starts_with('$') && !calls.contains(builtin) {
                self.declared
                    .entry(builtin.clone())
                    .or_insert((self.bits.visible, Span::default()));
            }
        }
        let defined = self
            .predicates
            .indicators()
            .chain(builtins)
            .chain(&self.dynamic)
            .chain(&self.private_dynamic)
            .chain(&self.optional)
            .chain(external)
            .collect();
        self.diagnostics.extend(calls.undefined(&defined));
        let mut missing: Vec<_> =
            self.declared.iter().filter(|(it, _)| !defined.contains(it)).collect();
        missing.sort_by_key(|(_, (_, span))| *span);
        for (indicator, (_, span)) in missing {
            self.diagnostics.push(Diagnostic::warning(
                *span,
                format!("{indicator} is declared but not defined"),
            ));
        }
    }
}

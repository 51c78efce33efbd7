//! The Prolog library: files that share one namespace and declare what programs may see.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use wamgen_bytecode::{InstructionSet, Program};
use wamgen_syntax::{
    Atom, Diagnostic, FileId, Kind, Sentence, Sources, Span, Syntax, Term, read_all,
};

use crate::compile::{self, Predicates};
use crate::lints::{self, Calls};
use crate::terms::{self, Indicator};
use crate::{UnitFlags, hidden};

#[derive(Clone, Debug)]
pub struct Library {
    pub program: Program,
    pub interface: Interface,
}

/// What loading a program needs to know about the library.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    /// The name, arity and flags of each predicate that programs can call.
    pub visible: Vec<(String, u32, u32)>,
    pub dynamic: Vec<(String, u32)>,
    /// What `use_module(library(Name))` accepts: the facts of `library_name/1`.
    pub libraries: Vec<String>,
    /// The machine's flags for a visible unit, and for a protected one.
    pub visible_flag: u32,
    pub protected_flag: u32,
}

#[derive(Default)]
struct Contents {
    bits: UnitFlags,
    predicates: Predicates,
    declared: FxHashMap<Indicator, (u32, Span)>,
    dynamic: Vec<Indicator>,
    clauses: Vec<Sentence>,
    diagnostics: Vec<Diagnostic>,
}

impl Library {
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
        let libraries = libraries.filter_map(|[name]| crate::files::relative_path(name)).collect();
        let builtins = compile::builtins(set);
        let external = [&compile::supplied_by_programs()[..], &compile::intrinsics(set)].concat();
        contents.hide_names(&external);
        contents.collect(&builtins, &external);
        if contents.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(contents.diagnostics);
        }
        let predicates = std::mem::take(&mut contents.predicates);
        let visible = (predicates.indicators().chain(&builtins))
            .map(|it| (it.name.to_string(), it.arity, contents.flags(it)))
            .filter(|(name, _, flags)| flags & bits.visible != 0 && !hidden::is_hidden(name))
            .collect();
        let program = predicates.compile_library(set, |indicator| contents.flags(indicator))?;
        let dynamic = contents.dynamic.iter().map(|it| (it.name.to_string(), it.arity)).collect();
        Ok((
            Library {
                program,
                interface: Interface {
                    visible,
                    dynamic,
                    libraries,
                    visible_flag: bits.visible,
                    protected_flag: bits.protected,
                },
            },
            contents.diagnostics,
        ))
    }
}

impl Contents {
    fn declare(&mut self, goal: &Term) -> Result<(), Diagnostic> {
        let (flags, names) = match (goal.functor().map(|(name, _)| name), goal.arguments()) {
            (Some("iso"), [names]) => (Some(self.bits.visible | self.bits.protected), names),
            (Some("public"), [names]) => (Some(self.bits.visible), names),
            (Some("dynamic"), [names]) => (None, names),
            _ => {
                return Err(Diagnostic::error(
                    goal.span,
                    "a library's directives are iso/1, public/1 and dynamic/1",
                ));
            }
        };
        for name in terms::items(names) {
            let indicator = Indicator::parse(name)?;
            match flags {
                Some(flags) => drop(self.declared.insert(indicator, (flags, name.span))),
                None if self.dynamic.contains(&indicator) => {}
                None => self.dynamic.push(indicator),
            }
        }
        Ok(())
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
        let own = heads.chain(self.dynamic.clone()).filter(|it| !self.declared.contains_key(it));
        let names: FxHashSet<Atom> = own
            .filter_map(|it| Some(hidden::name(it.name.strip_prefix('$')?).into()))
            .chain(external.iter().map(|it| it.name.clone()))
            .collect();
        for clause in &mut self.clauses {
            terms::change_each(&mut clause.term, |term| {
                if let Kind::Atom(name) | Kind::Compound(name, _) = &mut term.kind {
                    hidden::hide(name, &names);
                }
            });
        }
        self.dynamic.iter_mut().for_each(|it| hidden::hide(&mut it.name, &names));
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
            .chain(external)
            .collect();
        self.diagnostics.extend(calls.closed().undefined(&defined));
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

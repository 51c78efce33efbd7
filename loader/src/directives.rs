//! Directives: those that act on the load itself, and those kept for when the program starts.

use wamgen_syntax::{Atom, Diagnostic, DoubleQuotes, Kind, Sentence, Span, Term};

use crate::load::{Definition, Event};
use crate::terms::{self, Indicator};
use crate::{Loader, hidden};

const DOUBLE_QUOTES: [(&str, DoubleQuotes); 3] =
    [("codes", DoubleQuotes::Codes), ("chars", DoubleQuotes::Chars), ("atom", DoubleQuotes::Atom)];

enum Directive<'t> {
    Operator,
    DoubleQuotes(&'t Term),
    Declare(fn(&mut Definition), &'t Term),
    Include(&'t Term),
    Load(&'t Term),
    Module(&'t Term, &'t Term),
    Initialization(&'t Term, Option<&'t Term>),
    Public(&'t Term),
    Foreign(&'t Term),
    Ignored,
}

/// `None` for an ordinary goal.
fn classify(goal: &Term) -> Option<Directive<'_>> {
    if matches!(goal.kind, Kind::List(..)) {
        return Some(Directive::Load(goal));
    }
    let is_ground = !goal.subterms().any(|term| matches!(term.kind, Kind::Variable(_)));
    Some(match (goal.functor()?.0, goal.arguments()) {
        ("initialization", [goal]) => Directive::Initialization(goal, None),
        ("initialization", [goal, when]) => Directive::Initialization(goal, Some(when)),
        ("public", [names]) => Directive::Public(names),
        ("foreign", [names]) if is_indicators(names) => Directive::Foreign(names),
        ("mode" | "meta_predicate" | "module_transparent", [_]) => Directive::Ignored,
        _ if !is_ground => return None,
        ("op", [_, _, _]) => Directive::Operator,
        ("set_prolog_flag", [flag, value]) if flag.as_atom() == Some("double_quotes") => {
            Directive::DoubleQuotes(value)
        }
        ("dynamic" | "thread_local", [names]) => Directive::Declare(|it| it.dynamic = true, names),
        ("discontiguous", [names]) => Directive::Declare(|it| it.discontiguous = true, names),
        ("multifile", [names]) => Directive::Declare(|it| it.multifile = true, names),
        ("include", [file]) => Directive::Include(file),
        ("consult" | "ensure_loaded", [files])
        | ("use_module" | "reexport", [files] | [files, _]) => Directive::Load(files),
        ("module", [name, exports]) => Directive::Module(name, exports),
        _ => return None,
    })
}

/// With anything else, `foreign/1` may be the program's own predicate.
fn is_indicators(names: &Term) -> bool {
    terms::items(names).into_iter().all(|name| Indicator::parse(name).is_ok())
}

impl Loader<'_> {
    pub(crate) fn directive(&mut self, goal: &Term, variables: &[Atom]) -> Result<(), Diagnostic> {
        if goal.functor() == Some(("table", 1))
            && !self.definition_of.contains_key(&Indicator::new("table", 1))
        {
            return Err(Diagnostic::error(goal.span, "tabling is not supported"));
        }
        // The first goals of a conjunction act on the load as they would alone.
        let mut rest = goal;
        loop {
            let (first, next) =
                rest.matching(",").map_or((rest, None), |[first, next]| (first, Some(next)));
            let Some(directive) = classify(first) else {
                return self.ordinary_goal(rest, variables);
            };
            self.obey(directive, first, variables)?;
            let Some(next) = next else { return Ok(()) };
            rest = next;
        }
    }

    /// Acts as `:- public(Text).`: the predicates are kept on a board though no code names them.
    pub fn keep(&mut self, text: &str) {
        if let Some(names) = self.read_argument("--keep", text) {
            let outcome = self.obey(Directive::Public(&names.term), &names.term, &[]);
            self.diagnostics.extend(outcome.err());
        }
    }

    fn ordinary_goal(&mut self, goal: &Term, variables: &[Atom]) -> Result<(), Diagnostic> {
        self.expansion.notice(goal);
        self.run_at_start(goal.clone(), variables);
        if self.may_change_syntax(goal) { self.learn_syntax(goal.span) } else { Ok(()) }
    }

    fn run_at_start(&mut self, goal: Term, variables: &[Atom]) {
        self.events.push(Event::Directive(Sentence { term: goal, variables: variables.to_vec() }));
    }

    fn obey(
        &mut self,
        directive: Directive,
        goal: &Term,
        variables: &[Atom],
    ) -> Result<(), Diagnostic> {
        match directive {
            Directive::Operator => self.operator(goal)?,
            Directive::DoubleQuotes(value) => {
                self.syntax.double_quotes = double_quotes(value)?;
                self.run_at_start(goal.clone(), &[]);
            }
            Directive::Declare(mark, names) => {
                for name in terms::items(terms::unqualified(names)) {
                    let index = self.definition(Indicator::parse(name)?, name.span)?;
                    mark(&mut self.definitions[index]);
                }
            }
            Directive::Include(file) => self.include(file)?,
            Directive::Load(files) => {
                let is_text =
                    |items: &&[Term]| items.first().is_some_and(|item| item.as_integer().is_some());
                for file in files
                    .as_list()
                    .filter(|items| !is_text(items))
                    .unwrap_or(std::slice::from_ref(files))
                {
                    self.load_named(file)?;
                }
            }
            Directive::Module(name, exports) => self.module(name, exports)?,
            Directive::Initialization(goal, when) => self.initialization(goal, when, variables)?,
            Directive::Public(names) => {
                for name in terms::items(names) {
                    self.public.push((Indicator::parse(name)?, name.span));
                }
            }
            Directive::Foreign(names) => {
                self.external.extend(terms::items(names).into_iter().flat_map(Indicator::parse))
            }
            Directive::Ignored => {}
        }
        Ok(())
    }

    fn operator(&mut self, declaration: &Term) -> Result<(), Diagnostic> {
        self.syntax.declare(declaration)?;
        let mut arguments = declaration.arguments().to_vec();
        arguments[2] = terms::unqualified(&arguments[2]).clone();
        self.run_at_start(Term::compound("op", arguments, declaration.span), &[]);
        Ok(())
    }

    /// A file's `double_quotes` does not reach into the next.
    pub(crate) fn restore_double_quotes(&mut self, value: DoubleQuotes, span: Span) {
        if std::mem::replace(&mut self.syntax.double_quotes, value) != value {
            let names = DOUBLE_QUOTES.iter().filter(|known| known.1 == value).map(|known| known.0);
            let arguments =
                ["double_quotes"].into_iter().chain(names).map(|name| Term::atom(name, span));
            self.run_at_start(Term::compound("set_prolog_flag", arguments.collect(), span), &[]);
        }
    }

    fn module(&mut self, name: &Term, exports: &Term) -> Result<(), Diagnostic> {
        let module = name
            .as_atom()
            .ok_or_else(|| Diagnostic::error(name.span, "a module's name is an atom"))?;
        if self.consults.iter().any(|other| other.module.as_deref() == Some(module)) {
            return Err(Diagnostic::error(
                name.span,
                format!("the module {module} is already defined"),
            ));
        }
        let consult = self.consult_index();
        self.consults[consult].module = Some(module.into());
        for export in exports
            .as_list()
            .ok_or_else(|| Diagnostic::error(exports.span, "expected a list of exports"))?
        {
            if export.functor() == Some(("op", 3)) {
                self.operator(export)?;
            } else {
                Indicator::parse(export)?;
            }
        }
        Ok(())
    }

    fn initialization(
        &mut self,
        goal: &Term,
        when: Option<&Term>,
        variables: &[Atom],
    ) -> Result<(), Diagnostic> {
        let goal = terms::unqualified(goal);
        let sentence = |term| Sentence { term, variables: variables.to_vec() };
        let consult = self.consult_index();
        match when.map_or(Some("after_load"), Term::as_atom) {
            Some("after_load" | "program") => {
                self.consults[consult].initializations.push(sentence(goal.clone()))
            }
            Some("main") => {
                self.goals = vec![sentence(terms::wrap(&hidden::name("main"), goal.clone()))]
            }
            Some("now") => self.ordinary_goal(goal, variables)?,
            _ => {
                return Err(Diagnostic::error(
                    when.unwrap_or(goal).span,
                    "expected after_load, main or now",
                ));
            }
        }
        Ok(())
    }
}

pub(crate) fn double_quotes(value: &Term) -> Result<DoubleQuotes, Diagnostic> {
    let found = DOUBLE_QUOTES.iter().find(|(name, _)| value.as_atom() == Some(name));
    found
        .map(|found| found.1)
        .ok_or_else(|| Diagnostic::error(value.span, "double_quotes is codes, chars or atom"))
}

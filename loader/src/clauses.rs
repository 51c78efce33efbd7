//! Which predicate a clause belongs to, and whether it may.

use wamgen_syntax::{Diagnostic, Sentence, Span};

use crate::Loader;
use crate::load::{Definition, Event};
use crate::terms::{self, Indicator};

impl Loader<'_> {
    pub(crate) fn clause(&mut self, sentence: Sentence) -> Result<(), Diagnostic> {
        let head = terms::head(&sentence.term);
        let Some(indicator) = Indicator::of(head) else {
            let shown = self.syntax.show(head, &sentence.variables);
            let error =
                Diagnostic::error(head.span, format!("`{shown}` cannot be the head of a clause"));
            return Err(error.help("a head is a name, with or without arguments"));
        };
        let index = self.definition(indicator, head.span)?;
        self.claim(index, head.span)?;
        if terms::body(&sentence.term).is_some() {
            self.definitions[index].rules.push(self.events.len());
        }
        self.expansion.notice(&sentence.term);
        self.events.push(Event::Clause(index, sentence));
        Ok(())
    }

    /// The index of a predicate that the program defines or declares.
    pub(crate) fn definition(
        &mut self,
        indicator: Indicator,
        span: Span,
    ) -> Result<usize, Diagnostic> {
        if let Some(&index) = self.definition_of.get(&indicator) {
            return Ok(index);
        }
        if terms::is_control(&indicator.name, indicator.arity as usize)
            || indicator.is("!", 0)
            || indicator.is(":-", 2)
        {
            let error = Diagnostic::error(
                span,
                format!("the control construct {indicator} cannot be defined"),
            );
            return Err(
                error.help("does the line before end in a full stop where a comma belongs?")
            );
        }
        if self
            .library
            .flags
            .get(&indicator)
            .is_some_and(|flags| flags & self.library.interface.protected_flag != 0)
        {
            let error = Diagnostic::error(
                span,
                format!("the built-in predicate {indicator} cannot be redefined"),
            );
            return Err(error.help("choose another name"));
        }
        let is_hook =
            self.library.interface.dynamic.iter().any(|(name, arity)| indicator.is(name, *arity));
        self.definition_of.insert(indicator.clone(), self.definitions.len());
        self.definitions.push(Definition {
            indicator,
            dynamic: is_hook,
            discontiguous: false,
            multifile: false,
            owner: None,
            first_event: 0,
            rules: Vec::new(),
        });
        Ok(self.definitions.len() - 1)
    }

    /// Notes that the current file adds a clause to a predicate.
    fn claim(&mut self, index: usize, span: Span) -> Result<(), Diagnostic> {
        let consult = self.consult_index();
        let follows = self.consults[consult].last_definition.replace(index) == Some(index);
        let definition = &mut self.definitions[index];
        let (owner, first) = *definition.owner.get_or_insert((consult, span));
        let indicator = &definition.indicator;
        let is_shared = definition.multifile || indicator.is("term_expansion", 2);
        if follows || first == span || is_shared {
            return Ok(());
        }
        if owner == consult {
            if !definition.discontiguous && !definition.dynamic {
                definition.discontiguous = true;
                let warning = Diagnostic::warning(
                    span,
                    format!("the clauses of {indicator} are not together"),
                );
                let advice = format!("if that is meant, declare `:- discontiguous({indicator}).`");
                self.diagnostics.push(warning.also(first, "the first is here").help(advice));
            }
        } else if let Some(module) =
            [consult, owner].iter().find_map(|&file| self.consults[file].module.as_ref())
        {
            let error = Diagnostic::error(
                span,
                format!("{indicator} is defined both in and outside the module {module}"),
            );
            return Err(error
                .also(first, "also defined here")
                .help("all modules share one namespace; rename one"));
        } else if !definition.dynamic {
            let warning = Diagnostic::warning(
                span,
                format!("this replaces the definition of {indicator} in another file"),
            );
            let advice =
                format!("to keep the clauses of both, declare `:- multifile({indicator}).`");
            self.diagnostics.push(warning.also(first, "replaced").help(advice));
            definition.owner = Some((consult, span));
            definition.first_event = self.events.len();
        }
        Ok(())
    }
}

//! Standing by an engine that loads into itself.

use std::sync::Arc;

use wamgen_bytecode::InstructionSet;
use wamgen_runtime::Service;
use wamgen_syntax::{Diagnostic, Sentence, Sources};

use crate::compile::Predicates;
use crate::messages::Messages;
use crate::packing::{Packer, Unpacker, Unreadable};
use crate::terms::{self, Indicator};
use crate::{Interface, Job, hidden};

/// Gives a running engine the optimising compiler, and shows or keeps its loader's messages.
pub struct Live {
    set: Arc<InstructionSet>,
    /// The built-ins that programs cannot call.
    private: Vec<Indicator>,
    job: Option<Vec<u8>>,
    audience: Audience,
    reply: Vec<u8>,
}

enum Audience {
    /// The engine prints a line for each message.
    Engine,
    /// The engine prints each with the lines that it points at.
    Terminal(Sources, Messages),
    Caller(Sources, Messages, Vec<Diagnostic>),
}

impl Live {
    pub fn new(set: Arc<InstructionSet>, library: &Interface) -> Live {
        let private = library.private.clone();
        Live { set, private, job: None, audience: Audience::Engine, reply: Vec::new() }
    }

    /// For an engine that starts as [`Start::Loader`](crate::Start::Loader).
    pub fn with_job(self, job: &Job, mut sources: Sources) -> Live {
        let job = Some(job.pack("live", &mut sources));
        Live { job, audience: Audience::Terminal(sources, Messages::default()), ..self }
    }

    /// Keeps the messages of the job that the engine is about to ask for, until [`Live::end_job`].
    pub fn begin_job(&mut self, job: &Job, mut sources: Sources) {
        self.job = Some(job.pack("live", &mut sources));
        self.audience = Audience::Caller(sources, Messages::default(), Vec::new());
    }

    pub fn end_job(&mut self) -> (Vec<Diagnostic>, Sources) {
        self.job = None;
        match std::mem::replace(&mut self.audience, Audience::Engine) {
            Audience::Caller(sources, _, diagnostics) => (diagnostics, sources),
            _ => Default::default(),
        }
    }

    fn obey(&mut self, request: &[u8]) -> Result<Option<Vec<u8>>, Unreadable> {
        let mut arguments = Unpacker::new(request);
        Ok(match (arguments.functor()?.0, &mut self.audience) {
            ("entry", _) => {
                self.job.as_ref().map(|_| Packer::of_atom(&hidden::name("load_for_host")))
            }
            ("job", _) => self.job.take(),
            ("compile", _) => self.compile(&mut arguments)?,
            (_, Audience::Engine) => None,
            (name, Audience::Terminal(sources, messages)) => {
                let diagnostic = messages.diagnostic(name, &mut arguments, sources)?;
                Some(Packer::of_atom(&sources.render_for_standard_error(&diagnostic)))
            }
            (name, Audience::Caller(sources, messages, diagnostics)) => {
                diagnostics.push(messages.diagnostic(name, &mut arguments, sources)?);
                Some(Vec::new())
            }
        })
    }

    /// What the compiler refuses is left to the engine's own.
    fn compile(&self, arguments: &mut Unpacker) -> Result<Option<Vec<u8>>, Unreadable> {
        let replaced = arguments.term()?;
        let replaced = terms::items(&replaced).into_iter().flat_map(Indicator::parse);
        let mut predicates = Predicates::default();
        for mut term in terms::into_items(arguments.term()?) {
            let indicator = Indicator::of(terms::head(&term)).ok_or(Unreadable::Malformed)?;
            let variables = vec!["_".into(); terms::renumber_variables(&mut term)];
            predicates.add(&indicator, Sentence { term, variables });
        }
        let shadowed = self.private.iter().cloned().chain(replaced).collect();
        let program = predicates.compile_program(&self.set, shadowed).ok();
        Ok(program.and_then(|it| wamgen_bytecode::write_image(&it, &self.set.machine).ok()))
    }
}

impl Service for Live {
    fn answer(&mut self, request: &[u8]) -> Option<&[u8]> {
        self.reply = self.obey(request).ok()??;
        Some(&self.reply)
    }
}

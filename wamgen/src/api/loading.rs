//! Adding code to a running engine. In the default dialect it is recorded apart, and goes in as an image.
//! In SWI-Prolog's the engine loads it itself.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wamgen_loader::{Indicator, Input, Job, Library, Live, Loaded, Running, Target};
use wamgen_pipeline::{Failure, read_file, text_input};
use wamgen_runtime::{Command, Service};
use wamgen_syntax::Sources;

use crate::{Diagnostic, Dialect, Emulator, Engine, Error, Term, stack};

/// Answers an engine's loader. The engine has one clone, and its owner another.
#[derive(Clone)]
pub(super) struct Attendant {
    live: Arc<Mutex<Live>>,
    reply: Vec<u8>,
}

impl Attendant {
    pub fn new(emulator: &Emulator) -> Self {
        let live = Live::new(emulator.0.set.clone(), &library_of(emulator).interface);
        Attendant { live: Arc::new(Mutex::new(live)), reply: Vec::new() }
    }

    fn live(&self) -> MutexGuard<'_, Live> {
        self.live.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Service for Attendant {
    fn answer(&mut self, request: &[u8]) -> Option<&[u8]> {
        self.reply = stack::with_large_stack(|| self.live().answer(request).map(<[u8]>::to_vec))?;
        Some(&self.reply)
    }
}

fn library_of(emulator: &Emulator) -> &Library {
    emulator.0.machine.library.as_ref().expect("an emulator runs Prolog")
}

impl Engine {
    /// Compiles a program text, adds it and runs its directives. The result is the warnings.
    ///
    /// The text is read with the engine's operators, and can call whatever is loaded before or after it.
    /// It replaces the predicates that it defines, except that its clauses are added to a multifile
    /// predicate, and to a dynamic one that it does not itself declare.
    ///
    /// After [`Error::Syntax`] the engine is as it was. A directive that fails or throws does not stop the
    /// others, and the first such is returned as [`Error::Exception`].
    ///
    /// With [`Dialect::Swi`] it loads as `consult/1` does. Each directive runs when it is read, so an error
    /// leaves the rest of the text loaded.
    ///
    /// ```
    /// let mut engine = wamgen::Emulator::stock()?.engine()?;
    /// engine.load(":- op(700, xfx, likes).  ann likes tea.")?;
    /// engine.load("ann likes coffee.")?;
    /// assert_eq!(engine.query("ann likes What").all()?[0].to_string(), "What = coffee");
    ///
    /// let error = engine.load("a.\nb :- (c.").unwrap_err();
    /// assert!(error.to_string().starts_with("<text>:2:"));
    /// # Ok::<(), wamgen::Error>(())
    /// ```
    pub fn load(&mut self, text: &str) -> Result<Vec<Diagnostic>, Error> {
        let mut sources = Sources::new();
        self.load_source(Input::Text(sources.add("<text>", text)), sources)
    }

    /// As [`Engine::load`], for a file of Prolog text or an image from `wamgen build --emit image`.
    ///
    /// An image is known by its first bytes, whatever its name. It is checked for its form, and not for
    /// what its code does, so **it must be trusted as a C library would be**: a crafted one can crash the
    /// process or worse. [`Engine::load_text_file`] takes no image.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.load_path(path.as_ref(), true)
    }

    /// As [`Engine::load_file`], but an image is refused with [`Error::File`].
    ///
    /// The text's directives still run, with the rights of the process, and may load other files.
    pub fn load_text_file(&mut self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.load_path(path.as_ref(), false)
    }

    fn load_path(&mut self, path: &Path, takes_images: bool) -> Result<Vec<Diagnostic>, Error> {
        let (path, bytes) = read_file(path).map_err(|Failure(mut errors)| {
            Error::File(Diagnostic::located(errors.remove(0), &Sources::new()))
        })?;
        if !takes_images && wamgen_bytecode::is_image(&bytes) {
            let message =
                format!("cannot load {}: it is an image, not Prolog text", path.display());
            return Err(Error::File(Diagnostic::general(message)));
        }
        if !wamgen_bytecode::is_image(&bytes) {
            let mut sources = Sources::new();
            return match text_input(path, &bytes, &mut sources) {
                Ok(input) => self.load_source(input, sources),
                Err(Failure(errors)) => Err(Error::Syntax(Diagnostic::errors(errors, &sources))),
            };
        }
        self.close()?;
        self.machine.load_image(&bytes).map_err(|problem| {
            Error::File(Diagnostic::general(format!("cannot load {}: {problem}", path.display())))
        })?;
        self.perform(Command::RunSteps).map(|()| Vec::new())
    }

    pub(super) fn enter_dialect(&mut self) -> Result<(), Error> {
        if self.dialect == Dialect::Iso {
            return Ok(());
        }
        let (dialect, sources) = (wamgen_loader::Dialect::Swi, Sources::new());
        let checked = library_of(&self.emulator).check_dialect(dialect);
        checked.map_err(|error| Error::Generation(Diagnostic::errors(vec![error], &sources)))?;
        self.load_live(&Job { dialect, ..Job::default() }, sources).map(drop)
    }

    fn load_source(
        &mut self,
        input: Input,
        mut sources: Sources,
    ) -> Result<Vec<Diagnostic>, Error> {
        let job = Job { inputs: vec![input], ..Job::default() };
        if self.dialect == Dialect::Swi {
            return self.load_live(&job, sources);
        }
        let running = self.running()?;
        let recorded = stack::with_large_stack(|| self.record(job, &running, &mut sources));
        let (image, Loaded { changes, warnings, .. }) = recorded
            .map_err(|Failure(errors)| Error::Syntax(Diagnostic::errors(errors, &sources)))?;
        self.machine
            .load_image(&image)
            .map_err(|problem| Error::Syntax(vec![Diagnostic::general(problem)]))?;
        if !self.machine.is_raising() {
            self.history.record(changes);
        }
        self.perform(Command::RunSteps)?;
        Ok(warnings.into_iter().map(|warning| Diagnostic::located(warning, &sources)).collect())
    }

    fn record(
        &self,
        job: Job,
        running: &Running,
        sources: &mut Sources,
    ) -> Result<(Vec<u8>, Loaded), Failure> {
        let shared = &self.emulator.0;
        let target = Target {
            set: &shared.set,
            library: library_of(&self.emulator),
            is_recorders_library: shared.machine.stock_library.is_some(),
            earlier: Some((running, &self.history)),
        };
        let loaded = shared.recorder.record(job, target, sources)?;
        Ok((wamgen_bytecode::write_image(&loaded.program, &shared.set.machine)?, loaded))
    }

    fn load_live(&mut self, job: &Job, sources: Sources) -> Result<Vec<Diagnostic>, Error> {
        self.attendant.live().begin_job(job, sources);
        let outcome = self.query("'$load_what_the_host_has'").first();
        let (diagnostics, sources) = self.attendant.live().end_job();
        if diagnostics.iter().any(wamgen_syntax::Diagnostic::is_error) {
            return Err(Error::Syntax(Diagnostic::errors(diagnostics, &sources)));
        }
        outcome?;
        Ok(diagnostics.into_iter().map(|warning| Diagnostic::located(warning, &sources)).collect())
    }

    fn running(&mut self) -> Result<Running, Error> {
        let solution = self.query("'$running_program'(Operators, Procedures)").first()?;
        let items =
            |name| solution.as_ref().and_then(|it| it[name].as_list()).unwrap_or_default().iter();
        let operator = |term: &Term| {
            let [priority, specifier, name] = term.arguments() else { return None };
            Some((priority.as_integer()?, specifier.as_atom()?.into(), name.as_atom()?.into()))
        };
        let predicate = |term: &Term| {
            let [name, arity, kind] = term.arguments() else { return None };
            let indicator = Indicator::new(name.as_atom()?, arity.as_integer()?.try_into().ok()?);
            Some((indicator, kind.as_atom() == Some("dynamic")))
        };
        Ok(Running {
            operators: items("Operators").filter_map(operator).collect(),
            predicates: items("Procedures").filter_map(predicate).collect(),
        })
    }
}

//! Adding code to a running engine: it is compiled here, and goes in as an image.

use std::path::Path;

use wamgen_loader::{Changes, Indicator, Loader, Running};
use wamgen_pipeline::{Failure, read_file};
use wamgen_runtime::Command;
use wamgen_syntax::Sources;

use crate::{Diagnostic, Engine, Error, Term, stack};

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
        self.load_source(None, |loader| loader.load_text("<text>", text))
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
            return self.load_source(Some(&path), |loader| loader.load_file(&path, &bytes));
        }
        self.close()?;
        self.machine.load_image(&bytes).map_err(|problem| {
            Error::File(Diagnostic::general(format!("cannot load {}: {problem}", path.display())))
        })?;
        self.perform(Command::RunSteps).map(|()| Vec::new())
    }

    fn load_source(
        &mut self,
        path: Option<&Path>,
        read: impl FnOnce(&mut Loader),
    ) -> Result<Vec<Diagnostic>, Error> {
        let (running, mut sources) = (self.running()?, Sources::new());
        let compiled = stack::with_large_stack(|| self.compile(&running, path, read, &mut sources));
        let (image, changes, warnings) = compiled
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

    fn compile(
        &self,
        running: &Running,
        path: Option<&Path>,
        read: impl FnOnce(&mut Loader),
        sources: &mut Sources,
    ) -> Result<(Vec<u8>, Changes, Vec<wamgen_syntax::Diagnostic>), Failure> {
        let shared = &self.emulator.0;
        let (set, start_helper) = (&shared.machine.set, || shared.start_helper());
        let library = shared.machine.library.as_ref().expect("an emulator runs Prolog");
        let mut loader = Loader::new(sources, &library.interface, &start_helper);
        loader.follow(running, &self.history, path);
        read(&mut loader);
        let (loaded, changes) = loader.finish_increment(set)?;
        Ok((wamgen_bytecode::write_image(&loaded.program, &set.machine)?, changes, loaded.warnings))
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

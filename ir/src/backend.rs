//! What every back end offers.

use rustc_hash::FxHashMap;

use crate::{Convention, Error, Module, Target, Terminator, did_you_mean};

/// Turns modules that pass the verifier into code. All methods may be called from any thread.
pub trait Backend: Send + Sync {
    /// The name that `--backend` takes.
    fn name(&self) -> &'static str;

    /// What the back end can do for `target`, or why it has no such target or processor.
    fn capabilities(&self, target: &Target) -> Result<Capabilities, Error>;

    /// All that decides an object besides the module and the options: the version of the code
    /// generator, and what a name such as `native` stands for.
    fn identity(&self, options: &Options) -> Result<String, Error>;

    /// The module in the back end's own language: C, LLVM IR or Cranelift IR.
    fn text(&self, module: &Module, options: &Options) -> Result<String, Error>;

    fn assembly(&self, module: &Module, options: &Options) -> Result<String, Error>;

    /// The bytes of an object file.
    fn object(&self, module: &Module, options: &Options) -> Result<Vec<u8>, Error>;

    /// Compiles the module into this process. An import is looked up in `imports`, and then among
    /// the symbols of the process.
    ///
    /// Handlers compiled here and by [`Backend::object`] of the same back end can call each other.
    fn jit(
        &self,
        module: &Module,
        options: &Options,
        imports: &[(&str, usize)],
    ) -> Result<Jit, Error>;

    /// The dispatch form to use: the one that is wanted if the target has it, or else the fastest.
    fn choose_dispatch(
        &self,
        target: &Target,
        wanted: Option<Dispatch>,
    ) -> Result<Dispatch, Error> {
        let forms = self.capabilities(target)?.dispatch;
        match wanted {
            None => Ok(forms[0]),
            Some(form) if forms.contains(&form) => Ok(form),
            Some(form) => Err(Error::Unsupported(format!(
                "the {} back end has no {form} dispatch for {target}, because it {} there; use {}",
                self.name(),
                match form {
                    Dispatch::Tail => "cannot guarantee tail calls",
                    _ => "cannot jump to a computed address",
                },
                forms.iter().map(|form| form.name()).collect::<Vec<_>>().join(" or ")
            ))),
        }
    }

    /// Refuses a module that needs what the target lacks. The methods that compile call this.
    fn admit(&self, module: &Module, target: &Target) -> Result<(), Error> {
        let refuse = |message| Err(Error::Generation { backend: self.name(), message });
        if module.layout != target.layout() {
            return refuse(format!("the module has another word size or byte order than {target}"));
        }
        let registers = self.capabilities(target)?.handler_arguments;
        let (mut threaded, mut tail) = (false, false);
        for function in module.functions.values() {
            if function.signature.convention == Convention::Template {
                return refuse(format!("`{}` is an instruction's template", function.name));
            }
            let mut calls = false;
            for block in function.body.iter().flat_map(|body| body.blocks.values()) {
                threaded |= matches!(block.terminator, Terminator::JumpIndirect { .. });
                calls |= matches!(block.terminator, Terminator::TailCall { .. });
            }
            if calls && registers > 0 && function.signature.params.len() > registers {
                let name = &function.name;
                return refuse(format!("the handler `{name}` has over {registers} parameters"));
            }
            tail |= calls;
        }
        self.choose_dispatch(target, threaded.then_some(Dispatch::Threaded))?;
        self.choose_dispatch(target, tail.then_some(Dispatch::Tail))?;
        Ok(())
    }
}

/// How one instruction's handler reaches the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dispatch {
    /// One function that loops around a [`Terminator::Switch`].
    Switch,
    /// One function whose handlers each end in a [`Terminator::JumpIndirect`].
    Threaded,
    /// One function for each handler, ending in a [`Terminator::TailCall`].
    Tail,
}

impl Dispatch {
    pub const ALL: [Dispatch; 3] = [Dispatch::Switch, Dispatch::Threaded, Dispatch::Tail];

    pub fn name(self) -> &'static str {
        match self {
            Dispatch::Switch => "switch",
            Dispatch::Threaded => "threaded",
            Dispatch::Tail => "tail",
        }
    }
}

impl std::fmt::Display for Dispatch {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl std::str::FromStr for Dispatch {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|form| form.name() == name).ok_or_else(|| {
            let advice = did_you_mean(name, Self::ALL.map(Dispatch::name));
            Error::Unsupported(format!("unknown dispatch form `{name}`{advice}"))
        })
    }
}

/// What a back end can do on one target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capabilities {
    /// The forms that exist, fastest first. `Switch` always does. Without `Tail` a module may have
    /// no tail call at all.
    pub dispatch: Vec<Dispatch>,
    /// The most parameters, each of at most a word, that a handler which makes tail calls may have.
    /// All stay in registers, and enough are left to compute with. Zero without `Tail`.
    pub handler_arguments: usize,
    /// How many words it pays to keep in variables throughout one big function, counting the
    /// pointer to the state and the program counter.
    pub pinned_registers: usize,
}

/// How much time to spend on the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Optimisation {
    Quick,
    Full,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub target: Target,
    pub optimisation: Optimisation,
    /// Whether an object may be linked at any address. Code for a static executable need not be,
    /// and dispatches faster for it.
    pub position_independent: bool,
}

impl Options {
    /// Full optimisation, and objects that can be linked into anything.
    pub fn new(target: Target) -> Self {
        let position_independent = target.is_hosted();
        Self { target, optimisation: Optimisation::Full, position_independent }
    }

    /// These options as a JIT needs them, or a refusal if the target is not the host.
    pub fn for_jit(&self) -> Result<Options, Error> {
        if !self.target.is_host() {
            return Err(Error::Unsupported(format!(
                "code for {} cannot run in this process; build an executable instead",
                self.target
            )));
        }
        Ok(Options { position_independent: true, ..self.clone() })
    }
}

/// A module compiled into this process. Dropping it frees the code.
pub struct Jit {
    exports: FxHashMap<String, usize>,
    _memory: Box<dyn Send + Sync>,
}

impl Jit {
    /// `memory` keeps the addresses valid until it is dropped.
    pub fn new(
        exports: impl IntoIterator<Item = (String, usize)>,
        memory: impl Send + Sync + 'static,
    ) -> Self {
        Self { exports: exports.into_iter().collect(), _memory: Box::new(memory) }
    }

    /// The address of an exported function or data object.
    pub fn address(&self, name: &str) -> Option<usize> {
        self.exports.get(name).copied()
    }
}

impl std::fmt::Debug for Jit {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "Jit({} exports)", self.exports.len())
    }
}

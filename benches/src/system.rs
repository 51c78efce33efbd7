//! The systems under test, and how each one compiles a program and runs its `main/0`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::cli::Cli;
use crate::error::{Error, Result};
use crate::process::{Failure, Invocation, Outcome, Sample};
use crate::suite::Set;
use crate::workspace::Workspace;

/// Each peer's name and command.
const PEERS: [(&str, Peer, &str); 4] = [
    ("yap", Peer::Yap, "yap"),
    ("ciao", Peer::Ciao, "ciaoc"),
    ("gplc", Peer::Gplc, "gplc"),
    ("swipl", Peer::Swipl, "swipl"),
];

const CONFIGURATIONS: [(&str, &str); 9] = [
    ("wamgen", "run"),
    ("jit", "run --native"),
    ("consult", "consult"),
    ("source", "source"),
    ("built", "build"),
    ("native", "build --native"),
    ("llvm", "emulator --backend llvm"),
    ("c", "emulator --backend c"),
    ("cranelift", "emulator --backend cranelift"),
];

#[derive(Clone)]
pub struct System {
    pub name: String,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Peer(Peer),
    /// `wamgen run FLAGS`.
    Run(Wamgen),
    /// `wamgen run FLAGS`, with a goal that consults the program.
    Consult(Wamgen),
    /// One executable for each program, from `wamgen build FLAGS`.
    Build(Wamgen),
    /// One emulator from `wamgen build FLAGS`, which runs each program's image.
    Emulator(Wamgen, Outcome<Generated>),
    /// One such emulator, which loads each program's text.
    Source(Outcome<Generated>),
}

#[derive(Clone, Copy)]
enum Peer {
    Yap,
    Ciao,
    Gplc,
    Swipl,
}

#[derive(Clone)]
struct Wamgen {
    binary: PathBuf,
    flags: Vec<String>,
}

#[derive(Clone)]
pub struct Generated {
    pub executable: PathBuf,
    pub cost: Sample,
}

/// The systems that the command line names or, when it names none, those `defaults` that are
/// installed. Its own configurations come first.
pub fn select(cli: &Cli, defaults: &[&str], workspace: &Workspace) -> Result<Vec<System>> {
    let mut systems = Vec::new();
    for config in &cli.configs {
        let (name, recipe) = config.split_once('=').ok_or_else(|| {
            Error::Setup(format!("the configuration `{config}` does not start with NAME="))
        })?;
        systems.push(System::configured(name, recipe, workspace)?);
    }
    let names: Vec<&str> = if cli.systems.is_empty() {
        defaults.iter().copied().filter(|name| missing_command(name).is_none()).collect()
    } else {
        cli.systems.iter().map(String::as_str).collect()
    };
    for name in names {
        if !systems.iter().any(|system| system.name == name) {
            systems.push(System::named(name, workspace)?);
        }
    }
    Ok(systems)
}

/// The command of the peer `name`, if it is not on PATH.
fn missing_command(name: &str) -> Option<&'static str> {
    let &(_, _, command) = PEERS.iter().find(|peer| peer.0 == name)?;
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(command).is_file());
    (!found).then_some(command)
}

impl System {
    fn named(name: &str, workspace: &Workspace) -> Result<Self> {
        if let Some(command) = missing_command(name) {
            return Err(Error::Setup(format!("`{command}` is not on PATH")));
        }
        if let Some(&(_, peer, _)) = PEERS.iter().find(|peer| peer.0 == name) {
            return Ok(Self { name: name.into(), kind: Kind::Peer(peer) });
        }
        if let Some((_, recipe)) = CONFIGURATIONS.iter().find(|known| known.0 == name) {
            return Self::configured(name, recipe, workspace);
        }
        let known = [&PEERS.map(|peer| peer.0)[..], &CONFIGURATIONS.map(|known| known.0)].concat();
        Err(Error::Setup(format!("no system is called `{name}`; there are {}", known.join(", "))))
    }

    /// A configuration of wamgen, from a recipe of the form `[BINARY] KIND [FLAGS]`.
    pub fn configured(name: &str, recipe: &str, workspace: &Workspace) -> Result<Self> {
        let mut words = recipe.split_whitespace().peekable();
        let binary = words.next_if(|word| word.contains('/'));
        let kind: fn(Wamgen, &Path, Duration) -> Kind = match words.next() {
            Some("run") => |wamgen, _, _| Kind::Run(wamgen),
            Some("consult") => |wamgen, _, _| Kind::Consult(wamgen),
            Some("source") => {
                |wamgen, folder, timeout| Kind::Source(wamgen.generate(folder, timeout))
            }
            Some("build") => |wamgen, _, _| Kind::Build(wamgen),
            Some("emulator") => |wamgen, folder, timeout| {
                let generated = wamgen.generate(folder, timeout);
                Kind::Emulator(wamgen, generated)
            },
            _ => {
                let problem = format!(
                    "`{recipe}` does not start with run, build or emulator, nor with consult or source"
                );
                return Err(Error::Setup(problem));
            }
        };
        let binary = match binary {
            Some(path) => Path::new(path).canonicalize().map_err(Error::at(path))?,
            None => workspace.wamgen()?.to_owned(),
        };
        let wamgen = Wamgen { binary, flags: words.map(absolute_if_file).collect() };
        Ok(Self { name: name.into(), kind: kind(wamgen, &workspace.folder()?, workspace.timeout) })
    }

    pub fn is_peer(&self) -> bool {
        matches!(self.kind, Kind::Peer(_))
    }

    pub fn is_gprolog(&self) -> bool {
        matches!(self.kind, Kind::Peer(Peer::Gplc))
    }

    pub fn can_run(&self, set: Set) -> bool {
        match (set, &self.kind) {
            (Set::Tabling, Kind::Peer(peer)) => matches!(peer, Peer::Yap | Peer::Swipl),
            (Set::Constraints, Kind::Peer(peer)) => matches!(peer, Peer::Gplc | Peer::Swipl),
            _ => true,
        }
    }

    /// Whether a program is compiled ahead of its runs, rather than loaded from source by each.
    pub fn compiles_ahead(&self) -> bool {
        !matches!(
            self.kind,
            Kind::Peer(Peer::Yap | Peer::Swipl) | Kind::Run(_) | Kind::Consult(_) | Kind::Source(_)
        )
    }

    /// The outcome of generating this system's emulator, if it has one of its own.
    pub fn generated(&self) -> Option<&Outcome<Generated>> {
        match &self.kind {
            Kind::Emulator(_, generated) | Kind::Source(generated) => Some(generated),
            _ => None,
        }
    }

    /// Compiles `source` in `folder`, as far as this system does, and returns what runs it.
    pub fn prepare(&self, source: &Path, folder: &Path, timeout: Duration) -> Outcome<Invocation> {
        let command = |program: &Path| Invocation::new(program, folder);
        let compiled = folder.join("compiled");
        match &self.kind {
            Kind::Peer(peer) => peer.prepare(source, folder, timeout),
            Kind::Run(Wamgen { binary, flags }) => {
                Ok(command(binary).arg("run").arg(source).args(["-g", "main"]).args(flags))
            }
            Kind::Consult(Wamgen { binary, flags }) => {
                std::fs::copy(source, folder.join("program.pl"))?;
                Ok(command(binary)
                    .args(["run", "-g", "consult(program)", "-g", "main"])
                    .args(flags))
            }
            Kind::Source(generated) => {
                let emulator = &generated.as_ref().map_err(Failure::clone)?.executable;
                Ok(command(emulator).arg(source).args(["-g", "main"]))
            }
            Kind::Build(Wamgen { binary, flags }) => {
                let build = command(binary).arg("build").arg(source).args(["-g", "main"]);
                build.args(flags).arg("-o").arg(&compiled).run(timeout)?;
                Ok(command(&compiled))
            }
            Kind::Emulator(wamgen, generated) => {
                let emulator = &generated.as_ref().map_err(Failure::clone)?.executable;
                let build = command(&wamgen.binary).arg("build").arg(source).args(wamgen.spec());
                build.args(["--emit", "image", "-o"]).arg(&compiled).run(timeout)?;
                Ok(command(emulator).arg(&compiled).args(["-g", "main"]))
            }
        }
    }
}

/// Commands run in scratch folders, where a relative path such as that of `--spec` would be lost.
fn absolute_if_file(word: &str) -> String {
    match Path::new(word).canonicalize() {
        Ok(path) if word.contains(['/', '.']) => path.to_string_lossy().into_owned(),
        _ => word.into(),
    }
}

impl Wamgen {
    fn generate(&self, folder: &Path, timeout: Duration) -> Outcome<Generated> {
        let executable = folder.join("wam");
        let build = Invocation::new(&self.binary, folder).arg("build").args(&self.flags);
        let cost = build.arg("-o").arg(&executable).run(timeout)?;
        Ok(Generated { executable, cost })
    }

    /// The one generation flag that an image depends on.
    fn spec(&self) -> &[String] {
        self.flags.windows(2).find(|pair| pair[0] == "--spec").unwrap_or_default()
    }
}

impl Peer {
    fn prepare(self, source: &Path, folder: &Path, timeout: Duration) -> Outcome<Invocation> {
        let command = |program: &str| Invocation::new(program, folder);
        let compiled = folder.join("compiled");
        match self {
            Self::Swipl => {
                // SWI-Prolog recurses over deep terms on the C stack.
                let roomy =
                    command("sh").args(["-c", r#"ulimit -s 1000000; exec swipl "$@""#, "sh"]);
                let quiet = roomy.args(["-O", "-q", "-f", "none"]);
                Ok(quiet.args(["-g", "main", "-t", "halt"]).arg(source))
            }
            Self::Yap => {
                let source = with_header(":- use_module(library(lists)).", source, folder)?;
                let roomy = command("yap").args(["-q", "-f", "none", "-s16384", "-t2048"]);
                Ok(roomy.arg("-l").arg(source).args(["-g", "main, halt"]))
            }
            Self::Gplc => {
                let source = with_header(":- initialization((main, halt)).", source, folder)?;
                let stacks = ["--global-size", "262144", "--local-size", "65536"];
                let compiler = command("gplc").arg("--no-top-level").args(stacks);
                compiler.arg("-o").arg(&compiled).arg(source).run(timeout)?;
                Ok(Invocation::new(compiled, folder))
            }
            Self::Ciao => {
                let header = ":- module(_, [main/0], [classic, hiord]).";
                let source = with_header(header, source, folder)?;
                command("ciaoc").args(["-s", "-o"]).arg(&compiled).arg(source).run(timeout)?;
                let stacks = ["GLOBALSTKSIZE=4194304", "LOCALSTKSIZE=1048576"];
                let stacks = stacks.iter().chain(&["CHOICESTKSIZE=524288", "TRAILSTKSIZE=524288"]);
                Ok(command("env").args(stacks).arg(compiled))
            }
        }
    }
}

/// A copy of `source` in `folder`, with `header` in front on the same line.
fn with_header(header: &str, source: &Path, folder: &Path) -> io::Result<PathBuf> {
    let path = folder.join("program.pl");
    let mut copy = File::create(&path)?;
    write!(copy, "{header} ")?;
    io::copy(&mut File::open(source)?, &mut copy)?;
    Ok(path)
}

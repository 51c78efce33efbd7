//! The C toolchain of a target: compiling, linking, archiving and running.
//!
//! Tools work in a scratch directory and their results come back as bytes, so a tool that fails
//! never touches the user's files. [`write_atomically`] puts a result in its place.

mod defaults;
mod elf;
mod files;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use elf::{ElfSymbol, MemoryUse, elf_symbols};
pub use files::{Scratch, remove_temporaries, write_atomically};

use crate::{Error, Target};

/// A C file. One whose name ends in `.c` is compiled; any other is there to be included.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// What goes into an executable, an archive or an object.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub objects: Vec<Vec<u8>>,
    pub sources: Vec<Source>,
    /// For the sources. They override the toolchain's own flags, and `CFLAGS` overrides them.
    pub compile_flags: Vec<String>,
    pub link_flags: Vec<String>,
    pub start_up: StartUp,
}

/// What runs between reset and `main`, where there is no operating system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StartUp {
    /// The C library's code, which asks a debugger for the arguments.
    #[default]
    Semihosted,
    /// The C library's code, which needs no debugger. If one is there, it is told the exit status.
    Unattended,
    /// Code among the inputs, which also have the linker script.
    Given,
}

/// How semihosted firmware reaches the standard streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Console {
    /// Through the C library too, at the price of having no input.
    Stdio,
    /// Only through the platform layer.
    Platform,
}

/// A file that holds only what is written to flash.
#[derive(Clone, Copy, Debug)]
pub enum FlashFormat {
    Binary,
    IntelHex,
}

/// The tools for one target.
#[derive(Clone, Debug)]
pub struct Toolchain {
    target: Target,
    program: String,
    /// Whether the user named the program, so that no package of ours would provide it.
    chosen: bool,
    user_flags: Vec<String>,
}

impl Toolchain {
    /// The compiler is the target's linker if it has one, or else `CC`, or else the GCC that Debian
    /// packages. `CC` and `CFLAGS` are for the host: for any other target their names end in the
    /// triple, as in `CC_thumbv7m_none_eabi`.
    pub fn new(target: &Target) -> Self {
        let suffix = target.triple().to_string().replace(['-', '.'], "_");
        let variable = |name: &str| {
            let general = || std::env::var(name).ok().filter(|_| target.is_host());
            std::env::var(format!("{name}_{suffix}")).ok().or_else(general)
        };
        let command = target.linker().map(str::to_owned).or_else(|| variable("CC"));
        let mut words = command.map_or_else(Vec::new, |command| {
            if Path::new(&command).is_file() { vec![command] } else { split(&command) }
        });
        let chosen = !words.is_empty();
        let program = if chosen { words.remove(0) } else { defaults::compiler(target) };
        words.extend(variable("CFLAGS").iter().flat_map(|flags| split(flags)));
        Self { target: target.clone(), program, chosen, user_flags: words }
    }

    /// The C compiler driver, which also links.
    pub fn compiler(&self) -> &str {
        &self.program
    }

    pub fn is_installed(&self) -> bool {
        is_on_path(&self.program)
    }

    /// The Debian packages that provide the default compiler and its C library, if any do.
    pub fn packages(&self) -> Option<String> {
        defaults::packages(&self.target)
    }

    /// The sanitizers that the user's flags turn on.
    pub fn sanitizers(&self) -> impl Iterator<Item = &str> {
        let lists = self.user_flags.iter().filter_map(|flag| flag.strip_prefix("-fsanitize="));
        lists.flat_map(|list| list.split(','))
    }

    /// Compiles one C text. `flags` say what to make of it: `-c`, `-S` or `-shared`, and more.
    pub fn compile(&self, source: &Source, flags: &[String]) -> Result<Vec<u8>, Error> {
        let scratch = Scratch::new()?;
        let output = scratch.path().join("output");
        let mut command = self.driver(&scratch, flags);
        command.arg(scratch.write(&source.name, source.text.as_bytes())?).arg("-o").arg(&output);
        self.run(&mut command, &scratch)?;
        self.read(&output)
    }

    /// Links a static executable, or firmware if the target has no operating system.
    pub fn executable(&self, inputs: &Inputs) -> Result<Vec<u8>, Error> {
        // The sanitizers' libraries work only when they are linked dynamically.
        let sanitized = self.sanitizers().next().is_some();
        let mut flags = defaults::link_flags(&self.target, inputs.start_up, sanitized);
        flags.extend_from_slice(&inputs.link_flags);
        let has_script = flags.iter().chain(&self.user_flags).any(|flag| flag.starts_with("-T"));
        if !self.target.is_hosted() && !has_script {
            // Left to the specs file, the script would come too early to see the size of the stack.
            flags.push("-Tpicolibc.ld".to_owned());
        }
        self.link(inputs, &flags, &[if self.target.has_c_library() { "-lm" } else { "-lgcc" }])
    }

    /// Converts linked firmware.
    pub fn flash_file(&self, elf: &[u8], format: FlashFormat) -> Result<Vec<u8>, Error> {
        let scratch = Scratch::new()?;
        let (input, output) = (scratch.write("input", elf)?, scratch.path().join("output"));
        let format = match format {
            FlashFormat::Binary => "binary",
            FlashFormat::IntelHex => "ihex",
        };
        let mut command = Command::new(self.tool("objcopy"));
        self.run(command.args(["-O", format]).arg(input).arg(&output), &scratch)?;
        self.read(&output)
    }

    /// Combines the inputs into one object file.
    pub fn object(&self, inputs: &Inputs) -> Result<Vec<u8>, Error> {
        match (inputs.objects.as_slice(), inputs.sources.is_empty()) {
            ([object], true) => Ok(object.clone()),
            _ => self.link(&self.relocatable(inputs), &["-r".into(), "-nostdlib".into()], &[]),
        }
    }

    /// The inputs, for something that may be linked into a shared library.
    fn relocatable(&self, inputs: &Inputs) -> Inputs {
        let mut inputs = inputs.clone();
        inputs.compile_flags.splice(..0, self.target.is_hosted().then(|| "-fPIC".to_owned()));
        inputs
    }

    /// Makes a static library.
    pub fn archive(&self, inputs: &Inputs) -> Result<Vec<u8>, Error> {
        let scratch = Scratch::new()?;
        let objects = self.objects(&self.relocatable(inputs), &scratch)?;
        let output = scratch.path().join("output.a");
        self.run(Command::new(self.tool("ar")).arg("rcsD").arg(&output).args(objects), &scratch)?;
        self.read(&output)
    }

    /// One of the binary utilities: that beside the compiler, or else the target's, or else LLVM's.
    fn tool(&self, name: &str) -> String {
        let beside = self.program.strip_suffix("gcc").map(|prefix| format!("{prefix}{name}"));
        let default = format!("{}{name}", defaults::prefix(&self.target));
        let mut candidates = beside.into_iter().chain([default.clone(), format!("llvm-{name}")]);
        candidates.find(|tool| is_on_path(tool)).unwrap_or(default)
    }

    /// The words that run an executable when its path follows them: none on the host, or else qemu
    /// and its flags. `None` if no emulator of the target is known.
    pub fn runner(&self) -> Option<Vec<String>> {
        defaults::runner(&self.target, Console::Stdio)
    }

    /// A command that runs `executable`, under qemu if need be.
    pub fn command(&self, executable: &Path) -> Result<Command, Error> {
        self.command_with(executable, Console::Stdio)
    }

    pub fn command_with(&self, executable: &Path, console: Console) -> Result<Command, Error> {
        let target = &self.target;
        let unknown = || Error::Unsupported(format!("no emulator is known for {target}"));
        let runner = defaults::runner(target, console).ok_or_else(unknown)?;
        let Some((qemu, flags)) = runner.split_first() else { return Ok(Command::new(executable)) };
        if !is_on_path(qemu) {
            let package = if target.is_hosted() { "qemu-user" } else { qemu };
            return Err(self.missing(qemu, Some(package.to_owned())));
        }
        let mut command = Command::new(qemu);
        command.args(flags).arg(executable);
        Ok(command)
    }

    fn link(
        &self,
        inputs: &Inputs,
        flags: &[String],
        libraries: &[&str],
    ) -> Result<Vec<u8>, Error> {
        let scratch = Scratch::new()?;
        let output = scratch.path().join("output");
        let mut command = Command::new(&self.program);
        command.args(defaults::machine_flags(&self.target)).args(self.objects(inputs, &scratch)?);
        if inputs.start_up == StartUp::Given {
            command.arg("-L").arg(scratch.path());
        }
        command.args(flags).args(&self.user_flags).args(libraries).arg("-o").arg(&output);
        self.run(&mut command, &scratch)?;
        self.read(&output)
    }

    /// Writes the objects into `scratch`, and compiles the sources there.
    fn objects(&self, inputs: &Inputs, scratch: &Scratch) -> Result<Vec<PathBuf>, Error> {
        let mut objects = Vec::new();
        for (index, object) in inputs.objects.iter().enumerate() {
            objects.push(scratch.write(&format!("generated{index}.o"), object)?);
        }
        let sources =
            inputs.sources.iter().map(|source| scratch.write(&source.name, source.text.as_bytes()));
        for source in sources.collect::<Result<Vec<_>, _>>()? {
            if source.extension().is_some_and(|extension| extension == "c") {
                let object = source.with_extension("o");
                let mut command = self.driver(scratch, &inputs.compile_flags);
                self.run(command.arg("-c").arg(&source).arg("-o").arg(&object), scratch)?;
                objects.push(object);
            }
        }
        Ok(objects)
    }

    fn driver(&self, scratch: &Scratch, flags: &[String]) -> Command {
        // The name of the scratch directory is random, and must not reach the output.
        let mut anonymous = OsString::from("-ffile-prefix-map=");
        anonymous.push(scratch.path());
        anonymous.push("=.");
        let mut command = Command::new(&self.program);
        command.args(defaults::machine_flags(&self.target));
        command.args(defaults::compile_flags(&self.target)).arg(anonymous);
        command.args(flags).args(&self.user_flags);
        command
    }

    fn run(&self, command: &mut Command, scratch: &Scratch) -> Result<(), Error> {
        let tool = command.get_program().to_string_lossy().into_owned();
        let result = match command.env("TMPDIR", scratch.path()).stdin(Stdio::null()).output() {
            Ok(result) => result,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                return Err(self.missing(&tool, self.packages().filter(|_| !self.chosen)));
            }
            Err(error) => return Err(Error::io(format!("run `{tool}`"))(error)),
        };
        if result.status.success() {
            return Ok(());
        }
        let directory = format!("{}/", scratch.path().display());
        let mut output = String::from_utf8_lossy(&result.stderr).trim_end().replace(&directory, "");
        let lacks_library = ["picolibc.specs", "crt1.o", ".h: No such file", "cannot find -l"];
        if let Some(packages) = self.packages()
            && lacks_library.iter().any(|symptom| output.contains(symptom))
        {
            output += &format!("\nIs the C library installed? On Debian: apt install {packages}");
        }
        Err(Error::ToolFailed { tool, status: result.status.to_string(), output })
    }

    fn read(&self, output: &Path) -> Result<Vec<u8>, Error> {
        std::fs::read(output).map_err(Error::io(format!("read the output of `{}`", self.program)))
    }

    fn missing(&self, tool: &str, packages: Option<String>) -> Error {
        let advice = match packages {
            Some(packages) => format!("it is not installed (on Debian: apt install {packages})"),
            None => "there is no such program; name a C compiler with --linker".to_owned(),
        };
        Error::MissingTool { tool: tool.to_owned(), target: self.target.to_string(), advice }
    }
}

pub fn is_on_path(program: &str) -> bool {
    if program.contains('/') {
        return Path::new(program).is_file();
    }
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|directory| directory.join(program).is_file())
}

/// Splits as a shell would, and at white space if a quote is left open.
fn split(command: &str) -> Vec<String> {
    shlex::split(command).unwrap_or_else(|| command.split_whitespace().map(Into::into).collect())
}

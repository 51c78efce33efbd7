//! A board: one that comes with wamgen, or a folder of the user's.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;
use wamgen_ir::Target;
use wamgen_ir::toolchain::{Source, is_on_path};
use wamgen_pipeline::{Failure, Result};
use wamgen_runtime::boards;
use wamgen_syntax::{Diagnostic, read_bounded};

use super::options::has_extension;

const SETTINGS: &str = "board.toml";
pub(crate) const MEMORY_MAP: &str = "memory.ld";

/// The UART is the only way in or out.
const QEMU_FLAGS: [&str; 8] =
    ["-display", "none", "-monitor", "none", "-nic", "none", "-serial", "stdio"];

pub(crate) struct Board {
    pub name: String,
    pub settings: Settings,
    /// Its C files, headers and linker scripts.
    pub files: Vec<Source>,
    /// Where they were read from, if they are the user's.
    pub paths: Vec<PathBuf>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    #[serde(default)]
    pub description: String,
    target: String,
    cpu: Option<String>,
    linker: Option<String>,
    c_library: Option<bool>,
    /// The command that runs firmware, whose path follows it.
    qemu: Option<String>,
}

impl Board {
    pub fn built_in() -> impl Iterator<Item = Board> {
        boards::ALL.iter().filter_map(|(name, _)| Board::find(name.as_ref()).ok())
    }

    /// A name that wamgen knows means its own board. `./NAME` is a folder of that name.
    pub fn find(name: &Path) -> Result<Board> {
        let shown = name.display().to_string();
        if let Some((_, files)) = boards::ALL.iter().find(|(known, _)| *known == shown) {
            let files = files.iter().map(|(name, text)| Source::new(*name, *text));
            return Board::new(shown, files.collect(), Vec::new());
        }
        if !name.is_dir() {
            let names = boards::ALL.map(|(name, _)| name);
            let error = Diagnostic::general(format!("`{shown}` is neither a board nor a folder"))
                .note(format!("the boards are {}", names.join(", ")));
            return Err(error.suggest(&shown, names).into());
        }
        let cannot_read = |path: &Path| wamgen_ir::Error::io(format!("read {}", path.display()));
        let entries = name.read_dir().map_err(cannot_read(name))?;
        let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| {
            let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes()[0] == b'.');
            let is_source = ["c", "h", "ld"].iter().any(|wanted| has_extension(path, wanted));
            !is_hidden && (is_source || path.ends_with(SETTINGS))
        });
        paths.sort();
        let mut files = Vec::new();
        for path in &paths {
            let bytes = read_bounded(path).map_err(cannot_read(path))?;
            let file_name = path.file_name().unwrap_or_default().to_string_lossy();
            let text = String::from_utf8_lossy(&bytes);
            files.push(Source::new(file_name, text.trim_start_matches('\u{feff}')));
        }
        Board::new(shown, files, paths)
    }

    fn new(name: String, mut files: Vec<Source>, paths: Vec<PathBuf>) -> Result<Board> {
        let position = |wanted: &str| {
            files.iter().position(|file| file.name == wanted).ok_or_else(|| {
                Diagnostic::general(format!("{name} is not a board: it has no {wanted}"))
                    .help("start one with `wamgen new DIR --from lm3s6965`")
            })
        };
        let (settings, _) = (position(SETTINGS)?, position(MEMORY_MAP)?);
        let text = files.remove(settings).text;
        let settings = toml::from_str(&text).map_err(|error| {
            let line = error.span().map_or(1, |span| text[..span.start].split('\n').count());
            let path = Path::new(&name).join(SETTINGS);
            Failure::new(format!("{}:{line}: {}", path.display(), error.message()))
        })?;
        Ok(Board { name, settings, files, paths })
    }

    pub fn target(&self) -> Result<Target> {
        let Settings { target, cpu, linker, c_library, .. } = &self.settings;
        let wrong = |reason: String| Failure::new(format!("{}/{SETTINGS}: {reason}", self.name));
        let target = Target::parse(target).map_err(|error| wrong(error.to_string()))?;
        if target.is_hosted() {
            return Err(wrong(format!("{target} has an operating system, so it is not a board's")));
        }
        let target = cpu.iter().fold(target, |target, cpu| target.with_cpu(cpu));
        let target = linker.iter().fold(target, |target, linker| target.with_linker(linker));
        Ok(if *c_library == Some(false) { target.without_c_library() } else { target })
    }

    /// A command that runs firmware, with the UART on its standard streams.
    pub fn command(&self, firmware: &Path) -> Result<Command> {
        let words = self.settings.qemu.as_deref().and_then(shlex::split).unwrap_or_default();
        let Some((qemu, flags)) = words.split_first() else {
            let error = Diagnostic::general(format!("no emulator is known for {}", self.name));
            return Err(error.help(format!("give its command as `qemu` in {SETTINGS}")).into());
        };
        if !is_on_path(qemu) {
            let package = match &**qemu {
                "qemu-system-arm" | "qemu-system-ppc" => qemu,
                _ => "qemu-system-misc",
            };
            let error = Diagnostic::general(format!("cannot run `{qemu}`: it is not installed"));
            return Err(error.help(format!("on Debian: apt install {package}")).into());
        }
        let mut command = Command::new(qemu);
        command.args(QEMU_FLAGS).args(flags).arg(firmware);
        Ok(command)
    }
}

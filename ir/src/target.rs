//! What code needs to know about the processor that it is for.

use target_lexicon::{
    Architecture, BinaryFormat, Endianness, Environment, OperatingSystem, PointerWidth, Triple,
};

use crate::{Error, Type, did_you_mean};

/// Word size and byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    /// The type of addresses: `I32` or `I64`.
    pub word: Type,
    pub big_endian: bool,
}

impl Layout {
    pub const HOST: Layout = Layout {
        word: if usize::BITS == 64 { Type::I64 } else { Type::I32 },
        big_endian: cfg!(target_endian = "big"),
    };
}

/// The targets that have short names, each with its triple and default processor.
const NAMED: [(&str, &str, Option<&str>); 5] = [
    ("x86-64", "x86_64-unknown-linux-gnu", None),
    ("powerpc", "powerpc-unknown-linux-gnu", None),
    ("powerpc64le", "powerpc64le-unknown-linux-gnu", None),
    ("aarch64", "aarch64-unknown-linux-gnu", None),
    ("cortex-m3", "thumbv7m-none-eabi", Some("cortex-m3")),
];

/// Other spellings of the short names.
const ALIASES: [(&str, &str); 5] = [
    ("x86_64", "x86-64"),
    ("amd64", "x86-64"),
    ("ppc", "powerpc"),
    ("ppc64le", "powerpc64le"),
    ("arm64", "aarch64"),
];

/// A processor and a system to generate code for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    name: String,
    triple: Triple,
    layout: Layout,
    cpu: Option<String>,
    linker: Option<String>,
    has_c_library: bool,
}

/// Architectures that the back ends and the toolchain treat alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    X86_64,
    X86,
    Aarch64,
    Arm,
    PowerPc,
    PowerPc64,
    RiscV,
    Other,
}

impl Target {
    /// The machine that this process runs on.
    pub fn host() -> Target {
        Self::from_triple(Triple::host(), Layout::HOST)
    }

    /// The targets that have short names.
    pub fn named() -> Vec<Target> {
        NAMED.iter().filter_map(|(name, ..)| Self::parse(name).ok()).collect()
    }

    /// Reads a short name, `host` or a triple.
    pub fn parse(name: &str) -> Result<Target, Error> {
        if name == "host" {
            return Ok(Self::host());
        }
        let short = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |found| found.1);
        let text = NAMED.iter().find(|named| named.0 == short).map_or(name, |named| named.1);
        // A lone architecture parses as a triple, but one with no system, which nobody means.
        let triple = text.parse::<Triple>().ok().filter(|_| text.contains('-'));
        let mut triple = triple.ok_or_else(|| unknown(name))?;
        if triple.architecture == Architecture::Unknown {
            return Err(unknown(name));
        }
        if triple.operating_system == OperatingSystem::Linux
            && triple.environment == Environment::Unknown
        {
            triple.environment = Environment::Gnu;
        }
        if triple.binary_format == BinaryFormat::Unknown {
            triple.binary_format = BinaryFormat::Elf;
        }
        let refuse = |why| Error::Unsupported(format!("cannot generate code for `{name}`: {why}"));
        let word = match triple.pointer_width() {
            Ok(PointerWidth::U64) => Type::I64,
            Ok(PointerWidth::U32) => Type::I32,
            _ => return Err(refuse("addresses must have 32 or 64 bits")),
        };
        if triple.binary_format != BinaryFormat::Elf && triple != Triple::host() {
            return Err(refuse("only systems that use ELF objects are supported"));
        }
        let big_endian = triple.endianness() == Ok(Endianness::Big);
        Ok(Self::from_triple(triple, Layout { word, big_endian }))
    }

    fn from_triple(triple: Triple, layout: Layout) -> Target {
        let text = triple.to_string();
        let named = NAMED.iter().find(|named| named.1 == text);
        Target {
            name: named.map_or(text, |named| named.0.to_owned()),
            cpu: named.and_then(|named| named.2).map(str::to_owned),
            linker: None,
            has_c_library: true,
            triple,
            layout,
        }
    }

    /// Chooses a processor model, or `native` for the host's own. Each back end checks the name.
    pub fn with_cpu(self, cpu: &str) -> Target {
        Target { cpu: Some(cpu.to_owned()), ..self }
    }

    /// Chooses the C compiler driver that compiles and links: a program, then any flags.
    pub fn with_linker(self, command: &str) -> Target {
        Target { linker: Some(command.to_owned()), ..self }
    }

    /// For bare metal whose compiler comes with nothing but its own support library.
    pub fn without_c_library(self) -> Target {
        Target { has_c_library: false, ..self }
    }

    pub fn has_c_library(&self) -> bool {
        self.has_c_library
    }

    /// Whether an Arm target passes floats in the registers of a floating-point unit.
    pub fn has_hard_float_abi(&self) -> bool {
        use Environment::{Eabihf, Gnueabihf, Musleabihf};
        matches!(self.triple.environment, Eabihf | Gnueabihf | Musleabihf)
    }

    /// The short name, or else the triple.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn triple(&self) -> &Triple {
        &self.triple
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn cpu(&self) -> Option<&str> {
        self.cpu.as_deref()
    }

    pub fn linker(&self) -> Option<&str> {
        self.linker.as_deref()
    }

    /// Whether there is an operating system. Without one, code is optimised for size.
    pub fn is_hosted(&self) -> bool {
        !matches!(self.triple.operating_system, OperatingSystem::None_ | OperatingSystem::Unknown)
    }

    /// Whether this process could run the target's code.
    pub fn is_host(&self) -> bool {
        let host = Triple::host();
        self.triple.architecture == host.architecture
            && self.triple.operating_system == host.operating_system
            && self.triple.environment == host.environment
    }

    /// How many words a big function can keep in registers and still have enough to compute with.
    pub fn spare_registers(&self) -> usize {
        match self.family() {
            Family::X86 => 2,
            Family::Arm | Family::Other => 5,
            Family::X86_64 => 7,
            Family::Aarch64 | Family::RiscV => 10,
            Family::PowerPc | Family::PowerPc64 => 14,
        }
    }

    pub fn family(&self) -> Family {
        match self.triple.architecture {
            Architecture::X86_64 | Architecture::X86_64h => Family::X86_64,
            Architecture::X86_32(_) => Family::X86,
            Architecture::Aarch64(_) => Family::Aarch64,
            Architecture::Arm(_) => Family::Arm,
            Architecture::Powerpc => Family::PowerPc,
            Architecture::Powerpc64 | Architecture::Powerpc64le => Family::PowerPc64,
            Architecture::Riscv32(_) | Architecture::Riscv64(_) => Family::RiscV,
            _ => Family::Other,
        }
    }
}

impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

fn unknown(name: &str) -> Error {
    let names = NAMED.map(|named| named.0);
    let advice = did_you_mean(name, names.into_iter().chain(NAMED.map(|named| named.1)));
    Error::Unsupported(format!(
        "unknown target `{name}`{advice} (give one of {}, or a full triple)",
        names.join(", ")
    ))
}

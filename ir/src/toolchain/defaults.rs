//! The tools and flags that a target gets unless the user names others. They follow Debian.

use target_lexicon::Architecture;

use super::{Console, StartUp};
use crate::{Family, Target};

/// The memory of the MPS2 AN385 board, in the symbols that picolibc's linker script reads.
const BOARD_MEMORY: [&str; 5] = [
    "__flash=0x00000000",
    "__flash_size=0x400000",
    "__ram=0x20000000",
    "__ram_size=0x400000",
    "__stack_size=0x2000",
];

/// qemu warns if the board's network chip has no peer, so it gets one that leads nowhere.
const BOARD_RUNNER: &str = "qemu-system-arm -M mps2-an385 -display none -nic user,restrict=on";

/// The C library writes to the debugger's console. That is standard error unless it is given a device,
/// and the device takes the standard input that the platform layer would read.
const FOR_STDIO: &str = "-chardev stdio,id=out -semihosting-config enable=on,chardev=out -kernel";
const FOR_PLATFORM: &str = "-serial none -monitor none -semihosting-config enable=on -kernel";

/// The architecture as GNU tools spell it.
fn architecture(target: &Target) -> String {
    match (target.family(), target.triple().architecture) {
        (Family::Arm, _) => "arm".to_owned(),
        (Family::X86, _) => "i686".to_owned(),
        (Family::RiscV, Architecture::Riscv32(_)) if target.is_hosted() => "riscv32".to_owned(),
        (Family::RiscV, _) => "riscv64".to_owned(),
        (_, other) => other.to_string(),
    }
}

/// What the names of the target's GNU tools begin with.
pub(super) fn prefix(target: &Target) -> String {
    let (architecture, triple) = (architecture(target), target.triple());
    match target.family() {
        _ if target.is_host() => String::new(),
        _ if target.is_hosted() => {
            format!("{architecture}-{}-{}-", triple.operating_system, triple.environment)
        }
        Family::Arm => "arm-none-eabi-".to_owned(),
        // Debian has no compiler for bare PowerPC, but that for Linux does without its library.
        Family::PowerPc if !target.has_c_library() => "powerpc-linux-gnu-".to_owned(),
        _ => format!("{architecture}-unknown-elf-"),
    }
}

pub(super) fn compiler(target: &Target) -> String {
    if target.is_host() { "cc".to_owned() } else { format!("{}gcc", prefix(target)) }
}

pub(super) fn packages(target: &Target) -> Option<String> {
    if target.is_host() {
        return Some("gcc libc6-dev".to_owned());
    }
    let prefix = prefix(target);
    let tools = prefix.trim_end_matches('-');
    let port = match tools {
        _ if !target.has_c_library() => return Some(format!("gcc-{tools}")),
        "arm-none-eabi" | "riscv64-unknown-elf" => {
            return Some(format!("gcc-{tools} picolibc-{tools}"));
        }
        "x86_64-linux-gnu" => "amd64",
        "i686-linux-gnu" => "i386",
        "aarch64-linux-gnu" => "arm64",
        "arm-linux-gnueabi" => "armel",
        "arm-linux-gnueabihf" => "armhf",
        "powerpc-linux-gnu" => "powerpc",
        "powerpc64-linux-gnu" => "ppc64",
        "powerpc64le-linux-gnu" => "ppc64el",
        "riscv64-linux-gnu" => "riscv64",
        "s390x-linux-gnu" => "s390x",
        _ => return None,
    };
    Some(format!("gcc-{} libc6-dev-{port}-cross", tools.replace('_', "-")))
}

/// Flags that choose the processor and the C library, for compiling and linking alike.
pub(super) fn machine_flags(target: &Target) -> Vec<String> {
    let mut flags = Vec::new();
    let name = target.triple().architecture.to_string();
    let hard_float = target.has_hard_float_abi();
    match (target.family(), target.cpu()) {
        (Family::X86_64 | Family::X86, Some(cpu)) => flags.push(format!("-march={cpu}")),
        (Family::PowerPc | Family::PowerPc64, Some(cpu)) => {
            flags.push(format!("-mcpu={}", cpu.replace("pwr", "power")));
        }
        (_, Some(cpu)) => flags.push(format!("-mcpu={cpu}")),
        (Family::Arm, None) if !target.is_hosted() => {
            let version = name.trim_start_matches("thumb").trim_start_matches("arm");
            let profile = version.find(['m', 'r', 'a']).unwrap_or(version.len());
            let (version, profile) = version.split_at(profile);
            let dash = if profile.is_empty() { "" } else { "-" };
            let unit = if hard_float { "+fp" } else { "" };
            flags.push(format!("-march=arm{version}{dash}{profile}{unit}"));
        }
        (_, None) => {}
    }
    if target.is_hosted() {
        return flags;
    }
    if name.starts_with("thumb") {
        flags.push("-mthumb".to_owned());
    }
    if hard_float {
        flags.push("-mfloat-abi=hard".to_owned());
    }
    if let Some(extensions) = name.strip_prefix("riscv") {
        let double = if extensions.contains('g') { "d" } else { "" };
        let model = if extensions.starts_with("32") { "ilp32" } else { "lp64" };
        flags.extend([format!("-march=rv{extensions}"), format!("-mabi={model}{double}")]);
    }
    let library: &[&str] = match target.has_c_library() {
        true => &["--specs=picolibc.specs"],
        false => &["-ffreestanding", "-fno-pie", "-fno-stack-protector"],
    };
    flags.extend(library.iter().map(|flag| flag.to_string()));
    flags
}

pub(super) fn compile_flags(target: &Target) -> [&'static str; 3] {
    [if target.is_hosted() { "-O2" } else { "-Os" }, "-ffunction-sections", "-fdata-sections"]
}

pub(super) fn link_flags(target: &Target, start_up: StartUp, dynamic: bool) -> Vec<String> {
    let chosen: &[&str] = match start_up {
        _ if target.is_hosted() && dynamic => &["-no-pie"],
        _ if target.is_hosted() => &["-static"],
        _ if !target.has_c_library() => &["-nostdlib", "-static", "-no-pie", "-Wl,--build-id=none"],
        StartUp::Semihosted => &["--oslib=semihost", "--crt0=semihost"],
        StartUp::Unattended => &["--oslib=semihost", "--crt0=hosted"],
        StartUp::Given => &["-nostartfiles"],
    };
    let mut flags: Vec<_> =
        ["-Wl,--gc-sections"].iter().chain(chosen).map(|flag| flag.to_string()).collect();
    if !target.is_hosted() && start_up != StartUp::Given {
        flags.extend(BOARD_MEMORY.map(|symbol| format!("-Wl,--defsym={symbol}")));
    }
    flags
}

pub(super) fn runner(target: &Target, console: Console) -> Option<Vec<String>> {
    if target.is_host() {
        return Some(Vec::new());
    }
    if !target.is_hosted() {
        let fits = target.triple().architecture.to_string() == "thumbv7m";
        let console = if console == Console::Stdio { FOR_STDIO } else { FOR_PLATFORM };
        let words = [BOARD_RUNNER, console].into_iter().flat_map(str::split_whitespace);
        return fits.then(|| words.map(str::to_owned).collect());
    }
    let name = architecture(target).replace("powerpc", "ppc").replace("i686", "i386");
    Some(vec![format!("qemu-{name}")])
}

//! Chooses LLVM's target machine, and runs its optimiser and code generator.
//!
//! LLVM ends the process when it meets a triple or a processor that it cannot serve, and has no way
//! to ask first. So only what is listed here and in processors.txt reaches it.

use std::ffi::c_void;
use std::sync::Once;

use inkwell::OptimizationLevel;
use inkwell::llvm_sys::LLVMDiagnosticSeverity;
use inkwell::llvm_sys::core::{LLVMContextSetDiagnosticHandler, LLVMGetDiagInfoSeverity};
use inkwell::llvm_sys::prelude::LLVMDiagnosticInfoRef;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{
    FileType, InitializationConfig, RelocMode, TargetMachine, TargetMachineOptions, TargetTriple,
};
use wamgen_ir::{Error, Family, Optimisation, Options, Target, Type, did_you_mean};

use crate::failure;

/// LLVM's numbers for calling conventions.
pub const C_CONVENTION: u32 = 0;
const PRESERVE_NONE: u32 = 21;

const QUICK_PASSES: &str = "function(mem2reg,early-cse,simplifycfg)";

/// The part of `default<O2>` that pays for an emulator. Its loops are short, so nothing is
/// unrolled or vectorised.
const FULL_PASSES: &str = "function(mem2reg,early-cse,simplifycfg),ipsccp,\
    cgscc(inline,function(sroa,instcombine<no-verify-fixpoint>,jump-threading,\
    correlated-propagation,simplifycfg,loop(loop-rotate),gvn,dse,\
    instcombine<no-verify-fixpoint>,adce,simplifycfg<switch-to-lookup>),function-attrs),globaldce";

/// What LLVM must be told about an architecture.
#[derive(Debug)]
pub struct Architecture {
    /// As LLVM spells it in a triple.
    name: String,
    cpu: String,
    features: String,
    abi: String,
    pub handler_convention: u32,
    /// Zero where LLVM cannot guarantee an indirect tail call.
    pub handler_arguments: usize,
    /// Unless it is zero, LLVM sees every handler with at least this many parameters, all words.
    /// The spare ones cost nothing, and let a tail call hand live values to a slow path.
    pub handler_words: usize,
}

impl Architecture {
    pub fn of(target: &Target) -> Result<Architecture, Error> {
        let name = target.triple().architecture.to_string();
        let wide = target.layout().word == Type::I64;
        let mut this = Architecture {
            name: name.clone(),
            cpu: String::new(),
            features: String::new(),
            abi: String::new(),
            handler_convention: C_CONVENTION,
            handler_arguments: 0,
            handler_words: 0,
        };
        let class = match target.family() {
            Family::X86_64 if wide => {
                (this.handler_convention, this.handler_arguments) = (PRESERVE_NONE, 9);
                // The twelfth register that the convention has holds the address to jump to.
                this.handler_words = 11;
                this.cpu = "x86-64".into();
                "x86-64"
            }
            Family::Aarch64 if wide => {
                (this.handler_convention, this.handler_arguments) = (PRESERVE_NONE, 16);
                this.handler_words = 20;
                "aarch64"
            }
            Family::X86 => {
                // The older x87 unit would round floats twice.
                this.features = "+sse2".into();
                "x86"
            }
            Family::Arm => this.arm(target),
            Family::PowerPc => {
                this.features = if target.is_hosted() { "+secure-plt" } else { "" }.into();
                "powerpc"
            }
            Family::PowerPc64 => "powerpc64",
            Family::RiscV => this.riscv(target, wide),
            _ if name == "s390x" => "s390x",
            _ => {
                return Err(Error::Unsupported(format!(
                    "the llvm back end does not support {target}; the c back end supports any \
                     target that has a C compiler"
                )));
            }
        };
        this.choose_cpu(target, class)?;
        Ok(this)
    }

    fn arm(&mut self, target: &Target) -> &'static str {
        self.features = match self.name.as_str() {
            // The start-up code of firmware with the soft ABI leaves any floating-point unit off.
            _ if !target.has_hard_float_abi() && !target.is_hosted() => "+soft-float",
            _ if !target.has_hard_float_abi() => "",
            // Unless it has some unit, LLVM passes floats in core registers whatever the ABI. These
            // are the least that each architecture can have.
            "thumbv7em" => "+vfp4d16sp",
            "thumbv8m.main" => "+fp-armv8d16sp",
            "armv7r" | "armebv7r" => "+vfp3d16sp",
            _ => "+vfp2",
        }
        .into();
        match self.name.as_str() {
            "thumbv6m" | "thumbv8m.base" => "thumb1",
            "thumbv7m" | "thumbv7em" | "thumbv8m.main" => {
                self.handler_arguments = 4;
                "thumb2"
            }
            _ => "arm",
        }
    }

    fn riscv(&mut self, target: &Target, wide: bool) -> &'static str {
        let (class, model) = if wide { ("riscv64", "lp64") } else { ("riscv32", "ilp32") };
        let letters = match &self.name[class.len()..] {
            "" if target.is_hosted() => "imafdc".to_owned(),
            "a23" => "imafdc".to_owned(),
            letters => letters.replace('g', "imafd"),
        };
        let extensions = letters.chars().filter(|letter| "mafdc".contains(*letter));
        self.features = extensions.map(|c| format!("+{c}")).collect::<Vec<_>>().join(",");
        self.abi = format!("{model}{}", if letters.contains('d') { "d" } else { "" });
        self.name = class.to_owned();
        self.handler_arguments = 8;
        class
    }

    fn choose_cpu(&mut self, target: &Target, class: &str) -> Result<(), Error> {
        match target.cpu() {
            None => {}
            Some("native") if target.is_host() => {
                crate::library::open()?;
                self.cpu = TargetMachine::get_host_cpu_name().to_string();
                self.features = TargetMachine::get_host_cpu_features().to_string();
            }
            Some(cpu) => {
                // GCC's `power9` is LLVM's `pwr9`.
                let name = cpu.replace("power", "pwr");
                if !processors(class).any(|known| known == name) {
                    return Err(Error::Unsupported(refuse_processor(cpu, &name, class, target)));
                }
                self.cpu = name;
            }
        }
        Ok(())
    }
}

/// `name` is LLVM's spelling of `cpu`.
fn refuse_processor(cpu: &str, name: &str, class: &str, target: &Target) -> String {
    let has = |list: &str| list.split_whitespace().any(|known| known == name);
    if class == "powerpc" && has("e500 8540 8548") {
        return format!(
            "cannot generate code for the `{cpu}`: it computes floats in its SPE unit, whose calling \
             convention neither GCC nor the C library of {target} has any more; `e500mc` has the usual unit"
        );
    }
    let advice = match classes().find(|(_, list)| has(list)) {
        Some((other, _)) => format!("; that one is for {other} targets"),
        None => did_you_mean(cpu, processors(class)),
    };
    format!("the llvm back end knows no processor `{cpu}` for {target}{advice}")
}

fn classes() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("processors.txt").split("\n\n").filter_map(|paragraph| paragraph.split_once(':'))
}

fn processors(class: &str) -> impl Iterator<Item = &'static str> {
    classes().filter(move |(name, _)| *name == class).flat_map(|(_, list)| list.split_whitespace())
}

pub struct Machine {
    pub options: Options,
    pub architecture: Architecture,
    pub llvm: TargetMachine,
}

impl Machine {
    pub fn new(options: &Options) -> Result<Machine, Error> {
        static INITIALISE: Once = Once::new();
        INITIALISE.call_once(|| {
            inkwell::targets::Target::initialize_all(&InitializationConfig::default());
        });
        let architecture = Architecture::of(&options.target)?;
        let triple = options.target.triple().to_string();
        let system = triple.split_once('-').map_or("", |(_, system)| system);
        let triple = TargetTriple::create(&format!("{}-{system}", architecture.name));
        let triple = TargetMachine::normalize_triple(&triple);
        let settings = TargetMachineOptions::new()
            .set_cpu(&architecture.cpu)
            .set_features(&architecture.features)
            .set_abi(&architecture.abi)
            .set_level(match options.optimisation {
                Optimisation::Quick => OptimizationLevel::Less,
                Optimisation::Full => OptimizationLevel::Default,
            })
            // 64-bit PowerPC always reaches its data through a table.
            .set_reloc_mode(match options.target.family() {
                Family::PowerPc64 => RelocMode::PIC,
                _ if options.position_independent => RelocMode::PIC,
                _ => RelocMode::Static,
            });
        let target = inkwell::targets::Target::from_triple(&triple).map_err(failure)?;
        let llvm = target.create_target_machine_from_options(&triple, settings);
        let llvm = llvm.ok_or_else(|| failure(format!("it has no {}", options.target)))?;
        Ok(Machine { options: options.clone(), architecture, llvm })
    }

    pub fn optimise(&self, code: &Module) -> Result<(), Error> {
        code.verify().map_err(failure)?;
        let passes = match self.options.optimisation {
            Optimisation::Quick => QUICK_PASSES,
            Optimisation::Full => FULL_PASSES,
        };
        code.run_passes(passes, &self.llvm, PassBuilderOptions::create()).map_err(failure)
    }

    pub fn emit(&self, code: &Module, kind: FileType) -> Result<Vec<u8>, Error> {
        let context = code.get_context().raw();
        let mut failed = false;
        // SAFETY: `failed` outlives the handler, which is taken away just below.
        unsafe { LLVMContextSetDiagnosticHandler(context, Some(note), (&raw mut failed).cast()) };
        let result = self.llvm.write_to_memory_buffer(code, kind);
        // SAFETY: the context is alive, since `code` borrows it.
        unsafe { LLVMContextSetDiagnosticHandler(context, None, std::ptr::null_mut()) };
        if failed {
            return Err(failure(format!(
                "it cannot compile this code for {}",
                self.options.target
            )));
        }
        Ok(result.map_err(failure)?.as_slice().to_vec())
    }
}

/// Records an error, for which LLVM's own handler would end the process.
extern "C" fn note(diagnostic: LLVMDiagnosticInfoRef, failed: *mut c_void) {
    // SAFETY: LLVM passes a live diagnostic, and the flag that `emit` gave it.
    unsafe {
        let severity = LLVMGetDiagInfoSeverity(diagnostic);
        *failed.cast::<bool>() |= severity == LLVMDiagnosticSeverity::LLVMDSError;
    }
}

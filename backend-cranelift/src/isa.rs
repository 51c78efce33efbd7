//! Chooses Cranelift's instruction set and settings for a target.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable, SettingKind};
use wamgen_ir::{Error, Family, Optimisation, Options, Target, Type, did_you_mean};

use crate::failure;

pub fn builder(target: &Target) -> Result<isa::Builder, Error> {
    let layout = target.layout();
    let known = matches!(target.family(), Family::X86_64 | Family::Aarch64);
    if !known || layout.word != Type::I64 || layout.big_endian {
        return Err(Error::Unsupported(format!(
            "the cranelift back end cannot generate code for {target}, only for x86-64 and \
             aarch64; use --backend llvm or --backend c"
        )));
    }
    let mut builder = isa::lookup(target.triple().clone()).map_err(failure)?;
    match target.cpu() {
        None | Some("x86-64" | "generic") => {}
        Some("native") if target.is_host() => {
            cranelift_native::infer_native_flags(&mut builder).map_err(failure)?;
        }
        Some(cpu) => {
            let presets = builder.iter().filter(|setting| setting.kind == SettingKind::Preset);
            let presets: Vec<_> = presets.map(|setting| setting.name).collect();
            if !presets.contains(&cpu) {
                let advice = did_you_mean(cpu, presets);
                return Err(Error::Unsupported(format!(
                    "the cranelift back end knows no processor `{cpu}` for {target}{advice}"
                )));
            }
            builder.enable(cpu).map_err(failure)?;
        }
    }
    Ok(builder)
}

pub fn build(options: &Options) -> Result<OwnedTargetIsa, Error> {
    let level = match options.optimisation {
        Optimisation::Quick => "none",
        Optimisation::Full => "speed",
    };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", level),
        ("is_pic", if options.position_independent { "true" } else { "false" }),
        // Tail calls need frame pointers.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        // The module has passed the IR's own verifier.
        ("enable_verifier", "false"),
    ] {
        flags.set(name, value).map_err(failure)?;
    }
    builder(&options.target)?.finish(settings::Flags::new(flags)).map_err(failure)
}

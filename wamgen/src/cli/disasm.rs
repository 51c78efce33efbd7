//! `wamgen disasm`

use wamgen_bytecode::{InstructionSet, LinkedListing, Name, listing, read_image, unit_listing};
use wamgen_loader::Start;
use wamgen_pipeline::{Result, read_file};
use wamgen_syntax::{Diagnostic, Sources};

use super::options::{GenerationOptions, ProgramOptions};
use super::output;

const EXAMPLES: &str = "\
Examples:
  wamgen disasm queens.pl                  The code before and after rewriting
  wamgen disasm queens.pl --only safe/3    That of one predicate
  wamgen disasm --only append/3            A predicate of the library
  wamgen disasm hello.img --before         Text that the assembler reads back
  wamgen disasm                            The machine's instructions and opcodes";

#[derive(clap::Args, Clone)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    /// Show only the basic instructions, as the compiler gives them
    #[arg(long, conflicts_with = "after")]
    before: bool,
    /// Show only the encoded instructions, as the emulator runs them
    #[arg(long)]
    after: bool,
    /// Show only this predicate or unit, which may be the library's; may be repeated
    #[arg(long, value_name = "NAME[/ARITY]")]
    only: Vec<String>,
    #[command(flatten)]
    generation: GenerationOptions,
}

pub(crate) fn run(arguments: &Arguments, sources: &mut Sources) -> Result<u8> {
    let Arguments { mut program, before, after, only, mut generation } = arguments.clone();
    generation.take_spec_from(&mut program)?;
    let session = generation.session(sources)?;
    let machine = session.machine();
    if program.files.is_empty() && program.goals.is_empty() && only.is_empty() {
        return output::print(opcode_table(&machine.set).as_bytes());
    }
    // Loading joins an image to more code, which has no place in text that is to be read back.
    if let [path] = &program.files[..]
        && before
        && only.is_empty()
        && path.is_file()
        && let Ok(image) = read_image(&read_file(path)?.1, &machine.set.machine)
    {
        return output::print(listing(&image, &machine.set.machine).as_bytes());
    }
    let compiled = session.compile(program.inputs(), Start::Program, sources)?;
    sources.report(&compiled.warnings);

    // Unless units are named, the library and the code that starts the program are left out.
    let programs = machine.programs(&compiled);
    let first = if only.is_empty() { usize::from(machine.library.is_some()) } else { 0 };
    let end = programs.len() - usize::from(compiled.start.is_some());
    let linked = machine.link(&compiled)?;
    let unit_count = |end: usize| programs[..end].iter().map(|program| program.units.len()).sum();
    let units = linked.units().take(unit_count(end)).skip(unit_count(first));
    let units: Vec<_> =
        units.map(|unit| (linked.symbol(unit.symbol).unwrap_or_default(), unit)).collect();
    require_names(&only, &units.iter().map(|(symbol, _)| *symbol).collect::<Vec<_>>())?;
    let is_wanted =
        |name: &str, arity| only.is_empty() || only.iter().any(|it| is_name_of(it, name, arity));

    let mut sections = Vec::new();
    if !after {
        sections.push(format!("% Before rewriting\n\n.machine {}\n", Name(&machine.set.machine)));
        sections.extend(
            programs[first..end]
                .iter()
                .map(|it| unit_listing(it, |unit| is_wanted(&unit.name, unit.arity))),
        );
    }
    if !before {
        sections.push(
            "% After rewriting: offset, opcode, and the instructions of one dispatch\n".to_owned(),
        );
        let listing = LinkedListing::new(&machine.set, &linked);
        let wanted = units.iter().filter(|((name, arity), _)| is_wanted(name, *arity));
        sections.extend(wanted.map(|(_, unit)| listing.unit(unit)));
    }
    sections.retain(|section| !section.is_empty());
    output::print(sections.join("\n").as_bytes())
}

/// Whether `text` is `name` or `name/arity`.
pub(crate) fn is_name_of(text: &str, name: &str, arity: u32) -> bool {
    let is_rest = |rest: &str| {
        rest.is_empty() || rest.strip_prefix('/').is_some_and(|it| it.parse() == Ok(arity))
    };
    [text.strip_prefix(name), text.strip_prefix(&format!("'{name}'"))]
        .into_iter()
        .flatten()
        .any(is_rest)
}

/// Refuses a text that names none of the units.
pub(crate) fn require_names(texts: &[String], units: &[(&str, u32)]) -> Result<()> {
    let Some(text) =
        texts.iter().find(|text| !units.iter().any(|&(name, arity)| is_name_of(text, name, arity)))
    else {
        return Ok(());
    };
    let known = units.iter().map(|(name, arity)| {
        if text.contains('/') { format!("{name}/{arity}") } else { (*name).to_owned() }
    });
    let known: Vec<String> = known.collect();
    Err(Diagnostic::general(format!("no code is named `{text}`"))
        .suggest(text, known.iter().map(String::as_str))
        .into())
}

fn opcode_table(set: &InstructionSet) -> String {
    let mut entries: Vec<_> = set.entries.iter().collect();
    entries.sort_by_key(|entry| entry.opcode);
    let rows = entries.into_iter().map(|entry| {
        let operands = entry.parts.iter().flat_map(|part| set.part_operands(part));
        let kinds: Vec<_> = operands
            .filter(|(_, fixed)| fixed.is_none())
            .map(|(kind, _)| kind.name.as_str())
            .collect();
        let row = format!("{:>6}  {:<40} {}", entry.opcode, entry.name, kinds.join(", "));
        row.trim_end().to_owned() + "\n"
    });
    format!("{:>6}  {:<40} encoded operands\n{}", "opcode", "entry", rows.collect::<String>())
}

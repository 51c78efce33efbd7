//! Writing chosen entries as imProlog declarations, with their order and their placement.

use wamgen_bytecode::{Entry, InstructionSet, Part, Value};
use wamgen_syntax::{FileId, Sources, Span, Syntax, Term, canonical, read_all};

use super::costs::Costs;
use super::tiling::Tiling;
use crate::profile::{Constant, constant};

/// The version that `:- tuning(Machine, Version).` declares.
const VERSION: u32 = 1;

/// The busiest handlers, which take this share of all dispatches, are hot.
const HOT_SHARE: f64 = 0.9;

/// An entry with less than this share of every program's dispatches may end in a jump to another
/// handler, if that saves at least so many bytes.
const SHARING_LIMIT: f64 = 0.002;
const SHARING_BYTES: usize = 200;

const LINE_WIDTH: usize = 100;

/// An `ins_entry` declaration.
pub struct Declaration {
    entry: Entry,
    placement: Placement,
    /// How many parts it unfolds before it jumps to the handler of the rest.
    unfolds: Option<usize>,
    /// Its mean share of a program's dispatches.
    share: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Placement {
    Hot,
    Warm,
    /// No profile runs it, but it is there for other programs.
    Spare,
    Cold,
}

/// The new entries, and those of `set` that the profiles say where to put, busiest first.
pub fn declarations(set: &InstructionSet, costs: &Costs, tiling: &mut Tiling) -> Vec<Declaration> {
    let (dispatches, rates) = (tiling.dispatches(), tiling.dispatch_rates());
    let entries = tiling.entries();
    let shares = |index: usize| {
        let pairs = dispatches[index].iter().zip(&rates);
        pairs.map(|(count, rate)| if *rate > 0.0 { count / rate } else { 0.0 })
    };
    let mut has_run = vec![false; set.basics.len()];
    for index in (0..entries.len()).filter(|&index| shares(index).any(|share| share > 0.0)) {
        entries[index].parts.iter().for_each(|part| has_run[part.basic] = true);
    }

    let mut declarations = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let is_new = index >= set.entries.len();
        let share = shares(index).sum::<f64>() / rates.len() as f64;
        let placement = match entry.parts.as_slice() {
            _ if share > 0.0 => Placement::Warm,
            _ if is_new => Placement::Spare,
            [only] if !entry.repeated && is_plain(only) && !has_run[only.basic] => Placement::Cold,
            _ => continue,
        };
        let may_share = is_new && shares(index).all(|share| share < SHARING_LIMIT);
        let unfolds = may_share.then(|| shared_rest(entry, entries, costs)).flatten();
        declarations.push(Declaration { entry: entry.clone(), placement, unfolds, share });
    }
    declarations.sort_by(|a, b| a.placement.cmp(&b.placement).then(b.share.total_cmp(&a.share)));
    let mut covered = 0.0;
    for declaration in &mut declarations {
        if covered < HOT_SHARE && declaration.share > 0.0 {
            declaration.placement = Placement::Hot;
        }
        covered += declaration.share;
    }
    declarations
}

fn is_plain(part: &Part) -> bool {
    part.fixed.iter().all(Option::is_none)
}

/// Where the longest end of `entry` starts that is large and has a handler of its own.
fn shared_rest(entry: &Entry, entries: &[Entry], costs: &Costs) -> Option<usize> {
    (1..entry.parts.len()).find(|&start| {
        let rest = &entry.parts[start..];
        costs.bytes(rest) >= SHARING_BYTES && entries.iter().any(|e| !e.repeated && e.parts == rest)
    })
}

/// The text of a tuning file. `base` is what it includes, unless a description includes the file.
pub fn text(
    set: &InstructionSet,
    declarations: &[Declaration],
    programs: &[&str],
    base: Option<&str>,
) -> String {
    let programs: Vec<_> = programs.iter().map(|name| name.escape_debug().to_string()).collect();
    let origin = format!("Written by `wamgen tune` from profiles of {}.", programs.join(", "));
    let mut text = wrap("% ", origin.split(' '), " ", "\n% ");
    text +=
        "\n%\n% Handlers are laid out in this order. A figure is the mean share of dispatches.\n";
    text += &format!("\n:- tuning({}, {VERSION}).\n", atom(&set.machine));
    for group in declarations.chunk_by(|a, b| a.placement == b.placement) {
        text += match group[0].placement {
            Placement::Hot => "\n% Nine dispatches in ten go to these.\n\n",
            Placement::Warm => "\n% The rest go to these.\n\n",
            Placement::Spare => "\n% These are for programs other than those profiled.\n\n",
            Placement::Cold => "\n% These never ran.\n\n",
        };
        group.iter().for_each(|declaration| text += &declaration_text(set, declaration));
    }
    if let Some(base) = base {
        text += &format!("\n:- include({base}).\n");
    }
    text
}

fn declaration_text(set: &InstructionSet, declaration: &Declaration) -> String {
    let Declaration { entry, placement, unfolds, share, .. } = declaration;
    let placement = match placement {
        Placement::Hot => Some("hot".to_owned()),
        Placement::Cold => Some("cold".to_owned()),
        Placement::Warm | Placement::Spare => None,
    };
    let options: Vec<_> =
        unfolds.map(|count| count.to_string()).into_iter().chain(placement).collect();
    let options = match options.as_slice() {
        [] => String::new(),
        [only] => format!(", {only}"),
        several => format!(", [{}]", several.join(", ")),
    };
    let mut parts: Vec<_> = entry.parts.iter().map(|part| part_text(set, part)).collect();
    if entry.repeated {
        parts[0] = format!("many({})", parts[0]);
    }
    let figure =
        if *share >= 0.000_05 { format!("  % {:.2}%", 100.0 * share) } else { String::new() };
    parts[entry.parts.len() - 1] += &format!("{options}).{figure}");
    wrap(":- ins_entry(", parts.iter().map(String::as_str), " + ", "\n           + ") + "\n"
}

fn part_text(set: &InstructionSet, part: &Part) -> String {
    let name = &set.basics[part.basic].name;
    if is_plain(part) {
        return operand_atom(name);
    }
    let operands = set.part_operands(part).map(|(kind, fixed)| {
        let value = fixed.and_then(|stored| Value::of_stored(set, &kind.encoding, stored));
        match value.as_ref().and_then(|value| constant(set, &kind.encoding, value)) {
            Some(Constant::Integer(integer)) => integer.to_string(),
            Some(Constant::Predicate(name)) => atom(&name),
            Some(Constant::Symbol(name, 0)) => format!("#{}", operand_atom(&name)),
            Some(Constant::Symbol(name, arity)) => format!("#{}/{arity}", operand_atom(&name)),
            None => match value {
                Some(Value::Float(float)) => format!("{float:.17e}"),
                _ => "_".to_owned(),
            },
        }
    });
    format!("{}({})", atom(name), operands.collect::<Vec<_>>().join(", "))
}

pub fn atom(name: &str) -> String {
    canonical(&Term::atom(name, Span::default()))
}

/// An atom that can stand beside an operator.
fn operand_atom(name: &str) -> String {
    let text = atom(name);
    let is_operator = Syntax::improlog().operators.is_operator(name);
    let is_symbolic = text.starts_with(|c: char| !c.is_alphanumeric() && !"'[{".contains(c));
    if is_operator || is_symbolic { format!("({text})") } else { text }
}

/// Joins `words` after `start`, with `line_break` for `separator` where a line would be too long.
fn wrap<'a>(
    start: &str,
    words: impl Iterator<Item = &'a str>,
    separator: &str,
    line_break: &str,
) -> String {
    let mut text = start.to_owned();
    for (index, word) in words.enumerate() {
        let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
        if index > 0 {
            let fits = column + separator.len() + word.len() <= LINE_WIDTH;
            text += if fits { separator } else { line_break };
        }
        text += word;
    }
    text
}

/// Whether a file declares nothing but what [`text`] would declare again.
pub fn is_only_tuning(sources: &Sources, file: FileId) -> bool {
    let (sentences, errors) = read_all(sources, file, &mut Syntax::improlog());
    let is_tuning = |term: &Term| {
        let keyword = term.matching(":-").and_then(|[directive]| directive.functor());
        matches!(keyword, Some(("tuning" | "ins_entry", _)))
    };
    errors.is_empty() && sentences.iter().all(|sentence| is_tuning(&sentence.term))
}

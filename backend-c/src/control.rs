//! Prints a function: its declarations, and its blocks as [`Structure`] places them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use wamgen_ir::{
    BlockId, Body, Callee, Function, Hint, LocalId, Operand, Signature, Signs, SlotId, Statement,
    Table, Terminator, Type,
};

use crate::block::Statements;
use crate::expression::{Expression, c_type};
use crate::helper::Helpers;
use crate::names::{Scope, comment};
use crate::prepare::prepare;
use crate::structure::Structure;
use crate::unit::{Unit, function_type};
use crate::variables::{Declaration, Variable, variables};

/// Past this depth a `goto` reads better than more braces, which compilers also limit.
const DEEPEST_ELSE: usize = 8;

pub struct Writer<'a> {
    pub unit: &'a Unit<'a>,
    pub helpers: &'a mut Helpers,
    pub body: &'a Body,
    pub variables: Table<LocalId, Variable>,
    pub slots: Table<SlotId, String>,
    pub used_slots: BTreeSet<SlotId>,
    pub block: Statements,
    signature: &'a Signature,
    structure: &'a Structure,
    scope: Scope<'a>,
    /// The variables that are declared before each block.
    declarations: FxHashMap<BlockId, Vec<String>>,
    /// The blocks that something refers to by name.
    labels: FxHashMap<BlockId, String>,
    /// The starts of the loops that have been opened.
    opened: BTreeSet<BlockId>,
    /// Whether a tail call has been put off until the slots are out of scope.
    defers_call: bool,
}

enum Line {
    Code(String),
    /// A label is printed here if the block turns out to need one.
    Start(BlockId),
    Indented(Vec<Line>),
}

/// Where control goes from some point in the text without a `goto`.
#[derive(Clone, Copy, Default)]
struct Context {
    on_end: Option<BlockId>,
    on_break: Option<BlockId>,
    on_continue: Option<BlockId>,
    depth: usize,
}

/// The text of some blocks.
#[derive(Default)]
struct Text {
    lines: Vec<Line>,
    /// Whether control may run off its end.
    falls_through: bool,
}

impl Text {
    fn line(&mut self, code: impl Into<String>) {
        self.lines.push(Line::Code(code.into()));
    }

    /// `head {`, the text and `}`. A lone jump needs no braces.
    fn nest(&mut self, head: String, inside: Text) {
        match inside.lines.as_slice() {
            [Line::Code(jump)] => self.line(format!("{head} {jump}")),
            _ => self.braces(head, inside),
        }
    }

    fn braces(&mut self, head: String, inside: Text) {
        self.line(head + " {");
        self.lines.extend([Line::Indented(inside.lines), Line::Code("}".to_owned())]);
    }
}

/// The parameters and the body of a definition.
pub fn translate(unit: &Unit, helpers: &mut Helpers, function: &Function, name: &str) -> String {
    let signature = &function.signature;
    let body = function.body.clone().expect("only definitions are translated");
    let (body, structure) = &prepare(body, signature.params.len());
    let mut scope = Scope::inside(&unit.scope);
    let mut writer = Writer {
        variables: variables(body, signature.params.len(), structure, &mut scope),
        slots: body.slots.keys().map(|slot| scope.fresh(&slot.to_string())).collect(),
        used_slots: BTreeSet::new(),
        block: Statements::default(),
        declarations: FxHashMap::default(),
        labels: FxHashMap::default(),
        opened: BTreeSet::new(),
        defers_call: false,
        unit,
        helpers,
        body,
        signature,
        structure,
        scope,
    };
    let mut params = Vec::new();
    let mut conversions = String::new();
    for (index, (variable, ty)) in writer.variables.values().zip(&signature.params).enumerate() {
        params.push(variable.name.clone());
        if function.signs.params.contains(&index) {
            // The body computes without signs.
            params[index] = writer.scope.fresh(&format!("signed {}", variable.name));
            conversions += &format!("    {} {} = {};\n", c_type(*ty), variable.name, params[index]);
        }
    }
    let mut output =
        function_type(signature, &function.signs, name, &params) + " {\n" + &conversions;
    let text = writer.function();
    writer.print(&text.lines, 1, &mut output);
    output + "}\n"
}

impl Writer<'_> {
    fn function(&mut self) -> Text {
        let mut text = Text::default();
        let mut checked = BTreeSet::new();
        for statement in
            self.structure.order.iter().flat_map(|id| &self.body.blocks[*id].statements)
        {
            if let Statement::Checked { to, .. } = statement {
                checked.insert(*to);
            }
        }
        for (id, variable) in self.variables.iter() {
            let declared = format!("{} {}", c_type(self.body.locals[id].ty), variable.name);
            match variable.declaration {
                Declaration::None if variable.reads == 0 && !variable.name.is_empty() => {
                    text.line(format!("(void){};", variable.name));
                }
                _ if variable.reads == 0 && !checked.contains(&id) => {}
                Declaration::Zeroed => text.line(declared + " = 0;"),
                Declaration::Before(block) => {
                    self.declarations.entry(block).or_default().push(declared + ";");
                }
                Declaration::None | Declaration::WhenAssigned => {}
            }
        }
        let blocks = self.sequence(vec![Body::ENTRY], Context::default());
        let alignment = 2 * self.unit.module.layout.word.bytes();
        for &slot in &self.used_slots {
            let (name, bytes) = (&self.slots[slot], self.body.slots[slot].bytes.max(1));
            text.line(format!("_Alignas({alignment}) unsigned char {name}[{bytes}];"));
        }
        text.lines.extend(blocks.lines);
        let returns = |id: &BlockId| {
            use Terminator::{Return, TailCall};
            matches!(self.body.blocks[*id].terminator, Return(_) | TailCall { .. })
        };
        if self.signature.result.is_some() && !self.structure.order.iter().any(returns) {
            text.line("return 0;");
        }
        if self.defers_call { self.with_deferred_call(text) } else { text }
    }

    /// GCC makes no tail call while memory whose address was taken is in scope.
    fn with_deferred_call(&self, inside: Text) -> Text {
        let mut text = Text::default();
        text.line(function_type(self.signature, &Signs::default(), "(*ir_next)", &[]) + ";");
        let args: Vec<_> = (0..self.signature.params.len()).map(|n| format!("ir_{n}")).collect();
        for (arg, ty) in args.iter().zip(&self.signature.params) {
            text.line(format!("{} {arg};", c_type(*ty)));
        }
        text.line("{");
        text.lines.push(Line::Indented(inside.lines));
        text.line("}");
        text.line("ir_leave:;");
        text.line(format!("TAIL return ir_next({});", args.join(", ")));
        text
    }

    pub fn label(&mut self, block: BlockId) -> String {
        let label =
            self.labels.entry(block).or_insert_with(|| match &self.body.blocks[block].label {
                Some(label) => self.scope.fresh(label),
                None => self.scope.fresh(&block.to_string()),
            });
        label.clone()
    }

    /// Prints the blocks of `stack` from last to first, each with all that stands under it.
    fn sequence(&mut self, mut stack: Vec<BlockId>, context: Context) -> Text {
        let mut text = Text::default();
        while let Some(block) = stack.pop() {
            let place = &self.structure.places[block];
            // The start of a loop comes twice: first to open it, and then inside it.
            if !self.opened.contains(&block) {
                text.lines.push(Line::Start(block));
                self.declarations.remove(&block).into_iter().flatten().for_each(|l| text.line(l));
            }
            let opens_loop = place.is_loop && self.opened.insert(block);
            stack.extend(if opens_loop { &place.exits } else { &place.joins }.iter().rev());
            let next = stack.last().copied().or(context.on_end);
            if opens_loop {
                let (start, depth) = (Some(block), context.depth + 1);
                let inside = Context { on_end: start, on_break: next, on_continue: start, depth };
                text.braces("for (;;)".to_owned(), self.sequence(vec![block], inside));
                text.falls_through = next.is_some();
            } else {
                stack.extend(self.block(block, Context { on_end: next, ..context }, &mut text));
            }
        }
        text
    }

    /// Prints one block with its arms. The result is a successor that must be printed next.
    fn block(&mut self, id: BlockId, context: Context, text: &mut Text) -> Option<BlockId> {
        let block = &self.body.blocks[id];
        self.statements(&block.statements).into_iter().for_each(|line| text.line(line));
        text.falls_through = false;
        match block.terminator {
            Terminator::Jump(to) => return self.go(to, context, text),
            Terminator::Branch { condition, then, otherwise, hint } => {
                let condition = self.value(condition);
                if then != otherwise {
                    return self.branch(condition, [then, otherwise], hint, context, text);
                }
                text.line(format!("(void){};", condition.operand()));
                return self.go(then, context, text);
            }
            Terminator::Switch { value, ref cases, default } => {
                self.switch(value, cases, default, context, text);
            }
            Terminator::JumpIndirect { target, .. } => {
                text.line(format!("goto *(void *)(uintptr_t){};", self.value(target).operand()));
            }
            Terminator::Return(None) if context.depth == 0 && context.on_end.is_none() => {
                if !self.body.slots.is_empty() {
                    text.line("return;");
                }
            }
            Terminator::Return(None) => text.line("return;"),
            Terminator::Return(Some(value)) => {
                text.line(format!("return {};", self.value(value).text));
            }
            Terminator::TailCall { ref callee, ref args } => self.tail_call(callee, args, text),
            Terminator::Exit(_) | Terminator::Unreachable => text.line("UNREACHABLE();"),
        }
        None
    }

    fn tail_call(&mut self, callee: &Callee, args: &[Operand], text: &mut Text) {
        let (callee, args) = (self.callee(callee), self.arguments(callee, args));
        if self.body.slots.is_empty() {
            return text.line(format!("TAIL return {callee}({});", args.join(", ")));
        }
        self.defers_call = true;
        text.line(format!("ir_next = {callee};"));
        args.iter().enumerate().for_each(|(index, arg)| text.line(format!("ir_{index} = {arg};")));
        text.line("goto ir_leave;");
    }

    /// Whether `to` is printed where the edge to it is. An edge back to a loop's start is a jump.
    fn is_inline(&self, to: BlockId) -> bool {
        self.structure.places[to].is_inline && !self.opened.contains(&to)
    }

    /// Ends `text` with a jump, unless `to` stands here or comes next anyway.
    fn go(&mut self, to: BlockId, context: Context, text: &mut Text) -> Option<BlockId> {
        match Some(to) {
            _ if self.is_inline(to) => return Some(to),
            target if target == context.on_end => text.falls_through = true,
            target if target == context.on_continue => text.line("continue;"),
            target if target == context.on_break => text.line("break;"),
            _ => text.line(format!("goto {};", self.label(to))),
        }
        None
    }

    /// The text inside a pair of braces that leads to `to`.
    fn arm(&mut self, to: BlockId, context: Context) -> Text {
        let (context, mut text) =
            (Context { depth: context.depth + 1, ..context }, Text::default());
        match self.go(to, context, &mut text) {
            Some(inline) => self.sequence(vec![inline], context),
            None => text,
        }
    }

    fn branch(
        &mut self,
        condition: Expression,
        targets: [BlockId; 2],
        hint: Hint,
        context: Context,
        text: &mut Text,
    ) -> Option<BlockId> {
        let may_fall = context.depth < DEEPEST_ELSE;
        // What nests is a jump, or else the shorter arm. An edge to what comes next needs no arm.
        let cost = |to: BlockId| match self.is_inline(to) {
            true => self.structure.places[to].weight,
            false if may_fall && Some(to) == context.on_end => usize::MAX,
            false => 0,
        };
        let swaps = cost(targets[1]) < cost(targets[0]);
        let (nested, rest) = (targets[usize::from(swaps)], targets[usize::from(!swaps)]);
        let condition = if swaps { condition.negated() } else { condition }.text;
        let head = match (hint, swaps) {
            (Hint::None, _) => format!("if ({condition})"),
            (Hint::Likely, false) | (Hint::Unlikely, true) => format!("if (LIKELY({condition}))"),
            _ => format!("if (UNLIKELY({condition}))"),
        };
        let arm =
            self.arm(nested, Context { on_end: context.on_end.filter(|_| may_fall), ..context });
        if !arm.falls_through || (Some(rest) == context.on_end && !self.is_inline(rest)) {
            text.nest(head, arm);
            return self.go(rest, context, text);
        }
        text.braces(head, arm);
        text.lines.pop();
        text.braces("} else".to_owned(), self.arm(rest, context));
        text.falls_through = true;
        None
    }

    fn switch(
        &mut self,
        value: Operand,
        cases: &[(u64, BlockId)],
        default: BlockId,
        context: Context,
        text: &mut Text,
    ) {
        let value = match self.value(value) {
            truth if truth.ty == Type::Bool => truth.cast(Type::I32),
            number => number.typed(),
        };
        let mut keys: FxHashMap<BlockId, Vec<u64>> = FxHashMap::default();
        cases.iter().for_each(|(key, to)| keys.entry(*to).or_default().push(*key));
        keys.remove(&default);
        let inside = Context { on_end: None, on_break: context.on_end, ..context };
        let mut arms = Text::default();
        for (_, to) in cases {
            let Some(keys) = keys.remove(to) else { continue };
            let case = |key: &u64| format!("case {}:", Expression::literal(value.ty, *key).text);
            let (last, others) = keys.split_last().expect("a target has a case");
            others.iter().for_each(|key| arms.line(case(key)));
            arms.nest(case(last), self.arm(*to, inside));
        }
        arms.nest("default:".to_owned(), self.arm(default, inside));
        text.braces(format!("switch ({})", value.text), arms);
        text.falls_through = context.on_end.is_some();
    }

    fn print(&self, lines: &[Line], depth: usize, output: &mut String) {
        let indent = "    ".repeat(depth);
        for (index, line) in lines.iter().enumerate() {
            match line {
                Line::Code(code) => output.extend([&indent, code, "\n"]),
                Line::Indented(inside) => self.print(inside, depth + 1, output),
                Line::Start(block) => {
                    if let Some(title) = &self.body.blocks[*block].label {
                        let gap = if index == 0 { "" } else { "\n" };
                        output.extend([gap, &indent, &comment(title), "\n"]);
                    }
                    // C11 lets a label stand only before a statement, so each gets an empty one.
                    if let Some(label) = self.labels.get(block) {
                        output.extend([&indent[4..], label, ":;\n"]);
                    }
                }
            }
        }
    }
}

//! The assembler. The instruction set says what each operand must be, so it needs no grammar of
//! its own for a machine. `docs/assembler.md` describes the text.

use std::ops::Range;

use rustc_hash::FxHashMap;
use thiserror::Error;

use super::Name;
use super::lexer::{Token, tokens};
use crate::{
    Code, CodeError, Encoding, Fault, InstructionSet, Label, Operand, OperandKind, Program,
    ProgramBuilder, check,
};

type Span = Range<usize>;
type Parsed<T> = Result<T, (Span, String)>;

/// More than this many errors are likely to have one cause.
const MOST_ERRORS: usize = 20;

#[derive(Clone, Debug, PartialEq, Error)]
#[error("{line}:{column}: {message}")]
pub struct AssemblyError {
    /// The bytes at fault.
    pub span: Range<usize>,
    /// From one.
    pub line: usize,
    /// From one, in characters.
    pub column: usize,
    pub message: String,
}

/// Reads a program and checks it against `set`.
pub fn assemble(set: &InstructionSet, text: &str) -> Result<Program, Vec<AssemblyError>> {
    let tokens = tokens(text);
    let mut assembler = Assembler {
        set,
        tokens: &tokens,
        next: 0,
        builder: ProgramBuilder::new(),
        units: Vec::new(),
        units_by_name: FxHashMap::default(),
        errors: Vec::new(),
    };
    assembler.outline();
    for index in 0..assembler.units.len() {
        assembler.body(index);
    }
    let Assembler { builder, units, mut errors, .. } = assembler;
    let program = builder.finish();
    if errors.is_empty() {
        match check(set, &program) {
            Ok(()) => return Ok(program),
            Err(error) => errors.push((span_of(&error, &units), error.fault.to_string())),
        }
    }
    errors.sort_by_key(|(span, _)| span.start);
    errors.truncate(MOST_ERRORS);
    Err(errors.into_iter().map(|(span, message)| locate(text, span, message)).collect())
}

fn span_of(error: &CodeError, units: &[UnitText]) -> Span {
    let unit = &units[error.place.unit];
    match &error.place.instruction {
        Some((position, _)) => {
            unit.spans[*position][error.place.operand.map_or(0, |n| n + 1)].clone()
        }
        None => unit.heading.clone(),
    }
}

fn locate(text: &str, span: Span, message: String) -> AssemblyError {
    let before = text[..span.start].trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let lines = before.split(['\n', '\r']);
    let column = lines.clone().next_back().map_or(0, |line| line.chars().count()) + 1;
    AssemblyError { span, line: lines.count(), column, message }
}

/// The hint for a misspelt name, if one of `known` is near it.
fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    match wamgen_syntax::nearest(name, known) {
        Some(other) => format!("; did you mean {}?", Name(other)),
        None => String::new(),
    }
}

/// A unit as the first pass finds it.
struct UnitText<'a> {
    heading: Span,
    arity: u32,
    labels: FxHashMap<&'a str, Label>,
    code: Code,
    statements: Vec<Statement>,
    /// For each instruction, the range of its name and then of each operand.
    spans: Vec<Vec<Span>>,
}

enum Statement {
    Label(Label),
    /// The index of its first token.
    Instruction(usize),
}

struct Assembler<'a> {
    set: &'a InstructionSet,
    tokens: &'a [(Token, Span)],
    next: usize,
    builder: ProgramBuilder,
    units: Vec<UnitText<'a>>,
    units_by_name: FxHashMap<&'a str, Vec<u32>>,
    errors: Vec<(Span, String)>,
}

/// Reading tokens.
impl<'a> Assembler<'a> {
    fn peek(&self) -> &'a (Token, Span) {
        &self.tokens[self.next.min(self.tokens.len() - 1)]
    }

    fn eat(&mut self, token: &Token) -> bool {
        let found = self.next < self.tokens.len() && self.peek().0 == *token;
        self.next += usize::from(found);
        found
    }

    fn eat_mark(&mut self, mark: char) -> bool {
        self.eat(&Token::Punctuation(mark))
    }

    fn skip_line_ends(&mut self) {
        while self.eat(&Token::EndOfLine) {}
    }

    /// Goes past the end of the statement. Only a table of cases may run over several lines.
    fn skip_statement(&mut self) {
        let mut in_table = false;
        while let Some((token, _)) = self.tokens.get(self.next) {
            match token {
                Token::EndOfLine if !in_table => break,
                Token::Directive(_) if in_table => break,
                Token::Punctuation(mark @ ('{' | '}')) => in_table = *mark == '{',
                _ => {}
            }
            self.next += 1;
        }
    }

    /// The range from the token at `start` to the last one taken.
    fn span_from(&self, start: usize) -> Span {
        self.tokens[start].1.start..self.tokens[self.next - 1].1.end
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err(match self.peek() {
            (Token::Invalid(message), span) => (span.clone(), message.clone()),
            (_, span) => (span.clone(), format!("expected {what}")),
        })
    }

    fn name(&mut self, what: &str) -> Parsed<&'a str> {
        let Token::Name(name) = &self.peek().0 else { return self.expected(what) };
        self.next += 1;
        Ok(name)
    }

    fn integer<T: TryFrom<i64>>(&mut self, what: &str) -> Parsed<T> {
        let Token::Integer(value) = self.peek().0 else { return self.expected(what) };
        let value = T::try_from(value).or_else(|_| self.expected(what))?;
        self.next += 1;
        Ok(value)
    }

    fn arity(&mut self) -> Parsed<Option<u32>> {
        self.eat_mark('/').then(|| self.integer("an arity")).transpose()
    }

    fn end_of_line(&self) -> Parsed<()> {
        if self.peek().0 == Token::EndOfLine {
            Ok(())
        } else {
            self.expected("the end of the line")
        }
    }
}

/// The first pass finds units and labels, so that the second can refer ahead to them.
impl Assembler<'_> {
    fn outline(&mut self) {
        self.skip_line_ends();
        while self.next < self.tokens.len() {
            if let Err(error) = self.outline_statement() {
                self.errors.push(error);
                self.skip_statement();
            }
            self.skip_line_ends();
        }
    }

    fn outline_statement(&mut self) -> Parsed<()> {
        let (token, span) = self.peek();
        let name = match token {
            Token::Directive(directive) => return self.directive(directive, span),
            _ => self.name("an instruction, a label or a directive")?,
        };
        let is_label = self.eat_mark(':');
        let Some(unit) = self.units.last_mut() else {
            return Err((span.clone(), "code must follow a line such as `.unit main`".to_owned()));
        };
        if !is_label {
            unit.statements.push(Statement::Instruction(self.next - 1));
            self.skip_statement();
            return Ok(());
        }
        if unit.labels.contains_key(name) {
            return Err((span.clone(), format!("this unit already has a label {}", Name(name))));
        }
        let label = unit.code.new_label();
        unit.labels.insert(name, label);
        unit.statements.push(Statement::Label(label));
        Ok(())
    }

    fn directive(&mut self, directive: &str, span: &Span) -> Parsed<()> {
        self.next += 1;
        let start = self.next;
        match directive {
            "machine" => {
                let (name, machine) = (self.name("the name of a machine")?, &self.set.machine.name);
                if name != machine {
                    let message = format!("this is for the machine {}, not {machine}", Name(name));
                    return Err((self.span_from(start), message));
                }
            }
            "unit" => {
                let name = self.name("the name of a unit")?;
                let arity = self.arity()?.unwrap_or(0);
                let heading = self.span_from(start);
                let has_flags = self.eat(&Token::Name("flags".to_owned()));
                let flags = if has_flags { self.integer("32 bits of flags")? } else { 0 };
                let symbol = self.builder.symbol(name, arity);
                let index = self.builder.declare_unit(symbol, flags);
                self.units_by_name.entry(name).or_default().push(index);
                let (labels, code, statements, spans) = Default::default();
                self.units.push(UnitText { heading, arity, labels, code, statements, spans });
            }
            _ => return Err((span.clone(), "the directives are .machine and .unit".to_owned())),
        }
        self.end_of_line()
    }
}

/// The second pass reads instructions.
impl<'a> Assembler<'a> {
    fn body(&mut self, unit: usize) {
        for statement in std::mem::take(&mut self.units[unit].statements) {
            match statement {
                Statement::Label(label) => self.units[unit].code.place(label),
                Statement::Instruction(_) if self.errors.len() > MOST_ERRORS => {}
                Statement::Instruction(start) => {
                    self.next = start;
                    if let Err(error) = self.instruction(unit) {
                        self.errors.push(error);
                    }
                }
            }
        }
        self.builder.define_unit(unit as u32, std::mem::take(&mut self.units[unit].code));
    }

    fn instruction(&mut self, unit: usize) -> Parsed<()> {
        let set = self.set;
        let mut spans = vec![self.peek().1.clone()];
        let name = self.name("an instruction")?;
        let Some(basic) = set.basics.iter().find(|basic| basic.name == name) else {
            let hint = nearest(name, set.basics.iter().map(|basic| basic.name.as_str()));
            let message = format!("the machine has no instruction {}{hint}", Name(name));
            return Err((spans.remove(0), message));
        };
        let kinds = basic.operands.iter().map(|&kind| &set.kinds[kind]);
        let usage = |what: &str| {
            let kinds = kinds.clone().map(|kind| kind.name.clone());
            format!("{what}: the form is `{}`", super::instruction_text(name, kinds))
        };
        let mut operands = Vec::new();
        for kind in kinds.clone() {
            if self.peek().0 == Token::EndOfLine {
                return self.expected(&usage("an operand"));
            }
            if !operands.is_empty() && !self.eat_mark(',') {
                return self.expected(&usage("a comma"));
            }
            let start = self.next;
            operands.push(self.operand(unit, kind)?);
            spans.push(self.span_from(start));
        }
        self.end_of_line().or_else(|_| self.expected(&usage("the end of the line")))?;
        self.units[unit].code.push(self.builder.instruction(name, operands));
        self.units[unit].spans.push(spans);
        Ok(())
    }

    fn operand(&mut self, unit: usize, kind: &'a OperandKind) -> Parsed<Operand> {
        let (token, span) = self.peek();
        self.next += 1;
        if let (&Token::Integer(value), Some(integers)) = (token, kind.encoding.integers()) {
            if !integers.range.contains(&value) {
                let (kind, (min, max)) = (kind.name.clone(), integers.range.into_inner());
                return Err((
                    span.clone(),
                    Fault::OutOfRange { kind, value, min, max }.to_string(),
                ));
            }
            return Ok(Operand::Integer(value));
        }
        Ok(match (&kind.encoding, token) {
            (Encoding::Float, Token::Float(value)) => Operand::Float(*value),
            (Encoding::Float, Token::Integer(value)) => Operand::Float(*value as f64),
            (Encoding::Float, Token::Name(name)) if name == "inf" => Operand::Float(f64::INFINITY),
            (Encoding::Float, Token::Name(name)) if name == "nan" => {
                let bits =
                    self.eat_mark('/').then(|| self.integer::<i64>("its bits")).transpose()?;
                Operand::Float(bits.map_or(f64::NAN, |bits| f64::from_bits(bits as u64)))
            }
            (Encoding::Symbol | Encoding::SymbolOrInteger { .. }, Token::Name(name)) => {
                let arity = self.arity()?.unwrap_or(0);
                self.builder.symbol_operand(name, arity)
            }
            (Encoding::Label, Token::Name(name)) => self.target(unit, name)?,
            (Encoding::Bytes, Token::Bytes(bytes)) => Operand::Bytes(bytes[..].into()),
            (Encoding::Cases { key }, Token::Punctuation('{')) => {
                self.cases(unit, &self.set.kinds[*key])?
            }
            (Encoding::Predicate { members }, Token::Name(name)) => {
                let known = members.iter().map(|member| member.name.as_str());
                if !known.clone().any(|member| member == name) {
                    let fault =
                        Fault::UnknownPredicate { kind: kind.name.clone(), name: name.clone() };
                    return Err((span.clone(), format!("{fault}{}", nearest(name, known))));
                }
                self.builder.predicate_operand(name)
            }
            (encoding, _) => {
                self.next -= 1;
                return self.expected(&format!(
                    "{}, of kind {}",
                    encoding.description(),
                    kind.name
                ));
            }
        })
    }

    /// A label of this unit, or else a unit: `name`, `name/2`, or `name/2#3` for the third such.
    fn target(&mut self, unit: usize, name: &'a str) -> Parsed<Operand> {
        let start = self.next - 1;
        let arity = self.arity()?;
        if let (None, Some(label)) = (arity, self.units[unit].labels.get(name)) {
            return Ok(Operand::Label(*label));
        }
        let ordinal: usize = if self.eat_mark('#') { self.integer("a count from 1")? } else { 1 };
        let arity_of = |index: &u32| self.units[*index as usize].arity;
        let namesakes = self.units_by_name.get(name).map_or(&[][..], |units| units);
        let Some(first) = namesakes.first() else {
            let known = self.units[unit].labels.keys().chain(self.units_by_name.keys());
            let hint = nearest(name, known.copied());
            let message = format!("there is no label or unit {}{hint}", Name(name));
            return Err((self.span_from(start), message));
        };
        if arity.is_none() && namesakes.iter().any(|other| arity_of(other) != arity_of(first)) {
            let message = format!("several units are named {}: give the arity", Name(name));
            return Err((self.span_from(start), message));
        }
        let matching = namesakes.iter().filter(|index| arity.is_none_or(|n| n == arity_of(index)));
        match (1..).zip(matching).find(|(position, _)| *position == ordinal) {
            Some((_, index)) => Ok(Operand::Unit(*index)),
            None => {
                let hint = format!("{}/{}", Name(name), arity_of(first));
                Err((self.span_from(start), format!("there is no such unit; did you mean {hint}?")))
            }
        }
    }

    fn cases(&mut self, unit: usize, key_kind: &'a OperandKind) -> Parsed<Operand> {
        let mut cases = Vec::new();
        self.skip_line_ends();
        while !self.eat_mark('}') {
            let key = self.operand(unit, key_kind)?;
            if !self.eat_mark(':') {
                return self.expected("a colon and a label");
            }
            let (span, name) = (&self.peek().1, self.name("a label")?);
            let labels = &self.units[unit].labels;
            let Some(&label) = labels.get(name) else {
                let hint = nearest(name, labels.keys().copied());
                return Err((span.clone(), format!("this unit has no label {}{hint}", Name(name))));
            };
            cases.push((key, label));
            self.skip_line_ends();
            if !self.eat_mark(',') && self.peek().0 != Token::Punctuation('}') {
                return self.expected("a comma or a closing brace");
            }
            self.skip_line_ends();
        }
        Ok(Operand::Cases(cases.into()))
    }
}

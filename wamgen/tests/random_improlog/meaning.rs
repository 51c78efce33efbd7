//! Pieces of imProlog, each as its text together with a closure that does what the text means.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::integers::{self, Integer};

/// How many `uint64` lie behind the pointer `Memory`, which every predicate takes first.
pub const MEMORY_WORDS: usize = 4;

#[derive(Default)]
pub struct State {
    /// The variables of the running clause. A mutable is an index into `mutables`.
    pub variables: BTreeMap<usize, i128>,
    pub mutables: Vec<i128>,
    pub memory: [u64; MEMORY_WORDS],
}

#[derive(Clone)]
pub struct Code<T> {
    pub text: String,
    pub run: Rc<dyn Fn(&mut State) -> T>,
}

pub type Expression = Code<i128>;
/// Running it tells whether it succeeded.
pub type Goal = Code<bool>;

pub fn code<T>(text: String, run: impl Fn(&mut State) -> T + 'static) -> Code<T> {
    Code { text, run: Rc::new(run) }
}

pub fn literal(value: i128) -> Expression {
    code(format!("({value})"), move |_| value)
}

pub fn variable(id: usize) -> Expression {
    code(format!("V{id}"), move |state| state.variables[&id])
}

pub fn cast(ty: Integer, Code { text, run }: Expression) -> Expression {
    code(format!("cast({}, {text})", ty.name), move |state| ty.cast(run(state)))
}

pub fn unary(ty: Integer, op: &'static str, Code { text, run }: Expression) -> Expression {
    code(format!("{op}({text})"), move |state| ty.unary(op, run(state)))
}

pub fn binary(ty: Integer, op: &'static str, left: Expression, right: Expression) -> Expression {
    let text = match op {
        "min" | "max" => format!("{op}({}, {})", left.text, right.text),
        _ => format!("({} {op} {})", left.text, right.text),
    };
    code(text, move |state| ty.binary(op, (left.run)(state), (right.run)(state)))
}

pub fn new_mutable(ty: Integer, Code { text, run }: Expression) -> Expression {
    code(format!("initmut({}, {text})", ty.name), move |state| {
        let value = run(state);
        state.mutables.push(value);
        state.mutables.len() as i128 - 1
    })
}

pub fn read(mutable: usize) -> Expression {
    code(format!("(V{mutable}@)"), move |state| state.mutables[state.variables[&mutable] as usize])
}

pub fn load(word: usize) -> Expression {
    code(format!("(Memory^{word}@)"), move |state| state.memory[word].into())
}

pub fn bind(id: usize, Code { text, run }: Expression) -> Goal {
    code(format!("V{id} = {text}"), move |state| {
        let value = run(state);
        state.variables.insert(id, value);
        true
    })
}

pub fn assign(mutable: usize, Code { text, run }: Expression) -> Goal {
    code(format!("V{mutable} <- {text}"), move |state| {
        state.mutables[state.variables[&mutable] as usize] = run(state);
        true
    })
}

pub fn store(word: usize, Code { text, run }: Expression) -> Goal {
    code(format!("Memory^{word} <- {text}"), move |state| {
        state.memory[word] = run(state) as u64;
        true
    })
}

pub fn compare(relation: &'static str, left: Expression, right: Expression) -> Goal {
    let text = format!("{} {relation} {}", left.text, right.text);
    code(text, move |state| integers::holds(relation, (left.run)(state), (right.run)(state)))
}

pub fn checked(ty: Integer, op: &'static str, [left, right]: [Expression; 2], id: usize) -> Goal {
    code(format!("{op}({}, {}, V{id})", left.text, right.text), move |state| {
        let result = ty.checked(op, (left.run)(state), (right.run)(state));
        result.map(|value| state.variables.insert(id, value)).is_some()
    })
}

pub fn all(goals: Vec<Goal>) -> Goal {
    let texts: Vec<&str> = goals.iter().map(|goal| &*goal.text).collect();
    code(texts.join(",\n"), move |state| goals.iter().all(|goal| (goal.run)(state)))
}

/// Runs a condition. If it fails, mutables get their old values back and memory does not.
pub fn attempt(condition: &Goal, state: &mut State) -> bool {
    let before = state.mutables.clone();
    let succeeded = (condition.run)(state);
    if !succeeded {
        state.mutables = before;
    }
    succeeded
}

/// If-then-else, of goals or of expressions.
pub fn choose<T: 'static>(condition: Goal, then: Code<T>, otherwise: Code<T>) -> Code<T> {
    let text = format!("( {}\n-> {}\n; {}\n)", condition.text, then.text, otherwise.text);
    code(text, move |state| match attempt(&condition, state) {
        true => (then.run)(state),
        false => (otherwise.run)(state),
    })
}

pub fn not(goal: Goal) -> Goal {
    code(format!("\\+ ({})", goal.text), move |state| !attempt(&goal, state))
}

pub fn hinted(hint: &str, goal: Goal) -> Goal {
    Code { text: format!("{hint}(({}))", goal.text), ..goal }
}

/// What a predicate does with its inputs: its one output, unless it fails.
pub type Procedure = Rc<dyn Fn(&mut State, Vec<i128>) -> Option<i128>>;

pub fn call(name: &str, procedure: Procedure, inputs: Vec<Expression>, output: usize) -> Goal {
    let texts: Vec<&str> = inputs.iter().map(|input| &*input.text).collect();
    code(format!("{name}(Memory, {}, V{output})", texts.join(", ")), move |state| {
        let inputs = inputs.iter().map(|input| (input.run)(state)).collect();
        let caller = std::mem::take(&mut state.variables);
        let result = procedure(state, inputs);
        state.variables = caller;
        result.map(|value| state.variables.insert(output, value)).is_some()
    })
}

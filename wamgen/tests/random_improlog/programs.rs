//! Makes random, well-typed programs that terminate.

use std::fmt::Write;
use std::rc::Rc;

use crate::integers::{BINARY, CHECKED, Integer, RELATIONS, UINT8, UINT64, UNARY};
use crate::meaning::*;

/// SplitMix64, so that a seed gives the same programs for ever.
pub struct Random(pub u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Often small, or next to the edge of some width.
    pub fn bits(&mut self) -> u64 {
        match self.below(4) {
            0 => self.next(),
            1 => (1u64 << self.pick(&[7, 8, 15, 16, 31, 32, 63])).wrapping_sub(self.next() % 2),
            _ => (self.next() % 8).wrapping_sub(2),
        }
    }
}

#[derive(Clone, Copy)]
struct Variable {
    id: usize,
    ty: Integer,
    is_mutable: bool,
}

#[derive(Clone)]
struct Helper {
    name: String,
    /// The first counts the turns of its loop.
    inputs: Vec<Variable>,
    output: Integer,
    procedure: Procedure,
}

pub struct Generator {
    pub random: Random,
    pub text: String,
    types: Vec<Integer>,
    /// The few types that the current case mostly uses, so that its values meet.
    favourites: Vec<Integer>,
    scope: Vec<Variable>,
    helpers: Vec<Helper>,
    names: usize,
}

impl Generator {
    pub fn new(seed: u64, word_bits: u32) -> Self {
        let (random, types) = (Random(seed), Integer::all(word_bits));
        let (favourites, scope, helpers) = Default::default();
        Self { random, text: String::new(), types, favourites, scope, helpers, names: 0 }
    }

    /// Adds the export `name(+Memory, +A, +B, +C, -Digest)`, all `uint64`, with some helpers.
    pub fn case(&mut self, name: &str) -> Procedure {
        self.favourites = (0..2).map(|_| self.random.pick(&self.types)).collect();
        self.helpers.clear();
        for _ in 0..self.random.below(4) {
            self.helper();
        }
        self.scope.clear();
        let inputs = [(); 3].map(|()| self.declare(UINT64, false));
        let mut goals = Vec::new();
        for (index, input) in inputs.iter().enumerate() {
            let ty = self.favourites[index % 2];
            goals.push(bind(self.declare(ty, false).id, cast(ty, variable(input.id))));
            goals.push(bind(
                self.declare(ty, true).id,
                new_mutable(ty, cast(ty, variable(input.id))),
            ));
        }
        goals.extend((0..5).map(|_| self.goal(2, false)));
        let digest = self.scope.iter().fold(cast(UINT64, literal(0)), |digest, it| {
            let value = cast(UINT64, if it.is_mutable { read(it.id) } else { variable(it.id) });
            binary(UINT64, "+", binary(UINT64, "*", digest, literal(1_000_003)), value)
        });
        let (body, types) = (all(goals), "uint64 * ".repeat(3));
        writeln!(
            self.text,
            ":- export({name}/5).\n:- pred {name}(+, +, +, +, -) :: ptr(uint64) * {types}uint64 + semidet.\n\
             {name}(Memory, {}) := {} :-\n{}.\n",
            list(&inputs),
            digest.text,
            body.text
        )
        .unwrap();
        Rc::new(move |state, values| {
            state.variables = inputs.iter().map(|input| input.id).zip(values).collect();
            (body.run)(state).then(|| (digest.run)(state))
        })
    }

    /// Adds a loop that is asserted, inferred or unfolded, and written with a cut or with exclusive clauses.
    fn helper(&mut self) {
        self.scope.clear();
        let turns = self.declare(UINT8, false);
        for is_mutable in [false, false, true, true] {
            let ty = self.random.pick(&self.favourites);
            self.declare(ty, is_mutable);
        }
        let (inputs, output) = (self.scope.clone(), self.ty());
        let (last, result) = self.block(|this| (this.goals(1, true), this.expression(output, 2)));
        let (turn, next) = self.block(|this| {
            let turn = this.goals(1, true);
            this.scope.retain(|it| !it.is_mutable || inputs.iter().any(|input| input.id == it.id));
            let mut next = vec![binary(UINT8, "-", variable(turns.id), literal(1))];
            next.extend(inputs[1..].iter().map(|input| this.argument(*input)));
            (turn, next)
        });

        let name = format!("helper{}", turns.id);
        let types = inputs.iter().map(|it| {
            if it.is_mutable { format!("mut({})", it.ty.name) } else { it.ty.name.into() }
        });
        let types = types.collect::<Vec<_>>().join(" * ");
        let assertion = match self.random.below(3) {
            0 => format!(
                ":- pred {name}(+, +, +, +, +, +, -) :: ptr(uint64) * {types} * {}.",
                output.name
            ),
            1 => format!(":- pred {name}/7 + unfold."),
            _ => String::new(),
        };
        let (cut, guard) = self.random.pick(&[
            ("!".into(), "true".into()),
            ("true".to_owned(), format!("V{} > 0", turns.id)),
        ]);
        let head = format!("{name}(Memory, {})", list(&inputs));
        let again: Vec<&str> = next.iter().map(|input| &*input.text).collect();
        writeln!(
            self.text,
            "{assertion}\n{head} := {} :- V{} =:= 0, {cut},\n{}.\n{head} := ~{name}(Memory, {}) :- {guard},\n{}.\n",
            result.text,
            turns.id,
            last.text,
            again.join(", "),
            turn.text
        )
        .unwrap();

        let ids: Vec<usize> = inputs.iter().map(|input| input.id).collect();
        let procedure: Procedure = Rc::new(move |state, mut values| {
            loop {
                state.variables = ids.iter().copied().zip(values).collect();
                if state.variables[&turns.id] == 0 {
                    return (last.run)(state).then(|| (result.run)(state));
                }
                values = (turn.run)(state)
                    .then(|| next.iter().map(|input| (input.run)(state)).collect())?;
            }
        });
        self.helpers.push(Helper { name, inputs, output, procedure });
    }

    fn goals(&mut self, depth: usize, may_fail: bool) -> Goal {
        all((0..=self.random.below(3)).map(|_| self.goal(depth, may_fail)).collect())
    }

    fn goal(&mut self, depth: usize, may_fail: bool) -> Goal {
        let ty = self.ty();
        match self.random.below(if may_fail { 13 } else { 9 }) {
            0 => {
                let value = self.expression(ty, 2);
                bind(self.declare(ty, true).id, new_mutable(ty, value))
            }
            1 | 2 if let Some(mutable) = self.existing(|it| it.is_mutable) => {
                assign(mutable.id, self.operand(mutable.ty, 2))
            }
            3 => store(self.random.below(MEMORY_WORDS), self.operand(UINT64, 2)),
            4..=7 if depth > 0 => self.if_then_else(ty, depth - 1, may_fail),
            9 => self.test(),
            10 => {
                let operands = [self.expression(ty, 1), self.operand(ty, 1)];
                checked(ty, self.random.pick(&CHECKED), operands, self.declare(ty, false).id)
            }
            11 if depth > 0 => not(self.block(|this| this.condition(depth - 1))),
            11 | 12 if !self.helpers.is_empty() => self.call(),
            _ => {
                let value = self.expression(ty, 3);
                bind(self.declare(ty, false).id, value)
            }
        }
    }

    /// Both branches bind one variable, to a value or to one of the mutables.
    fn if_then_else(&mut self, ty: Integer, depth: usize, may_fail: bool) -> Goal {
        let like = self.existing(|it| it.is_mutable).filter(|_| self.random.below(3) == 0);
        self.names += 1;
        let joined = Variable {
            id: self.names,
            ty: like.map_or(ty, |it| it.ty),
            is_mutable: like.is_some(),
        };
        let branch = |this: &mut Self| {
            all(vec![this.goals(depth, may_fail), bind(joined.id, this.argument(joined))])
        };
        let (condition, then) = self.block(|this| (this.condition(depth), branch(this)));
        let otherwise = self.block(branch);
        self.scope.push(joined);
        choose(condition, then, otherwise)
    }

    fn condition(&mut self, depth: usize) -> Goal {
        let mut goals = vec![self.goals(depth, true)];
        goals.push(if self.helpers.is_empty() || self.random.below(2) == 0 {
            self.test()
        } else {
            self.call()
        });
        match self.random.below(6) {
            0 => hinted("likely", all(goals)),
            1 => hinted("unlikely", all(goals)),
            _ => all(goals),
        }
    }

    /// Mostly on a variable alone, so that some outcomes follow from earlier tests.
    fn test(&mut self) -> Goal {
        let (ty, depth) = (self.ty(), self.random.pick(&[0, 0, 1]));
        compare(self.random.pick(&RELATIONS), self.expression(ty, depth), self.operand(ty, depth))
    }

    fn call(&mut self) -> Goal {
        let helper = self.random.pick(&self.helpers);
        if !helper.inputs.iter().all(|input| {
            !input.is_mutable || self.scope.iter().any(|it| it.is_mutable && it.ty == input.ty)
        }) {
            return self.test();
        }
        let mut inputs = vec![binary(UINT8, "/\\", self.expression(UINT8, 1), literal(3))];
        inputs.extend(helper.inputs[1..].iter().map(|input| self.argument(*input)));
        call(&helper.name, helper.procedure, inputs, self.declare(helper.output, false).id)
    }

    fn argument(&mut self, wanted: Variable) -> Expression {
        match self.existing(|it| it.is_mutable && it.ty == wanted.ty) {
            Some(mutable) if wanted.is_mutable => variable(mutable.id),
            _ => self.expression(wanted.ty, 1),
        }
    }

    /// An expression for a place that gives its type to a literal.
    fn operand(&mut self, ty: Integer, depth: usize) -> Expression {
        match self.random.below(3) {
            0 => literal(ty.cast(self.random.bits().into())),
            _ => self.expression(ty, depth),
        }
    }

    fn expression(&mut self, ty: Integer, depth: usize) -> Expression {
        let Some(depth) = depth.checked_sub(1) else {
            return self.leaf(ty);
        };
        let other = self.ty();
        match self.random.below(10) {
            0 => self.leaf(ty),
            1 => cast(ty, self.expression(other, depth)),
            2 => unary(ty, self.random.pick(&UNARY), self.expression(ty, depth)),
            3 => binary(
                ty,
                self.random.pick(&["<<", ">>"]),
                self.expression(ty, depth),
                self.operand(other, depth),
            ),
            4 => choose(self.test(), self.expression(ty, depth), self.expression(ty, depth)),
            _ => binary(
                ty,
                self.random.pick(&BINARY),
                self.expression(ty, depth),
                self.operand(ty, depth),
            ),
        }
    }

    fn leaf(&mut self, ty: Integer) -> Expression {
        let value = |it: Variable| {
            if it.is_mutable { read(it.id) } else { variable(it.id) }
        };
        match (self.random.below(8), self.existing(|it| it.ty == ty), self.existing(|_| true)) {
            (0, ..) => cast(ty, load(self.random.below(MEMORY_WORDS))),
            (2.., Some(alike), _) => value(alike),
            (2.., None, Some(other)) => cast(ty, value(other)),
            _ => cast(ty, literal(self.random.bits().into())),
        }
    }

    fn ty(&mut self) -> Integer {
        let is_usual = self.random.below(4) != 0;
        self.random.pick(if is_usual { &self.favourites } else { &self.types })
    }

    fn declare(&mut self, ty: Integer, is_mutable: bool) -> Variable {
        self.names += 1;
        let variable = Variable { id: self.names, ty, is_mutable };
        self.scope.push(variable);
        variable
    }

    fn existing(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let found: Vec<Variable> = self.scope.iter().copied().filter(fits).collect();
        (!found.is_empty()).then(|| self.random.pick(&found))
    }

    /// Forgets the variables that `make` declares.
    fn block<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let made = make(self);
        self.scope = outer;
        made
    }
}

fn list(variables: &[Variable]) -> String {
    variables.iter().map(|it| format!("V{}", it.id)).collect::<Vec<_>>().join(", ")
}

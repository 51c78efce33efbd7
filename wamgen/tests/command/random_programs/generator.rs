//! Random Prolog programs that end, and that mean the same in every standard system.
//!
//! A predicate calls only those before it, or itself on the tail of a list.

use fastrand::Rng;

const PREDICATES: usize = 5;
const QUERIES: usize = 12;
const CONSTANTS: [&str; 14] = [
    "aa",
    "aa",
    "bb",
    "cc",
    "[]",
    "0",
    "0",
    "1",
    "1",
    "2",
    "3",
    "-1",
    "536870913",
    "36893488147419103233",
];
const TYPE_TESTS: [&str; 8] =
    ["var", "nonvar", "atom", "integer", "number", "atomic", "compound", "callable"];

/// Prints every answer of every `query/2`. Systems differ in which of two arithmetic errors comes
/// first, so errors are not told apart.
pub const DRIVER: &str = r"
:- dynamic(fact/2).
main :- query(Number, Goal), retractall(fact(_, _)), write(Number), write(': '), answers(Goal), nl, fail.
main.
answers(Goal) :-
    nb_setval(left, 12),
    catch((Goal, show(Goal), nb_getval(left, N), M is N - 1, nb_setval(left, M), M =:= 0), Ball, caught(Ball)), !.
answers(_).
caught(error(_, _)) :- !, write(error).
caught(Ball) :- show(Ball).
show(Term) :- \+ acyclic_term(Term), !, write('cyclic ').
show(Term) :- \+ \+ ( numbervars(Term, 0, _), write(Term), write(' ') ).
store(first, A, B) :- ( acyclic_term(A-B) -> asserta(fact(A, B)) ; true ).
store(last, A, B) :- ( acyclic_term(A-B) -> assertz(fact(A, B)) ; true ).
pick(X, [X|_]).
pick(X, [_|Xs]) :- pick(X, Xs).
same(X, X).
";

pub struct Generator {
    rng: Rng,
    program: u64,
    arities: Vec<usize>,
    /// How many variables the current clause draws from.
    variables: usize,
}

impl Generator {
    /// The clauses and queries of one program. Its names hold its number, which is also its seed.
    pub fn program(number: u64) -> String {
        let mut this = Self {
            rng: Rng::with_seed(number),
            program: number,
            arities: Vec::new(),
            variables: 0,
        };
        let mut text = String::new();
        for _ in 0..PREDICATES {
            text += &this.predicate();
        }
        for _ in 0..QUERIES {
            this.variables = 3;
            let callee = this.rng.usize(..PREDICATES);
            text += &format!("query({number}, {}).\n", this.call(callee, Self::argument));
        }
        text
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<'t>(&mut self, choices: &[&'t str]) -> &'t str {
        choices[self.rng.usize(..choices.len())]
    }

    fn predicate(&mut self) -> String {
        let arity = self.rng.usize(1..=4);
        let clauses = if self.chance(20) { self.rng.usize(5..12) } else { self.rng.usize(1..5) };
        let name = format!("p{}_{}", self.program, self.arities.len());
        let text = (0..clauses).map(|_| self.clause(&name, arity)).collect();
        self.arities.push(arity);
        text
    }

    fn clause(&mut self, name: &str, arity: usize) -> String {
        self.variables = self.rng.usize(2..6);
        let pattern =
            |this: &mut Self| if this.chance(55) { this.variable() } else { this.term(2) };
        let mut head: Vec<_> = (0..arity).map(|_| pattern(self)).collect();
        let mut body: Vec<_> =
            (0..self.rng.usize(..5) / 2).map(|_| self.guard(&head.concat())).collect();
        if self.chance(35) {
            body.push("!".into());
        }
        self.variables += 2;
        body.extend((0..self.rng.usize(..7) / 2).map(|_| self.goal(2)));
        if self.chance(15) {
            head[0] = format!("[{}|Tail]", self.term(1));
            let others: String = (1..arity).map(|_| format!(", {}", self.term(1))).collect();
            body.push(format!("ground(Tail), acyclic_term(Tail), {name}(Tail{others})"));
            body.extend(self.chance(40).then(|| self.goal(1)));
        }
        let body = if body.is_empty() { "true".into() } else { body.join(", ") };
        format!("{name}({}) :- {body}.\n", head.join(", "))
    }

    /// A test, preferably of variables that the head has.
    fn guard(&mut self, head: &str) -> String {
        let fits =
            |test: &String| ('A'..='G').all(|name| !test.contains(name) || head.contains(name));
        (0..8).map(|_| self.test()).find(fits).unwrap_or_else(|| "true".into())
    }

    fn variable(&mut self) -> String {
        char::from(b'A' + self.rng.usize(..self.variables) as u8).to_string()
    }

    fn term(&mut self, depth: u32) -> String {
        let inner = |this: &mut Self| this.term(depth - 1);
        match self.rng.u32(..if depth == 0 { 60 } else { 100 }) {
            0..30 => self.variable(),
            30..34 => "_".into(),
            34..58 => self.pick(&CONSTANTS).into(),
            58..60 => "1.0e30".into(),
            60..75 => format!("[{}|{}]", inner(self), inner(self)),
            75..82 => format!("[{}, {}]", inner(self), inner(self)),
            82..91 => format!("ff({})", inner(self)),
            _ => format!("gg({}, {})", inner(self), inner(self)),
        }
    }

    fn argument(&mut self) -> String {
        match self.rng.u32(..10) {
            0..4 => self.variable(),
            4..8 => self.rng.i32(-1..4).to_string(),
            _ => self.term(2),
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        match self.rng.u32(..if depth == 0 { 7 } else { 10 }) {
            0..5 => self.variable(),
            5..7 => self.pick(&CONSTANTS[5..]).into(),
            7 if self.chance(30) => {
                format!("{}({})", self.pick(&["abs", "-", "sign"]), self.expression(0))
            }
            _ => {
                let operator = self.pick(&["+", "+", "-", "*", "mod", "//", "rem", "div", "/\\"]);
                format!(
                    "({} {operator} {})",
                    self.expression(depth - 1),
                    self.expression(depth - 1)
                )
            }
        }
    }

    fn test(&mut self) -> String {
        match self.rng.u32(..10) {
            0..3 => format!("{}({})", self.pick(&TYPE_TESTS), self.variable()),
            3..6 => {
                let relation = self.pick(&["<", "=<", ">", ">=", "=:=", "=\\="]);
                format!("{} {relation} {}", self.expression(1), self.expression(0))
            }
            6..9 => {
                let depth = u32::from(self.chance(25));
                format!(
                    "{} {} {}",
                    self.variable(),
                    self.pick(&["==", "\\==", "\\=", "\\=="]),
                    self.term(depth)
                )
            }
            // The order of two variables is a system's own affair.
            _ => format!(
                "{} {} {}",
                self.variable(),
                self.pick(&["@<", "@>="]),
                self.pick(&["bb", "cc", "ff(aa)"])
            ),
        }
    }

    fn unification(&mut self, depth: u32) -> String {
        let (variable, term) = (self.variable(), self.term(depth));
        // SWI-Prolog 9.0 can leave X without a value after X = _ in a branch.
        format!("{variable} = {}", if term == "_" { "ff(_)" } else { &term })
    }

    fn call(&mut self, callee: usize, argument: fn(&mut Self) -> String) -> String {
        let arguments: Vec<_> = (0..self.arities[callee]).map(|_| argument(self)).collect();
        format!("p{}_{callee}({})", self.program, arguments.join(", "))
    }

    fn conjunction(&mut self, depth: u32) -> String {
        let goals: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.goal(depth)).collect();
        format!("({})", goals.join(", "))
    }

    fn goal(&mut self, depth: u32) -> String {
        match self.rng.u32(..if depth == 0 { 70 } else { 100 }) {
            0..18 if !self.arities.is_empty() => {
                let callee = self.rng.usize(..self.arities.len());
                self.call(callee, Self::argument)
            }
            0..25 => {
                format!("pick({}, [{}, {}])", self.variable(), self.argument(), self.argument())
            }
            25..30 => format!("same({}, {})", self.variable(), self.argument()),
            30..42 => self.unification(2),
            42..48 => format!("{} is {}", self.variable(), self.expression(2)),
            48..58 => self.test(),
            58..62 => self.pick(&["!", "!", "!", "fail"]).into(),
            62 => format!("throw(ball({}))", self.pick(&CONSTANTS)),
            63..66 => format!(
                "store({}, {}, {})",
                self.pick(&["first", "last"]),
                self.term(1),
                self.term(0)
            ),
            66..68 => format!("fact({}, {})", self.term(1), self.variable()),
            68..70 => format!("retract(fact({}, {}))", self.term(0), self.variable()),
            _ => self.control(depth - 1),
        }
    }

    fn control(&mut self, depth: u32) -> String {
        let [a, b, c] = [(); 3].map(|()| self.conjunction(depth));
        let new = format!("New{}", self.rng.u32(..));
        match self.rng.u32(..20) {
            0..3 => format!("({} -> {b} ; {c})", self.test()),
            3 => format!("(({} ; \\+ {}) -> {b} ; {c})", self.test(), self.test()),
            4 => format!("({} -> {b} ; {} -> {a} ; {c})", self.unification(1), self.test()),
            5..8 => format!("({a} -> {b} ; {c})"),
            8 => format!("({a} -> {b})"),
            9 => format!("({a} *-> {b} ; {c})"),
            10..13 => format!("({a} ; {b})"),
            13 => format!("\\+ {a}"),
            14 => format!("{}({a})", self.pick(&["once", "call", "ignore"])),
            15 => format!("forall({a}, {b})"),
            16 => format!("(findall({}, {a}, {new}), {} = {new})", self.term(1), self.variable()),
            17 => format!("(same({new}, {a}), {new})"),
            _ => format!("catch({a}, {}, {b})", self.pick(&["ball(_)", "error(_, _)", "ball(1)"])),
        }
    }
}

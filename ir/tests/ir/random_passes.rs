//! The passes must not change what a random function does, whatever the shape of its loops.

use std::fmt::Write;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};
use wamgen_ir::parse;

use crate::passes::{apply, behaviour};

const CONSTANTS: [i64; 12] = [0, 0, 1, 2, 3, 4, 7, 7, 15, 16, 61, -1];

/// v1 to v4 are words, v5 and v6 flags, v7 a byte, and v8 counts the jumps backwards.
struct Writer {
    random: TestRng,
    text: String,
}

impl Writer {
    fn below(&mut self, limit: usize) -> usize {
        self.random.next_u32() as usize % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn word(&mut self) -> &'static str {
        self.pick(&["v1", "v2", "v3", "v4"])
    }

    fn operand(&mut self) -> String {
        if self.below(3) == 0 {
            self.word().into()
        } else {
            format!("{}:i64", self.pick(&CONSTANTS))
        }
    }

    fn test(&mut self, to: &str) -> String {
        let op = self.pick(&["eq", "eq", "eq", "ne", "ne", "ult", "ule", "slt", "sle"]);
        let mut operands = [self.word().to_owned(), self.operand()];
        operands.rotate_left(usize::from(self.below(5) == 0));
        format!("{to}: bool = {op} {}", operands.join(", "))
    }

    fn statement(&mut self) -> String {
        let (to, a, b, flag) = (self.word(), self.word(), self.operand(), self.pick(&["v5", "v6"]));
        let field = 8 * self.below(4);
        match self.below(20) {
            0..=2 => format!("{to}: i64 = and {a}, {}:i64", self.pick(&[1, 3, 7, 24])),
            3..=6 => {
                let ops = ["add", "add", "sub", "mul", "and", "or", "xor", "shl", "ushr", "sshr"];
                format!("{to}: i64 = {} {a}, {b}", self.pick(&ops))
            }
            7 | 8 => format!("{to}: i64 = copy {b}"),
            9 => self.test(flag),
            10 => format!(
                "{flag}: bool = {}",
                self.pick(&["not v5", "and v5, v6", "or v5, v6", "xor v5, v6"])
            ),
            11 => format!("{to}: i64 = {}", self.pick(&["zext v7", "sext v7", "zext v5"])),
            12 => format!("v7: i8 = trunc {a}"),
            13 => format!("{to}: i64 = select {flag}, {a}, {b}"),
            14 => format!(
                "{to}: i64, {flag}: bool = checked_{} {a}, {b}",
                self.pick(&["sadd", "usub", "smul"])
            ),
            15 => format!("{to}: i64 = load [v0, {field}]"),
            16 => format!("store [v0, {field}], {b}"),
            17 => {
                format!("v10: i64 = and {a}, 24:i64\nv10: i64 = add v0, v10\nstore [v10, 0], {b}")
            }
            18 => format!("{to}: i64 = not {a}"),
            _ => format!("call @observe(v0, {a})"),
        }
    }

    fn function(&mut self) -> Result<String, std::fmt::Error> {
        self.text = "layout i64 little\nimport function @observe(i64, i64)\n\
            function @f(v0: i64, v1: i64, v2: i64) -> i64 {\nblock0:\n\
            v3: i64 = copy 0:i64\nv4: i64 = copy v1\nv5: bool = copy true\nv6: bool = eq v1, v2\n\
            v7: i8 = trunc v2\nv8: i64 = copy 0:i64\njump block1\n"
            .into();
        let last = 3 + self.below(10);
        for block in 1..last {
            writeln!(self.text, "block{block}:")?;
            for _ in 0..self.below(4) {
                let statement = self.statement();
                writeln!(self.text, "{statement}")?;
            }
            let [a, b, c] = [1, 3, 5].map(|reach| last.min(block + 1 + self.below(reach)));
            let terminator = match self.below(10) {
                0 => format!("jump block{b}"),
                1 => format!(
                    "switch {}, [0: block{a}, 1: block{c}, 7: block{a}], block{b}",
                    self.word()
                ),
                2 => format!("branch unlikely v6, block{a}, block{b}"),
                3 | 4 => format!(
                    "v8: i64 = add v8, 1:i64\nv9: bool = ult v8, 4:i64\nbranch v9, block{}, block{a}",
                    1 + self.below(block)
                ),
                _ => format!("{}\nbranch v5, block{a}, block{b}", self.test("v5")),
            };
            writeln!(self.text, "{terminator}")?;
        }
        let (seen, result) = (self.word(), self.word());
        writeln!(self.text, "block{last}:\ncall @observe(v0, {seen})\nreturn {result}\n}}")?;
        Ok(std::mem::take(&mut self.text))
    }
}

#[test]
fn random_functions_behave_as_before() {
    let random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut writer = Writer { random, text: String::new() };
    for _ in 0..3000 {
        let before = parse(&writer.function().unwrap()).unwrap();
        for passes in ["simplify switches", "thread fields thread dead_stores switches thread"] {
            let after = apply(&before, passes);
            for _ in 0..8 {
                let args = [(); 2]
                    .map(|()| (writer.pick(&CONSTANTS) + writer.pick(&[0, 0, 1, 256])) as u64);
                let expected = behaviour(&before, &args).unwrap();
                assert_eq!(behaviour(&after, &args), Ok(expected), "{args:?}\n{before}\n{after}");
            }
        }
    }
}

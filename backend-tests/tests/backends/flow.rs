//! Seeded random control flow, which the C back end must print as ifs, loops and gotos.
//!
//! Each block mixes its number into a hash, which then chooses the next block. So the answer tells
//! the whole path.

use std::fmt::Write;

const FUNCTIONS: u64 = 24;
const MOST_BLOCKS: u64 = 14;

pub fn program() -> String {
    let mut state = 1u64;
    let mut below = |limit: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) % limit
    };
    (0..FUNCTIONS).map(|number| function(number, &mut below)).collect()
}

fn function(number: u64, below: &mut impl FnMut(u64) -> u64) -> String {
    let count = 3 + below(MOST_BLOCKS - 2);
    let mut text = format!(
        "; run: @all_pairs(@flow{number}, @edges_i64, 40:word)
        function @flow{number}(v0: i64, v1: i64, v2: i64) -> i64 {{
        block0:\nv0: i64 = call @mix(v0, v1)\nv3: i64 = copy 30:i64\njump block1\n"
    );
    // An edge that goes back passes through a block that counts down, so that every path ends.
    let mut back_edges = Vec::new();
    for block in 1..count {
        let [a, b, c] = [(); 3].map(|()| match below(5) {
            0 => {
                back_edges.push(1 + below(block));
                count + back_edges.len() as u64
            }
            _ => (block + 1 + below(3)).min(count),
        });
        let test = 10 + block;
        let hint = ["", "likely", "unlikely"][below(3) as usize];
        let ending = match below(8) {
            0 => format!("jump block{a}"),
            1 | 2 => format!(
                "v{test}: i64 = and v0, 3:i64
                switch v{test}, [0: block{a}, 1: block{b}, 3: block{a}], block{c}"
            ),
            _ => {
                format!("v{test}: bool = slt v0, 0:i64\nbranch {hint} v{test}, block{a}, block{b}")
            }
        };
        writeln!(text, "block{block}:\nv0: i64 = call @mix(v0, {block}:i64)\n{ending}").unwrap();
    }
    writeln!(text, "block{count}:\nv0: i64 = call @mix(v0, v2)\nreturn v0").unwrap();
    let give_up = |index| count + (back_edges.len() + index) as u64;
    for (target, index) in back_edges.iter().zip(1..) {
        let (block, exit) = (count + index as u64, give_up(index));
        writeln!(text, "block{block}:\nv3: i64 = sub v3, 1:i64\nv4: bool = eq v3, 0:i64").unwrap();
        writeln!(text, "branch v4, block{exit}, block{target}").unwrap();
    }
    for index in 1..=back_edges.len() {
        let ending =
            if below(2) == 0 { "return v0".to_owned() } else { format!("jump block{count}") };
        writeln!(text, "block{}:\n{ending}", give_up(index)).unwrap();
    }
    text + "}\n"
}

//! Hash tables from 32-bit keys to labels, which the prelude's `case_label` searches.
//!
//! A table is a multiplier and a shift, followed by `2 ^ (32 - shift)` slots. A slot is a key and
//! the distance from the table to an instruction, or zero if it is empty. The search starts at slot
//! `key * multiplier >> shift` and goes on to the next, wrapping round. At least half are empty.

use crate::encoding::Block;

/// 2^32 divided by the golden ratio, whose multiples spread most evenly.
const GOLDEN: u32 = 0x9E37_79B9;

/// Tables of up to this many keys are worth a search for a multiplier without collisions.
const SMALL_TABLE: usize = 32;
const ATTEMPTS: u32 = 12;

/// Writes a table of distinct keys, each with the offset of its target, and returns its offset.
pub(super) fn write_cases(block: &mut Block, cases: &[(u32, u32)]) -> u32 {
    let slot_count = (2 * cases.len()).next_power_of_two().max(2);
    let shift = 32 - slot_count.trailing_zeros();
    let multiplier = choose_multiplier(cases, shift);
    block.align(4);
    let table = block.here();
    let mut slots = vec![[0, 0]; slot_count];
    for &(key, target) in cases {
        let mut slot = (key.wrapping_mul(multiplier) >> shift) as usize;
        while slots[slot][1] != 0 {
            slot = (slot + 1) % slot_count;
        }
        slots[slot] = [key, target.wrapping_sub(table)];
    }
    block.push_words(&[multiplier, shift]);
    block.push_words(slots.as_flattened());
    table
}

fn choose_multiplier(cases: &[(u32, u32)], shift: u32) -> u32 {
    // Tagged keys agree in their low bits. Dividing those out makes neighbours consecutive again.
    let differing = cases.iter().fold(0, |bits, case| bits | (case.0 ^ cases[0].0));
    let spacing = differing.trailing_zeros() % 32;
    let candidate = |attempt: u32| GOLDEN.wrapping_mul(2 * attempt + 1) >> spacing | 1;
    if cases.len() > SMALL_TABLE {
        return candidate(0);
    }
    let mut best = (0, candidate(0));
    for multiplier in (0..ATTEMPTS).map(candidate) {
        let slots = cases.iter().map(|case| case.0.wrapping_mul(multiplier) >> shift);
        let used = slots.fold(0_u64, |used, slot| used | 1 << slot).count_ones() as usize;
        if used == cases.len() {
            return multiplier;
        }
        best = best.max((used, multiplier));
    }
    best.1
}

/// The keys of the table at `table` with the offsets of their targets, in the order of its slots.
pub(crate) fn read_cases(block: &Block, table: u32) -> Option<Vec<(u32, u32)>> {
    let [_, shift] = block.words(table)?;
    let mut cases = Vec::new();
    for slot in 0..=u32::MAX.checked_shr(shift)? {
        let [key, distance] = block.words(table + 8 + 8 * slot)?;
        if distance != 0 {
            cases.push((key, table.wrapping_add(distance)));
        }
    }
    Some(cases)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many slots the searches for all of the keys look at.
    fn probes(keys: impl Iterator<Item = u32>) -> usize {
        let cases: Vec<_> = keys.map(|key| (key, 2)).collect();
        let mut block = Block::new(false);
        block.push_words(&[0]);
        let table = write_cases(&mut block, &cases);
        let [multiplier, shift] = block.words(table).unwrap();
        let search = |key: u32| {
            let slots = (key.wrapping_mul(multiplier) >> shift..).map(|n| n & u32::MAX >> shift);
            let found = slots.map(|slot| block.words(table + 8 + 8 * slot).unwrap());
            1 + found.take_while(|&[other, distance]| other != key && distance != 0).count()
        };
        cases.iter().map(|case| search(case.0)).sum()
    }

    #[test]
    fn evenly_spaced_keys_seldom_collide() {
        for count in [1, 2, 3, 8, 20, 100, 5000] {
            for spacing in [1, 8, 16] {
                let probes = probes((100..100 + count).map(|n| n * spacing + spacing / 2));
                assert!(probes * 10 <= count as usize * 11, "{count} by {spacing}: {probes}");
            }
        }
    }
}

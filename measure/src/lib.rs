//! Timing processes and plotting the results, for `wamgen explore`, `wamgen tune` and the benchmarks.
//!
//! This crate is internal to wamgen and makes no promise of stability. It knows nothing of what it times.

mod axis;
pub mod plot;
mod process;

pub use process::{Ending, Sample, time};

pub fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    Some(sorted[sorted.len().checked_sub(1)? / 2].midpoint(sorted[sorted.len() / 2]))
}

//! Telling a difference from noise.
//!
//! Times are compared as logarithms, so that noise is a proportion and averages are geometric.

use wamgen_measure::median;

/// The median of a sample is this much less certain than its mean, but one slow run cannot move it.
const MEDIAN_SPREAD: f64 = 1.253;

/// Student's t for 95% confidence, at one to ten degrees of freedom.
const STUDENT: [f64; 10] = [12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23];

/// The times of several emulators on one program.
pub struct Comparison {
    /// The median seconds of each emulator. `None` for one that has no times.
    pub seconds: Vec<Option<f64>>,
    /// Two emulators of equal speed differ by less than this proportion 19 times in 20. `None`
    /// if runs were not repeated.
    pub noise: Option<f64>,
}

impl Comparison {
    pub fn of(samples: &[Vec<f64>]) -> Self {
        // All of the emulators ran under the same disturbances, so they share one estimate of them.
        let repeated = || samples.iter().filter(|times| times.len() > 1);
        let freedom: usize = repeated().map(|times| times.len() - 1).sum();
        let variances: Vec<f64> =
            repeated().map(|t| variance_of_logs(t) / t.len() as f64).collect();
        let student =
            STUDENT.get(freedom.wrapping_sub(1)).copied().unwrap_or(1.96 + 2.7 / freedom as f64);
        let noise =
            mean(&variances).map(|it| (student * MEDIAN_SPREAD * (2.0 * it).sqrt()).exp_m1());
        Comparison { seconds: samples.iter().map(|times| median(times)).collect(), noise }
    }

    /// The geometric means over several programs.
    pub fn overall(programs: &[Comparison]) -> Self {
        let emulators = 0..programs.first().map_or(0, |program| program.seconds.len());
        let seconds = emulators.map(|emulator| {
            let logs = programs.iter().map(|program| Some(program.seconds[emulator]?.ln()));
            mean(&logs.collect::<Option<Vec<_>>>()?).map(f64::exp)
        });
        let squares: Option<f64> = programs.iter().map(|it| Some(it.noise?.ln_1p().powi(2))).sum();
        let noise = squares.map(|sum| (sum.sqrt() / programs.len() as f64).exp_m1());
        Comparison { seconds: seconds.collect(), noise }
    }

    /// How many times as fast as the first emulator another is.
    pub fn speedup(&self, emulator: usize) -> Option<f64> {
        Some(self.seconds[0]? / self.seconds[emulator]?)
    }

    /// Whether noise could explain the difference between two emulators.
    pub fn is_tie(&self, a: usize, b: usize) -> bool {
        let (Some(a), Some(b)) = (self.seconds[a], self.seconds[b]) else { return false };
        self.noise.is_none_or(|noise| a.max(b) / a.min(b) <= 1.0 + noise)
    }

    /// The emulators that have times, fastest first.
    pub fn ranking(&self) -> Vec<usize> {
        let mut timed: Vec<_> =
            (0..).zip(&self.seconds).filter_map(|(n, it)| Some((n, (*it)?))).collect();
        timed.sort_by(|a, b| a.1.total_cmp(&b.1));
        timed.into_iter().map(|(emulator, _)| emulator).collect()
    }

    /// As in `±1.5%`.
    pub fn noise_text(&self) -> String {
        self.noise.map_or("unknown".to_owned(), |noise| format!("±{:.1}%", 100.0 * noise))
    }
}

pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn variance_of_logs(values: &[f64]) -> f64 {
    let logs: Vec<f64> = values.iter().map(|value| value.ln()).collect();
    let centre = mean(&logs).unwrap_or(0.0);
    logs.iter().map(|log| (log - centre).powi(2)).sum::<f64>() / (logs.len() - 1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn around(centre: f64, spread: f64) -> Vec<f64> {
        [-1.0, 0.5, 0.0, 1.0, -0.5].map(|offset| centre * (1.0 + spread * offset)).to_vec()
    }

    #[test]
    fn a_difference_counts_only_beyond_the_noise() {
        let compare = |spread| Comparison::of(&[around(1.0, spread), around(0.95, spread)]);
        assert!(!compare(0.01).is_tie(0, 1));
        assert!(compare(0.1).is_tie(0, 1));
        assert_eq!(compare(0.1).ranking(), [1, 0]);
    }

    #[test]
    fn one_slow_run_does_not_pick_the_winner() {
        let comparison =
            Comparison::of(&[vec![2.0, 2.0, 2.0], vec![1.0, 9.0, 1.0], vec![1.0, 2.0]]);
        assert_eq!(comparison.seconds, [Some(2.0), Some(1.0), Some(1.5)]);
    }

    #[test]
    fn single_runs_prove_nothing() {
        let comparison = Comparison::of(&[vec![2.0], vec![1.0]]);
        assert_eq!(comparison.noise_text(), "unknown");
        assert!(comparison.is_tie(0, 1));
    }

    #[test]
    fn the_overall_figure_is_geometric_and_needs_every_program() {
        let overall = Comparison::overall(&[
            Comparison::of(&[around(8.0, 0.1), around(1.0, 0.1), around(1.0, 0.1)]),
            Comparison::of(&[around(1.0, 0.1), around(2.0, 0.1), vec![]]),
        ]);
        assert!((overall.speedup(1).unwrap() - 2.0).abs() < 1e-9);
        assert_eq!(overall.speedup(2), None);
    }
}

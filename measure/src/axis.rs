//! Where values lie along the axis of a plot.

pub(crate) enum Axis {
    Linear(Ticks),
    /// From one power of two to another, given by their exponents.
    Logarithmic(f64, f64),
}

impl Axis {
    pub fn spanning(low: f64, high: f64, is_logarithmic: bool) -> Axis {
        if is_logarithmic {
            Axis::Logarithmic(low.log2().min(-1.0).floor(), high.log2().max(1.0).ceil())
        } else {
            Axis::Linear(Ticks::spanning(low, high))
        }
    }

    pub fn proportion(&self, value: f64) -> f64 {
        match self {
            Axis::Linear(ticks) => ticks.proportion(value),
            Axis::Logarithmic(low, high) => (value.log2() - low) / (high - low),
        }
    }

    pub fn labels(&self) -> Vec<(f64, String)> {
        let label = |octave: i32| {
            let power = f64::from(octave.abs()).exp2();
            if octave < 0 {
                (1.0 / power, format!("1/{power}"))
            } else {
                (power, power.to_string())
            }
        };
        match *self {
            Axis::Linear(ref ticks) => ticks.labels().collect(),
            Axis::Logarithmic(low, high) => (low as i32..=high as i32).map(label).collect(),
        }
    }
}

/// Round numbers along an axis: the multiples `first..=last` of `step`.
pub(crate) struct Ticks {
    step: f64,
    first: i64,
    last: i64,
}

impl Ticks {
    fn spanning(low: f64, high: f64) -> Self {
        let range = (high - low).max(high / 20.0).max(1e-6);
        let unit = 10_f64.powf((range / 8.0).log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * unit);
        let step = steps.find(|step| range / step <= 8.0).unwrap_or(10.0 * unit);
        let margin = range / 50.0;
        Ticks {
            step,
            first: ((low - margin) / step).floor() as i64,
            last: ((high + margin) / step).ceil() as i64,
        }
    }

    fn proportion(&self, value: f64) -> f64 {
        (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }

    fn labels(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
        let values = (self.first..=self.last).map(|multiple| multiple as f64 * self.step);
        values.map(move |value| (value, format!("{value:.decimals$}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_enclose_the_values() {
        let labels = |low, high| {
            Ticks::spanning(low, high).labels().map(|it| it.1).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(labels(0.93, 1.95), "0.8 1.0 1.2 1.4 1.6 1.8 2.0");
        assert_eq!(labels(1.0, 1.0), "0.99 1.00 1.01");
        assert_eq!(labels(212.0, 480.0), "200 250 300 350 400 450 500");
    }

    #[test]
    fn equal_ratios_are_equally_far_apart_on_a_logarithmic_axis() {
        let axis = Axis::spanning(0.5, 2.0, true);
        assert_eq!([0.5, 1.0, 2.0].map(|value| axis.proportion(value)), [0.0, 0.5, 1.0]);
        assert_eq!(axis.labels()[0], (0.5, "1/2".to_owned()));
    }
}

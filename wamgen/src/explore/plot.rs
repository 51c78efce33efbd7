//! The paper's plot: a row for each instruction set, and a mark for each variant.

use indexmap::IndexMap;
use wamgen_measure::plot::{self, Mark, Row, Shape};

use super::results::{OPTIONS, Variant};

pub struct Plot<'a> {
    pub axis: &'a str,
    pub variants: &'a [Variant],
    /// By variant.
    pub values: Vec<Option<f64>>,
    /// The proportion around the largest value that is shaded as noise.
    pub noise: Option<f64>,
}

impl Plot<'_> {
    pub fn to_svg(&self) -> String {
        // A mark has a cell for each of the last four options.
        let shape = |is_on: &dyn Fn(&str) -> bool| {
            Shape::Cells(std::array::from_fn(|cell| is_on(OPTIONS[3 + cell])))
        };
        let mark = |index: usize| {
            let variant = &self.variants[index];
            Some(Mark {
                value: self.values[index]?,
                shape: shape(&|it| variant.has(it)),
                title: variant.flags(),
            })
        };
        let row = |(label, variants): (String, Vec<usize>)| Row {
            label,
            is_bold: false,
            marks: variants.into_iter().filter_map(mark).collect(),
        };
        let plot = plot::Plot {
            axis: self.axis,
            is_logarithmic: false,
            is_spread: true,
            rows: self.rows().into_iter().map(row).collect(),
            legend: OPTIONS[3..]
                .iter()
                .map(|&option| (shape(&|it| it == option), option))
                .collect(),
            baseline: self.values.first().copied().flatten().map(|value| (value, "baseline")),
            noise: self.noise,
        };
        plot.to_svg()
    }

    /// The variants of each row, by its label.
    fn rows(&self) -> IndexMap<String, Vec<usize>> {
        let first = &self.variants[0];
        let backends_differ = self.variants.iter().any(|it| it.backend != first.backend);
        let dispatches_differ = self.variants.iter().any(|it| it.dispatch != first.dispatch);
        let mut rows: IndexMap<String, Vec<usize>> = IndexMap::new();
        for (index, variant) in self.variants.iter().enumerate() {
            let options: Vec<_> =
                OPTIONS[..3].iter().rev().copied().filter(|it| variant.has(it)).collect();
            let options = if options.is_empty() { "bare".to_owned() } else { options.join(" ") };
            let words = [
                backends_differ.then_some(variant.backend.as_str()),
                dispatches_differ.then_some(variant.dispatch.as_str()),
                Some(options.as_str()),
            ];
            rows.entry(words.into_iter().flatten().collect::<Vec<_>>().join(", "))
                .or_default()
                .push(index);
        }
        rows
    }
}

//! The paper's plot as SVG: a row for each instruction set, and a mark for each variant.

use indexmap::IndexMap;

use super::html::escape;
use super::results::{OPTIONS, Variant};

const WIDTH: f64 = 760.0;
const TOP: f64 = 34.0;
const BOTTOM: f64 = 44.0;
const RIGHT: f64 = 24.0;
const ROW_HEIGHT: f64 = 46.0;
const CHARACTER_WIDTH: f64 = 7.0;

/// A mark is a square of four cells, each in its colour if one of the last four options is on.
const CELL: f64 = 4.5;
const COLOURS: [&str; 4] = ["#0072b2", "#e69f00", "#009e73", "#cc3377"];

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
        let rows = self.rows();
        let left = 20.0 + CHARACTER_WIDTH * rows.keys().map(String::len).max().unwrap_or(0) as f64;
        let floor = TOP + ROW_HEIGHT * rows.len() as f64;
        let height = floor + BOTTOM;
        let values = || self.values.iter().flatten().copied();
        let largest = values().fold(0.0, f64::max);
        let ticks = Ticks::spanning(values().fold(largest, f64::min), largest);
        let x = |value: f64| left + (WIDTH - RIGHT - left) * ticks.proportion(value);

        let axis = escape(self.axis);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" \
             aria-label=\"{axis}\" font-family=\"system-ui, sans-serif\" font-size=\"12\" fill=\"#333\">\n"
        );
        svg += &rectangle(0.0, 0.0, WIDTH, height, "fill=\"#fff\"");
        for (index, label) in rows.keys().enumerate() {
            let top = TOP + ROW_HEIGHT * index as f64;
            let fill = if index % 2 == 0 { "fill=\"#f4f5f7\"" } else { "fill=\"#fbfbfc\"" };
            svg += &rectangle(left, top, WIDTH - RIGHT - left, ROW_HEIGHT, fill);
            svg += &text(left - 8.0, top + ROW_HEIGHT / 2.0 + 4.0, "end", &escape(label));
        }
        if let Some(noise) = self.noise {
            let from = x(largest / (1.0 + noise)).max(left);
            svg += &rectangle(from, TOP, x(largest) - from, floor - TOP, NOISE_FILL);
        }
        for (value, label) in ticks.labels() {
            svg += &upright(x(value), floor, "stroke=\"#d8dade\"");
            svg += &text(x(value), floor + 16.0, "middle", &label);
        }
        if let Some(Some(baseline)) = self.values.first() {
            svg += &upright(x(*baseline), floor, "stroke=\"#555\" stroke-dasharray=\"4 3\"");
        }
        for (index, variants) in rows.values().enumerate() {
            for (place, &variant) in variants.iter().enumerate() {
                let Some(value) = self.values[variant] else { continue };
                // Marks are spread over the row's height only so that they hide each other less.
                let depth = (place as f64 + 0.5) / variants.len() as f64;
                let y = TOP
                    + ROW_HEIGHT * index as f64
                    + CELL
                    + 1.0
                    + (ROW_HEIGHT - 2.0 * CELL - 2.0) * depth;
                let variant = &self.variants[variant];
                let title = escape(&format!("{value:.3}: {}", variant.flags()));
                svg += &format!(
                    "<g><title>{title}</title>{}</g>\n",
                    mark(x(value), y, |it| variant.has(it))
                );
            }
        }
        svg += &text((left + WIDTH - RIGHT) / 2.0, floor + 35.0, "middle", &axis);
        svg + &self.legend(left) + "</svg>\n"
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

    fn legend(&self, left: f64) -> String {
        let mut svg = String::new();
        let mut x = left + CELL;
        for option in &OPTIONS[3..] {
            svg += &(mark(x, 16.0, |it| it == *option) + &text(x + 10.0, 20.0, "start", option));
            x += 48.0;
        }
        svg += &format!("<path d=\"M{x} 9v14\" stroke=\"#555\" stroke-dasharray=\"4 3\"/>");
        svg += &text(x + 8.0, 20.0, "start", "baseline");
        if self.noise.is_some() {
            svg += &rectangle(x + 76.0, 9.0, 14.0, 14.0, NOISE_FILL);
            svg += &text(x + 96.0, 20.0, "start", "within noise of the fastest");
        }
        svg
    }
}

const NOISE_FILL: &str = "fill=\"#f0c808\" fill-opacity=\".25\"";

fn mark(x: f64, y: f64, is_on: impl Fn(&str) -> bool) -> String {
    let mut svg =
        rectangle(x - CELL, y - CELL, 2.0 * CELL, 2.0 * CELL, "fill=\"#fff\" stroke=\"#444\"");
    for (index, option) in OPTIONS[3..].iter().enumerate().filter(|(_, option)| is_on(option)) {
        let (column, row) = ((index % 2) as f64 - 1.0, (index / 2) as f64 - 1.0);
        let style = format!("fill=\"{}\" class=\"{option}\"", COLOURS[index]);
        svg += &rectangle(x + CELL * column, y + CELL * row, CELL, CELL, &style);
    }
    svg
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, style: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {style}/>")
}

fn upright(x: f64, floor: f64, style: &str) -> String {
    format!("<path d=\"M{x:.1} {TOP}V{floor}\" {style}/>")
}

fn text(x: f64, y: f64, anchor: &str, markup: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{markup}</text>\n")
}

/// Round numbers along an axis: the multiples `first..=last` of `step`.
struct Ticks {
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
}

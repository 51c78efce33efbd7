//! Dot plots as SVG: rows of marks along one axis.

use crate::axis::Axis;

const WIDTH: f64 = 760.0;
const TOP: f64 = 34.0;
const BOTTOM: f64 = 44.0;
const RIGHT: f64 = 24.0;
const CHARACTER_WIDTH: f64 = 7.0;
/// Half the width of a mark.
const CELL: f64 = 4.5;
/// The height of a row whose marks are in line, and of one whose marks are spread out.
const ROW_HEIGHTS: (f64, f64) = (17.0, 46.0);

/// The Okabe-Ito palette, which stays distinct to colour-blind readers.
const COLOURS: [&str; 8] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#000000", "#56b4e9", "#999999"];
const BASELINE_STROKE: &str = "stroke=\"#555\" stroke-dasharray=\"4 3\"";
const NOISE_FILL: &str = "fill=\"#f0c808\" fill-opacity=\".25\"";

#[derive(Clone, Copy)]
pub enum Shape {
    /// In the colour with this number.
    Dot(usize),
    /// A square of four cells, each in its colour if it is on.
    Cells([bool; 4]),
}

pub struct Mark {
    pub value: f64,
    pub shape: Shape,
    /// Shown under the pointer, after the value.
    pub title: String,
}

pub struct Row {
    pub label: String,
    pub is_bold: bool,
    pub marks: Vec<Mark>,
}

#[derive(Default)]
pub struct Plot<'a> {
    pub axis: &'a str,
    pub is_logarithmic: bool,
    /// Whether marks are spread over a row's height, only so that they hide each other less.
    pub is_spread: bool,
    pub rows: Vec<Row>,
    pub legend: Vec<(Shape, &'a str)>,
    /// A value to draw a line at, and its name.
    pub baseline: Option<(f64, &'a str)>,
    /// The proportion below the largest value that is shaded as noise.
    pub noise: Option<f64>,
}

impl Plot<'_> {
    pub fn to_svg(&self) -> String {
        let left = 20.0 + self.rows.iter().map(|row| text_width(&row.label)).fold(0.0, f64::max);
        let row_height = if self.is_spread { ROW_HEIGHTS.1 } else { ROW_HEIGHTS.0 };
        let top_of = |row: usize| TOP + row_height * row as f64;
        let floor = top_of(self.rows.len());
        let values = || self.rows.iter().flat_map(|row| &row.marks).map(|mark| mark.value);
        let largest = values().reduce(f64::max).unwrap_or(1.0);
        let axis = Axis::spanning(values().fold(largest, f64::min), largest, self.is_logarithmic);
        let x = |value: f64| left + (WIDTH - RIGHT - left) * axis.proportion(value);

        let (title, height) = (escape(self.axis), floor + BOTTOM);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" \
             aria-label=\"{title}\" font-family=\"system-ui, sans-serif\" font-size=\"12\" fill=\"#333\">\n"
        );
        svg += &rectangle(0.0, 0.0, WIDTH, height, "fill=\"#fff\"");
        for (index, row) in self.rows.iter().enumerate() {
            let fill = if index % 2 == 0 { "fill=\"#f4f5f7\"" } else { "fill=\"#fbfbfc\"" };
            svg += &rectangle(left, top_of(index), WIDTH - RIGHT - left, row_height, fill);
            let label = text(left - 8.0, top_of(index) + row_height / 2.0 + 4.0, "end", &row.label);
            svg +=
                &if row.is_bold { format!("<g font-weight=\"bold\">{label}</g>") } else { label };
        }
        if let Some(noise) = self.noise {
            let from = x(largest / (1.0 + noise)).max(left);
            svg += &rectangle(from, TOP, x(largest) - from, floor - TOP, NOISE_FILL);
        }
        for (value, label) in axis.labels() {
            svg += &upright(x(value), TOP, floor, "stroke=\"#d8dade\"");
            svg += &text(x(value), floor + 16.0, "middle", &label);
        }
        svg.extend(self.baseline.map(|(value, _)| upright(x(value), TOP, floor, BASELINE_STROKE)));
        for (index, Row { marks, .. }) in self.rows.iter().enumerate() {
            // The first marks are drawn last, so that nothing hides them.
            for (place, mark) in marks.iter().enumerate().rev() {
                let depth =
                    if self.is_spread { (place as f64 + 0.5) / marks.len() as f64 } else { 0.5 };
                let y = top_of(index) + CELL + 1.0 + (row_height - 2.0 * CELL - 2.0) * depth;
                let title = escape(&format!("{:.3}: {}", mark.value, mark.title));
                svg +=
                    &format!("<g><title>{title}</title>{}</g>\n", mark.shape.at(x(mark.value), y));
            }
        }
        svg += &text((left + WIDTH - RIGHT) / 2.0, floor + 35.0, "middle", self.axis);
        svg + &self.legend() + "</svg>\n"
    }

    fn legend(&self) -> String {
        let (mut svg, mut x) = (String::new(), 20.0);
        let mut add = |sign: &dyn Fn(f64) -> String, name: &str| {
            svg += &(sign(x) + &text(x + 10.0, 20.0, "start", name));
            x += 34.0 + text_width(name);
        };
        for (shape, name) in &self.legend {
            add(&|x| shape.at(x, 16.0), name);
        }
        if let Some((_, name)) = self.baseline {
            add(&|x| upright(x, 9.0, 23.0, BASELINE_STROKE), name);
        }
        if self.noise.is_some() {
            add(
                &|x| rectangle(x - 7.0, 9.0, 14.0, 14.0, NOISE_FILL),
                "within noise of the fastest",
            );
        }
        svg
    }
}

impl Shape {
    fn at(self, x: f64, y: f64) -> String {
        let fill = |colour: usize| format!("fill=\"{}\"", COLOURS[colour % COLOURS.len()]);
        match self {
            Shape::Dot(colour) => {
                format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\" {}/>", fill(colour))
            }
            Shape::Cells(cells) => {
                let mut svg = rectangle(
                    x - CELL,
                    y - CELL,
                    2.0 * CELL,
                    2.0 * CELL,
                    "fill=\"#fff\" stroke=\"#444\"",
                );
                for index in (0..cells.len()).filter(|&index| cells[index]) {
                    let (column, row) = ((index % 2) as f64 - 1.0, (index / 2) as f64 - 1.0);
                    svg += &rectangle(x + CELL * column, y + CELL * row, CELL, CELL, &fill(index));
                }
                svg
            }
        }
    }
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, style: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {style}/>")
}

fn upright(x: f64, top: f64, bottom: f64, style: &str) -> String {
    format!("<path d=\"M{x:.1} {top}V{bottom}\" {style}/>")
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>\n", escape(words))
}

fn text_width(words: &str) -> f64 {
    CHARACTER_WIDTH * words.chars().count() as f64
}

/// Text for SVG or HTML, in an element or an attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(character)),
            _ if character.is_control() => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn speeds_sit_on_a_logarithmic_axis_and_names_stay_text() {
        let mark = |(colour, value)| Mark { value, shape: Shape::Dot(colour), title: "<i>".into() };
        let marks = [2.0, 0.5].into_iter().enumerate().map(mark).collect();
        let rows = vec![Row { label: "a<b".into(), is_bold: false, marks }];
        let legend = vec![(Shape::Dot(0), "x"), (Shape::Dot(1), "y"), (Shape::Dot(2), "z")];
        let plot =
            Plot { axis: "speed", is_logarithmic: true, rows, legend, ..Plot::default() }.to_svg();
        let dot = |colour, x| Shape::Dot(colour).at(x, TOP + ROW_HEIGHTS.0 / 2.0);
        assert!(
            plot.contains(&dot(0, WIDTH - RIGHT))
                && plot.contains(&dot(1, 20.0 + text_width("a<b")))
        );
        assert_eq!(plot.matches("<circle").count(), 3 + 2);
        assert!(plot.contains(">a&#60;b<") && !plot.contains("<i>"));
    }
}

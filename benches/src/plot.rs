//! An SVG dot plot of relative speeds: a line for each program, on a logarithmic axis.

pub struct Line {
    pub label: String,
    /// One speed for each system.
    pub speeds: Vec<Option<f64>>,
    /// Drawn in bold, with a gap below.
    pub is_summary: bool,
}

const WIDTH: f64 = 760.0;
const LEFT: f64 = 190.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 76.0;
const STEP: f64 = 17.0;

/// The Okabe-Ito palette, which stays distinct to colour-blind readers.
const COLOURS: [&str; 8] =
    ["#d55e00", "#0072b2", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#999999"];

pub fn svg(title: &str, systems: &[&str], lines: &[Line]) -> String {
    let octaves = || lines.iter().flat_map(|line| &line.speeds).flatten().map(|speed| speed.log2());
    let (low, high) =
        (octaves().fold(-1.0, f64::min).floor(), octaves().fold(1.0, f64::max).ceil());
    let x = |octave: f64| LEFT + (RIGHT - LEFT) * (octave - low) / (high - low);
    let gaps = lines.iter().filter(|line| line.is_summary).count();
    let bottom = TOP + STEP * (lines.len() + gaps.saturating_sub(1)) as f64;

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{}" {}>"#,
            bottom + STEP,
            r#"font-family="sans-serif" font-size="12""#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        text(16.0, 20.0, r#"font-weight="bold""#, title),
    ];
    for (index, name) in systems.iter().enumerate() {
        let left = 20.0 + (WIDTH - 40.0) / systems.len().max(8) as f64 * index as f64;
        parts.extend([dot(left, 38.0, index), text(left + 9.0, 42.0, "", name)]);
    }
    for octave in (low as i32..=high as i32).map(f64::from) {
        let colour = if octave == 0.0 { "#666" } else { "#ddd" };
        let power = octave.abs().exp2();
        let label = if octave < 0.0 { format!("1/{power}") } else { power.to_string() };
        parts.push(rule((x(octave), TOP - 8.0), (x(octave), bottom), colour));
        parts.push(text(x(octave), TOP - 12.0, r#"text-anchor="middle""#, &label));
    }
    let mut y = TOP;
    for line in lines {
        let weight = if line.is_summary { "bold" } else { "normal" };
        let style = format!(r#"text-anchor="end" font-weight="{weight}""#);
        parts.push(text(LEFT - 12.0, y + 4.0, &style, &line.label));
        parts.push(rule((LEFT, y), (RIGHT, y), "#eee"));
        // The first systems are drawn last, so that nothing hides them.
        for (index, speed) in line.speeds.iter().enumerate().rev() {
            parts.extend(speed.map(|speed| dot(x(speed.log2()), y, index)));
        }
        y += if line.is_summary { 2.0 * STEP } else { STEP };
    }
    parts.join("\n") + "\n</svg>\n"
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!(r#"<text x="{x:.1}" y="{y}" {style}>{content}</text>"#)
}

fn rule((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> String {
    format!(r#"<line x1="{x1:.1}" y1="{y1}" x2="{x2:.1}" y2="{y2}" stroke="{colour}"/>"#)
}

fn dot(x: f64, y: f64, system: usize) -> String {
    let colour = COLOURS[system % COLOURS.len()];
    format!(r#"<circle cx="{x:.1}" cy="{y}" r="4" fill="{colour}"/>"#)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn speeds_sit_on_a_logarithmic_axis_and_names_stay_text() {
        let speeds = vec![Some(2.0), Some(0.5), None];
        let line = Line { label: "a<b".into(), speeds, is_summary: false };
        let plot = svg("speed", &["x", "y", "z"], &[line]);
        assert!(plot.contains(&dot(RIGHT, TOP, 0)) && plot.contains(&dot(LEFT, TOP, 1)));
        assert_eq!(plot.matches("<circle").count(), 3 + 2);
        assert!(plot.contains(">a&lt;b<"));
    }
}

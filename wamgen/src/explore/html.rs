//! The report of an experiment: one HTML file that needs nothing else, not even a script.

use wamgen_measure::plot::escape;

use super::plot::Plot;
use super::results::{OPTIONS, Results, Setting, Variant, count, ties};
use crate::timing::{Comparison, mean};

pub fn report(results: &Results) -> String {
    let Setting { machine, target, .. } = &results.setting;
    let title = escape(&format!("Emulators of {machine} for {target}"));
    let mut body = format!("<h1>{title}</h1>\n{}", setting(results));
    body += &list("summary", &results.summary());
    let faults = results.faults();
    if !faults.is_empty() {
        body += &format!("<h2>What went wrong</h2>\n{}", list("faults", &faults));
    }
    if !results.overall.ranking().is_empty() {
        body += &speeds(results);
    }
    let sizes = results.variants.iter().map(|it| Some(it.code_bytes as f64 / 1024.0)).collect();
    let sizes =
        Plot { axis: "machine code, KiB", variants: &results.variants, values: sizes, noise: None };
    body += &format!("<h2>Emulator size</h2>\n<div class=\"lead\">{}</div>\n", sizes.to_svg());
    body +=
        &format!("<h2>All variants</h2>\n<div class=\"wide\">{}</div>\n", all_variants(results));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n{body}</body>\n</html>\n",
        include_str!("report.css")
    )
}

/// The plot of the geometric means.
pub fn overall_plot(results: &Results) -> String {
    speed_plot(results, &results.overall, "speed-up, geometric mean")
}

fn setting(results: &Results) -> String {
    let Setting { processor, runner, emulated, clock, repeats, .. } = &results.setting;
    let mut text = match repeats {
        0 => "Outputs were checked, and nothing was timed.".to_owned(),
        _ => format!(
            "Each time is the median of {}, in {clock}, interleaved with those of the other variants.",
            count(*repeats, "run")
        ),
    };
    text += &format!(" The baseline is {}.", results.variants[0].flags());
    text.extend(runner.iter().map(|runner| format!(" The runner is {runner}.")));
    text.extend(processor.iter().map(|processor| format!(" The host is {processor}.")));
    let warning =
        "<p class=\"warning\">Emulated timings: these programs ran on a simulated processor.</p>\n";
    format!("<p class=\"setting\">{}</p>\n{}", escape(&text), if *emulated { warning } else { "" })
}

fn list(class: &str, items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}</li>\n", escape(item))).collect();
    format!("<ul class=\"{class}\">\n{items}</ul>\n")
}

fn speeds(results: &Results) -> String {
    let variants = &results.variants;
    let values = (0..variants.len()).map(|variant| results.arithmetic_speedup(variant)).collect();
    let axis = labelled(results, "speed-up, arithmetic mean");
    let arithmetic = Plot { axis: &axis, variants, values, noise: None }.to_svg();
    let averages =
        panels([("Arithmetic mean", arithmetic), ("Each option by itself", effects(results))]);
    let extremes = panels([
        ("Best", extremes(results, |ranking| ranking.first())),
        ("Worst", extremes(results, |ranking| ranking.last())),
    ]);
    let programs = results.programs.iter().zip(&results.comparisons);
    let programs = panels(
        programs.map(|(it, times)| (it.name.as_str(), speed_plot(results, times, "speed-up"))),
    );
    format!(
        "<h2>Speed-up on average</h2>\n\
         <p>Each mark is an emulator. Its row gives the options that change the instruction set: \
         merging (im), special built-ins (ib) and counted operands (ie). Its corners give those that \
         change the handlers: tag switching (ts), connected continuations (cc), unfolding rules (ur) \
         and read/write mode (rw). Point at a mark for its flags.</p>\n\
         <div class=\"lead\">{}</div>\n{averages}\
         <h2>Best and worst options</h2>\n\
         <p>Ties are the other variants that noise cannot tell from the one shown.</p>\n{extremes}\
         <h2>Speed-up on each program</h2>\n{programs}",
        overall_plot(results)
    )
}

fn labelled(results: &Results, axis: &str) -> String {
    format!("{axis}{}", if results.setting.emulated { " (emulated)" } else { "" })
}

fn speed_plot(results: &Results, comparison: &Comparison, axis: &str) -> String {
    let (variants, axis) = (&results.variants, &labelled(results, axis));
    let values = (0..variants.len()).map(|variant| comparison.speedup(variant)).collect();
    Plot { axis, variants, values, noise: comparison.noise }.to_svg()
}

fn panels<'a>(panels: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let panel = |(title, markup)| format!("<div><h3>{}</h3>\n{markup}</div>\n", escape(title));
    format!("<div class=\"panels\">\n{}</div>\n", panels.into_iter().map(panel).collect::<String>())
}

/// A row's class and the text of its cells.
type Row = (&'static str, Vec<String>);

fn table(heading: &[&str], rows: impl IntoIterator<Item = Row>) -> String {
    let heading: String = heading.iter().map(|cell| format!("<th>{}</th>", escape(cell))).collect();
    let rows = rows.into_iter().map(|(class, cells)| {
        let cells: String = cells.iter().map(|cell| format!("<td>{}</td>", escape(cell))).collect();
        format!("<tr class=\"{class}\">{cells}</tr>\n")
    });
    format!(
        "<table>\n<thead><tr>{heading}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n",
        rows.collect::<String>()
    )
}

fn ticks(variant: &Variant) -> [String; 7] {
    OPTIONS.map(|option| if variant.has(option) { "●" } else { "" }.to_owned())
}

fn form(variant: &Variant) -> String {
    format!("{}, {}", variant.backend, variant.dispatch)
}

fn figure(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.2}"))
}

fn extremes(results: &Results, pick: impl Fn(&[usize]) -> Option<&usize>) -> String {
    let has_forms = results.variants.iter().any(|it| form(it) != form(&results.variants[0]));
    let programs = results.programs.iter().zip(&results.comparisons);
    let programs = programs.map(|(program, comparison)| ("", program.name.as_str(), comparison));
    let all = [("overall", "all (geometric)", &results.overall)].into_iter().chain(programs);
    let rows = all.filter_map(|(class, name, comparison)| {
        let index = *pick(&comparison.ranking())?;
        let mut cells = vec![name.to_owned()];
        cells.extend(ticks(&results.variants[index]));
        cells.extend([
            figure(comparison.speedup(index)),
            comparison.noise_text(),
            ties(comparison, index).to_string(),
        ]);
        cells.extend(has_forms.then(|| form(&results.variants[index])));
        Some((class, cells))
    });
    let forms: &[&str] = if has_forms { &["form"] } else { &[] };
    table(&[&["program"], &OPTIONS[..], &["speed-up", "noise", "ties"], forms].concat(), rows)
}

/// What each option does, over the pairs of variants that differ in nothing else.
fn effects(results: &Results) -> String {
    let variants = &results.variants;
    let rows = OPTIONS.into_iter().filter_map(|option| {
        let (mut speeds, mut sizes) = (Vec::new(), Vec::new());
        for (on, with) in variants.iter().enumerate().filter(|(_, it)| it.has(option)) {
            let is_twin = |it: &Variant| {
                form(it) == form(with)
                    && OPTIONS.iter().all(|o| it.has(o) == (*o != option && with.has(o)))
            };
            let Some(off) = variants.iter().position(is_twin) else { continue };
            let (Some(before), Some(after)) =
                (results.overall.seconds[off], results.overall.seconds[on])
            else {
                continue;
            };
            speeds.push((before / after).ln());
            sizes.push((with.code_bytes as f64 / variants[off].code_bytes as f64).ln());
        }
        let speed = mean(&speeds)?;
        let noise = results.overall.noise.map(|noise| noise.ln_1p() / (speeds.len() as f64).sqrt());
        let verdict =
            if noise.is_none_or(|noise| speed.abs() <= noise) { "within noise" } else { "" };
        let change = |log: f64| format!("{:+.1}%", 100.0 * log.exp_m1());
        Some((
            "",
            vec![
                option.to_owned(),
                speeds.len().to_string(),
                change(mean(&sizes)?),
                change(speed),
                verdict.to_owned(),
            ],
        ))
    });
    table(&["option", "pairs", "size", "speed", ""], rows)
}

/// Fastest first. Those within noise of the fastest stand out.
fn all_variants(results: &Results) -> String {
    let ranking = results.overall.ranking();
    let untimed = (0..results.variants.len()).filter(|variant| !ranking.contains(variant));
    let rows = ranking.iter().copied().chain(untimed).map(|index| {
        let variant = &results.variants[index];
        let mut cells = vec![form(variant)];
        cells.extend(ticks(variant));
        cells.push(format!("{:.1}", variant.code_bytes as f64 / 1024.0));
        let comparisons = [&results.overall].into_iter().chain(&results.comparisons);
        cells.extend(comparisons.map(|comparison| figure(comparison.speedup(index))));
        let is_leading = ranking.first().is_some_and(|&best| results.overall.is_tie(best, index));
        (if is_leading { "leading" } else { "" }, cells)
    });
    let programs: Vec<_> = results.programs.iter().map(|program| program.name.as_str()).collect();
    table(&[&["form"], &OPTIONS[..], &["KiB", "all"], &programs].concat(), rows)
}

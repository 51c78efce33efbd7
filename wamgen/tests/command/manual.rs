//! The commands in the manual, run as a reader would run them.
//!
//! In a `console` block a line that starts with `$ ` is a command. It must succeed, and print the
//! lines that follow it, where `...` stands for any text. A block marked `file=NAME` or
//! `append=NAME` goes into that file. Each page has a folder to itself, with a copy of `examples`.

use std::fs;
use std::path::Path;

use crate::support::{Folder, Run, repository};

/// Follows a page from `directory` of the folder, and says how many commands it ran.
pub fn follow(page: &Path, folder: &Folder, directory: &str) -> usize {
    let text = fs::read_to_string(page).unwrap();
    let mut commands = 0;
    for block in text.split("\n```").skip(1).step_by(2) {
        let (label, body) = block.split_once('\n').unwrap_or((block, ""));
        if let Some((_, name)) = label.split_once(" file=") {
            folder.write(&format!("{directory}/{name}"), format!("{body}\n"));
        } else if let Some((_, name)) = label.split_once(" append=") {
            let name = format!("{directory}/{name}");
            let before = String::from_utf8(folder.read(&name)).unwrap();
            folder.write(&name, format!("{before}\n{body}\n"));
        } else if label == "console" {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                let script = format!(
                    "exec 2>&1; set -o pipefail; PATH=${{WAMGEN%/*}}:$PATH; cd {directory}; {command}"
                );
                let outcome = folder.shell(&script).run();
                assert!(
                    outcome.status == Some(0) && fits(expected, &outcome.stdout),
                    "{}: `{command}` ended with {:?}, and printed:\n{}",
                    page.display(),
                    outcome.status,
                    outcome.stdout
                );
                commands += 1;
            }
        }
    }
    commands
}

/// Compares words, however they are spaced.
fn fits(expected: &str, found: &str) -> bool {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let pieces: Vec<String> = expected.split("...").map(words).collect();
    let found = words(found);
    let [first, middle @ .., last] = pieces.as_slice() else { return pieces[0] == found };
    let mut rest = found.strip_prefix(first.as_str());
    for piece in middle {
        rest = rest.and_then(|text| text.split_once(piece.as_str())).map(|(_, after)| after);
    }
    rest.is_some_and(|text| text.ends_with(last.as_str()))
}

fn follow_beside_examples(page: &Path) -> usize {
    let folder = Folder::new();
    folder.command("cp").arg("-r").arg(repository("examples")).arg(".").run().exits(0);
    follow(page, &folder, ".")
}

#[test]
fn dots_stand_for_any_text() {
    assert!(fits("a  b\nc", "a b c\n") && fits("", "\n") && fits("a\n...\nc ...", "a b c d"));
    assert!(!fits("a", "a b") && !fits("", "a") && !fits("a ... a", "a"));
    assert!(!fits("... c ... b ...", "a b c"));
}

#[test]
fn the_tutorial_on_instructions() {
    assert!(follow_beside_examples(&repository("docs/tutorial-instruction.md")) >= 5);
}

#[test]
fn the_tutorial_on_machines() {
    assert!(follow_beside_examples(&repository("docs/tutorial-machine.md")) >= 5);
}

#[test]
fn the_other_pages() {
    let mut pages = vec![repository("README.md"), repository("examples/abacus/README.md")];
    for entry in repository("docs").read_dir().unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        if name.ends_with(".md") && !name.starts_with("tutorial-") {
            pages.push(entry.path());
        }
    }
    assert!(pages.iter().map(|page| follow_beside_examples(page)).sum::<usize>() >= 5);
}

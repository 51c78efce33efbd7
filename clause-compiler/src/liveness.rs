//! Which temporaries are needed after each step, on the path that falls through.
//!
//! Only the changes from step to step are kept, since a long clause may have thousands in use.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::code::{Arguments, Code, Destination, Operand, Source, Step, Temp};

#[derive(Clone, Copy)]
pub(crate) struct Change {
    step: u32,
    pub temp: Temp,
    pub is_needed: bool,
}

pub(crate) struct Liveness {
    /// The last step's first.
    changes: Vec<Change>,
    /// For each instruction with a site, the last first: what is needed on any way out of it.
    at_sites: Vec<Vec<Temp>>,
}

impl Liveness {
    /// The error is one of more than `limit` temporaries that are needed at once.
    pub fn of(steps: &[Step], code: &Code, limit: u32) -> Result<Self, Temp> {
        let mut scan = Scan::default();
        let mut at_label: Vec<Range<usize>> = vec![0..0; code.labels as usize];
        let (mut at_labels, mut at_sites) = (Vec::new(), Vec::new());
        for (index, step) in steps.iter().enumerate().rev() {
            // So far the changes have been those of the step that follows.
            if matches!(step, Step::Instruction(instruction) if !instruction.falls_through) {
                scan.define_all();
            }
            if scan.live.len() > limit as usize {
                return Err(scan.live.into_iter().fold(Temp(0), Temp::max));
            }
            scan.step = index as u32;
            match step {
                Step::Label(label) => {
                    at_label[label.0 as usize] = at_labels.len()..at_labels.len() + scan.live.len();
                    at_labels.extend(scan.live.iter().copied());
                }
                Step::Instruction(instruction) => {
                    instruction.definitions().for_each(|temp| scan.define(temp));
                    match instruction.arguments {
                        Arguments::Untouched => {}
                        Arguments::Read(count) => (0..count).for_each(|n| scan.need(Temp(n))),
                        Arguments::Restored => scan.define_all(),
                    }
                    for operand in instruction.operands {
                        if let Operand::Use(temp) = operand {
                            scan.need(*temp);
                        }
                    }
                    instruction.for_each_label(|label| {
                        let there = &at_labels[at_label[label.0 as usize].clone()];
                        there.iter().for_each(|&temp| scan.need(temp));
                    });
                    if instruction.has_site() {
                        at_sites.push(scan.live.iter().copied().collect());
                    }
                }
                Step::Moves(moves) => {
                    for (_, destination) in *moves {
                        if let Destination::Temp(temp) = destination {
                            scan.define(*temp);
                        }
                    }
                    for (source, _) in *moves {
                        if let Source::Temp(temp) = source {
                            scan.need(*temp);
                        }
                    }
                }
            }
        }
        scan.define_all();
        Ok(Liveness { changes: scan.changes, at_sites })
    }

    /// The next change that leads to what is needed after a step. Steps must be taken in order.
    pub fn next_change(&mut self, step: usize) -> Option<Change> {
        self.changes.pop_if(|change| change.step as usize <= step)
    }

    /// What the next site must keep. Sites must be taken in order.
    pub fn next_site(&mut self) -> Vec<Temp> {
        self.at_sites.pop().unwrap_or_default()
    }
}

/// Goes backward, and so records the opposite of what it does.
#[derive(Default)]
struct Scan {
    step: u32,
    live: IndexSet<Temp, FxBuildHasher>,
    changes: Vec<Change>,
}

impl Scan {
    fn need(&mut self, temp: Temp) {
        if self.live.insert(temp) {
            self.changes.push(Change { step: self.step, temp, is_needed: false });
        }
    }

    fn define(&mut self, temp: Temp) {
        if self.live.swap_remove(&temp) {
            self.changes.push(Change { step: self.step, temp, is_needed: true });
        }
    }

    fn define_all(&mut self) {
        while let Some(&temp) = self.live.last() {
            self.define(temp);
        }
    }
}

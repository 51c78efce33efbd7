//! Builds the basic blocks of one function, in the order of the source, and hints its branches.

use wamgen_ir::{Block, BlockId, Entity, Hint, Operand, Statement, Table, Terminator};

/// A place to jump to. It becomes a block only if something does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(usize);

pub struct Blocks {
    /// Until [`Blocks::finish`], terminators hold the numbers of labels.
    done: Vec<(Block, bool)>,
    /// The statements of the block being filled, if control can get here.
    current: Option<Vec<Statement>>,
    is_seldom: bool,
    labels: Vec<Target>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Unused,
    Wanted,
    Placed(BlockId),
}

impl Blocks {
    pub fn new() -> Self {
        Self { done: Vec::new(), current: Some(Vec::new()), is_seldom: false, labels: Vec::new() }
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(Target::Unused);
        Label(self.labels.len() - 1)
    }

    pub fn is_reachable(&self) -> bool {
        self.current.is_some()
    }

    /// Goes on at a label. Control must not fall into it.
    pub fn place(&mut self, label: Label) {
        if self.labels[label.0] == Target::Wanted {
            self.labels[label.0] = Target::Placed(BlockId::new(self.done.len()));
            self.current = Some(Vec::new());
        }
    }

    pub fn push(&mut self, statement: Statement) {
        if let Some(statements) = &mut self.current {
            statements.push(statement);
        }
    }

    pub fn mark_seldom(&mut self) {
        self.is_seldom = true;
    }

    pub fn end(&mut self, terminator: Terminator) {
        if let Some(statements) = self.current.take() {
            self.done
                .push((Block::new(statements, terminator), std::mem::take(&mut self.is_seldom)));
        }
    }

    pub fn jump(&mut self, label: Label) {
        if self.is_reachable() {
            let target = self.refer_to(label);
            self.end(Terminator::Jump(target));
        }
    }

    /// Goes on if the condition is `wanted`, and otherwise jumps to `failure`.
    pub fn require(&mut self, condition: Operand, wanted: bool, failure: Label) {
        let success = self.label();
        let [then, otherwise] = if wanted { [success, failure] } else { [failure, success] }
            .map(|it| self.refer_to(it));
        self.end(Terminator::Branch { condition, then, otherwise, hint: Hint::None });
        self.place(success);
    }

    fn refer_to(&mut self, label: Label) -> BlockId {
        if self.labels[label.0] == Target::Unused {
            self.labels[label.0] = Target::Wanted;
        }
        BlockId::new(label.0)
    }

    pub fn finish(self) -> Table<BlockId, Block> {
        let (mut blocks, mut seldom): (Vec<Block>, Vec<bool>) = self.done.into_iter().unzip();
        for block in &mut blocks {
            block.terminator.for_each_successor_mut(|target| match self.labels[target.index()] {
                Target::Placed(placed) => *target = placed,
                _ => unreachable!("every label that is jumped to gets placed"),
            });
        }
        // A block that leads only to seldom ones is seldom. Only loops jump backward, so one pass does.
        for (index, block) in blocks.iter_mut().enumerate().rev() {
            match &mut block.terminator {
                Terminator::Jump(target) => seldom[index] |= seldom[target.index()],
                Terminator::Branch { then, otherwise, hint, .. } => {
                    match (seldom[then.index()], seldom[otherwise.index()]) {
                        (true, true) => seldom[index] = true,
                        (true, false) => *hint = Hint::Unlikely,
                        (false, true) => *hint = Hint::Likely,
                        (false, false) => {}
                    }
                }
                _ => {}
            }
        }
        blocks.into_iter().collect()
    }
}

//! Paths: places in the arguments of a call, such as the head of the list in the second.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Path(pub u32);

/// Selection looks no deeper than this into an argument.
const MAX_DEPTH: usize = 4;
/// Nor does it look into a term with more arguments than this.
const MAX_WIDTH: usize = 16;

/// Numbers the paths of one procedure. The arguments themselves come first.
pub(super) struct Paths {
    parents: Vec<Option<(Path, usize)>>,
    children: FxHashMap<(Path, usize), Path>,
}

impl Paths {
    pub fn new(arity: u32) -> Self {
        Self { parents: vec![None; arity as usize], children: FxHashMap::default() }
    }

    pub fn child(&mut self, parent: Path, index: usize) -> Path {
        *self.children.entry((parent, index)).or_insert_with(|| {
            self.parents.push(Some((parent, index)));
            Path(self.parents.len() as u32 - 1)
        })
    }

    pub fn parent(&self, path: Path) -> Option<(Path, usize)> {
        self.parents[path.0 as usize]
    }

    /// The path itself, its parent, and so on up to an argument.
    pub fn ancestry(&self, path: Path) -> impl Iterator<Item = Path> {
        std::iter::successors(Some(path), |&path| self.parent(path).map(|(parent, _)| parent))
    }

    /// The number of the argument that the path lies in.
    pub fn root(&self, path: Path) -> u32 {
        self.ancestry(path).last().unwrap_or(path).0
    }

    pub fn can_enter(&self, path: Path, arity: usize) -> bool {
        arity <= MAX_WIDTH && self.ancestry(path).count() < MAX_DEPTH
    }
}

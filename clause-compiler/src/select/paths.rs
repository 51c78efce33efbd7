//! Paths: places in the arguments of a call, such as the head of the list in the second.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Path(pub u32);

/// The depth that is enough for rules.
pub(super) const SHALLOW: usize = 4;

/// How far selection looks into an argument.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub depth: usize,
    /// A term with more arguments than this is not entered.
    pub width: usize,
}

/// Numbers the paths of one procedure. The arguments themselves come first.
pub(super) struct Paths {
    sight: Sight,
    parents: Vec<Option<(Path, usize)>>,
    depths: Vec<usize>,
    children: FxHashMap<(Path, usize), Path>,
}

impl Paths {
    pub fn new(arity: u32, sight: Sight) -> Self {
        Self {
            sight,
            parents: vec![None; arity as usize],
            depths: vec![1; arity as usize],
            children: FxHashMap::default(),
        }
    }

    pub fn child(&mut self, parent: Path, index: usize) -> Path {
        *self.children.entry((parent, index)).or_insert_with(|| {
            self.parents.push(Some((parent, index)));
            self.depths.push(self.depths[parent.0 as usize] + 1);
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

    /// That of an argument is 1.
    pub fn depth(&self, path: Path) -> usize {
        self.depths[path.0 as usize]
    }

    pub fn sees_deep(&self) -> bool {
        self.sight.depth > SHALLOW
    }

    pub fn can_enter(&self, path: Path, arity: usize) -> bool {
        arity <= self.sight.width && self.depth(path) < self.sight.depth
    }
}

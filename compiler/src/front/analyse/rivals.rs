//! Finds the later alternatives of a choice that may overlap one, without looking at each of them.
//!
//! An alternative lies within some boxes, which bound the values that it tests. The boxes are sorted and
//! become the leaves of a tree in which each node bounds its children, so a search skips whole subtrees.

/// The least and greatest value of some subjects, by rising subject.
pub type Bounds<Subject> = Vec<(Subject, i128, i128)>;

struct Node<Subject> {
    bounds: Bounds<Subject>,
    /// The last alternative at or below this node.
    last: usize,
    children: Option<[usize; 2]>,
}

/// Its root is its last node.
pub struct Rivals<Subject>(Vec<Node<Subject>>);

impl<Subject: Copy + Ord> Rivals<Subject> {
    /// From boxes and the numbers of their alternatives.
    pub fn new(mut boxes: Vec<(Bounds<Subject>, usize)>) -> Self {
        boxes.sort();
        let leaf = |(bounds, last)| Node { bounds, last, children: None };
        let mut nodes: Vec<_> = boxes.into_iter().map(leaf).collect();
        let mut level: Vec<usize> = (0..nodes.len()).collect();
        while level.len() > 1 {
            let parent = |pair: &[usize]| {
                let &[left, right] = pair else { return pair[0] };
                nodes.push(Node {
                    bounds: enclosing(&nodes[left].bounds, &nodes[right].bounds),
                    last: nodes[left].last.max(nodes[right].last),
                    children: Some([left, right]),
                });
                nodes.len() - 1
            };
            level = level.chunks(2).map(parent).collect();
        }
        Self(nodes)
    }

    pub fn after(&self, alternative: usize) -> Search<'_, Subject> {
        let root = self.0.len().checked_sub(1);
        Search { nodes: &self.0, alternative, pending: root.into_iter().collect() }
    }
}

fn enclosing<Subject: Copy + Ord>(
    left: &Bounds<Subject>,
    right: &Bounds<Subject>,
) -> Bounds<Subject> {
    let widened = |&(subject, least, most): &(Subject, i128, i128)| {
        let other = right.iter().find(|other| other.0 == subject)?;
        Some((subject, least.min(other.1), most.max(other.2)))
    };
    left.iter().filter_map(widened).collect()
}

pub struct Search<'a, Subject> {
    nodes: &'a [Node<Subject>],
    alternative: usize,
    pending: Vec<usize>,
}

impl<Subject> Search<'_, Subject> {
    /// Another alternative with a box that `meets` accepts. It comes once for each such box.
    pub fn next(&mut self, mut meets: impl FnMut(&Bounds<Subject>) -> bool) -> Option<usize> {
        loop {
            let node = &self.nodes[self.pending.pop()?];
            if node.last > self.alternative && meets(&node.bounds) {
                let Some([left, right]) = node.children else { return Some(node.last) };
                self.pending.extend([right, left]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn overlap(a: &Bounds<u8>, b: &Bounds<u8>) -> bool {
        a.iter().all(|a| b.iter().all(|b| a.0 != b.0 || (a.1 <= b.2 && b.1 <= a.2)))
    }

    /// The rivals of each of `count` shuffled boxes, and how many boxes were looked at in all.
    fn search(count: usize, shape: fn(i128) -> Bounds<u8>) -> (Vec<Vec<usize>>, usize) {
        let boxes: Vec<_> = (0..count).map(|it| (shape((it * 7919 % count) as i128), it)).collect();
        let rivals = Rivals::new(boxes.clone());
        let mut looks = 0;
        let rivals_of = |(own, number): &(Bounds<u8>, usize)| {
            let mut search = rivals.after(*number);
            let mut meets = |other: &Bounds<u8>| {
                looks += 1;
                overlap(own, other)
            };
            std::iter::from_fn(|| search.next(&mut meets)).collect()
        };
        (boxes.iter().map(rivals_of).collect(), looks)
    }

    #[test]
    fn ten_times_the_alternatives_take_little_more_than_ten_times_the_work() {
        let shapes: [fn(i128) -> Bounds<u8>; 4] = [
            |it| vec![(0, 3 * it, 3 * it + 2)],
            |it| vec![(0, it % 2, it % 2), (1, it / 2, it / 2)],
            |it| vec![(0, it / 50, it / 50), (1, it % 50, it % 50)],
            |it| vec![(0, it % 3, it % 3), (1 + (it % 3) as u8, -it, -it)],
        ];
        for shape in shapes {
            let [(_, few), (rivals, many)] = [1000, 10_000].map(|count| search(count, shape));
            assert!(rivals.iter().all(Vec::is_empty));
            assert!(many < 16 * few, "{few} and {many}");
        }
    }

    #[test]
    fn each_overlapping_pair_is_found_once() {
        let (rivals, _) = search(101, |it| vec![(0, it, it + 1)]);
        assert_eq!(rivals.concat().len(), 100);
        assert!(rivals.iter().enumerate().all(|(own, later)| later.iter().all(|it| *it > own)));
    }
}

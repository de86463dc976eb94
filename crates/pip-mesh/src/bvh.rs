//! A bounding volume hierarchy.

use glam::DVec3;

#[derive(Debug, Clone)]
struct Node {
    bounds: [DVec3; 2],
    items: std::ops::Range<usize>,
    children: Option<[usize; 2]>,
}

#[derive(Debug, Clone)]
pub(crate) struct Bvh {
    nodes: Vec<Node>,
    order: Vec<usize>,
}

impl Bvh {
    pub fn new(count: usize, bounds: impl Fn(usize) -> [DVec3; 2]) -> Self {
        let boxes: Vec<_> = (0..count).map(bounds).collect();
        let mut bvh = Self { nodes: Vec::new(), order: (0..count).collect() };
        bvh.split(&boxes, 0..count);
        bvh
    }

    fn split(&mut self, boxes: &[[DVec3; 2]], items: std::ops::Range<usize>) -> usize {
        let order = &mut self.order[items.clone()];
        let bounds = bounds_of(order.iter().flat_map(|&i| boxes[i]));
        let (axis, half) = ((bounds[1] - bounds[0]).max_position(), order.len() / 2);
        let key = |&i: &usize| boxes[i][0][axis] + boxes[i][1][axis];
        let node = self.nodes.len();
        self.nodes.push(Node { bounds, items: items.clone(), children: None });
        if order.len() > 4 {
            order.select_nth_unstable_by(half, |a, b| key(a).total_cmp(&key(b)));
            let middle = items.start + half;
            let children = [items.start..middle, middle..items.end].map(|r| self.split(boxes, r));
            self.nodes[node].children = Some(children);
        }
        node
    }

    /// Offers items to `visit`, which returns the least squared distance so far.
    pub fn nearest(&self, point: DVec3, mut visit: impl FnMut(usize) -> f64) {
        let gap = |n: usize| {
            let [min, max] = self.nodes[n].bounds;
            (min - point).max(point - max).max(DVec3::ZERO).length_squared()
        };
        let (mut best, mut stack) = (f64::INFINITY, vec![0]);
        while let Some(n) = stack.pop() {
            match self.nodes[n].children {
                _ if gap(n) > best => {}
                Some([a, b]) => stack.extend(if gap(a) < gap(b) { [b, a] } else { [a, b] }),
                None => {
                    self.order[self.nodes[n].items.clone()].iter().for_each(|&i| best = visit(i))
                }
            }
        }
    }

    pub fn overlapping(&self, [min, max]: [DVec3; 2], mut visit: impl FnMut(usize)) {
        let mut stack = vec![0];
        while let Some(node) = stack.pop().map(|n| &self.nodes[n]) {
            if node.bounds[0].cmple(max).all() && node.bounds[1].cmpge(min).all() {
                match node.children {
                    Some(children) => stack.extend(children),
                    None => self.order[node.items.clone()].iter().for_each(|&i| visit(i)),
                }
            }
        }
    }
}

pub(crate) fn bounds_of(points: impl IntoIterator<Item = DVec3>) -> [DVec3; 2] {
    let empty = [DVec3::INFINITY, DVec3::NEG_INFINITY];
    points.into_iter().fold(empty, |[min, max], p| [min.min(p), max.max(p)])
}

//! A hierarchy of boxes, over bodies or over one body's facets.

use glam::{DAffine3, DVec3};

/// An axis-aligned box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub middle: DVec3,
    pub half: DVec3,
}

impl Bounds {
    pub fn new([low, high]: [DVec3; 2]) -> Self {
        Self { middle: (low + high) / 2.0, half: (high - low) / 2.0 }
    }

    pub fn low(&self) -> DVec3 {
        self.middle - self.half
    }

    pub fn high(&self) -> DVec3 {
        self.middle + self.half
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { half: self.half + margin, ..self }
    }

    pub fn shifted(self, shift: DVec3) -> Self {
        Self { middle: self.middle + shift, ..self }
    }

    /// A box round the image of this one.
    #[inline]
    pub fn mapped(&self, map: &DAffine3) -> Self {
        Self { middle: map.transform_point3(self.middle), half: map.matrix3.abs() * self.half }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.middle - other.middle).abs().cmple(self.half + other.half).all()
    }
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Item(u32),
    /// The first child is the next node.
    Children {
        second: u32,
    },
}

/// A balanced binary tree with one item in each leaf.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    nodes: Vec<(Bounds, Content)>,
}

impl Tree {
    pub fn new(boxes: &[Bounds]) -> Self {
        let mut items: Vec<_> = boxes.iter().map(|bounds| bounds.middle).zip(0..).collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * boxes.len()) };
        if !items.is_empty() {
            tree.split(boxes, &mut items);
        }
        tree
    }

    fn split(&mut self, boxes: &[Bounds], items: &mut [(DVec3, u32)]) -> Bounds {
        let (place, (point, item)) = (self.nodes.len(), items[0]);
        self.nodes.push((boxes[item as usize], Content::Item(item)));
        if items.len() > 1 {
            let (low, high) = items
                .iter()
                .fold((point, point), |(low, high), (p, _)| (low.min(*p), high.max(*p)));
            let (axis, half) = ((high - low).max_position(), items.len() / 2);
            items.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            let a = self.split(boxes, &mut items[..half]);
            let second = self.nodes.len() as u32;
            let b = self.split(boxes, &mut items[half..]);
            let both = Bounds::new([a.low().min(b.low()), a.high().max(b.high())]);
            self.nodes[place] = (both, Content::Children { second });
        }
        self.nodes[place].0
    }

    /// A box round all items, if there are any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.nodes.first().map(|node| node.0)
    }

    /// Visits the items whose box, and every box round it, is `wanted`.
    pub fn search(&self, wanted: impl Fn(&Bounds) -> bool, mut visit: impl FnMut(usize)) {
        if !self.nodes.is_empty() {
            self.descend(0, &wanted, &mut visit);
        }
    }

    fn descend(
        &self,
        node: usize,
        wanted: &impl Fn(&Bounds) -> bool,
        visit: &mut impl FnMut(usize),
    ) {
        match self.nodes[node] {
            (bounds, _) if !wanted(&bounds) => {}
            (_, Content::Item(item)) => visit(item as usize),
            (_, Content::Children { second }) => {
                self.descend(node + 1, wanted, visit);
                self.descend(second as usize, wanted, visit);
            }
        }
    }

    /// Visits the pairs of an item of this tree and one of `other` whose boxes are `near`.
    pub fn search_pairs(
        &self,
        other: &Self,
        near: impl Fn(&Bounds, &Bounds) -> bool,
        mut visit: impl FnMut(usize, usize),
    ) {
        if !self.nodes.is_empty() && !other.nodes.is_empty() {
            self.descend_both(other, [0, 0], &near, &mut visit);
        }
    }

    fn descend_both(
        &self,
        other: &Self,
        [i, j]: [usize; 2],
        near: &impl Fn(&Bounds, &Bounds) -> bool,
        visit: &mut impl FnMut(usize, usize),
    ) {
        let ((ours, left), (theirs, right)) = (&self.nodes[i], &other.nodes[j]);
        if !near(ours, theirs) {
            return;
        }
        let larger = ours.half.element_sum() >= theirs.half.element_sum();
        let next = match (*left, *right) {
            (Content::Item(a), Content::Item(b)) => return visit(a as usize, b as usize),
            (Content::Children { second }, Content::Item(_)) => [[i + 1, j], [second as usize, j]],
            (Content::Children { second }, _) if larger => [[i + 1, j], [second as usize, j]],
            (_, Content::Children { second }) => [[i, j + 1], [i, second as usize]],
        };
        for nodes in next {
            self.descend_both(other, nodes, near, visit);
        }
    }
}

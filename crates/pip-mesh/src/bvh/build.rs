//! Building the hierarchy from the top down, by the surface area heuristic.

use glam::{DVec3, Vec3A, Vec4};

use super::{Bvh, LEAF, Leaf, Node, WIDTH};

/// Places tried for a split, along each axis.
const BINS: usize = 8;
/// A split is judged on about this many of its items.
const SAMPLES: usize = 256;
/// This many items or fewer are halved, which fills their leaves.
const FEW: usize = 8;
/// Below this depth every split is a halving, which bounds the recursion.
const DEEP: usize = 24;

#[derive(Clone, Copy)]
struct Aabb {
    min: Vec3A,
    max: Vec3A,
}

impl Aabb {
    const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };

    fn join(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Twice the centre.
    fn middle(self) -> Vec3A {
        self.min + self.max
    }

    fn half_area(self) -> f32 {
        let size = (self.max - self.min).max(Vec3A::ZERO);
        size.x * size.y + size.y * size.z + size.z * size.x
    }
}

impl Bvh {
    /// A tree over items with these boxes, all of which lie within `bounds`.
    pub fn new(bounds: [DVec3; 2], boxes: impl Iterator<Item = [DVec3; 2]>) -> Self {
        let mut tree = Self {
            center: bounds[0].midpoint(bounds[1]),
            scale: 2.0 / (bounds[1] - bounds[0]).max_element().max(1e-100),
            nodes: Vec::new(),
            leaves: Vec::new(),
        };
        let narrow = |corner| tree.local(corner).into();
        let boxes: Vec<_> =
            boxes.map(|[min, max]| Aabb { min: narrow(min), max: narrow(max) }).collect();
        let mut items: Vec<_> = (0..boxes.len() as u32).collect();
        tree.add_node(&boxes, &mut items, 0);
        tree.nodes.shrink_to_fit();
        tree.leaves.shrink_to_fit();
        tree
    }

    fn add_node(&mut self, boxes: &[Aabb], items: &mut [u32], depth: usize) -> (u32, Aabb) {
        let mut parts = [(0, items.len()), (0, 0), (0, 0), (0, 0)];
        for spare in 1..WIDTH {
            let largest = (0..spare).max_by_key(|&i| parts[i].1 - parts[i].0).unwrap_or(0);
            let (start, end) = parts[largest];
            if end - start > WIDTH {
                let middle = start + split(boxes, &mut items[start..end], depth);
                (parts[largest], parts[spare]) = ((start, middle), (middle, end));
            }
        }

        let index = self.nodes.len();
        self.nodes.push(Node { min: [Vec4::ZERO; 3], max: [Vec4::ZERO; 3], children: [0; WIDTH] });
        let children = parts.map(|(start, end)| match &mut items[start..end] {
            [] => (LEAF, Aabb::EMPTY),
            few if few.len() <= WIDTH => self.add_leaf(boxes, few),
            many => self.add_node(boxes, many, depth + 1),
        });
        let bounds = children.map(|(_, bounds)| bounds);
        self.nodes[index] = Node {
            min: [0, 1, 2].map(|axis| Vec4::from_array(bounds.map(|child| child.min[axis]))),
            max: [0, 1, 2].map(|axis| Vec4::from_array(bounds.map(|child| child.max[axis]))),
            children: children.map(|(child, _)| child),
        };
        (index as u32, bounds.into_iter().fold(Aabb::EMPTY, Aabb::join))
    }

    fn add_leaf(&mut self, boxes: &[Aabb], few: &[u32]) -> (u32, Aabb) {
        let items = std::array::from_fn(|lane| *few.get(lane).unwrap_or(&few[0]));
        self.leaves.push(Leaf { items, used: (1 << few.len()) - 1 });
        let bounds = items.iter().fold(Aabb::EMPTY, |all, &item| all.join(boxes[item as usize]));
        (LEAF | (self.leaves.len() as u32 - 1), bounds)
    }
}

/// Reorders items into two groups, neither empty, and returns the size of the first.
fn split(boxes: &[Aabb], items: &mut [u32], depth: usize) -> usize {
    let stride = (items.len() / SAMPLES).max(1);
    let samples = items.iter().step_by(stride).map(|&item| boxes[item as usize]);
    let middles = samples.clone().map(|item| Aabb { min: item.middle(), max: item.middle() });
    let spread = middles.fold(Aabb::EMPTY, Aabb::join);

    if items.len() > FEW && depth < DEEP {
        let (axis, position) = cheapest_plane(samples, spread);
        let mut first = 0;
        for i in 0..items.len() {
            let below = boxes[items[i] as usize].middle()[axis] < position;
            items.swap(first, i);
            first += usize::from(below);
        }
        if 0 < first && first < items.len() {
            return first;
        }
    }
    let axis = (spread.max - spread.min).max_position();
    let half = (items.len() / 2).next_multiple_of(WIDTH);
    let position = |item: &u32| boxes[*item as usize].middle()[axis];
    items.select_nth_unstable_by(half, |a, b| position(a).total_cmp(&position(b)));
    half
}

/// The axis and the position of the split whose sides have the least area times items.
fn cheapest_plane(samples: impl Iterator<Item = Aabb>, spread: Aabb) -> (usize, f32) {
    let width = ((spread.max - spread.min) / BINS as f32).max(Vec3A::splat(1e-20));
    let per_width = width.recip();
    let empty = (Aabb::EMPTY, 0.0);
    let merge = |a: (Aabb, f32), b: (Aabb, f32)| (a.0.join(b.0), a.1 + b.1);
    let mut bins = [[empty; BINS]; 3];
    for item in samples {
        let place = ((item.middle() - spread.min) * per_width).to_array();
        for (bins, place) in bins.iter_mut().zip(place) {
            let bin = &mut bins[usize::from(place as u8).min(BINS - 1)];
            *bin = merge(*bin, (item, 1.0));
        }
    }

    let (mut least, mut plane) = (f32::INFINITY, (0, 0.0));
    for (axis, bins) in bins.iter().enumerate() {
        let (mut costs, mut below, mut above) = ([0.0; BINS], empty, empty);
        for i in 1..BINS {
            (below, above) = (merge(below, bins[i - 1]), merge(above, bins[BINS - i]));
            costs[i] += below.0.half_area() * below.1;
            costs[BINS - i] += above.0.half_area() * above.1;
        }
        for (i, &cost) in costs.iter().enumerate().skip(1) {
            if cost < least {
                (least, plane) = (cost, (axis, spread.min[axis] + width[axis] * i as f32));
            }
        }
    }
    plane
}

//! The separate regions of gas on one face of a cell.
//!
//! Two stretches of its edges belong to one region if they meet in a corner, or can see each other.
//! Either proves that gas links them, so no region spans a wall, however thin. The two cells at a
//! face work it out from the same numbers, and so agree to the last bit.

use std::ops::Range;

use glam::DVec3;

use crate::chord::{Chord, Foot, bend};
use crate::edges::{Edges, End, number};
use crate::groups::Groups;
use crate::lattice::across;

/// A stretch, in the direction that runs anticlockwise round the face.
#[derive(Clone, Copy)]
struct Arc<'a> {
    stretch: usize,
    ends: [End<'a>; 2],
    /// Whether that is against its axis.
    is_reversed: bool,
}

pub(crate) struct Region {
    pub(crate) axis: usize,
    pub(crate) side: usize,
    /// Among the face's.
    pub(crate) number: usize,
    /// Any one of its stretches.
    pub(crate) stretch: usize,
    pub(crate) area: f64,
    /// From the cell's lowest corner.
    pub(crate) centroid: DVec3,
    pub(crate) chords: Range<usize>,
}

/// The regions on the faces of one cell.
#[derive(Default)]
pub(crate) struct Faces<'a> {
    pub(crate) regions: Vec<Region>,
    pub(crate) chords: Vec<Chord<'a>>,
    /// The stretches that regions link.
    pub(crate) linked: Groups,
    arcs: Vec<Arc<'a>>,
    groups: Groups,
    outline: Vec<DVec3>,
}

impl<'a> Faces<'a> {
    pub(crate) fn reset(&mut self, edges: &Edges) {
        self.regions.clear();
        self.chords.clear();
        self.linked.reset(edges.stretches.len());
    }

    /// Adds the regions on the low (`side` 0) or high face across `axis`, of a cell with these
    /// `widths`. `sees` takes two points, in shares of them.
    pub(crate) fn add(
        &mut self,
        edges: &Edges<'a>,
        [axis, side]: [usize; 2],
        widths: DVec3,
        sees: &dyn Fn([DVec3; 2]) -> bool,
    ) {
        self.walk(edges, axis, side);
        self.group(sees);
        let groups = std::mem::take(&mut self.groups);
        for (number, leader) in groups.leaders().enumerate() {
            let (first, stretch) = (self.chords.len(), self.arcs[leader].stretch);
            self.trace(&groups, leader, axis, widths);
            let (mut area, mut centroid) = measure(&self.outline, axis);
            // Walls that curve sharply in a narrow gap may be taken to bulge through each other.
            if area < 0.0 {
                self.straighten(first);
                (area, centroid) = measure(&self.outline, axis);
            }
            let (area, chords) = (area.max(0.0), first..self.chords.len());
            self.regions.push(Region { axis, side, number, stretch, area, centroid, chords });
        }
        self.groups = groups;
    }

    fn walk(&mut self, edges: &Edges<'a>, axis: usize, side: usize) {
        let [u, v] = across(axis);
        let around = [
            (u, [0, side], false),
            (v, [side, 1], false),
            (u, [1, side], true),
            (v, [side, 0], true),
        ];
        self.arcs.clear();
        for (axis, sides, is_reversed) in around {
            let on_edge = edges.on(number(axis, sides));
            for step in 0..on_edge.len() {
                let stretch =
                    if is_reversed { on_edge.end - 1 - step } else { on_edge.start + step };
                let [low, high] = edges.stretches[stretch].ends;
                let ends = if is_reversed { [high, low] } else { [low, high] };
                self.arcs.push(Arc { stretch, ends, is_reversed });
            }
        }
    }

    fn group(&mut self, sees: &dyn Fn([DVec3; 2]) -> bool) {
        let Self { arcs, groups, .. } = self;
        groups.reset(arcs.len());
        let mut breaks = 0;
        for (index, arc) in arcs.iter().enumerate() {
            let next = (index + 1) % arcs.len();
            let (end, start) = (arc.ends[1], arcs[next].ends[0]);
            if end.crossing.is_none() && start.crossing.is_none() && end.point == start.point {
                groups.join(index, next);
            } else {
                breaks += 1;
            }
        }
        if breaks < 2 {
            return;
        }
        let middle = |index: usize| arcs[index].ends[0].point.midpoint(arcs[index].ends[1].point);
        for (a, b) in (0..arcs.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            if groups.of(a) != groups.of(b) && sees([middle(a), middle(b)]) {
                groups.join(a, b);
            }
        }
        if breaks >= 4 {
            join_interleaved(groups, arcs.len());
        }
    }

    /// Sets `outline` to that of the region of `leader`, and adds its chords.
    fn trace(&mut self, groups: &Groups, leader: usize, axis: usize, widths: DVec3) {
        let mut members = (leader..self.arcs.len()).filter(|&arc| groups.of(arc) == leader);
        let mut current = members.next();
        self.outline.clear();
        while let Some(index) = current {
            current = members.next();
            let (arc, next) = (self.arcs[index], self.arcs[current.unwrap_or(leader)]);
            self.linked.join(arc.stretch, next.stretch);
            self.outline.push(arc.ends[0].point * widths);
            if arc.ends[1].point != next.ends[0].point {
                self.outline.push(arc.ends[1].point * widths);
            }
            if let (Some(from), Some(to)) = (arc.foot(1, widths), next.foot(0, widths)) {
                let bend = bend([from, to], axis, widths);
                self.outline.push(bend);
                self.chords.push(Chord { feet: [from, to], bend });
            }
        }
    }

    /// Takes the bends out of the chords from `first` on, and out of the outline.
    fn straighten(&mut self, first: usize) {
        for chord in &mut self.chords[first..] {
            let straight = chord.feet[0].point.midpoint(chord.feet[1].point);
            let bends = self.outline.iter_mut().filter(|point| **point == chord.bend);
            bends.for_each(|point| *point = straight);
            chord.bend = straight;
        }
    }
}

impl<'a> Arc<'a> {
    /// At its start (`end` 0) or its end (1), unless that is a corner.
    #[inline]
    fn foot(&self, end: usize, widths: DVec3) -> Option<Foot<'a>> {
        let End { point, crossing } = self.ends[end];
        let (crossing, is_high) = (crossing?, (end == 1) != self.is_reversed);
        let normal = if is_high { -crossing.normal } else { crossing.normal };
        Some(Foot {
            id: 2 * self.stretch + usize::from(is_high),
            point: point * widths,
            normal,
            crossing,
        })
    }
}

/// Two lines of sight that cross are in the same gas.
fn join_interleaved(groups: &mut Groups, count: usize) {
    for (a, c) in (0..count).flat_map(|c| (0..c).map(move |a| (a, c))) {
        for (b, d) in (a + 1..c).flat_map(|b| (c + 1..count).map(move |d| (b, d))) {
            if groups.of(a) == groups.of(c) && groups.of(b) == groups.of(d) {
                groups.join(a, b);
            }
        }
    }
}

/// The signed area and the centroid, from the triangles at the first point.
fn measure(outline: &[DVec3], axis: usize) -> (f64, DVec3) {
    let (first, mut area, mut moment) = (outline[0], 0.0, DVec3::ZERO);
    for &[a, b] in outline[1..].array_windows() {
        let part = 0.5 * (a - first).cross(b - first)[axis];
        (area, moment) = (area + part, moment + part * ((first + a + b) / 3.0 - first));
    }
    (area, first + if area > 0.0 { moment / area } else { DVec3::ZERO })
}

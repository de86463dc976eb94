//! Cuts one cell into its fragments.

use glam::DVec3;
use phi_map::Node;

use crate::chord::Foot;
use crate::crossing::Crossing;
use crate::edges::Edges;
use crate::face::{Faces, Region};
use crate::groups::Groups;
use crate::image::Images;
use crate::lattice::Lattice;
use crate::patch::{Piece, apex};
use crate::store::{Record, Store};
use crate::{Opening, Seam, Wall};

/// A thread's scratch space.
pub(crate) struct Cutter<'a> {
    lattice: &'a Lattice<'a>,
    images: &'a Images<'a>,
    edges: Edges<'a>,
    faces: Faces<'a>,
    /// The feet that chords link.
    loops: Groups,
    pieces: Vec<Piece>,
    cell: Node,
    /// They are 1 along an axis that the grid lacks.
    widths: DVec3,
    /// From the lowest corner to the node.
    to_node: DVec3,
}

/// The volume of a fragment and its first moment, as the sum of pyramids on its boundary.
struct Pyramids {
    tip: DVec3,
    volume: f64,
    moment: DVec3,
}

impl Pyramids {
    /// Adds that on a flat base with this outward `area` and `centroid`.
    #[inline]
    fn add(&mut self, area: DVec3, centroid: DVec3) {
        let volume = area.dot(centroid - self.tip) / 3.0;
        self.volume += volume;
        self.moment += 0.75 * volume * (centroid - self.tip);
    }
}

impl<'a> Cutter<'a> {
    pub(crate) fn new(lattice: &'a Lattice, images: &'a Images) -> Self {
        Self {
            lattice,
            images,
            edges: Edges::default(),
            faces: Faces::default(),
            loops: Groups::default(),
            pieces: Vec::new(),
            cell: [0; 3],
            widths: DVec3::ONE,
            to_node: DVec3::ZERO,
        }
    }

    /// Adds to `store` the fragments of `cell`, whose edges have these `crossings`.
    pub(crate) fn cut(&mut self, cell: Node, crossings: &[&'a [Crossing]; 12], store: &mut Store) {
        if crossings.iter().copied().flatten().all(|crossing| crossing.gas == [false; 2]) {
            return;
        }
        let (dimensions, widths) = (self.lattice.dimensions(), self.lattice.grid.widths(cell));
        self.widths = DVec3::select(widths.cmpgt(DVec3::ZERO), widths, DVec3::ONE);
        (self.cell, self.to_node) = (cell, 0.5 * widths);
        self.edges.fill(crossings, dimensions);
        self.find_regions(dimensions);
        let linked = std::mem::take(&mut self.faces.linked);
        for leader in linked.leaders() {
            let owns = |stretch: usize| linked.of(stretch) == leader;
            let sample = self.add_samples(owns, store);
            self.pieces.clear();
            let (volume, centroid) = match dimensions {
                1 => self.measure_interval(leader, store),
                2 => self.measure_polygon(owns, store),
                _ => self.measure_polyhedron(owns, sample, store),
            };
            self.finish(volume, centroid, store);
        }
        self.faces.linked = linked;
    }

    fn find_regions(&mut self, dimensions: usize) {
        let Self { lattice, images, edges, faces, cell, widths, .. } = self;
        let sees = |path| images.is_clear(lattice, *cell, path);
        faces.reset(edges);
        match dimensions {
            1 => (),
            2 => faces.add(edges, [2, 0], *widths, &sees),
            _ => (0..6).for_each(|face| faces.add(edges, [face / 2, face % 2], *widths, &sees)),
        }
    }

    /// Adds the middles of the stretches that a fragment `owns`, and returns that of the longest.
    fn add_samples(&self, owns: impl Fn(usize) -> bool, store: &mut Store) -> DVec3 {
        let spans = self.widths - self.lattice.shrinkage(self.cell);
        let (first, mut longest) = (store.samples.len(), (-1.0, 0, self.to_node));
        for (_, stretch) in self.edges.stretches.iter().enumerate().filter(|&(at, _)| owns(at)) {
            if stretch.length() >= longest.0 {
                longest = (stretch.length(), store.samples.len(), stretch.middle() * self.widths);
            }
            store.samples.push(stretch.middle() * spans - self.to_node);
        }
        store.samples.swap(first, longest.1);
        longest.2
    }

    fn measure_interval(&mut self, stretch: usize, store: &mut Store) -> (f64, DVec3) {
        let own = self.edges.stretches[stretch];
        for (side, end) in own.ends.into_iter().enumerate() {
            let (point, outward) = (end.point * self.widths, [DVec3::NEG_X, DVec3::X][side]);
            match end.crossing {
                Some(crossing) => {
                    let foot = Foot { id: side, point, normal: -outward, crossing };
                    Piece::add(&mut self.pieces, &foot, outward, point);
                }
                None => store.openings.push(self.opening([0, side, 0], 1.0, point)),
            }
        }
        (own.length() * self.widths.x, own.middle() * self.widths)
    }

    /// In 2D a fragment is a region of the one face, and its openings are stretches.
    fn measure_polygon(&mut self, owns: impl Fn(usize) -> bool, store: &mut Store) -> (f64, DVec3) {
        // The edges along y, and then those along x.
        for (edge, axis, side) in [(4, 0, 0), (6, 0, 1), (0, 1, 0), (1, 1, 1)] {
            for (number, index) in self.edges.on(edge).enumerate().filter(|&(_, at)| owns(at)) {
                let stretch = self.edges.stretches[index];
                let (area, middle) =
                    (stretch.length() * self.widths[1 - axis], stretch.middle() * self.widths);
                store.openings.push(self.opening([axis, side, number], area, middle));
            }
        }
        let Some(region) = self.faces.regions.iter().find(|region| owns(region.stretch)) else {
            return (0.0, self.to_node);
        };
        for chord in &self.faces.chords[region.chords.clone()] {
            let [from, to] = &chord.feet;
            for (foot, [a, b]) in [(from, [from.point, chord.bend]), (to, [chord.bend, to.point])] {
                Piece::add(&mut self.pieces, foot, (b - a).cross(DVec3::Z), a.midpoint(b));
            }
            self.add_seam(&chord.feet, chord.bend, DVec3::Z, store);
        }
        (region.area, region.centroid)
    }

    fn measure_polyhedron(
        &mut self,
        owns: impl Fn(usize) -> bool,
        tip: DVec3,
        store: &mut Store,
    ) -> (f64, DVec3) {
        let mut pyramids = Pyramids { tip, volume: 0.0, moment: DVec3::ZERO };
        let regions = || self.faces.regions.iter().filter(|region| owns(region.stretch));
        let outward = |region: &Region| [-1.0, 1.0][region.side];
        for region @ &Region { axis, side, number, area, centroid, .. } in regions() {
            pyramids.add(outward(region) * area * DVec3::AXES[axis], centroid);
            store.openings.push(self.opening([axis, side, number], area, centroid));
        }
        let chords = || {
            regions().flat_map(|region| {
                self.faces.chords[region.chords.clone()].iter().map(move |chord| (region, chord))
            })
        };
        self.loops.reset(2 * self.edges.stretches.len());
        chords().for_each(|(_, chord)| self.loops.join(chord.feet[0].id, chord.feet[1].id));
        let mut spanned = None;
        while let Some(leader) = chords()
            .map(|(_, chord)| self.loops.of(chord.feet[0].id))
            .filter(|&leader| Some(leader) > spanned)
            .min()
        {
            let own = chords().filter(|(_, chord)| self.loops.of(chord.feet[0].id) == leader);
            let apex = apex(own.clone().map(|(_, chord)| chord), self.widths);
            for (region, chord) in own {
                let ([from, to], bend) = (&chord.feet, chord.bend);
                for (foot, [a, b]) in [(from, [bend, from.point]), (to, [to.point, bend])] {
                    let area = 0.5 * outward(region) * (a - apex).cross(b - apex);
                    let centroid = (apex + a + b) / 3.0;
                    pyramids.add(area, centroid);
                    Piece::add(&mut self.pieces, foot, area, centroid);
                }
                let along = outward(region) * (bend - apex);
                self.add_seam(&chord.feet, apex.midpoint(bend), along, store);
            }
            spanned = Some(leader);
        }
        let Pyramids { volume, moment, .. } = pyramids;
        (volume, tip + if volume > 0.0 { moment / volume } else { DVec3::ZERO })
    }

    /// Adds the seam between the walls at two `feet`, if they are of different obstacles. It runs
    /// `along` the rim of the first.
    fn add_seam(&self, feet: &[Foot; 2], middle: DVec3, mut along: DVec3, store: &mut Store) {
        let mut images = feet.map(|foot| &self.images.list[foot.crossing.image as usize]);
        if images[0].index == images[1].index {
            return;
        }
        if images[0].index > images[1].index {
            (images, along) = ([images[1], images[0]], -along);
        }
        let levers = images.map(|image| middle + image.to_corner(self.lattice, self.cell));
        store.seams.push(Seam { obstacles: images.map(|image| image.index), levers, along });
    }

    fn opening(&self, [axis, side, number]: [usize; 3], area: f64, centroid: DVec3) -> Opening {
        Opening { axis, side, number, area, centroid: centroid - self.to_node }
    }

    /// Ends a fragment whose openings are in `store`, and whose walls are in `pieces`.
    fn finish(&self, volume: f64, centroid: DVec3, store: &mut Store) {
        for piece in &self.pieces {
            let image = &self.images.list[piece.image];
            let to_corner = image.to_corner(self.lattice, self.cell);
            store.walls.push(Wall {
                obstacle: image.index,
                area: piece.area,
                moment: piece.moment + to_corner.cross(piece.area),
                centroid: piece.centroid() - self.to_node,
                lever: piece.centroid() + to_corner,
            });
        }
        store.records.push(Record {
            cell: self.cell,
            volume: volume.clamp(0.0, self.widths.element_product()),
            centroid: centroid.clamp(DVec3::ZERO, 2.0 * self.to_node) - self.to_node,
            ends: store.ends(),
        });
    }
}

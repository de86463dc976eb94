//! 1D flow, as line charts.

use fsi_driver::run::internal::{Slice, Still};

use super::plots::is_dwarfed;
use super::quantity::Quantity;
use super::view::View;
use crate::picture::colour::{BODY, Colour, SERIES};
use crate::picture::{Mark, Panel, Span, chart, span_of};

pub struct Profiles {
    size: [f32; 2],
    /// In the order of [`Quantity::all`], all in one place.
    panels: Vec<Panel>,
    gases: Vec<String>,
}

impl Profiles {
    pub const QUANTITIES: [Quantity; 3] =
        [Quantity::Density, Quantity::Pressure, Quantity::Schlieren];

    pub fn new(domain: Span, previews: &[&Still], width: f32) -> Self {
        let size = [width, (0.4 * width).round()];
        let gases = previews[0].gases.clone();
        let panels = Vec::from_iter(Quantity::all(&gases).iter().map(|quantity| {
            let [all, later] = [0, previews.len().div_ceil(4)].map(|skipped| {
                let planes = previews.iter().skip(skipped).flat_map(|preview| &preview.slices);
                span_of(planes.flat_map(|plane| quantity.of(plane)).map(|&value| value.into()))
            });
            // A charge would flatten its own blast.
            let all = all.unwrap_or_default();
            chart::panel(size, domain, later.filter(|&later| is_dwarfed(later, all)).unwrap_or(all))
        }));
        let places = panels.iter().map(|panel| panel.place);
        let place = places.fold(panels[0].place, |a, b| if b.left > a.left { b } else { a });
        Self {
            size,
            panels: panels.into_iter().map(|panel| Panel { place, ..panel }).collect(),
            gases,
        }
    }
}

impl View for Profiles {
    fn name(&self) -> &'static str {
        "Whole domain"
    }

    fn size(&self) -> [f32; 2] {
        self.size
    }

    fn backdrop(&self, quantity: Quantity) -> Vec<Mark> {
        chart::backdrop(&self.panels[quantity as usize], &quantity.title(&self.gases), "x")
    }

    fn gas(&self, preview: &Still, quantities: &[Quantity]) -> Vec<Vec<Mark>> {
        let curve = |quantity: Quantity, plane: &Slice| {
            let nodes = plane.coordinates[0].iter().zip(quantity.of(plane));
            let points: Vec<_> = nodes.map(|(&x, &value)| [x, value.into()]).collect();
            chart::curve(&self.panels[quantity as usize], &points, SERIES[0])
        };
        let curves = |&of: &Quantity| preview.slices.iter().map(|plane| curve(of, plane)).collect();
        quantities.iter().map(curves).collect()
    }

    fn bodies(&self, preview: &Still, _: f32) -> Vec<Mark> {
        let intervals = preview.slices.iter().flat_map(|plane| &plane.outlines);
        let intervals = intervals.map(|ends| ends.map(|[x, _]| f64::from(x)));
        chart::stripes(&self.panels[0], intervals, BODY).into_iter().collect()
    }

    fn frame(&self) -> Vec<Mark> {
        Vec::new()
    }

    fn colours(&self, _: Quantity) -> Vec<Colour> {
        Vec::new()
    }
}

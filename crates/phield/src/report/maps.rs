//! 2D and 3D flow, as coloured planes.

use fsi_driver::run::internal::{Slice, Still};
use rayon::prelude::*;

use super::quantity::Quantity;
use super::resample::Resampler;
use super::view::View;
use crate::check::figure;
use crate::picture::colour::Colour;
use crate::picture::{AXES, Layout, Mark, Panel, Rule, Scale, Span, bodies, span_of, window};

pub struct Maps {
    name: &'static str,
    layout: Layout,
    /// Where each panel cuts the third axis. Empty in 2D.
    remarks: Vec<String>,
    /// In the order of [`Quantity::all`].
    scales: Vec<Scale>,
    gases: Vec<String>,
}

impl Maps {
    /// The views of `domain` that suit these previews, of which there is at least one.
    pub fn all(domain: &[Span], previews: &[&Still], width: f32) -> Vec<Box<dyn View>> {
        let close_up = close_up(domain, previews).map(|window| ("Close-up", window));
        let windows = close_up.into_iter().chain([("Whole domain", domain.to_vec())]);
        windows
            .map(|(name, window)| Box::new(Self::new(name, &window, previews, width)) as _)
            .collect()
    }

    fn new(name: &'static str, window: &[Span], previews: &[&Still], width: f32) -> Self {
        let layout = Layout::new(window, width);
        // The sharp and extreme patches of the initial state would leave the rest pale.
        let telling = if previews.len() > 2 { &previews[1..] } else { previews };
        let planes: Vec<_> = telling.iter().flat_map(|preview| panels(&layout, preview)).collect();
        let samples: Vec<_> = planes
            .into_par_iter()
            .map(|(plane, panel)| (plane, Resampler::new(plane, panel).sample()))
            .collect();
        let gases = previews[0].gases.clone();
        let scales =
            Quantity::all(&gases).par_iter().map(|quantity| quantity.scale(&samples)).collect();
        let remark = |plane: &Slice| {
            format!("{} = {}", AXES[3 - plane.axes[0] - plane.axes[1]], figure(plane.offset))
        };
        let remarks = previews[0].slices.iter().filter(|_| window.len() == 3).map(remark).collect();
        Self { name, layout, remarks, scales, gases }
    }
}

fn panels<'a>(
    layout: &'a Layout,
    preview: &'a Still,
) -> impl Iterator<Item = (&'a Slice, &'a Panel)> {
    preview.slices.iter().zip(layout.panels.iter().map(|(_, panel)| panel))
}

fn close_up(domain: &[Span], previews: &[&Still]) -> Option<Vec<Span>> {
    // Each plane that runs along an axis, and whether it does so across or up.
    let along = |axis: usize| {
        let planes = previews.iter().flat_map(|preview| &preview.slices);
        planes.filter_map(move |plane| Some((plane, plane.axes.iter().position(|&a| a == axis)?)))
    };
    let nodes = |axis| along(axis).next().map(|(plane, side)| &plane.coordinates[side][..]);
    let bodies = |axis| {
        span_of(along(axis).flat_map(|(plane, side)| {
            plane.outlines.as_flattened().iter().map(move |point| point[side].into())
        }))
    };
    let nodes: Vec<_> = (0..domain.len()).map(nodes).collect::<Option<_>>()?;
    let bodies: Option<Vec<_>> = (0..domain.len()).map(bodies).collect();
    window::close_up(domain, &nodes, bodies.as_deref())
}

impl View for Maps {
    fn name(&self) -> &'static str {
        self.name
    }

    fn size(&self) -> [f32; 2] {
        self.layout.size
    }

    fn backdrop(&self, quantity: Quantity) -> Vec<Mark> {
        self.scales[quantity as usize].bar(self.layout.bar, &quantity.title(&self.gases))
    }

    fn gas(&self, preview: &Still, quantities: &[Quantity]) -> Vec<Vec<Mark>> {
        let resamplers: Vec<_> = panels(&self.layout, preview)
            .map(|(plane, panel)| (plane, panel.place, Resampler::new(plane, panel)))
            .collect();
        let marks = |&quantity: &Quantity| {
            let scale = &self.scales[quantity as usize];
            let images = resamplers.iter().map(|(plane, place, resampler)| Mark::Image {
                place: *place,
                image: resampler.image(quantity.of(plane), scale),
            });
            images.collect()
        };
        quantities.par_iter().map(marks).collect()
    }

    fn bodies(&self, preview: &Still, sharpness: f32) -> Vec<Mark> {
        // Only in 2D do outlines run one way round.
        let rule = if preview.slices.len() == 1 { Rule::Winding } else { Rule::Parity };
        let overlay = |(plane, panel): (&Slice, &Panel)| {
            let outlines = plane.outlines.iter().map(|ends| ends.map(|end| end.map(f64::from)));
            bodies::outlined(panel, outlines, rule, sharpness)
        };
        panels(&self.layout, preview).filter_map(overlay).collect()
    }

    fn frame(&self) -> Vec<Mark> {
        let remarks = self.remarks.iter().map(String::as_str).chain([""]);
        let panels = self.layout.panels.iter().zip(remarks);
        panels.flat_map(|((axes, panel), remark)| panel.frame_of_plane(*axes, remark)).collect()
    }

    fn colours(&self, quantity: Quantity) -> Vec<Colour> {
        self.scales[quantity as usize].palette()
    }
}

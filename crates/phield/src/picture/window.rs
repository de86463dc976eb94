//! Which part of a large domain deserves a close-up.

use super::{Span, length, padded, span_of};

/// Cells up to this many times as wide as the finest count as fine.
const FINE: f64 = 4.0;
/// On a uniform grid, bodies are dwarfed if together they span less than this part of the domain.
const DWARFED: f64 = 0.04;
/// A close-up must cut the domain's area, or its volume, to this part or less.
const WORTHWHILE: f64 = 0.5;

/// A box round the fine cells and the bodies, if the rest of the domain dwarfs them.
///
/// `nodes` has the coordinates along each axis, and `bodies` the box that holds all bodies.
pub fn close_up(domain: &[Span], nodes: &[&[f64]], bodies: Option<&[Span]>) -> Option<Vec<Span>> {
    let longest = |spans: &[Span]| spans.iter().copied().map(length).fold(0.0, f64::max);
    let fine: Vec<_> = nodes.iter().map(|nodes| fine_part(nodes)).collect();
    let is_stretched = fine.iter().any(Option::is_some);
    let size = bodies.map_or(0.0, longest);
    if !is_stretched && size > DWARFED * longest(domain) {
        return None;
    }
    let margin = size * if is_stretched { 1.0 } else { 4.0 };
    let side = |(axis, &[low, high]): (usize, &Span)| {
        let near_bodies = bodies.map(|bodies| padded(bodies[axis], margin));
        let fine = fine[axis].or(is_stretched.then_some([low, high]));
        let wanted = span_of(near_bodies.into_iter().chain(fine).flatten())?;
        Some([wanted[0].max(low), wanted[1].min(high)]).filter(|&span| length(span) > 0.0)
    };
    let window: Vec<_> = domain.iter().enumerate().map(side).collect::<Option<_>>()?;
    let shares = window.iter().zip(domain).map(|(&part, &whole)| length(part) / length(whole));
    (shares.product::<f64>() <= WORTHWHILE).then_some(window)
}

/// The narrowest gap between `nodes`; infinite if there is only one.
pub fn finest_spacing(nodes: &[f64]) -> f64 {
    nodes.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min)
}

/// Where the cells are fine, unless they all are.
fn fine_part(nodes: &[f64]) -> Option<Span> {
    let widest = FINE * finest_spacing(nodes);
    let is_fine = |pair: &&[f64]| pair[1] - pair[0] <= widest;
    let fine = span_of(nodes.windows(2).filter(is_fine).flatten().copied());
    fine.filter(|_| !nodes.windows(2).all(|pair| is_fine(&pair)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_dwarfing_far_field_gets_a_close_up() {
        let domain = [[-100.0, 100.0]; 2];
        let uniform: Vec<_> = (-99..100).map(f64::from).collect();
        let stretched = [-70.0, -20.0, -2.0, -1.0, 0.0, 1.0, 2.0, 5.0, 20.0, 70.0];
        let on = |nodes: &[f64], radius: Option<f64>| {
            let body = radius.map(|radius| [[-radius, radius]; 2]);
            close_up(&domain, &[nodes; 2], body.as_ref().map(|body| &body[..]))
        };
        assert_eq!(on(&uniform, None), None);
        assert_eq!(on(&uniform, Some(10.0)), None);
        assert_eq!(on(&uniform, Some(1.0)), Some(vec![[-9.0, 9.0]; 2]));
        assert_eq!(on(&stretched, None), Some(vec![[-2.0, 5.0]; 2]));
        assert_eq!(on(&stretched, Some(1.0)), Some(vec![[-3.0, 5.0]; 2]));
    }
}

//! The flux as a stream: nodes in, faces out, a batch at a time.

use fearless_simd::{Level, dispatch, prelude::*};

use crate::EPSILON;
use crate::characteristic::weno_flux;
use crate::hybrid::{may_be_smooth, smooth_flux};
use crate::positivity::limit;
use crate::projection::Projection;
use crate::simd::{Real, Vector, load, mask, splat, store};
use crate::window::{Stencil, Window};

/// The nodes in a [`Batch`]: a whole number of vectors on every processor.
pub const LANES: usize = 16;

/// The `N` components of [`LANES`] nodes or faces.
pub type Batch<T, const N: usize> = [[T; LANES]; N];

/// How the nodes of a [`Batch`] lie relative to the direction of the flux.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lanes {
    /// One after another on one line. A face lags one batch behind the newest nodes, and is whole
    /// if the two nodes before its own were pushed.
    Along,
    /// Side by side on parallel lines. A face lags three batches behind the newest nodes, and is
    /// whole once six were pushed.
    Across,
}

/// Turns a stream of nodes into the fluxes at the faces that follow them.
///
/// It keeps what it needs of each node in a buffer that fits the first-level cache, so the caller
/// may overwrite nodes once they are pushed. To start another line, just push it.
///
/// ```
/// use weno::{FluxStream, LANES, Lanes};
///
/// let mut stream = FluxStream::<f32, 3>::new(1.4, 0, Lanes::Across);
/// for _ in 0..6 {
///     stream.push(&[[1.0; LANES], [0.5; LANES], [2.5; LANES]]);
/// }
/// let mut flux = [[0.0; LANES]; 3];
/// stream.flux(&mut flux);
/// assert_eq!(flux[0], [0.5; LANES]);
/// ```
#[derive(Clone)]
pub struct FluxStream<T, const N: usize> {
    window: Window<T, N>,
    /// Where the caller keeps each of the window's components.
    order: [usize; N],
    /// The place in the window of the newest batch.
    head: usize,
    lanes: Lanes,
    gamma: T,
    /// The smoothness indicator under which a face takes the linear flux.
    smooth_below: T,
    /// See [`Projection::damp_fast_gas`].
    damps_fast_gas: bool,
    level: Level,
}

impl<T: Real, const N: usize> FluxStream<T, N> {
    /// A stream for the flux along `axis` (0 for x) of a gas with the heat capacity ratio `gamma`.
    ///
    /// # Panics
    /// If a state of `N` components has no momentum along `axis`.
    pub fn new(gamma: f64, axis: usize, lanes: Lanes) -> Self {
        assert!(axis + 2 < N, "a state of {N} components has no momentum along axis {axis}");
        let mut order = std::array::from_fn(|m| m);
        order.swap(1, 1 + axis);
        let gamma = T::from_f64(gamma);
        Self {
            window: Window::new(),
            order,
            head: 0,
            lanes,
            gamma,
            smooth_below: T::default(),
            damps_fast_gas: false,
            level: Level::new(),
        }
    }

    /// Takes a shortcut where the flow is smooth: a face whose fourth differences are below a
    /// thousandth of the state (the root of [`EPSILON`]) gets WENO's optimal weights outright.
    /// That is as accurate there, and about three times as fast.
    #[must_use]
    pub fn hybrid(self) -> Self {
        Self { smooth_below: T::from_f64(EPSILON), ..self }
    }

    /// Like [`Self::hybrid`], but up to fourth differences of half the state, so that only jumps of
    /// more than about a sixth get WENO's own weights. It is for slow flow, in which those weights
    /// take a boundary layer for a shock. Weaker jumps overshoot by up to a tenth of their size.
    /// Above Mach 0.5 it also damps shear and entropy more, or strong shocks would flutter.
    #[must_use]
    pub fn mostly_linear(self) -> Self {
        Self { smooth_below: T::from_f64(1.0), damps_fast_gas: true, ..self }
    }

    /// Takes in the next nodes.
    #[inline(never)]
    pub fn push(&mut self, nodes: &Batch<T, N>) {
        self.head = self.head.wrapping_add(LANES) / LANES * LANES;
        let place = (self.head, self.stride());
        dispatch!(self.level, simd => self.window.enter(simd, self.gamma, nodes, &self.order, place));
    }

    /// The fluxes at the faces just after the nodes that lag as [`Lanes`] says.
    #[inline(never)]
    pub fn flux(&self, flux: &mut Batch<T, N>) {
        let smooth = dispatch!(self.level, simd => self.fill_smooth(simd, flux));
        if smooth != u16::MAX {
            dispatch!(self.level, simd => self.fill_rough(simd, flux, !smooth));
        }
    }

    /// Blends the result of [`Self::flux`] with the first-order flux where a forward Euler step
    /// would otherwise leave too little density or pressure, and returns one bit for each face
    /// that it changed.
    ///
    /// `ratio` is the time step over the narrower of the two cells at each face. Positivity is
    /// certain while `ratio` times the fastest wave speed is at most ½.
    #[inline(never)]
    pub fn keep_positive(&self, flux: &mut Batch<T, N>, ratio: &[T; LANES]) -> u16 {
        dispatch!(self.level, simd => self.keep_positive_with(simd, flux, ratio))
    }

    /// Returns one bit for each face that is done.
    #[inline(always)]
    fn fill_smooth<S: Simd>(&self, simd: S, out: &mut Batch<T, N>) -> u16 {
        let mut done = 0;
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let at = self.stencil(lane);
            if done != 0 || may_be_smooth(simd, &self.window, &at, self.smooth_below) {
                let projection = self.projection(simd, &at);
                let (flux, smooth) =
                    smooth_flux(simd, &self.window, &at, &projection, self.smooth_below);
                done |= smooth << lane;
                for m in 0..N {
                    store::<T, S>(flux[m], &mut out[self.order[m]], lane);
                }
            }
        }
        done as u16
    }

    #[inline(always)]
    fn fill_rough<S: Simd>(&self, simd: S, out: &mut Batch<T, N>, rough: u16) {
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let rough = mask::<T, S>(simd, rough, lane);
            if rough.any_true() {
                let at = self.stencil(lane);
                let flux = weno_flux(simd, &self.window, &at, &self.projection(simd, &at));
                for m in 0..N {
                    let out = &mut out[self.order[m]];
                    store::<T, S>(rough.select(flux[m], load(simd, out, lane)), out, lane);
                }
            }
        }
    }

    #[inline(always)]
    fn keep_positive_with<S: Simd>(
        &self,
        simd: S,
        out: &mut Batch<T, N>,
        ratio: &[T; LANES],
    ) -> u16 {
        let mut changed = 0;
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let mut flux = [splat::<T, S>(simd, 0.0); N];
            for m in 0..N {
                flux[m] = load(simd, &out[self.order[m]], lane);
            }
            let ratio = load(simd, ratio, lane);
            changed |= limit(simd, &self.window, &self.stencil(lane), ratio, &mut flux) << lane;
            for m in 0..N {
                store::<T, S>(flux[m], &mut out[self.order[m]], lane);
            }
        }
        changed as u16
    }

    #[inline(always)]
    fn projection<S: Simd>(&self, simd: S, at: &Stencil) -> Projection<T, S, N> {
        let mut projection = Projection::new(simd, self.gamma, &self.window, at);
        if self.damps_fast_gas {
            projection.damp_fast_gas();
        }
        projection
    }

    #[inline(always)]
    fn stride(&self) -> usize {
        match self.lanes {
            Lanes::Along => 1,
            Lanes::Across => LANES,
        }
    }

    #[inline(always)]
    fn stencil(&self, lane: usize) -> Stencil {
        let lag = match self.lanes {
            Lanes::Along => LANES + 2,
            Lanes::Across => 5 * LANES,
        };
        let mut stencil = [(self.head + lane).wrapping_sub(lag); 6];
        for i in 1..6 {
            stencil[i] = stencil[i - 1].wrapping_add(self.stride());
        }
        stencil
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reference_flux;

    /// The public interface only ever meets this machine's best instruction set.
    #[test]
    fn every_instruction_set_here_agrees_with_the_reference() {
        let best = Level::new();
        let mut levels = vec![best, Level::baseline()];
        #[cfg(target_arch = "x86_64")]
        levels.extend(
            best.as_avx2().map(Level::Avx2).into_iter().chain(best.as_sse4_2().map(Level::Sse4_2)),
        );
        let node = |i: usize, lane: usize| {
            let wave = |k: f64| (k * (i * i + lane) as f64).sin();
            [1.5 + wave(1.0), wave(2.0), wave(3.0), 6.0 + wave(5.0)]
        };
        for level in levels {
            let mut stream =
                FluxStream::<f64, 4> { level, ..FluxStream::new(1.4, 0, Lanes::Across) };
            for i in 0..6 {
                stream.push(&[0, 1, 2, 3].map(|m| std::array::from_fn(|lane| node(i, lane)[m])));
            }
            let mut flux = [[0.0; LANES]; 4];
            stream.flux(&mut flux);
            for lane in 0..LANES {
                let exact = reference_flux(1.4, std::array::from_fn(|i| node(i, lane)));
                for m in 0..4 {
                    assert!((flux[m][lane] - exact[m]).abs() < 1e-12, "{level:?}");
                }
            }
        }
    }
}

//! What every picture of the flow is made of.

use fsi_driver::run::internal::Still;

use super::quantity::Quantity;
use crate::picture::Mark;
use crate::picture::colour::Colour;

/// One framing of the flow. A picture is its backdrop, then the gas, the bodies and the frame.
pub trait View: Sync {
    fn name(&self) -> &'static str;
    fn size(&self) -> [f32; 2];
    /// What stays the same for one quantity: its colour bar or its axes.
    fn backdrop(&self, quantity: Quantity) -> Vec<Mark>;
    /// The marks of each of the `quantities`.
    fn gas(&self, preview: &Still, quantities: &[Quantity]) -> Vec<Vec<Mark>>;
    /// Images have `sharpness` pixels to each of the figure's.
    fn bodies(&self, preview: &Still, sharpness: f32) -> Vec<Mark>;
    /// What stays the same for all quantities.
    fn frame(&self) -> Vec<Mark>;
    /// The colours that the gas may have.
    fn colours(&self, quantity: Quantity) -> Vec<Colour>;
}

//! Cases made in code. A builder writes the text of a case, so it meets the same checks.

use std::path::Path;

use rigid::Shape;

use crate::case::Case;
use crate::diagnostic::{Diagnostic, Result};
use crate::formula::AXIS_NAMES;
use crate::loader::Loader;
use crate::syntax::quoted;

/// A case in the making; see [`Case::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CaseBuilder {
    axes: Vec<String>,
    initial: Option<String>,
    patches: Vec<String>,
    bodies: Vec<BodyBuilder>,
    probes: Vec<String>,
    loader: Loader,
}

/// A body for [`CaseBuilder::body`]. Vectors have as many components as the grid has axes.
#[derive(Clone, Debug)]
#[must_use]
pub struct BodyBuilder {
    shape: Shape,
    fields: Vec<(String, String)>,
}

impl Case {
    /// Starts a case in code. It needs an axis, an initial state and an end time.
    pub fn builder() -> CaseBuilder {
        CaseBuilder::default()
    }
}

impl CaseBuilder {
    /// Adds a uniform axis: x first, then y, then z.
    pub fn axis(mut self, from: f64, to: f64, cells: usize) -> Self {
        self.axes.push(format!("Uniform(from: {from:?}, to: {to:?}, cells: {cells})"));
        self
    }

    /// Sets a uniform initial state.
    pub fn initial<const D: usize>(self, density: f64, velocity: [f64; D], pressure: f64) -> Self {
        let velocity = vector(velocity);
        let state = format!("(density: {density:?}, velocity: {velocity}, pressure: {pressure:?})");
        Self { initial: Some(state), ..self }
    }

    /// Adds a plane shock through `point` that runs along `normal`.
    pub fn shock<const D: usize>(mut self, mach: f64, point: [f64; D], normal: [f64; D]) -> Self {
        let [point, normal] = [point, normal].map(vector);
        self.patches.push(format!("Shock(mach: {mach:?}, point: {point}, normal: {normal})"));
        self
    }

    /// Adds a body.
    pub fn body(mut self, body: BodyBuilder) -> Self {
        self.bodies.push(body);
        self
    }

    /// Adds a probe.
    pub fn probe<const D: usize>(mut self, name: &str, at: [f64; D]) -> Self {
        self.probes.push(format!("(name: {}, at: {})", quoted(name), vector(at)));
        self
    }

    /// Sets the time at which the run ends.
    pub fn end_time(self, time: f64) -> Self {
        Self { loader: self.loader.end_time(time), ..self }
    }

    /// Sets any field of the case file, as [`Loader::set`] does.
    pub fn set(self, path: impl Into<String>, value: impl ToString) -> Self {
        Self { loader: self.loader.set(path, value), ..self }
    }

    /// Checks the case.
    pub fn build(&self) -> Result<Case> {
        if self.axes.len() > AXIS_NAMES.len() {
            return Err(Diagnostic::new("a grid has at most three axes").into());
        }
        let axes = AXIS_NAMES.iter().zip(&self.axes).map(|(name, axis)| format!("{name}: {axis}"));
        let bodies = self.bodies.iter().enumerate().map(|(index, body)| body.text(index));
        let fields = [
            "format: 1".into(),
            format!("grid: ({})", lines(axes)),
            format!("initial: {}", self.initial.as_deref().unwrap_or("None")),
            format!("patches: [{}]", lines(self.patches.iter().cloned())),
            format!("bodies: [{}]", lines(bodies)),
            format!("output: (probes: [{}])", lines(self.probes.iter().cloned())),
        ];
        let shapes: Vec<_> = self.bodies.iter().map(|body| body.shape.clone()).collect();
        self.loader.parse_with(&format!("Case({})", lines(fields)), Path::new("case"), &shapes)
    }
}

impl BodyBuilder {
    /// A fixed body at the origin.
    pub fn new(name: &str, shape: Shape) -> Self {
        Self { shape, fields: vec![("name".into(), quoted(name))] }
    }

    /// Puts the shape's own origin at `position`.
    pub fn at<const D: usize>(self, position: [f64; D]) -> Self {
        self.set("position", vector(position))
    }

    /// Lets the gas, gravity and collisions move the body, which has this `density`.
    pub fn free(self, density: f64) -> Self {
        self.set("motion", "Free").set("density", format!("{density:?}"))
    }

    /// Sets the velocity at the start.
    pub fn velocity<const D: usize>(self, velocity: [f64; D]) -> Self {
        self.set("velocity", vector(velocity))
    }

    /// Sets any `field` of a body to `value`, which is RON.
    pub fn set(mut self, field: &str, value: impl ToString) -> Self {
        self.fields.retain(|(name, _)| name != field);
        self.fields.push((field.into(), value.to_string()));
        self
    }

    fn text(&self, index: usize) -> String {
        let fields = self.fields.iter().map(|(name, value)| format!("{name}: {value}, "));
        format!("({}shape: Given({index}))", fields.collect::<String>())
    }
}

fn vector<const D: usize>(components: [f64; D]) -> String {
    format!("({})", components.map(|component| format!("{component:?}")).join(", "))
}

fn lines(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().map(|item| format!("\n{item},")).collect()
}

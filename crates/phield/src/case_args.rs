//! The arguments that name a case and change it, which `check` and `run` share.

use std::path::PathBuf;

use clap::ValueHint;
use fsi_case::{Case, Loader};

use crate::failure::Failure;
use crate::terminal;

#[derive(clap::Args)]
pub struct CaseArgs {
    /// The case file
    #[arg(value_name = "CASE.ron", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,

    /// Multiply the grid's spacing by K; 0.5 refines
    #[arg(long, value_name = "K", value_parser = positive, allow_negative_numbers = true)]
    coarsen: Option<f64>,

    /// End at time T instead of the case's end_time
    #[arg(long, value_name = "T", value_parser = non_negative, allow_negative_numbers = true)]
    end_time: Option<f64>,

    /// Override a value of the case, as in gas.gamma=1.3 or bodies.ball.density=50; may be repeated
    #[arg(long, value_name = "PATH=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

impl CaseArgs {
    /// The checked case, for a run that `ranks` processes share.
    pub fn load(&self, ranks: usize) -> Result<Case, Failure> {
        let mut loader = Loader::new().ranks(ranks).coarsen(self.coarsen.unwrap_or(1.0));
        for (path, value) in &self.set {
            loader = loader.set(path, value);
        }
        if let Some(time) = self.end_time {
            loader = loader.end_time(time);
        }
        Ok(loader.load(&self.path)?)
    }
}

/// Shows the case's warnings on standard error.
pub fn show_warnings(case: &Case) {
    for warning in case.warnings() {
        terminal::tell(warning.render(true));
    }
}

pub fn non_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or("expected zero or a positive number, such as 0.5")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = non_negative(text).ok().filter(|&number| number > 0.0);
    number.ok_or("expected a positive number, such as 0.5")
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (path, value) = text.split_once('=').ok_or("expected PATH=VALUE, as in gas.gamma=1.3")?;
    Ok((path.into(), value.into()))
}

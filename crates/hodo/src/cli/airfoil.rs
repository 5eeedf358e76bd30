//! `hodo airfoil`.

use std::path::PathBuf;

use hodo_core::{Airfoil, AirfoilMeasures};
use hodo_doc::{Edit, History};
use serde_json::{Value, json};

use super::change;
use super::failure::Failure;
use super::input::{self, PathName};
use super::number::finite;
use super::table::{json_line, number};

#[derive(clap::Args)]
pub(super) struct Section {
    /// The drawing, or coordinates in .dat
    file: PathBuf,
    /// The path: its name, or its number counted from 0
    #[arg(long, value_name = "I", default_value = "0")]
    path: PathName,
    /// Give it this thickness, as a share of the chord such as 0.12 or 12%
    #[arg(long, value_name = "T", value_parser = share, allow_hyphen_values = true)]
    thickness: Option<f64>,
    /// Give it this camber, in the same way
    #[arg(long, value_name = "C", value_parser = share, allow_hyphen_values = true)]
    camber: Option<f64>,
    /// Write that path to .dat, or the whole drawing to any other kind of file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the measures as JSON
    #[arg(long)]
    json: bool,
}

fn share(text: &str) -> Result<f64, String> {
    text.strip_suffix('%').map_or_else(|| finite(text), |percent| Ok(finite(percent)? / 100.0))
}

impl Section {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let mut history = History::new(input::read(&self.file)?);
        let path = self.path.find(history.document(), &self.file)?;
        let measure = |history: &History| {
            Airfoil::new(&history.document().paths[path].path).map_err(|cause| {
                Failure::Failed(format!("{}: path {}: {cause}", self.file.display(), path))
            })
        };
        if self.thickness.or(self.camber).is_some() {
            let (foil, pins) = (measure(&history)?, history.document().paths[path].pins());
            let now = foil.measures();
            let (thickness, camber) =
                (self.thickness.unwrap_or(now.thickness), self.camber.unwrap_or(now.camber));
            change::make(
                &mut history,
                Edit::Reshape(path, foil.reshaped(thickness, camber, &pins)?).into(),
            )?;
        }
        let (measures, document) = (measure(&history)?.measures(), history.document());
        match self.output.as_deref() {
            Some(file) if super::output::is_dat(file) => {
                super::output::export(&document.excerpt(&[path], &[]), file)?;
            }
            other => super::output::write(document, other)?,
        }
        Ok(if self.json { json_line(&report(measures)) } else { describe(measures) })
    }
}

pub(super) fn report(measures: AirfoilMeasures) -> Value {
    let AirfoilMeasures {
        chord,
        thickness,
        thickness_at,
        camber,
        camber_at,
        nose_radius,
        tail_gap,
        ..
    } = measures;
    json!({
        "chord": chord, "thickness": thickness, "thickness_at": thickness_at, "camber": camber,
        "camber_at": camber_at, "nose_radius": nose_radius, "tail_gap": tail_gap,
    })
}

pub(super) fn describe(measures: AirfoilMeasures) -> String {
    let AirfoilMeasures {
        thickness, thickness_at, camber, camber_at, nose_radius, tail_gap, ..
    } = measures;
    format!(
        "Airfoil with a chord of {}. As shares of that: thickness {thickness:.6} at {thickness_at:.3}, \
         camber {camber:.6} at {camber_at:.3}, nose radius {nose_radius:.6}, tail gap {tail_gap:.6}\n",
        number(measures.chord)
    )
}

//! `hodo orthogonal`.

use std::path::PathBuf;

use serde_json::json;

use super::failure::Failure;
use super::input::Choice;
use super::number::finite;
use super::table::{json_line, pairs, points, row, table};

#[derive(clap::Args)]
pub(super) struct Orthogonal {
    /// The drawing
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// List the orthogonal PH cubics from the origin with speed A + Bt + Ct², not the orthonormal basis
    #[arg(long, value_name = "A,B,C", value_parser = finite, value_delimiter = ',', allow_hyphen_values = true)]
    speed: Option<Vec<f64>>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Orthogonal {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let curve = self.choice.read(&self.file)?.2.polynomial();
        let curves = match self.speed.as_deref() {
            None => curve.orthogonal_basis(),
            Some(&[a, b, c]) => curve.orthogonal_ph_cubics([a, b, c])?,
            Some(_) => return Err(Failure::usage("--speed takes three numbers, A,B,C")),
        };
        if self.json {
            let curves = curves.iter().map(|c| json!({ "control_points": pairs(c.bernstein()) }));
            return Ok(json_line(&json!({ "curves": curves.collect::<Vec<_>>() })));
        }
        let rows = curves.iter().zip(1..).map(|(c, k)| vec![format!("{k}"), points(c.bernstein())]);
        Ok(table(std::iter::once(row(["curve", "control points"])).chain(rows)))
    }
}

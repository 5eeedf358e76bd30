//! `hodo compare`.

use std::path::PathBuf;

use hodo_core::{Comparison, Preimage, Segment};
use serde_json::json;

use super::failure::{Failure, tell};
use super::input::{Choice, PathName};
use super::table::{json_line, number, pair, point, row, table};

#[derive(clap::Args)]
pub(super) struct Compare {
    /// The first drawing
    a: PathBuf,
    /// The second drawing, which may be the same file
    b: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// The path in B [default: as in A]
    #[arg(long, value_name = "I")]
    path_b: Option<PathName>,
    /// The segment in B [default: as in A]
    #[arg(long, value_name = "J")]
    segment_b: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let other = Choice {
            path: self.path_b.as_ref().unwrap_or(&self.choice.path).clone(),
            segment: self.segment_b.unwrap_or(self.choice.segment),
        };
        let ((a, _, first), (b, _, mut second)) =
            (self.choice.read(&self.a)?, other.read(&self.b)?);
        if a.units != b.units {
            let (to, from) = (a.units.symbol(), b.units.symbol());
            if let Some((new, old)) = a.units.millimetres().zip(b.units.millimetres()) {
                tell("note", format!("B is converted from {from} to {to}"));
                second = scaled(&second, old / new)?;
            } else {
                tell("note", format!("A is in {to} and B in {from}; their numbers are compared"));
            }
        }
        let found = Comparison::between(&first, &second);
        if self.json {
            return Ok(json_line(&json!({
                "distance": found.distance,
                "shape_distance": found.shape_distance,
                "preimage_distance": found.preimage_distance,
                "angle": found.angle,
                "inner_product": pair(found.inner_product),
            })));
        }
        let shape =
            found.shape_distance.map_or("none: a curve ends where it starts".into(), number);
        let angle = found.angle.map_or("none: a curve is a point at the origin".into(), |angle| {
            format!("{} ({}°)", number(angle), number(angle.to_degrees()))
        });
        Ok(table([
            row(["distance", &number(found.distance)]),
            row(["shape distance", &shape]),
            row(["pre-image distance", &number(found.preimage_distance)]),
            row(["angle", &angle]),
            row(["inner product", &point(found.inner_product)]),
        ]))
    }
}

fn scaled(segment: &Segment, factor: f64) -> Result<Segment, Failure> {
    let w: Vec<_> = segment.preimage.coefficients().iter().map(|w| w * factor.sqrt()).collect();
    Ok(Segment::new(segment.start * factor, Preimage::new(&w)?))
}

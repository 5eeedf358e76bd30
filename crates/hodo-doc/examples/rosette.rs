//! Turns a kurbo curve into a PH path, repeats it exactly round a circle, and prints that as SVG.
//!
//! `cargo run -p hodo-doc --example rosette > rosette.svg`

use std::error::Error;
use std::f64::consts::TAU;
use std::io::Write;

use hodo_core::{Complex, Similarity};
use hodo_doc::{Document, ExportOptions, Format, NamedPath, Progress, Units};

const PETALS: u32 = 7;

fn main() -> Result<(), Box<dyn Error>> {
    let edge = kurbo::BezPath::from_svg("M 10 0 C 20 12 38 12 50 0")?;
    let edge = hodo_doc::from_kurbo(&edge, 0.001)?.pop().ok_or("the curve has no length")?;
    let other = edge.transformed(Similarity::reflection(Complex::ZERO, Complex::ONE)).reversed();
    let petal = edge.joined(&other, 0.001)?.closed(0.001)?;
    eprintln!("Each petal is {:.4} mm round.", petal.arc_length());

    let turn = |i| Similarity::rotation(TAU * f64::from(i) / f64::from(PETALS), Complex::ZERO);
    let petals = (0..PETALS).map(|i| NamedPath::new(None, petal.transformed(turn(i))));
    let rosette = Document::new(Units::Millimetres, petals.collect());
    let svg = hodo_doc::export_bytes(
        &rosette,
        Format::Svg,
        &ExportOptions::default(),
        &Progress::default(),
    )?;
    Ok(std::io::stdout().write_all(&svg.bytes)?)
}

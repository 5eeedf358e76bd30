//! The time from a sheet of parts to its G-code, and how that grows with their number.

use std::error::Error;
use std::f64::consts::TAU;
use std::time::Instant;

use hodo_core::{Complex, Node, Path};
use hodo_doc::{
    Dialect, Document, ExportOptions, Format, Mark, MarkKind, NamedPath, Operation, OperationKind,
    Progress, Target, Units,
};

type Outcome<T> = Result<T, Box<dyn Error>>;

const RUNS: usize = 3;

fn main() -> Outcome<()> {
    println!("{:8}{:>7}{:>10}{:>10}{:>8}", "", "parts", "lines", "seconds", "growth");
    for (name, dialect) in [("laser", Dialect::GrblLaser), ("router", Dialect::Grbl)] {
        let mut last = None;
        for count in [500, 5000] {
            let (document, mut options) = (sheet(count, dialect)?, ExportOptions::default());
            options.dialect = Some(dialect);
            let (mut best, mut lines) = (f64::INFINITY, 0);
            for _ in 0..RUNS {
                let start = Instant::now();
                let program = hodo_doc::export_bytes(
                    &document,
                    Format::Gcode,
                    &options,
                    &Progress::default(),
                )?;
                best = best.min(start.elapsed().as_secs_f64());
                lines = program.bytes.iter().filter(|byte| **byte == b'\n').count();
            }
            let growth =
                last.replace(best).map_or(String::new(), |last| format!("{:.1}", best / last));
            println!("{name:8}{count:7}{lines:10}{best:10.3}{growth:>8}");
        }
    }
    Ok(())
}

/// Seeded parts of ten smooth segments in no order, each with a round hole, a square one and two tabs.
fn sheet(count: u32, dialect: Dialect) -> Outcome<Document> {
    let (mut rng, columns) = (fastrand::Rng::with_seed(25), count.isqrt());
    let mut cells: Vec<_> = (0..count).collect();
    rng.shuffle(&mut cells);
    let mut paths = Vec::new();
    for cell in cells {
        let centre = 80.0 * Complex::new((cell % columns).into(), (cell / columns).into());
        let node = |k| {
            Node::Smooth(
                centre + Complex::from_polar(30.0 + 5.0 * rng.f64(), TAU * f64::from(k) / 10.0),
            )
        };
        let corners = [0, 1, 2, 3].map(|k| Node::Corner(centre - 12.0 + 7.0 * Complex::I.powi(k)));
        paths.push(Path::through(&Vec::from_iter((0..10).map(node)), true)?);
        paths.push(Path::arc(centre + 16.0, Complex::I, 5.0, TAU, 1e-3)?);
        paths.push(Path::through(&corners, true)?);
    }
    let named = paths.into_iter().map(|path| NamedPath::new(None, path));
    let mut document = Document::new(Units::Millimetres, named.collect());
    let tabs = |i| Mark::spread(MarkKind::Tab, &document.paths[i], document.whole(i), 2);
    document.marks = (0..document.paths.len()).step_by(3).flat_map(tabs).collect();
    let mut cut = Operation::new(Target::Layer(String::new()), OperationKind::Cut);
    (cut.kerf, cut.lead_in) = (Some(0.2), Some(2.0));
    if dialect != Dialect::GrblLaser {
        (cut.kerf, cut.lead_in, cut.depth, cut.step_down) =
            (Some(3.0), Some(10.0), Some(6.0), Some(2.0));
    }
    document.operations.push(cut);
    Ok(document)
}

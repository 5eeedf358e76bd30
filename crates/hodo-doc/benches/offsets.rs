//! Trimmed offsets beside cavalier_contours, which gets the same outlines as arcs within 0.001 mm.
//!
//! Each side builds its own index, and the fastest of several runs counts. A run takes different
//! outlines with the same total size: one small outline, repeated, would be learnt by the
//! processor's caches and branch predictor.

use std::error::Error;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::{Duration, Instant};

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};
use hodo_core::{Complex, Corners, Node, Path};
use hodo_doc::{Document, ExportOptions, Format, NamedPath, Progress, Units};

type Outcome<T> = Result<T, Box<dyn Error>>;

const TOLERANCE: f64 = 0.001;
const TOTAL: usize = 10_000;
const PATIENCE: Duration = Duration::from_millis(1500);

fn main() -> Outcome<()> {
    println!(
        "{:16}{:>9}{:>9}{:>7}{:>10}{:>12}{:>8}{:>8}{:>12}",
        "", "segments", "arcs", "loops", "Hodo ms", "cavalier ms", "faster", "growth", "length off"
    );
    for (name, is_smooth, distance) in [
        ("smooth, 0.5 mm", true, 0.5),
        ("smooth, 8 mm", true, 8.0),
        ("smooth, -8 mm", true, -8.0),
        ("polygon, 8 mm", false, 8.0),
    ] {
        let mut last = None;
        for count in [100, 1000, TOTAL] {
            let paths = (0..TOTAL / count).map(|seed| outline(count, is_smooth, seed));
            let paths = paths.collect::<Outcome<Vec<_>>>()?;
            let polylines = paths.iter().map(as_arcs).collect::<Outcome<Vec<_>>>()?;
            let ours = time(&paths, |path| path.trimmed_offset(distance, Corners::Round));
            // Its positive side is the left.
            let theirs = time(&polylines, |arcs| arcs.parallel_offset(-distance));
            let (path, arcs) = (&paths[0], &polylines[0]);
            let trimmed = path.trimmed_offset(distance, Corners::Round);
            let pieces = trimmed.contours.iter().flat_map(|contour| &contour.pieces);
            let steps = pieces.flat_map(|piece| {
                (0..64).map(|i| {
                    piece.point(f64::from(i + 1) / 64.0) - piece.point(f64::from(i) / 64.0)
                })
            });
            let length: f64 = steps.map(Complex::norm).sum();
            let peer: f64 =
                arcs.parallel_offset(-distance).iter().map(PlineSource::path_length).sum();
            let growth =
                last.replace(ours).map_or(String::new(), |last| format!("{:.1}", ours / last));
            println!(
                "{name:16}{count:9}{:9}{:7}{ours:10.3}{theirs:12.3}{:8.1}{growth:>8}{:12.1e}",
                arcs.vertex_count(),
                trimmed.contours.len(),
                theirs / ours,
                length / peer - 1.0
            );
        }
    }
    Ok(())
}

/// In milliseconds for each input.
fn time<T, R>(inputs: &[T], work: impl Fn(&T) -> R) -> f64 {
    let (start, mut best) = (Instant::now(), Duration::MAX);
    while start.elapsed() < PATIENCE {
        let run = Instant::now();
        inputs.iter().for_each(|input| drop(black_box(work(input))));
        best = best.min(run.elapsed());
    }
    best.as_secs_f64() * 1e3 / inputs.len() as f64
}

/// A seeded ring in steps of about 10 mm, with bays and a corner at every tenth node.
fn outline(count: usize, is_smooth: bool, seed: usize) -> Outcome<Path> {
    let mut rng = fastrand::Rng::with_seed(seed as u64);
    let node = |i: usize| {
        let radius =
            7.0 * count as f64 / TAU + 12.0 * (i as f64 * TAU / 10.0).sin() + 5.0 * rng.f64();
        let at = Complex::from_polar(radius, TAU * i as f64 / count as f64);
        if is_smooth && i % 10 != 3 { Node::Smooth(at) } else { Node::Corner(at) }
    };
    Ok(Path::through(&(0..count).map(node).collect::<Vec<_>>(), true)?)
}

/// By way of the polyline of a DXF export.
fn as_arcs(path: &Path) -> Outcome<Polyline> {
    let document = Document::new(Units::Millimetres, vec![NamedPath::new(None, path.clone())]);
    let mut options = ExportOptions::default();
    (options.arcs, options.tolerance) = (true, Some(TOLERANCE));
    let text = String::from_utf8(
        hodo_doc::export_bytes(&document, Format::Dxf, &options, &Progress::default())?.bytes,
    )?;
    let lines: Vec<_> =
        text.lines().map(str::trim).skip_while(|line| *line != "AcDbPolyline").skip(1).collect();
    let mut vertices: Vec<[f64; 3]> = Vec::new();
    for group in lines.chunks(2).take_while(|group| group[0] != "0") {
        match (group[0], vertices.last_mut()) {
            ("10", _) => vertices.push([group[1].parse()?, 0.0, 0.0]),
            ("20", Some([_, y, _])) => *y = group[1].parse()?,
            ("42", Some([_, _, bulge])) => *bulge = group[1].parse()?,
            _ => {}
        }
    }
    let mut polyline = Polyline::new_closed();
    vertices.into_iter().for_each(|[x, y, bulge]| polyline.add(x, y, bulge));
    Ok(polyline)
}

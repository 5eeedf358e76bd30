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
use hodo_core::{Complex, Corners, Inside, Material, Node, Offset, Path};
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
    // An argument chooses the parts whose names hold it.
    let only = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let cases: [(_, fn(_, _) -> _, _); 6] = [
        ("smooth, 0.5 mm", smooth, 0.5),
        ("smooth, 8 mm", smooth, 8.0),
        ("smooth, -8 mm", smooth, -8.0),
        ("polygon, 8 mm", polygon, 8.0),
        ("polygon, -8 mm", polygon, -8.0),
        ("jagged, 8 mm", jagged, 8.0),
    ];
    for (name, outline, distance) in cases.into_iter().filter(|case| case.0.contains(&only)) {
        let mut last = None;
        for count in [100, 1000, TOTAL] {
            let paths = (0..TOTAL / count).map(|seed| outline(count, seed));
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
    if "crowds".contains(&only) { crowds() } else { Ok(()) }
}

/// Drawings in which many pieces meet in one place.
fn crowds() -> Outcome<()> {
    let corner = |k| Node::Corner(Complex::from_polar(100.0, TAU * f64::from(k) / 20_000.0));
    let polygon = Path::through(&Vec::from_iter((0..20_000).map(corner)), true)?;
    let circle = |radius: f64| Path::arc(radius.into(), Complex::I, radius, TAU, TOLERANCE);
    let rings = (1..=1500).map(|k| circle(k.into())).collect::<Result<Vec<_>, _>>()?;
    for (name, paths, distance) in [
        (
            "20,000 sides, shrunk to the centre",
            vec![polygon.clone()],
            -100.0 * (TAU / 40_000.0).cos(),
        ),
        ("20,000 sides, shrunk nearly as far", vec![polygon], -99.9),
        ("1,500 concentric circles", rings.clone(), 0.1),
        ("the same, grown into one", rings, 3.0),
        ("300 identical circles", vec![circle(50.0)?; 300], 0.1),
    ] {
        let (mut material, offset) = (Material::default(), Offset::new(distance, Corners::Round));
        paths.iter().for_each(|path| material.add([path], Inside::NonZero, None));
        let whole = time(&[&material], |material| offset.of_material(material));
        let delays =
            [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| delay(&offset, &material, share * whole));
        let longest = delays.into_iter().fold(0.0, f64::max);
        println!("{name:40}{whole:8.0} ms, and stops within {longest:.0} ms of Cancel");
    }
    Ok(())
}

/// For how many milliseconds an offset goes on, if it is cancelled after so many.
fn delay(offset: &Offset, material: &Material, after: f64) -> f64 {
    let (mut offset, progress) = (offset.clone(), hodo_doc::Progress::default());
    offset.cancel = progress.flag();
    let cancelled = std::thread::scope(|scope| {
        scope.spawn(|| offset.of_material(material));
        std::thread::sleep(Duration::from_secs_f64(after / 1e3));
        progress.cancel();
        Instant::now()
    });
    cancelled.elapsed().as_secs_f64() * 1e3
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

fn smooth(count: usize, seed: usize) -> Outcome<Path> {
    outline(count, true, seed)
}

fn polygon(count: usize, seed: usize) -> Outcome<Path> {
    outline(count, false, seed)
}

/// A seeded ring with a node every 2 mm, each up to 4 mm off the circle.
fn jagged(count: usize, seed: usize) -> Outcome<Path> {
    let mut rng = fastrand::Rng::with_seed(seed as u64);
    let node = |i: usize| {
        let radius = 2.0 * count as f64 / TAU + 4.0 * rng.f64();
        Node::Corner(Complex::from_polar(radius, TAU * i as f64 / count as f64))
    };
    Ok(Path::through(&(0..count).map(node).collect::<Vec<_>>(), true)?)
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

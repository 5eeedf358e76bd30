//! Documents that the tests share.

use fastrand::Rng;
use hodo_core::{Complex, Path, Preimage, Segment};
use hodo_doc::{Document, FileError, Format, ImportOptions, Loaded, NamedPath, Progress, Units};

pub const FROZEN: &str = include_str!("../frozen/version-1.hodo");

pub fn c(re: f64, im: f64) -> Complex {
    Complex::new(re, im)
}

/// A point of the square [−1, 1]².
pub fn point(rng: &mut Rng) -> Complex {
    c(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0)
}

/// A cubic, quintic or septic of any size and place; some are straight, some come to rest.
pub fn segment(rng: &mut Rng) -> Segment {
    let factor = point(rng) * 10f64.powi(rng.i32(-1..3));
    let mut w: Vec<_> = (0..rng.usize(2..5)).map(|_| point(rng)).collect();
    match rng.u8(..8) {
        0 => w.iter_mut().for_each(|w| w.im = 0.0),
        1 => w[0] = Complex::ZERO,
        2 => {
            let (root, a, b) = (rng.f64(), w[0], w[1]);
            w = vec![-root * a, ((1.0 - root) * a - root * b) / 2.0, (1.0 - root) * b];
        }
        _ => {}
    }
    w.iter_mut().for_each(|w| *w *= factor);
    Segment::new(point(rng) * 10.0 * factor.norm_sqr(), Preimage::new(&w).unwrap())
}

pub fn drawing(paths: impl IntoIterator<Item = Path>) -> Document {
    let paths = paths.into_iter().map(|path| NamedPath::new(None, path));
    Document::new(Units::Millimetres, paths.collect())
}

pub fn load(bytes: impl AsRef<[u8]>, format: Format) -> Result<Loaded, FileError> {
    load_with(bytes, format, |_| {})
}

/// Checks that `result` is an error whose text has every one of `parts`.
#[track_caller]
pub fn assert_refused<T>(result: Result<T, FileError>, parts: &[&str]) {
    let Err(error) = result else { panic!("accepted, but expected {parts:?}") };
    let message = error.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

/// `count + 1` points of each segment.
pub fn points_of(path: &Path, count: u32) -> impl Iterator<Item = Complex> {
    let steps = move |s: &Segment| {
        let points = s.control_points();
        (0..=count).map(move |i| points.point(f64::from(i) / f64::from(count)))
    };
    path.segments().iter().flat_map(steps)
}

pub fn distance_to(path: &Path, point: Complex) -> f64 {
    let distances = path.segments().iter().map(|s| (s.point(s.nearest(point)) - point).norm());
    distances.fold(f64::INFINITY, f64::min)
}

/// By kurbo's search, which shares nothing with ours.
pub fn distance_to_cubics(cubics: &kurbo::BezPath, point: Complex) -> f64 {
    use kurbo::ParamCurveNearest;
    let squares =
        cubics.segments().map(|s| s.nearest((point.re, point.im).into(), 1e-12).distance_sq);
    squares.fold(f64::INFINITY, f64::min).sqrt()
}

pub fn import_svg(text: &str, tolerance: f64) -> Result<Loaded, FileError> {
    load_with(text, Format::Svg, |options| options.tolerance = Some(tolerance))
}

/// A drawing without a size, so that the document has its numbers with y negated.
pub fn svg(content: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg'>\n{content}</svg>")
}

/// The text of an export, and its warnings.
pub fn exported(
    document: &Document,
    name: &str,
    set: impl FnOnce(&mut hodo_doc::ExportOptions),
) -> Result<(String, Vec<String>), FileError> {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut options) = (folder.path().join(name), hodo_doc::ExportOptions::default());
    set(&mut options);
    let warnings = hodo_doc::export(document, &file, &options, &Progress::default())?;
    Ok((String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned(), warnings))
}

pub fn load_with(
    bytes: impl AsRef<[u8]>,
    format: Format,
    set: impl FnOnce(&mut ImportOptions),
) -> Result<Loaded, FileError> {
    let mut options = ImportOptions::default();
    set(&mut options);
    hodo_doc::read_bytes(bytes.as_ref(), format, &options, &Progress::default())
}

/// A file of `tests/cases`.
pub fn case(name: &str) -> Loaded {
    case_with(name, |_| {})
}

pub fn case_with(name: &str, set: impl FnOnce(&mut ImportOptions)) -> Loaded {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
    load_with(std::fs::read(&file).unwrap(), Format::of(&file).unwrap(), set).unwrap()
}

/// The public files of one kind in a folder beside the project, if it is there.
pub fn shared(folder: &str, extension: &str) -> Vec<std::path::PathBuf> {
    let shared = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    let Ok(entries) = std::fs::read_dir(shared.join(folder)) else {
        eprintln!("skipped: there is no ../shared/{folder}");
        return Vec::new();
    };
    let files = entries.map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|own| own == extension)).collect()
}

pub fn lengths(loaded: &Loaded) -> Vec<f64> {
    loaded.document.paths.iter().map(|named| named.path.arc_length()).collect()
}

pub fn near(a: Complex, b: Complex) -> bool {
    (a - b).norm() < 1e-9
}

#[track_caller]
pub fn assert_notes(loaded: &Loaded, parts: &[&str]) {
    let notes = loaded.notes.join("\n");
    assert!(parts.iter().all(|part| notes.contains(part)), "{notes:?} lacks one of {parts:?}");
}

pub fn polygon(corners: &[(f64, f64)], closed: bool) -> Path {
    let nodes: Vec<_> = corners.iter().map(|&(x, y)| hodo_core::Node::Corner(c(x, y))).collect();
    Path::through(&nodes, closed).unwrap()
}

/// Half a front, at any place, turn and scale. Its segments are the hem, the side, two for the
/// armhole, the shoulder, two for the neck, and the centre.
pub fn front(rng: &mut Rng) -> Path {
    use hodo_core::Node::{Corner, Smooth};
    let nodes = [
        Corner(c(0., 0.)),
        Corner(c(240., 0.)),
        Corner(c(230., 200.)),
        Smooth(c(180., 270.) + 10.0 * point(rng)),
        Corner(c(190., 390.)),
        Corner(c(80., 430.)),
        Smooth(c(50., 375.)),
        Corner(c(0., 355.)),
    ];
    let (factor, shift) = (
        Complex::from_polar(10f64.powf(3.0 * rng.f64() - 2.0), 7.0 * rng.f64()),
        900.0 * point(rng),
    );
    let placed = nodes.map(|node| match node {
        Smooth(at) => Smooth((at + shift) * factor),
        other => Corner((other.point() + shift) * factor),
    });
    Path::through(&placed, true).unwrap()
}

/// The length from the start of a path to a point of it, by Simpson's rule on the derivative of
/// the control polygon.
pub fn length_by_quadrature(path: &Path, to: hodo_core::PathPoint) -> f64 {
    let one = |(i, segment): (usize, &Segment)| {
        let (points, end) =
            (segment.control_points().to_vec(), if i == to.segment { to.t } else { 1.0 });
        let speed = |t: f64| {
            let mut row: Vec<_> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
            while row.len() > 1 {
                row = row.windows(2).map(|pair| pair[0] + t * (pair[1] - pair[0])).collect();
            }
            (points.len() - 1) as f64 * row[0].norm()
        };
        let weight = |k: u32| if k.is_multiple_of(1000) { 1.0 } else { f64::from(2 + 2 * (k % 2)) };
        (0..=1000).map(|k| weight(k) * speed(end * f64::from(k) / 1000.0)).sum::<f64>() * end
            / 3000.0
    };
    path.segments()[..=to.segment].iter().enumerate().map(one).sum()
}

/// Drags a point of a span by a share of the span's length. Only its ends are locked.
pub fn drag(
    document: &Document,
    span: hodo_doc::Span,
    at: f64,
    by: Complex,
) -> hodo_doc::change::Change {
    let place = document.locate(span).unwrap();
    let named = &document.paths[place.path];
    let to = named.span_base(place).unwrap().shape().point(at) + by * place.length(&named.path);
    let mut how = hodo_core::SpanModification::new(hodo_core::SpanMethod::Drag { at, to });
    how.locks = hodo_core::Locks::new(true, false, false);
    hodo_doc::change::Change::ModifySpan(span, how.into())
}

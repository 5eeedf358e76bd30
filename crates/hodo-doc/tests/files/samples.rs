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

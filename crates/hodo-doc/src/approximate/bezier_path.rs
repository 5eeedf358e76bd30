//! Conversion to and from kurbo, in which most Rust programs keep their curves.

use hodo_core::{Complex, Path, Segment};
use kurbo::{BezPath, PathEl, PathSeg, Point};

use crate::approximate::{self, Cubic, Outline, Piece};
use crate::limits::{MOST_OUTPUT, check_point, check_positive};
use crate::{FileError, MOST_SEGMENTS, Progress, Units};

fn fit<S: approximate::Shape>(
    outlines: &[Outline],
    tolerance: f64,
    most: usize,
) -> Result<Vec<Vec<S>>, FileError> {
    check_positive("tolerance", Some(tolerance))?;
    outlines
        .iter()
        .flat_map(|outline| &outline.pieces)
        .flat_map(Piece::landmarks)
        .try_for_each(check_point)?;
    let tolerance =
        approximate::tolerance(Some(tolerance), Outline::extent(outlines), Units::Pixels)?;
    Ok(approximate::approximate(outlines, tolerance, most, &Progress::default())?.chains)
}

/// Lines and cubics within `tolerance` of a path, with all its nodes. Coordinates stay as they are.
pub fn to_kurbo(path: &Path, tolerance: f64) -> Result<BezPath, FileError> {
    let cubics = fit::<Cubic>(&[Outline::offset(path, 0.0).0], tolerance, MOST_OUTPUT)?.concat();
    let point = |z: Complex| Point::new(z.re, z.im);
    let element = |cubic: &Cubic| match cubic.points.map(point) {
        [.., end] if cubic.is_line => PathEl::LineTo(end),
        [_, first, second, end] => PathEl::CurveTo(first, second, end),
    };
    let start = PathEl::MoveTo(point(path.segments()[0].start));
    Ok([start]
        .into_iter()
        .chain(cubics.iter().map(element))
        .chain(path.is_closed().then_some(PathEl::ClosePath))
        .collect())
}

/// A path of PH quintics within `tolerance` of each subpath that has a length.
///
/// ```
/// use kurbo::Shape;
///
/// let circle = kurbo::Circle::new((0.0, 0.0), 10.0).to_path(1e-6);
/// let paths = hodo_doc::from_kurbo(&circle, 1e-4)?;
/// assert!(paths[0].is_closed() && (paths[0].arc_length() - 62.8319).abs() < 1e-3);
///
/// let back = hodo_doc::to_kurbo(&paths[0], 1e-4)?;
/// assert!((back.area() - 314.159).abs() < 0.01);
/// # Ok::<(), hodo_doc::FileError>(())
/// ```
pub fn from_kurbo(path: &BezPath, tolerance: f64) -> Result<Vec<Path>, FileError> {
    let complex = |p: Point| Complex::new(p.x, p.y);
    let (mut outlines, mut start, mut from) = (vec![Outline::default()], Point::ZERO, Point::ZERO);
    for element in path.elements() {
        if let PathEl::MoveTo(to) = *element {
            start = to;
        }
        let (piece, to) = match *element {
            PathEl::MoveTo(to) => (None, to),
            PathEl::LineTo(to) => (Some(PathSeg::Line(kurbo::Line::new(from, to))), to),
            PathEl::QuadTo(a, to) => (Some(PathSeg::Quad(kurbo::QuadBez::new(from, a, to))), to),
            PathEl::CurveTo(a, b, to) => {
                (Some(PathSeg::Cubic(kurbo::CubicBez::new(from, a, b, to))), to)
            }
            PathEl::ClosePath => {
                ((from != start).then(|| PathSeg::Line(kurbo::Line::new(from, start))), start)
            }
        };
        from = to;
        let last = outlines.len() - 1;
        match piece {
            Some(PathSeg::Line(line)) => {
                outlines[last].pieces.push(Piece::Line(complex(line.p0), complex(line.p1)))
            }
            Some(curve) => {
                let kurbo::CubicBez { p0, p1, p2, p3 } = curve.to_cubic();
                Piece::push_cubic(&mut outlines[last].pieces, [p0, p1, p2, p3].map(complex));
            }
            None => {}
        }
        if matches!(element, PathEl::MoveTo(_) | PathEl::ClosePath) {
            outlines[last].closed = *element == PathEl::ClosePath;
            outlines.push(Outline::default());
        }
    }
    outlines.retain(|outline| !outline.pieces.is_empty());
    let chains = fit::<Segment>(&outlines, tolerance, MOST_SEGMENTS)?.into_iter().zip(&outlines);
    chains.filter_map(|(chain, outline)| approximate::path(chain, outline).transpose()).collect()
}

//! Which curves lie inside which.

use hodo_core::{Complex, Path};

use super::boxes::Boxes;

/// A polygon follows its curve within this share of the curve's size.
pub(crate) const FLATNESS: f64 = 1e-4;
/// A curve may stick out of its holder by this share of the holder's size, as where the two touch.
const STICKING_OUT: f64 = 4.0 * FLATNESS;
/// So many points of a curve are tested against a holder.
const SAMPLES: usize = 7;

/// A stand-in for a curve.
pub(crate) struct Polygon {
    points: Vec<Complex>,
    bounds: [Complex; 2],
    /// Positive anticlockwise, and 0 for an open curve.
    pub area: f64,
}

impl Polygon {
    pub fn new(points: Vec<Complex>, closed: bool) -> Self {
        let first = points.first().copied().unwrap_or_default();
        let bounds = points.iter().fold([first; 2], |[low, high], p| {
            let low = Complex::new(low.re.min(p.re), low.im.min(p.im));
            [low, Complex::new(high.re.max(p.re), high.im.max(p.im))]
        });
        let triangles =
            points.windows(2).map(|p| ((p[0] - first).conj() * (p[1] - first)).im / 2.0);
        let area = if closed { triangles.sum() } else { 0.0 };
        Self { points, bounds, area }
    }

    pub fn of_path(path: &Path) -> Self {
        let [low, high] = path.bounds();
        let mut points = Vec::new();
        for segment in path.segments() {
            let steps =
                segment.control_points().steps_within(FLATNESS * (high - low).norm()).clamp(2, 256);
            points.extend((0..steps).map(|k| segment.point(k as f64 / steps as f64)));
        }
        points.extend(path.segments().last().map(|last| last.end()));
        Self::new(points, path.is_closed())
    }

    fn holds(&self, inner: &Self) -> bool {
        let slack = STICKING_OUT * (self.bounds[1] - self.bounds[0]).norm();
        let margins = [inner.bounds[0] - self.bounds[0], self.bounds[1] - inner.bounds[1]];
        let samples = || inner.points.iter().step_by(inner.points.len().div_ceil(SAMPLES).max(1));
        // The same loop drawn twice holds neither of its copies.
        self.area.abs() > inner.area.abs() * (1.0 + STICKING_OUT)
            && margins.iter().all(|margin| margin.re.min(margin.im) >= -slack)
            && samples().all(|&point| self.encloses(point) || self.touches(point, slack))
    }

    fn sides(&self) -> impl Iterator<Item = (Complex, Complex)> {
        self.points.iter().copied().zip(self.points.iter().copied().cycle().skip(1))
    }

    /// Whether a ray from the point crosses an odd number of sides.
    fn encloses(&self, p: Complex) -> bool {
        let crosses = |(a, b): &(Complex, Complex)| {
            (a.im > p.im) != (b.im > p.im) && (((b - a).conj() * (p - a)).im > 0.0) == (b.im > a.im)
        };
        self.sides().filter(crosses).count() % 2 == 1
    }

    fn touches(&self, p: Complex, slack: f64) -> bool {
        let foot =
            |(a, b): (Complex, Complex)| a + (b - a) * ((p - a) / (b - a)).re.clamp(0.0, 1.0);
        self.sides().any(|side| (foot(side) - p).norm_sqr() <= slack * slack)
    }
}

/// For each curve, the index of the smallest closed one that it lies in.
pub(crate) fn holders(polygons: &[Polygon]) -> Vec<Option<usize>> {
    let boxes = Boxes::new(polygons.iter().map(|polygon| polygon.bounds));
    let holder = |inner: &Polygon| {
        let mut round = boxes.near((inner.bounds[0] + inner.bounds[1]) / 2.0, 0.0);
        round.retain(|&i| polygons[i].area.abs() > inner.area.abs());
        round.sort_by(|&a, &b| polygons[a].area.abs().total_cmp(&polygons[b].area.abs()));
        round.into_iter().find(|&i| polygons[i].holds(inner))
    };
    polygons.iter().map(holder).collect()
}

/// A curve and then all that hold it, from the inside out.
pub(crate) fn outwards(holders: &[Option<usize>], curve: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(curve), |&i| holders[i])
}

/// Whether a curve lies in an odd number of others.
pub(crate) fn is_hole(holders: &[Option<usize>], curve: usize) -> bool {
    outwards(holders, curve).count().is_multiple_of(2)
}

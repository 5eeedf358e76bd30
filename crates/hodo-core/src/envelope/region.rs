use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use crate::Complex;

/// The clipper rounds to about 10⁻⁹ of the extent, so a ring thinner than this share is its noise.
const ROUNDING: f64 = 1e-8;

/// A part of the plane, as polygons that do not overlap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    pub(crate) polygons: Vec<Vec<Vec<Complex>>>,
}

impl Region {
    /// Each polygon is its outer ring, anticlockwise, then its holes, clockwise.
    /// A ring does not repeat its first point.
    pub fn polygons(&self) -> &[Vec<Vec<Complex>>] {
        &self.polygons
    }

    /// The area, without the holes.
    pub fn area(&self) -> f64 {
        self.polygons.iter().flatten().map(|ring| signed_area(ring)).sum()
    }

    /// The points round which the rings' winding numbers do not sum to zero.
    pub(crate) fn wound_by(rings: impl IntoIterator<Item = Vec<Complex>>) -> Self {
        Self::filled(rings, FillRule::NonZero)
    }

    /// This region less another.
    pub(crate) fn without(self, other: &Self) -> Self {
        let reversed =
            other.polygons.iter().flatten().map(|ring| ring.iter().rev().copied().collect());
        Self::filled(self.polygons.into_iter().flatten().chain(reversed), FillRule::Positive)
    }

    fn filled(rings: impl IntoIterator<Item = Vec<Complex>>, rule: FillRule) -> Self {
        let usable = |ring: &Vec<Complex>| ring.len() > 2 && ring.iter().all(|p| p.is_finite());
        let rings: Vec<_> = rings.into_iter().filter(usable).collect();
        let Some(origin) = rings.first().map(|ring| ring[0]) else { return Self::default() };
        let extent = rings.iter().flatten().map(|p| (p - origin).l1_norm()).fold(0.0, f64::max);
        if !extent.is_normal() {
            return Self::default();
        }
        let to_unit = |p: &Complex| [(p.re - origin.re) / extent, (p.im - origin.im) / extent];
        let unit: Vec<Vec<_>> = rings.iter().map(|r| r.iter().map(to_unit).collect()).collect();
        let back = |ring: &Vec<[f64; 2]>| -> Vec<_> {
            ring.iter().map(|&[x, y]| origin + Complex::new(x, y) * extent).collect()
        };
        let shapes = unit.simplify_shape(rule);
        let polygons = shapes.iter().map(|shape| shape.iter().map(back).collect()).collect();
        let mut region = Self { polygons }.without_cracks(ROUNDING * extent);
        region.polygons.retain(|polygon| mean_width(&polygon[0]) > ROUNDING * extent);
        region
    }

    /// Fills the holes that are on average thinner than `width`, and drops the islands in them.
    pub(crate) fn without_cracks(mut self, width: f64) -> Self {
        let mut cracks = Vec::new();
        for polygon in &mut self.polygons {
            cracks.extend(polygon.extract_if(1.., |hole| mean_width(hole) <= width));
        }
        self.polygons.retain(|polygon| {
            let inner = (polygon[0][0] + polygon[0][1] + polygon[0][2]) / 3.0;
            let is_island = |crack: &Vec<Complex>| {
                signed_area(&polygon[0]) < -signed_area(crack) && encloses(crack, inner)
            };
            !cracks.iter().any(is_island)
        });
        self
    }

    /// Drops the polygons that are thinner than `width` and lie within it of a thicker one.
    pub(crate) fn without_slivers(mut self, width: f64) -> Self {
        let is_thin = |polygon: &mut Vec<Vec<Complex>>| mean_width(&polygon[0]) < width / 2.0;
        let mut thin: Vec<_> = self.polygons.extract_if(.., is_thin).collect();
        let is_near = |&point: &Complex| {
            let mut outline = self.polygons.iter().flatten().flat_map(|ring| edges(ring));
            outline.any(|edge| is_near_edge(point, edge, width))
        };
        thin.retain(|polygon| !polygon[0].iter().all(is_near));
        self.polygons.extend(thin);
        self
    }
}

fn edges(ring: &[Complex]) -> impl Iterator<Item = (Complex, Complex)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Positive for an anticlockwise ring. Measured from its first point, to keep the digits.
fn signed_area(ring: &[Complex]) -> f64 {
    edges(ring).map(|(a, b)| ((a - ring[0]).conj() * (b - ring[0])).im).sum::<f64>() / 2.0
}

fn mean_width(ring: &[Complex]) -> f64 {
    2.0 * signed_area(ring).abs() / edges(ring).map(|(a, b)| (b - a).norm_sqr().sqrt()).sum::<f64>()
}

pub(super) fn is_near_edge(point: Complex, (a, b): (Complex, Complex), distance: f64) -> bool {
    let share = if a == b { 0.0 } else { ((point - a) / (b - a)).re.clamp(0.0, 1.0) };
    (a + (b - a) * share - point).norm_sqr() <= distance * distance
}

/// Whether a ray from `point` crosses the ring an odd number of times.
pub(super) fn encloses(ring: &[Complex], point: Complex) -> bool {
    let crosses = |&(a, b): &(Complex, Complex)| {
        (a.im > point.im) != (b.im > point.im)
            && point.re < a.re + (b.re - a.re) * (point.im - a.im) / (b.im - a.im)
    };
    edges(ring).filter(crosses).count() % 2 == 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::c;

    fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Vec<Complex> {
        vec![c(x, y), c(x + width, y), c(x + width, y + height), c(x, y + height)]
    }

    #[test]
    fn four_bars_make_a_frame_at_any_scale_and_position() {
        for (scale, shift) in [(1.0, 0.0), (1e-30, 0.0), (1e30, -1e33), (1e-3, 1e6)] {
            let bars = [(0., 0., 3., 1.), (0., 2., 3., 1.), (0., 0., 1., 3.), (2., 0., 1., 3.)];
            let place = |p| p * Complex::from_polar(scale, 0.4) + shift;
            let region = Region::wound_by(
                bars.map(|(x, y, w, h)| rectangle(x, y, w, h).into_iter().map(place).collect()),
            );
            let [polygon] = region.polygons() else { panic!("{region:?}") };
            let areas: Vec<_> = polygon.iter().map(|r| signed_area(r) / (scale * scale)).collect();
            assert_eq!(areas.len(), 2);
            assert!((areas[0] - 9.0).abs() < 1e-5 && (areas[1] + 1.0).abs() < 1e-5, "{areas:?}");
        }
    }

    #[test]
    fn rings_without_area_give_nothing() {
        let rings = [vec![], vec![c(1., 1.); 4], rectangle(0., 0., f64::NAN, 1.)];
        assert_eq!(Region::wound_by(rings), Region::default());
        assert_eq!(Region::wound_by([rectangle(0., 0., 5., 0.)]), Region::default());
    }
}

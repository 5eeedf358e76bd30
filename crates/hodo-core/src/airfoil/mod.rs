//! A path as a section of a wing, measured as XFOIL measures it.
//!
//! The *tail* is the middle of the trailing edge, and the *nose* is the point furthest from it. The
//! *chord* joins the two. At each place along the chord the two sides have a height each. Their
//! difference is the thickness there, and their mean is the *mean line*, whose height is the camber.

mod ends;
mod reshape;
mod side;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

use self::side::Side;
use crate::{Complex, Path, Segment};

/// The chord is searched at so many places for a largest value, and then round the best of them.
const STATIONS: u32 = 100;
const REFINEMENTS: u32 = 30;
/// As shares of the chord: the thickest section, and how far the sides may run backwards in all.
const THICKEST: f64 = 0.6;
const BACKWARDS: f64 = 0.1;
/// The thickness at each of these places is at most this share of the largest.
const TAPER: [(f64, f64); 3] = [(0.01, 0.7), (0.95, 0.65), (1.0, 0.45)];
/// A round tail has at most this share of the radius of the nose.
const ROUND_TAIL: f64 = 0.9;
/// Below this thickness and above this camber, a section may have a blunt nose or two like ends,
/// as a curved plate and some rotor blades have. Without camber those are a slot and an ellipse.
const PLATE: (f64, f64) = (0.3, 0.01);
/// In radians: the most that a side turns within a tenth of the chord, away from its ends.
const KNEE: f64 = 0.5;
/// A section that is thicker than a plate is thickest before this. Otherwise it is a lens.
const MIDDLE: f64 = 0.48;
/// A polygon needs so many sides to stand for a curve.
const FEWEST_LINES: usize = 8;
/// A thickness or a camber below this share of the chord is rounding noise.
const NOISE: f64 = 1e-9;

/// A path that has the shape of an airfoil, in any position and of any size.
///
/// ```
/// use hodo_core::{Airfoil, Complex, Node, Path};
///
/// let points = [(60.0, 5.0), (20.0, 6.0), (0.0, 0.0), (20.0, -6.0), (60.0, -5.0)];
/// let mut nodes = vec![Node::Corner(Complex::new(100.0, 0.0))];
/// nodes.extend(points.map(|(x, y)| Node::Smooth(Complex::new(x, y))));
///
/// let thin = Airfoil::new(&Path::through(&nodes, true)?)?.reshaped(0.08, 0.02, &[])?;
/// assert!((Airfoil::new(&thin)?.measures().thickness - 0.08).abs() < 1e-6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Airfoil {
    path: Path,
    nose: Complex,
    tail: Complex,
    /// The upper one first, with the nose at 0 and the tail at 1.
    sides: [Side; 2],
    measures: AirfoilMeasures,
}

/// What an [`Airfoil`] measures. All but the chord are shares of the chord.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AirfoilMeasures {
    /// The distance from the nose to the tail.
    pub chord: f64,
    /// The largest thickness.
    pub thickness: f64,
    /// How far behind the nose that is.
    pub thickness_at: f64,
    /// The height of the mean line where it is furthest from the chord. Below the chord it is negative.
    pub camber: f64,
    /// How far behind the nose that is; 0 if there is no camber.
    pub camber_at: f64,
    /// The radius of curvature at the nose; 0 if that is a corner.
    pub nose_radius: f64,
    /// The distance between the ends of the two sides; 0 if the tail is sharp.
    pub tail_gap: f64,
}

/// Why a path is not an airfoil.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this path is not an airfoil: {0}")]
pub struct NotAnAirfoil(&'static str);

impl Airfoil {
    /// The path is closed, or else has both of its ends at the tail.
    pub fn new(path: &Path) -> Result<Self, NotAnAirfoil> {
        if path.segments().len() < FEWEST_LINES && path.segments().iter().all(Segment::is_straight)
        {
            return Err(NotAnAirfoil("it has only a few straight sides"));
        }
        let ends::Outline { nose, tail, sides, nose_radius, tail_radius } = ends::find(path)?;
        let chord = (tail - nose).norm();
        let measures =
            AirfoilMeasures { chord, nose_radius: nose_radius / chord, ..Default::default() };
        let mut sides = sides.map(|segments| Side::new(&segments, nose, tail));
        if sides[0].travel() + sides[1].travel() > 2.0 + BACKWARDS {
            return Err(NotAnAirfoil("its sides do not run from a nose straight back to a tail"));
        }
        let lift = |side: &Side| [0.1, 0.3, 0.5].map(|x| side.height(x)).iter().sum::<f64>();
        if lift(&sides[0]) < lift(&sides[1]) {
            sides.swap(0, 1);
        }
        let mut foil = Self { path: path.clone(), nose, tail, sides, measures };
        let thickness_at = largest(|x| foil.thickness(x));
        let thickness = foil.thickness(thickness_at);
        if thickness <= NOISE {
            return Err(NotAnAirfoil("it has no thickness"));
        } else if thickness > THICKEST || thickness > PLATE.0 && thickness_at > MIDDLE {
            return Err(NotAnAirfoil("it is too thick for its length"));
        }
        let camber_at = largest(|x| foil.mean(x).abs());
        let (camber, camber_at) = Some((foil.mean(camber_at), camber_at))
            .filter(|found| found.0.abs() > NOISE)
            .unwrap_or_default();
        if foil.sides.iter().any(has_knee) {
            return Err(NotAnAirfoil("a side bends sharply between the nose and the tail"));
        }
        let is_plate = thickness < PLATE.0 && camber.abs() > PLATE.1;
        if !is_plate && tail_radius > ROUND_TAIL * nose_radius {
            return Err(NotAnAirfoil("it has no tail that is sharper than its nose"));
        }
        let taper = &TAPER[usize::from(is_plate)..];
        if taper.iter().any(|&(x, most)| foil.thickness(x) > most * thickness) {
            return Err(NotAnAirfoil("it does not taper to a nose and a tail"));
        }
        let gap = (foil.sides[0].end() - foil.sides[1].end()).norm();
        let tail_gap = if gap > NOISE { gap } else { 0.0 };
        foil.measures =
            AirfoilMeasures { thickness, thickness_at, camber, camber_at, tail_gap, ..measures };
        Ok(foil)
    }

    /// Its thickness, its camber and the rest.
    pub fn measures(&self) -> AirfoilMeasures {
        self.measures
    }

    /// The nose and the tail.
    pub fn chord(&self) -> [Complex; 2] {
        [self.nose, self.tail]
    }

    /// The points of the upper and the lower side at a share of the chord behind the nose.
    pub fn section_at(&self, share: f64) -> [Complex; 2] {
        [0, 1].map(|k| self.placed(Complex::new(share, self.sides[k].height(share))))
    }

    /// At least three points of the path, from the tail over the upper side to the nose and back
    /// underneath. They are crowded at the nose and at the tail, by a cosine of the length.
    pub fn points(&self, count: usize) -> Vec<Complex> {
        let steps = count.max(3) - 1;
        let mut points = self.sides[0].points(steps.div_ceil(2));
        points.reverse();
        points.extend(&self.sides[1].points(steps / 2)[1..]);
        if self.measures.tail_gap == 0.0 {
            points[steps] = points[0];
        }
        points.into_iter().map(|point| self.placed(point)).collect()
    }

    fn thickness(&self, x: f64) -> f64 {
        self.sides[0].height(x) - self.sides[1].height(x)
    }

    fn mean(&self, x: f64) -> f64 {
        self.sides[0].height(x).midpoint(self.sides[1].height(x))
    }

    /// From the frame of the chord to that of the path.
    fn placed(&self, point: Complex) -> Complex {
        self.nose + (self.tail - self.nose) * self.upright(point)
    }

    /// A section whose nose is on the right is mirrored, so that its upper side stays on top.
    fn upright(&self, point: Complex) -> Complex {
        if self.tail.re < self.nose.re { point.conj() } else { point }
    }
}

/// Whether the middle of a side turns as a corner of a plate does, be that sharp or rounded.
fn has_knee(side: &Side) -> bool {
    let point = |k: u32| Complex::new(0.05 * f64::from(k), side.height(0.05 * f64::from(k)));
    let steps = Vec::from_iter((2..18).map(|k| point(k + 1) - point(k)));
    steps.windows(3).any(|steps| (steps[2] / steps[0]).arg().abs() > KNEE)
}

/// Where a function is largest between 0 and 1: the best station, refined by golden section.
fn largest(f: impl Fn(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let station = |i: u32| (1.0 - (PI * f64::from(i) / f64::from(STATIONS)).cos()) / 2.0;
    let values = (1..STATIONS).map(|i| (i, f(station(i))));
    let best = values.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(1, |(i, _)| i);
    // `near` lies between the two ends, and nearer to `to`.
    let (mut from, mut to) = (station(best - 1), station(best + 1));
    let probe = |x: f64| (x, f(x));
    let mut near = probe(from + GOLDEN * (to - from));
    for _ in 0..REFINEMENTS {
        let other = probe(to + GOLDEN * (from - to));
        if other.1 > near.1 {
            (to, near) = (near.0, other);
        } else {
            (from, to) = (to, other.0);
        }
    }
    near.0
}

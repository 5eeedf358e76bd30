//! Giving an airfoil another thickness or camber.
//!
//! The thickness and the mean line are each scaled as a whole, and no point moves along the chord.
//! That is the least change relative to their own sizes, and both keep their places. The least
//! change in distance would be a bump at the thickest point.

use super::{Airfoil, THICKEST};
use crate::{Complex, NoSolution, Path, Segment};

/// As shares of the chord: how nearly the values are met, and the largest camber.
const AIM: f64 = 1e-9;
const NEAR_ENOUGH: f64 = 1e-5;
const MOST_CAMBER: f64 = 0.25;
const MOST_ROUNDS: usize = 8;
/// A mean line that is lower than this is noise, so a new camber takes the shape of a parabola.
const FLAT: f64 = 1e-3;
/// A fixed point within this share of the chord of an end is held.
const AT_THE_END: f64 = 0.05;
/// The step along the chord by which slopes are found.
const STEP: f64 = 1e-6;

impl Airfoil {
    /// Its path with this thickness and this camber, as shares of the chord. It has the same nodes.
    ///
    /// Of the `fixed` points, one at the nose and one at the tail stay where they are.
    pub fn reshaped(
        &self,
        thickness: f64,
        camber: f64,
        fixed: &[Complex],
    ) -> Result<Path, NoSolution> {
        let refuse = |text: String| Err(NoSolution::BadParameter(text));
        if !(thickness > 0.0 && thickness < THICKEST) {
            let most = 100.0 * THICKEST;
            return refuse(format!(
                "the thickness must be above 0 and below {most} % of the chord"
            ));
        } else if !(-MOST_CAMBER..=MOST_CAMBER).contains(&camber) {
            return refuse(format!(
                "the camber must be within ±{} % of the chord",
                100.0 * MOST_CAMBER
            ));
        }
        // The image of a PH curve has to be fitted anew, so later rounds correct the first.
        let (mut least, mut best, mut foil) = (NEAR_ENOUGH, None, self.clone());
        for _ in 0..MOST_ROUNDS {
            let scaled = foil.scaled(thickness, camber, fixed);
            let Some(next) = scaled.and_then(|path| Self::new(&path).ok()) else { break };
            foil = next;
            let new = foil.measures;
            let miss = (new.thickness - thickness).abs().max((new.camber - camber).abs());
            if miss < least {
                (least, best) = (miss, Some(foil.path.clone()));
            }
            if miss < AIM {
                break;
            }
        }
        best.ok_or(NoSolution::NoRealSolution(
            "this section cannot be scaled to that thickness and camber; try a smaller change",
        ))
    }

    fn scaled(&self, thickness: f64, camber: f64, fixed: &[Complex]) -> Option<Path> {
        let now = self.measures;
        let is_new = now.camber == 0.0 || now.camber.abs() < FLAT && camber != now.camber;
        // The sides of a thick tail may curl round and end unevenly, so the mean line is straight there.
        let last = 1.0 - now.tail_gap;
        let mean = |x: f64| match x > last && last < 1.0 {
            true => self.mean(last) * (1.0 - x) / now.tail_gap,
            false => self.mean(x),
        };
        let shape = |x: f64| if is_new { 4.0 * x * (1.0 - x) } else { mean(x) / now.camber };
        let factor = thickness / now.thickness;
        self.lifted(|p| camber * shape(p.re) + factor * (p.im - mean(p.re)) - p.im, fixed)
    }

    /// The path with each point moved across the chord by `rise`, a function in the chord's frame.
    fn lifted(&self, rise: impl Fn(Complex) -> f64, fixed: &[Complex]) -> Option<Path> {
        let (old, chord) = (&self.path, self.tail - self.nose);
        let local = |point: Complex| self.upright((point - self.nose) / chord);
        let [front, back] = [0.0, 1.0].map(|end| {
            let held =
                fixed.iter().map(|&point| local(point)).find(|p| (p.re - end).abs() < AT_THE_END);
            held.map_or((end, 0.0), |p| (p.re, rise(p)))
        });
        let image = |point: Complex| {
            let p = local(point);
            let held = front.1 + (back.1 - front.1) * (p.re - front.0) / (back.0 - front.0);
            point + chord * self.upright(Complex::I * (rise(p) - held))
        };
        // At a corner, such as the tail, only the step into the segment stays on the section.
        let direction = |point: Complex, tangent: Complex, [from, to]: [f64; 2]| {
            let step = STEP * self.measures.chord;
            let [a, b] = [from, to].map(|k| image(point + tangent * step * k));
            (b - a) / ((to - from) * step)
        };
        let fit = |(i, segment): (usize, &Segment)| {
            let next = old.end_node(i);
            let (start, end) = (segment.start, old.node(next).unwrap_or(segment.end()));
            if segment.is_straight() && !old.is_smooth(i) && !old.is_smooth(next) {
                return Segment::line(image(start), image(end));
            }
            // Both sides of a smooth node take their direction from one tangent.
            let last = if old.is_smooth(next) {
                old.segments[next].tangent(0.0)
            } else {
                segment.tangent(1.0)
            };
            let [behind, ahead] = [i, next].map(|node| f64::from(old.is_smooth(node)));
            let first = direction(start, segment.tangent(0.0), [-behind, 1.0]) * segment.speed(0.0);
            Segment::hermite(
                image(start),
                first,
                image(end),
                direction(end, last, [-1.0, ahead]) * segment.speed(1.0),
            )
        };
        let path =
            Path::new(old.segments.iter().enumerate().map(fit).collect(), old.closed).ok()?;
        Some(path.with_curvature_joins(&|node| old.join(node)).unwrap_or(path))
    }
}

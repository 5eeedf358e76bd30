use super::WIDEST_RATIO;
use crate::solve::{FeasibleSet, Frame, Vector};
use crate::{Complex, Preimage, Segment};

/// A curve that is longer than its chord by less than this share has no side of its own.
const STRAIGHT: f64 = 1e-12;
/// A kept tangent needs this share of the chord in extra length, to keep a direction at all.
const LEAST_SLACK: f64 = 1e-8;
/// How many scattered curves the search starts from where tangents are kept.
const STARTS: usize = 32;
/// Pre-images closer than this share of ‖w‖ are the same solution.
pub(super) const SAME: f64 = 1e-5;

/// A segment whose length changes while its ends stay.
#[derive(Clone, Copy)]
pub(super) struct Elastic {
    /// The pre-image before the change, in the degree that the result will have.
    pub preimage: Preimage,
    /// Whether the directions at the start and the end stay.
    pub tangents: [bool; 2],
}

impl Elastic {
    /// In the lowest degree that can keep these tangents and change its length.
    pub fn new(segment: &Segment, tangents: [bool; 2]) -> Self {
        let this = Self { preimage: segment.preimage, tangents };
        let kept = tangents.iter().filter(|&&kept| kept).count();
        // To bulge, a line must head to one side and then to the other between the kept tangents.
        this.elevated(1 + if this.is_straight() { kept } else { kept.min(1) })
    }

    pub fn elevated(self, degree: usize) -> Self {
        Self { preimage: self.preimage.elevated(degree), ..self }
    }

    pub fn is_straight(&self) -> bool {
        self.preimage.chord().norm() >= (1.0 - STRAIGHT) * self.preimage.arc_length()
    }

    /// The least length that it can be given.
    pub fn shortest(&self) -> f64 {
        let (chord, length) = (self.preimage.chord().norm(), self.preimage.arc_length());
        let slack = if self.tangents == [false; 2] { 0.0 } else { LEAST_SLACK };
        (chord * (1.0 + slack)).max(length / WIDEST_RATIO).min(length)
    }

    /// The chord as a share of `length`.
    fn tautness(&self, length: f64) -> f64 {
        (self.preimage.chord().norm() / length).min(1.0)
    }

    /// The curves that keep the ends and tangents, and the point that they should stay near.
    ///
    /// `length` is their length if `exact`, and otherwise about that.
    pub fn feasible_set(&self, length: f64, exact: bool) -> (FeasibleSet, Vector) {
        let frame = Frame::new(&self.preimage, length);
        let mut x = frame.vector(&self.preimage);
        let tautness = self.tautness(length);
        let (line, slack) = (Vector::ith(0, tautness.sqrt()), 1.0 - tautness);
        let mut set = FeasibleSet::new(frame);
        if exact {
            set.keep_ends_with_slack(&line, slack);
        } else {
            set.keep_ends(&line);
        }
        // A nearly taut curve can only keep a turned tangent by slowing down at that end.
        let floor = FeasibleSet::TANGENT_FLOOR.min(0.1 * slack.max(LEAST_SLACK).sqrt());
        set.keep_tangents(&x, self.tangents, floor);
        if self.is_straight() {
            // Rounding errors must not choose the shape of the bulge.
            x.fixed_rows_mut::<4>(4).fill(0.0);
        }
        (set, x)
    }

    /// The simplest way to bend the line `x` to its left, as a unit vector.
    pub fn bulge(&self, frame: &Frame, x: &Vector) -> Vector {
        let (first, last) =
            (usize::from(self.tangents[0]), frame.degree - usize::from(self.tangents[1]));
        let lean = |k| {
            if (first..=last).contains(&k) { (first + last) as f64 - 2.0 * k as f64 } else { 0.0 }
        };
        let bend = Preimage::from_fn(frame.degree, |k| frame.unit * Complex::new(0.0, lean(k)));
        frame.vector(&bend).normalize() * x[0].signum()
    }

    /// The locally smallest change to `length` that is reached from the shape `seed`.
    pub fn resumed(&self, length: f64, seed: &Preimage) -> Option<Preimage> {
        let (set, x) = self.feasible_set(length, true);
        self.settle(&set, &x, length, set.frame.vector(seed))
    }

    /// The locally smallest changes to `length`, smallest first. From a line, left comes first.
    pub fn to(&self, length: f64) -> Vec<Preimage> {
        let (set, x) = self.feasible_set(length, true);
        let mut found = Vec::new();
        let mut search = |seeds: &mut dyn Iterator<Item = Vector>| {
            for w in seeds.filter_map(|seed| self.settle(&set, &x, length, seed)) {
                if found.iter().all(|known| w.distance(known) > SAME * w.norm()) {
                    found.push(w);
                }
            }
            !found.is_empty()
        };
        let bulged = self.is_straight() && {
            let bulge = self.bulge(&set.frame, &x);
            search(&mut [x + bulge, x - bulge].into_iter())
        };
        if !bulged {
            // With free tangents, the first start is the answer in closed form.
            let starts = if self.tangents == [false; 2] { 0 } else { STARTS };
            let scattered = set.frame.directions().take(starts).map(|d| x + d * x.norm());
            search(&mut std::iter::once(x).chain(scattered));
        }
        // Rounded, so that mirror images stay in the order they were found.
        found.sort_by_key(|w| (self.preimage.distance(w) / (SAME * SAME.sqrt() * w.norm())) as u64);
        found
    }

    /// Fits the shape `seed` to the length, and descends from there towards `x`.
    fn settle(
        &self,
        set: &FeasibleSet,
        x: &Vector,
        length: f64,
        mut seed: Vector,
    ) -> Option<Preimage> {
        // For w = a + ib, the chord and the length fix ‖a‖ and ‖b‖.
        let (frame, tautness) = (set.frame, self.tautness(length));
        let sizes = [1.0 + tautness, 1.0 - tautness].map(|sum| (sum / 2.0).sqrt());
        let factor = |seed: &Vector, part: usize| {
            sizes[part] / seed.fixed_rows::<4>(4 * part).norm().max(FeasibleSet::TAUT)
        };
        let flattening = factor(&seed, 1);
        if flattening < 1.0 {
            // Where a direction is kept, a must shrink with b.
            let kept =
                [0, 1].map(|end| self.tangents[end].then(|| FeasibleSet::steering(&frame, x, end)));
            let slowed = Preimage::from_fn(frame.degree, |k| {
                let w = frame.coefficient(&seed, k);
                frame.unit
                    * if kept.contains(&Some(k)) {
                        Complex::new(w.re * flattening, w.im)
                    } else {
                        w
                    }
            });
            seed = frame.vector(&slowed);
        }
        let factors = [0, 1].map(|part| factor(&seed, part));
        let member = set.project(Vector::from_fn(|i, _| seed[i] * factors[i / 4]))?;
        Some(self.trued(frame.preimage(&set.nearest(*x, member)), &frame, x))
    }

    /// Puts the coefficients that steer back on their rays: rounding turns a tiny one visibly.
    fn trued(&self, found: Preimage, frame: &Frame, x: &Vector) -> Preimage {
        let [first, last] =
            [0, 1].map(|end| self.tangents[end].then(|| FeasibleSet::steering(frame, x, end)));
        Preimage::from_fn(frame.degree, |k| {
            let (old, new) = (self.preimage.coefficients()[k], found.coefficients()[k]);
            if [first, last].contains(&Some(k)) {
                old * new.fdiv(old).re
            } else if first.is_some_and(|first| k < first) || last.is_some_and(|last| k > last) {
                old
            } else {
                new
            }
        })
    }
}

//! Measures a region against members that are found without the code under test.

use fastrand::Rng;

use crate::envelope::region::encloses;
use crate::solve::FeasibleSet;
use crate::solve::reference::{floor_residuals, least_squares, lock_residuals, shaken};
use crate::{Complex, Grip, Locks, Region, Segment};

/// The steps in t at which a member is sampled.
const STEPS: u32 = 100;

/// Random members of one family, and searches for better ones.
pub struct BruteForce {
    base: Segment,
    delta: f64,
    locks: Locks,
    /// The one grip that counts, or else the whole curve.
    grip: Option<Grip>,
    members: Vec<Segment>,
    /// Points of the members, each with its member and parameter.
    cloud: Vec<(Complex, usize, f64)>,
}

impl BruteForce {
    pub fn new(
        rng: &mut Rng,
        base: Segment,
        grip: Option<Grip>,
        delta: f64,
        locks: Locks,
        count: usize,
    ) -> Self {
        let mut this = Self { base, delta, locks, grip, members: vec![base], cloud: Vec::new() };
        for _ in 0..count {
            let norm = delta * 2.0 * rng.f64().sqrt();
            this.members.extend(this.search(&shaken(rng, &base, norm), |_| Vec::new()));
        }
        for (k, member) in this.members.iter().enumerate() {
            for t in (0..=if grip.is_some() { 0 } else { STEPS })
                .map(|i| f64::from(i) / f64::from(STEPS))
            {
                this.cloud.push((this.place(member, t), k, t));
            }
        }
        this
    }

    fn place(&self, curve: &Segment, t: f64) -> Complex {
        self.grip.unwrap_or(Grip::Point(t)).position(curve).unwrap()
    }

    fn size(&self) -> f64 {
        let is_coefficient = matches!(self.grip, Some(Grip::Coefficient(_)));
        if is_coefficient { self.base.preimage.norm() } else { self.base.arc_length() }
    }

    fn excess(&self, curve: &Segment) -> f64 {
        (curve.preimage.distance(&self.base.preimage) - self.delta) / self.base.preimage.norm()
    }

    /// Zero if the ends that have no speed gain none and keep their direction, as in a drag.
    fn stillness(&self, curve: &Segment) -> impl Iterator<Item = f64> {
        let norm = self.base.preimage.norm();
        let still = [0.0, 1.0]
            .into_iter()
            .filter(move |&t| self.base.preimage.value(t).norm() < 1e-9 * norm);
        still.flat_map(move |t| {
            let (w, before) = (curve.preimage.value(t), self.base.preimage.slope(t));
            let slope = curve.preimage.slope(t) * Complex::cis(-before.arg());
            let floor = FeasibleSet::TANGENT_FLOOR * norm * curve.preimage.degree() as f64;
            [w.re, w.im, slope.im, (slope.re - floor).min(0.0)].map(|x| x / norm)
        })
    }

    /// A member near `start` with a small `objective`: inside the bound if it can, else on it.
    fn search(&self, start: &Segment, objective: impl Fn(&Segment) -> Vec<f64>) -> Option<Segment> {
        [false, true].into_iter().find_map(|on_bound| {
            let constraints = |s: &Segment| {
                let mut residuals = lock_residuals(&self.base, s, self.locks);
                if self.grip.is_some() && self.locks.tangents {
                    residuals.extend(floor_residuals(&self.base, s, FeasibleSet::TANGENT_FLOOR));
                    residuals.extend(self.stillness(s));
                }
                residuals.extend(on_bound.then(|| self.excess(s)));
                residuals
            };
            let curve = [0.3, 0.03, 0.0].into_iter().fold(*start, |curve, weight| {
                let weighted = |s: &Segment| objective(s).into_iter().map(|r| r * weight);
                least_squares(&curve, |s| weighted(s).chain(constraints(s)).collect())
            });
            let met = constraints(&curve).iter().all(|r| r.abs() < 1e-9);
            (met && self.excess(&curve) < 1e-9).then_some(curve)
        })
    }

    /// The point of `curve` nearest to `target`, among those around `t`.
    fn foot(&self, curve: &Segment, mut t: f64, target: Complex) -> Complex {
        for _ in 0..if self.grip.is_some() { 0 } else { 4 } {
            let step = ((target - curve.point(t)) * curve.derivative(t).conj()).re;
            let stiffness = curve.speed(t).powi(2) + 0.01 * self.size().powi(2);
            t = (t + step / stiffness).clamp(0.0, 1.0);
        }
        self.place(curve, t)
    }

    /// Points of members near `target`, from searches that start at the nearest samples, and then
    /// all along the curve: the nearest sample may belong to another part of the curve.
    fn approaches(&self, target: Complex) -> impl Iterator<Item = Complex> {
        let mut cloud: Vec<_> =
            self.cloud.iter().map(|&(p, k, t)| ((p - target).norm_sqr(), k, t)).collect();
        let count = cloud.len().min(100);
        cloud.select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0));
        cloud.truncate(count);
        cloud.sort_by(|a, b| a.0.total_cmp(&b.0));
        let nearby = cloud.into_iter().step_by(5).map(|(_, k, t)| (self.members[k], t));
        let along =
            (0..=32).rev().zip(self.members.iter().cycle()).filter_map(move |(i, start)| {
                let t = f64::from(i) / 32.0;
                Some((self.search(start, |s| self.miss(self.place(s, t), target))?, t))
            });
        nearby.chain(along).map(move |(start, t)| {
            let found = self.search(&start, |s| self.miss(self.foot(s, t, target), target));
            self.foot(&found.unwrap_or(start), t, target)
        })
    }

    fn miss(&self, place: Complex, target: Complex) -> Vec<f64> {
        let miss = (place - target) / self.size();
        vec![miss.re, miss.im]
    }

    /// The distance from `target` to a member, which need not be the least once it is `enough`.
    fn distance(&self, target: Complex, enough: f64) -> f64 {
        let sampled =
            self.cloud.iter().map(|(p, ..)| (p - target).norm_sqr()).fold(f64::MAX, f64::min);
        let mut least = sampled.sqrt() / self.size();
        if least > enough {
            for found in self.approaches(target) {
                least = least.min((found - target).norm() / self.size());
                if least <= enough {
                    break;
                }
            }
        }
        least
    }

    /// The furthest that a sample, or a member aimed past the outline at `probes` places, strays.
    pub fn missing(&self, rng: &mut Rng, region: &Region, probes: usize) -> f64 {
        let aimed = outline(rng, region, probes).into_iter().filter_map(|(place, outwards)| {
            self.approaches(place + outwards * 0.01 * self.size()).next()
        });
        let sampled =
            self.cloud.iter().step_by(if self.grip.is_some() { 1 } else { 7 }).map(|s| s.0);
        sampled.chain(aimed).map(|p| distance_to(region, p)).fold(0.0, f64::max) / self.size()
    }

    /// The furthest from a member of `probes` places on the outline, and as many inside it.
    pub fn surplus(&self, rng: &mut Rng, region: &Region, probes: usize, enough: f64) -> f64 {
        let rim = outline(rng, region, probes);
        // Along the way across the region, so that a thin one gets its share of probes too.
        let inside = rim.iter().filter_map(|&(place, outwards)| {
            Some(place - outwards * rng.f64() * width(region, place, -outwards)?)
        });
        let places = rim.iter().map(|&(place, _)| place).chain(inside);
        places.map(|p| self.distance(p, enough)).fold(0.0, f64::max)
    }
}

fn edges(region: &Region) -> impl Iterator<Item = (Complex, Complex)> {
    let rings = region.polygons().iter().flatten();
    rings.flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
}

/// Evenly spaced places on the outline, each with the direction out of the region.
fn outline(rng: &mut Rng, region: &Region, count: usize) -> Vec<(Complex, Complex)> {
    let spacing = edges(region).map(|(a, b)| (b - a).norm()).sum::<f64>() / count as f64;
    let (mut places, mut ahead) = (Vec::new(), rng.f64() * spacing);
    for (a, b) in edges(region) {
        let (length, along) = ((b - a).norm(), (b - a).unscale((b - a).norm()));
        while ahead < length {
            places.push((a + along * ahead, -along * Complex::I));
            ahead += spacing;
        }
        ahead -= length;
    }
    places
}

/// How far it is from a `place` on the outline to the next one in a unit `direction`.
fn width(region: &Region, place: Complex, direction: Complex) -> Option<f64> {
    let crossings = edges(region).filter_map(|(a, b)| {
        let [a, b] = [a, b].map(|p| (p - place) / direction);
        let ahead = a.re + (b.re - a.re) * a.im / (a.im - b.im);
        (a.im * b.im < 0.0 && ahead > 1e-6 * (b - a).norm()).then_some(ahead)
    });
    crossings.reduce(f64::min)
}

pub fn distance_to(region: &Region, p: Complex) -> f64 {
    if region.polygons().iter().flatten().filter(|ring| encloses(ring, p)).count() % 2 == 1 {
        return 0.0;
    }
    let to_edge = |(a, b): (Complex, Complex)| {
        (a + (b - a) * ((p - a) / (b - a)).re.clamp(0.0, 1.0) - p).norm_sqr()
    };
    edges(region).map(to_edge).fold(f64::INFINITY, f64::min).sqrt()
}

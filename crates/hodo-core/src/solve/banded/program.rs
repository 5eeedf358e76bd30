//! A chain as a function of one vector.
//!
//! The vector holds, link by link, the unknowns of δw, the force that the link carries, and the
//! displacement of the joint after it. Its last entry is the multiplier of a kept length. In that
//! order the Newton matrix is banded, and can be factored without pivoting.

use super::element::{Basis, Element, Gram, Strain, along, overlap, product};
use super::skyline::Pattern;
use super::unknowns::{self, Mode};
use super::{BLEND, Chain, Slope};
use crate::{ArcLength, Complex, Preimage, Segment};

pub(crate) struct Program {
    pub(super) elements: Vec<Element>,
    /// Where the two entries of each link's force are.
    pub(super) forces: Vec<usize>,
    /// Where those of each joint's displacement are, unless it is held.
    pub(super) shifts: Vec<Option<usize>>,
    pub(super) pattern: Pattern,
    /// The place of the last entry.
    pub(super) last: usize,
    pub(super) keeps_length: bool,
    /// The link that is pulled, and the integrals up to the grip.
    pub(super) grip: Option<(usize, Gram)>,
}

/// A shape of the chain, and the forces in it.
#[derive(Clone)]
pub(crate) struct State {
    pub(super) x: Vec<f64>,
    /// The force of the pull.
    pub(super) force: Complex,
    pub(super) measures: Measures,
}

/// What follows from the unknowns of δw.
#[derive(Clone)]
pub(super) struct Measures {
    pub strains: Vec<Strain>,
    /// The displacement of each joint.
    pub shifts: Vec<Complex>,
    /// The links that end at a held joint, and by how much they miss it.
    pub gaps: Vec<(usize, Complex)>,
    pub added_length: f64,
    /// The displacement of the grip, or else the added length.
    pub pulled: Complex,
    pub cost: f64,
    /// The rounding error of the cost.
    pub noise: f64,
}

/// An unknown of more links than this comes after the last of them. In front of a long run of links
/// that only turn, it would make every row of the band as long as that run.
const MOST_SHARED: usize = 8;

/// The shifts and the gaps of [`Measures`].
type Joints = (Vec<Complex>, Vec<(usize, Complex)>);

impl Program {
    pub fn new(mut chain: Chain) -> Self {
        let (mut modes, count) = unknowns::modes(&mut chain);
        let (mut places, mut first) = (vec![None; count], Vec::new());
        let reserve = |first: &mut Vec<usize>, entries: usize| {
            first.extend(first.len()..first.len() + entries);
            first.len() - entries
        };
        let shift = |first: &mut Vec<usize>, j: usize| {
            (!chain.joints[j].is_held).then(|| reserve(first, 2))
        };
        let (mut forces, mut shifts) = (Vec::new(), vec![shift(&mut first, 0)]);
        // An unknown that does nothing keeps the pairs at even places.
        let mut spares = Vec::new();
        let mut uses = vec![0; count];
        modes.iter().flatten().for_each(|mode| uses[mode.unknown] += 1);
        let mut uses_left = uses.clone();
        for (i, modes) in modes.iter().enumerate() {
            for &Mode { unknown, .. } in modes {
                uses_left[unknown] -= 1;
                if uses[unknown] <= MOST_SHARED || uses_left[unknown] == 0 {
                    places[unknown].get_or_insert_with(|| reserve(&mut first, 1));
                }
            }
            spares.extend((first.len() % 2 == 1).then(|| reserve(&mut first, 1)));
            forces.push(reserve(&mut first, 2));
            let [_, end] = chain.ends(i);
            if end > 0 {
                shifts.push(shift(&mut first, end));
            }
        }
        for (i, modes) in modes.iter_mut().enumerate() {
            modes
                .iter_mut()
                .for_each(|mode| mode.unknown = places[mode.unknown].unwrap_or_default());
            let (force, [start, end]) = (forces[i], chain.ends(i));
            let lowest = modes.iter().map(|mode| mode.unknown).fold(force, usize::min);
            for row in modes.iter().map(|mode| mode.unknown).chain([force, force + 1]) {
                first[row] = first[row].min(lowest);
            }
            let pressed = shifts[start].filter(|_| chain.is_constrained);
            for at in pressed.into_iter().flat_map(|at| [at, at + 1]) {
                for mode in modes.iter() {
                    let row = at.max(mode.unknown);
                    first[row] = first[row].min(at.min(mode.unknown));
                }
            }
            for at in [shifts[start], shifts[end]].into_iter().flatten() {
                for row in [0, 1].map(|k| at.max(force) + k) {
                    first[row] = first[row].min(at.min(force));
                }
            }
        }
        let grip = chain
            .grip
            .map(|at| (at.segment, Gram::new(chain.links[at.segment].preimage.degree(), at.t)));
        let pattern = Pattern::new(&first, spares);
        Self {
            elements: elements(&chain, modes),
            forces,
            shifts,
            pattern,
            last: first.len(),
            keeps_length: chain.keeps_length,
            grip,
        }
    }

    /// The chain as it is.
    pub fn at_rest(&self) -> State {
        let x = vec![0.0; self.last + 1];
        State { measures: self.measure(&x), x, force: Complex::ZERO }
    }

    pub fn keeps_length(&self) -> bool {
        self.keeps_length
    }

    pub(super) fn end_of(&self, link: usize) -> usize {
        (link + 1) % self.shifts.len()
    }

    /// The joints are where the chords lead from a held one.
    pub(super) fn measure(&self, x: &[f64]) -> Measures {
        self.measure_with(x, |chords| self.chained(chords))
    }

    /// The joints are where `x` has them, and every link may miss its end.
    pub(super) fn measure_links(&self, x: &[f64]) -> Measures {
        self.measure_with(x, |chords| {
            let shift = |at: &Option<usize>| at.map_or(Complex::ZERO, |at| pair(x, at));
            let shifts: Vec<_> = self.shifts.iter().map(shift).collect();
            let gap = |(i, chord): (usize, _)| {
                (i, self.elements[i].gap + shifts[i] + chord - shifts[self.end_of(i)])
            };
            let gaps = chords.iter().enumerate().map(gap).collect();
            (shifts, gaps)
        })
    }

    fn measure_with(&self, x: &[f64], joints: impl Fn(&[Complex]) -> Joints) -> Measures {
        let count = self.elements.len();
        let (mut strains, mut chords) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let (mut added_length, mut cost, mut noise) = (0.0, 0.0, 0.0);
        for element in &self.elements {
            // Differences such as ∫δw·(2w + δw) keep their digits however small δw is.
            let strain = element.strain(x);
            let weighted = element.gram.times(&element.plus(2.0, &strain));
            chords.push(product(&strain.change, &weighted));
            added_length += overlap(&strain.change, &weighted);
            let (of_element, size) = element.cost(x);
            cost +=
                of_element + element.barriers(&strain).map(|(_, [value, ..])| value).sum::<f64>();
            noise += size * f64::EPSILON;
            strains.push(strain);
        }
        let (shifts, gaps) = joints(&chords);
        let pulled = self.grip.map_or(added_length.into(), |(i, gram)| {
            let sum = self.elements[i].plus(2.0, &strains[i]);
            shifts[i] + product(&strains[i].change, &gram.times(&sum))
        });
        Measures { strains, shifts, gaps, added_length, pulled, cost, noise }
    }

    fn chained(&self, chords: &[Complex]) -> Joints {
        let count = chords.len();
        let (mut shifts, mut gaps) = (vec![Complex::ZERO; self.shifts.len()], Vec::new());
        let held = self.shifts.iter().position(Option::is_none).unwrap_or(0);
        let is_loop = shifts.len() == count;
        for i in (held..count).chain((0..held).filter(|_| is_loop)) {
            let reached = shifts[i] + chords[i];
            match self.shifts[self.end_of(i)] {
                Some(_) => shifts[self.end_of(i)] = reached,
                None => gaps.push((i, reached)),
            }
        }
        for i in (0..held).rev().filter(|_| !is_loop) {
            shifts[i] = shifts[i + 1] - chords[i];
        }
        (shifts, gaps)
    }

    /// The largest miss of a held joint or a kept length, as a share of the [scale](Measures::scale).
    pub(super) fn violation(&self, measures: &Measures) -> f64 {
        let length = if self.keeps_length { measures.added_length.abs() } else { 0.0 };
        measures.gaps.iter().map(|(_, gap)| gap.l1_norm()).fold(length, f64::max) / measures.scale()
    }

    /// The cost, corrected to first order for those misses by the multipliers in `x`.
    pub(super) fn lagrangian(&self, x: &[f64], measures: &Measures) -> f64 {
        let work = measures.gaps.iter().map(|&(i, gap)| along(pair(x, self.forces[i]), gap));
        measures.cost + work.sum::<f64>() + x[self.last] * measures.added_length
    }

    /// The largest relative change of 1 + f that a step makes.
    pub(super) fn size(&self, measures: &Measures, step: &[f64]) -> f64 {
        let squares = self.elements.iter().zip(&measures.strains).flat_map(|(element, now)| {
            let next = element.strain(step).factors;
            [0, 1, 2].map(|k| (next[k] - 1.0).norm_sqr() / now.factors[k].norm_sqr())
        });
        squares.fold(0.0, f64::max).sqrt()
    }

    /// Each link's displacement at its start, and its δw.
    pub fn changes<'a>(&'a self, state: &'a State) -> impl Iterator<Item = (Complex, Preimage)> {
        let Measures { strains, shifts, .. } = &state.measures;
        self.elements.iter().zip(strains).zip(shifts).map(|((element, strain), shift)| {
            (*shift, Preimage::from_fn(element.preimage.degree(), |k| strain.change[k]))
        })
    }
}

impl Measures {
    /// The length of the chain at rest or now, whichever is more. Rounding grows with it.
    pub fn scale(&self) -> f64 {
        1.0 + self.added_length.max(0.0)
    }
}

impl State {
    pub fn is_at_rest(&self) -> bool {
        self.x.iter().all(|x| *x == 0.0)
    }

    /// How far the grip has moved, or else the length that was added.
    pub fn pulled(&self) -> Complex {
        self.measures.pulled
    }

    /// The force of the pull.
    pub fn force(&self) -> Complex {
        self.force
    }

    /// The furthest that a joint is from its place in another state.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        let pairs = self.measures.shifts.iter().zip(&other.measures.shifts);
        pairs.map(|(a, b)| (a - b).norm_sqr()).fold(0.0, f64::max).sqrt()
    }
}

/// Two entries as a vector of the plane.
pub(super) fn pair(x: &[f64], at: usize) -> Complex {
    Complex::new(x[at], x[at + 1])
}

/// The cost alone would let the curvature leave a clamped end within one link, however short.
/// A stiffness that grows as 1/s towards that end makes it leave linearly, over `BLEND`·ℓ.
fn elements(chain: &Chain, modes: Vec<Vec<unknowns::Mode>>) -> Vec<Element> {
    let bases = [1, 2, 3].map(Basis::new);
    let is_clamped = [0, chain.joints.len() - 1]
        .map(|j| !chain.is_loop() && chain.joints[j].slope == Slope::Zero);
    let total: f64 = chain.links.iter().map(|link| link.preimage.arc_length()).sum();
    let mut before = 0.0;
    let element = |(link, modes): (&super::Link, _)| {
        let lengths = is_clamped
            .contains(&true)
            .then(|| ArcLength::new(&Segment::new(Complex::ZERO, link.preimage)));
        let stiffness = |t| {
            let Some(lengths) = &lengths else { return 1.0 };
            let s = before + lengths.at(t);
            let distances = [s, total - s].into_iter().zip(is_clamped).filter(|(_, is)| *is);
            distances.map(|(s, _)| BLEND * link.smoothing / s.max(1e-6)).fold(1.0, f64::max)
        };
        let basis = &bases[link.preimage.degree() - 1];
        let element = Element::new(*link, basis, modes, stiffness);
        before += element.length;
        element
    };
    chain.links.iter().zip(modes).map(element).collect()
}

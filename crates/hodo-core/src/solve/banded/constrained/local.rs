//! A point and the curvature of one link, with their derivatives by the unknowns.

use super::super::element::{Element, Gram, Strain, along, basis, product};
use super::super::program::{Program, State};
use super::super::skyline::Skyline;
use crate::Complex;

/// The most unknowns that one link has: ten of δw, and the displacement of its start.
pub(super) const WIDEST: usize = 12;

/// A number for each of a link's [unknowns](Local::unknowns), padded with zeros.
pub(super) type Slopes<T = f64> = [T; WIDEST];

/// A link in some state.
pub(super) struct Local<'a> {
    pub element: &'a Element,
    pub strain: &'a Strain,
    /// Where the unknown displacement of its start is.
    shift: Option<usize>,
}

/// How w turns and grows at one t.
pub(super) struct Bend {
    pub w: Complex,
    /// w′/w.
    pub rate: Complex,
    /// For each mode, δw/w and the change of the rate.
    pub modes: Slopes<[Complex; 2]>,
}

/// The lower half of a symmetric matrix in the unknowns of one link.
pub(super) struct Block {
    entries: Slopes<Slopes>,
    size: usize,
}

impl<'a> Local<'a> {
    pub fn new(program: &'a Program, state: &'a State, link: usize) -> Self {
        let (element, strain) = (&program.elements[link], &state.measures.strains[link]);
        Self { element, strain, shift: program.shifts[link] }
    }

    /// Where its unknowns are. Those of the modes come first.
    pub fn unknowns(&self) -> Vec<usize> {
        let modes = self.element.modes.iter().map(|mode| mode.unknown);
        modes.chain(self.shift.into_iter().flat_map(|at| [at, at + 1])).collect()
    }

    /// How each unknown moves the point that has these integrals.
    #[inline]
    pub fn moves(&self, gram: &Gram) -> Slopes<Complex> {
        let (weighted, mut moves) = (gram.times(&self.w()), Slopes::default());
        for (moved, mode) in moves.iter_mut().zip(&self.element.modes) {
            *moved = 2.0 * product(&mode.change, &weighted);
        }
        if self.shift.is_some() {
            moves[self.element.modes.len()..][..2].copy_from_slice(&[Complex::ONE, Complex::I]);
        }
        moves
    }

    /// Adds the second derivatives of that point along a force.
    pub fn add_force(&self, block: &mut Block, gram: &Gram, force: Complex) {
        for (j, a) in self.element.modes.iter().enumerate() {
            let weighted = gram.times(&a.change);
            for (entry, b) in block.entries[j].iter_mut().zip(&self.element.modes[..=j]) {
                *entry += 2.0 * along(force, product(&weighted, &b.change));
            }
        }
    }

    #[inline]
    pub fn bend(&self, t: f64) -> Bend {
        let functions = basis(self.element.preimage.degree(), t);
        let at = |w: &[Complex; 4]| functions.map(|f| (0..4).map(|k| w[k] * f[k]).sum::<Complex>());
        let [w, slope] = at(&self.w());
        let (inverse, mut modes) = (w.inv(), Slopes::default());
        for (slot, mode) in modes.iter_mut().zip(&self.element.modes) {
            let [a, b] = at(&mode.change).map(|x| x * inverse);
            *slot = [a, b - a * slope * inverse];
        }
        Bend { w, rate: slope * inverse, modes }
    }

    fn w(&self) -> [Complex; 4] {
        self.element.plus(1.0, self.strain)
    }
}

impl Bend {
    pub fn curvature(&self) -> f64 {
        2.0 * self.rate.im / self.w.norm_sqr()
    }

    /// That of the curvature, times a factor.
    pub fn gradient(&self, factor: f64) -> Slopes {
        let factor = 2.0 * factor / self.w.norm_sqr();
        self.modes.map(|[a, p]| factor * (p.im - 2.0 * a.re * self.rate.im))
    }

    /// Adds the second derivatives of the curvature, times a factor.
    pub fn add_moment(&self, block: &mut Block, factor: f64) {
        let factor = 2.0 * factor / self.w.norm_sqr();
        block.add(&self.modes, |[a, p], [b, q]| {
            let mixed = (p * b + q * a).im + 2.0 * (a.re * q.im + b.re * p.im);
            factor * (self.rate.im * (8.0 * a.re * b.re - 2.0 * along(a, b)) - mixed)
        });
    }
}

impl Block {
    /// Sums some terms in a link's unknowns, and adds them to the band.
    #[inline]
    pub fn add_to(band: &mut Skyline, unknowns: &[usize], terms: impl FnOnce(&mut Self)) {
        let mut block = Self { entries: Default::default(), size: unknowns.len() };
        terms(&mut block);
        for (j, (row, &unknown)) in block.entries.iter().zip(unknowns).enumerate() {
            for (&entry, &other) in row[..=j].iter().zip(unknowns) {
                band.add(unknown, other, entry);
            }
        }
    }

    /// Adds a symmetric function of each two unknowns.
    #[inline]
    pub fn add<T: Copy>(&mut self, all: &Slopes<T>, f: impl Fn(T, T) -> f64) {
        for (j, (row, &u)) in self.entries.iter_mut().zip(all).enumerate().take(self.size) {
            row[..=j].iter_mut().zip(all).for_each(|(entry, &v)| *entry += f(u, v));
        }
    }
}

/// Adds a multiple of some slopes to a vector of all the unknowns.
#[inline]
pub(super) fn scatter(x: &mut [f64], unknowns: &[usize], factor: f64, slopes: &Slopes) {
    unknowns.iter().zip(slopes).for_each(|(&at, slope)| x[at] += factor * slope);
}

/// The scalar product of some slopes with a vector of all the unknowns.
#[inline]
pub(super) fn gather(x: &[f64], unknowns: &[usize], slopes: &Slopes) -> f64 {
    unknowns.iter().zip(slopes).map(|(&at, slope)| x[at] * slope).sum()
}

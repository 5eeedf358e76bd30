//! A point and the curvature of one link, with their derivatives by the unknowns.

use super::super::element::{Element, Gram, Strain, along, basis, product};
use super::super::program::{Program, State};
use super::super::skyline::Skyline;
use crate::Complex;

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
    pub modes: Vec<(usize, [Complex; 2])>,
}

impl<'a> Local<'a> {
    pub fn new(program: &'a Program, state: &'a State, link: usize) -> Self {
        let (element, strain) = (&program.elements[link], &state.measures.strains[link]);
        Self { element, strain, shift: program.shifts[link] }
    }

    /// How each unknown moves the point that has these integrals. The modes come first.
    pub fn moves(&self, gram: &Gram) -> Vec<(usize, Complex)> {
        let weighted = gram.times(&self.element.plus(1.0, self.strain));
        let modes = self.element.modes.iter();
        let shift =
            self.shift.into_iter().flat_map(|at| [(at, Complex::ONE), (at + 1, Complex::I)]);
        modes
            .map(|mode| (mode.unknown, 2.0 * product(&mode.change, &weighted)))
            .chain(shift)
            .collect()
    }

    /// Adds the second derivatives of that point along a force.
    pub fn add_force(&self, band: &mut Skyline, gram: &Gram, force: Complex) {
        for (j, a) in self.element.modes.iter().enumerate() {
            let weighted = gram.times(&a.change);
            for b in &self.element.modes[..=j] {
                band.add(a.unknown, b.unknown, 2.0 * along(force, product(&weighted, &b.change)));
            }
        }
    }

    pub fn bend(&self, t: f64) -> Bend {
        let functions = basis(self.element.preimage.degree(), t);
        let at = |w: &[Complex; 4]| functions.map(|f| (0..4).map(|k| w[k] * f[k]).sum::<Complex>());
        let [w, slope] = at(&self.element.plus(1.0, self.strain));
        let inverse = w.inv();
        let modes = self.element.modes.iter().map(|mode| {
            let [a, b] = at(&mode.change).map(|x| x * inverse);
            (mode.unknown, [a, b - a * slope * inverse])
        });
        Bend { w, rate: slope * inverse, modes: modes.collect() }
    }
}

impl Bend {
    pub fn curvature(&self) -> f64 {
        2.0 * self.rate.im / self.w.norm_sqr()
    }

    /// That of the curvature, times a factor.
    pub fn gradient(&self, factor: f64) -> Vec<(usize, f64)> {
        let factor = 2.0 * factor / self.w.norm_sqr();
        let slope = |[a, p]: [Complex; 2]| factor * (p.im - 2.0 * a.re * self.rate.im);
        self.modes.iter().map(|&(at, mode)| (at, slope(mode))).collect()
    }

    /// Adds the second derivatives of the curvature, times a factor.
    pub fn add_moment(&self, band: &mut Skyline, factor: f64) {
        let factor = 2.0 * factor / self.w.norm_sqr();
        add_pairs(band, &self.modes, |[a, p], [b, q]| {
            let mixed = (p * b + q * a).im + 2.0 * (a.re * q.im + b.re * p.im);
            factor * (self.rate.im * (8.0 * a.re * b.re - 2.0 * along(a, b)) - mixed)
        });
    }
}

/// Adds a symmetric function of each two unknowns.
#[inline]
pub(super) fn add_pairs<T: Copy>(band: &mut Skyline, all: &[(usize, T)], f: impl Fn(T, T) -> f64) {
    for (j, &(a, u)) in all.iter().enumerate() {
        all[..=j].iter().for_each(|&(b, v)| band.add(a, b, f(u, v)));
    }
}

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

    /// Those of [`moves`](Self::moves), in its order.
    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        let modes = self.element.modes.iter().map(|mode| mode.unknown);
        modes.chain(self.shift.into_iter().flat_map(|at| [at, at + 1]))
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

/// The second derivatives of a sum of squares in a few unknowns, as a dense lower triangle.
#[derive(Default)]
pub(super) struct Squares {
    unknowns: Vec<usize>,
    entries: Vec<f64>,
    /// The real and the imaginary parts of the term that is being added.
    parts: [Vec<f64>; 2],
}

impl Squares {
    pub fn begin(&mut self, unknowns: impl Iterator<Item = usize>) {
        self.unknowns.clear();
        self.unknowns.extend(unknowns);
        self.entries.clear();
        self.entries.resize(self.unknowns.len().pow(2), 0.0);
        self.parts.iter_mut().for_each(|part| part.resize(self.unknowns.len(), 0.0));
    }

    /// Adds those of half the weighted squares of the two parts of a linear term.
    #[inline]
    pub fn add(&mut self, [of_re, of_im]: [f64; 2], term: impl Iterator<Item = Complex>) {
        let [re, im] = &mut self.parts;
        for ((re, im), slope) in re.iter_mut().zip(im.iter_mut()).zip(term) {
            (*re, *im) = (slope.re, slope.im);
        }
        for (j, row) in self.entries.chunks_exact_mut(re.len().max(1)).enumerate() {
            let (a, b) = (of_re * re[j], of_im * im[j]);
            for ((entry, re), im) in row[..=j].iter_mut().zip(&*re).zip(&*im) {
                *entry += a * re + b * im;
            }
        }
    }

    pub fn add_to(&self, band: &mut Skyline) {
        for (j, row) in self.entries.chunks_exact(self.unknowns.len().max(1)).enumerate() {
            for (&other, &entry) in self.unknowns.iter().zip(&row[..=j]) {
                band.add(self.unknowns[j], other, entry);
            }
        }
    }
}

//! Whole solution sets against Newton's method from many starts, on the conditions as stated.

use std::f64::consts::PI;

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

use super::solve;
use crate::samples::{self, assorted, c};
use crate::{Bound, Complex, Method, Polynomial, Preimage, Segment};

/// Raise this to search more curves than the quick default.
const CURVES: usize = 450;
const STARTS: usize = 150;

/// Curves of length 1, so that every tolerance below is relative, with a size of change for each.
fn cases(seed: u64) -> impl Iterator<Item = (Segment, f64, Rng)> {
    let mut rng = Rng::with_seed(seed);
    let mut curves = assorted(seed, CURVES);
    // Symmetric and nearly straight curves give multiple and crowded roots.
    for i in 0..CURVES / 5 {
        let [p, q] = [(); 2].map(|()| samples::point(&mut rng));
        let bend = 10f64.powf(-5.0 * rng.f64());
        let nearly_straight = [c(1.0, 0.0) + p * bend, c(1.0, 0.0), c(1.0, 0.0) + q * bend];
        let w = [&[p, q, p][..], &[p, q.re.into(), p.conj()], &[p, q, q, p], &nearly_straight];
        curves.push(samples::from_origin(w[i % 4]));
    }
    curves.into_iter().map(move |curve| {
        let unit = curve.preimage.scaled((1.0 / curve.preimage.norm()).into());
        (Segment::new(Complex::ZERO, unit), 10f64.powf(0.2 - 2.0 * rng.f64()), rng.fork())
    })
}

/// The regular zeros of `f` that Newton's method finds from random points within `scale`.
fn search<const N: usize>(
    rng: &mut Rng,
    scale: f64,
    f: impl Fn([f64; N]) -> [f64; N],
) -> Vec<[f64; N]> {
    let mut found: Vec<[f64; N]> = Vec::new();
    for _ in 0..STARTS {
        let mut x = [(); N].map(|()| (2.0 * rng.f64() - 1.0) * scale);
        for _ in 0..25 {
            let h = 1e-5 * scale;
            let moved = |k: usize, h: f64| f(std::array::from_fn(|j| x[j] + h * f64::from(j == k)));
            let columns: [_; N] = std::array::from_fn(|k| [moved(k, h), moved(k, -h)]);
            let slope =
                DMatrix::from_fn(N, N, |j, k| (columns[k][0][j] - columns[k][1][j]) / (2.0 * h));
            let Some(inverse) = slope.try_inverse() else { break };
            let step = &inverse * DVector::from_row_slice(&f(x));
            x = std::array::from_fn(|k| x[k] - step[k] * (scale / step.norm()).min(1.0));
            if step.norm() < 1e-9 * scale {
                if inverse.norm() < 1e6
                    && found.iter().all(|y| (0..N).any(|k| (x[k] - y[k]).abs() > 1e-6 * scale))
                {
                    found.push(x);
                }
                break;
            }
        }
    }
    found
}

fn plus(base: &Segment, terms: impl IntoIterator<Item = (Complex, Preimage)>) -> Preimage {
    terms.into_iter().fold(base.preimage, |w, (factor, term)| {
        Preimage::from_fn(w.degree(), |k| w.coefficients()[k] + factor * term.coefficients()[k])
    })
}

fn legendre_basis(m: usize) -> Vec<Preimage> {
    let member = |k| (0..=m).map(|j| f64::from(j == k).into()).collect::<Vec<_>>();
    (0..=m)
        .map(|k| Preimage::new(Polynomial::from_legendre(&member(k)).bernstein()).unwrap())
        .collect()
}

/// Counts the solutions that the search and the solver found, once each.
#[derive(Default)]
struct Tally {
    searched: usize,
    solved: usize,
}

impl Tally {
    /// The solver gives each searched solution exactly once. That the rest of its solutions are
    /// real ones is tested with the bounds.
    fn check(&mut self, base: &Segment, method: Method, bound: Bound, searched: Vec<Preimage>) {
        let solved = solve(base, method.clone(), bound).unwrap_or_default();
        for (i, w) in searched.iter().enumerate() {
            let near = |v: &Preimage| v.distance(w) < 1e-6 * w.distance(&base.preimage);
            let count = solved.iter().filter(|s| near(&s.segment.preimage)).count();
            assert_eq!(count, 1, "{base:?}\n{method:?} {bound:?}\n{w:?}\n{solved:?}");
            self.searched += usize::from(!searched[..i].iter().any(near));
        }
        self.solved += solved.len();
    }

    /// The search is thorough enough to have been a test.
    fn finish(self) {
        assert!(self.searched > CURVES / 2, "{}", self.searched);
        assert!(self.searched * 100 >= self.solved * 97, "{} of {}", self.searched, self.solved);
    }
}

#[test]
fn length_has_every_solution() {
    let mut tally = Tally::default();
    for (base, size, mut rng) in cases(1) {
        let method = super::methods(&mut rng, &base, size).swap_remove(7);
        let Method::Length { fixed, add } = &method else { unreachable!() };
        let basis = base.preimage.polynomial().orthogonal_basis();
        let member = |k: usize| Preimage::new(basis[k].bernstein()).unwrap();
        let free: Vec<_> =
            (0..basis.len()).filter(|k| fixed.iter().all(|f| f.0 != *k)).map(member).collect();
        let start = plus(&base, fixed.iter().map(|&(k, gamma)| (gamma.into(), member(k))));
        let start = Segment::new(Complex::ZERO, start);
        let w = |x: [f64; 3]| plus(&start, (0..3).map(|k| (x[k].into(), free[k])));
        let found = search(&mut rng, size, |x| {
            let shift = w(x).chord() - base.end();
            [shift.re, shift.im, w(x).arc_length() - 1.0 - add]
        });
        tally.check(&base, method.clone(), Bound::OFF, found.into_iter().map(w).collect());
    }
    tally.finish();
}

#[test]
fn tangents_legendre_has_every_solution() {
    let mut tally = Tally::default();
    for (base, r, mut rng) in cases(2) {
        let basis = legendre_basis(base.preimage.degree());
        let phi: Vec<_> = (2..basis.len()).map(|_| 2.0 * PI * rng.f64()).collect();
        let w = |x: [f64; 2]| {
            let factors = phi.iter().chain(&x).map(|&phi| Complex::from_polar(r, phi));
            plus(&base, factors.zip(basis.iter().copied()))
        };
        let roots = [0.0, 1.0].map(|t| (t, base.tangent(t).sqrt()));
        let found = search(&mut rng, PI, |x| roots.map(|(t, root)| (w(x).value(t) / root).im / r));
        let method = Method::TangentsLegendre { r, phi: phi.clone() };
        if phi.is_empty() && base.end().norm() < 1e-12 {
            // A closed cubic's tangents are 120° apart: two double roots, which the search skips.
            assert_eq!(solve(&base, method, Bound::OFF).unwrap().len(), 2);
            continue;
        }
        tally.check(&base, method, Bound::OFF, found.into_iter().map(w).collect());
    }
    tally.finish();
}

#[test]
fn ends_has_every_solution_of_a_quintic() {
    let mut tally = Tally::default();
    let basis = legendre_basis(2);
    for (base, r, mut rng) in cases(3).chain(cases(4)).filter(|case| case.0.preimage.degree() == 2)
    {
        let phi = 2.0 * PI * rng.f64();
        let w =
            |x: [f64; 3]| plus(&base, (0..3).map(|k| (Complex::from_polar(x[k], phi), basis[k])));
        let found = search(&mut rng, r, |x| {
            let shift = w(x).chord() - base.end();
            [shift.re, shift.im, w(x).distance(&base.preimage) - r]
        });
        let method = Method::Ends { r, phi, twist: 0.0 };
        tally.check(&base, method, Bound::OFF, found.into_iter().map(w).collect());
    }
    tally.finish();
}

/// w with both outer coefficients grown by `r` and the inner ones moved.
fn grown(base: &Segment, r: f64, inner: &[Complex]) -> Preimage {
    let (w, m) = (base.preimage.coefficients(), base.preimage.degree());
    Preimage::from_fn(m, |k| match k {
        0 => w[0] + base.heading_root(0.0) * r,
        k if k == m => w[m] + base.heading_root(1.0) * r,
        k => w[k] + inner[k - 1],
    })
}

#[test]
fn ends_tangents_has_every_amount_on_the_bound() {
    let mut tally = Tally::default();
    for (base, delta, mut rng) in
        cases(5).chain(cases(6)).filter(|case| case.0.preimage.degree() == 2)
    {
        let w = |[r, x, y]: [f64; 3]| grown(&base, r, &[c(x, y)]);
        let found = search(&mut rng, 3.0 * delta, |x| {
            let shift = w(x).chord() - base.end();
            [shift.re, shift.im, w(x).distance(&base.preimage) - delta]
        });
        let method = Method::EndsTangents { r: vec![1.0] };
        tally.check(&base, method, Bound::on(delta), found.into_iter().map(w).collect());
    }
    tally.finish();
}

#[test]
fn a_septic_keeps_its_ends_and_tangents_by_the_smallest_change() {
    for (base, size, mut rng) in cases(7).filter(|case| case.0.preimage.degree() == 3) {
        let r = if rng.bool() { size } else { -size };
        let norm = solve(&base, Method::EndsTangents { r: vec![r] }, Bound::OFF).unwrap()[0].norm;
        // For each δw₁, the end condition is a quadratic in δw₂.
        let smallest = |first: Complex| {
            let shift = |x: f64| grown(&base, r, &[first, x.into()]).chord() - base.end();
            let (a, b) =
                ((shift(1.0) + shift(-1.0)) / 2.0 - shift(0.0), (shift(1.0) - shift(-1.0)) / 2.0);
            let root = (b * b - 4.0 * a * shift(0.0)).sqrt();
            let norm =
                |root| grown(&base, r, &[first, (root - b) / (2.0 * a)]).distance(&base.preimage);
            norm(root).min(norm(-root))
        };
        let (mut best, mut least) = (Complex::ZERO, smallest(Complex::ZERO));
        for round in 0..3000 {
            let trial = best + samples::point(&mut rng) * 8.0 * norm * 0.997f64.powi(round);
            if smallest(trial) < least {
                (best, least) = (trial, smallest(trial));
            }
        }
        assert!(norm <= least * (1.0 + 1e-10), "{base:?} {r}: {norm} > {least}");
    }
}

#[test]
fn a_septic_has_every_amount_on_the_bound() {
    for (base, delta, _) in cases(8).filter(|case| case.0.preimage.degree() == 3) {
        let method = |r| Method::EndsTangents { r: vec![r] };
        let amounts = (-500..=500).map(|i| f64::from(i) / 100.0 * delta);
        let inside: Vec<_> =
            amounts.map(|r| solve(&base, method(r), Bound::OFF).unwrap()[0].norm < delta).collect();
        let on = solve(&base, method(1.0), Bound::on(delta)).unwrap();
        let distinct = (0..on.len()).filter(|&k| on[..k].iter().all(|s| s.method != on[k].method));
        assert_eq!(
            distinct.count(),
            inside.windows(2).filter(|p| p[0] != p[1]).count(),
            "{base:?} {delta}"
        );
    }
}

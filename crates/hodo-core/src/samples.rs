//! Curves and reference methods that the tests share.

use std::f64::consts::PI;

use fastrand::Rng;

use crate::{Complex, Node, Path, Polynomial, Preimage, Segment, Similarity};

pub fn c(re: f64, im: f64) -> Complex {
    Complex::new(re, im)
}

pub fn from_origin(preimage: &[Complex]) -> Segment {
    Segment::new(Complex::ZERO, Preimage::new(preimage).unwrap())
}

pub fn example_2() -> Segment {
    from_origin(&[c(5.0, 2.0), c(-3.0, -5.0)])
}

pub fn example_4() -> Segment {
    from_origin(&[c(5.0, 2.0), c(-3.0, -4.0), c(5.0, 1.0)])
}

pub fn example_5() -> Segment {
    let legendre = [c(2.0, -1.0), c(1.0, 2.0), c(-1.0, 0.0)];
    from_origin(Polynomial::from_legendre(&legendre).bernstein())
}

pub fn example_6() -> Segment {
    let end = c(2.0, 1.0) / 2f64.sqrt();
    from_origin(&[end, c(0.3056671024444113, -1.5757019788802569), end])
}

pub fn straight() -> Segment {
    from_origin(&[c(10.0, 0.0); 3])
}

/// A point of the square [−1, 1]².
pub fn point(rng: &mut Rng) -> Complex {
    c(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0)
}

/// The same shape at any position and rotation, and a scale from 10⁻⁴ to 10⁴.
pub fn placed(rng: &mut Rng, segment: &Segment) -> Segment {
    let factor = Complex::from_polar(10f64.powf(4.0 * rng.f64() - 2.0), 2.0 * PI * rng.f64());
    let preimage = segment.preimage.scaled(factor);
    Segment::new(point(rng) * 10.0 * preimage.arc_length(), preimage)
}

/// A curve in general position whose pre-image has this degree.
pub fn general(rng: &mut Rng, degree: usize) -> Segment {
    let w: Vec<_> = (0..=degree).map(|_| point(rng)).collect();
    placed(rng, &from_origin(&w))
}

/// A straight line whose speed varies.
pub fn line(rng: &mut Rng, degree: usize) -> Segment {
    let w: Vec<_> = (0..=degree).map(|_| c(0.5 + rng.f64(), 0.0)).collect();
    placed(rng, &from_origin(&w))
}

/// A curve that ends where it starts: Σcₖ² = 0.
pub fn closed_loop(rng: &mut Rng, degree: usize) -> Segment {
    let mut legendre: Vec<_> = (0..degree).map(|_| point(rng)).collect();
    legendre.push((-legendre.iter().map(|c| c * c).sum::<Complex>()).sqrt());
    let shape = from_origin(Polynomial::from_legendre(&legendre).bernstein());
    placed(rng, &shape)
}

/// A curve whose pre-image vanishes at its start, its end or somewhere between.
pub fn cusped(rng: &mut Rng, degree: usize) -> Segment {
    let root = [0.0, 1.0, rng.f64(), rng.f64()][rng.usize(..4)];
    let rest: Vec<_> = (0..degree).map(|_| point(rng)).collect();
    let factor = Polynomial::from_bernstein(&[c(-root, 0.0), c(1.0 - root, 0.0)]);
    let w = factor.product(&Polynomial::from_bernstein(&rest));
    placed(rng, &from_origin(w.bernstein()))
}

/// `count` seeded cubics, quintics and septics: general, straight, closed and cusped.
pub fn assorted(seed: u64, count: usize) -> Vec<Segment> {
    let mut rng = Rng::with_seed(seed);
    let kinds = [general, general, line, closed_loop, cusped];
    (0..count).map(|i| kinds[i % 5](&mut rng, 1 + i % 3)).collect()
}

/// ∫ f from 0 to `end`, by Simpson's rule on 4,000 intervals.
pub fn simpson(end: f64, f: impl Fn(f64) -> Complex) -> Complex {
    let n = 4000;
    let h = end / f64::from(n);
    let panel = |t: f64| f(t) + 4.0 * f(t + h / 2.0) + f(t + h);
    (0..n).map(|i| panel(f64::from(i) * h)).sum::<Complex>() * h / 6.0
}

/// `count` seeded paths at any place and size: open and closed splines, some with corners or very
/// uneven segments, polygons, and chains of general, straight, closed and cusped segments.
pub fn paths(seed: u64, count: usize) -> Vec<Path> {
    let mut rng = Rng::with_seed(seed);
    let mut path = |i: usize| {
        let (nodes, kind) = (rng.usize(5..12), i % 5);
        let node = |k: usize| {
            let along = k as f64 + if kind == 2 && k % 2 == 1 { 0.9 } else { 0.0 };
            let angle = 2.0 * PI * along / (nodes + 1) as f64;
            let at = Complex::from_polar(1.0 + 0.25 * (2.0 * angle + i as f64).sin(), angle);
            if kind == 3 || (kind == 1 && k.is_multiple_of(3)) {
                Node::Corner(at)
            } else {
                Node::Smooth(at)
            }
        };
        let mut path =
            Path::through(&(0..nodes).map(node).collect::<Vec<_>>(), i % 2 == 1).unwrap();
        if kind == 4 {
            let link = |end: &mut Complex, segment: Segment| {
                let link = Segment::new(
                    *end,
                    segment.preimage.scaled(segment.preimage.norm().recip().into()),
                );
                *end = link.end();
                Some(link)
            };
            path = Path::new(
                assorted(rng.u64(..), 5).into_iter().scan(Complex::ZERO, link).collect(),
                false,
            )
            .unwrap();
        }
        let turn = Similarity::rotation(2.0 * PI * rng.f64(), point(&mut rng) * 5.0);
        path.transformed(
            turn.then(Similarity::scaling(10f64.powf(8.0 * rng.f64() - 4.0), Complex::ZERO)),
        )
    };
    (0..count).map(&mut path).collect()
}

/// The points at `steps` equal steps of t on each segment, both its ends included.
pub fn dense(path: &Path, steps: u32) -> Vec<Complex> {
    let points = |segment: &Segment| {
        let points = segment.control_points();
        (0..=steps).map(move |i| points.point(f64::from(i) / f64::from(steps)))
    };
    path.segments().iter().flat_map(points).collect()
}

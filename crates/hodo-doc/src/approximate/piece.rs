use hodo_core::{Complex, OffsetPiece, Segment};

use super::Rational;

/// A handle shorter than this share of its control polygon gives no direction.
const SHORTEST_HANDLE: f64 = 1e-5;
/// A cubic has a cusp where its derivative has a complex root this near to the real axis.
const CUSP: f64 = 1e-6;
/// Control points that leave the chord by less than this share of it lie on it.
const STRAIGHT: f64 = 1e-13;

/// An exact curve for t in [0, 1], with no cusp between its ends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Line(Complex, Complex),
    Cubic([Complex; 4]),
    /// start + along·sin θ + inward·(1 − cos θ), for θ from 0 to the positive `sweep`.
    ///
    /// It has no centre, in which a nearly straight arc would lose its digits.
    Arc {
        start: Complex,
        along: Complex,
        inward: Complex,
        sweep: f64,
    },
    /// A span of a spline that is no cubic.
    Rational(Rational),
    /// A PH segment's offset, which runs `backwards` where it is past the centre of curvature.
    Offset {
        segment: Segment,
        distance: f64,
        backwards: bool,
    },
}

impl Piece {
    /// Adds a Bézier cubic to `pieces`, cut at its cusps.
    pub fn push_cubic(pieces: &mut Vec<Self>, mut points: [Complex; 4]) {
        let mut done = 0.0;
        for t in cusps(points) {
            let [a, b, c, d] = points;
            let between = |p: Complex, q: Complex| p + (q - p) * ((t - done) / (1.0 - done));
            let (ab, bc, cd) = (between(a, b), between(b, c), between(c, d));
            let (abc, bcd) = (between(ab, bc), between(bc, cd));
            let cut = between(abc, bcd);
            pieces.push(Self::without_cusp([a, ab, abc, cut]));
            (points, done) = ([cut, bcd, cd, d], t);
        }
        pieces.push(Self::without_cusp(points));
    }

    fn without_cusp(points: [Complex; 4]) -> Self {
        let [start, _, _, end] = points;
        let noise = STRAIGHT * (start.l1_norm() + end.l1_norm());
        let on_chord = |p: &Complex| {
            let place = (p - start) / (end - start);
            place.im.abs() * (end - start).norm() <= noise
                && (-CUSP..1.0 + CUSP).contains(&place.re)
        };
        if points[1..3].iter().all(on_chord) { Self::Line(start, end) } else { Self::Cubic(points) }
    }

    pub fn point(&self, t: f64) -> Complex {
        match *self {
            Self::Line(start, end) => start * (1.0 - t) + end * t,
            Self::Cubic([a, b, c, d]) => {
                let s = 1.0 - t;
                a * (s * s * s) + (b * s + c * t) * (3.0 * s * t) + d * (t * t * t)
            }
            Self::Arc { start, along, inward, sweep } => {
                let (sin, cos) = (sweep * t / 2.0).sin_cos();
                start + (along * cos + inward * sin) * (2.0 * sin)
            }
            Self::Rational(ref curve) => curve.evaluate(t)[0],
            Self::Offset { segment, distance: 0.0, .. } => segment.point(t),
            Self::Offset { segment, distance, .. } => segment.offset_point(distance, t),
        }
    }

    pub fn derivative(&self, t: f64) -> Complex {
        match *self {
            Self::Line(start, end) => end - start,
            Self::Cubic([a, b, c, d]) => {
                let s = 1.0 - t;
                ((b - a) * (s * s) + (c - b) * (2.0 * s * t) + (d - c) * (t * t)) * 3.0
            }
            Self::Arc { along, inward, sweep, .. } => {
                let (sin, cos) = (sweep * t).sin_cos();
                (along * cos + inward * sin) * sweep
            }
            Self::Rational(ref curve) => curve.evaluate(t)[1],
            Self::Offset { segment, distance, .. } => {
                OffsetPiece::Along { segment, distance }.derivative(t)
            }
        }
    }

    /// The unit direction of travel, also at an end where the derivative vanishes.
    pub fn direction(&self, t: f64) -> Complex {
        let forward = match *self {
            Self::Offset { segment, backwards: false, .. } => segment.tangent(t),
            Self::Offset { segment, backwards: true, .. } => -segment.tangent(t),
            Self::Cubic([a, b, c, d]) if t == 0.0 => first_long(&[b - a, c - a, d - a]),
            Self::Cubic([a, b, c, d]) if t == 1.0 => first_long(&[d - c, d - b, d - a]),
            Self::Rational(ref curve) if t == 0.0 => {
                let start = curve.controls()[0].0;
                first_long(&curve.controls().iter().map(|c| c.0 - start).collect::<Vec<_>>())
            }
            Self::Rational(_) if t == 1.0 => -self.reversed().direction(0.0),
            _ => self.derivative(t),
        };
        if forward == Complex::ZERO { Complex::ONE } else { forward / forward.norm() }
    }

    /// A number that turns with the curve, but by no more than half a turn in its tightest bend.
    ///
    /// The tangent of a PH curve can turn all the way round between two samples, unseen.
    pub fn compass(&self, t: f64) -> Complex {
        match self {
            Self::Offset { segment, .. } => segment.preimage.value(t),
            _ => self.derivative(t),
        }
    }

    /// Five points from end to end, which give a rough size.
    pub fn landmarks(&self) -> [Complex; 5] {
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| self.point(t))
    }

    /// Somewhat less than the length.
    pub fn size(&self) -> f64 {
        self.landmarks().windows(2).map(|pair| (pair[1] - pair[0]).norm_sqr().sqrt()).sum()
    }

    pub fn is_line(&self) -> bool {
        matches!(self, Self::Line(..))
    }

    /// The same curve from its end to its start.
    pub fn reversed(&self) -> Self {
        match *self {
            Self::Line(start, end) => Self::Line(end, start),
            Self::Cubic([a, b, c, d]) => Self::Cubic([d, c, b, a]),
            Self::Arc { .. } => self.part_of_arc(1.0, 0.0),
            Self::Rational(ref curve) => {
                Self::Rational(Rational::new(curve.controls().iter().rev().copied()))
            }
            Self::Offset { segment, distance, backwards } => {
                Self::Offset { segment: segment.reversed(), distance: -distance, backwards }
            }
        }
    }

    /// An arc between two values of t, in either order. Any other piece is given whole.
    pub fn part_of_arc(&self, from: f64, to: f64) -> Self {
        let Self::Arc { along, inward, sweep, .. } = *self else { return self.clone() };
        let (sin, cos) = (sweep * from).sin_cos();
        Self::Arc {
            start: self.point(from),
            along: (along * cos + inward * sin) * (to - from).signum(),
            inward: inward * cos - along * sin,
            sweep: sweep * (to - from).abs(),
        }
    }

    /// A piece of a file, magnified about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        self.mapped(|point| point * factor, |vector| vector * factor)
    }

    /// A piece of a file under an affine map. No file holds an offset, which stays as it is.
    pub fn mapped(
        &self,
        point: impl Fn(Complex) -> Complex,
        vector: impl Fn(Complex) -> Complex,
    ) -> Self {
        match *self {
            Self::Line(start, end) => Self::Line(point(start), point(end)),
            Self::Cubic(points) => Self::Cubic(points.map(point)),
            Self::Arc { start, along, inward, sweep } => Self::Arc {
                start: point(start),
                along: vector(along),
                inward: vector(inward),
                sweep,
            },
            Self::Rational(ref curve) => Self::Rational(Rational::new(
                curve.controls().iter().map(|&(at, weight)| (point(at), weight)),
            )),
            Self::Offset { .. } => self.clone(),
        }
    }
}

fn first_long(handles: &[Complex]) -> Complex {
    let shortest = SHORTEST_HANDLE * handles.iter().map(Complex::l1_norm).fold(0.0, f64::max);
    handles.iter().copied().find(|handle| handle.l1_norm() > shortest).unwrap_or_default()
}

/// In rising order. The derivative is a complex quadratic, so its roots have a closed form.
fn cusps([p0, p1, p2, p3]: [Complex; 4]) -> impl Iterator<Item = f64> {
    let (first, middle, last) = (p1 - p0, p2 - p1, p3 - p2);
    let (a, half_b, c) = (first - middle * 2.0 + last, middle - first, first);
    let root = (half_b * half_b - a * c).sqrt();
    let q = -half_b - if (half_b.conj() * root).re < 0.0 { -root } else { root };
    let mut roots = [q / a, c / q];
    roots.sort_by(|u, v| u.re.total_cmp(&v.re));
    // At a double root the curve pauses, but does not turn back.
    let pauses = (roots[0] - roots[1]).norm() < CUSP;
    let is_cusp =
        move |t: &Complex| !pauses && t.im.abs() < CUSP && t.re > CUSP && t.re < 1.0 - CUSP;
    roots.into_iter().filter(is_cusp).map(|t| t.re)
}

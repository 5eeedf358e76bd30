//! The exact curves that offsets are taken of, in a form that is quick to evaluate.

use crate::curve::{cross, length};
use crate::{Complex, OffsetPiece, Preimage, Segment};

/// A segment of the source, with the offset to its right.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub segment: Segment,
    pub origin: Origin,
}

/// Where a track comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub path: usize,
    pub segment: usize,
    pub side: Side,
    /// The distance of the offset here, and the least on this path. Both are positive.
    pub width: f64,
    pub least: f64,
}

/// Which part of the band round a path a track bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Wanted,
    Other,
    /// The half circle round an open end.
    Cap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Edge,
    /// A point at which only the direction moves, so that its offset is an arc.
    Pivot,
    /// A straight side of a corner.
    Mitre,
}

pub(super) struct Track {
    pub segment: Segment,
    pub origin: Origin,
    pub kind: Kind,
    /// The coefficients of 1, t, t², … in r and in w.
    point: [Complex; 8],
    root: [Complex; 4],
}

/// A point of a track's offset.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub t: f64,
    pub point: Complex,
    /// The unit tangent.
    pub heading: Complex,
    /// The length that a step of t covers.
    pub speed: f64,
    /// w and w′.
    pub root: [Complex; 2],
    pub is_on_arc: bool,
}

impl Edge {
    pub fn reversed(&self) -> Self {
        Self { segment: self.segment.reversed(), ..*self }
    }
}

impl Track {
    pub fn new(mut segment: Segment, origin: Origin, kind: Kind) -> Self {
        let w = segment.preimage.coefficients();
        if kind == Kind::Edge && w.iter().any(|other| *other != w[0]) && segment.is_straight() {
            // At a constant speed, a line never stops on the way.
            segment = Segment::line(segment.start, segment.end());
        }
        let ([p, q, r, s], zero) = (segment.preimage.padded(), Complex::ZERO);
        let root @ [a, b, c, d] = match segment.preimage.degree() {
            1 => [p, q - p, zero, zero],
            2 => [p, (q - p) * 2.0, p - q * 2.0 + r, zero],
            _ => [p, (q - p) * 3.0, (p - q * 2.0 + r) * 3.0, s - p + (q - r) * 3.0],
        };
        let point = [
            segment.start,
            a * a,
            a * b,
            (b * b + a * c * 2.0) * (1.0 / 3.0),
            (a * d + b * c) * 0.5,
            (c * c + b * d * 2.0) * 0.2,
            c * d * (1.0 / 3.0),
            d * d * (1.0 / 7.0),
        ];
        Self { segment, origin, kind, point, root }
    }

    /// It turns left from a heading by an angle of at most π. Half of that is the angle of `half_turn`.
    pub fn pivot(centre: Complex, heading: Complex, half_turn: Complex, origin: Origin) -> Self {
        // A root of the heading, without the trigonometry of a general one.
        let first = if heading.re > 0.0 { heading + 1.0 } else { right(1.0 - heading) };
        let ends = [first, first * half_turn].map(|w| w / length(w));
        let (segment, mut point) =
            (Segment::new(centre, Preimage::from_fn(1, |k| ends[k])), [Complex::ZERO; 8]);
        point[0] = centre;
        Self {
            segment,
            origin,
            kind: Kind::Pivot,
            point,
            root: [ends[0], ends[1] - ends[0], Complex::ZERO, Complex::ZERO],
        }
    }

    /// The way from its start to its end, if it is a line.
    pub fn line(&self) -> Option<Complex> {
        (self.kind != Kind::Pivot && self.root[1..] == [Complex::ZERO; 3]).then_some(self.point[1])
    }

    #[inline]
    pub fn sample(&self, distance: f64, t: f64) -> Sample {
        let [a, b, c, d] = self.root;
        let (w, slope) = (((d * t + c) * t + b) * t + a, (d * (3.0 * t) + c * 2.0) * t + b);
        let on_track = self.point.iter().rev().fold(Complex::ZERO, |sum, power| sum * t + power);
        let (own, inverse) = (w.norm_sqr(), w.norm_sqr().max(f64::MIN_POSITIVE).recip());
        let heading = w * w * inverse;
        let moving = if self.kind == Kind::Pivot { 0.0 } else { own };
        Sample {
            t,
            point: on_track + right(heading) * distance,
            heading,
            speed: moving + 2.0 * distance * cross(w, slope) * inverse,
            root: [w, slope],
            is_on_arc: self.kind == Kind::Pivot,
        }
    }

    /// The exact offset between two values of t.
    pub fn piece(&self, distance: f64, [from, to]: [f64; 2]) -> OffsetPiece {
        if let Some(way) = self.line().filter(|_| [from, to] != [0.0, 1.0]) {
            let preimage = self.segment.preimage.scaled((to - from).sqrt().into());
            return OffsetPiece::Along {
                segment: Segment::new(self.segment.start + way * from, preimage),
                distance,
            };
        }
        if self.kind != Kind::Pivot {
            return OffsetPiece::Along { segment: self.segment.part(from, to), distance };
        }
        let [first, last] = [from, to].map(|t| self.root[0] + self.root[1] * t);
        OffsetPiece::Round {
            centre: self.segment.start,
            from: right(first * first) * (distance / first.norm_sqr()),
            sweep: 2.0 * (last * first.conj()).arg(),
        }
    }
}

/// The vector turned clockwise by a right angle.
#[inline]
pub(super) fn right(v: Complex) -> Complex {
    Complex::new(v.im, -v.re)
}

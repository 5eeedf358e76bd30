//! A path's offset as pieces without cusps.

use hodo_core::{Complex, Contour, OffsetPiece, Path, Preimage, Segment};

use super::{Outline, Piece};

/// Cuts that are nearer in t than this, to each other or to an end, are one.
const SAME_CUT: f64 = 1e-6;
/// A half turn within so narrow a range of t is a zero of w, blurred by rounding.
const INSTANT: f64 = 1e-10;

impl Outline {
    /// The offset of a path, and whether it turns back anywhere. At distance 0 it is the path.
    pub fn offset(path: &Path, distance: f64) -> (Self, bool) {
        Self::of_pieces(&path.offset(distance), distance, path.is_closed())
    }

    pub fn of_contour(contour: &Contour) -> Self {
        Self::of_pieces(&contour.pieces, 0.0, contour.closed).0
    }

    /// A round join turns back if it turns against the sign of `side`.
    fn of_pieces(exact: &[OffsetPiece], side: f64, closed: bool) -> (Self, bool) {
        let mut pieces = Vec::with_capacity(exact.len());
        let mut turns_back = false;
        for &piece in exact {
            match piece {
                OffsetPiece::Round { centre, from, sweep } => {
                    let (start, along) = (centre + from, from * Complex::I * sweep.signum());
                    pieces.push(Piece::Arc { start, along, inward: -from, sweep: sweep.abs() });
                    turns_back |= sweep * side < 0.0;
                }
                OffsetPiece::Along { segment, .. } if segment.is_straight() => {
                    pieces.push(Piece::Line(piece.point(0.0), piece.point(1.0)));
                }
                OffsetPiece::Along { segment, distance: 0.0 } => {
                    pieces.push(Piece::Offset { segment, distance: 0.0, backwards: false });
                }
                OffsetPiece::Along { segment, distance } => {
                    let parts = between_rests(segment).into_iter();
                    for segment in parts.flat_map(|part| cut(part, part.offset_cusps(distance))) {
                        let backwards = distance * segment.curvature(0.5) < -1.0;
                        pieces.push(Piece::Offset { segment, distance, backwards });
                        turns_back |= backwards;
                    }
                }
            }
        }
        (Self { pieces, closed }, turns_back)
    }
}

/// Whether w stays within a right angle, so that the curve turns by less than half a turn.
pub(crate) fn is_gentle(segment: &Segment) -> bool {
    let w = segment.preimage.coefficients();
    w.iter().all(|a| w.iter().all(|b| (a.conj() * b).re > 0.0))
}

/// The parts between rising values of t.
fn cut(mut rest: Segment, cuts: Vec<f64>) -> Vec<Segment> {
    let (mut parts, mut done) = (Vec::new(), 0.0);
    for t in cuts {
        if t > done + SAME_CUT && t < 1.0 - SAME_CUT {
            let [before, after] = rest.split((t - done) / (1.0 - done));
            parts.push(before);
            (rest, done) = (after, t);
        }
    }
    parts.push(rest);
    parts
}

/// The parts between the zeros of w, with w exactly zero there.
///
/// If rounding let w pass beside zero, the tangent would turn all the way round, and the offset
/// would gain a whole circle.
fn between_rests(segment: Segment) -> Vec<Segment> {
    let mut rests = Vec::new();
    find_rests(segment, 0.0, 1.0, &mut rests);
    let noise = INSTANT * segment.preimage.norm();
    let settle = |part: Segment| {
        let mut w = part.preimage.coefficients().to_vec();
        for end in [0, w.len() - 1] {
            if w[end].norm() <= noise {
                w[end] = Complex::ZERO;
            }
        }
        Preimage::new(&w).map_or(part, |preimage| Segment::new(part.start, preimage))
    };
    if rests.is_empty() {
        vec![segment]
    } else {
        cut(segment, rests).into_iter().map(settle).collect()
    }
}

/// `part` covers this range of t.
fn find_rests(part: Segment, from: f64, width: f64, rests: &mut Vec<f64>) {
    if is_gentle(&part) || part.arc_length() == 0.0 {
        return;
    }
    if width > INSTANT {
        let [before, after] = part.split(0.5);
        find_rests(before, from, width / 2.0, rests);
        find_rests(after, from + width / 2.0, width / 2.0, rests);
    } else {
        let [first, last] = [0.0, 1.0].map(|t| part.preimage.value(t));
        rests.push(from + width * (first / (first - last)).re.clamp(0.0, 1.0));
    }
}

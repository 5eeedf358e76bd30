//! Straight chords, each given by its two ends.

use super::{cross, dot};
use crate::Complex;

pub(crate) fn between([from, to]: [Complex; 2], share: f64) -> Complex {
    from + (to - from) * share
}

/// Where a chord is nearest to a point.
pub(crate) fn share_at([from, to]: [Complex; 2], point: Complex) -> f64 {
    (dot(point - from, to - from) / (to - from).norm_sqr().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// Where two chords are nearest to each other.
pub(crate) fn nearest_shares(a: [Complex; 2], b: [Complex; 2]) -> [f64; 2] {
    let (u, v, apart) = (a[1] - a[0], b[1] - b[0], b[0] - a[0]);
    let shares = [cross(apart, v), cross(apart, u)].map(|x| x / cross(u, v));
    let crossing = shares.map(|share| share.clamp(0.0, 1.0));
    if crossing == shares && cross(u, v).powi(2) > 1e-4 * u.norm_sqr() * v.norm_sqr() {
        return crossing;
    }
    let pairs = [
        [0.0, share_at(b, a[0])],
        [1.0, share_at(b, a[1])],
        [share_at(a, b[0]), 0.0],
        [share_at(a, b[1]), 1.0],
    ];
    let square = |[s, u]: [f64; 2]| (between(a, s) - between(b, u)).norm_sqr();
    // The crossing of parallel chords is no number, and so is never the nearer.
    let nearer = |best, pair| if square(pair) < square(best) { pair } else { best };
    nearer(pairs.into_iter().fold(pairs[0], nearer), crossing)
}

/// How often a chord passes the ray from a point to the right, upwards less downwards.
pub(crate) fn chord_passes(start: Complex, end: Complex, point: Complex) -> i32 {
    let rise = i32::from(end.im > point.im) - i32::from(start.im > point.im);
    let leftness = ((end - start).conj() * (point - start)).im;
    if leftness * f64::from(rise) > 0.0 { rise } else { 0 }
}

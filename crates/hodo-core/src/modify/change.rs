use crate::{Complex, Segment};

/// The measures of how a modified curve differs from its base.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// ‖δw‖.
    pub norm: f64,
    /// The distance ‖r − s‖ between the curves where they are.
    pub distance: f64,
    /// The distance once the centroids of their control points coincide.
    pub centred_distance: f64,
    /// The furthest that any point moves.
    pub displacement: f64,
    /// The parameter of that point.
    pub displacement_at: f64,
    /// The new length less the old.
    pub added_length: f64,
    /// The further of the distances that the two end points move.
    pub end_drift: f64,
    /// The angles by which the tangents at the start and the end turn left.
    pub tangent_turns: [f64; 2],
}

impl Change {
    /// Measures `modified` against `base`.
    pub fn between(base: &Segment, modified: &Segment) -> Self {
        // Measured from the base's start, so that a far origin costs no digits.
        let [old, new] = [base, modified].map(|s| s.translated(-base.start).polynomial());
        let moved = &new - &old;
        let centroid = moved.bernstein().iter().sum::<Complex>() / (moved.degree() + 1) as f64;
        let by = |t| moved.value(t).norm();
        let furthest =
            moved.modulus_extremes().into_iter().max_by(|a, b| by(*a).total_cmp(&by(*b)));
        let displacement_at = furthest.unwrap_or(0.0);
        Self {
            norm: base.preimage.distance(&modified.preimage),
            distance: moved.norm(),
            centred_distance: moved.map(|z| z - centroid).norm(),
            displacement: by(displacement_at),
            displacement_at,
            added_length: modified.arc_length() - base.arc_length(),
            end_drift: by(0.0).max(by(1.0)),
            tangent_turns: [0.0, 1.0].map(|t| (modified.tangent(t) / base.tangent(t)).arg()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Preimage;
    use crate::samples::{assorted, c};

    #[test]
    fn the_largest_displacement_matches_dense_sampling() {
        for base in assorted(10, 45) {
            let w = base.preimage.coefficients();
            let nudge =
                |k: usize| w[k] + c(0.1, -0.05).powi(k as i32 % 2 + 1) * base.preimage.norm();
            let modified = Segment::new(base.start, Preimage::from_fn(w.len() - 1, nudge));
            let moved =
                |i| (modified.point(f64::from(i) / 4e3) - base.point(f64::from(i) / 4e3)).norm();
            let sampled = (0..=4000).map(moved).fold(0.0, f64::max);
            assert!((Change::between(&base, &modified).displacement / sampled - 1.0).abs() < 1e-6);
        }
    }
}

//! The value nearest to one that was refused, for which there is a solution.

use super::{Condition, SpanBase, SpanMethod, SpanModification, SpanSolution};
use crate::{NoSolution, tightest_bend};

const MOST_TRIALS: usize = 10;
/// The search ends when the value is known to this share of itself and of its change.
const ACCURACY: f64 = 0.02;
/// A value is rounded to this many digits, so that it can be printed and typed as it is.
const DIGITS: usize = 5;

/// Searches from the `present` value towards the `wanted` one, and returns a short decimal for which
/// `works` has said yes. A `guess` is tried first.
#[doc(hidden)]
pub fn nearest_that_works(
    present: f64,
    wanted: f64,
    guess: Option<f64>,
    mut works: impl FnMut(f64) -> bool,
) -> Option<f64> {
    // The decimal that is next to a value, on the side away from the wanted one.
    let rounded = |value: f64, digits: usize| {
        let step = 10f64.powi(value.abs().max(1e-300).log10().floor() as i32 + 1 - digits as i32);
        let decimal = |value: f64| format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
        let (near, side) = (decimal(value), (present - wanted).signum());
        if (near - value) * side >= -1e-13 * value.abs() {
            near
        } else {
            decimal(near + side * step)
        }
    };
    // An equation may leave only one value, which then needs all its digits.
    let mut guesses =
        guess.into_iter().flat_map(|guess| [DIGITS, 12].map(|digits| rounded(guess, digits)));
    if let Some(value) = guesses.find(|value| works(*value)) {
        return Some(value);
    }
    let (mut good, mut bad, mut found) = (present, wanted, None);
    for _ in 0..MOST_TRIALS {
        // A radius may be wanted that is a thousand times the present one.
        let is_wide = good > 0.0 && bad > 4.0 * good;
        let value = rounded(
            if is_wide { (good.max(bad / 256.0) * bad).sqrt() } else { good.midpoint(bad) },
            DIGITS,
        );
        let is_known = (bad - good).abs() < ACCURACY * good.abs().min((wanted - present).abs());
        if is_known || (value - good) * (bad - value) <= 0.0 {
            break;
        }
        if works(value) { (good, found) = (value, Some(value)) } else { bad = value }
    }
    found.or_else(|| {
        [DIGITS, 12].map(|digits| rounded(present, digits)).into_iter().find(|value| works(*value))
    })
}

/// A refusal with the nearest value that works, and the conditions that bear on the span there.
pub(super) fn with_nearest(
    refusal: NoSolution,
    base: &SpanBase,
    how: &SpanModification,
    solve: impl Fn(&SpanModification) -> Result<SpanSolution, NoSolution>,
) -> NoSolution {
    let NoSolution::Unmet { condition, reached: None, mut against } = refusal else {
        return refusal;
    };
    let (start, missed) = (how.start(base), condition.map(|k| &how.conditions[k]));
    let values = match (missed, how.method) {
        (Some(sum @ Condition::Length { total, .. }), _) => {
            Some([total - sum.missing_length(start), *total])
        }
        (Some(limit), _) => limit.limit().and_then(|(segments, least, obstacle)| {
            let present = match obstacle {
                Some(obstacle) => obstacle.gap(start.run(segments), least).map(|(gap, _)| gap),
                None => tightest_bend(start.run(segments), least).map(|(radius, _)| radius),
            };
            Some([present?, least])
        }),
        (None, SpanMethod::SetLength { to }) => Some([start.arc_length(), to]),
        (None, _) => None,
    };
    let mut bearing = Vec::new();
    let works = |value: f64| {
        let mut how = how.clone();
        match condition.map(|k| &mut how.conditions[k]) {
            Some(
                Condition::Length { total: missed, .. }
                | Condition::Radius { least: missed, .. }
                | Condition::Clearance { least: missed, .. },
            ) => *missed = value,
            None => how.method = SpanMethod::SetLength { to: value },
        }
        solve(&how).map(|solution| bearing = solution.contacts).is_ok()
    };
    let reached =
        values.and_then(|[present, wanted]| nearest_that_works(present, wanted, None, works));
    against.extend(bearing.iter().map(|contact| contact.condition));
    against.sort_unstable();
    against.dedup();
    NoSolution::Unmet { condition, reached, against }
}

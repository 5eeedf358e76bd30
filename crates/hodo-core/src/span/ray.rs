//! How far along a ray a goal can go before a limit is reached.

/// The search ends this near below the limit, as a share of it.
const ACCURACY: f64 = 1e-11;
const MOST_TRIALS: usize = 50;
/// A trial goes at most this many times as far as the last, so that the shape can follow.
const GROWTH: f64 = 3.0;

/// One distance that was tried: the share by which it exceeds its limit, and what it gave.
pub(super) struct Trial<T> {
    pub distance: f64,
    pub excess: f64,
    pub result: T,
}

/// The furthest trial up to `end` that is within its limit, by secants from `start` and `first`.
/// `next` makes a trial, and is given the nearest one so far.
pub(super) fn furthest<T>(
    start: Trial<T>,
    first: f64,
    end: f64,
    mut next: impl FnMut(f64, &Trial<T>) -> Trial<T>,
) -> Trial<T> {
    let mut previous = (start.distance, start.excess);
    let (mut low, mut high, mut distance) = (start, None::<Trial<T>>, first.min(end));
    for _ in 0..MOST_TRIALS {
        let is_nearer = |high: &&Trial<T>| high.distance - distance < distance - low.distance;
        let trial = next(distance, high.as_ref().filter(is_nearer).unwrap_or(&low));
        let slope = (trial.excess - previous.1) / (distance - previous.0);
        let secant = distance - (trial.excess + ACCURACY / 2.0) / slope;
        previous = (distance, trial.excess);
        if trial.excess > 0.0 {
            high = Some(trial);
        } else if trial.excess >= -ACCURACY || distance == end {
            return trial;
        } else {
            low = trial;
        }
        distance = match &high {
            None if secant > distance => secant.min(GROWTH * distance).min(end),
            None => (GROWTH * distance).min(end),
            Some(high) if high.distance - low.distance < ACCURACY * first => break,
            // A start on the limit has a root of its own, which a secant would go back to.
            Some(high) if low.excess >= -ACCURACY => match high.distance < 1e-3 * first {
                true => break,
                false => high.distance / GROWTH,
            },
            Some(high) if low.distance < secant && secant < high.distance => secant,
            Some(high) => low.distance.midpoint(high.distance),
        };
    }
    low
}

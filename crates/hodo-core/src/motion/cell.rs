//! A short stretch of a path, and the ways to cross it.
//!
//! Speeds appear here as their squares u, because du/ds is twice the acceleration. An acceleration
//! along the path is a share x of its limit, and the one across is a share y = u·|κ| / grip.

/// A part of a cell that is shorter than this share of it is rounding noise.
const NOISE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub length: f64,
    /// |κ| / grip is at most the linear function with these values at its two ends.
    pub bends: [f64; 2],
    /// The most that x² + y² may be at its ends, so that it is at most 1 between them.
    pub room: f64,
    /// The share of the acceleration and of the braking that may be used.
    pub share: f64,
    /// The square of its top speed.
    pub top: f64,
}

/// A part of a crossing: its length, the square of the speed after it, and its first and last
/// acceleration.
pub(super) type Part = (f64, f64, [f64; 2]);

impl Cell {
    pub fn straight(length: f64, speed: f64) -> Self {
        Self { length, bends: [0.0; 2], room: 1.0, share: 1.0, top: speed * speed }
    }

    /// The largest u at one of its ends.
    pub fn ceiling(&self, end: usize) -> f64 {
        match (self.top * self.bends[end]).powi(2) <= self.room {
            true => self.top,
            false => self.room.sqrt() / self.bends[end],
        }
    }

    /// The x that a bend leaves.
    fn spare(&self, u: f64, bend: f64) -> f64 {
        (self.room - (u * bend).powi(2)).max(0.0).sqrt()
    }

    /// The largest u that can be reached at the other end from `u` at the end `from`, up to `most`.
    ///
    /// It solves the trapezoidal rule u₁ = u₀ + h·limit·(x₀ + x₁), which is a quadratic in u₁.
    pub fn reach(&self, from: usize, u: f64, limit: f64, most: f64) -> f64 {
        if u >= most {
            return most;
        }
        let (gain, bend) = (self.length * self.share * limit, self.bends[1 - from]);
        let (half, scale) =
            (u + gain * self.spare(u, self.bends[from]), 1.0 + (gain * bend).powi(2));
        if half >= most {
            return most;
        }
        let root = (self.room * scale - (half * bend).powi(2)).max(0.0).sqrt();
        most.min((half + gain * root) * scale.recip())
    }

    /// Gives the parts of the quickest crossing between two values of u that can reach each other.
    /// The limits are the acceleration and the braking.
    pub fn cross(&self, [first, last]: [f64; 2], limits: [f64; 2], mut add: impl FnMut(Part)) {
        let (length, limits) = (self.length, limits.map(|limit| limit * self.share));
        if first == self.top && last == self.top {
            return add((length, last, [0.0; 2]));
        }
        // Where two ramps with these accelerations meet, or else the top speed.
        let peak = |[up, down]: [f64; 2]| {
            self.top.min((first * down + last * up + 2.0 * up * down * length) / (up + down))
        };
        let spare = [self.spare(first, self.bends[0]), self.spare(last, self.bends[1])];
        let most = spare[0].max(spare[1]);
        let rise = (last - first) / length;
        let full = limits[usize::from(rise < 0.0)] * (spare[0] + spare[1]);
        if rise.abs() < full * (1.0 - NOISE) {
            // There is time to speed up and to brake again, at rates that are safe all over the cell.
            let highest = peak(limits.map(|limit| limit * most)).max(first).max(last);
            let safe = self.spare(highest, self.bends[0].max(self.bends[1]));
            let [up, down] = limits.map(|limit| limit * safe);
            let u = peak([up, down]);
            if safe > 0.0 && u >= first.max(last) {
                let ramps = [(u - first) / (2.0 * up), (u - last) / (2.0 * down)];
                let level =
                    Some(length - ramps[0] - ramps[1]).filter(|rest| *rest > NOISE * length);
                let parts =
                    [(ramps[0], u, up), (level.unwrap_or(0.0), u, 0.0), (ramps[1], last, -down)];
                let parts = parts.into_iter().filter(|part| part.0 > 0.0);
                return parts.for_each(|(length, u, rate)| add((length, u, [rate; 2])));
            }
        }
        let weights = if most > 0.0 { spare.map(|x| x / (spare[0] + spare[1])) } else { [0.5; 2] };
        add((length, last, weights.map(|weight| weight * rise)));
    }
}

//! A stretch of a motion on which the acceleration is linear in the length.
//!
//! There s″ = a + j·s, so the length is a hyperbolic or a circular function of the time.

/// Below this size of j·t², three terms of a series are exact to rounding.
const SMALL: f64 = 1e-5;

/// The speed only rises or only falls in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Phase {
    /// The length and the time before it.
    pub start: f64,
    pub start_time: f64,
    pub length: f64,
    /// These two are at its start and at its end.
    pub speeds: [f64; 2],
    pub accelerations: [f64; 2],
}

impl Phase {
    /// The j of the module's formula.
    fn slope(&self) -> f64 {
        (self.accelerations[1] - self.accelerations[0]) / self.length
    }

    /// 2·atanh(√j·h / (v₀ + v₁)) / √j, for a length h.
    pub fn duration(&self) -> f64 {
        let half = self.length / (self.speeds[0] + self.speeds[1]);
        let z = (self.accelerations[1] - self.accelerations[0]) * half * half / self.length;
        let factor = if z.abs() < SMALL {
            1.0 + z * (1.0 / 3.0 + z * 0.2)
        } else if z > 0.0 {
            z.sqrt().atanh() / z.sqrt()
        } else {
            (-z).sqrt().atan() / (-z).sqrt()
        };
        2.0 * half * factor
    }

    /// The speed at a length from the start of the motion.
    pub fn speed_at(&self, length: f64) -> f64 {
        let s = (length - self.start).clamp(0.0, self.length);
        let gain = s * (2.0 * self.accelerations[0] + self.slope() * s);
        (self.speeds[0] * self.speeds[0] + gain).max(0.0).sqrt()
    }

    /// The length, the speed and the acceleration at a time since the start of the motion.
    pub fn state(&self, time: f64) -> [f64; 3] {
        let (t, j) = (time - self.start_time, self.slope());
        // sinh(√j·t) / √j
        let sine = |t: f64| match j * t * t {
            z if z.abs() < SMALL => t * (1.0 + z * (1.0 / 6.0 + z / 120.0)),
            z if z > 0.0 => z.sqrt().sinh() / j.sqrt(),
            z => (-z).sqrt().sin() / (-j).sqrt(),
        };
        let (odd, even) = (sine(t), 2.0 * sine(t / 2.0).powi(2));
        let ([v, end], a) = (self.speeds, self.accelerations[0]);
        let s = (v * odd + a * even).clamp(0.0, self.length);
        let speed = (v * (1.0 + j * even) + a * odd).clamp(v.min(end), v.max(end));
        [self.start + s, speed, a + j * s]
    }
}

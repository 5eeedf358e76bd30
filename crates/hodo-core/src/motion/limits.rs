use crate::NoSolution;

/// Within this range the squares and the products of limits can still be computed.
const RANGE: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

/// What a [`Motion`](crate::Motion) may do, in the path's unit and in seconds.
///
/// It keeps (along / acceleration)² + (across / grip)² ≤ 1, with the braking in place of the
/// acceleration while it slows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MotionLimits {
    /// The top speed.
    pub speed: f64,
    /// The most by which the speed rises in a second.
    pub acceleration: f64,
    /// The most by which it falls. `None` is the same as the acceleration.
    pub braking: Option<f64>,
    /// The largest acceleration across the path. With `None`, bends cost nothing.
    pub grip: Option<f64>,
}

impl MotionLimits {
    /// Braking is as hard as speeding up, and bends cost nothing.
    pub fn new(speed: f64, acceleration: f64) -> Self {
        Self { speed, acceleration, braking: None, grip: None }
    }

    /// Fails with the name of a limit that is zero, negative, not finite or absurd in size.
    pub fn check(&self) -> Result<(), NoSolution> {
        let named = [
            ("top speed", Some(self.speed)),
            ("acceleration", Some(self.acceleration)),
            ("braking", self.braking),
            ("grip", self.grip),
        ];
        let is_bad = |value: &f64| !RANGE.contains(value);
        match named.into_iter().find_map(|(name, value)| Some((name, value.filter(is_bad)?))) {
            Some((name, value)) => Err(NoSolution::BadParameter(format!(
                "the {name} must be a positive number from {:e} to {:e}, not {value:?}",
                RANGE.start(),
                RANGE.end()
            ))),
            None => Ok(()),
        }
    }

    /// The limits that give the same times on a path that is magnified by `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        let scale = |value: f64| (value * factor).clamp(*RANGE.start(), *RANGE.end());
        Self {
            speed: scale(self.speed),
            acceleration: scale(self.acceleration),
            braking: self.braking.map(scale),
            grip: self.grip.map(scale),
        }
    }
}

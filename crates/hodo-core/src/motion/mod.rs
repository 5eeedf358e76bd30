//! The fastest way along a path under limits of speed and acceleration.
//!
//! The accelerations along and across the path have to stay inside an ellipse. The one across is
//! v²·κ, so a bend leaves less for speeding up and for braking.
//!
//! 1. `bends` cuts each segment into *cells*, on each of which a straight line bounds |κ|.
//! 2. `course` finds the highest speed at the ends of the cells, in one pass backwards for braking
//!    and one forwards. Each `cell` shrinks the ellipse by as much as the motion can bulge between
//!    its ends, so the limits hold everywhere.
//! 3. Each cell is then crossed in up to three *phases*, whose times have a closed form.

mod bends;
mod cell;
mod course;
mod limits;
mod phase;
#[cfg(test)]
mod tests;

pub use self::course::Course;
pub use self::limits::MotionLimits;
use self::phase::Phase;
use crate::{ArcLength, Complex, NoSolution, Path};

/// A step of time that is within this share of the end is the end.
const SAME_TIME: f64 = 1e-12;

/// The fastest way along a path. Its time is within a relative 10⁻⁴ of the least possible.
///
/// An open path goes from rest to rest, and a closed one is a flying lap. It stops at each corner
/// and at each cusp.
///
/// ```
/// use hodo_core::{Complex, Motion, MotionLimits, Path, Segment};
///
/// let line = Path::from(Segment::line(Complex::ZERO, Complex::new(100.0, 0.0)));
/// let motion = Motion::along(&line, MotionLimits::new(10.0, 5.0))?;
/// // It takes 2 s to reach the top speed, 8 s at that speed, and 2 s to stop.
/// assert!((motion.time() - 12.0).abs() < 1e-12);
/// assert_eq!(motion.set_points(0.5).count(), 25);
/// # Ok::<(), hodo_core::NoSolution>(())
/// ```
#[derive(Clone, Debug)]
pub struct Motion {
    path: Path,
    /// There is at least one.
    phases: Vec<Phase>,
    time: f64,
    corners: usize,
    speed_range: [f64; 2],
}

/// The state of a [`Motion`] at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SetPoint {
    /// The time since the start.
    pub time: f64,
    /// The length that has been travelled.
    pub length: f64,
    /// The point at exactly that length.
    pub point: Complex,
    /// The direction of travel, in radians.
    pub heading: f64,
    /// Positive in a left turn, and infinite at a cusp.
    pub curvature: f64,
    /// It is never negative.
    pub speed: f64,
    /// Along the path. It is negative while the motion slows.
    pub acceleration: f64,
}

impl Motion {
    /// Fails if a limit is no positive number, or if the path has no length.
    pub fn along(path: &Path, limits: MotionLimits) -> Result<Self, NoSolution> {
        limits.check()?;
        let (mut course, mut corners) = (Course::new(limits), 0);
        let most = bends::most_cells(path.segments().len());
        for (node, segment) in path.segments().iter().enumerate() {
            if !path.is_smooth(node) {
                course.slow_to(0.0);
                corners += usize::from(node > 0 || path.is_closed());
            }
            bends::add(&mut course, segment, most);
        }
        let (phases, time) = course.phases(path.is_closed());
        if !time.is_normal() {
            return Err(NoSolution::Degenerate("the path has no length to move along"));
        }
        let widen = |[least, top]: [f64; 2], speed: f64| [least.min(speed), top.max(speed)];
        let speed_range =
            phases.iter().map(|phase| phase.speeds[1]).fold([phases[0].speeds[0]; 2], widen);
        Ok(Self { path: path.clone(), phases, time, corners, speed_range })
    }

    /// The path that it follows.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The time from the start to the end, or that of one lap.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The number of corners at which it stops.
    pub fn corners(&self) -> usize {
        self.corners
    }

    /// The least and the highest speed.
    pub fn speed_range(&self) -> [f64; 2] {
        self.speed_range
    }

    /// The speed at a length from the start. Lengths beyond either end give that end's.
    pub fn speed_at(&self, length: f64) -> f64 {
        let next = self.phases.partition_point(|phase| phase.start <= length);
        self.phases[next.saturating_sub(1)].speed_at(length)
    }

    /// The states at the times 0, `step`, 2·`step`, … and at the end. A step that is not positive
    /// gives only the end.
    pub fn set_points(&self, step: f64) -> impl Iterator<Item = SetPoint> {
        let steps = if step > 0.0 { (self.time / step * (1.0 - SAME_TIME)).ceil() } else { 0.0 };
        let (segments, mut index, mut before) = (self.path.segments(), 0, 0.0);
        let times = (0..steps as usize).map(move |k| k as f64 * step).chain([self.time]);
        times.map(move |time| {
            let next = self.phases.partition_point(|phase| phase.start_time <= time);
            let phase = &self.phases[next.saturating_sub(1)];
            let [length, speed, acceleration] = match time < self.time {
                true => phase.state(time),
                false => [self.path.arc_length(), phase.speeds[1], phase.accelerations[1]],
            };
            while index + 1 < segments.len() && length >= before + segments[index].arc_length() {
                (index, before) = (index + 1, before + segments[index].arc_length());
            }
            let segment = &segments[index];
            let t = ArcLength::new(segment).parameter(length - before);
            let (point, heading) = (segment.point(t), segment.tangent(t).arg());
            let curvature = segment.curvature(t);
            SetPoint { time, length, point, heading, curvature, speed, acceleration }
        })
    }
}

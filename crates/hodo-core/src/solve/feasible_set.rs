use super::qr_factors::QrFactors;
use super::{Frame, Matrix, Quadric, Vector};

/// The share of a curve's length that rounding errors leave uncertain, with a margin.
const ROUNDING: f64 = 1e-14;
/// Far from a sphere, Newton's method only halves the distance at each step.
const MOST_CORRECTIONS: usize = 60;
/// A correction this many times the one before it is heading nowhere.
const DIVERGING: f64 = 4.0;
/// A member within this share of ‖w‖ is on the same sheet of the set.
const NEARBY: f64 = 0.2;

/// A set of a set's conditions, as one bit for each.
pub(super) type Held = u32;

/// The curves that meet some quadratic equations and inequalities.
#[derive(Clone, Debug)]
pub(crate) struct FeasibleSet {
    pub frame: Frame,
    /// A member meets each condition to this share of its length.
    pub tolerance: f64,
    /// Those that are zero for a member, then those that are zero or less.
    pub(super) conditions: Vec<Quadric>,
    pub(super) equations: usize,
}

impl FeasibleSet {
    /// Every curve of the frame's degree.
    pub fn new(frame: Frame) -> Self {
        Self { frame, tolerance: ROUNDING, conditions: Vec::with_capacity(8), equations: 0 }
    }

    /// Keeps the members for which `quadric` is zero.
    pub fn require(&mut self, quadric: Quadric) {
        self.conditions.insert(self.equations, quadric);
        self.equations += 1;
    }

    /// Keeps the members for which `quadric` is zero or less.
    pub fn limit(&mut self, quadric: Quadric) {
        self.conditions.push(quadric);
    }

    /// Keeps the members within `radius` of `centre`. An infinite radius keeps all.
    pub fn confine(&mut self, centre: Vector, radius: f64) {
        if radius.is_finite() {
            self.limit(Quadric::sphere(centre, radius.max(self.tolerance)));
        }
    }

    /// A member near `x`, if Newton's method finds one.
    pub fn project(&self, x: Vector) -> Option<Vector> {
        self.project_holding(x, 0)
    }

    /// As [`Self::project`], but never a member that Newton's method leapt far to.
    pub fn project_nearby(&self, x: Vector) -> Option<Vector> {
        self.project(x).filter(|member| (member - x).norm() <= NEARBY * x.norm())
    }

    /// As [`Self::project`], with the `held` inequalities met as equations.
    pub(super) fn project_holding(&self, mut x: Vector, mut held: Held) -> Option<Vector> {
        let (mut last, mut factors) = (f64::INFINITY, QrFactors::new());
        for _ in 0..MOST_CORRECTIONS {
            let tolerance = self.tolerance * x.norm_squared().max(1.0);
            let error = self.linearise(&x, held, &mut factors);
            if error <= tolerance {
                let excesses = self.inequalities().map(|(i, limit)| (i, limit.value(&x)));
                match excesses.max_by(|a, b| a.1.total_cmp(&b.1)) {
                    Some((i, excess)) if excess > tolerance => held |= 1 << i,
                    _ => return Some(x),
                }
                last = f64::INFINITY;
                continue;
            }
            let size = factors.correction.norm();
            // What remains of the error then lies in conditions that contradict the others.
            let stuck = size < f64::EPSILON * error.max(1.0);
            if stuck || !size.is_finite() || size > DIVERGING * last {
                return None;
            }
            x += factors.correction;
            last = size;
        }
        None
    }

    /// Puts the gradients of the equations and `held` inequalities in place of the `factors`, and
    /// returns the largest of their values.
    pub(super) fn linearise(&self, x: &Vector, held: Held, factors: &mut QrFactors) -> f64 {
        let mut error = 0.0;
        factors.clear();
        for (i, condition) in self.conditions.iter().enumerate() {
            if i < self.equations || held & 1 << i != 0 {
                let (value, gradient) = condition.value_and_gradient(x);
                factors.push(i, value, &gradient);
                error = if value.is_nan() { f64::INFINITY } else { value.abs().max(error) };
            }
        }
        error
    }

    pub(super) fn inequalities(&self) -> impl Iterator<Item = (usize, &Quadric)> {
        self.conditions.iter().enumerate().skip(self.equations)
    }

    /// The projection on to the directions that keep the equations at `x` to first order.
    pub fn freedom(&self, x: &Vector) -> Matrix {
        let mut factors = QrFactors::new();
        self.linearise(x, 0, &mut factors);
        let (axes, count) = factors.tangents(&self.frame.mask());
        axes[..count].iter().map(|axis| axis * axis.transpose()).sum()
    }
}

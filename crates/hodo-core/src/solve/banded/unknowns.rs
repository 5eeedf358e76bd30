//! Each δw as a sum of real unknowns that neighbours share, so that no join needs an equation.
//!
//! The inner Bernstein coefficients of δw are the unknowns. Where f and fₛ are continuous, f at the
//! joint is a weighted mean of the two beside it, as in a B-spline. At any other joint f is an
//! unknown of its own, and if fₛ is prescribed there, the two *claim* the coefficient beside them.

use super::{Chain, Give, Slope, Value};
use crate::{Complex, Preimage};

/// A complex number as a sum of real unknowns, each with a weight.
type Form = Vec<(usize, Complex)>;

/// What one unit of an unknown does to a link.
pub(super) struct Mode {
    pub unknown: usize,
    /// The Bernstein coefficients of δw.
    pub change: [Complex; 4],
    /// f at t = 0, ½ and 1.
    pub samples: [Complex; 3],
}

/// Each link's modes, and the number of unknowns. A link's degree rises if it is too low.
pub(super) fn modes(chain: &mut Chain) -> (Vec<Vec<Mode>>, usize) {
    restrict_joints(chain);
    let mut unknowns = Unknowns(0);
    let mut values = joint_values(chain, &mut unknowns);
    let is_blended = |j: usize| {
        chain.joints[j].slope == Slope::Continuous && chain.joints[j].value == Value::Any
    };
    let claim = |j: usize| match chain.joints[j].slope {
        Slope::Zero => Some(Form::new()),
        Slope::Continuous if !is_blended(j) => Some(unknowns.fresh(Value::Any)),
        _ => None,
    };
    let slopes: Vec<_> = (0..chain.joints.len()).map(claim).collect();
    let blended: Vec<_> = (0..chain.joints.len()).filter(|&j| is_blended(j)).collect();

    let count = chain.links.len();
    let mut inner = vec![[Form::new(), Form::new()]; count];
    for (i, inner) in inner.iter_mut().enumerate() {
        let (ends, link) = (chain.ends(i), &mut chain.links[i]);
        if link.give != Give::Bends {
            continue;
        }
        let claims = ends.iter().filter(|&&j| slopes[j].is_some()).count();
        link.preimage = link.preimage.elevated(if claims == 2 { 3 } else { 2 });
        let [first, last] = [0, 1].map(|side| {
            let (next, weight) = beside(&link.preimage, side);
            let slope = slopes[ends[side]].as_ref()?;
            Some(sum(&values[ends[side]][0], next, slope, [1.0, -1.0][side] / weight))
        });
        let mut free = |side| scaled(&unknowns.fresh(Value::Any), beside(&link.preimage, side).0);
        *inner = if link.preimage.degree() == 3 {
            [first.unwrap_or_else(|| free(0)), last.unwrap_or_else(|| free(1))]
        } else {
            let only = first.or(last).unwrap_or_else(|| free(0));
            [only.clone(), only]
        };
    }
    for j in blended {
        let before = (j + count - 1) % count;
        let (u, a) = beside(&chain.links[before].preimage, 1);
        let (v, b) = beside(&chain.links[j].preimage, 0);
        let total = a * u + b * v;
        let mean = sum(&inner[before][1], a / total, &inner[j][0], b / total);
        values[j] = [mean.clone(), mean];
    }

    let link_modes = |i: usize| {
        let ([first, last], w) = (chain.ends(i), &chain.links[i].preimage);
        let (start, end) = (&values[first][1], &values[last][0]);
        match chain.links[i].give {
            Give::Bends => bending_modes(w, [start, &inner[i][0], &inner[i][1], end]),
            Give::Turns => uniform_modes(w, start),
            Give::Stretches => uniform_modes(w, &unknowns.fresh(Value::Real)),
        }
    };
    ((0..count).map(link_modes).collect(), unknowns.0)
}

/// Passes on to the joints what the links that do not bend ask of them.
fn restrict_joints(chain: &mut Chain) {
    for i in 0..chain.links.len() {
        for j in chain.ends(i) {
            let joint = &mut chain.joints[j];
            if chain.links[i].give == Give::Stretches && !joint.is_hinge {
                joint.value = joint.value.min(Value::Real);
            }
            if chain.links[i].give != Give::Bends && joint.slope == Slope::Continuous {
                joint.slope = Slope::Zero;
            }
        }
    }
}

/// f on the two sides of each joint, which differ only at a hinge. The two ends of a link that only
/// turns have the same.
fn joint_values(chain: &Chain, unknowns: &mut Unknowns) -> Vec<[Form; 2]> {
    let (mut groups, mut group) = (Vec::new(), 0);
    for (j, joint) in chain.joints.iter().enumerate() {
        groups.push([group, group + usize::from(joint.is_hinge)]);
        let turns = chain.links.get(j).is_some_and(|link| link.give == Give::Turns);
        group = groups[j][1] + usize::from(!turns);
    }
    if chain.is_loop() {
        groups
            .iter_mut()
            .flatten()
            .filter(|member| **member == group)
            .for_each(|member| *member = 0);
    }
    let mut allowed = vec![Value::Any; group + 1];
    for (sides, joint) in groups.iter().zip(&chain.joints) {
        sides.iter().for_each(|&group| allowed[group] = allowed[group].min(joint.value));
    }
    let forms: Vec<_> = allowed.into_iter().map(|value| unknowns.fresh(value)).collect();
    groups.into_iter().map(|sides| sides.map(|group| forms[group].clone())).collect()
}

/// The coefficient u next to an end of w, and the a for which fₛ = ±a·(δu − f·u) there.
fn beside(preimage: &Preimage, side: usize) -> (Complex, Complex) {
    let (w, m) = (preimage.coefficients(), preimage.degree());
    let (end, next) = if side == 0 { (w[0], w[1]) } else { (w[m], w[m - 1]) };
    (next, m as f64 / (end * end.norm_sqr()))
}

/// From f at the start, the first and the last inner coefficient, and f at the end.
fn bending_modes(preimage: &Preimage, forms: [&Form; 4]) -> Vec<Mode> {
    let (w, m) = (preimage.coefficients(), preimage.degree());
    let mut modes: Vec<Mode> = Vec::with_capacity(2 * (m + 1));
    for k in 0..=m {
        let (form, factor) = match k {
            0 => (forms[0], w[0]),
            _ if k == m => (forms[3], w[m]),
            _ => (forms[k], Complex::ONE),
        };
        for &(unknown, weight) in form {
            let at = modes.iter().position(|mode| mode.unknown == unknown).unwrap_or_else(|| {
                modes.push(Mode {
                    unknown,
                    change: Default::default(),
                    samples: Default::default(),
                });
                modes.len() - 1
            });
            modes[at].change[k] += weight * factor;
        }
    }
    let inverses = [0.0, 0.5, 1.0].map(|t| (t, preimage.value(t).inv()));
    for mode in &mut modes {
        let change = Preimage::from_fn(m, |k| mode.change[k]);
        mode.samples = inverses.map(|(t, inverse)| change.value(t) * inverse);
    }
    modes
}

fn uniform_modes(preimage: &Preimage, f: &Form) -> Vec<Mode> {
    let mode = |&(unknown, weight): &(usize, Complex)| Mode {
        unknown,
        change: preimage.padded().map(|w| w * weight),
        samples: [weight; 3],
    };
    f.iter().map(mode).collect()
}

/// How many have been given out.
struct Unknowns(usize);

impl Unknowns {
    fn fresh(&mut self, value: Value) -> Form {
        let weights: &[_] = match value {
            Value::Zero => &[],
            Value::Real => &[Complex::ONE],
            Value::Any => &[Complex::ONE, Complex::I],
        };
        self.0 += weights.len();
        (self.0 - weights.len()..).zip(weights.iter().copied()).collect()
    }
}

fn scaled(form: &Form, factor: Complex) -> Form {
    sum(form, factor, &Form::new(), Complex::ZERO)
}

/// a·u + b·v.
fn sum(u: &Form, a: Complex, v: &Form, b: Complex) -> Form {
    let terms = u.iter().map(|&(k, x)| (k, x * a));
    terms.chain(v.iter().map(|&(k, x)| (k, x * b))).collect()
}

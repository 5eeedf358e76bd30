//! From a slider method and its bound to every change of the pre-image.

use super::base::{Base, Coefficients};
use super::bound::SLACK;
use super::ends_tangents::{EndsTangents, pair};
use super::{
    BoundRule, Method, Modification, NoSolution, Parameter, Solution, bernstein, ends, legendre,
    length, tangents, tangents_legendre,
};
use crate::Segment;

/// Two changes closer than this share of their size are a double root that rounding has split.
const SAME: f64 = 1e-6;
/// Norms or distances closer than this share tie, so that rounding does not order the solutions.
const TIE: f64 = 1e-9;

/// A solution before it is made into a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    /// δw.
    pub change: Coefficients,
    /// The amount that acted.
    pub amount: f64,
}

impl Method {
    /// Every δw at the amount as given.
    pub(super) fn changes(&self, base: &Base) -> Result<Vec<Coefficients>, NoSolution> {
        match self {
            Self::Bernstein { r, phi } => Ok(vec![bernstein::change(r, phi)]),
            Self::Legendre { r, phi } => Ok(vec![legendre::change(base, r, phi)]),
            Self::Tangents { r, phi } => Ok(vec![tangents::change(base, *r, phi)]),
            Self::TangentsLegendre { r, phi } => tangents_legendre::changes(base, *r, phi),
            Self::Ends { r, phi, twist } => ends::changes(base, *r, *phi, *twist),
            Self::EndsTangents { r } => Ok(EndsTangents::new(base)?.changes(pair(r))),
            Self::Length { add, fixed } => length::changes(base, *add, fixed),
            Self::LengthFreeEnds { gamma } => Ok(vec![length::change(base, gamma)]),
            Self::Drag { .. } | Self::SetLength { .. } => Err(no_sliders()),
        }
    }
}

pub(crate) fn no_sliders() -> NoSolution {
    NoSolution::BadParameter("this method has no free parameter; its envelope is the reach".into())
}

impl Modification {
    /// Checks the parameters against a curve, and prepares it for the methods.
    pub(crate) fn prepare(&self, base: &Segment) -> Result<Base, NoSolution> {
        self.bound.validate()?;
        self.method.validate(base.preimage.degree())?;
        Base::new(base)
    }

    /// Every solution once, in no particular order; never empty.
    pub(crate) fn roots(&self, base: &Base) -> Result<Vec<Root>, NoSolution> {
        let mut roots: Vec<Root> = Vec::new();
        for root in self.roots_with_repeats(base)? {
            let apart = SAME * base.norm_of(&root.change);
            if roots.iter().all(|known| base.norm_of(&(known.change - root.change)) > apart) {
                roots.push(root);
            }
        }
        Ok(roots)
    }

    /// Values of `parameter` round which solutions may exist in only a narrow window.
    pub(crate) fn landmarks(&self, base: &Base, parameter: Parameter) -> Vec<f64> {
        match (&self.method, parameter) {
            (Method::Ends { .. }, Parameter::Phase(0)) => {
                vec![ends::axis(base), ends::axis(base) + std::f64::consts::PI]
            }
            (Method::Length { fixed, .. }, Parameter::Gamma(index)) => {
                let unused = Self::new(self.method.with(parameter, 0.0), self.bound);
                let add = unused.bounded_amount(base);
                add.map(|add| length::landmarks(base, add, fixed, Some(index))).unwrap_or_default()
            }
            (Method::Length { add, fixed }, Parameter::Amount) => {
                let allowed = self.bound.delta.powi(2);
                let is_off = self.bound.rule == BoundRule::Off;
                length::landmarks(
                    base,
                    if is_off { add.max(allowed) } else { allowed },
                    fixed,
                    None,
                )
            }
            _ => Vec::new(),
        }
    }

    fn roots_with_repeats(&self, base: &Base) -> Result<Vec<Root>, NoSolution> {
        let (rule, delta) = (self.bound.rule, self.bound.delta);
        if let (Method::EndsTangents { r }, BoundRule::On) =
            (self.method.with(Parameter::Amount, 1.0), rule)
        {
            let found = EndsTangents::new(base)?.on_bound(pair(&r), delta);
            if found.is_empty() {
                return Err(NoSolution::NoRealSolution("no amount gives this Δ; lower Δ"));
            }
            return Ok(found.into_iter().map(|(amount, change)| Root { change, amount }).collect());
        }
        let amount = self.bounded_amount(base)?;
        let mut changes = self.method.with(Parameter::Amount, amount).changes(base)?;
        if rule == BoundRule::Within && matches!(self.method, Method::EndsTangents { .. }) {
            // The amount has stopped for the first, but the other solution can be far larger.
            let allowed = delta.max(base.norm_of(&changes[0])) * (1.0 + SLACK);
            changes.retain(|change| base.norm_of(change) <= allowed);
        }
        Ok(changes.into_iter().map(|change| Root { change, amount }).collect())
    }
}

/// Smallest ‖δw‖ first. Among equals, the curve nearest to the base comes first.
pub(super) fn solve(base: &Base, modification: &Modification) -> Result<Vec<Solution>, NoSolution> {
    let solution = |root: &Root| Solution {
        segment: base.changed(&root.change),
        norm: base.norm_of(&root.change),
        method: modification.method.with(Parameter::Amount, root.amount),
    };
    let mut solutions: Vec<_> = modification.roots(base)?.iter().map(solution).collect();
    if !solutions.iter().all(|solution| solution.segment.end().is_finite()) {
        return Err(NoSolution::BadParameter("the change is too large to compute with".into()));
    }
    let curve = |segment: &Segment| segment.translated(-segment.start).polynomial();
    let distance = |solution: &Solution| curve(&solution.segment).distance(&curve(&base.segment));
    solutions.sort_by(|a, b| a.norm.total_cmp(&b.norm));
    for equals in solutions.chunk_by_mut(|a, b| b.norm - a.norm <= TIE * b.norm) {
        let norm = equals[0].norm;
        let scale = TIE * norm * (base.norm + norm);
        // Mirror images tie again; the one that sets off further to the left goes first.
        let left = |s: &Solution| {
            let moved = curve(&s.segment).value(1.0 / 3.0) - curve(&base.segment).value(1.0 / 3.0);
            (moved * base.segment.tangent(1.0 / 3.0).conj()).im
        };
        equals.sort_by_cached_key(|s| [distance(s), -left(s)].map(|x| (x / scale).round() as i64));
        equals.iter_mut().for_each(|solution| solution.norm = norm);
    }
    Ok(solutions)
}

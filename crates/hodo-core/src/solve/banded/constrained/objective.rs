//! What is minimised besides the chain's cost: its displacement, and its bending energy.

use super::super::State;
use super::super::element::{Element, Gram, along, product};
use super::super::skyline::Skyline;
use super::Problem;
use super::local::{Block, Local, scatter};
use crate::Complex;
use crate::curve::GAUSS;

/// The points and weights of Gauss's rule with three points on [0, 1].
const SPRINGS: [(f64, f64); 3] =
    [(0.112701665379258, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887298334620742, 5.0 / 18.0)];
/// The energy does not see how fast a curve is travelled, so its nodes could bunch for nothing.
/// A change of speed therefore costs this share of what a change of direction does.
const EVENNESS: f64 = 0.05;
/// A step pays more for that, and also for sliding along a bend, by this times κ⁴. Limits are
/// straight lines in the model, and a point that slid far would leave them behind.
const STEADINESS: [f64; 2] = [0.2, 10.0];

/// In the program's units.
#[derive(Clone, Default)]
pub(crate) struct Objective {
    /// For each link, the weight of ½∫|δr|² ds, where δr is the way from its original.
    /// Without any, the displacement is free.
    pub springs: Vec<f64>,
    /// Whether ½∫κ² ds counts.
    pub has_energy: bool,
}

impl Problem<'_> {
    pub(super) fn objective_at(&self, state: &State) -> f64 {
        let (grams, mut sum) = (spring_grams(), state.measures.cost);
        for link in 0..self.objective.springs.len() {
            let springs = self.springs(state, link, &grams);
            sum +=
                springs.map(|(_, way, weight)| weight * way.norm_sqr() / 2.0).iter().sum::<f64>();
        }
        let links = self.program.elements.iter().zip(&state.measures.strains);
        for (element, strain) in links.filter(|_| self.objective.has_energy) {
            let w = element.plus(1.0, strain);
            let w = crate::Preimage::from_fn(element.preimage.degree(), |k| w[k]);
            for (t, weight) in GAUSS.map(|(x, weight)| ((1.0 + x) / 2.0, weight)) {
                let strain = strain_at(element, t, w.slope(t) / w.value(t));
                sum += weight * (strain.im.powi(2) + EVENNESS * strain.re.powi(2))
                    / w.value(t).norm_sqr();
            }
        }
        sum
    }

    /// Adds the first derivatives, and the second ones of Gauss and Newton times 1 + `damping`.
    pub(super) fn add_objective(
        &self,
        (state, unknowns): (&State, &[Vec<usize>]),
        damping: f64,
        band: &mut Skyline,
        mut gradient: Option<&mut [f64]>,
    ) {
        let Objective { springs, has_energy } = &self.objective;
        let grams = spring_grams();
        for (link, unknowns) in unknowns.iter().enumerate() {
            if springs.is_empty() && !has_energy {
                return;
            }
            let local = Local::new(self.program, state, link);
            Block::add_to(band, unknowns, |block| {
                for (gram, way, weight) in (!springs.is_empty())
                    .then(|| self.springs(state, link, &grams))
                    .into_iter()
                    .flatten()
                {
                    let moves = local.moves(gram);
                    block.add(&moves, |u, v| (1.0 + damping) * weight * along(u, v));
                    if let Some(gradient) = gradient.as_deref_mut() {
                        scatter(
                            gradient,
                            unknowns,
                            weight,
                            &moves.map(|motion| along(way, motion)),
                        );
                    }
                }
                for (x, weight) in GAUSS.into_iter().filter(|_| *has_energy) {
                    // The energy is the integral over t of the square of 2·Im(w′/w) / |w|.
                    let (t, bend) = ((1.0 + x) / 2.0, local.bend((1.0 + x) / 2.0));
                    let (weight, strain) =
                        (2.0 * weight / bend.w.norm_sqr(), strain_at(local.element, t, bend.rate));
                    let slopes = bend.modes.map(|[a, p]| p - strain * a.re);
                    let times =
                        |p: Complex, q: Complex, even: f64| p.im * q.im + even * p.re * q.re;
                    block
                        .add(&slopes, |p, q| (1.0 + damping) * weight * times(p, q, STEADINESS[0]));
                    if t == 0.5 {
                        let tangent = bend.w * bend.w / bend.w.norm_sqr();
                        let slides = local
                            .moves(&grams[local.element.preimage.degree() - 1][1])
                            .map(|motion| along(tangent, motion));
                        let stiffness =
                            STEADINESS[1] * bend.curvature().powi(4) * bend.w.norm_sqr();
                        block.add(&slides, |u, v| (1.0 + damping) * stiffness * u * v);
                    }
                    if let Some(gradient) = gradient.as_deref_mut() {
                        scatter(
                            gradient,
                            unknowns,
                            weight,
                            &slopes.map(|p| times(strain, p, EVENNESS)),
                        );
                    }
                }
            });
        }
    }

    /// At each point of Gauss's rule on a link: its integrals, the way from the original, and the
    /// stiffness.
    fn springs<'a>(
        &self,
        state: &State,
        link: usize,
        grams: &'a [[Gram; 3]; 3],
    ) -> [(&'a Gram, Complex, f64); 3] {
        let Local { element, strain, .. } = Local::new(self.program, state, link);
        let (rest, original) = (&self.rest[link], &self.originals[link]);
        std::array::from_fn(|k| {
            let ((t, weight), gram) = (SPRINGS[k], &grams[element.preimage.degree() - 1][k]);
            let at_rest =
                (rest != original).then(|| (rest.point(t) - original.point(t)) / self.unit);
            let weighted = product(&strain.change, &gram.times(&element.plus(2.0, strain)));
            let way = at_rest.unwrap_or_default() + state.measures.shifts[link] + weighted;
            (gram, way, weight * element.length * self.objective.springs[link])
        })
    }
}

/// For each degree, the integrals up to each spring.
fn spring_grams() -> [[Gram; 3]; 3] {
    [1, 2, 3].map(|degree| SPRINGS.map(|(t, _)| Gram::new(degree, t)))
}

/// From w′/w at a t: how much faster the speed grows than at rest, and how fast w turns.
fn strain_at(element: &Element, t: f64, rate: Complex) -> Complex {
    rate - (element.preimage.slope(t) / element.preimage.value(t)).re
}

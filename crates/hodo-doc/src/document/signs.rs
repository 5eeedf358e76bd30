//! The lines that stand for marks, folds and arrows, on the canvas and in exports alike.

use std::collections::BTreeMap;

use hodo_core::Complex;

use crate::{Document, MarkKind, PathOffset, PieceRole, Place, PlacedMark};

/// What a [`Sign`] stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SignKind {
    /// A place of a mark.
    Mark(MarkKind),
    /// The bracket that points at a fold.
    Fold,
    /// A head of a piece's grain line.
    Grain,
    /// The arrow of a label.
    Arrow,
}

/// A few straight lines, each of which starts where the one before it ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sign {
    /// What it stands for.
    pub kind: SignKind,
    /// The index of its path, or of its label if it is an arrow.
    pub owner: usize,
    /// The ends of the lines.
    pub points: Vec<Complex>,
}

/// The head of an arrow, as a line through its tip. `back` is its length, towards the tail.
fn head(tip: Complex, back: Complex) -> Vec<Complex> {
    vec![tip + back * Complex::new(1.0, 0.4), tip, tip + back * Complex::new(1.0, -0.4)]
}

#[doc(hidden)]
impl Document {
    /// The signs of some places of marks. `size` is the length of a notch that has no allowance.
    /// An offset that is `given` takes the place of the stored ones.
    pub fn mark_signs(
        &self,
        marks: &[PlacedMark],
        size: f64,
        given: Option<&PathOffset>,
    ) -> Vec<Sign> {
        let marks = || marks.iter().filter(|placed| !placed.is_broken);
        let signs = marks().zip(self.allowances(marks(), given)).flat_map(
            |(placed, (outward, allowance))| {
                let (across, along) = (outward * size / 2.0, placed.tangent * size / 2.0);
                let has_inside =
                    self.paths[placed.path].path.is_closed() || self.fold_of(placed.path).is_some();
                let lines = match placed.kind {
                    MarkKind::Notch if allowance > 0.0 => {
                        vec![vec![Complex::ZERO, outward * allowance]]
                    }
                    MarkKind::Notch if has_inside => vec![vec![Complex::ZERO, -outward * size]],
                    MarkKind::Notch => vec![vec![-across, across]],
                    MarkKind::Tab => vec![vec![
                        along + across,
                        along - across,
                        -along - across,
                        across - along,
                        along + across,
                    ]],
                    MarkKind::Point => [along + across, along - across]
                        .map(|arm| vec![-0.7 * arm, 0.7 * arm])
                        .into(),
                };
                lines.into_iter().map(move |mut points| {
                    points.iter_mut().for_each(|point| *point += placed.at);
                    Sign { kind: SignKind::Mark(placed.kind), owner: placed.path, points }
                })
            },
        );
        signs.collect()
    }

    /// For each of some places of marks, the direction out of its piece and the width of the stored
    /// offset there, or of one that is `given`.
    pub(crate) fn allowances<'a>(
        &self,
        marks: impl Iterator<Item = &'a PlacedMark>,
        given: Option<&PathOffset>,
    ) -> Vec<(Complex, f64)> {
        let (hidden, mut sides) = (self.layers_where(|layer| layer.hidden), BTreeMap::new());
        let one = |placed: &PlacedMark| {
            let named = &self.paths[placed.path];
            let (side, offset) = *sides.entry(placed.path).or_insert_with(|| {
                let follows = |offset: &&PathOffset| {
                    !hidden.contains(&offset.layer) && offset.paths.contains(&named.id())
                };
                let offset = given.or(self.offsets.iter().find(follows));
                (self.outward_side(placed.path, offset), offset)
            });
            let has_inside = named.path.is_closed() || self.fold_of(placed.path).is_some();
            let width = offset
                .filter(|offset| !offset.is_outset || has_inside && offset.distance > 0.0)
                .map(|offset| {
                    let is_even = offset.exceptions.is_empty() && self.folds.is_empty();
                    let segment =
                        if is_even { 0 } else { named.path.at_length(placed.along).segment };
                    offset.distance_at(self, Place { path: placed.path, segment }.into())
                });
            (-Complex::I * placed.tangent * side, width.unwrap_or(0.0))
        };
        marks.map(one).collect()
    }

    /// 1 if the offset of a path, or else its outside, is to the right of travel; otherwise −1.
    fn outward_side(&self, path: usize, offset: Option<&PathOffset>) -> f64 {
        let named = &self.paths[path];
        let Some(offset) = offset else { return named.orientation() };
        if !offset.is_outset {
            return offset.distance.signum();
        }
        let point = named.path.segments()[0].point(0.5);
        let others =
            self.paths.iter().filter(|other| other.id() != named.id() && other.path.is_closed());
        let around = others
            .filter(|other| offset.paths.contains(&other.id()) && other.path.winding(point) != 0);
        named.orientation() * if around.count() % 2 == 0 { 1.0 } else { -1.0 }
    }

    /// The signs of the folds and of the labels' arrows. `size` is the length of an arrow's head.
    pub fn other_signs(&self, size: f64) -> Vec<Sign> {
        let mut signs = Vec::new();
        let hidden = self.layers_where(|layer| layer.hidden);
        for folded in self.folded_where(|named| !hidden.contains(&named.layer)) {
            let ([from, to], named) = (folded.line, &self.paths[folded.path]);
            let size = size.min((to - from).norm() / 20.0);
            let inward =
                Complex::I * Complex::from_polar(size * named.orientation(), (to - from).arg());
            let [a, b] = [0.3, 0.7].map(|share| from + (to - from) * share + 0.3 * inward);
            let lines =
                [vec![a, a + 2.5 * inward, b + 2.5 * inward, b], head(a, inward), head(b, inward)];
            let edge = (!named.path.is_closed()).then(|| vec![from, to]);
            let sign = |points| Sign { kind: SignKind::Fold, owner: folded.path, points };
            signs.extend(lines.into_iter().chain(edge).map(sign));
        }
        let is_grain = |named: &crate::NamedPath| {
            named.role() == Some(PieceRole::Grain) && !hidden.contains(&named.layer)
        };
        for (owner, named) in self.paths.iter().enumerate().filter(|(_, named)| is_grain(named)) {
            let (segments, size) = (named.path.segments(), size.min(named.path.arc_length() / 4.0));
            let (first, last) = (segments[0], segments[segments.len() - 1]);
            let heads = [
                head(first.start, size * first.tangent(0.0)),
                head(last.end(), -size * last.tangent(1.0)),
            ];
            signs.extend(heads.map(|points| Sign { kind: SignKind::Grain, owner, points }));
        }
        for (owner, label) in self.labels.iter().enumerate() {
            let Some([from, to]) = label.arrow_ends() else { continue };
            let back = Complex::from_polar(size.min((to - from).norm() / 4.0), label.angle);
            let sign = |points| Sign { kind: SignKind::Arrow, owner, points };
            signs.extend([vec![from, to], head(from, back), head(to, -back)].map(sign));
        }
        signs
    }
}

//! Finding which lines of the sizes correspond, and giving each size what only the sample size says.

use std::collections::BTreeMap;

use super::Reading;
use super::block::Draft;
use super::chain::Line;
use crate::model::piece::{self, Garment, Item};

/// The steps of two sizes point the same way on the whole: their mean cosine is at least this.
const ALIKE: f64 = 0.9;
/// A note names this many pieces at most.
const MOST_NAMED: usize = 12;

/// Whether two lines have the same vertices, in the same order.
fn correspond(a: &Line, b: &Line) -> bool {
    let steps = || {
        a.points
            .windows(2)
            .zip(b.points.windows(2))
            .map(|(a, b)| (a[1] - a[0]) * (b[1] - b[0]).conj())
    };
    (a.layer, a.points.len(), a.is_closed) == (b.layer, b.points.len(), b.is_closed)
        && steps().map(|product| product.re).sum::<f64>()
            >= ALIKE * steps().map(|product| product.norm()).sum::<f64>()
}

/// Gives every line its number and its turn points. Returns a note on the sizes that will not follow.
pub(super) fn complete(
    drafts: &mut [Draft],
    garment: &Garment,
    reading: &mut Reading,
) -> Option<String> {
    let mut pieces = BTreeMap::<_, Vec<usize>>::new();
    drafts
        .iter()
        .enumerate()
        .for_each(|(k, draft)| pieces.entry(draft.piece.clone()).or_default().push(k));
    let mut apart = Vec::new();
    for (piece, members) in pieces {
        let sample = members
            .iter()
            .copied()
            .max_by_key(|&k| (drafts[k].size == Some(garment.base), !drafts[k].is_bare()))?;
        drafts[sample].find_turns(reading);
        drafts[sample].lines.iter_mut().zip(0..).for_each(|(line, number)| line.number = number);
        let (lines, items) = (drafts[sample].lines.clone(), drafts[sample].items.clone());
        let (mut next, mut sizes, mut has_odd_lines) = (lines.len() as u64, Vec::new(), false);
        for k in members.into_iter().filter(|&k| k != sample) {
            let draft = &mut drafts[k];
            let follows = piece.is_some() && correspond(&lines[0], &draft.lines[0]);
            let (has_points, mut free) =
                (draft.has_points(), Vec::from_iter(lines.iter().filter(|_| follows)));
            draft.find_turns(reading);
            for line in &mut draft.lines {
                match free
                    .iter()
                    .position(|other| correspond(other, line))
                    .map(|found| free.remove(found))
                {
                    Some(twin) if has_points => line.number = twin.number,
                    Some(twin) => (line.number, line.turns) = (twin.number, twin.turns.clone()),
                    None => {
                        (line.number, next, has_odd_lines) =
                            (next, next + 1, has_odd_lines || follows)
                    }
                }
            }
            draft.sample = (follows && draft.notches.is_empty()).then_some(sample);
            let lacks = |item: &&Item| {
                item.entry().is_some_and(|(key, _)| {
                    !item.has_key(piece::SIZE) && !draft.items.iter().any(|own| own.has_key(key))
                })
            };
            let carried: Vec<_> = items
                .iter()
                .filter(lacks)
                .map(|item| Item { is_carried: true, ..item.clone() })
                .collect();
            draft.items.extend(carried.into_iter().filter(|_| piece.is_some()));
            sizes.extend(
                draft
                    .size
                    .and_then(|size| garment.sizes.get(size))
                    .filter(|_| !follows)
                    .map(String::as_str),
            );
        }
        let Some(piece) = piece else { continue };
        apart.extend((!sizes.is_empty()).then(|| format!("{piece} in {}", sizes.join(", "))));
        apart.extend(has_odd_lines.then(|| format!("some inner lines of {piece}")));
    }
    let more = Some(apart.len().saturating_sub(MOST_NAMED))
        .filter(|more| *more > 0)
        .map(|more| format!("and {more} more"));
    let named = Vec::from_iter(apart.into_iter().take(MOST_NAMED).chain(more)).join("; ");
    (!named.is_empty()).then(|| format!("These do not have the vertices of the sample size, so they will not follow an edit: {named}."))
}

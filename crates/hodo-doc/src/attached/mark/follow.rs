//! What becomes of marks when their spans, or the marks that they depend on, are cut or removed.
//!
//! Such a mark stays at its point of the drawing. It is measured anew from what is left, in the
//! same way as before.

use std::collections::HashSet;

use hodo_core::PathPoint;

use super::places::{PlacedMark, Places, in_order};
use super::{Mark, Placement};
use crate::model::succession::Succession;
use crate::{MarkId, NamedPath, PathAnchor, Span};

/// A mark keeps its figure if that leaves it within this share of its span's length of where it
/// was, as when a small gap is closed.
const STAYED: f64 = 1e-4;
/// It is gone with its part of a path if nothing is left within this share.
const GONE: f64 = 1e-2;

enum Fate {
    Stays,
    Goes,
    /// It has the same place on the same span, and is only written another way.
    Rewritten(Mark),
    /// It has another span, and has to be measured on that.
    Displaced(Mark),
}

/// The marks after a change, or `None` if they stay as they are. `paths` are all those after it.
pub(super) fn followed(
    marks: &[Mark],
    paths: &[NamedPath],
    succession: &Succession,
) -> Option<Vec<Mark>> {
    marks.iter().find(|mark| succession.old(mark.span.path).is_some())?;
    let after = Places::new(paths);
    let is_intact = |mark: &Mark| {
        let Some(old) = succession.old(mark.span.path) else { return true };
        let ruler = succession.in_same_form(old).and_then(|new| after.ruler(new.id()));
        let mut nodes = mark.span.nodes.into_iter().flatten().chain(
            match mark.placement {
                Placement::Point(anchor) => {
                    [anchor.from, anchor.to.unwrap_or(anchor.from)].map(Some)
                }
                _ => [None; 2],
            }
            .into_iter()
            .flatten(),
        );
        ruler.is_some_and(|(_, ruler)| nodes.all(|node| ruler.length_to(node).is_some()))
    };
    let intact: Vec<_> = marks.iter().map(is_intact).collect();
    intact.contains(&false).then_some(())?;
    let fate = |was: &PlacedMark| match intact[was.mark] {
        true => Fate::Stays,
        false => fate(&marks[was.mark], was, succession).unwrap_or(Fate::Goes),
    };
    Some(carried(marks, [Places::new(succession.all_before(paths)), after], fate))
}

/// The marks whose indices pass a test. Those that depended on the others stay where they are.
pub(crate) fn retained(
    marks: &[Mark],
    paths: &[NamedPath],
    test: impl Fn(usize) -> bool,
) -> Vec<Mark> {
    let fate = |was: &PlacedMark| if test(was.mark) { Fate::Stays } else { Fate::Goes };
    carried(marks, [Places::new(paths), Places::new(paths)], fate)
}

fn carried(
    marks: &[Mark],
    [mut before, mut after]: [Places; 2],
    fate: impl Fn(&PlacedMark) -> Fate,
) -> Vec<Mark> {
    let (mut left, mut upset) = (vec![None; marks.len()], HashSet::new());
    for (k, old) in in_order(marks).0.into_iter().map(|k| (k, &marks[k])) {
        let Some(was) = before.add(old).and_then(|layout| before.placed((k, old), layout, 0))
        else {
            continue;
        };
        let is_upset = old.needs().any(|id| upset.contains(&id.mark));
        let new = match fate(&was) {
            Fate::Goes => {
                upset.insert(old.id.0);
                continue;
            }
            Fate::Stays if !is_upset => Some(old.clone()),
            Fate::Rewritten(new) if !is_upset => Some(new),
            Fate::Stays => measured_anew(old.clone(), &was, &after),
            Fate::Rewritten(new) | Fate::Displaced(new) => {
                upset.insert(old.id.0);
                measured_anew(new, &was, &after)
            }
        };
        upset.extend(is_upset.then_some(old.id.0));
        left[k] = new.inspect(|new| _ = after.add(new));
    }
    left.into_iter().flatten().collect()
}

/// A mark with the figure that puts it where it was. One that was broken keeps its figure.
fn measured_anew(mut mark: Mark, was: &PlacedMark, places: &Places) -> Option<Mark> {
    let (_, ruler) = places.ruler(mark.span.path)?;
    if mark.ends.iter().flatten().any(|&end: &MarkId| !places.has(end)) {
        (mark.ends, mark.span.nodes) = ([None; 2], None);
    }
    let layout = places.layout(&mark)?;
    let now = places.placed((was.mark, &mark), layout, 0)?;
    if was.is_broken || !now.is_broken && (now.at - was.at).norm() <= STAYED * layout.length {
        return Some(mark);
    }
    let path = &ruler.named.path;
    places.moved(&mark, layout.distance_of(ruler, path.length_to(path.nearest(was.at))))
}

/// For a mark whose path has lost a node of it, or has changed its form. `None` if it goes.
fn fate(mark: &Mark, was: &PlacedMark, succession: &Succession) -> Option<Fate> {
    let (old, mut new) = (succession.old(mark.span.path)?, mark.clone());
    if succession.reverses(old) {
        new.span.nodes = mark.span.nodes.map(|[from, to]| [to, from]);
        (new.ends, new.is_turned) = ([mark.ends[1], mark.ends[0]], !mark.is_turned);
        if let Placement::Point(PathAnchor { from, to, along, .. }) = &mut new.placement {
            *along =
                to.as_mut().map(|to| std::mem::swap(from, to)).map_or(-*along, |()| 1.0 - *along);
        }
        return Some(Fate::Rewritten(new));
    }
    let (named, at) = match succession.in_same_form(old) {
        Some(named) => {
            new.span = succession.spans(&[mark.span]).0.pop().unwrap_or(Span::of_path(named.id()));
            (named, named.path.nearest(was.at))
        }
        None => {
            let whole = Span::of_path(old.id());
            let parts =
                succession.spans(&[if mark.ends == [None; 2] { mark.span } else { whole }]).0;
            let feet = parts
                .into_iter()
                .filter_map(|part| foot(succession.new_path(part.path)?, part, was));
            let (_, span, named, at) = feet.min_by(|a, b| a.0.total_cmp(&b.0))?;
            let tangent = named.path.segments()[at.segment].tangent(at.t);
            new.is_turned ^= (tangent * was.tangent.conj()).re < 0.0;
            (new.span, new.ends) = (named.span_at(named.place_of(span, 0)?), [None; 2]);
            (named, at)
        }
    };
    if let Placement::Point(anchor) = &mut new.placement {
        *anchor = PathAnchor::at(named, at);
    }
    let is_same = new.span == mark.span && succession.in_same_form(old).is_some();
    Some(if is_same { Fate::Rewritten(new) } else { Fate::Displaced(new) })
}

/// The point of a span that is nearest to where a mark was, after its distance.
fn foot<'a>(
    named: &'a NamedPath,
    span: Span,
    was: &PlacedMark,
) -> Option<(f64, Span, &'a NamedPath, PathPoint)> {
    let reach = GONE * (was.distances[0] + was.distances[1]);
    let feet = named.place_of(span, 0)?.segments(&named.path).filter_map(|segment| {
        let (t, away) = named.path.segments()[segment].nearest_within(was.at, reach)?;
        Some((away, span, named, PathPoint { segment, t }))
    });
    feet.min_by(|a, b| a.0.total_cmp(&b.0))
}

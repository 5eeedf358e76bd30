//! The motion or the airfoil that the panel under the canvas is about, beside its original.
//!
//! Whether there is one depends on the drawing and not on the selection, so that the canvas keeps
//! its size when the pointer goes down on a curve.

use std::cell::RefCell;
use std::rc::Rc;

use hodo_core::{Airfoil, Motion, MotionLimits, NotAnAirfoil, Path};
use hodo_doc::{NamedPath, PathId};

use super::{Revision, Session};

/// A drawing with more paths than this is about something else, whatever their shapes.
const MOST_PATHS: usize = 4;
/// An airfoil has at least so many segments, which leaves out the paper's loops, and at most so many.
const SEGMENTS: std::ops::RangeInclusive<usize> = 3..=5000;
/// A path whose start has gone further than this share of its length was moved or scaled as a
/// whole, and is its own original again.
const IN_PLACE: f64 = 0.01;
/// In radians: the most that the chord of an airfoil leans.
const STEEPEST: f64 = 0.35;

pub struct Measured {
    /// The index of the path.
    pub path: usize,
    pub kind: Kind,
    /// The curve before the live modification, or else as it was selected or last applied.
    pub original: Rc<Path>,
    id: PathId,
    curve: Path,
    is_live: bool,
    revision: Revision,
}

/// Each has the measures of the curve, and those of its original if that differs.
pub enum Kind {
    Motion { limits: MotionLimits, now: Motion, before: Option<Rc<Motion>> },
    Airfoil { now: Result<Airfoil, NotAnAirfoil>, before: Option<Rc<Airfoil>> },
}

#[derive(Default)]
pub(super) struct Measures(RefCell<(Option<Revision>, Option<Rc<Measured>>)>);

impl Measures {
    pub fn outdate(&mut self) {
        self.0.get_mut().0 = None;
    }
}

impl Session {
    pub fn measured(&self) -> Option<Rc<Measured>> {
        let (known, last) = &mut *self.measures.0.borrow_mut();
        let revision = Revision { background: 0, ..self.revision() };
        if known.replace(revision) != Some(revision) {
            *last = self.measure(last.as_deref()).map(Rc::new);
        }
        last.clone()
    }

    /// The path that is drawn in the colours of its speed.
    pub fn timed_path(&self) -> Option<usize> {
        self.measured().filter(|it| matches!(it.kind, Kind::Motion { .. })).map(|it| it.path)
    }

    pub fn has_airfoil(&self) -> bool {
        self.measured().is_some_and(|it| matches!(it.kind, Kind::Airfoil { .. }))
    }

    fn measure(&self, last: Option<&Measured>) -> Option<Measured> {
        let (document, revision) = (self.document(), self.revision());
        let hidden = document.layers_where(|layer| layer.hidden);
        let selected = self.selected().paths.iter().copied().take(MOST_PATHS);
        let candidates = selected
            .chain(last.and_then(|last| document.path_index(last.id)))
            .chain(0..document.paths.len())
            .map(|i| (i, &document.paths[i]))
            .filter(|(_, named)| !hidden.contains(&named.layer));
        let timed = |(i, named): (usize, &NamedPath)| {
            let (limits, before) = (named.motion?, None);
            Some((
                i,
                Kind::Motion { limits, now: Motion::along(&named.path, limits).ok()?, before },
            ))
        };
        let section = |(i, named): (usize, &NamedPath)| {
            SEGMENTS.contains(&named.path.segments().len()).then_some(())?;
            // The panel neither comes nor goes in the middle of a change.
            let is_changing = self.step.is_some() || document.live_path() == Some(i);
            let stays = is_changing && last.is_some_and(|last| last.id == named.id());
            let now = Airfoil::new(&named.path);
            (stays || now.as_ref().is_ok_and(faces_left))
                .then_some((i, Kind::Airfoil { now, before: None }))
        };
        let may_be_section =
            document.paths.len() <= MOST_PATHS && (last.is_some() || self.step.is_none());
        let (path, mut kind) = candidates
            .clone()
            .find_map(timed)
            .or_else(|| candidates.take_while(|_| may_be_section).find_map(section))?;

        let (id, curve) = (document.paths[path].id(), document.paths[path].path.clone());
        let (last, is_live) =
            (last.filter(|last| last.id == id), document.live_path() == Some(path));
        let is_in_place = |old: &Path| {
            (old.segments()[0].start - curve.segments()[0].start).norm()
                < IN_PLACE * curve.arc_length()
        };
        let same = last.filter(|last| last.revision.selection == revision.selection);
        let original = match same.filter(|last| is_in_place(&last.original)) {
            _ if is_live => document.live_original()?.into(),
            Some(last) if !last.is_live || *last.original == curve => last.original.clone(),
            Some(last) => last.curve.clone().into(),
            None => curve.clone().into(),
        };
        let known = last.filter(|last| last.original == original).map(|last| &last.kind);
        match (&mut kind, known) {
            _ if *original == curve => {}
            (
                Kind::Motion { limits, before, .. },
                Some(Kind::Motion { limits: same, before: Some(old), .. }),
            ) if limits == same => {
                *before = Some(old.clone());
            }
            (Kind::Motion { limits, before, .. }, _) => {
                *before = Motion::along(&original, *limits).ok().map(Rc::new);
            }
            (Kind::Airfoil { before, .. }, Some(Kind::Airfoil { before: Some(old), .. })) => {
                *before = Some(old.clone());
            }
            (Kind::Airfoil { before, .. }, _) => {
                *before = Airfoil::new(&original).ok().map(Rc::new)
            }
        }
        Some(Measured { path, kind, original, id, curve, is_live, revision })
    }
}

/// Whether it lies as airfoils are drawn, with its nose to the left.
fn faces_left(foil: &Airfoil) -> bool {
    let [nose, tail] = foil.chord();
    (tail - nose).arg().abs() < STEEPEST
}

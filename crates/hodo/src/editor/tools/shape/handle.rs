//! The parts of the selected segment that can be picked and moved.

use hodo_core::{Complex, Grip, Segment};

use crate::editor::actions::select;
use crate::editor::session::Session;
use crate::editor::shaping;
use crate::editor::shaping::display_shift;

/// Where along the selected segment the offset has its handle.
const OFFSET_AT: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Grip(Grip),
    /// The distance of the offset overlay.
    Offset,
}

impl Handle {
    /// Those that are drawn, in the order that the keyboard visits them.
    pub fn all(session: &Session, polygon: bool) -> Vec<Self> {
        let Some(segment) = session.selected_segment() else { return Vec::new() };
        let last = 2 * segment.preimage.degree() + 1;
        // While the tangents are kept, their handles would take much room and do little.
        let depth =
            usize::from(shaping::subject(session).is_none_or(|subject| !subject.locks.tangents));
        let controls = (0..=last).filter(|&k| polygon || k <= depth || k + depth >= last);
        controls
            .map(|k| Self::Grip(Grip::Control(k)))
            .chain(session.view.offset.map(|_| Self::Offset))
            .collect()
    }

    /// Where it is drawn.
    pub fn position(self, session: &Session) -> Option<Complex> {
        let segment = session.selected_segment()?;
        let position = match self {
            Self::Grip(grip) => grip.position(segment)?,
            Self::Offset => segment.offset_point(session.view.offset?, OFFSET_AT),
        };
        Some(position + display_shift(session))
    }

    /// The end point that a tangent handle turns about.
    pub fn pivot(self, segment: &Segment) -> Option<Complex> {
        match self {
            Self::Grip(Grip::Control(1)) => Some(segment.start),
            Self::Grip(Grip::Control(k)) if k == 2 * segment.preimage.degree() => {
                Some(segment.end())
            }
            _ => None,
        }
    }

    pub fn is_end(self, segment: &Segment) -> bool {
        matches!(self, Self::Grip(Grip::Control(k)) if k == 0 || k > 2 * segment.preimage.degree())
    }

    pub fn is_pinned(self, session: &Session) -> bool {
        matches!((self, shaping::subject(session)), (Self::Grip(grip), Some(on)) if grip.is_pinned(&on.shown, on.locks))
    }

    /// Takes hold of it. Returns where it is in the document, or `None` if it cannot move.
    pub fn take(self, session: &mut Session) -> Option<Complex> {
        if self.is_pinned(session) {
            session.warn(match session.selected_path()?.is_closed() {
                true => {
                    "This point is pinned. In a closed path, move nodes with the Nodes tool (N)"
                }
                false => "The locks pin this point. Release one above the canvas to move it",
            });
            return None;
        }
        let position = self.position(session)? - display_shift(session);
        if let Self::Grip(grip) = self {
            shaping::grab(session, grip);
        }
        Some(position)
    }

    /// Moves it, once it has been [taken](Self::take).
    pub fn carry(self, session: &mut Session, to: Complex) {
        match (self, session.selected_segment()) {
            (Self::Offset, Some(segment)) => {
                let away = (to - segment.point(OFFSET_AT)) * segment.tangent(OFFSET_AT).conj();
                session.view.offset = Some(-away.im);
            }
            _ => shaping::pull(session, to),
        }
    }
}

/// What lies under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Picked {
    Handle(Handle),
    /// A point of the segment, by its parameter.
    Curve(f64),
}

pub fn pick(session: &Session, polygon: bool, at: Complex, radius: f64) -> Option<Picked> {
    let away = |handle: Handle| Some(((handle.position(session)? - at).norm(), handle));
    let nearest = Handle::all(session, polygon)
        .into_iter()
        .filter_map(away)
        .min_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((_, handle)) = nearest.filter(|(distance, _)| *distance <= radius) {
        return Some(Picked::Handle(handle));
    }
    let (document, shift) = (session.document(), display_shift(session));
    let (t, distance) = session.selected_segment()?.nearest_within(at - shift, radius)?;
    // Only a lone segment is drawn away from its place.
    let others = select::editable_paths(document)
        .filter(|&i| shift == Complex::ZERO || !session.selected().paths.contains(&i));
    select::nearest(document, others, at, distance * (1.0 - 1e-9))
        .is_none()
        .then_some(Picked::Curve(t))
}

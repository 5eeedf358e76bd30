//! Putting marks on paths, and sliding them along.

mod panel;

use eframe::egui::{CursorIcon, Ui};
use hodo_core::{Complex, PathPoint};
use hodo_doc::{Document, Mark, MarkId, MarkKind, PathAnchor, Place, PlacedMark, Placement};

use super::{Pointer, Tool};
use crate::editor::actions::{marks, select, spans};
use crate::editor::canvas::{Brush, Gesture, paint_mark};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, protected};

#[derive(Default)]
pub struct Marker {
    /// That of the next mark, once the designer has said.
    kind: Option<MarkKind>,
    chosen: Option<MarkId>,
    is_dragging: bool,
    /// Whether the next click names the mark that the chosen one is matched to.
    is_matching: bool,
    /// The mark under the pointer, or else the place on a path at which a click would put one.
    hovered: Option<PlacedMark>,
    next: Option<(usize, PathPoint)>,
}

impl Marker {
    fn kind(&self, document: &Document) -> MarkKind {
        let last = document.marks.last().map(|mark| mark.kind);
        let usual = if document.operations.is_empty() { MarkKind::Notch } else { MarkKind::Tab };
        self.kind.or(last).unwrap_or(usual)
    }

    fn chosen(&self, document: &Document) -> Option<PlacedMark> {
        find(document, self.chosen?).filter(|placed| is_editable(document, placed))
    }

    /// Chooses the mark at a point, or else puts one on the path there.
    fn take(&mut self, session: &mut Session, at: Complex, radius: f64) {
        let (document, kind) = (session.document(), self.kind(session.document()));
        self.chosen = mark_at(document, at, radius)
            .filter(|placed| is_editable(document, placed))
            .map(|placed| placed.id);
        if let (None, Some((path, at))) = (self.chosen, place_at(document, at, radius))
            && let Some(span) =
                document.span(spans::edge(document, Place { path, segment: at.segment }))
            && marks::add(
                session,
                Mark::new(kind, span, Placement::Point(PathAnchor::at(&document.paths[path], at))),
            )
        {
            self.chosen = session.document().placed_marks().last().map(|placed| placed.id);
        }
    }

    /// Matches the chosen mark to another. The length is taken from the end of the other's span that
    /// it is nearer to, and laid off from the end of its own that moves it least.
    fn match_to(&mut self, session: &mut Session, source: PlacedMark) -> Option<()> {
        let (document, placed) = (session.document(), self.chosen(session.document())?);
        let theirs = match document.marks[source.mark].placement {
            fixed @ (Placement::Along(_) | Placement::Matched { .. }) => fixed.is_from_end(),
            _ => source.distances[1] < source.distances[0],
        };
        let [from_start, from_end] =
            placed.distances.map(|own| (own - source.distances[usize::from(theirs)]).abs());
        let mut mark = document.marks[placed.mark].clone();
        mark.placement = Placement::Matched {
            source: source.id,
            ease: 0.0,
            from_end: [from_end < from_start, theirs],
        };
        change(session, "Match mark", placed.mark, mark);
        Some(())
    }
}

/// Replaces a mark, unless the new one would have no place.
fn change(session: &mut Session, step: &'static str, index: usize, mark: Mark) {
    match session.document().check_mark(&mark) {
        Ok(()) => marks::replace(session, step, index, mark),
        Err(cause) => session.warn(cause),
    }
}

/// Brings a mark to the point of its path that is nearest to another. Past a corner it goes on to the
/// next edge, unless it is matched or has a span of another kind.
fn slide(session: &mut Session, placed: PlacedMark, to: Complex) -> Option<()> {
    let document = session.document();
    let (path, mut mark) = (&document.paths[placed.path].path, document.marks[placed.mark].clone());
    let (at, own) = (path.nearest(to), document.locate(mark.span)?);
    let segment = Place { path: placed.path, segment: at.segment };
    if !own.holds(segment.into(), path) && mark.source().is_none() && mark.ends == [None; 2] {
        mark.span = document.span(spans::edge(document, segment))?;
    }
    marks::replace(
        session,
        "Move mark",
        placed.mark,
        document.mark_moved(&mark, &placed, path.length_to(at))?,
    );
    Some(())
}

fn find(document: &Document, id: MarkId) -> Option<PlacedMark> {
    document.shown_marks().into_iter().find(|placed| placed.id == id)
}

fn is_editable(document: &Document, placed: &PlacedMark) -> bool {
    !protected(document).contains(&document.paths[placed.path].layer)
}

fn mark_at(document: &Document, point: Complex, radius: f64) -> Option<PlacedMark> {
    let away = |placed: &PlacedMark| (placed.at - point).norm();
    document
        .shown_marks()
        .into_iter()
        .filter(|placed| away(placed) <= radius)
        .min_by(|a, b| away(a).total_cmp(&away(b)))
}

fn place_at(document: &Document, point: Complex, radius: f64) -> Option<(usize, PathPoint)> {
    select::nearest(document, select::editable_paths(document), point, radius)
}

/// Shows a mark's span, and its lengths to both ends of that.
fn paint_distances(brush: &Brush, session: &Session, placed: PlacedMark) -> Option<()> {
    let (document, length) = (session.document(), brush.camera.coordinate(session));
    let (mark, path) = (&document.marks[placed.mark], &document.paths[placed.path].path);
    if mark.ends == [None; 2] {
        brush.hover(document.locate(mark.span)?.curves(path));
    }
    let [before, after] = placed.distances;
    for (distance, way) in [(before, -1.0), (after, 1.0)].into_iter().filter(|_| !placed.is_broken)
    {
        // Each figure stands a little way along the stretch that it measures.
        let shown = before + way * (distance / 2.0).min(brush.camera.length(45.0));
        let at = path.at_length(document.along_span(mark, shown / (before + after))?);
        let side = Complex::I
            * path.segments()[at.segment].tangent(at.t)
            * document.paths[placed.path].orientation();
        brush.label(path.point(at), side, length.text(distance), brush.palette.accent);
    }
    Some(())
}

impl Tool for Marker {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        self.is_matching &= self.chosen(session.document()).is_some();
        match pointer.gesture {
            Some(Gesture::Click(at)) if self.is_matching => {
                match mark_at(session.document(), at, pointer.radius) {
                    Some(source) => self.is_matching = self.match_to(session, source).is_none(),
                    None => session.inform("Click another mark, or press Esc"),
                }
            }
            Some(Gesture::Click(at)) => self.take(session, at, pointer.radius),
            Some(Gesture::Drag { began, at, ends }) if !self.is_matching => {
                began.inspect(|&pressed| self.take(session, pressed, pointer.radius));
                self.chosen(session.document()).and_then(|placed| slide(session, placed, at));
                self.is_dragging = !ends && self.chosen.is_some();
            }
            _ => {}
        }
        let (document, hover) = (session.document(), pointer.hover.filter(|_| !self.is_dragging));
        let hovered = hover.and_then(|at| mark_at(document, at, pointer.radius));
        self.hovered = hovered.filter(|placed| self.is_matching || is_editable(document, placed));
        self.next = hover
            .filter(|_| self.hovered.is_none() && !self.is_matching)
            .and_then(|at| place_at(document, at, pointer.radius));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (document, accent) = (session.document(), brush.palette.accent);
        if let Some((path, at)) = self.next
            && let Some(segment) = document.segment(Place { path, segment: at.segment })
        {
            paint_mark(
                brush,
                [segment.point(at.t), segment.tangent(at.t)],
                self.kind(document),
                accent.gamma_multiply(0.5),
            );
        }
        let chosen = self.chosen(document);
        let source =
            chosen.and_then(|placed| find(document, document.marks[placed.mark].source()?));
        chosen
            .iter()
            .chain(&source)
            .for_each(|&placed| _ = paint_distances(brush, session, placed));
        for placed in self.hovered.iter().chain(&chosen).chain(&source) {
            paint_mark(brush, [placed.at, placed.tangent], placed.kind, accent);
        }
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        match (self.is_dragging, self.hovered) {
            (true, _) => CursorIcon::Grabbing,
            (_, Some(_)) if self.is_matching => CursorIcon::PointingHand,
            (_, Some(_)) => CursorIcon::Grab,
            _ => CursorIcon::Crosshair,
        }
    }

    fn hint(&self, _: &Session) -> Option<&'static str> {
        self.is_matching.then_some("Click the mark that this one is to meet. Esc cancels.")
    }

    fn has_panel(&self) -> bool {
        true
    }

    fn panel(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        coordinate: Quantity,
    ) -> Option<Command> {
        self.show(ui, session, coordinate)
    }

    fn chosen_mark(&self, session: &Session) -> Option<usize> {
        self.chosen(session.document()).map(|placed| placed.mark)
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        self.is_dragging = false;
        std::mem::take(&mut self.is_matching) || self.chosen.take().is_some()
    }
}

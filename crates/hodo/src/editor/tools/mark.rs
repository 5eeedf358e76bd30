//! Putting marks on paths, and sliding them along.

use eframe::egui::{CursorIcon, Ui};
use hodo_core::{Complex, PathPoint};
use hodo_doc::{Document, Mark, MarkKind, PathAnchor, PlacedMark};

use super::{Pointer, Tool};
use crate::editor::actions::{marks, select};
use crate::editor::canvas::{Brush, Gesture, paint_mark};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, path_name, protected};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{action_field, choice, number_field, plain, row};

const KINDS: [(MarkKind, &str, &str); 3] = [
    (MarkKind::Tab, "Tab", "A bridge that a cut leaves between the part and the waste."),
    (MarkKind::Notch, "Notch", "A place at which two seams are matched."),
    (MarkKind::Point, "Point", "Any other place, such as that of a clip."),
];

#[derive(Default)]
pub struct Marker {
    /// That of the next mark, once the designer has said.
    kind: Option<MarkKind>,
    /// The mark itself stands for its id, with the number of one of its places.
    chosen: Option<(Mark, usize)>,
    is_dragging: bool,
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
        let (mark, number) = self.chosen.as_ref()?;
        let index = document.marks.iter().position(|other| other == mark)?;
        let placed = document.placed_marks().into_iter().filter(|placed| placed.mark == index);
        placed.take(number + 1).last().filter(|placed| is_editable(document, placed))
    }

    fn choose(&mut self, document: &Document, placed: Option<PlacedMark>) {
        self.chosen = placed.map(|placed| {
            let series =
                document.placed_marks().into_iter().filter(|other| other.mark == placed.mark);
            (
                document.marks[placed.mark].clone(),
                series.take_while(|other| *other != placed).count(),
            )
        });
    }

    fn change(&mut self, session: &mut Session, step: &'static str, index: usize, new: Mark) {
        if marks::replace(session, step, index, new.clone()) {
            self.chosen = self.chosen.take().map(|(_, number)| (new, number));
        }
    }

    /// Brings the chosen place to a length from the start of its path. A series moves as a whole.
    fn slide(&mut self, session: &mut Session, placed: PlacedMark, along: f64) {
        let (named, mark) =
            (&session.document().paths[placed.path], &session.document().marks[placed.mark]);
        let first = mark.lengths(named).first().map_or(along, |first| first + along - placed.along);
        let first =
            if named.path.is_closed() { first.rem_euclid(named.path.arc_length()) } else { first };
        let moved = mark.moved_to(named, named.path.at_length(first));
        if moved.check_on(named).is_ok() {
            self.change(session, "Move mark", placed.mark, moved);
        }
    }

    /// Chooses the mark at a point, or else puts one on the path there.
    fn take(&mut self, session: &mut Session, at: Complex, radius: f64) {
        let document = session.document();
        self.choose(document, mark_at(document, at, radius));
        if let (None, Some((path, at))) = (&self.chosen, place_at(document, at, radius)) {
            let new = Mark::new(self.kind(document), PathAnchor::at(&document.paths[path], at));
            self.chosen = marks::add(session, new.clone()).then_some((new, 0));
        }
    }
}

fn is_editable(document: &Document, placed: &PlacedMark) -> bool {
    !protected(document).contains(&document.paths[placed.path].layer)
}

fn mark_at(document: &Document, point: Complex, radius: f64) -> Option<PlacedMark> {
    let away = |placed: &PlacedMark| (placed.at - point).norm();
    let near = document.placed_marks().into_iter().filter(|placed| away(placed) <= radius);
    near.filter(|placed| is_editable(document, placed)).min_by(|a, b| away(a).total_cmp(&away(b)))
}

fn place_at(document: &Document, point: Complex, radius: f64) -> Option<(usize, PathPoint)> {
    select::nearest(document, select::editable_paths(document), point, radius)
}

/// The lengths back and on to the next mark of the path, or else to its ends.
fn gaps(document: &Document, placed: PlacedMark) -> [f64; 2] {
    let path = &document.paths[placed.path].path;
    let (total, others) = (path.arc_length(), document.placed_marks());
    let others: Vec<_> =
        others.iter().filter(|other| other.path == placed.path && **other != placed).collect();
    let ends = [placed.along, total - placed.along];
    [(-1.0, ends[0]), (1.0, ends[1])].map(|(way, to_end)| {
        let gaps = others.iter().map(|other| (other.along - placed.along) * way);
        match path.is_closed() {
            true => gaps.map(|gap| gap.rem_euclid(total)).reduce(f64::min).unwrap_or(to_end),
            false => gaps.filter(|gap| *gap >= 0.0).fold(to_end, f64::min),
        }
    })
}

impl Tool for Marker {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        match pointer.gesture {
            Some(Gesture::Click(at)) => self.take(session, at, pointer.radius),
            Some(Gesture::Drag { began, at, ends }) => {
                began.inspect(|&pressed| self.take(session, pressed, pointer.radius));
                if let Some(placed) = self.chosen(session.document()) {
                    let path = &session.document().paths[placed.path].path;
                    self.slide(session, placed, path.length_to(path.nearest(at)));
                }
                self.is_dragging = !ends && self.chosen.is_some();
            }
            Some(Gesture::DoubleClick(_) | Gesture::Menu(_)) | None => {}
        }
        let (document, hover) = (session.document(), pointer.hover.filter(|_| !self.is_dragging));
        self.hovered = hover.and_then(|at| mark_at(document, at, pointer.radius));
        self.next = hover
            .filter(|_| self.hovered.is_none())
            .and_then(|at| place_at(document, at, pointer.radius));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (document, accent) = (session.document(), brush.palette.accent);
        if let Some((named, at)) = self.next.and_then(|(i, at)| Some((document.paths.get(i)?, at)))
        {
            let along = named.path.length_to(PathPoint {
                segment: at.segment.min(named.path.segments().len() - 1),
                ..at
            });
            paint_mark(brush, &named.path, along, self.kind(document), accent.gamma_multiply(0.5));
        }
        let chosen = self.chosen(document);
        for placed in self.hovered.iter().chain(&chosen) {
            let Some(named) = document.paths.get(placed.path) else { continue };
            paint_mark(brush, &named.path, placed.along, placed.kind, accent);
        }
        let Some(placed) = chosen else { return };
        let (path, length) = (&document.paths[placed.path].path, brush.camera.coordinate(session));
        for (way, gap) in [-1.0, 1.0].into_iter().zip(gaps(document, placed)) {
            // Each figure stands a little way along the stretch that it measures.
            let along = placed.along + way * (gap / 2.0).min(brush.camera.length(45.0));
            let at = path.at_length(if path.is_closed() {
                along.rem_euclid(path.arc_length())
            } else {
                along
            });
            let side = -Complex::I * path.segments()[at.segment].tangent(at.t);
            brush.label(path.point(at), side, length.text(gap), accent);
        }
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        match (self.is_dragging, self.hovered) {
            (true, _) => CursorIcon::Grabbing,
            (_, Some(_)) => CursorIcon::Grab,
            _ => CursorIcon::Crosshair,
        }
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
        let chosen = self.chosen(session.document());
        let on = chosen
            .map(|placed| format!(" on {}", plain(&path_name(session.document(), placed.path))));
        ui.label(heading(format!("Mark{}", on.unwrap_or_default())));
        let kind =
            choice(ui, chosen.map_or(self.kind(session.document()), |placed| placed.kind), &KINDS);
        self.kind = kind.or(self.kind);
        let Some(placed) = chosen else {
            ui.label(remark("Click a path to put one there, or click a mark to change it."));
            return None;
        };
        if let Some(kind) = kind {
            let mut mark = session.document().marks[placed.mark].clone();
            mark.kind = kind;
            self.change(session, "Change mark", placed.mark, mark);
        }
        let tip = "The exact length along the path.";
        if let Some(along) = row(ui, "From the start", tip, |ui| {
            number_field(ui, "From the start", placed.along, coordinate)
        }) {
            let total = session.document().paths[placed.path].path.arc_length();
            match (0.0..=total).contains(&along) {
                true => self.slide(session, placed, along),
                false => session.warn(format!("The path is {} long", coordinate.text(total))),
            }
        }
        let tip = "So many at equal steps along the path, in place of its marks of this kind.";
        let field =
            |ui: &mut Ui| action_field(ui, "Number of marks", "how many", Quantity::new(1.0, ""));
        if let Some(count) = row(ui, "Spread evenly", tip, field) {
            marks::spread(session, &[placed.path], placed.kind, count);
        }
        ui.button("Delete mark").clicked().then_some(Command::Delete)
    }

    fn chosen_mark(&self, session: &Session) -> Option<usize> {
        self.chosen(session.document()).map(|placed| placed.mark)
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        self.is_dragging = false;
        self.chosen.take().is_some()
    }
}

//! Measuring a distance, an angle, and a length along a path.

use eframe::egui::Ui;
use hodo_core::{Complex, Path, PathPoint};
use hodo_doc::Document;

use super::{Pointer, Tool};
use crate::editor::canvas::{Brush, Gesture, Glyph};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::reading;

#[derive(Default)]
pub struct Measure {
    /// A start, an end, and perhaps the end of an angle's second arm.
    points: Vec<Complex>,
    /// Where the end would be, while there is only a start.
    next: Option<Complex>,
    /// A point this near to a path is on it.
    reach: f64,
}

/// The way between two points of a path.
struct Along<'a> {
    path: &'a Path,
    /// In the order of travel. In a closed path, the shorter way leads from the first.
    ends: [PathPoint; 2],
    length: f64,
}

impl Measure {
    fn ends(&self) -> Option<[Complex; 2]> {
        Some([*self.points.first()?, self.points.get(1).copied().or(self.next)?])
    }

    fn along<'a>(&self, document: &'a Document) -> Option<Along<'a>> {
        let ([a, b], hidden) = (self.ends()?, document.layers_where(|layer| layer.hidden));
        let mut shown = document.paths.iter().rev().filter(|named| !hidden.contains(&named.layer));
        shown.find_map(|named| {
            let (path, on) = (&named.path, |point| named.path.nearest_within(point, self.reach));
            let mut ends = [on(a)?.0, on(b)?.0];
            ends.sort_by(|a, b| path.length_to(*a).total_cmp(&path.length_to(*b)));
            let mut length = path.length_to(ends[1]) - path.length_to(ends[0]);
            if path.is_closed() && 2.0 * length > path.arc_length() {
                (ends, length) = ([ends[1], ends[0]], path.arc_length() - length);
            }
            Some(Along { path, ends, length })
        })
    }

    fn angle(&self) -> Option<f64> {
        let &[a, vertex, b] = &self.points[..] else { return None };
        Some(((b - vertex) * (a - vertex).conj()).arg().abs())
    }

    fn place(&mut self, session: &Session, pointer: &mut Pointer, at: Complex) {
        if self.points.len() >= 2 {
            self.points.truncate(if pointer.alternate { 2 } else { 0 });
        }
        self.points.push(pointer.snap(session.document(), at, self.points.last().copied()));
    }
}

impl Tool for Measure {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        match pointer.gesture {
            Some(Gesture::Click(at) | Gesture::DoubleClick(at)) => self.place(session, pointer, at),
            Some(Gesture::Drag { began, at, ends }) => {
                if let Some(pressed) = began {
                    self.points = vec![pointer.snap(session.document(), pressed, None)];
                }
                if ends {
                    self.place(session, pointer, at);
                }
            }
            Some(Gesture::Menu(_)) | None => {}
        }
        let start = self.points.first().copied().filter(|_| self.points.len() == 1);
        self.next = pointer.hover.map(|at| pointer.snap(session.document(), at, start));
        if start.is_some() {
            self.reach = 2.0 * pointer.pixel;
        }
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (colour, length) = (brush.palette.measure, session.length(brush.camera.length(100.0)));
        self.points.iter().for_each(|&point| brush.glyph(Glyph::Cross, point, 4.0, colour, colour));
        let Some([a, b]) = self.ends() else { return };
        let mut text =
            format!("{}, {}", length.text((b - a).norm()), Quantity::ANGLE.text((b - a).arg()));
        let mut side = Complex::I * (b - a);
        if let Some(Along { path, ends: [from, to], length: along }) =
            self.along(session.document())
        {
            let last = PathPoint { segment: path.segments().len() - 1, t: 1.0 };
            let wraps = path.length_to(from) > path.length_to(to);
            let parts = if wraps {
                vec![[from, last], [PathPoint { segment: 0, t: 0.0 }, to]]
            } else {
                vec![[from, to]]
            };
            let parts: Vec<_> =
                parts.into_iter().filter_map(|[from, to]| path.part(from, to)).collect();
            brush.stroke(4.0, colour.gamma_multiply(0.5), |trace| {
                parts.iter().flat_map(Path::segments).for_each(|segment| trace.segment(segment))
            });
            let middle = path
                .point(path.at_length((path.length_to(from) + along / 2.0) % path.arc_length()));
            side *= -((middle - (a + b) / 2.0) * side.conj()).re.signum();
            text += &format!("\n{} along the path", length.text(along));
        }
        brush.stroke(1.2, colour, |trace| {
            trace.polyline([a, b].into_iter().chain(self.points.get(2).copied()))
        });
        brush.label((a + b) / 2.0, side, text, colour);
        if let Some(angle) = self.angle() {
            brush.label(b, b - a, Quantity::ANGLE.text(angle), colour);
        }
    }

    fn hint(&self, _: &Session) -> Option<&'static str> {
        (self.points.len() > 1)
            .then_some("Alt-click a third point for the angle at the second. A click starts anew.")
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
        ui.label(heading("Measure"));
        let (length, angle) = (coordinate.with_digits(5), Quantity::ANGLE.with_digits(5));
        match self.ends() {
            None => drop(ui.label(remark("Click two points, or drag from one to the other."))),
            Some([a, b]) => {
                reading(ui, "Distance", "In a straight line.", length.text((b - a).norm()));
                reading(
                    ui,
                    "Across, up",
                    "",
                    format!("{}, {}", length.figure((b - a).re), length.text((b - a).im)),
                );
                reading(
                    ui,
                    "Direction",
                    "Anticlockwise from the x axis.",
                    angle.text((b - a).arg()),
                );
            }
        }
        if let Some(along) = self.along(session.document()) {
            reading(
                ui,
                "Along the path",
                "The exact length of the marked part.",
                length.text(along.length),
            );
            if along.path.is_closed() {
                reading(
                    ui,
                    "The other way",
                    "",
                    length.text(along.path.arc_length() - along.length),
                );
            }
        }
        self.angle()
            .inspect(|&between| reading(ui, "Angle", "At the second point.", angle.text(between)));
        None
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        !std::mem::take(&mut self.points).is_empty()
    }
}

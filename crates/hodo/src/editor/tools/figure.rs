//! Drawing a figure by a few points, or by typing its measures.

use std::marker::PhantomData;

use eframe::egui::Ui;
use hodo_core::{Complex, CurveError, Path};

use super::{Pointer, Tool};
use crate::editor::actions::paths;
use crate::editor::canvas::{Brush, Gesture, Glyph};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::{Session, bounds_of};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{number_field, point_row, positive_field, row};

/// With its name.
#[derive(Clone, Copy)]
pub enum Dimension {
    Length(&'static str),
    Angle(&'static str),
}

pub trait Figure {
    const NAME: &str;
    /// The name of its undo step.
    const STEP: &str;
    /// The name of its first point.
    const ORIGIN: &str;
    const POINTS: usize = 2;
    const DIMENSIONS: &[Dimension];
    /// The points of the figure that the fields start with.
    const USUAL: &[Complex];

    fn path(points: &[Complex], accuracy: f64) -> Result<Path, CurveError>;

    fn dimensions(points: &[Complex]) -> Vec<f64>;

    /// The points of the figure with other dimensions. The first stays.
    fn resized(points: &[Complex], dimensions: &[f64]) -> Vec<Complex>;

    /// The second point when Ctrl or Shift is held, if it is not to be at a multiple of 15°.
    fn constrained(_first: Complex, _second: Complex) -> Option<Complex> {
        None
    }
}

pub struct Sketch<F> {
    /// Those that have been placed, and where the next would be.
    points: Vec<Complex>,
    next: Option<Complex>,
    /// The figure in the fields.
    typed: Vec<Complex>,
    /// The session's revision when that was drawn. While it lasts, the fields change that path.
    drawn_at: Option<(u64, u64)>,
    figure: PhantomData<F>,
}

impl<F: Figure> Default for Sketch<F> {
    fn default() -> Self {
        Self {
            points: Vec::new(),
            next: None,
            typed: F::USUAL.to_vec(),
            drawn_at: None,
            figure: PhantomData,
        }
    }
}

fn revision(session: &Session) -> Option<(u64, u64)> {
    Some((session.revision().document, session.revision().selection))
}

impl<F: Figure> Sketch<F> {
    fn path(session: &Session, points: &[Complex]) -> Result<Path, CurveError> {
        let bounds = bounds_of(points.iter().copied()).unwrap_or_default();
        F::path(points, session.document().usual_tolerance(bounds) / 10.0)
    }

    fn draw(&mut self, session: &mut Session, points: Vec<Complex>, replaces: bool) {
        let path = Self::path(session, &points);
        let is_done = match (path, session.selected().paths.first().filter(|_| replaces)) {
            (Err(cause), _) => return session.warn(cause),
            (Ok(path), Some(&index)) => {
                let resized = vec![(index, session.document().paths[index].rebuilt(path))];
                session.change("Resize", hodo_doc::Edit::Update(resized))
            }
            (Ok(path), None) => paths::draw(session, F::STEP, path),
        };
        if is_done {
            session.to_reveal = bounds_of(points.iter().copied()).filter(|_| replaces);
            (self.typed, self.drawn_at) = (points, revision(session));
        }
    }

    fn aim(&self, session: &Session, pointer: &mut Pointer, at: Complex) -> Complex {
        let first = self.points.first().copied().filter(|_| self.points.len() == 1);
        let constrained = first
            .filter(|_| pointer.constrains)
            .and_then(|first| F::constrained(first, pointer.align(at, None)));
        constrained.unwrap_or_else(|| pointer.snap(session.document(), at, first))
    }

    fn place(&mut self, session: &mut Session, pointer: &mut Pointer, at: Complex) {
        let point = self.aim(session, pointer, at);
        if self.points.iter().all(|other| (other - point).norm() > 2.0 * pointer.pixel) {
            self.points.push(point);
        }
        if self.points.len() == F::POINTS {
            let points = std::mem::take(&mut self.points);
            self.draw(session, points, false);
        }
    }
}

impl Dimension {
    fn described(self, length: Quantity) -> (&'static str, Quantity) {
        match self {
            Self::Length(name) => (name, length),
            Self::Angle(name) => (name, Quantity::ANGLE),
        }
    }
}

impl<F: Figure> Tool for Sketch<F> {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        match pointer.gesture {
            Some(Gesture::Click(at) | Gesture::DoubleClick(at)) => self.place(session, pointer, at),
            Some(Gesture::Drag { began, at, ends }) => {
                if let Some(pressed) = began.filter(|_| self.points.is_empty()) {
                    self.place(session, pointer, pressed);
                }
                if ends {
                    self.place(session, pointer, at);
                }
            }
            Some(Gesture::Menu(_)) | None => {}
        }
        self.next = pointer.hover.map(|at| self.aim(session, pointer, at));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (points, colour): (Vec<_>, _) =
            (self.points.iter().copied().chain(self.next).collect(), brush.palette.accent);
        match (points.len() == F::POINTS).then(|| Self::path(session, &points)) {
            Some(Ok(path)) => {
                brush.stroke(1.6, colour, |trace| {
                    path.segments().iter().for_each(|segment| trace.segment(segment))
                });
                let length = brush.camera.coordinate(session);
                let texts: Vec<_> = F::DIMENSIONS
                    .iter()
                    .zip(F::dimensions(&points))
                    .map(|(kind, value)| kind.described(length).1.text(value))
                    .collect();
                brush.label(
                    points[F::POINTS - 1],
                    Complex::new(1.0, -1.0),
                    texts.join(", "),
                    brush.palette.ink,
                );
            }
            _ => brush.dashed(1.0, colour, |trace| trace.polyline(points.iter().copied())),
        }
        self.points
            .iter()
            .for_each(|&point| brush.handle(Glyph::Square, point, colour, false, false));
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
        let is_drawn = self.drawn_at == revision(session);
        ui.label(heading(F::NAME));
        ui.label(remark(if is_drawn {
            "Type to change the one just drawn."
        } else {
            "Draw it, or type its measures and add it."
        }));
        let (mut points, before) = (self.typed.clone(), F::dimensions(&self.typed));
        if let Some(to) = point_row(ui, F::ORIGIN, points[0], coordinate) {
            points = points.iter().map(|point| to + (point - points[0])).collect();
        }
        let mut dimensions = before.clone();
        for (kind, value) in F::DIMENSIONS.iter().zip(&mut dimensions) {
            let (name, quantity) = kind.described(coordinate);
            let field =
                if matches!(kind, Dimension::Length(_)) { positive_field } else { number_field };
            *value = row(ui, name, "", |ui| {
                field(ui, &format!("{} {}", F::NAME, name.to_lowercase()), *value, quantity)
            })
            .unwrap_or(*value);
        }
        if dimensions != before {
            points = F::resized(&points, &dimensions);
        }
        if points != self.typed {
            match Self::path(session, &points) {
                Ok(_) if !is_drawn => self.typed = points,
                _ => self.draw(session, points, true),
            }
        }
        if ui.button(format!("Add {}", F::NAME.to_lowercase())).clicked() {
            self.draw(session, self.typed.clone(), false);
        }
        None
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        !std::mem::take(&mut self.points).is_empty()
    }
}

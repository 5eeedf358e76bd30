//! The box round a selection, with its handles.

use eframe::egui::CursorIcon;
use hodo_core::Complex;

use super::pointer::Pointer;
use crate::editor::canvas::{Brush, Glyph, outline};
use crate::editor::session::{Session, bounds_of};

/// In screen points: the gap between the selection and its box, and that up to the knob.
const MARGIN: f64 = 13.0;
const STALK: f64 = 22.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BoxHandle {
    /// A corner or the middle of a side. Each of x and y is −1, 0 or 1.
    Scale([f64; 2]),
    Turn,
}

impl BoxHandle {
    /// Those of the selection, with their places. `pixel` is the length of a screen point.
    fn all(session: &Session, pixel: f64) -> Vec<(Self, Complex)> {
        let Some(bounds @ [low, high]) = session.selected().bounds(session.document()) else {
            return Vec::new();
        };
        let has_size = [high.re - low.re, high.im - low.im].map(|size| size > pixel);
        let stretches = session.selected().nodes.is_empty() && has_size == [true; 2];
        let sides = [-1.0, 0.0, 1.0].into_iter().flat_map(|x| [-1.0, 0.0, 1.0].map(|y| [x, y]));
        let sides = sides.filter(|&[x, y]| x * y != 0.0 || stretches && x != y);
        let place =
            |[x, y]: [f64; 2]| point_of(bounds, [x, y]) + Complex::new(x, y) * MARGIN * pixel;
        let knob = (Self::Turn, place([0.0, 1.0]) + Complex::I * STALK * pixel);
        sides
            .map(|side| (Self::Scale(side), place(side)))
            .chain([knob])
            .filter(|_| has_size.contains(&true))
            .collect()
    }

    pub fn at(session: &Session, pointer: &Pointer, point: Complex) -> Option<Self> {
        let mut all = Self::all(session, pointer.pixel).into_iter();
        all.find(|(_, place)| (place - point).norm() <= 0.8 * pointer.radius)
            .map(|(handle, _)| handle)
    }

    pub fn cursor(self) -> CursorIcon {
        match self {
            Self::Turn => CursorIcon::Grab,
            Self::Scale([0.0, _]) => CursorIcon::ResizeVertical,
            Self::Scale([_, 0.0]) => CursorIcon::ResizeHorizontal,
            Self::Scale([x, y]) if x == y => CursorIcon::ResizeNeSw,
            Self::Scale(_) => CursorIcon::ResizeNwSe,
        }
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Turn => "Drag to turn. Ctrl or Shift snaps to 15°.",
            Self::Scale([x, y]) if x * y != 0.0 => {
                "Drag to scale exactly. With Shift the centre stays."
            }
            Self::Scale(_) => {
                "Drag to stretch, or past the other side to mirror. Curves are fitted anew."
            }
        }
    }

    pub fn paint_all(brush: &Brush, session: &Session, hovered: Option<Self>) {
        let (all, colour) = (Self::all(session, brush.camera.length(1.0)), brush.palette.accent);
        let corners = all.iter().filter(|(handle, _)| *handle != Self::Turn).map(|(_, at)| *at);
        let Some(bounds) = bounds_of(corners) else { return };
        brush.dashed(1.0, colour.gamma_multiply(0.6), |trace| trace.polyline(outline(bounds)));
        for (handle, at) in all {
            let glyph = if handle == Self::Turn { Glyph::Circle } else { Glyph::Square };
            if handle == Self::Turn {
                brush.line([at, point_of(bounds, [0.0, 1.0])], 1.0, colour.gamma_multiply(0.6));
            }
            let radius = if hovered == Some(handle) { 5.0 } else { 3.4 };
            brush.glyph(glyph, at, radius, brush.palette.paper, brush.palette.muted);
        }
    }
}

/// The centre, a corner or the middle of a side of a box.
pub fn point_of([low, high]: [Complex; 2], [x, y]: [f64; 2]) -> Complex {
    let between = |low: f64, high: f64, side: f64| (low * (1.0 - side) + high * (1.0 + side)) / 2.0;
    Complex::new(between(low.re, high.re, x), between(low.im, high.im, y))
}

//! Turns drawing commands in user units into outlines in the document.

use std::f64::consts::PI;

use hodo_core::Complex;
use kurbo::{Affine, Point};
use svgtypes::PathSegment;

use crate::FileError;
use crate::approximate::{Outline, Piece};
use crate::limits::{check_point, check_segment_count};

/// An arc whose chord is within this share of its diameter is half an ellipse. The angle is so
/// sensitive there that rounding alone would leave a kink.
const DIAMETER: f64 = 1e-14;

/// The radii and the flags of an elliptical arc.
#[derive(Clone, Copy)]
pub(super) struct Ellipse {
    pub radii: Complex,
    pub degrees: f64,
    pub large: bool,
    pub positive: bool,
}

/// The control point that a following `S` or `T` mirrors.
#[derive(Clone, Copy, Default)]
enum LastControl {
    #[default]
    None,
    Cubic(Complex),
    Quadratic(Complex),
}

/// Draws one element. Each gets a new pen, since none may start from where another ended.
#[derive(Default)]
pub(super) struct Pen {
    pub outlines: Vec<Outline>,
    /// Whether it drew a line of no length, which a round cap shows as a dot.
    pub has_dot: bool,
    /// Whether anything was drawn since the last move.
    is_down: bool,
    to_document: Affine,
    pieces: Vec<Piece>,
    pieces_in_outlines: usize,
    start: Complex,
    at: Complex,
    handle: LastControl,
}

impl Pen {
    /// `pieces_before` have been drawn by other elements, and count towards the limit.
    pub fn new(to_document: Affine, pieces_before: usize) -> Self {
        Self { to_document, pieces_in_outlines: pieces_before, ..Self::default() }
    }

    pub fn command(&mut self, command: PathSegment) -> Result<(), FileError> {
        let (at, is_absolute) = (self.at, command.is_abs());
        let point = |x, y| Complex::new(x, y) + if is_absolute { Complex::ZERO } else { at };
        let (cubic, quadratic) = match std::mem::take(&mut self.handle) {
            LastControl::None => (at, at),
            LastControl::Cubic(handle) => (at * 2.0 - handle, at),
            LastControl::Quadratic(handle) => (at, at * 2.0 - handle),
        };
        match command {
            PathSegment::MoveTo { x, y, .. } => self.move_to(point(x, y)),
            PathSegment::LineTo { x, y, .. } => self.line_to(point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => {
                self.line_to(Complex::new(point(x, 0.0).re, at.im))
            }
            PathSegment::VerticalLineTo { y, .. } => {
                self.line_to(Complex::new(at.re, point(0.0, y).im))
            }
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                self.cubic_to(point(x1, y1), point(x2, y2), point(x, y))
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                self.cubic_to(cubic, point(x2, y2), point(x, y))
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                self.quadratic_to(point(x1, y1), point(x, y))
            }
            PathSegment::SmoothQuadratic { x, y, .. } => self.quadratic_to(quadratic, point(x, y)),
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                let radii = Complex::new(rx.abs(), ry.abs());
                let ellipse =
                    Ellipse { radii, degrees: x_axis_rotation, large: large_arc, positive: sweep };
                self.arc_to(ellipse, point(x, y))
            }
            PathSegment::ClosePath { .. } => self.close(),
        }
    }

    pub fn move_to(&mut self, to: Complex) -> Result<(), FileError> {
        self.finish(false);
        (self.start, self.at) = (to, to);
        self.placed(to).map(drop)
    }

    pub fn line_to(&mut self, to: Complex) -> Result<(), FileError> {
        if to != self.at {
            self.pieces.push(Piece::Line(self.placed(self.at)?, self.placed(to)?));
        }
        self.arrive(to)
    }

    fn cubic_to(&mut self, first: Complex, second: Complex, to: Complex) -> Result<(), FileError> {
        let [a, b, c, d] = [self.at, first, second, to].map(|point| self.placed(point));
        Piece::push_cubic(&mut self.pieces, [a?, b?, c?, d?]);
        self.handle = LastControl::Cubic(second);
        self.arrive(to)
    }

    fn quadratic_to(&mut self, handle: Complex, to: Complex) -> Result<(), FileError> {
        let [first, second] = [self.at, to].map(|end| end + (handle - end) * (2.0 / 3.0));
        self.cubic_to(first, second, to)?;
        self.handle = LastControl::Quadratic(handle);
        Ok(())
    }

    /// Works where the ellipse is a unit circle. Radii too small for the chord grow to fit it.
    pub fn arc_to(&mut self, ellipse: Ellipse, to: Complex) -> Result<(), FileError> {
        let Ellipse { radii, degrees, large, positive } = ellipse;
        let turn = Complex::cis(degrees.to_radians());
        let level = (to - self.at) / turn;
        let chord = Complex::new(level.re / radii.re, level.im / radii.im);
        let half = chord.norm() / 2.0;
        if half == 0.0 || !half.is_finite() {
            return self.line_to(to);
        }
        let least = if half < 1.0 - DIAMETER { half.asin() } else { PI / 2.0 };
        let angle = if large { PI - least } else { least };
        let side = if positive { 1.0 } else { -1.0 };
        let along = chord / (2.0 * half) * Complex::cis(-side * angle) * half.max(1.0);
        let [a, b, c, d, ..] = self.to_document.as_coeffs();
        let [along, inward] = [along, along * Complex::new(0.0, side)].map(|v| {
            let v = Complex::new(v.re * radii.re, v.im * radii.im) * turn;
            Complex::new(a * v.re + c * v.im, b * v.re + d * v.im)
        });
        let arc = Piece::Arc { start: self.placed(self.at)?, along, inward, sweep: 2.0 * angle };
        arc.landmarks().into_iter().try_for_each(check_point)?;
        self.pieces.push(arc);
        self.arrive(to)
    }

    pub fn close(&mut self) -> Result<(), FileError> {
        self.line_to(self.start)?;
        self.finish(true);
        Ok(())
    }

    /// Ends the outline that is being drawn, if there is one.
    pub fn finish(&mut self, closed: bool) {
        self.has_dot |= std::mem::take(&mut self.is_down) && self.pieces.is_empty();
        if !self.pieces.is_empty() {
            self.pieces_in_outlines += self.pieces.len();
            self.outlines.push(Outline { pieces: self.pieces.drain(..).collect(), closed });
        }
    }

    fn arrive(&mut self, to: Complex) -> Result<(), FileError> {
        (self.at, self.is_down) = (to, true);
        check_segment_count(self.pieces_in_outlines + self.pieces.len())
    }

    fn placed(&self, point: Complex) -> Result<Complex, FileError> {
        let Point { x, y } = self.to_document * Point::new(point.re, point.im);
        let placed = Complex::new(x, y);
        check_point(placed).map(|()| placed)
    }
}

//! The map between the document and the screen. It is in f64, so that deep zoom stays exact.

use eframe::egui::{Pos2, Rect, Vec2, pos2};
use hodo_core::Complex;
use hodo_doc::LARGEST_COORDINATE;

use crate::editor::number::Quantity;
use crate::editor::session::Session;

/// The free border round a fitted drawing, in points.
const MARGIN: f32 = 44.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The canvas on the screen.
    pub rect: Rect,
    /// The point of the document in its middle.
    centre: Complex,
    /// Screen points to one unit of the document.
    scale: f64,
    /// How many times larger than that heights are shown.
    pub stretch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        let rect = Rect::from_min_size(Pos2::ZERO, Vec2::splat(500.0));
        Self { rect, centre: Complex::ZERO, scale: 4.0, stretch: 1.0 }
    }
}

impl Camera {
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The length in the document of this many screen points.
    pub fn length(&self, points: f32) -> f64 {
        f64::from(points) / self.scale
    }

    /// How a position or a distance in this view is written: to a tenth of a screen point.
    pub fn coordinate(&self, session: &Session) -> Quantity {
        session.length(self.length(100.0)).with_digits(4)
    }

    /// A point on the screen, as x + iy, not yet rounded to f32.
    pub fn project(&self, point: Complex) -> Complex {
        let middle = self.rect.center();
        let away = (point - self.centre) * self.scale;
        Complex::new(f64::from(middle.x) + away.re, f64::from(middle.y) - away.im * self.stretch)
    }

    /// The vector that shows as one screen point long, and square to the left of a direction.
    pub fn normal(&self, direction: Complex) -> Complex {
        let shown = Complex::new(direction.re, direction.im * self.stretch);
        Complex::new(-shown.im, shown.re / self.stretch) / (shown.norm_sqr().sqrt() * self.scale)
    }

    pub fn screen(&self, point: Complex) -> Pos2 {
        let p = self.project(point);
        pos2(p.re.clamp(-1e9, 1e9) as f32, p.im.clamp(-1e9, 1e9) as f32)
    }

    pub fn point(&self, screen: Pos2) -> Complex {
        self.centre + self.vector(screen - self.rect.center())
    }

    pub fn vector(&self, screen: Vec2) -> Complex {
        Complex::new(screen.x.into(), -f64::from(screen.y) / self.stretch) / self.scale
    }

    /// The lower left and upper right corners of what is in view.
    pub fn bounds(&self) -> [Complex; 2] {
        [self.rect.left_bottom(), self.rect.right_top()].map(|corner| self.point(corner))
    }

    /// Brings exactly this box into view.
    pub fn show(&mut self, bounds: [Complex; 2]) {
        self.frame(bounds, self.rect.size());
    }

    /// Brings this box into view with a border round it.
    pub fn fit(&mut self, bounds: [Complex; 2]) {
        self.frame(bounds, self.rect.size() - Vec2::splat(2.0 * MARGIN));
    }

    fn frame(&mut self, [low, high]: [Complex; 2], room: Vec2) {
        let (size, room) = (high - low, room.max(Vec2::splat(1.0)));
        let scale = (f64::from(room.x) / size.re).min(f64::from(room.y) / (size.im * self.stretch));
        self.set((low + high) / 2.0, if scale.is_finite() { scale } else { self.scale });
    }

    /// Slides the drawing across the screen by a vector of the document.
    pub fn pan(&mut self, by: Complex) {
        self.set(self.centre - by, self.scale);
    }

    /// Magnifies, keeping the point under `fixed` where it is.
    pub fn zoom(&mut self, factor: f64, fixed: Pos2) {
        let anchor = self.point(fixed);
        self.set(self.centre, self.scale * factor);
        self.pan(self.point(fixed) - anchor);
    }

    /// Keeps the view where coordinates are allowed, and short of the zoom at which f64 is grainy.
    fn set(&mut self, centre: Complex, scale: f64) {
        let limit = |x: f64| x.clamp(-0.9 * LARGEST_COORDINATE, 0.9 * LARGEST_COORDINATE);
        self.centre = Complex::new(limit(centre.re), limit(centre.im));
        self.scale = scale.clamp(1e5 / LARGEST_COORDINATE, 1e13 / self.centre.l1_norm().max(1e-3));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let (mut camera, pointer) = (Camera::default(), pos2(37.0, 411.0));
        let before = camera.point(pointer);
        for _ in 0..100 {
            camera.zoom(1.2, pointer);
        }
        assert!(camera.screen(before).distance(pointer) < 0.01);
        assert!(camera.scale() > 1e8);
    }
}

//! Curves as polylines on the screen: smooth at any zoom, and cut to what is in view.

use eframe::egui::{Pos2, pos2};
use hodo_core::{Complex, Segment};

use super::Camera;

/// How far a chord may lie from its curve, in screen points.
const FLATNESS: f64 = 0.08;
/// A curve is first cut into this many parts, so that no wiggle hides between two samples.
const FIRST_PARTS: u32 = 16;
const DEEPEST: u32 = 40;
/// Lines run on this far beyond the canvas, so that their ends do not show.
const OVERHANG: f32 = 8.0;

/// Collects polylines. A curve that starts where the last one ended continues its line.
pub struct Trace {
    camera: Camera,
    low: Complex,
    high: Complex,
    pub lines: Vec<Vec<Pos2>>,
    /// The outline of a fill, which keeps a point for what is out of view too.
    ring: Option<Vec<Complex>>,
}

impl Trace {
    pub fn new(camera: &Camera) -> Self {
        let rect = camera.rect.expand(OVERHANG);
        let [low, high] = [rect.min, rect.max].map(|p| Complex::new(p.x.into(), p.y.into()));
        Self { camera: *camera, low, high, lines: Vec::new(), ring: None }
    }

    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    /// Lets lines of this width run on beyond the canvas.
    pub fn overhang(&mut self, width: f32) {
        let more = Complex::new(1.0, 1.0) * f64::from(width);
        (self.low, self.high) = (self.low - more, self.high + more);
    }

    /// The part of the area inside these segments that is in view, by Sutherland and Hodgman's clipping.
    pub fn ring(camera: &Camera, segments: &[Segment]) -> Vec<Pos2> {
        let mut trace =
            Self { ring: Some(vec![camera.project(segments[0].start)]), ..Self::new(camera) };
        segments.iter().for_each(|segment| trace.segment(segment));
        let mut ring = trace.ring.unwrap_or_default();
        for (edge, inwards) in [
            (trace.low, Complex::ONE),
            (trace.low, Complex::I),
            (trace.high, -Complex::ONE),
            (trace.high, -Complex::I),
        ] {
            let depth = |p: Complex| ((p - edge) * inwards.conj()).re;
            let sides = ring.iter().zip(ring.iter().cycle().skip(1));
            let clipped = sides.flat_map(|(&a, &b)| {
                let crossing = ((depth(a) < 0.0) != (depth(b) < 0.0))
                    .then(|| a + (b - a) * (depth(a) / (depth(a) - depth(b))));
                [(depth(a) >= 0.0).then_some(a), crossing]
            });
            ring = clipped.flatten().collect();
        }
        ring.into_iter().map(|p| pos2(p.re as f32, p.im as f32)).collect()
    }

    pub fn may_show(&self, segment: &Segment) -> bool {
        let [a, b] = segment.control_points().bounds().map(|corner| self.camera.project(corner));
        !self.is_hidden(a, b, 0.0)
    }

    /// Goes on to a projected point. All that is skipped lies to one side of the view.
    fn skip_to(&mut self, point: Complex) {
        self.ring.iter_mut().filter(|_| point.is_finite()).for_each(|ring| ring.push(point));
    }

    pub fn segment(&mut self, segment: &Segment) {
        let points = segment.control_points();
        let [a, b] = points.bounds().map(|corner| self.camera.project(corner));
        if self.is_hidden(a, b, 0.0) {
            return self.skip_to(self.camera.project(points[points.len() - 1]));
        }
        let steps = points.steps_within(FLATNESS / (self.camera.scale() * self.camera.stretch));
        if steps <= FIRST_PARTS as usize {
            self.polyline((0..=steps).map(|i| points.point(i as f64 / steps as f64)));
        } else {
            self.curve(|t| points.point(t));
        }
    }

    /// Any curve over t in [0, 1].
    pub fn curve(&mut self, point: impl Fn(f64) -> Complex) {
        self.curve_in(FIRST_PARTS, point);
    }

    /// The same, for one that has no wiggle within any of so many equal parts.
    pub fn curve_in(&mut self, parts: u32, point: impl Fn(f64) -> Complex) {
        let camera = self.camera;
        let at = |t| camera.project(point(t));
        let mut from = (0.0, at(0.0));
        for t in (1..=parts).map(|i| f64::from(i) / f64::from(parts)) {
            let to = (t, at(t));
            self.refine(&at, from, to, 0);
            from = to;
        }
    }

    fn refine(
        &mut self,
        at: &impl Fn(f64) -> Complex,
        (s, a): (f64, Complex),
        (t, b): (f64, Complex),
        depth: u32,
    ) {
        let middle = ((s + t) / 2.0, at((s + t) / 2.0));
        let sag = (middle.1 - (a + b) / 2.0).l1_norm();
        // Near an inflection the middle says little, so the chord's length counts too.
        if !sag.is_finite() || self.is_hidden(a, b, 2.0 * sag + 0.1 * (b - a).l1_norm()) {
            return self.skip_to(b);
        }
        if depth == DEEPEST || sag <= FLATNESS && (b - a).l1_norm() < 64.0 {
            return self.chord(a, b);
        }
        self.refine(at, (s, a), middle, depth + 1);
        self.refine(at, middle, (t, b), depth + 1);
    }

    pub fn polyline(&mut self, points: impl IntoIterator<Item = Complex>) {
        let mut last = None;
        for point in points {
            let next = self.camera.project(point);
            if let Some(last) = last.replace(next) {
                self.chord(last, next);
            }
        }
    }

    fn is_hidden(&self, a: Complex, b: Complex, slack: f64) -> bool {
        a.re.max(b.re) + slack < self.low.re
            || a.re.min(b.re) - slack > self.high.re
            || a.im.max(b.im) + slack < self.low.im
            || a.im.min(b.im) - slack > self.high.im
    }

    /// Adds the visible part of a line between two projected points (Liang–Barsky).
    fn chord(&mut self, a: Complex, b: Complex) {
        if self.ring.is_some() || !(a.is_finite() && b.is_finite()) || self.is_hidden(a, b, 0.0) {
            return self.skip_to(b);
        }
        let (along, low, high) = (b - a, self.low - a, self.high - a);
        let (mut enter, mut leave) = (0f64, 1f64);
        for (along, low, high) in [(along.re, low.re, high.re), (along.im, low.im, high.im)] {
            if along != 0.0 {
                enter = enter.max((low / along).min(high / along));
                leave = leave.min((low / along).max(high / along));
            }
        }
        if enter > leave {
            return;
        }
        let [a, b] = [enter, leave].map(|t| a + along * t).map(|p| pos2(p.re as f32, p.im as f32));
        let meets = |line: &Vec<Pos2>, p: Pos2| line[line.len() - 1].distance_sq(p) < 0.01;
        match self.lines.last_mut().filter(|line| meets(line, a)) {
            Some(line) if meets(line, b) => {}
            Some(line) => line.push(b),
            None => self.lines.push(vec![a, b]),
        }
    }
}

/// The closed polyline round a box.
pub fn outline([a, b]: [Complex; 2]) -> [Complex; 5] {
    [a, Complex::new(b.re, a.im), b, Complex::new(a.re, b.im), a]
}

#[cfg(test)]
mod tests {
    use hodo_core::Preimage;

    use super::*;

    #[test]
    fn a_curve_is_smooth_and_cheap_at_any_zoom() {
        let w = [Complex::new(5.0, 2.0), Complex::new(-3.0, -4.0), Complex::new(5.0, 1.0)];
        let segment = Segment::new(Complex::new(1e3, -2e3), Preimage::new(&w).unwrap());
        for zoom in 0..9 {
            let mut camera = Camera::default();
            let half = Complex::new(10.0, 10.0) / 10f64.powi(zoom);
            camera.show([segment.point(0.37) - half, segment.point(0.37) + half]);
            let mut trace = Trace::new(&camera);
            trace.segment(&segment);
            let chords: Vec<_> = trace.lines.iter().flat_map(|line| line.windows(2)).collect();
            assert!((1..600).contains(&chords.len()), "{} chords at zoom {zoom}", chords.len());
            for chord in chords {
                let middle = camera.point(chord[0].lerp(chord[1], 0.5));
                let away = (segment.point(segment.nearest(middle)) - middle).norm();
                assert!(away * camera.scale() < 0.2, "zoom {zoom}");
            }
        }
    }
}
